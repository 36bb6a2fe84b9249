//! Whether a community is found again.
//!
//! Beating a shuffle shows only that a graph has triangles: random teams, made into cliques, do it. But
//! their communities come out differently in every search, and real ones do not.

use rayon::prelude::*;

use super::affinity::Affinity;
use super::leiden::{Care, leiden};
use super::partition::Partition;
use crate::random::Random;
use crate::shape::Size;
use crate::{Progress, Result};

/// The Jaccard index that a firm community's best match reaches in at least half of the other searches.
const FIRM_MATCH: f64 = 0.5;
/// A separate component is a speck if it has fewer vertices than this,
const FEWEST_VERTICES: usize = 3;
/// or this many times fewer than the largest community.
const SPECK_RATIO: usize = 20;

/// Whether each community fails to come back when the search starts from other seeds.
pub(super) fn loose(
    graph: &Affinity,
    communities: &Partition,
    resolution: f64,
    seed: u64,
    progress: &Progress,
) -> Result<Vec<bool>> {
    let (searches, care) = match graph.size() {
        Size::Huge => (1, Care::Hasty),
        Size::Large => (2, Care::Iterations(1)),
        _ => (4, Care::Iterations(2)),
    };
    let mut seeds = Random::new(!seed);
    let seeds = Vec::from_iter((0..searches).map(|_| Random::new(seeds.next_u64())));
    let search = |random| Ok(best_matches(communities, &leiden(graph, resolution, care, random, progress)?));
    let matches = seeds.into_par_iter().map(search).collect::<Result<Vec<_>>>()?;
    let times_found = |community: usize| matches.iter().filter(|best| best[community] >= FIRM_MATCH).count();
    Ok((0..communities.count()).map(|community| 2 * times_found(community) < searches).collect())
}

/// For each of `ours`, the greatest Jaccard index with one of `theirs`.
fn best_matches(ours: &Partition, theirs: &Partition) -> Vec<f64> {
    let (members, sizes, mut shared) = (ours.members(), theirs.sizes(), vec![0u32; theirs.count()]);
    let best = |part: u32| {
        let others = members.of(part).iter().map(|&node| theirs.of(node) as usize);
        others.clone().for_each(|other| shared[other] += 1);
        let jaccard = |other: usize| {
            let both = std::mem::take(&mut shared[other]);
            f64::from(both) / f64::from(members.of(part).len() as u32 + sizes[other] - both)
        };
        others.map(jaccard).fold(0.0, f64::max)
    };
    ours.parts().map(best).collect()
}

/// Whether each community is only a tiny component, which any search would find.
pub(super) fn specks(edges: &[[u32; 2]], communities: &Partition) -> Vec<bool> {
    let sizes = communities.sizes();
    let fewest = FEWEST_VERTICES.max(sizes.iter().max().map_or(0, |&largest| largest as usize / SPECK_RATIO));
    let mut is_speck = Vec::from_iter(sizes.iter().map(|&size| (size as usize) < fewest));
    for [a, b] in edges.iter().map(|ends| ends.map(|end| communities.of(end) as usize)) {
        if a != b {
            (is_speck[a], is_speck[b]) = (false, false);
        }
    }
    is_speck
}

/// The share of vertices that are in firm communities. Specks are left out of the count.
pub(super) fn share(communities: &Partition, is_loose: &[bool], is_speck: &[bool]) -> f64 {
    let counted = communities.labels().iter().filter(|&&community| !is_speck[community as usize]);
    let firm = counted.clone().filter(|&&community| !is_loose[community as usize]);
    firm.count() as f64 / counted.count().max(1) as f64
}
