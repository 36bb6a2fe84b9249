//! What an atlas draws as one disc: a connected community, with any tiny ones that hang from it.

use std::cmp::Reverse;
use std::ops::Range;

use hashbrown::HashSet;
use rayon::prelude::*;

use crate::community::{Partition, fewest_for_a_colour};
use crate::sets::Sets;
use crate::weights::Weights;
use crate::{Backbone, Graph};

/// A community gets a disc if it has this many vertices,
const FEWEST_VERTICES: u32 = 3;
/// at least one for every so many in the largest of its component, or else enough for a colour,
const SMALLEST_RATIO: u32 = 60;
/// and is among this many largest there. Placing them takes cubic time.
const MOST_DISCS: u32 = 250;

/// All the edges between two sets of vertices.
pub(super) struct Border {
    /// The lesser first.
    pub pair: [u32; 2],
    pub weight: f64,
    pub edges: Vec<u32>,
}

/// The districts of one component, which are numbered in a run, largest first.
pub(super) struct Region {
    pub districts: Range<usize>,
    /// Strongest first. Their pairs count from the start of the run.
    pub ties: Vec<Border>,
}

pub(super) struct Districts {
    /// A tree for each district.
    pub forest: Backbone,
    /// Their roots.
    pub tops: Vec<u32>,
    /// Each vertex's district.
    pub labels: Vec<u32>,
    /// Whether each vertex is in a tiny community that only hangs from its district.
    pub is_annexed: Vec<bool>,
    /// Largest first.
    pub regions: Vec<Region>,
}

impl Districts {
    /// Keeps the backbone's edges within communities. A tiny community hangs by one of the `earlier` edges if it
    /// can, and otherwise from where it is tied most.
    pub fn new(graph: &Graph, backbone: &Backbone, earlier: &HashSet<u32>) -> Self {
        let weights = Weights::new(graph, backbone.weight_role());
        let (mut inner, mut sets) = (backbone.edges(), Sets::new(graph.vertex_count()));
        inner.retain(|&edge| {
            let (a, b) = graph.ends(edge);
            backbone.community(a) == backbone.community(b) && sets.unite(a, b)
        });
        let pieces =
            Partition::new(graph.vertices().map(|vertex| sets.find(vertex)).collect()).largest_first();
        let has_disc = have_discs(backbone, &pieces);
        let is_annexed = Vec::from_iter(pieces.labels().iter().map(|&piece| !has_disc[piece as usize]));

        let mut minor =
            ties(graph, &weights, pieces.labels(), |ends| ends.iter().any(|&end| is_annexed[end as usize]));
        minor.sort_by_cached_key(|tie| !tie.edges.iter().any(|edge| earlier.contains(edge)));
        // With all discs in one set, no two of them can be joined.
        let mut joined = Sets::new(pieces.count());
        pieces.parts().filter(|&piece| has_disc[piece as usize]).for_each(|piece| joined.attach(piece, 0));
        let merit = |&&edge: &&u32| {
            let degrees = graph.all_ends()[edge as usize].map(|end| graph.degree(end) as u64);
            (earlier.contains(&edge), degrees[0] * degrees[1])
        };
        let hanging = minor.iter().filter(|tie| joined.unite(tie.pair[0], tie.pair[1]));
        inner.extend(hanging.filter_map(|tie| tie.edges.iter().max_by_key(merit)));
        let forest = backbone.with_edges(graph, &inner);

        let mut tops = forest.roots().to_vec();
        let component =
            |top: u32| (Reverse(backbone.subtree(backbone.tree_of(top)).len()), backbone.tree_of(top));
        tops.sort_by_key(|&top| (component(top), Reverse(forest.subtree(top).len())));
        let (mut numbers, mut region_of, mut regions) =
            (vec![0; graph.vertex_count()], Vec::new(), Vec::new());
        tops.iter().zip(0..).for_each(|(&top, number)| numbers[top as usize] = number);
        for run in tops.chunk_by(|&a, &b| component(a) == component(b)) {
            let districts = region_of.len()..region_of.len() + run.len();
            region_of.resize(districts.end, regions.len());
            regions.push(Region { districts, ties: Vec::new() });
        }
        let labels = Vec::from_iter(graph.vertices().map(|vertex| numbers[forest.tree_of(vertex) as usize]));
        for tie in ties(graph, &weights, &labels, |_| true) {
            let region = &mut regions[region_of[tie.pair[0] as usize]];
            region.ties.push(Border {
                pair: tie.pair.map(|district| district - region.districts.start as u32),
                ..tie
            });
        }
        Self { forest, tops, labels, is_annexed, regions }
    }

    /// The district's vertices, in preorder.
    pub fn members(&self, district: usize) -> &[u32] {
        let ranks = self.forest.subtree(self.tops[district]);
        &self.forest.order()[ranks.start as usize..ranks.end as usize]
    }

    /// The edge's ends, with that in the lesser district first.
    pub fn in_order(&self, graph: &Graph, edge: u32) -> [u32; 2] {
        let (a, b) = graph.ends(edge);
        if self.labels[a as usize] < self.labels[b as usize] { [a, b] } else { [b, a] }
    }
}

/// Whether each piece, numbered from the largest, is drawn as a disc. The largest of a component always is.
fn have_discs(backbone: &Backbone, pieces: &Partition) -> Vec<bool> {
    let (members, coloured) = (pieces.members(), fewest_for_a_colour(pieces.labels().len()) as u32);
    // By each component's root: its largest piece's size, and its discs so far.
    let mut components = vec![(0, 0); pieces.labels().len()];
    let has_disc = |piece: u32| {
        let (largest, discs) = &mut components[backbone.tree_of(members.of(piece)[0]) as usize];
        let size = members.of(piece).len() as u32;
        (*largest, *discs) = (size.max(*largest), *discs + 1);
        *discs == 1
            || (*discs <= MOST_DISCS && size >= FEWEST_VERTICES.max(coloured.min(*largest / SMALLEST_RATIO)))
    };
    pieces.parts().map(has_disc).collect()
}

/// The ties between differently labelled vertices, strongest first, among the edges whose ends are wanted.
fn ties(
    graph: &Graph,
    weights: &Weights,
    labels: &[u32],
    is_wanted: impl Fn([u32; 2]) -> bool + Sync,
) -> Vec<Border> {
    let entry = |edge: u32| {
        let ends = graph.all_ends()[edge as usize];
        let [a, b] = ends.map(|end| labels[end as usize]);
        (a != b && is_wanted(ends)).then(|| (u64::from(a.min(b)) << 32 | u64::from(a.max(b)), edge))
    };
    let mut entries: Vec<(u64, u32)> = graph.edges().into_par_iter().filter_map(entry).collect();
    entries.par_sort_unstable();
    let tie = |run: &[(u64, u32)]| {
        let edges = Vec::from_iter(run.iter().map(|entry| entry.1));
        let weight = edges.iter().map(|&edge| weights.demand(edge)).sum();
        Border { pair: [(run[0].0 >> 32) as u32, run[0].0 as u32], weight, edges }
    };
    let mut ties = Vec::from_iter(entries.chunk_by(|a, b| a.0 == b.0).map(tie));
    ties.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    ties
}
