//! What the layouts' unit tests share.

use glam::Vec2;

use crate::random::Random;
use crate::{Backbone, Graph, Layout, LayoutKind, LayoutOptions, TreeOptions};

/// A graph of groups of 40 that are tightly knit within and loosely between, numbered at random.
pub fn communities(count: u32, seed: u64) -> Graph {
    let mut random = Random::new(seed);
    let mut edges = Vec::new();
    for vertex in 0..count {
        edges.extend((0..4).map(|_| (vertex, vertex - vertex % 40 + random.below(40))));
        edges.push((vertex, (vertex + random.below(60)) % count));
    }
    shuffled(edges, &mut random)
}

/// A square grid, numbered at random.
pub fn grid(side: u32) -> Graph {
    let across = (0..side * side).filter(|vertex| vertex % side > 0).map(|vertex| (vertex - 1, vertex));
    let down = (side..side * side).map(|vertex| (vertex - side, vertex));
    shuffled(across.chain(down).collect(), &mut Random::new(0))
}

fn shuffled(mut edges: Vec<(u32, u32)>, random: &mut Random) -> Graph {
    edges.sort_by_cached_key(|_| random.next_u64());
    // Searches go by ids, so those must follow the shuffled rows.
    let graph = Graph::from_edges(edges).unwrap();
    Graph::from_arrays(graph.vertex_count() as u32, graph.all_ends(), None).unwrap()
}

pub fn backbone(graph: &Graph) -> Backbone {
    Backbone::new(graph, &TreeOptions::default()).unwrap()
}

pub fn points(graph: &Graph, backbone: &Backbone, kind: LayoutKind) -> Vec<Vec2> {
    Layout::new(graph, backbone, &LayoutOptions { kind, ..LayoutOptions::default() }).unwrap().positions
}

pub fn scattered(count: usize, random: &mut Random) -> Vec<Vec2> {
    (0..count).map(|_| Vec2::new(random.unit() as f32, random.unit() as f32) * 100.0).collect()
}

/// The pairs of backbone edges that cross, by trying them all.
pub fn crossings(backbone: &Backbone, points: &[Vec2]) -> usize {
    let edge = |child| Some([points[child as usize], points[backbone.parent(child)? as usize]]);
    let edges: Vec<[Vec2; 2]> = (0..points.len() as u32).filter_map(edge).collect();
    let crossed = |(index, &first): (usize, &[Vec2; 2])| {
        edges[..index].iter().filter(|&&second| super::geometry::cross(first, second)).count()
    };
    edges.iter().enumerate().map(crossed).sum()
}
