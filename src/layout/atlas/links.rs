//! Which pairs of discs are linked, and the way among the discs between those that are not.

use glam::Vec2;

use super::districts::Region;
use crate::layout::geometry::{cross, nearest_along};
use crate::sets::Sets;

/// A pair with this share of all the weight between discs is linked even if it crosses another link.
const HEAVY_SHARE: f32 = 0.02;
/// One that crosses none is linked if it has this share of the outside weight of its lesser side,
const OWN_SHARE: f32 = 0.15;
/// or if the way round is this many times as long.
const WAY_ROUND: f32 = 2.2;
const SHORTCUTS_PER_DISC: usize = 2;
/// A lane that comes within this share of a third disc's radius from its centre would seem to end there.
const BLOCKED: f32 = 0.7;

/// The ties among one component's discs. A link is named by its tie's place here.
pub(super) struct Web {
    /// Strongest first, each with its share of all their weight.
    pub ties: Vec<([usize; 2], f32)>,
    /// The shares of each disc's ties, summed.
    pub totals: Vec<f32>,
}

impl Web {
    pub fn new(region: &Region) -> Self {
        let total: f64 = region.ties.iter().map(|tie| tie.weight).sum();
        let share = |weight: f64| ((weight / total) as f32).max(1e-12);
        let ties = Vec::from_iter(
            region.ties.iter().map(|tie| (tie.pair.map(|disc| disc as usize), share(tie.weight))),
        );
        let mut totals = vec![0.0; region.districts.len()];
        ties.iter().for_each(|&(pair, share)| pair.into_iter().for_each(|disc| totals[disc] += share));
        Self { ties, totals }
    }

    /// A spanning tree of the `preferred` ties, as far as they go, and then of the strongest.
    pub fn spanning(&self, preferred: &[usize]) -> Vec<usize> {
        let mut sets = Sets::new(self.totals.len());
        let joins = |&tie: &usize| sets.unite(self.ties[tie].0[0] as u32, self.ties[tie].0[1] as u32);
        preferred.iter().copied().chain(0..self.ties.len()).filter(joins).collect()
    }

    /// The `tree`'s links, and then those that are worth adding to discs at these places. Looking for long ways
    /// round takes longer than all the rest, so a search among many arrangements is not `thorough`.
    pub fn links(&self, tree: &[usize], centres: &[Vec2], radii: &[f32], thorough: bool) -> Vec<usize> {
        let (mut links, most) = (tree.to_vec(), tree.len() + SHORTCUTS_PER_DISC * centres.len());
        let mut ways = thorough.then(|| DiscRoutes::over(self, tree, centres));
        for (tie, &([a, b], share)) in self.ties.iter().enumerate() {
            let direct = centres[a].distance(centres[b]);
            let is_far_round = ways.as_ref().is_some_and(|ways| ways.length(a, b) >= WAY_ROUND * direct);
            let is_wanted =
                is_far_round || share >= HEAVY_SHARE.min(OWN_SHARE * self.totals[a].min(self.totals[b]));
            if !is_wanted || links.len() == most || tree.contains(&tie) {
                continue;
            }
            let is_clear = self.intrusions(tie, centres, radii, BLOCKED).next().is_none();
            if is_clear && self.crossings(tie, &links, centres) <= usize::from(share >= HEAVY_SHARE) {
                links.push(tie);
                ways.iter_mut().for_each(|ways| ways.add(tie, [a, b], direct));
            }
        }
        links
    }

    /// How many of the links the tie's lane crosses.
    pub fn crossings(&self, tie: usize, links: &[usize], centres: &[Vec2]) -> usize {
        let lane = |tie: usize| self.ties[tie].0.map(|disc| centres[disc]);
        links.iter().filter(|&&link| cross(lane(tie), lane(link))).count()
    }

    /// The other discs whose centres are within `reach` radii of the tie's lane, each with how far along the lane
    /// it lies and the move that would clear it.
    pub fn intrusions(
        &self,
        tie: usize,
        centres: &[Vec2],
        radii: &[f32],
        reach: f32,
    ) -> impl Iterator<Item = (usize, f32, Vec2)> {
        let pair = self.ties[tie].0;
        intrusions(pair, pair.map(|disc| centres[disc]), centres, radii, reach)
    }
}

/// As [`Web::intrusions`], for a lane that joins the `pair` between these points.
pub(super) fn intrusions(
    pair: [usize; 2],
    [start, end]: [Vec2; 2],
    centres: &[Vec2],
    radii: &[f32],
    reach: f32,
) -> impl Iterator<Item = (usize, f32, Vec2)> {
    (0..centres.len()).filter(move |disc| !pair.contains(disc)).filter_map(move |disc| {
        let along = nearest_along(start, end, centres[disc]);
        let (offset, clear) = (centres[disc] - start.lerp(end, along), reach * radii[disc]);
        (offset.length_squared() < clear * clear).then(|| {
            let aside = offset.normalize_or((end - start).perp().normalize_or(Vec2::X));
            (disc, along, aside * (clear - offset.length()))
        })
    })
}

/// The shortest ways between all pairs of discs, kept up to date as links are added.
pub(super) struct DiscRoutes {
    count: usize,
    /// Row by row: the length of the way, and its first link.
    table: Vec<(f64, usize)>,
}

impl DiscRoutes {
    /// Steps in a unit of length.
    const STEPS: f64 = 1024.0;

    pub fn new(count: usize) -> Self {
        let entry =
            |place: usize| (if place.is_multiple_of(count + 1) { 0.0 } else { f64::INFINITY }, usize::MAX);
        Self { count, table: (0..count * count).map(entry).collect() }
    }

    pub fn over(web: &Web, links: &[usize], centres: &[Vec2]) -> Self {
        let mut ways = Self::new(centres.len());
        for &link in links {
            let [a, b] = web.ties[link].0;
            ways.add(link, [a, b], centres[a].distance(centres[b]));
        }
        ways
    }

    pub fn add(&mut self, link: usize, [a, b]: [usize; 2], length: f32) {
        // Sums of whole numbers are exact, so that following first links always arrives.
        let (count, length) = (self.count, (f64::from(length) * Self::STEPS).ceil().clamp(1.0, 1e12));
        if length >= self.table[a * count + b].0 {
            return;
        }
        for (near, far) in [(a, b), (b, a)] {
            let onward = self.table[far * count..][..count].to_vec();
            for (from, row) in self.table.chunks_mut(count).enumerate() {
                let (so_far, first) = (row[near].0 + length, if from == near { link } else { row[near].1 });
                if so_far < row[far].0 {
                    for (entry, rest) in
                        row.iter_mut().zip(&onward).filter(|(entry, rest)| so_far + rest.0 < entry.0)
                    {
                        *entry = (so_far + rest.0, first);
                    }
                }
            }
        }
    }

    pub fn length(&self, from: usize, to: usize) -> f32 {
        (self.table[from * self.count + to].0 / Self::STEPS) as f32
    }

    /// The links on the way, each with the disc that it is entered from.
    pub fn between(&self, web: &Web, mut from: usize, to: usize) -> Vec<(usize, usize)> {
        let mut steps: Vec<(usize, usize)> = Vec::new();
        while from != to {
            let link = self.table[from * self.count + to].1;
            steps.push((link, from));
            from ^= web.ties[link].0[0] ^ web.ties[link].0[1];
        }
        steps
    }
}
