//! What to draw, with no GPU in sight.
//!
//! A [`Scene`] styles a [`Network`] into a [`DrawList`] of spans, lines, bands and discs. These name
//! vertices and hold no positions, so moving a vertex rebuilds nothing. A [`Snapshot`] adds the positions
//! and the view, and is all that a renderer needs.

mod annotation;
mod colour;
mod draw_list;
mod filter;
#[cfg(test)]
pub(crate) mod fixtures;
mod focus;
mod geometry;
mod highlight;
mod labels;
mod legend;
mod look;
mod numbers;
mod placement;
mod saved_view;
mod spans;
mod style;
#[cfg(test)]
mod tests;
mod vertex_style;
mod view;

pub use colour::Colour;
pub use style::{EdgeColouring, Mode, Style, Theme, VertexChannel, WidthScale};

pub(crate) use annotation::{Annotation, Caption, Sprite};
pub(crate) use draw_list::{DrawList, Item, Mark, PerItem, Snapshot};
pub(crate) use filter::{AttributeFilter, Bounds, Filters, Shown};
pub(crate) use focus::Focus;
pub(crate) use geometry::{Curve, Rect};
pub(crate) use highlight::{DIMMED, Highlight, Manner, Way};
pub(crate) use labels::{Label, Labeller};
pub(crate) use legend::Legend;
pub(crate) use look::Look;
pub(crate) use numbers::{grouped, short_number};
pub(crate) use placement::Placement;
pub(crate) use saved_view::SavedView;
pub(crate) use spans::Spans;
#[cfg(all(test, feature = "gpu"))]
pub(crate) use spans::{Span, Tie, Tint};
pub(crate) use view::{Camera, View, aspect_for};

use std::sync::Arc;

use vertex_style::VertexStyle;

use crate::Result;
pub(crate) use crate::bundle::{Link, Network};

/// A network with a style and filters applied.
#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub network: Arc<Network>,
    pub style: Style,
    pub filters: Filters,
    pub shown: Arc<Shown>,
    pub draw_list: Arc<DrawList>,
    /// Whether this is the plain drawing: every edge straight, and no backbone.
    pub plain: bool,
    vertices: Arc<VertexStyle>,
}

impl Scene {
    /// Styles the network, reusing what it can of `previous`, a scene of the same network.
    pub fn new(
        network: Arc<Network>,
        style: Style,
        filters: Filters,
        previous: Option<&Self>,
    ) -> Result<Self> {
        style.validate()?;
        let previous = previous.filter(|scene| scene.filters == filters && !scene.plain);
        let shown = match previous {
            Some(scene) => scene.shown.clone(),
            None => Arc::new(Shown::new(&network, &filters)?),
        };
        let vertices = match previous.filter(|scene| scene.style.same_vertices(&style)) {
            Some(scene) => scene.vertices.clone(),
            None => Arc::new(VertexStyle::new(&network, &style)?),
        };
        let spans = previous
            .filter(|scene| scene.style.same_spans(&style))
            .map(|scene| scene.draw_list.spans.clone());
        Self { network, style, filters, shown, draw_list: Arc::default(), plain: false, vertices }
            .with_draw_list(spans)
    }

    /// The same graph as a viewer that does not bundle would draw it.
    pub fn to_plain(&self) -> Result<Self> {
        Self { style: self.style.to_plain(), plain: true, ..self.clone() }.with_draw_list(None)
    }

    /// Whether the scene is as `style` would have it.
    pub fn follows(&self, style: &Style) -> bool {
        self.style == if self.plain { style.to_plain() } else { style.clone() }
    }

    /// The whole graph from one view.
    pub fn snapshot(&self, placement: &Placement, view: View) -> Snapshot {
        let look = Look::new(self, placement, &view);
        Snapshot { draw_list: self.draw_list.clone(), points: placement.points().clone(), view, look }
    }

    /// The camera that shows every visible vertex, clear of the legend.
    pub fn fit(&self, placement: &Placement, view: View) -> Camera {
        let visible = self.network.graph.vertices().filter(|&vertex| self.shown.vertex(vertex));
        let bounds = Rect::around(visible.map(|vertex| placement.point(vertex)));
        let legend = Legend::new(self, &Look::new(self, placement, &view), &view);
        view.fitted(if bounds.is_empty() { placement.bounds() } else { bounds }, legend.height)
    }

    pub fn vertex_colour(&self, vertex: u32) -> Colour {
        self.vertices.colours[vertex as usize]
    }

    /// From 0 for the smallest disc to 1 for the largest.
    pub fn vertex_size(&self, vertex: u32) -> f32 {
        self.vertices.sizes[vertex as usize]
    }
}
