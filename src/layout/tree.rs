//! One component's backbone, rooted and ordered for drawing.
//!
//! A *node* is a vertex's place in preorder, so the root is node 0, a parent comes before its
//! children, a subtree is a run of nodes, and no traversal needs recursion.

use std::ops::Range;

use glam::DVec2;
use rayon::prelude::*;

use crate::bundle::count_routes;
use crate::graph::NONE;
use crate::{Backbone, Graph};

/// At least this many chords are kept, and half as many again as there are nodes.
const FEWEST_SAMPLED: usize = 1 << 19;
/// Each task that lists chords first climbs to the root, so there are few.
const MOST_TASKS: usize = 64;
const SMALLEST_TASK: usize = 1 << 10;

/// A remainder edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chord {
    pub ends: [u32; 2],
    /// The ends' lowest common ancestor.
    pub fork: u32,
}

#[derive(Debug)]
pub(super) struct Tree {
    /// The graph's vertex at each node.
    pub vertices: Vec<u32>,
    /// [`NONE`] for the root.
    pub parents: Vec<u32>,
    /// The number of nodes in each subtree.
    pub sizes: Vec<u32>,
    /// One in every `stride`. A sample orders siblings and sizes bundles as well as millions would.
    pub chords: Vec<Chord>,
    stride: u32,
    /// Roughly where each node lies, if the component is a mesh; otherwise empty.
    pub map: Vec<DVec2>,
}

impl Tree {
    /// The component under the backbone's root `top`, rooted at `root` if that is in it, and
    /// otherwise at the node that leaves no branch with more than half of it.
    pub fn new(graph: &Graph, backbone: &Backbone, top: u32, root: Option<u32>) -> Self {
        let ranks = backbone.subtree(top);
        let local = |vertex: u32| backbone.rank(vertex) - ranks.start;
        let vertices = backbone.order()[ranks.start as usize..ranks.end as usize].to_vec();
        let parents: Vec<u32> =
            vertices.iter().map(|&vertex| backbone.parent(vertex).map_or(NONE, local)).collect();
        let sizes: Vec<u32> = vertices.iter().map(|&vertex| backbone.subtree(vertex).len() as u32).collect();
        let root = match root.filter(|&root| ranks.contains(&backbone.rank(root))) {
            Some(root) => local(root) as usize,
            None => sizes.iter().rposition(|&size| size > sizes[0] / 2).unwrap_or(0),
        };
        let edges = vertices.iter().map(|&vertex| graph.degree(vertex)).sum::<usize>() / 2;
        let stride = (edges / FEWEST_SAMPLED.max(vertices.len() * 3 / 2)).max(1);
        let mut tree =
            Self { vertices, parents, sizes, chords: Vec::new(), stride: stride as u32, map: Vec::new() };
        let nodes = tree.reroot(root);

        let share = tree.len().div_ceil(MOST_TASKS).max(SMALLEST_TASK);
        let sample = |first: usize| {
            let run = first..tree.len().min(first + share);
            // A forest that does not span the graph has neighbours outside the tree.
            let node_of =
                |vertex| nodes.get(backbone.rank(vertex).wrapping_sub(ranks.start) as usize).copied();
            tree.chords_from(run, graph, |vertex| node_of(vertex).unwrap_or(NONE))
        };
        let runs: Vec<_> = (0..tree.len()).into_par_iter().step_by(share).map(sample).collect();
        Self { chords: runs.concat(), ..tree }
    }

    /// A sample of the chords whose later end is in `run`.
    fn chords_from(&self, run: Range<usize>, graph: &Graph, node_of: impl Fn(u32) -> u32) -> Vec<Chord> {
        let above = |&node: &u32| Some(self.parents[node as usize]).filter(|&parent| parent != NONE);
        let mut ancestors = Vec::from_iter(std::iter::successors(above(&(run.start as u32)), above));
        ancestors.reverse();
        let (stride, mut chords) = (self.stride as usize, Vec::new());
        for index in run {
            let (node, parent) = (index as u32, self.parents[index]);
            while ancestors.pop_if(|last| *last != parent).is_some() {}
            let neighbours = graph.adjacency().neighbours(self.vertices[index]);
            for other in neighbours.iter().skip(index % stride).step_by(stride).map(|&vertex| node_of(vertex))
            {
                if other < node && other != parent {
                    let fork = ancestors[ancestors.partition_point(|&ancestor| ancestor <= other) - 1];
                    chords.push(Chord { ends: [other, node], fork });
                }
            }
            ancestors.push(node);
        }
        chords
    }

    pub fn len(&self) -> usize {
        self.parents.len()
    }

    pub fn parent(&self, node: usize) -> usize {
        self.parents[node] as usize
    }

    pub fn size(&self, node: usize) -> usize {
        self.sizes[node] as usize
    }

    pub fn is_leaf(&self, node: usize) -> bool {
        self.sizes[node] == 1
    }

    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        children(&self.sizes, node)
    }

    /// The backbone's edges, then the remainder edges.
    pub fn edges(&self) -> Vec<[u32; 2]> {
        let backbone = (0..).zip(&self.parents).skip(1).map(|(node, &parent)| [node, parent]);
        backbone.chain(self.chords.iter().map(|chord| chord.ends)).collect()
    }

    pub fn depths(&self) -> Vec<u32> {
        let mut depths = vec![0; self.len()];
        for node in 1..self.len() {
            depths[node] = depths[self.parent(node)] + 1;
        }
        depths
    }

    /// How many remainder edges run between each node and its parent.
    pub fn loads(&self) -> Vec<u32> {
        let routes = self.chords.iter().map(|chord| (chord.ends, chord.fork, [[self.stride]; 2]));
        count_routes(&self.parents, 0..self.len() as u32, routes).into_flattened()
    }

    /// Moves each node to `places[node]`, which must be a preorder too.
    pub fn renumber(&mut self, places: &[u32]) {
        let place = |node: u32| if node == NONE { NONE } else { places[node as usize] };
        self.parents.iter_mut().for_each(|parent| *parent = place(*parent));
        for column in [&mut self.vertices, &mut self.parents, &mut self.sizes] {
            permute(column, places);
        }
        permute(&mut self.map, places);
        for chord in &mut self.chords {
            *chord = Chord { ends: chord.ends.map(place), fork: place(chord.fork) };
        }
    }

    /// Makes `root` node 0, and returns each old node's new number.
    fn reroot(&mut self, root: usize) -> Vec<u32> {
        let count = self.len() as u32;
        let mut places = vec![0; self.len()];
        // Each ancestor becomes the last child of the one below it, and keeps its other children.
        let (mut node, mut below, mut placed) = (root as u32, NONE, root as u32..root as u32);
        while node != NONE {
            let subtree = node..node + self.sizes[node as usize];
            let first = placed.len() as u32;
            for (place, old) in (first..).zip((subtree.start..placed.start).chain(placed.end..subtree.end)) {
                places[old as usize] = place;
            }
            self.sizes[node as usize] = count - first;
            let above = std::mem::replace(&mut self.parents[node as usize], below);
            (node, below, placed) = (above, node, subtree);
        }
        self.renumber(&places);
        places
    }
}

fn permute<T: Copy>(column: &mut [T], places: &[u32]) {
    for (&place, value) in places.iter().zip(column.to_vec()) {
        column[place as usize] = value;
    }
}

/// A node's children, given the subtree sizes of a tree in preorder.
pub(super) fn children(sizes: &[u32], node: usize) -> impl Iterator<Item = usize> + Clone {
    let end = node + sizes[node] as usize;
    let within = move |child: usize| (child < end).then_some(child);
    std::iter::successors(within(node + 1), move |&child| within(child + sizes[child] as usize))
}

/// The subtree sizes of a tree in preorder.
pub(super) fn subtree_sizes(parents: &[u32]) -> Vec<u32> {
    let mut sizes = vec![1; parents.len()];
    for node in (1..parents.len()).rev() {
        sizes[parents[node] as usize] += sizes[node];
    }
    sizes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::testing::{backbone, communities};
    use crate::{Bundles, Progress};

    #[test]
    fn any_root_gives_the_same_edges_with_the_same_bundles() {
        let graph = communities(200, 3);
        let backbone = backbone(&graph);
        let bundles = Bundles::new(&graph, &backbone, &Progress::new()).unwrap();
        for root in graph.vertices().step_by(7) {
            let mut tree = Tree::new(&graph, &backbone, backbone.roots()[0], Some(root));
            crate::layout::order::order_siblings(&mut tree, false);
            assert_eq!(tree.vertices[0], root);
            assert_eq!(tree.sizes, subtree_sizes(&tree.parents));
            for (node, load) in tree.loads().into_iter().enumerate().skip(1) {
                assert!(tree.children(tree.parent(node)).any(|child| child == node));
                let (below, above) = (tree.vertices[node], tree.vertices[tree.parent(node)]);
                let child = if backbone.parent(below) == Some(above) { below } else { above };
                assert_eq!(backbone.parent(child), Some(below ^ above ^ child));
                assert_eq!(load as usize, bundles.edges(child).len());
            }
        }
    }
}
