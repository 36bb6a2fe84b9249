//! What must hold for any bytes at all.

use std::collections::HashSet;

use lsqt::{Import, ReadOptions};

/// Reads `bytes`, which must give a simple graph or an error that names the file.
pub fn check(bytes: &[u8], name: &str, options: &ReadOptions) {
    let graph = match Import::from_reader(bytes, name, options) {
        Ok(import) => import.graph,
        Err(error) => return assert!(error.to_string().starts_with(name), "{error}"),
    };
    let mut pairs = HashSet::new();
    for edge in 0..graph.edge_count() as u32 {
        let (source, target) = graph.ends(edge);
        assert!(source != target && pairs.insert((source.min(target), source.max(target))));
        let _ =
            (graph.label(source), graph.input_position(target), graph.weight(edge), graph.direction(edge));
    }
    let degrees: usize = (0..graph.vertex_count() as u32).map(|vertex| graph.degree(vertex)).sum();
    assert_eq!(degrees, 2 * graph.edge_count());
}
