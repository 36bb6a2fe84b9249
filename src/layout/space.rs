//! A k-d tree of discs. It sums their repulsion, after Barnes and Hut, and finds those near a segment.

use glam::Vec2;
use rayon::prelude::*;

use super::geometry::Bounds;

/// Discs in a leaf of the tree. A leaf's discs walk the tree together, one in each vector lane.
const LANES: usize = 8;
/// A box counts as one charge when its side is less than this share of its distance.
const OPENING: f32 = 0.9;
/// The fewest discs worth handing to another thread.
pub(super) const GRAIN: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(super) struct Disc {
    pub centre: Vec2,
    pub radius: f32,
    pub node: u32,
}

/// A box of the tree. Its first child follows it, and `skip` leads past its last descendant.
#[derive(Clone, Copy, Debug)]
struct BoxNode {
    bounds: Bounds,
    centroid: Vec2,
    /// The sum of the squared radii.
    charge: f32,
    start: u32,
    end: u32,
    skip: u32,
}

#[derive(Debug)]
pub(super) struct Space {
    discs: Vec<Disc>,
    branches: Vec<BoxNode>,
}

impl Space {
    pub fn new(centres: &[Vec2], radii: &[f32]) -> Self {
        Self::of(0..centres.len() as u32, centres, radii)
    }

    /// Of only some of the nodes.
    pub fn of(nodes: impl Iterator<Item = u32>, centres: &[Vec2], radii: &[f32]) -> Self {
        let disc = |node| Disc { centre: centres[node as usize], radius: radii[node as usize], node };
        let mut discs: Vec<Disc> = nodes.map(disc).collect();
        arrange(&mut discs);
        let mut space = Self { discs, branches: Vec::new() };
        space.add_branches(0, space.discs.len());
        space.refit(centres);
        space
    }

    /// Follows the discs to new centres. Answers stay right, but slow down as the discs mingle.
    pub fn refit(&mut self, centres: &[Vec2]) {
        self.discs.iter_mut().for_each(|disc| disc.centre = centres[disc.node as usize]);
        for index in (0..self.branches.len()).rev() {
            let (mut bounds, mut moment, mut charge) = (Bounds::EMPTY, Vec2::ZERO, 0.0);
            let mut include = |part: Bounds, centre: Vec2, weight: f32| {
                (bounds, moment, charge) = (bounds.union(part), moment + centre * weight, charge + weight);
            };
            if let Some(discs) = self.leaf(&self.branches[index]) {
                for disc in discs {
                    include(Bounds::around(disc.centre, disc.radius), disc.centre, disc.radius * disc.radius);
                }
            } else {
                let first = self.branches[index + 1];
                for child in [first, self.branches[first.skip as usize]] {
                    include(child.bounds, child.centroid, child.charge);
                }
            }
            self.branches[index] =
                BoxNode { bounds, centroid: moment / charge, charge, ..self.branches[index] };
        }
    }

    /// At each node, the sum over the other discs of radius² / distance, directed away from them.
    pub fn repulsion(&self) -> Vec<Vec2> {
        // Inside a disc the field falls to nothing at the centre, so no disc pushes itself.
        self.field(|squared, charge| charge / if squared > charge { squared } else { charge })
    }

    /// At each node, the sum of its offsets from all discs, each times a `strength` that follows from the
    /// squared distance and the squared radius.
    pub fn field(&self, strength: impl Fn(f32, f32) -> f32 + Sync) -> Vec<Vec2> {
        let leaves = self.discs.par_chunks(LANES).with_min_len(GRAIN / LANES);
        let fields: Vec<[Vec2; LANES]> = leaves.map(|discs| self.field_at(discs, &strength)).collect();
        let mut by_node = vec![Vec2::ZERO; self.discs.len()];
        for (disc, &field) in self.discs.iter().zip(fields.as_flattened()) {
            by_node[disc.node as usize] = field;
        }
        by_node
    }

    /// Visits every disc that comes within `reach` of the segment, and some that nearly do.
    pub fn near(&self, start: Vec2, end: Vec2, reach: f32, mut visit: impl FnMut(&Disc)) {
        let bounds = Bounds::around(start, reach).union(Bounds::around(end, reach));
        let normal = (end - start).perp().normalize_or_zero();
        let mut index = 0;
        while let Some(branch) = self.branches.get(index) {
            let aside = (branch.bounds.centre() - start).dot(normal).abs();
            let thickness = 0.5 * branch.bounds.size().dot(normal.abs());
            if !branch.bounds.overlaps(bounds) || aside > thickness + reach {
                index = branch.skip as usize;
                continue;
            }
            for disc in self.leaf(branch).unwrap_or_default() {
                if Bounds::around(disc.centre, disc.radius).overlaps(bounds) {
                    visit(disc);
                }
            }
            index += 1;
        }
    }

    fn field_at(&self, discs: &[Disc], strength: impl Fn(f32, f32) -> f32) -> [Vec2; LANES] {
        let lane = |index: usize| discs[index.min(discs.len() - 1)].centre;
        let xs: [f32; LANES] = std::array::from_fn(|index| lane(index).x);
        let ys: [f32; LANES] = std::array::from_fn(|index| lane(index).y);
        let (mut field_xs, mut field_ys) = ([0.0; LANES], [0.0; LANES]);
        let mut add = |source: Vec2, charge: f32| {
            for index in 0..LANES {
                let (x, y) = (xs[index] - source.x, ys[index] - source.y);
                let strength = strength(x * x + y * y, charge);
                field_xs[index] += x * strength;
                field_ys[index] += y * strength;
            }
        };
        let here = Bounds::of(discs.iter().map(|disc| disc.centre));
        let mut index = 0;
        while let Some(branch) = self.branches.get(index) {
            let distance_squared =
                branch.centroid.max(here.min).min(here.max).distance_squared(branch.centroid);
            if branch.bounds.size().max_element().powi(2) < OPENING * OPENING * distance_squared {
                add(branch.centroid, branch.charge);
                index = branch.skip as usize;
                continue;
            }
            for disc in self.leaf(branch).unwrap_or_default() {
                add(disc.centre, disc.radius * disc.radius);
            }
            index += 1;
        }
        std::array::from_fn(|index| Vec2::new(field_xs[index], field_ys[index]))
    }

    fn leaf(&self, branch: &BoxNode) -> Option<&[Disc]> {
        let range = branch.start as usize..branch.end as usize;
        (range.len() <= LANES).then(|| &self.discs[range])
    }

    fn add_branches(&mut self, start: usize, end: usize) {
        let index = self.branches.len();
        let (bounds, centroid) = (Bounds::EMPTY, Vec2::ZERO);
        self.branches.push(BoxNode {
            bounds,
            centroid,
            charge: 0.0,
            start: start as u32,
            end: end as u32,
            skip: 0,
        });
        if let Some(half) = first_half(end - start) {
            self.add_branches(start, start + half);
            self.add_branches(start + half, end);
        }
        self.branches[index].skip = self.branches.len() as u32;
    }
}

/// Where a run of discs splits, so that every leaf but the last is full.
fn first_half(count: usize) -> Option<usize> {
    (count > LANES).then(|| count.div_ceil(2 * LANES) * LANES)
}

fn arrange(discs: &mut [Disc]) {
    let Some(half) = first_half(discs.len()) else { return };
    let axis = Bounds::of(discs.iter().map(|disc| disc.centre)).size().max_position();
    discs.select_nth_unstable_by(half, |a, b| a.centre[axis].total_cmp(&b.centre[axis]));
    let (first, second) = discs.split_at_mut(half);
    if half > 4 * GRAIN {
        rayon::join(|| arrange(first), || arrange(second));
    } else {
        arrange(first);
        arrange(second);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::geometry::nearest_along;
    use crate::layout::testing::scattered;
    use crate::random::Random;

    #[test]
    fn repulsion_is_within_a_few_percent_of_the_sum_over_all_pairs() {
        let centres = scattered(1500, &mut Random::new(1));
        let radii: Vec<f32> = (0..1500).map(|node| 0.1 + 0.1 * (node % 5) as f32).collect();
        let (mut error, mut total) = (0.0, 0.0);
        for (&at, field) in centres.iter().zip(Space::new(&centres, &radii).repulsion()) {
            let push = |(&from, &radius): (&Vec2, &f32)| {
                (at - from) * (radius / at.distance(from).max(radius)).powi(2)
            };
            let exact: Vec2 = centres.iter().zip(&radii).map(push).sum();
            error += field.distance(exact);
            total += exact.length();
        }
        assert!(error < 0.03 * total, "{error} in {total}");
    }

    #[test]
    fn no_disc_near_a_segment_is_missed_even_after_the_discs_move() {
        let mut random = Random::new(2);
        let radii: Vec<f32> = (0..500).map(|node| if node % 50 == 0 { 15.0 } else { 0.5 }).collect();
        let mut space = Space::new(&scattered(500, &mut random), &radii);
        let centres = scattered(500, &mut random);
        space.refit(&centres);
        for &[start, end] in scattered(100, &mut random).array_windows() {
            let mut found = Vec::new();
            space.near(start, end, 2.0, |disc| found.push(disc.node as usize));
            for (node, &centre) in centres.iter().enumerate() {
                let distance = centre.distance(start.lerp(end, nearest_along(start, end, centre)));
                assert!(distance > 2.0 + radii[node] || found.contains(&node));
            }
        }
    }
}
