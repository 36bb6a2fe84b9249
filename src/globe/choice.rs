//! The projection that a user asks for, and the one that suits a set of places.

use std::fmt;
use std::str::FromStr;

use glam::{DVec2, DVec3};

use super::projector::Formula;
use super::{Projector, direction, median, near_meridian, place_at};
use crate::{Error, Result};

const NAMES: [(&str, Option<Formula>); 4] = [
    ("auto", None),
    ("equal-earth", Some(Formula::EqualEarth)),
    ("azimuthal", Some(Formula::Azimuthal)),
    ("equirectangular", Some(Formula::Equirectangular)),
];
/// In degrees from its centre. At the rim of a larger region, an azimuthal map would stretch shapes by a third.
const LARGEST_REGION: f64 = 60.0;
/// The central meridian of a world map, whose seam then passes through the Bering Strait.
const WORLD_MERIDIAN: f64 = 11.0;
/// How many degrees wider than the usual seam's an ocean must be for the map to be cut there.
const FAR_WIDER: f64 = 45.0;

/// How longitudes and latitudes are put on the page. The default is `auto`.
///
/// It is parsed from `NAME`, `NAME:LON` or `NAME:LON,LAT`, which give its centre. The names are `equal-earth`,
/// `azimuthal` (Lambert's equal-area), `equirectangular` and `auto`: azimuthal for a region, and otherwise
/// Equal Earth.
///
/// ```
/// let mut options = lsqt::Options::default();
/// options.projection = Some("equal-earth:150".parse()?);
/// # Ok::<(), lsqt::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct MapProjection {
    formula: Option<Formula>,
    longitude: Option<f64>,
    latitude: Option<f64>,
}

impl MapProjection {
    pub(crate) const EQUIRECTANGULAR: Self =
        Self { formula: Some(Formula::Equirectangular), longitude: None, latitude: None };

    /// Whether it does more than scale longitudes and latitudes.
    #[cfg(feature = "cli")]
    pub(crate) fn bends(self) -> bool {
        self.formula != Some(Formula::Equirectangular)
    }

    /// Settles what was left open. `None` if there are no places.
    pub(crate) fn suited_to(self, places: &[DVec2]) -> Option<Projector> {
        let asked =
            |centre: DVec2| DVec2::new(self.longitude.unwrap_or(centre.x), self.latitude.unwrap_or(centre.y));
        let usual_latitude = median(places.iter().map(|place| place.y))?;
        let (formula, centre) = match self.formula {
            Some(Formula::Equirectangular) => {
                (Formula::Equirectangular, DVec2::new(plain_meridian(places), usual_latitude))
            }
            Some(Formula::EqualEarth) => (Formula::EqualEarth, DVec2::new(world_meridian(places), 0.0)),
            Some(Formula::Azimuthal) => (Formula::Azimuthal, middle(places)),
            None => {
                let centre = asked(middle(places));
                match reach(places, centre) <= LARGEST_REGION {
                    true => (Formula::Azimuthal, centre),
                    false => (Formula::EqualEarth, DVec2::new(world_meridian(places), 0.0)),
                }
            }
        };
        Some(Projector { formula, centre: asked(centre) })
    }
}

impl From<Projector> for MapProjection {
    fn from(Projector { formula, centre }: Projector) -> Self {
        let latitude = (formula != Formula::EqualEarth).then_some(centre.y);
        Self { formula: Some(formula), longitude: Some(centre.x), latitude }
    }
}

impl FromStr for MapProjection {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let invalid = |cause: &str| Error::Invalid(format!("{text:?} is not a projection: {cause}"));
        let (name, centre) = text.split_once(':').map_or((text, None), |(name, centre)| (name, Some(centre)));
        let Some(&(_, formula)) = NAMES.iter().find(|known| known.0 == name) else {
            return Err(invalid("use auto, equal-earth, azimuthal or equirectangular"));
        };
        let degrees =
            |number: &str| number.trim().parse().ok().filter(|degrees: &f64| degrees.abs() <= 720.0);
        let numbers: Option<Vec<f64>> =
            centre.iter().flat_map(|centre| centre.split(',')).map(degrees).collect();
        match numbers.as_deref() {
            None | Some([_, _, _, ..]) => {
                Err(invalid("its centre is LON or LON,LAT in degrees, as in azimuthal:0,90"))
            }
            Some([_, latitude]) if latitude.abs() > 90.0 => {
                Err(invalid("the latitude, which comes second, must be from -90 to 90"))
            }
            Some(&[_, latitude]) if latitude != 0.0 && formula == Some(Formula::EqualEarth) => {
                Err(invalid("Equal Earth is centred on the equator, so give only a longitude"))
            }
            Some(numbers) => {
                Ok(Self { formula, longitude: numbers.first().copied(), latitude: numbers.get(1).copied() })
            }
        }
    }
}

impl fmt::Display for MapProjection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        NAMES.iter().filter(|known| known.1 == self.formula).try_for_each(|known| out.write_str(known.0))?;
        let mut centre = [':', ','].into_iter().zip(self.longitude.into_iter().chain(self.latitude));
        centre.try_for_each(|(separator, degrees)| write!(out, "{separator}{degrees}"))
    }
}

impl From<MapProjection> for String {
    fn from(projection: MapProjection) -> Self {
        projection.to_string()
    }
}

impl TryFrom<String> for MapProjection {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

/// The centre of the smallest cap that holds the places, nearly, or the pole if that is well inside it.
fn middle(places: &[DVec2]) -> DVec2 {
    let directions = Vec::from_iter(places.iter().copied().map(direction));
    // Bădoiu and Clarkson's ever shorter steps towards the furthest point.
    let step = |centre: DVec3, count: u8| {
        let furthest = directions.iter().min_by(|a, b| a.dot(centre).total_cmp(&b.dot(centre)));
        furthest.map_or(centre, |&furthest| centre.lerp(furthest, 1.0 / f64::from(count)))
    };
    let centre = place_at((2..64).fold(directions[0], step));
    let radius = reach(places, centre);
    if 90.0 - centre.y.abs() < radius / 4.0 {
        return DVec2::new(0.0, 90f64.copysign(centre.y));
    }
    // A round number, which a caption can quote.
    let scale = 10f64.powf((20.0 / radius).log10().ceil().clamp(0.0, 6.0));
    (centre * scale).round() / scale
}

/// In degrees, how far the furthest place is.
fn reach(places: &[DVec2], centre: DVec2) -> f64 {
    let centre = direction(centre);
    places.iter().map(|&place| direction(place).dot(centre)).fold(1.0, f64::min).max(-1.0).acos().to_degrees()
}

fn world_meridian(places: &[DVec2]) -> f64 {
    let [west, east] = span(places.iter().map(|&place| near_meridian(place, WORLD_MERIDIAN).x));
    let is_whole = east - west > 360.0 - 2.0 * FAR_WIDER;
    if is_whole && east <= WORLD_MERIDIAN + 180.0 {
        return WORLD_MERIDIAN;
    }
    near_meridian(DVec2::X * west.midpoint(east).round(), 0.0).x
}

/// One that leaves the input's longitudes as they are, unless they are better cut elsewhere.
fn plain_meridian(places: &[DVec2]) -> f64 {
    let [west, east] = span(places.iter().map(|place| place.x));
    if west >= -180.0 && east <= 180.0 && east - west > 180.0 { 0.0 } else { west.midpoint(east) }
}

/// From the least longitude to the greatest, unless a far wider ocean lies between two others. Then it starts
/// east of that, and ends a turn further on.
fn span(longitudes: impl Iterator<Item = f64>) -> [f64; 2] {
    let mut longitudes = Vec::from_iter(longitudes);
    longitudes.sort_by(f64::total_cmp);
    let whole @ [least, greatest] = [longitudes[0], longitudes[longitudes.len() - 1]];
    let usual = least + 360.0 - greatest;
    let widest = longitudes.array_windows().max_by(|[a, b], [c, d]| (b - a).total_cmp(&(d - c)));
    let widest = widest.filter(|[west, east]| usual >= 0.0 && east - west > usual + FAR_WIDER);
    widest.map_or(whole, |&[west, east]| [east, west + 360.0])
}
