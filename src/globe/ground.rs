//! What routes are measured on: the page, or the sphere.

use glam::{DVec2, DVec3, Vec2, Vec3};

use super::direction;

/// Each node's site. Lengths are in the page's units, or in radians.
pub(crate) struct Ground {
    sites: Vec<Vec3>,
    is_round: bool,
}

impl Ground {
    pub fn flat(points: &[Vec2]) -> Self {
        Self { sites: points.iter().map(|point| point.extend(0.0)).collect(), is_round: false }
    }

    pub fn round(places: impl Iterator<Item = DVec2>) -> Self {
        let directions = Vec::from_iter(places.map(direction));
        // From the Earth's centre, `f32` could not tell the corners of a street apart.
        let middle = directions.iter().sum::<DVec3>() / directions.len() as f64;
        Self { sites: directions.iter().map(|site| (site - middle).as_vec3()).collect(), is_round: true }
    }

    /// These nodes, numbered in this order.
    pub fn picked(&self, nodes: &[u32]) -> Self {
        Self { sites: nodes.iter().map(|&node| self.site(node)).collect(), ..*self }
    }

    pub fn node_count(&self) -> usize {
        self.sites.len()
    }

    pub fn site(&self, node: u32) -> Vec3 {
        self.sites[node as usize]
    }

    /// As the crow flies.
    pub fn distance(&self, [a, b]: [u32; 2]) -> f64 {
        self.between(self.site(a), self.site(b))
    }

    /// The same for two sites.
    #[inline]
    pub fn between(&self, a: Vec3, b: Vec3) -> f64 {
        let chord = a.as_dvec3().distance(b.as_dvec3());
        if self.is_round { 2.0 * (chord / 2.0).min(1.0).asin() } else { chord }
    }
}
