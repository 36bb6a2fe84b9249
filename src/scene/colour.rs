//! Colours, and each theme's set of them.

use std::fmt;
use std::str::FromStr;

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};
use serde::{Deserialize, Serialize};

use super::Theme;
use crate::Error;

/// How many categories a theme has colours for.
pub(super) const CATEGORIES: usize = 20;

/// An sRGB colour. It parses from anything that CSS takes: `#rgb`, `#rrggbbaa`, `teal`, `rgb(0 90 200)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[repr(transparent)]
pub struct Colour(pub(crate) [u8; 4]);

impl Colour {
    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, 255])
    }

    const fn hex(rgb: u32) -> Self {
        Self::rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
    }

    /// Red, green, blue and opacity from 0 to 1, not premultiplied.
    pub(crate) fn to_vec(self) -> Vec4 {
        Vec4::from_array(self.0.map(f32::from)) / 255.0
    }

    pub(crate) fn from_vec(colour: Vec4) -> Self {
        Self(colour.to_array().map(|channel| (channel * 255.0 + 0.5) as u8))
    }

    pub(crate) fn to_rgb(self) -> Vec3 {
        self.to_vec().truncate()
    }

    pub(crate) fn faded(self, opacity: f32) -> Self {
        Self::from_vec(self.to_vec() * Vec3::ONE.extend(opacity))
    }

    pub(crate) fn mix(self, other: Self, share: f32) -> Self {
        Self::from_vec(self.to_vec().lerp(other.to_vec(), share))
    }

    /// The ratio of two opaque colours' luminances, as WCAG defines it: from 1 to 21.
    pub(crate) fn contrast(self, other: Self) -> f32 {
        let linear =
            |value: f32| if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
        let [a, b] = [self, other]
            .map(|colour| colour.to_rgb().map(linear).dot(Vec3::new(0.2126, 0.7152, 0.0722)) + 0.05);
        a.max(b) / a.min(b)
    }

    /// Between the two in the cube of red, green and blue, whose side is 1.
    pub(crate) fn distance(self, other: Self) -> f32 {
        self.to_rgb().distance(other.to_rgb())
    }

    /// The colour that a text spells as CSS does. Digits with no `#` are taken for a number.
    pub(crate) fn spelt(text: &str) -> Option<Self> {
        let colour = color::parse_color(&text.to_ascii_lowercase()).ok()?;
        Some(Self(colour.to_alpha_color::<color::Srgb>().to_rgba8().to_u8_array()))
    }
}

impl FromStr for Colour {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::spelt(text).or_else(|| Self::spelt(&format!("#{text}"))).ok_or_else(|| {
            Error::Invalid(format!(
                "{text:?} is not a colour such as #e69f00, rgb(0,90,200) or a CSS name like teal"
            ))
        })
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let channels = if self.0[3] == 255 { &self.0[..3] } else { &self.0[..] };
        out.write_str("#")?;
        channels.iter().try_for_each(|channel| write!(out, "{channel:02x}"))
    }
}

impl TryFrom<String> for Colour {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Colour> for String {
    fn from(colour: Colour) -> Self {
        colour.to_string()
    }
}

/// A theme's colours. The first categories are the hues of Okabe and Ito, which stay distinct under the
/// common kinds of colour blindness, adjusted in lightness to stand out from the background.
#[derive(Debug)]
pub(crate) struct ThemeColours {
    pub background: Colour,
    pub ink: Colour,
    /// For whatever has no category or value.
    pub neutral: Colour,
    pub categories: [Colour; CATEGORIES],
    /// From low values to high.
    pub sequence: [Colour; 4],
    /// From negative values, through zero, to positive.
    pub diverging: [Colour; 5],
    /// The colour of one edge, and of the densest trunk.
    pub density: [Colour; 2],
    /// Where an edge leaves its source, and where it reaches its target.
    pub direction: [Colour; 2],
    pub highlight: Colour,
}

const fn colours<const N: usize>(values: [u32; N]) -> [Colour; N] {
    let mut colours = [Colour([0; 4]); N];
    let mut index = 0;
    while index < N {
        colours[index] = Colour::hex(values[index]);
        index += 1;
    }
    colours
}

const DARK: ThemeColours = ThemeColours {
    background: Colour::hex(0x0b0e16),
    ink: Colour::hex(0xeef1f7),
    neutral: Colour::hex(0x8b93a5),
    categories: colours([
        0xf5a91e, 0x56b4e9, 0x1fbf92, 0xe08bbb, 0xf2692a, 0xf0e442, 0x7d87ff, 0xc4ece4, 0xdc2450, 0x84dc2c,
        0xa848e6, 0x9c6a3a, 0x10e6ee, 0xf83cc4, 0x2f8a34, 0xffbfa0, 0x2460dc, 0xa39e28, 0xcdb4ff, 0x128298,
    ]),
    diverging: colours([0x38b6ff, 0x4a86c8, 0x686d7a, 0xcc6a50, 0xff7a45]),
    sequence: colours([0x5a5fc0, 0x2a9fb0, 0x6ccd6a, 0xfde725]),
    density: colours([0x5f7fc4, 0xeaf3ff]),
    direction: colours([0xff9d2e, 0x45b5ff]),
    highlight: Colour::hex(0xffc93c),
};

const LIGHT: ThemeColours = ThemeColours {
    background: Colour::hex(0xffffff),
    ink: Colour::hex(0x14181f),
    neutral: Colour::hex(0x8d939e),
    categories: colours([
        0xe69500, 0x0072b2, 0x009e73, 0xc4609b, 0xd54a00, 0x4fb0e8, 0x4b2f9e, 0x8c8a1f, 0xa50f2d, 0x74c828,
        0xa040e8, 0x7a4a1e, 0x19d8c4, 0xf818c0, 0x1d6c26, 0xff9595, 0x2f4ff5, 0xe6d012, 0xbc9cf6, 0x0c4658,
    ]),
    diverging: colours([0x0a58a8, 0x5c9ed4, 0xc6c6c6, 0xe88462, 0xb8182a]),
    sequence: colours([0x9bcf3c, 0x22a884, 0x31688e, 0x440154]),
    density: colours([0x62789f, 0x101a33]),
    direction: colours([0xe06c00, 0x0868b8]),
    highlight: Colour::hex(0xd9480f),
};

impl ThemeColours {
    /// The categories' colours, paler and then darker, for when those run out.
    pub fn tints(&self) -> impl Iterator<Item = Colour> {
        [(self.ink, 0.45), (self.background, 0.35)]
            .into_iter()
            .flat_map(|(towards, share)| self.categories.map(|colour| colour.mix(towards, share)))
    }
}

impl Theme {
    pub(crate) fn palette(self) -> &'static ThemeColours {
        match self {
            Self::Dark => &DARK,
            Self::Light => &LIGHT,
        }
    }
}

/// The colour at `share`, from 0 to 1, of a ramp through evenly spaced stops. There must be one at least.
pub(super) fn along(stops: &[Colour], share: f32) -> Colour {
    let last = stops.len() - 1;
    let at = share.clamp(0.0, 1.0) * last as f32;
    stops[at as usize].mix(stops[last.min(at as usize + 1)], at.fract())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_parse_in_each_form_and_print_back() {
        assert_eq!("#f80".parse::<Colour>().unwrap(), Colour::rgb(255, 136, 0));
        assert_eq!("0072B2".parse::<Colour>().unwrap().to_string(), "#0072b2");
        assert_eq!("#01020380".parse::<Colour>().unwrap().to_string(), "#01020380");
        assert_eq!("RebeccaPurple".parse::<Colour>().unwrap().to_string(), "#663399");
        for wrong in ["", "#12", "#ggg", "#12345", "#ééé"] {
            assert!(wrong.parse::<Colour>().is_err(), "{wrong}");
        }
    }

    /// In Oklab, where about 0.02 is the least difference that can be seen.
    #[test]
    fn categories_differ_from_each_other_from_grey_and_from_the_background() {
        let seen = |colour: Colour| {
            let colour = color::OpaqueColor::<color::Srgb>::new(colour.to_rgb().to_array());
            Vec3::from(colour.convert::<color::Oklab>().components)
        };
        for theme in [&DARK, &LIGHT] {
            let all = [&theme.categories[..], &[theme.neutral, theme.background]].concat();
            for (index, &colour) in all.iter().enumerate() {
                for &other in &all[..index] {
                    assert!(seen(colour).distance(seen(other)) > 0.09, "{colour} and {other}");
                }
            }
        }
    }
}
