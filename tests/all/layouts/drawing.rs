//! A laid-out graph, measured from the definitions.

use std::collections::HashMap;

use lsqt::{Backbone, Graph, Layout, LayoutKind, LayoutOptions, TreeOptions};

pub type Point = [f64; 2];

pub struct Drawing {
    pub backbone: Backbone,
    pub points: Vec<Point>,
    pub warnings: Vec<String>,
}

pub fn options(kind: LayoutKind) -> LayoutOptions {
    let mut options = LayoutOptions::default();
    options.kind = kind;
    options
}

/// A forest whose vertices are numbered as they are named. A vertex that is its own parent is a root.
pub fn tree(count: u32, parent: impl Fn(u32) -> u32) -> Graph {
    Graph::from_edges((1..count).map(|vertex| (parent(vertex), vertex))).unwrap()
}

/// The least and the greatest x and y.
pub fn bounds(points: &[Point]) -> [Point; 2] {
    [f64::min, f64::max]
        .map(|pick| [0, 1].map(|axis| points.iter().map(|point| point[axis]).reduce(pick).unwrap()))
}

impl Drawing {
    pub fn new(graph: &Graph, options: &LayoutOptions) -> Self {
        let backbone = Backbone::new(graph, &TreeOptions::default()).unwrap();
        let layout = Layout::new(graph, &backbone, options).unwrap();
        let vertices = 0..graph.vertex_count() as u32;
        let points: Vec<Point> = vertices.map(|vertex| layout.position(vertex).map(f64::from)).collect();
        assert!(points.as_flattened().iter().all(|value| value.is_finite()));
        Self { backbone, points, warnings: layout.warnings().to_vec() }
    }

    pub fn distance(&self, a: usize, b: usize) -> f64 {
        (self.points[a][0] - self.points[b][0]).hypot(self.points[a][1] - self.points[b][1])
    }

    pub fn size(&self) -> Point {
        let [min, max] = bounds(&self.points);
        [max[0] - min[0], max[1] - min[1]]
    }

    /// The pairs of backbone edges that cross.
    pub fn crossings(&self) -> usize {
        let edge = |child: usize| {
            let (a, b) = (self.points[child], self.points[self.backbone.parent(child as u32)? as usize]);
            Some(if a < b { [a, b] } else { [b, a] })
        };
        let mut edges: Vec<[Point; 2]> = (0..self.points.len()).filter_map(edge).collect();
        edges.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
        let side =
            |[a, b]: [Point; 2], c: Point| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        let parts = |line, [c, d]: [Point; 2]| side(line, c) * side(line, d) < 0.0;
        let crossed = |(index, &edge): (usize, &[Point; 2])| {
            let overlapping = edges[index + 1..].iter().take_while(|other| other[0][0] <= edge[1][0]);
            overlapping.filter(|&&other| parts(edge, other) && parts(other, edge)).count()
        };
        edges.iter().enumerate().map(crossed).sum()
    }

    /// How many vertices each occupied square holds, with this many squares along the longer side.
    pub fn occupancy(&self, squares: f64) -> Vec<usize> {
        let ([min, _], [width, height]) = (bounds(&self.points), self.size());
        let mut counts = HashMap::new();
        for point in &self.points {
            let square = [0, 1].map(|axis| ((point[axis] - min[axis]) / width.max(height) * squares) as u64);
            *counts.entry(square).or_insert(0) += 1;
        }
        counts.into_values().collect()
    }

    /// The share of vertices that are alone in their square.
    pub fn resolved(&self, squares: f64) -> f64 {
        self.occupancy(squares).iter().filter(|&&count| count == 1).count() as f64 / self.points.len() as f64
    }
}
