use glam::DVec2;

use super::{Ground, MapProjection, Projector, direction};
use crate::random::Random;

fn suited(text: &str, places: &[[f64; 2]]) -> Projector {
    let places = Vec::from_iter(places.iter().copied().map(DVec2::from));
    text.parse::<MapProjection>().unwrap().suited_to(&places).unwrap()
}

/// The expected values are PROJ's `eqearth` and `laea`, on a sphere of radius 180 / pi.
#[test]
fn the_formulas_agree_with_proj() {
    let places = [[-157.9, 21.3], [139.8, 35.6], [10.0, -80.0]];
    for (text, expected) in [
        ("equal-earth:11", [[-140.743054, 24.42247], [100.923569, 39.890713], [-0.531666, -73.809065]]),
        ("azimuthal:178,-17", [[23.593384, 36.96394], [-33.942659, 50.189296], [-2.757493, -75.723422]]),
        ("azimuthal:0,90", [[-24.325876, 59.907408], [33.808792, 40.007303], [19.822895, -112.421225]]),
    ] {
        for (place, point) in places.into_iter().zip(expected) {
            assert!(
                suited(text, &places).point(place.into()).distance(point.into()) < 1e-5,
                "{text} {place:?}"
            );
        }
    }
}

#[test]
fn every_projection_has_its_inverse() {
    let mut random = Random::new(1);
    for text in ["equal-earth:150", "azimuthal:-100,40", "azimuthal:0,-90", "equirectangular:190,60"] {
        let projector = suited(text, &[[0.0, 0.0]]);
        assert_eq!(MapProjection::from(projector).to_string(), text);
        for _ in 0..500 {
            let place = DVec2::new(720.0 * random.unit() - 360.0, 180.0 * random.unit() - 90.0);
            let back = projector.place(projector.point(place));
            assert!(direction(back).distance(direction(place)) < 1e-7, "{text}: {place} became {back}");
        }
    }
}

#[test]
fn auto_suits_the_places() {
    let auto = |places: &[[f64; 2]]| MapProjection::from(suited("auto", places)).to_string();
    assert_eq!(
        auto(&[[-120.0, 34.0], [-45.0, -23.0], [0.0, 51.0], [77.0, 28.0], [151.0, -34.0]]),
        "equal-earth:11"
    );
    assert_eq!(auto(&[[100.0, 1.0], [140.0, 35.0], [-158.0, 21.0], [-70.0, -33.0]]), "equal-earth:-165");
    assert_eq!(auto(&[[0.0, 70.0], [120.0, 72.0], [-120.0, 68.0]]), "azimuthal:0,90");
    assert_eq!(auto(&[[0.0, -70.0], [120.0, -72.0], [-120.0, -68.0]]), "azimuthal:0,-90");
    assert_eq!(auto(&[[12.5, 41.9]]), "azimuthal:12.5,41.9");
    let islands = suited("auto", &[[177.0, -18.0], [-172.0, -14.0], [-175.0, -21.0]]);
    assert!(!islands.has_seam() && islands.point(DVec2::new(-177.5, -17.0)).length() < 1.5, "{islands:?}");
}

#[test]
fn a_bad_projection_says_what_is_wrong() {
    for (text, cause) in [
        ("mercator", "use auto, equal-earth"),
        ("azimuthal:", "LON or LON,LAT"),
        ("azimuthal:nan,0", "LON or LON,LAT"),
        ("azimuthal:1,2,3", "LON or LON,LAT"),
        ("azimuthal:40,-100", "comes second"),
        ("equal-earth:10,50", "only a longitude"),
    ] {
        assert!(text.parse::<MapProjection>().unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn the_ground_tells_the_corners_of_a_street_apart() {
    let ground = Ground::round([DVec2::new(139.7, 35.6), DVec2::new(139.7, 35.60001)].into_iter());
    assert!((ground.distance([0, 1]).to_degrees() / 1e-5 - 1.0).abs() < 1e-4);
}
