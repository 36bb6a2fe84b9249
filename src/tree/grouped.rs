//! A backbone in which each community is one connected subtree.
//!
//! The finest communities get trees of their own, in parallel, and are joined level by level. Swaps then
//! refine the whole, each keeping to the level of the edge that it replaces.

use rayon::prelude::*;

use super::{TreeKind, TreeOptions, Weights, greedy, refine, unconstrained};
use crate::cache::sift;
use crate::community::Communities;
use crate::{Graph, Result};

/// The edges of the tree.
pub(super) fn tree(
    graph: &Graph,
    weights: &Weights,
    communities: &Communities,
    options: &TreeOptions,
    refines_joints: bool,
) -> Result<Vec<u32>> {
    let (finest, progress) = (&communities.levels[communities.levels.len() - 1], &options.progress);
    progress.begin("finding each community's tree", graph.vertex_count() as u64)?;
    let (members, adjacency) = (finest.members(), graph.adjacency());
    let (places, quietly) =
        (members.places(), TreeOptions { progress: progress.silent(), ..options.clone() });
    let inner_tree = |part: u32| {
        let (mut ends, mut edges) = (Vec::new(), Vec::new());
        for &vertex in members.of(part) {
            let neighbours = adjacency.neighbours(vertex);
            let add = |arc: usize| {
                ends.push([places[vertex as usize], places[neighbours[arc] as usize]]);
                edges.push(adjacency.edges(vertex)[arc]);
            };
            sift(neighbours, |neighbour| (vertex < neighbour) & (finest.of(neighbour) == part), add);
        }
        let share = edges.len() as f64 / graph.edge_count() as f64;
        let inside = Graph::unnamed(members.of(part).len(), ends);
        let tree = unconstrained(&inside, &weights.of_edges(&edges), &quietly, Some(share))?;
        progress.advance(inside.vertex_count() as u64)?;
        Ok(Vec::from_iter(tree.into_iter().map(|edge| edges[edge as usize])))
    };
    // Taken in order, largest first, so that no thread is left with a large one at the end.
    let trees = finest.parts().par_bridge().map(|part| Ok((part, inner_tree(part)?)));
    let mut trees = trees.collect::<Result<Vec<_>>>()?;
    trees.sort_unstable_by_key(|(part, _)| *part);
    let inner = Vec::from_iter(trees.into_iter().flat_map(|(_, tree)| tree));

    let level = |&[source, target]: &[u32; 2]| communities.shared_levels(source, target) as u8;
    let levels: Vec<u8> = graph.all_ends().par_iter().map(level).collect();
    // Deeper levels join first, and within one the busiest vertices, or for `mst` the closest.
    let cost = |edge: u32| {
        let degrees = graph.all_ends()[edge as usize].map(|end| graph.degree(end) as f64);
        let own = if options.kind == TreeKind::Mst {
            weights.distance(edge)
        } else {
            (degrees[0] * degrees[1]).recip()
        };
        (u8::MAX - levels[edge as usize], own)
    };
    let joined = greedy::minimum_from(graph, inner, cost, progress)?;
    if options.kind != TreeKind::Refined || !refines_joints {
        return Ok(joined);
    }
    refine::within_levels(graph, weights, &levels, joined, options)
}
