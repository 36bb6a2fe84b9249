//! Draws a hub's leaves and twigs inside its cell.
//!
//! Nodes take *sites*: points of a sunflower spiral, which are evenly spaced and all at different
//! angles. Leaves take the inner ones, and their edges, which all meet at the hub, cannot cross.
//! A lane is left empty along each *exit*: an edge of the skeleton that leaves the hub.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2};

use super::cells::WalledDisc;
use super::skeleton::Skeleton;
use super::twigs::{Site, seat_twigs};
use crate::layout::geometry::{golden_direction, golden_fraction};
use crate::layout::tree::Tree;

/// Up to this many leaves stand in one ring.
const LARGEST_RING: usize = 9;
/// The area that each point takes in the tightest packing of points 1 apart.
const AREA_PER_SITE: f32 = 0.866;
/// The radius of a node with no flower.
const BARE_RADIUS: f32 = 0.75;
/// How much a flower may outgrow its plan, where there is room.
const SWELL: f32 = 1.15;
/// How many points of the spiral are tried for each site. In a sliver of a cell, nearly all would be in vain.
const POINTS_PER_SITE: usize = 16;

/// What a flower holds, and the room that it asks for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flower {
    leaves: usize,
    /// The number of nodes in its twigs.
    in_twigs: usize,
    /// How many sites the twigs choose from.
    twig_sites: usize,
    branches: usize,
    /// The distance wanted between neighbours.
    spacing: f32,
}

impl Flower {
    pub fn new(tree: &Tree, hub: usize, folded: &[bool], loads: &[u32], ease: f32) -> Self {
        let (mut flower, mut load) = (Self::default(), 0.0);
        for child in tree.children(hub) {
            match (folded[child], tree.size(child)) {
                (false, _) => flower.branches += 1,
                (true, 1) => flower.leaves += 1,
                (true, size) => flower.in_twigs += size,
            }
            load += if folded[child] { loads[child] as f32 } else { 0.0 };
        }
        flower.twig_sites = (flower.in_twigs as f32 * 1.2f32.lerp(2.0, ease)) as usize;
        // Members with bundles of their own need more room to show them.
        flower.spacing = (1.0 + load / flower.members().max(1) as f32).powf(0.12 * ease);
        if flower.members() > LARGEST_RING {
            flower.spacing *= 1.2;
        }
        flower
    }

    pub fn members(&self) -> usize {
        self.leaves + self.in_twigs
    }

    pub fn radius(&self) -> f32 {
        if self.members() == 0 {
            return BARE_RADIUS;
        }
        let sites = self.site_radius(self.leaves + self.twig_sites);
        let lanes = (0.2 * self.branches as f32).min(0.25 * sites);
        (sites + lanes + 0.4) * self.spacing
    }

    /// The distance of the `index`th site from the hub, in spacings.
    fn site_radius(&self, index: usize) -> f32 {
        let hole = 1.0 + 0.12 * (self.leaves as f32).sqrt();
        (hole * hole + index as f32 * AREA_PER_SITE / PI).sqrt()
    }
}

/// An edge of the skeleton that leaves the hub.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exit {
    pub direction: Vec2,
    pub half_width: f32,
}

/// A flower, and the exits that it must make way for.
pub(super) struct FlowerLayout<'a> {
    tree: &'a Tree,
    skeleton: &'a Skeleton,
    hub: usize,
    flower: Flower,
    /// The direction from which angles are measured.
    origin: Vec2,
    /// In order of angle, with the first again at the end.
    exits: Vec<Exit>,
    /// Of the exits, from 0 to a whole turn.
    angles: Vec<f32>,
}

impl<'a> FlowerLayout<'a> {
    /// For the skeleton's `index`th node. The first exit leads to its parent, if it has one.
    pub fn new(tree: &'a Tree, skeleton: &'a Skeleton, index: usize, mut exits: Vec<Exit>) -> Self {
        let origin = exits.first().map_or(Vec2::NEG_X, |exit| exit.direction);
        let angle = |exit: &Exit| origin.angle_to(exit.direction).rem_euclid(TAU);
        let mut angles = vec![0.0];
        if let Some((&mut first, rest)) = exits.split_first_mut() {
            rest.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
            angles.extend(rest.iter().map(angle));
            exits.push(first);
        }
        angles.push(TAU);
        Self {
            tree,
            skeleton,
            hub: skeleton.nodes[index],
            flower: skeleton.flowers[index],
            origin,
            exits,
            angles,
        }
    }

    /// Each folded node under the hub, and its offset from the hub. `pulls` is empty, or says for each node of
    /// the tree which way it would like to lie.
    pub fn arrange(&self, mut cell: WalledDisc, pulls: &[Vec2]) -> Vec<(usize, Vec2)> {
        let (leaves, mut twigs) = self.members();
        if !pulls.is_empty() {
            let pull = |twig: usize| pulls[twig..twig + self.tree.size(twig)].iter().sum::<Vec2>();
            let angle = |twig: usize| self.origin.angle_to(pull(twig).normalize_or(Vec2::X)).rem_euclid(TAU);
            twigs.sort_by_cached_key(|&twig| angle(twig).to_bits());
        }
        if twigs.is_empty()
            && leaves.len() <= LARGEST_RING
            && let Some(ring) = self.ring(&leaves, cell)
        {
            return ring;
        }
        // A flower stays round unless it is squeezed hard.
        if cell.clearance > 0.8 * self.flower.radius() {
            cell.radius = cell.radius.min(1.06 * cell.clearance);
        }
        let mut spacing = self.flower.spacing * SWELL.min(1.05 * cell.radius / self.flower.radius());
        let (mut twig_sites, mut tries) = (self.flower.twig_sites, 0);
        loop {
            let mut sites = self.sites(spacing, cell, leaves.len() + twig_sites);
            let inner: Vec<Site> = sites.by_ref().take(leaves.len()).collect();
            let leaf_radius = inner.last().map_or(0.0, |site| site.at.length());
            let beyond = sites.skip_while(|site| site.at.length() < leaf_radius * 1.02 + 0.5 * spacing);
            let outer: Vec<Site> = beyond.take(twig_sites).collect();
            tries += 1;
            if inner.len() + outer.len() < leaves.len() + twig_sites {
                // Sites grow in number with the square of their closeness. A few come and go by chance.
                let (found, wanted) = (inner.len() + outer.len(), leaves.len() + twig_sites);
                let needed = ((found + 1) as f32 / (wanted + 1) as f32).sqrt().max(0.5);
                spacing *= needed.min(if tries < 10 { 0.96 } else { 0.8 });
            } else if let Some(mut placed) = seat_twigs(self.tree, &twigs, outer, &self.angles, leaf_radius) {
                self.seat_leaves(&leaves, inner, &mut placed);
                return placed;
            } else {
                twig_sites += twig_sites.div_ceil(6);
            }
        }
    }

    /// The leaves and the twigs, in order from the first exit.
    fn members(&self) -> (Vec<usize>, Vec<usize>) {
        let mut children: Vec<usize> = self.tree.children(self.hub).collect();
        if self.hub == 0 {
            let first = children.iter().position(|&child| !self.skeleton.folded[child]);
            children.rotate_left(first.unwrap_or(0));
        }
        children.retain(|&child| self.skeleton.folded[child]);
        children.into_iter().partition(|&child| self.tree.is_leaf(child))
    }

    /// A few leaves, spread over the gaps between the exits, if there is room.
    fn ring(&self, leaves: &[usize], cell: WalledDisc) -> Option<Vec<(usize, Vec2)>> {
        let mut counts = vec![0; self.angles.len() - 1];
        let pitch = |gap: usize, count: usize| (self.angles[gap + 1] - self.angles[gap]) / (count + 1) as f32;
        for _ in leaves {
            let next = |gap: usize| pitch(gap, counts[gap] + 1);
            let roomiest = (0..counts.len()).max_by(|&a, &b| next(a).total_cmp(&next(b)))?;
            counts[roomiest] += 1;
        }
        let radius = self.flower.site_radius(leaves.len()) * self.flower.spacing;
        let mut offsets = Vec::new();
        for (gap, &count) in counts.iter().enumerate() {
            let pitch = if self.exits.is_empty() { TAU / count as f32 } else { pitch(gap, count) };
            for place in 1..=count {
                let direction = self.origin.rotate(Vec2::from_angle(self.angles[gap] + pitch * place as f32));
                let length = radius.min(0.85 * cell.extent(direction));
                if length * pitch.min(1.0) < 0.6 * self.flower.spacing {
                    return None;
                }
                offsets.push(direction * length);
            }
        }
        Some(leaves.iter().copied().zip(offsets).collect())
    }

    /// The sites in the cell that are not in a lane, nearest first.
    fn sites(&self, spacing: f32, cell: WalledDisc, wanted: usize) -> impl Iterator<Item = Site> {
        let spiral = (1..POINTS_PER_SITE * (wanted + 8))
            .map(move |index| (index, spacing * self.flower.site_radius(index)));
        // However many exits there are, their lanes take less than half of the disc.
        let widest_lane = 1.2 / self.exits.len().max(3) as f32;
        spiral.take_while(move |&(_, distance)| distance < cell.radius).filter_map(
            move |(index, distance)| {
                let direction = self.origin.rotate(golden_direction(index));
                let site = Site { at: direction * distance, angle: TAU * golden_fraction(index) as f32 };
                let blocks = |exit: &Exit| {
                    let lane = (exit.half_width + 0.35 * spacing).min(distance * widest_lane);
                    exit.direction.dot(site.at) > 0.0 && exit.direction.perp_dot(site.at).abs() < lane
                };
                let before = self.angles.partition_point(|&angle| angle <= site.angle) - 1;
                let in_lane = self.exits.iter().skip(before).take(2).any(blocks);
                let reach = distance + 0.3 * spacing;
                (!in_lane && (reach < cell.clearance || reach < cell.extent(direction))).then_some(site)
            },
        )
    }

    /// Leaves go round in order, but among neighbours the heaviest bundles get the longest edges.
    fn seat_leaves(&self, leaves: &[usize], mut sites: Vec<Site>, placed: &mut Vec<(usize, Vec2)>) {
        sites.sort_unstable_by(|a, b| a.angle.total_cmp(&b.angle));
        let sector = leaves.len().isqrt().max(1);
        for (leaves, sites) in leaves.chunks(sector).zip(sites.chunks_mut(sector)) {
            let mut leaves = leaves.to_vec();
            leaves.sort_by_key(|&leaf| self.skeleton.loads[leaf]);
            sites.sort_unstable_by(|a, b| a.at.length_squared().total_cmp(&b.at.length_squared()));
            placed.extend(leaves.into_iter().zip(sites.iter().map(|site| site.at)));
        }
    }
}
