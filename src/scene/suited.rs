//! The style that a graph starts with, and hints at what else of its own data could be shown.

use super::{Colour, EdgeColouring, Mode, Network, Style, VertexChannel};
use crate::Graph;
use crate::analysis::MEMBERS;
use crate::graph::Column;
use crate::shape::Size;

/// The strength at which a tiny graph's edges bend towards their routes and still stand apart.
const LOOSE: f32 = 0.4;
/// Above this strength, curves along one link are too close to tell apart.
pub(super) const TIGHT: f32 = 0.8;

/// Holten's strength, at which the edges of a bundle round a ring can still be told apart.
const ON_A_RING: f32 = 0.85;
impl Style {
    /// The default, but for communities, maps, rings, small graphs, and those whose file gives them a look.
    pub(crate) fn suited_to(network: &Network, is_ring: bool) -> Self {
        let (mut style, graph) = (Self::default(), &network.graph);
        if network.finding().is_some() || network.junctions().is_some() || network.detour().is_some() {
            style.colour_by = VertexChannel::Community;
        }
        if is_ring && Size::of(graph) < Size::Huge {
            (style.mode, style.strength, style.edge_colouring) =
                (Mode::Edges, ON_A_RING, EdgeColouring::Ends);
        } else if Size::of(graph) == Size::Tiny {
            (style.mode, style.strength) = (Mode::EdgesOverBundles, LOOSE);
        }
        // Widths keep the scale of all time, on which a short window's bands would otherwise all be hairlines.
        if graph.times().is_some() && graph.row_slots() > graph.edge_count() {
            style.width_scale = super::WidthScale::Sqrt;
        }
        let colours = graph.vertex_attributes().column("color").filter(|column| holds_colours(column));
        if colours.is_some_and(|column| column.iter().count() * 2 > graph.vertex_count()) {
            style.colour_by = VertexChannel::Attribute("color".into());
            // Alone, `size` may be anything. Beside colours, it is how the file was drawn.
            if has_sizes(graph) {
                style.size_by = VertexChannel::Attribute("size".into());
            }
        }
        if graph.vertex_attributes().column(MEMBERS).is_some() {
            (style.size_by, style.label_by) =
                (VertexChannel::Attribute(MEMBERS.into()), Some(MEMBERS.into()));
        }
        style
    }

    /// Goes from what suited one drawing to what suits the next, in whatever the user has left alone.
    pub(crate) fn follow(&mut self, old: &Self, new: &Self) {
        fn follow<T: Clone + PartialEq>(own: &mut T, old: &T, new: &T) {
            if own == old {
                own.clone_from(new);
            }
        }
        follow(&mut self.mode, &old.mode, &new.mode);
        follow(&mut self.strength, &old.strength, &new.strength);
        follow(&mut self.edge_colouring, &old.edge_colouring, &new.edge_colouring);
        follow(&mut self.colour_by, &old.colour_by, &new.colour_by);
    }

    /// Whether each edge is there to be followed. Bundles are then only a backdrop: a bold band in two
    /// lanes would be taken for one more edge, and one that runs both ways.
    pub(super) fn shows_each_edge(&self, graph: &Graph) -> bool {
        let are_in_front = matches!(self.mode, Mode::Edges | Mode::EdgesOverBundles);
        Size::of(graph) == Size::Tiny && self.strength <= TIGHT && are_in_front
    }

    /// Whether a bundle has a lane for each way.
    pub(super) fn has_lanes(&self, graph: &Graph) -> bool {
        self.has_arrows(graph) && self.mode.has_bundles() && !self.shows_each_edge(graph)
    }

    pub(super) fn has_arrows(&self, graph: &Graph) -> bool {
        self.arrows != Some(false) && graph.is_directed()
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
