//! Graphs whose shape is known, and what the tests ask of their drawings.

use lsqt::{Drawing, ExportFormat, Graph, LayoutKind, Options, Progress};
use serde_json::Value;

pub type Rows = Vec<(u32, u32)>;

/// Seeded numbers below a bound.
pub fn dice(seed: u64) -> impl FnMut(u32) -> u32 {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((state >> 32) * u64::from(bound)) >> 32) as u32
    }
}

/// Dense groups of `size` vertices, each of the tied pairs joined by about 12 edges.
pub fn groups(count: u32, size: u32, ties: &[(u32, u32)], seed: u64) -> Rows {
    let (mut roll, mut rows) = (dice(seed), Rows::new());
    for vertex in 0..count * size {
        rows.extend((0..6).map(|_| (vertex, vertex / size * size + roll(size))));
    }
    for (a, b) in ties {
        rows.extend((0..12).map(|_| (a * size + roll(size), b * size + roll(size))));
    }
    rows
}

pub fn ring(count: u32) -> Rows {
    (0..count).map(|place| (place, (place + 1) % count)).collect()
}

pub fn grid(side: u32) -> Rows {
    let across = (0..side * side).filter(|place| place % side > 0).map(|place| (place - 1, place));
    across.chain((side..side * side).map(|place| (place - side, place))).collect()
}

/// Random points in a square, joined when near.
pub fn geometric(count: u32, seed: u64) -> Rows {
    let mut roll = dice(seed);
    let points = Vec::from_iter((0..count).map(|_| [roll(1000), roll(1000)]));
    let is_near = |&(a, b): &(u32, u32)| {
        let squared = |axis: usize| points[a as usize][axis].abs_diff(points[b as usize][axis]).pow(2);
        squared(0) + squared(1) < 3_200_000 / count
    };
    (0..count).flat_map(|a| (0..a).map(move |b| (a, b))).filter(is_near).collect()
}

pub fn with_layout(layout: LayoutKind) -> Options {
    let mut options = Options::default();
    options.layout = Some(layout);
    options
}

pub fn drawn(rows: &[(u32, u32)], options: &Options) -> Drawing {
    let graph = Graph::from_edges(rows.iter().copied()).unwrap();
    let mut drawing = Drawing::from_graph(graph, options, &Progress::new()).unwrap();
    if drawing.positions().is_none() {
        drawing.arrange(options, &Progress::new()).unwrap();
    }
    drawing
}

pub fn json(drawing: &Drawing) -> Vec<u8> {
    let mut bytes = Vec::new();
    drawing.write(&mut bytes, ExportFormat::Json, &Progress::new()).unwrap();
    bytes
}

pub fn export(drawing: &Drawing) -> Value {
    serde_json::from_slice(&json(drawing)).unwrap()
}

/// Where the vertex with this id is.
pub fn at(drawing: &Drawing, id: u32) -> [f32; 2] {
    drawing.positions().unwrap()[drawing.graph().find(&id.to_string()).unwrap() as usize]
}

pub fn distance(a: [f32; 2], b: [f32; 2]) -> f32 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}
