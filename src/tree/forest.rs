//! Rooted forests as parent pointers. Nothing here recurses or builds lists of children.

use crate::Graph;
use crate::graph::NONE;

/// Each vertex's parent and the edge that leads there; both are [`NONE`] for a root.
#[derive(Clone, Debug)]
pub(super) struct Forest {
    pub parents: Vec<u32>,
    pub edges: Vec<u32>,
}

impl Forest {
    /// Roots each tree of an acyclic set of edges at its centroid, where no branch holds more than
    /// half of the vertices.
    pub fn centred(graph: &Graph, tree_edges: &[u32]) -> Self {
        let mut forest = Self::peeled(graph, tree_edges);
        let Preorder { order, sizes, .. } = Preorder::new(&forest.parents);
        let mut rest = order.as_slice();
        while let Some(&root) = rest.first() {
            let tree;
            (tree, rest) = rest.split_at(sizes[root as usize] as usize);
            let deepest_majority =
                tree.iter().rfind(|&&vertex| sizes[vertex as usize] as usize > tree.len() / 2);
            forest.rehang(root, *deepest_majority.unwrap_or(&root), NONE, NONE);
        }
        forest
    }

    /// Peels leaves until only roots remain. The XOR of a leaf's edges is its one remaining edge.
    fn peeled(graph: &Graph, tree_edges: &[u32]) -> Self {
        let count = graph.vertex_count();
        let mut remaining = vec![(0u32, 0u32); count];
        for &edge in tree_edges {
            for vertex in graph.all_ends()[edge as usize] {
                let (degree, edges) = &mut remaining[vertex as usize];
                *degree += 1;
                *edges ^= edge;
            }
        }
        let mut forest = Self { parents: vec![NONE; count], edges: vec![NONE; count] };
        for mut leaf in graph.vertices() {
            while let (1, edge) = remaining[leaf as usize] {
                let (source, target) = graph.ends(edge);
                let parent = source ^ target ^ leaf;
                (forest.parents[leaf as usize], forest.edges[leaf as usize]) = (parent, edge);
                remaining[leaf as usize].0 = 0;
                remaining[parent as usize].0 -= 1;
                remaining[parent as usize].1 ^= edge;
                leaf = parent;
            }
        }
        forest
    }

    /// Cuts off the subtree of `top`, makes its vertex `new_top` its root, and hangs that from
    /// `parent` by `edge`.
    pub fn rehang(&mut self, top: u32, new_top: u32, mut parent: u32, mut edge: u32) {
        let mut vertex = new_top;
        while parent != top {
            let next = std::mem::replace(&mut self.parents[vertex as usize], parent);
            edge = std::mem::replace(&mut self.edges[vertex as usize], edge);
            (parent, vertex) = (vertex, next);
        }
    }

    /// The edge between two vertices, one of which is the other's parent.
    pub fn edge_between(&self, a: u32, b: u32) -> u32 {
        self.edges[if self.parents[a as usize] == b { a } else { b } as usize]
    }

    /// The forest's edges.
    pub fn edge_list(&self) -> Vec<u32> {
        self.edges.iter().copied().filter(|&edge| edge != NONE).collect()
    }
}

/// A depth-first numbering of a forest. Roots and siblings come in ascending order.
#[derive(Clone, Debug)]
pub(super) struct Preorder {
    pub order: Vec<u32>,
    /// Each vertex's place in `order`.
    pub ranks: Vec<u32>,
    /// The number of vertices in each vertex's subtree.
    pub sizes: Vec<u32>,
    pub depths: Vec<u32>,
}

impl Preorder {
    pub fn new(parents: &[u32]) -> Self {
        let count = parents.len();
        let upward = children_first(parents);
        let mut sizes = vec![1; count];
        for &vertex in &upward {
            let size = sizes[vertex as usize];
            if let Some(total) = sizes.get_mut(parents[vertex as usize] as usize) {
                *total += size;
            }
        }
        // Ranks are first counted from the parent's, then made absolute from the top down.
        let (mut ranks, mut used, mut used_by_roots) = (Vec::with_capacity(count), vec![1; count], 0);
        for (&parent, size) in parents.iter().zip(&sizes) {
            let used = used.get_mut(parent as usize).unwrap_or(&mut used_by_roots);
            ranks.push(*used);
            *used += size;
        }
        let (mut order, mut depths) = (used, vec![0; count]);
        for &vertex in upward.iter().rev() {
            let parent = parents[vertex as usize];
            if parent != NONE {
                ranks[vertex as usize] += ranks[parent as usize];
                depths[vertex as usize] = depths[parent as usize] + 1;
            }
            order[ranks[vertex as usize] as usize] = vertex;
        }
        Self { order, ranks, sizes, depths }
    }
}

/// The vertices, each after all its children. Those on a cycle are left out.
pub(super) fn children_first(parents: &[u32]) -> Vec<u32> {
    let mut waiting = vec![0u32; parents.len()];
    for &parent in parents.iter().filter(|&&parent| parent != NONE) {
        waiting[parent as usize] += 1;
    }
    let mut order = Vec::with_capacity(parents.len());
    order.extend((0..parents.len() as u32).filter(|&vertex| waiting[vertex as usize] == 0));
    let mut next = 0;
    while let Some(&vertex) = order.get(next) {
        next += 1;
        let parent = parents[vertex as usize];
        if let Some(children) = waiting.get_mut(parent as usize) {
            *children -= 1;
            if *children == 0 {
                order.push(parent);
            }
        }
    }
    order
}
