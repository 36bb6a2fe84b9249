//! Compressed sparse rows: each vertex's neighbours and the edges that lead to them.

/// A vertex's entries are in edge order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    neighbours: Vec<u32>,
    edges: Vec<u32>,
}

impl Adjacency {
    pub fn new(vertex_count: usize, ends: &[[u32; 2]]) -> Self {
        let mut starts = vec![0u32; vertex_count + 1];
        for &vertex in ends.as_flattened() {
            starts[vertex as usize + 1] += 1;
        }
        for vertex in 0..vertex_count {
            starts[vertex + 1] += starts[vertex];
        }
        let mut next = starts.clone();
        let mut neighbours = vec![0; 2 * ends.len()];
        let mut edges = vec![0; 2 * ends.len()];
        for (edge, &[source, target]) in ends.iter().enumerate() {
            for (from, to) in [(source, target), (target, source)] {
                let slot = &mut next[from as usize];
                neighbours[*slot as usize] = to;
                edges[*slot as usize] = edge as u32;
                *slot += 1;
            }
        }
        Self { starts, neighbours, edges }
    }

    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.slots(vertex)]
    }

    /// In step with [`Self::neighbours`].
    pub fn edges(&self, vertex: u32) -> &[u32] {
        &self.edges[self.slots(vertex)]
    }

    fn slots(&self, vertex: u32) -> std::ops::Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }
}
