//! The style that a graph starts with, and hints at what else of its own data could be shown.

use super::{Colour, Style, VertexChannel};
use crate::Graph;
use crate::graph::Column;

/// Up to this many edges, each can be followed by eye, so none should hide behind another.
pub(super) const FEW_EDGES: usize = 100;
/// The strength at which they bend towards their routes and still stand apart.
const LOOSE: f32 = 0.4;

impl Style {
    /// The default, but for small graphs and for those whose file gives them a look.
    pub(crate) fn suited_to(graph: &Graph) -> Self {
        let mut style = Self::default();
        if graph.edge_count() <= FEW_EDGES {
            style.strength = LOOSE;
        }
        let colours = graph.vertex_attributes().column("color").filter(|column| holds_colours(column));
        if colours.is_some_and(|column| column.iter().count() * 2 > graph.vertex_count()) {
            style.colour_by = VertexChannel::Attribute("color".into());
            // Alone, `size` may be anything. Beside colours, it is how the file was drawn.
            if has_sizes(graph) {
                style.size_by = VertexChannel::Attribute("size".into());
            }
        }
        style
    }

    /// What the graph holds that this style does not show, each with the flag that would.
    pub(crate) fn unshown(&self, graph: &Graph) -> Vec<&'static str> {
        let is_chosen = |channel: &VertexChannel| matches!(channel, VertexChannel::Attribute(_));
        let edges_are_free = self.edge_attribute.is_none();
        let has_weight = |test: fn(&f64) -> bool| graph.weights().is_some_and(|all| all.iter().any(test));
        let hints = [
            (
                !is_chosen(&self.colour_by)
                    && graph.vertex_attributes().column("color").is_some_and(holds_colours),
                "vertex colours (--colour-by color)",
            ),
            (!is_chosen(&self.size_by) && has_sizes(graph), "sizes (--size-by size)"),
            (
                edges_are_free && graph.edge_attributes().column("color").is_some_and(starts_with_colour),
                "edge colours (--colour-edges-by color)",
            ),
            (
                edges_are_free && has_weight(|&weight| weight < 0.0) && has_weight(|&weight| weight > 0.0),
                "weights of both signs (--colour-edges-by sign)",
            ),
        ];
        hints.into_iter().filter_map(|(applies, hint)| applies.then_some(hint)).collect()
    }
}

fn starts_with_colour(column: &Column) -> bool {
    column.iter().take(100).all(|(_, value)| Colour::spelt(&value.to_string()).is_some())
}

fn holds_colours(column: &Column) -> bool {
    starts_with_colour(column) && varies(column)
}

fn has_sizes(graph: &Graph) -> bool {
    let is_size =
        |column: &Column| column.iter().all(|(_, value)| value.number().is_some()) && varies(column);
    graph.vertex_attributes().column("size").is_some_and(is_size)
}

fn varies(column: &Column) -> bool {
    let mut values = column.iter().map(|(_, value)| value);
    values.next().is_some_and(|first| values.any(|value| value != first))
}
