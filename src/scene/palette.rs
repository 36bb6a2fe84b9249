//! The colours that a user asks for: a named scheme, a list, or a colour for each value.

use std::fmt;
use std::str::FromStr;

use colorous::{self as schemes, Color, Gradient};
use serde::{Deserialize, Serialize};

use super::Colour;
use super::colour::along;
use crate::Error;

const SETS: [(&str, &[Color]); 10] = [
    ("tableau10", &schemes::TABLEAU10),
    ("category10", &schemes::CATEGORY10),
    ("dark2", &schemes::DARK2),
    ("set1", &schemes::SET1),
    ("set2", &schemes::SET2),
    ("set3", &schemes::SET3),
    ("paired", &schemes::PAIRED),
    ("accent", &schemes::ACCENT),
    ("pastel1", &schemes::PASTEL1),
    ("pastel2", &schemes::PASTEL2),
];

const RAMPS: [(&str, Gradient); 33] = [
    ("viridis", schemes::VIRIDIS),
    ("cividis", schemes::CIVIDIS),
    ("magma", schemes::MAGMA),
    ("inferno", schemes::INFERNO),
    ("plasma", schemes::PLASMA),
    ("turbo", schemes::TURBO),
    ("blues", schemes::BLUES),
    ("greens", schemes::GREENS),
    ("greys", schemes::GREYS),
    ("oranges", schemes::ORANGES),
    ("purples", schemes::PURPLES),
    ("reds", schemes::REDS),
    ("bugn", schemes::BLUE_GREEN),
    ("bupu", schemes::BLUE_PURPLE),
    ("gnbu", schemes::GREEN_BLUE),
    ("orrd", schemes::ORANGE_RED),
    ("pubu", schemes::PURPLE_BLUE),
    ("pubugn", schemes::PURPLE_BLUE_GREEN),
    ("purd", schemes::PURPLE_RED),
    ("rdpu", schemes::RED_PURPLE),
    ("ylgn", schemes::YELLOW_GREEN),
    ("ylgnbu", schemes::YELLOW_GREEN_BLUE),
    ("ylorbr", schemes::YELLOW_ORANGE_BROWN),
    ("ylorrd", schemes::YELLOW_ORANGE_RED),
    ("rdbu", schemes::RED_BLUE),
    ("rdgy", schemes::RED_GREY),
    ("rdylbu", schemes::RED_YELLOW_BLUE),
    ("rdylgn", schemes::RED_YELLOW_GREEN),
    ("brbg", schemes::BROWN_GREEN),
    ("prgn", schemes::PURPLE_GREEN),
    ("piyg", schemes::PINK_GREEN),
    ("puor", schemes::PURPLE_ORANGE),
    ("spectral", schemes::SPECTRAL),
];

/// A named ramp is kept as this many evenly spaced colours.
const RAMP_STOPS: usize = 65;

/// The colours that values get. It parses from a name such as `viridis` or `set2` (`rdbu_r` is `rdbu`
/// reversed), a list such as `navy,white,#c00`, or pairs such as `plant=green,animal=brown`.
///
/// ```
/// let mut style = lsqt::Style::default();
/// style.palette = Some("plant=seagreen,animal=#a52a2a".parse()?);
/// # Ok::<(), lsqt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Palette {
    text: String,
    pub(super) scheme: Scheme,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Scheme {
    /// Made for categories.
    Set(Vec<Colour>),
    /// Made for numbers.
    Ramp(Vec<Colour>),
    /// The user's, for either.
    List(Vec<Colour>),
    ByValue(Vec<(String, Colour)>),
}

impl Palette {
    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        SETS.iter().map(|set| set.0).chain(RAMPS.iter().map(|ramp| ramp.0))
    }

    /// The colour fixed for a value.
    pub(super) fn colour_of(&self, value: &str) -> Option<Colour> {
        let Scheme::ByValue(pairs) = &self.scheme else { return None };
        let exact = pairs.iter().find(|pair| pair.0 == value);
        exact.or_else(|| pairs.iter().find(|pair| same_value(&pair.0, value))).map(|pair| pair.1)
    }

    /// The values that it fixes a colour for.
    pub(super) fn values(&self) -> impl Iterator<Item = &str> {
        let pairs = if let Scheme::ByValue(pairs) = &self.scheme { &pairs[..] } else { &[] };
        pairs.iter().map(|pair| pair.0.as_str())
    }

    /// Up to `count` colours for categories in order; `None` if it names values instead.
    pub(super) fn in_order(&self, count: usize) -> Option<Vec<Colour>> {
        match &self.scheme {
            Scheme::Set(colours) | Scheme::List(colours) => {
                Some(colours[..count.min(colours.len())].to_vec())
            }
            // The very ends of a ramp are too near black or white for one background or the other.
            Scheme::Ramp(stops) => {
                Some((0..count).map(|index| along(stops, (index as f32 + 0.5) / count as f32)).collect())
            }
            Scheme::ByValue(_) => None,
        }
    }

    /// The colours that a ramp runs through; `None` if it names values instead.
    pub(super) fn stops(&self) -> Option<&[Colour]> {
        match &self.scheme {
            Scheme::Set(colours) | Scheme::Ramp(colours) | Scheme::List(colours) => Some(colours),
            Scheme::ByValue(_) => None,
        }
    }
}

impl FromStr for Palette {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let items = items(text);
        let scheme = if text.contains('=') {
            by_value(&items)?
        } else if items.len() > 1 {
            Scheme::List(items.iter().map(|item| item.parse()).collect::<Result<_, _>>()?)
        } else {
            named(text).or_else(|| Some(Scheme::List(vec![text.parse().ok()?]))).ok_or_else(|| {
                Error::Invalid(format!(
                    "there is no palette {text:?}; give colours (navy,white,#c00), values with their colours \
                     (a=red,b=blue), or one of these, with _r to reverse it: {}",
                    Vec::from_iter(Self::names()).join(", ")
                ))
            })?
        };
        Ok(Self { text: text.to_owned(), scheme })
    }
}

/// The same text, or two spellings of one number.
pub(super) fn same_value(a: &str, b: &str) -> bool {
    a == b || a.parse::<f64>().is_ok_and(|number| b.parse() == Ok(number))
}

fn named(name: &str) -> Option<Scheme> {
    let name = name.trim().to_ascii_lowercase();
    let forward = name.strip_suffix("_r").unwrap_or(&name);
    let ordered = |colours: Vec<Color>| {
        let colours = colours.into_iter().map(|Color { r, g, b }| Colour::rgb(r, g, b));
        if forward == name { colours.collect() } else { colours.rev().collect() }
    };
    if let Some((_, colours)) = SETS.iter().find(|set| set.0 == forward) {
        return Some(Scheme::Set(ordered(colours.to_vec())));
    }
    let (_, ramp) = RAMPS.iter().find(|ramp| ramp.0 == forward)?;
    let stop = |stop| ramp.eval_continuous(stop as f64 / (RAMP_STOPS - 1) as f64);
    Some(Scheme::Ramp(ordered((0..RAMP_STOPS).map(stop).collect())))
}

fn by_value(items: &[&str]) -> Result<Scheme, Error> {
    let (mut pairs, mut value) = (Vec::new(), String::new());
    for item in items {
        match item.rsplit_once('=') {
            Some((rest, colour)) => {
                pairs.push(((std::mem::take(&mut value) + rest).trim().to_owned(), colour.parse()?))
            }
            // The comma was part of a value.
            None => value = format!("{value}{item},"),
        }
    }
    match value.trim_end_matches(',').trim() {
        "" => Ok(Scheme::ByValue(pairs)),
        value => Err(Error::Invalid(format!("the palette gives {value:?} no colour; write VALUE=COLOUR"))),
    }
}

/// Splits at the commas that are not inside a colour such as `rgb(0,90,200)`.
fn items(text: &str) -> Vec<&str> {
    let mut inside = false;
    let parts = text.split(|character| {
        inside = character == '(' || inside && !matches!(character, ')' | '=');
        character == ',' && !inside
    });
    parts.collect()
}

impl fmt::Display for Palette {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl TryFrom<String> for Palette {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl From<Palette> for String {
    fn from(palette: Palette) -> Self {
        palette.text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn palette(text: &str) -> Palette {
        text.parse().unwrap()
    }

    #[test]
    fn names_give_the_published_colours_either_way_round() {
        let ends = |name| [0.0, 1.0].map(|share| along(palette(name).stops().unwrap(), share).to_string());
        assert_eq!(ends("Viridis"), ["#440154", "#fde725"]);
        assert_eq!(ends("viridis_r"), ["#fde725", "#440154"]);
        assert_eq!(palette("set1").in_order(20).unwrap().len(), 9);
    }

    #[test]
    fn values_and_colours_may_hold_commas() {
        let palette = palette("Smith, J=rgb(1,2,3), 2.0=teal,a=b=red");
        let colours = ["Smith, J", "2", "a=b", "J"].map(|value| palette.colour_of(value).map(String::from));
        assert_eq!(colours.map(Option::unwrap_or_default), ["#010203", "#008080", "#ff0000", ""]);
    }

    #[test]
    fn errors_name_the_culprit_and_the_choices() {
        let error = |text: &str| text.parse::<Palette>().unwrap_err().to_string();
        assert!(error("virdis").contains("\"virdis\"") && error("virdis").contains("viridis, cividis"));
        assert!(error("a=red,b=bleu").contains("\"bleu\"") && error("red,bleu").contains("CSS"));
        assert!(error("a=red,b").contains("\"b\" no colour") && error("").contains("no palette"));
    }
}
