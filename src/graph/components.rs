//! Parts of a graph: some of its vertices and rows, its largest component, or its heavier edges.

use super::merge::Kept;
use super::{Adjacency, Graph, Names, Nesting};

impl Graph {
    /// The component with the most vertices (the earliest, on a tie), in the same order.
    pub fn largest_component(self) -> Self {
        let kept = self.largest_component_mask();
        self.retain_vertices(&kept)
    }

    /// The marked vertices and the edges among them, in the same order.
    pub(crate) fn retain_vertices(self, kept: &[bool]) -> Self {
        if kept.contains(&false) { self.part(kept, |_| true) } else { self }
    }

    /// The same, with only the rows that are admitted: see [`Self::rows_of`]. An edge with none is left out.
    pub(crate) fn part(mut self, kept: &[bool], admits: impl Fn(u32) -> bool) -> Self {
        let (has_rows, dropped) = (self.admit_rows(admits), |vertex: &u32| !kept[*vertex as usize]);
        let vertices = Kept::all_but(kept.len(), self.vertices().filter(dropped));
        let is_dropped =
            |&edge: &u32| !has_rows[edge as usize] || self.ends[edge as usize].iter().any(dropped);
        let edges = Kept::all_but(self.ends.len(), self.edges().filter(is_dropped));

        let renumbered =
            |nesting: &Nesting| nesting.renumber(|old| vertices.number(old), |old| self.label(old));
        self.nesting = self.nesting.as_ref().map(renumbered);
        let mut ids = Names::default();
        for vertex in self.vertices().filter(|&vertex| kept[vertex as usize]) {
            ids.push(self.id(vertex));
        }
        self.ids = ids;
        self.labels.renumber(|vertex| vertices.number(vertex));
        self.vertex_attributes.renumber(|vertex| vertices.number(vertex));
        if let Some(coordinates) = &mut self.coordinates {
            vertices.retain(&mut coordinates.points);
        }

        self.retain_edges(&edges);
        for vertex in self.ends.as_flattened_mut() {
            *vertex = vertices.number(*vertex);
        }
        self.adjacency = Adjacency::new(self.ids.len(), &self.ends);
        self
    }

    /// Drops the edges whose weight is smaller in size than `least`. Every vertex stays.
    pub(crate) fn drop_light_edges(&mut self, least: f64) {
        let is_light = |&edge: &u32| self.weight(edge).is_some_and(|weight| weight.abs() < least);
        let edges = Kept::all_but(self.ends.len(), self.edges().filter(is_light));
        self.retain_edges(&edges);
        self.adjacency.renumber_edges(|edge| edges.number(edge));
    }

    /// Leaves the adjacency to the caller.
    fn retain_edges(&mut self, edges: &Kept) {
        self.renumber_rows(self.ends.len(), edges);
        edges.retain(&mut self.ends);
        edges.retain(&mut self.directions);
        edges.retain(&mut self.weights);
        edges.retain(&mut self.backward_weights);
    }

    pub(crate) fn largest_component_mask(&self) -> Vec<bool> {
        let mut seen = vec![false; self.vertex_count()];
        let mut queue = Vec::with_capacity(seen.len());
        let mut largest = 0..0;
        for start in self.vertices() {
            if std::mem::replace(&mut seen[start as usize], true) {
                continue;
            }
            let first = queue.len();
            queue.push(start);
            let mut next = first;
            while let Some(&vertex) = queue.get(next) {
                next += 1;
                let neighbours = self.adjacency.neighbours(vertex).iter();
                queue.extend(neighbours.filter(|&&to| !std::mem::replace(&mut seen[to as usize], true)));
            }
            if next - first > largest.len() {
                largest = first..next;
            }
        }
        let mut mask = vec![false; seen.len()];
        for &vertex in &queue[largest] {
            mask[vertex as usize] = true;
        }
        mask
    }
}
