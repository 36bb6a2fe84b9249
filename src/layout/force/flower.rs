//! Draws a hub's leaves and twigs inside its cell.
//!
//! Nodes take *sites*: points of a sunflower spiral, which are evenly spaced and all at different
//! angles. Edges from the hub cannot cross each other, and each twig keeps to the sites of a wedge
//! of its own, which it shares out among its subtrees in the same way. So nothing crosses.

use std::f32::consts::TAU;

use glam::Vec2;

use super::cells::Cell;
use super::skeleton::{Flower, Skeleton};
use super::tune;
use crate::layout::geometry::{GOLDEN_TURN, golden_direction};
use crate::layout::tree::Tree;

/// Up to this many leaves stand in one ring.
const LARGEST_RING: usize = 9;
/// The most that one twig spans, in radians.
const WIDEST_WEDGE: f32 = 1.0;

/// An edge of the skeleton that leaves the hub.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exit {
    pub direction: Vec2,
    pub half_width: f32,
}

#[derive(Clone, Copy, Debug)]
struct Site {
    at: Vec2,
    /// From the first exit.
    angle: f32,
}

pub(super) struct Bed<'a> {
    pub tree: &'a Tree,
    pub skeleton: &'a Skeleton,
    pub hub: usize,
    pub flower: Flower,
    pub cell: Cell<'a>,
    /// The first leads to the parent, if there is one.
    pub exits: Vec<Exit>,
}

impl Bed<'_> {
    /// Each folded node under the hub, and its offset from the hub.
    pub fn plant(&self) -> Vec<(usize, Vec2)> {
        let (leaves, twigs) = self.members();
        if twigs.is_empty()
            && leaves.len() <= LARGEST_RING
            && let Some(ring) = self.ring(&leaves)
        {
            return ring;
        }
        let (mut spacing, mut twig_sites) =
            (self.flower.spacing * tune("SWELL", 1.15), self.flower.twig_sites);
        let mut cell = self.cell;
        // A flower stays round unless it is squeezed hard.
        let clearance = cell.inscribed().radius;
        if clearance > 0.8 * self.flower.radius() {
            cell.radius = cell.radius.min(1.06 * clearance);
            spacing = spacing.min(self.flower.spacing * cell.radius / self.flower.radius());
        }
        for attempt in 1.. {
            let mut sites = self.sites(spacing, cell);
            let inner: Vec<Site> = sites.by_ref().take(leaves.len()).collect();
            let leaf_radius = inner.last().map_or(0.0, |site| site.at.length());
            let beyond = sites.skip_while(|site| site.at.length() < leaf_radius * 1.04 + spacing);
            let outer: Vec<Site> = beyond.take(twig_sites).collect();
            if inner.len() + outer.len() < leaves.len() + twig_sites {
                spacing *= if attempt < 10 { 0.96 } else { 0.8 };
            } else if let Some(mut placed) = self.seat_twigs(&twigs, outer, leaf_radius) {
                self.seat_leaves(&leaves, inner, &mut placed);
                return placed;
            } else {
                twig_sites += twig_sites / 3;
            }
            // In a sliver of a cell, nearly every site would be tried in vain.
            if attempt == 18 {
                cell = cell.inscribed();
            }
        }
        Vec::new()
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

    fn origin(&self) -> Vec2 {
        self.exits.first().map_or(Vec2::NEG_X, |exit| exit.direction)
    }

    fn exit_angles(&self) -> Vec<f32> {
        let angle = |exit: &Exit| self.origin().angle_to(exit.direction).rem_euclid(TAU);
        let mut angles: Vec<f32> = self.exits.iter().skip(1).map(angle).chain([0.0, TAU]).collect();
        angles.sort_by(f32::total_cmp);
        angles
    }

    /// A few leaves, spread over the gaps between the exits, if there is room.
    fn ring(&self, leaves: &[usize]) -> Option<Vec<(usize, Vec2)>> {
        let angles = self.exit_angles();
        let mut counts = vec![0; angles.len() - 1];
        let pitch = |gap: usize, count: usize| (angles[gap + 1] - angles[gap]) / (count + 1) as f32;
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
                let direction = self.origin().rotate(Vec2::from_angle(angles[gap] + pitch * place as f32));
                let length = radius.min(0.85 * self.cell.extent(direction));
                if length * pitch.min(1.0) < 0.6 * self.flower.spacing {
                    return None;
                }
                offsets.push(direction * length);
            }
        }
        Some(leaves.iter().copied().zip(offsets).collect())
    }

    /// The sites in the cell that are not on an exit, nearest first.
    fn sites(&self, spacing: f32, cell: Cell) -> impl Iterator<Item = Site> {
        let spiral = (1..).map(move |index| (index, spacing * self.flower.site_radius(index)));
        // However many exits there are, their lanes take less than half of the disc.
        let widest_lane = 1.2 / self.exits.len().max(3) as f32;
        spiral.take_while(move |&(_, distance)| distance < cell.radius).filter_map(
            move |(index, distance)| {
                let direction = self.origin().rotate(golden_direction(index));
                let at = direction * distance;
                let blocks = |exit: &Exit| {
                    let lane = (exit.half_width + 0.4 * spacing).min(distance * widest_lane);
                    exit.direction.dot(at) > 0.0 && exit.direction.perp_dot(at).abs() < lane
                };
                let free =
                    distance + 0.3 * spacing < cell.extent(direction) && !self.exits.iter().any(blocks);
                free.then(|| Site { at, angle: TAU * (index as f64 * GOLDEN_TURN).fract() as f32 })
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

    /// Deals the sites out in wedges. Fails if too many are lost to exits.
    fn seat_twigs(
        &self,
        twigs: &[usize],
        mut sites: Vec<Site>,
        leaf_radius: f32,
    ) -> Option<Vec<(usize, Vec2)>> {
        sites.sort_unstable_by(|a, b| a.angle.total_cmp(&b.angle));
        let exits = self.exit_angles();
        let mut placed = Vec::new();
        let (mut rest, mut waiting) = (sites.as_slice(), self.flower.in_twigs);
        for (index, &twig) in twigs.iter().enumerate() {
            let size = self.tree.size(twig);
            let (mut points, axis) = loop {
                let first = rest.first()?.angle;
                let exit = exits.iter().copied().find(|&exit| exit > first).unwrap_or(f32::INFINITY);
                let share = (rest.len() * size / waiting).max(size).min(rest.len());
                let wedge = &rest
                    [..rest[..share].partition_point(|site| site.angle < exit.min(first + WIDEST_WEDGE))];
                rest = &rest[wedge.len()..];
                let axis = wedge[wedge.len() / 2].at.normalize_or(Vec2::X);
                // Beyond a line that the leaves do not reach, so that no edge cuts a corner through them.
                let points =
                    Vec::from_iter(wedge.iter().map(|site| site.at).filter(|at| at.dot(axis) > leaf_radius));
                if points.len() >= size {
                    break (points, axis);
                }
            };
            waiting -= size;
            points.sort_unstable_by(|a, b| a.dot(axis).total_cmp(&b.dot(axis)));
            // Neighbours keep to different depths, so that each reads as a tuft.
            let depth = (index as f64 * GOLDEN_TURN).fract() as f32;
            let depth = depth.max((size as f32 / 30.0).min(1.0));
            let start = ((points.len() - size) as f32 * depth).round() as usize;
            embed(self.tree, twig, axis, &mut points[start..start + size], &mut placed);
        }
        Some(placed)
    }
}

/// Puts a subtree on as many points, all of which lie further along `axis` than its parent.
fn embed(tree: &Tree, node: usize, axis: Vec2, points: &mut [Vec2], placed: &mut Vec<(usize, Vec2)>) {
    let nearest = (0..points.len()).min_by(|&a, &b| points[a].dot(axis).total_cmp(&points[b].dot(axis)));
    points.swap(0, nearest.unwrap_or(0));
    let Some((&mut at, mut rest)) = points.split_first_mut() else { return };
    placed.push((node, at));
    let bearing = |point: &Vec2| axis.perp_dot(*point - at) / axis.dot(*point - at).max(f32::MIN_POSITIVE);
    rest.sort_unstable_by(|a, b| bearing(a).total_cmp(&bearing(b)));
    for child in tree.children(node) {
        let wedge;
        (wedge, rest) = rest.split_at_mut(tree.size(child));
        let [first, last] = [wedge[0], wedge[wedge.len() - 1]].map(|point| (point - at).normalize_or_zero());
        embed(tree, child, (first + last).normalize_or(axis), wedge, placed);
    }
}
