//! The formulas that flatten the sphere. A unit of the plane is about a degree, and y runs north.

use std::f64::consts::FRAC_PI_3;

use glam::{DMat3, DVec2};

use super::{direction, near_meridian, place_at};

/// Equal Earth's polynomial, of the powers 1, 3, 7 and 9 (Šavrič, Patterson and Jenny, 2018).
const EQUAL_EARTH: [f64; 4] = [1.340_264, -0.081_106, 0.000_893, 0.003_796];
/// The sine of its parameter at the pole.
const POLE_SINE: f64 = 0.866_025_403_784_438_6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Formula {
    EqualEarth,
    /// Lambert's, which keeps areas.
    Azimuthal,
    /// True to shape at the centre's latitude.
    Equirectangular,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projector {
    pub(super) formula: Formula,
    pub centre: DVec2,
}

impl Projector {
    /// Whether the map is cut along the meridian opposite its centre.
    pub fn has_seam(&self) -> bool {
        self.formula != Formula::Azimuthal
    }

    pub fn point(&self, place: DVec2) -> DVec2 {
        self.point_of_unwrapped(near_meridian(place, self.centre.x))
    }

    /// The same, but a longitude past the seam lies beyond the map's edge.
    pub fn point_of_unwrapped(&self, place: DVec2) -> DVec2 {
        match self.formula {
            Formula::Equirectangular => place.with_x(place.x * self.narrowing()),
            Formula::EqualEarth => {
                let angle = (POLE_SINE * place.y.to_radians().sin()).asin();
                DVec2::new((place.x - self.centre.x) * width_at(angle), height_at(angle).0.to_degrees())
            }
            Formula::Azimuthal => {
                let seen = self.axes().transpose() * direction(place);
                let chord = (seen - glam::DVec3::Z).length();
                seen.truncate().normalize_or(DVec2::X) * chord.to_degrees()
            }
        }
    }

    /// The inverse of [`Self::point_of_unwrapped`]. A point past a pole, or the rim, counts as on it.
    pub fn place(&self, point: DVec2) -> DVec2 {
        match self.formula {
            Formula::Equirectangular => DVec2::new(point.x / self.narrowing(), point.y.clamp(-90.0, 90.0)),
            Formula::EqualEarth => {
                let newton = |angle: f64, _| {
                    let (height, slope) = height_at(angle);
                    (angle - (height - point.y.to_radians()) / slope).clamp(-FRAC_PI_3, FRAC_PI_3)
                };
                let angle = (0..6).fold(0.0, newton);
                let latitude = (angle.sin() / POLE_SINE).clamp(-1.0, 1.0).asin().to_degrees();
                DVec2::new(self.centre.x + point.x / width_at(angle), latitude)
            }
            Formula::Azimuthal => {
                let arc = 2.0 * (point.length().to_radians() / 2.0).min(1.0).asin();
                place_at(self.axes() * (point.normalize_or_zero() * arc.sin()).extend(arc.cos()))
            }
        }
    }

    /// A closed line round the whole Earth.
    pub fn rim(&self) -> Vec<DVec2> {
        let at_step = |step: i32| match self.has_seam() {
            true if step % 362 <= 180 => self.on_seam(180.0, step % 362 - 90),
            true => self.on_seam(-180.0, 271 - step),
            false => DVec2::from_angle(std::f64::consts::TAU * f64::from(step) / 362.0) * 2f64.to_degrees(),
        };
        (0..=362).map(at_step).collect()
    }

    fn on_seam(&self, side: f64, latitude: i32) -> DVec2 {
        self.point_of_unwrapped(DVec2::new(self.centre.x + side, latitude.into()))
    }

    fn narrowing(&self) -> f64 {
        self.centre.y.to_radians().cos().max(0.1)
    }

    /// East, north and up at the centre.
    fn axes(&self) -> DMat3 {
        let (east, up) =
            (DVec2::from_angle(self.centre.x.to_radians()).perp().extend(0.0), direction(self.centre));
        DMat3::from_cols(east, up.cross(east), up)
    }
}

/// Equal Earth's y on the unit sphere, and its derivative.
fn height_at(angle: f64) -> (f64, f64) {
    let ([a, b, c, d], square) = (EQUAL_EARTH, angle * angle);
    let sixth = square * square * square;
    (
        angle * (a + b * square + sixth * (c + d * square)),
        a + 3.0 * b * square + sixth * (7.0 * c + 9.0 * d * square),
    )
}

/// The length of a degree of longitude, which is what keeps areas.
fn width_at(angle: f64) -> f64 {
    angle.cos() / (POLE_SINE * height_at(angle).1)
}
