//! What to draw, with no GPU in sight.
//!
//! A [`Scene`] styles a [`Network`] into a [`DrawList`] of spans, lines, bands and discs. These name
//! vertices and hold no positions, so moving a vertex rebuilds nothing. A [`Snapshot`] adds the positions
//! and the view, and is all that a renderer needs. A [`Shot`] adds all else that a picture holds, in
//! [`Stratum`]s. Back ends paint those, and decide nothing.

mod annotation;
mod arrows;
mod bands;
mod change;
mod colour;
mod colouring;
mod draw_list;
mod edge_style;

#[cfg(test)]
pub(crate) mod fixtures;
mod focus;
mod geometry;
mod groups;

mod highlight;
mod kinds;
pub(crate) mod labels;
mod legend;
mod look;
mod numbers;
mod ornament;
mod outlines;
mod palette;
mod paper;
mod placement;
pub(crate) mod ring;
mod saved_view;
mod seam;
mod shot;
mod sizing;
mod spans;
mod style;
#[cfg(test)]
mod style_tests;
mod suited;

#[cfg(test)]
mod tests;
mod vertex_style;
mod view;

pub use colour::Colour;
pub use palette::Palette;
pub use style::{ColourScale, EdgeColouring, Mode, Style, Theme, VertexChannel, WidthScale};

pub(crate) use annotation::{Annotation, Caption, Sprite};

pub(crate) use change::change_colour;
pub(crate) use draw_list::{DrawList, Item, Mark, PerItem, Snapshot};

pub(crate) use focus::Focus;
pub(crate) use geometry::{Curve, Rect};
pub(crate) use groups::GroupName;
pub(crate) use highlight::{DIMMED, Emphasis, Highlight, Manner, Way};

pub(crate) use labels::{Candidates, Label, Labeller, Named, join_names, label_quota, split_names};
pub(crate) use legend::{Legend, Swatch, TITLE_SIZE};
pub(crate) use look::Look;
pub(crate) use numbers::{grouped, short_number};
pub(crate) use ornament::Ornament;
pub(crate) use paper::{MILLIMETRES_PER_INCH, Paper};
pub(crate) use placement::Placement;
pub(crate) use ring::Ring;
pub(crate) use saved_view::SavedView;
pub(crate) use seam::Cutter;
pub(crate) use shot::{Shot, Stratum};
pub(crate) use spans::Spans;
#[cfg(all(test, feature = "gpu"))]
pub(crate) use spans::{Span, Tie, Tint};
pub(crate) use view::{Camera, View, aspect_for};

use std::sync::Arc;

use edge_style::EdgeStyle;
use vertex_style::VertexStyle;

pub(crate) use crate::bundle::{Link, Network};
use crate::{Filter, Progress, Result, Subset};

/// A network with a style and filters applied.
#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub network: Arc<Network>,
    pub style: Style,
    pub shown: Arc<Subset>,
    pub draw_list: Arc<DrawList>,
    /// Whether this is the plain drawing: every edge straight, and no backbone.
    pub plain: bool,
    vertices: Arc<VertexStyle>,
    edges: Arc<EdgeStyle>,
}

impl Scene {
    /// Styles the network, reusing what it can of `previous`, a scene of the same network.
    pub fn new(
        network: Arc<Network>,
        style: Style,
        filters: Vec<Filter>,
        previous: Option<&Self>,
        progress: &Progress,
    ) -> Result<Self> {
        style.validate()?;
        let previous = previous.filter(|scene| !scene.plain);
        let shown = match previous.map(|scene| &scene.shown) {
            Some(shown) if shown.filters() == filters && shown.own_side().is_none() => shown.clone(),
            earlier => Arc::new(Subset::following(network, filters, earlier, progress)?),
        };
        Self::of_subset(shown, style, previous, progress)
    }

    fn of_subset(
        shown: Arc<Subset>,
        style: Style,
        previous: Option<&Self>,
        progress: &Progress,
    ) -> Result<Self> {
        // A comparison colours edges in a way that the style does not tell of.
        let previous = previous.filter(|scene| scene.shown.compared().or(shown.compared()).is_none());
        let (network, alike) =
            (shown.network().clone(), previous.filter(|scene| Arc::ptr_eq(&scene.shown, &shown)));
        progress.begin("styling", 0)?;
        let vertices = match alike.filter(|scene| scene.style.same_vertices(&style)) {
            Some(scene) => scene.vertices.clone(),
            None => Arc::new(VertexStyle::new(&network, &shown, &style, progress)?),
        };
        let edges = match alike.filter(|scene| scene.style.same_edges(&style, &network.graph)) {
            Some(scene) => scene.edges.clone(),
            None => Arc::new(EdgeStyle::new(&network, &shown, &style, progress)?),
        };
        progress.advance(0)?;
        let previous = previous.filter(|scene| scene.style.same_spans(&style));
        Self { network, style, shown, draw_list: Arc::default(), plain: false, vertices, edges }
            .with_draw_list(previous)
    }

    /// The same graph as a viewer that does not bundle would draw it.
    pub fn to_plain(&self) -> Result<Self> {
        Self { style: self.style.to_plain(), plain: true, ..self.clone() }.with_draw_list(None)
    }

    /// About how much memory the scene and its routes hold.
    pub fn bytes(&self) -> usize {
        let items: usize = Item::ALL.into_iter().map(|item| self.draw_list.count(item)).sum();
        20 * items + 24 * self.network.graph.edge_count() + 100 * self.network.node_count()
    }

    /// Whether the scene is as `style` would have it.
    pub fn follows(&self, style: &Style) -> bool {
        self.style == if self.plain { style.to_plain() } else { style.clone() }
    }

    /// The whole graph from one view.
    pub fn snapshot(&self, placement: &Placement, view: View) -> Snapshot {
        let look = Look::new(self, placement, &view);
        let (draw_list, points) = placement.place(&self.draw_list, self.style.strength);
        Snapshot { draw_list, points, view, look }
    }

    /// The rectangle round the visible vertices, or round all if none is.
    pub fn bounds(&self, placement: &Placement) -> Rect {
        // Routes bend round junctions, which may lie further out than any vertex.
        let is_whole = self.shown.hidden_vertices == self.shown.idle().len();
        let visible = self.shown.vertices().chain(self.shown.idle().iter().copied()).chain(
            (self.network.graph.vertex_count() as u32..self.network.node_count() as u32).filter(|_| is_whole),
        );
        let bounds = Rect::around(visible.map(|vertex| placement.point(vertex)));
        if bounds.is_empty() { placement.bounds() } else { bounds }.union(placement.globe())
    }

    /// The camera that shows every visible vertex, clear of the legend.
    pub fn fit(&self, placement: &Placement, view: View) -> Camera {
        self.fit_around(self.bounds(placement), placement, view)
    }

    /// The same for any part of the world.
    pub fn fit_around(&self, bounds: Rect, placement: &Placement, view: View) -> Camera {
        let legend = Legend::new(self, &Look::new(self, placement, &view), &view);
        view.fitted_around(bounds, legend.page(&view), self.margin(placement, &view))
    }

    /// The camera of a figure. It is the `wanted` one, unless that has the whole graph on the page and
    /// the legend would then cover some of it.
    pub fn frame(
        &self,
        placement: &Placement,
        view: View,
        wanted: Option<Camera>,
        highlight: Option<&Highlight>,
    ) -> Camera {
        let bounds = self.bounds(placement);
        let legend = Legend::with_highlight(self, &Look::new(self, placement, &view), &view, highlight);
        let radius = self.margin(placement, &view);
        let is_clear = |&camera: &Camera| {
            let pixels = view.with_camera(camera).pixels_from_world_rect(bounds);
            let page = legend.page(&view);
            page == view.rect()
                || !view.rect().covers(pixels)
                || pixels.max.y + radius <= page.max.y
                    && (page.min.y == 0.0 || pixels.min.y - radius >= page.min.y)
        };
        let wanted = wanted.map(|camera| view.within_reach(camera, placement.extent())).filter(is_clear);
        wanted.unwrap_or_else(|| view.fitted_around(bounds, legend.page(&view), radius))
    }

    /// In pixels, how far the drawing reaches beyond its vertices' centres.
    pub fn margin(&self, placement: &Placement, view: &View) -> f32 {
        placement.ring().map_or(0.0, |ring| ring.margin(self, view)).max(self.radius_limit(view))
    }

    /// The vertices that may be labelled, in the order they deserve it.
    pub fn label_order(&self) -> &[u32] {
        self.vertices.labels.named.as_deref().unwrap_or_else(|| self.ranked_vertices())
    }

    /// Every vertex, in the same order.
    pub fn ranked_vertices(&self) -> &[u32] {
        self.vertices.labels.order.as_deref().unwrap_or_else(|| self.network.by_degree())
    }

    /// The vertices that are always labelled.
    pub fn listed_labels(&self) -> &[u32] {
        &self.vertices.labels.listed
    }

    /// That of most of the edge; `None` unless colour shows the edges' data.
    pub fn edge_colour(&self, edge: u32) -> Option<Colour> {
        Some(self.edges.data.as_ref()?.along(edge, 0, 1).1)
    }

    /// A warning if there are more values than colours.
    pub fn uncoloured_values(&self) -> Option<String> {
        let keys = [Some(&self.vertices.key), self.edges.data.as_ref().map(|data| &data.colouring.key)];
        keys.into_iter().flatten().find_map(|key| {
            let colouring::Key::Categories { title, entries } = key else { return None };
            let last = entries.last().filter(|entry| entry.0.ends_with(colouring::RARER))?;
            Some(format!("warning: {title:?} has more values than there are colours, so {} are grey", last.0))
        })
    }

    /// A warning if a palette names values that nothing has, as it does when one is misspelt.
    pub fn unused_palette_values(&self) -> Option<String> {
        let values =
            [Some(&self.vertices.values), self.edges.data.as_ref().map(|data| &data.colouring.values)];
        let palettes = [&self.style.palette, &self.style.edge_palette].into_iter().flatten();
        colouring::unused_values(palettes, values.into_iter().flatten().flatten())
    }

    pub fn vertex_colour(&self, vertex: u32) -> Colour {
        self.vertices.colours[vertex as usize]
    }

    /// From 0 for the smallest disc to 1 for the largest.
    pub fn vertex_size(&self, vertex: u32) -> f32 {
        self.vertices.sizes[vertex as usize]
    }
}
