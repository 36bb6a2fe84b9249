//! Finds communities, and judges whether they are really there.
//!
//! Leiden divides any graph, noise included. So it is also run on shuffles of the graph, with the same
//! effort, and the real communities must score clearly higher. A mesh passes that test with patches
//! whose borders could be anywhere, and gets a test of its own.

use rayon::prelude::*;

use super::Verdict;
use super::affinity::Affinity;
use super::leiden::{Care, leiden};
use super::partition::Partition;
use super::shuffle::shuffled;
use crate::random::Random;
use crate::shape::unevenness;
use crate::{Progress, Result};

/// Shuffles are repeated until they hold this many edges in all, since a small graph's score is noisy.
const SHUFFLED_EDGES: f64 = 20_000.0;
const MOST_SHUFFLES: usize = 12;
/// The margin over a chance modularity q is this times q(1 - q), and then so many standard deviations.
const MARGIN: f64 = 0.2;
const MESH_MARGIN: f64 = 0.07;
const DEVIATIONS: f64 = 2.5;
/// The most that a mesh's mean squared degree exceeds its squared mean degree by, as a factor.
const MESH_UNEVENNESS: f64 = 1.35;
/// Moving a mesh's borders out by a step, and then by another, lengthens them by less than these factors. The
/// first step leaves the narrowest place, which the search chose.
const MESH_GROWTH: [f64; 2] = [3.5, 2.3];
/// How many of the largest communities have their borders moved.
const BORDERS_TRIED: usize = 12;

pub(super) struct Trial {
    /// Numbered from the largest.
    pub partition: Partition,
    pub modularity: f64,
    pub chance_modularity: f64,
    pub verdict: Verdict,
}

impl Trial {
    /// The graph's communities at this resolution, if those at resolution 1 beat one shuffle's by `lead`.
    pub fn clear_parts(
        graph: &Affinity,
        resolution: f64,
        lead: f64,
        care: Care,
        seed: u64,
        progress: &Progress,
    ) -> Result<Option<Partition>> {
        let (mut random, find) = (Random::new(seed), |graph: &Affinity, resolution| {
            leiden(graph, resolution, care, Random::new(seed), progress)
        });
        let (real, shuffle) = (find(graph, 1.0)?, shuffled(graph, care, &mut random));
        let chance = shuffle.modularity(&find(&shuffle, 1.0)?);
        let is_clear = graph.modularity(&real) - chance > lead && !is_mesh(graph, &real.largest_first());
        is_clear.then(|| find(graph, resolution)).transpose()
    }

    /// The verdict is on the graph, and so is reached at resolution 1 whatever `resolution` is.
    pub fn new(
        graph: &Affinity,
        resolution: f64,
        care: Care,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let find = |graph: &Affinity, resolution, random| {
            let partition = leiden(graph, resolution, care, random, progress)?;
            Ok((graph.modularity(&partition), partition))
        };
        let mut seeds = Random::new(seed);
        let seeds = Vec::from_iter((0..=shuffles(graph)).map(|_| Random::new(seeds.next_u64())));
        let score_shuffle = |random: &Random| {
            let mut random = random.clone();
            find(&shuffled(graph, care, &mut random), 1.0, random).map(|(modularity, _)| modularity)
        };
        let (real, scores): (Result<_>, Result<Vec<f64>>) = rayon::join(
            || find(graph, 1.0, seeds[0].clone()),
            || seeds[1..].par_iter().map(score_shuffle).collect(),
        );
        let ((modularity, partition), scores) = (real?, scores?);
        let partition = partition.largest_first();

        let chance = scores.iter().sum::<f64>() / scores.len() as f64;
        let variance = scores.iter().map(|score| (score - chance).powi(2)).sum::<f64>()
            / (scores.len() - 1).max(1) as f64;
        let lead = modularity - chance - DEVIATIONS * variance.sqrt() - 1e-6;
        // A small mesh has too few patches to lead by much.
        let verdict = if lead > MESH_MARGIN * chance * (1.0 - chance) && is_mesh(graph, &partition) {
            Verdict::Mesh
        } else if lead > MARGIN * chance * (1.0 - chance) {
            Verdict::Real
        } else {
            Verdict::Chance
        };
        if resolution == 1.0 {
            return Ok(Self { partition, modularity, chance_modularity: chance, verdict });
        }
        let (modularity, partition) = find(graph, resolution, seeds[0].clone())?;
        Ok(Self { partition: partition.largest_first(), modularity, chance_modularity: chance, verdict })
    }
}

/// How many shuffles to score. A few heavy edges make a large graph as noisy as a small one.
fn shuffles(graph: &Affinity) -> usize {
    let weights = graph.nodes().filter_map(|node| graph.weights(node)).flatten();
    let squares: f64 = weights.map(|&weight| f64::from(weight).powi(2)).sum();
    let arcs = graph.arc_count().max(1) as f64;
    let effective =
        if graph.is_weighted() { graph.volumes.iter().sum::<f64>().powi(2) / squares } else { arcs };
    let affordable = 100.0 * SHUFFLED_EDGES / arcs;
    ((2.0 * SHUFFLED_EDGES / effective).min(affordable) as usize).clamp(1, MOST_SHUFFLES)
}

/// Whether the communities' borders would do nearly as well a step further out. Past a real border
/// lie vertices with all their edges elsewhere, so the cut multiplies, or soon swallows the graph.
fn is_mesh(graph: &Affinity, partition: &Partition) -> bool {
    // Among hubs one step swallows the graph, so the cut has no room to multiply.
    if unevenness(graph.nodes().map(|node| graph.targets(node).len())) > MESH_UNEVENNESS {
        return false;
    }
    let members = partition.members();
    let borders = |community: u32| {
        let (mut steps, mut rim) = (vec![u8::MAX; graph.len()], members.of(community).to_vec());
        rim.iter().for_each(|&node| steps[node as usize] = 0);
        // For each of three steps outwards: the edges crossed, and the vertices reached.
        [1, 2, 3].map(|step| {
            let mut crossed = 0;
            for node in std::mem::take(&mut rim) {
                for &target in graph.targets(node) {
                    if steps[target as usize] == u8::MAX {
                        steps[target as usize] = step;
                        rim.push(target);
                    }
                    crossed += usize::from(steps[target as usize] == step);
                }
            }
            (crossed as f64, rim.len() as f64)
        })
    };
    let tried = partition.parts().take(BORDERS_TRIED).map(borders);
    let add = |sums: [(f64, f64); 3], more: [(f64, f64); 3]| {
        [0, 1, 2].map(|at| (sums[at].0 + more[at].0, sums[at].1 + more[at].1))
    };
    let [first, second, third] = tried.fold([(0.0, 0.0); 3], add);
    second.0 < MESH_GROWTH[0] * first.0
        && second.1 < MESH_GROWTH[0] * first.1
        && third.0 < MESH_GROWTH[1] * second.0
        && third.1 > 0.5 * first.1.max(second.1)
}
