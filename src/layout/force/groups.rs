//! Parts communities on the page.
//!
//! The page spreads discs evenly. A pull towards its centre squeezes each community within the room
//! that it has won, which leaves clear space all round it, in proportion to its size.

use glam::Vec2;
use hashbrown::HashMap;

use super::levels::Level;
use crate::Backbone;
use crate::community::Partition;
use crate::layout::forces::Forces;
use crate::layout::tree::Tree;

/// The most levels of nesting that are shown.
pub(super) const DEPTH: usize = crate::community::MOST_LEVELS;
/// By what share each level's pull raises the density.
const SQUEEZES: [f32; DEPTH] = [0.8, 0.4];
/// Small communities squeeze harder, or the space between them would be no more than that within:
/// by 1 more when a disc's community typically has the area of this many bare vertices.
const SMALL_COMMUNITY: f32 = 30.0;
/// A community with fewer vertices than this, or a smaller share of them, is drawn as part of the one
/// that it hangs from.
const FEWEST_PARTED: u32 = 3;
const LEAST_PARTED_SHARE: f32 = 0.001;

/// The edges between communities are counted in a sample of at most this many.
const TIE_SAMPLE: usize = 200_000;

/// A node's community at each level, outermost first, numbered within its component.
pub(super) type Lineage = [u32; DEPTH];

/// The backbone's communities, with their sizes.
#[derive(Default)]
pub(in crate::layout) struct Groups<'a>(Vec<(&'a Partition, Vec<u32>)>);

impl<'a> Groups<'a> {
    pub fn new(backbone: &'a Backbone) -> Self {
        let levels = backbone.communities().into_iter().flat_map(|communities| &communities.levels);
        // A hierarchy parts its communities by itself, and its junctions belong to none.
        let levels = levels.filter(|level| level.labels().len() == backbone.order().len());
        Self(levels.take(DEPTH).map(|level| (level, level.sizes())).collect())
    }

    /// An atlas's districts, each of which is a tree of its own, and their parts.
    pub fn within_discs(levels: &'a [Partition; DEPTH]) -> Self {
        Self(levels.iter().map(|level| (level, level.sizes())).collect())
    }

    /// Each node's communities; empty if the whole tree is in one.
    pub(super) fn of_tree(&self, tree: &Tree) -> Vec<Lineage> {
        let Some((outermost, _)) = self.0.first() else { return Vec::new() };
        let fewest = FEWEST_PARTED.max((LEAST_PARTED_SHARE * outermost.labels().len() as f32) as u32);
        let mut numbers: [HashMap<(u32, u32), u32>; DEPTH] = Default::default();
        let mut nestings: Vec<Lineage> = Vec::with_capacity(tree.len());
        for (node, &vertex) in tree.vertices.iter().enumerate() {
            let above = nestings.get(tree.parent(node)).copied();
            let mut nesting = [0; DEPTH];
            for depth in 0..DEPTH {
                let (level, sizes) = &self.0[depth.min(self.0.len() - 1)];
                let (community, next) = (level.of(vertex), numbers[depth].len() as u32);
                let is_minor = node > 0 && sizes[community as usize] < fewest;
                let stays = node > 0 && level.of(tree.vertices[tree.parent(node)]) == community;
                nesting[depth] = match above.filter(|above| above[..depth] == nesting[..depth]) {
                    Some(above) if stays || is_minor => above[depth],
                    _ => *numbers[depth].entry((nesting[depth.saturating_sub(1)], community)).or_insert(next),
                };
            }
            nestings.push(nesting);
        }
        if numbers[DEPTH - 1].len() > 1 { nestings } else { Vec::new() }
    }
}

/// What parts one component's communities and what joins them, at every level of its simulation.
#[derive(Default)]
pub(super) struct Parting {
    /// How hard the communities of each depth squeeze themselves; 0 for a depth that divides nothing.
    squeezes: [f32; DEPTH],
    /// Pairs of outermost communities, with their share of the busier one's edges to others.
    ties: Vec<([usize; 2], f32)>,
}

impl Parting {
    /// `nestings` are those of the tree's nodes, and `level` is its skeleton.
    pub fn new(tree: &Tree, nestings: &[Lineage], level: &Level) -> Self {
        if nestings.is_empty() {
            return Self::default();
        }
        let areas = areas(level);
        let squeezes = std::array::from_fn(|depth| {
            let (above, areas) = (if depth == 0 { 1 } else { areas[depth - 1].len() }, &areas[depth]);
            let typical = areas.iter().map(|area| area * area).sum::<f32>() / areas.iter().sum::<f32>();
            let squeeze = SQUEEZES[depth] + SMALL_COMMUNITY / typical;
            if areas.len() > above { squeeze } else { 0.0 }
        });

        let (mut counts, mut totals) = (HashMap::new(), vec![0.0f32; areas[0].len()]);
        for chord in tree.chords.iter().step_by(tree.chords.len() / TIE_SAMPLE + 1) {
            let [a, b] = chord.ends.map(|end| nestings[end as usize][0] as usize);
            if a != b {
                *counts.entry([a.min(b), a.max(b)]).or_insert(0.0) += 1.0;
                (totals[a], totals[b]) = (totals[a] + 1.0, totals[b] + 1.0);
            }
        }
        let share = |([a, b], count): ([usize; 2], f32)| ([a, b], count / totals[a].max(totals[b]));
        let mut ties = Vec::from_iter(counts.into_iter().map(share));
        ties.sort_unstable_by_key(|tie| tie.0);
        Self { squeezes, ties }
    }

    /// By what share the communities raise the density within them.
    pub fn squeeze(&self) -> f32 {
        self.squeezes.iter().sum()
    }
}

/// The area of each community's discs, at each depth.
fn areas(level: &Level) -> [Vec<f32>; DEPTH] {
    std::array::from_fn(|depth| {
        let count = level.groups.iter().map(|nesting| nesting[depth] as usize + 1).max();
        let mut areas = vec![0.0; count.unwrap_or(0)];
        level
            .groups
            .iter()
            .zip(0..)
            .for_each(|(nesting, node)| areas[nesting[depth] as usize] += level.area(node));
        areas
    })
}

/// The forces that communities add to one level's simulation.
pub(super) struct Cohesion<'a> {
    level: &'a Level,
    parting: &'a Parting,
    areas: [Vec<f32>; DEPTH],
    /// The share of the page that discs cover.
    cover: f32,
}

impl<'a> Cohesion<'a> {
    pub fn new(level: &'a Level, parting: &'a Parting, cover: f32) -> Self {
        Self { level, parting, areas: areas(level), cover }
    }

    /// How long an edge may be before it pulls: for one between communities, from the middle of the one
    /// to that of the other when they are side by side; otherwise 0.
    pub fn slack(&self, a: usize, b: usize) -> f32 {
        let Some((a, b)) = self.level.groups.get(a).zip(self.level.groups.get(b)) else { return 0.0 };
        let Some(depth) = (0..DEPTH).find(|&depth| a[depth] != b[depth]) else { return 0.0 };
        self.radius(depth, a[depth] as usize) + self.radius(depth, b[depth] as usize)
    }

    /// Draws each disc towards the centre of each of its communities, and communities to those that
    /// they are tied to.
    pub fn pull(&self, centres: &[Vec2], forces: &mut Forces) {
        for (depth, &squeeze) in
            self.parting.squeezes.iter().enumerate().filter(|(_, squeeze)| **squeeze > 0.0)
        {
            let discs =
                || (0u32..).zip(&self.level.groups).map(|(node, nesting)| (node, nesting[depth] as usize));
            let mut middles = vec![Vec2::ZERO; self.areas[depth].len()];
            for (node, group) in discs() {
                middles[group] += centres[node as usize] * (self.level.area(node) / self.areas[depth][group]);
            }
            // The page's own field is half the distance from the middle.
            let stiffness = 0.5 * squeeze;
            if depth == 0 {
                self.follow_ties(&mut middles, stiffness);
            }
            for (node, group) in discs() {
                forces.urge(node, middles[group] - centres[node as usize], stiffness * self.level.area(node));
            }
        }
    }

    /// Moves the middles that discs are drawn to, with this `stiffness`, so that they feel the ties too.
    fn follow_ties(&self, middles: &mut [Vec2], stiffness: f32) {
        let (before, areas) = (middles.to_vec(), &self.areas[0]);
        // At a coarse level, a community may have merged into another.
        let exists = |group: usize| areas.get(group).is_some_and(|&area| area > 0.0);
        for &([a, b], share) in
            self.parting.ties.iter().filter(|(ends, _)| ends.iter().all(|&end| exists(end)))
        {
            let (direction, length) = (before[b] - before[a]).normalize_and_length();
            let rest = self.radius(0, a) + self.radius(0, b);
            let force = direction * (length - rest).clamp(0.0, rest) * share * areas[a].min(areas[b]);
            middles[a] += force / (stiffness * areas[a]);
            middles[b] -= force / (stiffness * areas[b]);
        }
    }

    /// The radius of a community's share of the page, with the clear space round it.
    fn radius(&self, depth: usize, group: usize) -> f32 {
        let cover = self.cover * (1.0 + self.parting.squeezes[..depth].iter().sum::<f32>());
        (self.areas[depth][group] / cover).sqrt()
    }
}
