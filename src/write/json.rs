//! Node-link JSON, which is also the format of saved work.

use std::io::{self, Write};

use serde_json::json;

use super::Document;

/// Writes the document, with `view` kept as it is for whoever opens the file.
pub(crate) fn json(
    out: &mut dyn Write,
    document: &Document,
    view: Option<&serde_json::Value>,
) -> io::Result<()> {
    let Document { graph, backbone, bundles, positions, .. } = *document;
    let nodes = graph.vertices().map(|vertex| {
        let mut node =
            json!({"id": graph.id(vertex), "parent": backbone.parent(vertex).map(|to| graph.id(to))});
        if let Some(at) = positions.map(|positions| positions[vertex as usize]) {
            (node["x"], node["y"]) = (at.x.into(), at.y.into());
        }
        node
    });
    let mut route = Vec::new();
    let edges = graph.edges().map(|edge| {
        let (source, target) = graph.ends(edge);
        backbone.route_into(source, target, &mut route);
        let path: Vec<&str> = route.iter().map(|&vertex| graph.id(vertex)).collect();
        json!({"source": graph.id(source), "target": graph.id(target), "backbone": path.len() == 2, "path": path})
    });
    let bundles = bundles.iter().map(|bundle| {
        let (source, target) = (graph.id(bundle.child), graph.id(bundle.parent));
        json!({"source": source, "target": target, "size": bundle.size, "edges": bundles.edges(bundle.child)})
    });
    let (nodes, edges, bundles): (Vec<_>, Vec<_>, Vec<_>) =
        (nodes.collect(), edges.collect(), bundles.collect());
    json_value(
        out,
        &json!({"lsqt": {"version": 1, "view": view}, "directed": graph.is_directed(),
        "multigraph": false, "nodes": nodes, "edges": edges, "bundles": bundles}),
    )
}

/// Writes any value as compact JSON.
pub(crate) fn json_value(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    Ok(serde_json::to_writer(out, value)?)
}
