//! Colours, and each theme's set of them.

use std::fmt;
use std::str::FromStr;

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};
use serde::{Deserialize, Serialize};

use super::Theme;
use crate::Error;

/// An sRGB colour. It parses from `#rgb`, `#rrggbb` and `#rrggbbaa`.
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
}

impl FromStr for Colour {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits = text.strip_prefix('#').unwrap_or(text).chars();
        let digits: Option<Vec<u8>> =
            digits.map(|digit| digit.to_digit(16).map(|value| value as u8)).collect();
        let mut colour = Self([255; 4]);
        match digits.as_deref() {
            Some(&[red, green, blue]) => colour = Self::rgb(red * 17, green * 17, blue * 17),
            Some(digits) if matches!(digits.len(), 6 | 8) => {
                for (channel, pair) in colour.0.iter_mut().zip(digits.chunks(2)) {
                    *channel = pair[0] * 16 + pair[1];
                }
            }
            _ => return Err(Error::Invalid(format!("{text:?} is not a colour such as #e69f00"))),
        }
        Ok(colour)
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

/// A theme's colours. The categories are the hues of Okabe and Ito, which stay distinct under the
/// common kinds of colour blindness, adjusted in lightness to stand out from the background.
#[derive(Debug)]
pub(crate) struct Palette {
    pub background: Colour,
    pub ink: Colour,
    /// For whatever has no category or value.
    pub neutral: Colour,
    pub categories: [Colour; 8],
    /// From low values to high.
    pub sequence: [Colour; 4],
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

const DARK: Palette = Palette {
    background: Colour::hex(0x0b0e16),
    ink: Colour::hex(0xeef1f7),
    neutral: Colour::hex(0x8b93a5),
    categories: colours([0xf5a91e, 0x56b4e9, 0x1fbf92, 0xe08bbb, 0xf2692a, 0xf0e442, 0x7d87ff, 0xc4ece4]),
    sequence: colours([0x5a5fc0, 0x2a9fb0, 0x6ccd6a, 0xfde725]),
    density: colours([0x5f7fc4, 0xeaf3ff]),
    direction: colours([0xff9d2e, 0x45b5ff]),
    highlight: Colour::hex(0xffc93c),
};

const LIGHT: Palette = Palette {
    background: Colour::hex(0xffffff),
    ink: Colour::hex(0x14181f),
    neutral: Colour::hex(0x8d939e),
    categories: colours([0xe69500, 0x0072b2, 0x009e73, 0xc4609b, 0xd54a00, 0x4fb0e8, 0x4b2f9e, 0x8c8a1f]),
    sequence: colours([0x9bcf3c, 0x22a884, 0x31688e, 0x440154]),
    density: colours([0x62789f, 0x101a33]),
    direction: colours([0xe06c00, 0x0868b8]),
    highlight: Colour::hex(0xd9480f),
};

impl Theme {
    pub(crate) fn palette(self) -> &'static Palette {
        match self {
            Self::Dark => &DARK,
            Self::Light => &LIGHT,
        }
    }
}

impl Palette {
    /// The sequence's colour at `share`, from 0 to 1.
    pub fn along_sequence(&self, share: f32) -> Colour {
        let at = share.clamp(0.0, 1.0) * 3.0;
        let stop = (at as usize).min(2);
        self.sequence[stop].mix(self.sequence[stop + 1], at - stop as f32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_parse_in_each_form_and_print_back() {
        assert_eq!("#f80".parse::<Colour>().unwrap(), Colour::rgb(255, 136, 0));
        assert_eq!("0072B2".parse::<Colour>().unwrap().to_string(), "#0072b2");
        assert_eq!("#01020380".parse::<Colour>().unwrap().to_string(), "#01020380");
        for wrong in ["", "#12", "#ggg", "#12345", "#ééé"] {
            assert!(wrong.parse::<Colour>().is_err(), "{wrong}");
        }
    }
}
