//! Connected components.

use super::{Adjacency, Graph, NONE, Names};

impl Graph {
    /// The component with the most vertices (the earliest, on a tie), in the same order.
    pub fn largest_component(mut self) -> Self {
        let kept = self.largest_component_mask();
        let kept_edges: Vec<bool> = self.ends.iter().map(|ends| kept[ends[0] as usize]).collect();
        let (new_vertex, new_edge) = (new_numbers(&kept), new_numbers(&kept_edges));

        let mut ids = Names::default();
        for vertex in self.vertices().filter(|&vertex| kept[vertex as usize]) {
            ids.push(self.id(vertex));
        }
        self.ids = ids;
        self.labels.renumber(|vertex| new_vertex[vertex as usize]);
        self.vertex_attributes.renumber(|vertex| new_vertex[vertex as usize]);
        if let Some(coordinates) = &mut self.coordinates {
            keep(&mut coordinates.points, &kept);
        }

        keep(&mut self.ends, &kept_edges);
        keep(&mut self.directions, &kept_edges);
        keep(&mut self.weights, &kept_edges);
        keep(&mut self.backward_weights, &kept_edges);
        self.edge_attributes.renumber(|edge| new_edge[edge as usize]);
        for vertex in self.ends.as_flattened_mut() {
            *vertex = new_vertex[*vertex as usize];
        }
        self.adjacency = Adjacency::new(self.ids.len(), &self.ends);
        self
    }

    fn largest_component_mask(&self) -> Vec<bool> {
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

fn new_numbers(kept: &[bool]) -> Vec<u32> {
    let mut numbers = 0..;
    let number = |&kept: &bool| if kept { numbers.next().unwrap_or(NONE) } else { NONE };
    kept.iter().map(number).collect()
}

fn keep<T>(values: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    values.retain(|_| kept.next() == Some(&true));
}
