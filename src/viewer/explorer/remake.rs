//! Making the drawing again, in the background: with another layout, backbone or detour.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::Vec2;
use hashbrown::HashSet;

use super::Explorer;
use super::arrange::Arranged;
use crate::scene::{Placement, Rect, SavedView, Scene, aspect_for};
use crate::subset::Subject;
use crate::viewer::task::Task;
use crate::{Drawing, Graph, Hierarchy, LayoutKind, Options, Progress, Result, Style};

/// All that an arrangement is, apart from where its nodes are now.
#[derive(Clone)]
pub(super) struct Choices {
    pub drawing: Drawing,
    /// What would make this drawing again.
    pub options: Options,
    pub root: Option<u32>,
    pub pins: BTreeSet<u32>,
    /// The positions that the layout gave, whose shape relaxation tends back to.
    pub laid_out: Arc<Vec<Vec2>>,
    pub suited: Style,
    /// Whether the drawing is a quick one, standing in for what the options would make.
    pub is_preview: bool,
}

impl Choices {
    pub fn new<'a>(
        drawing: Drawing,
        mut options: Options,
        pins: impl IntoIterator<Item = &'a str>,
        laid_out: Arc<Vec<Vec2>>,
    ) -> Self {
        let root = options.find_root(drawing.graph(), drawing.network().junctions()).ok().flatten();
        options.root.take_if(|_| root.is_none());
        // What was chosen for the user is now the layout, and is theirs to change.
        (options.layout, options.like) = (drawing.layout().or(options.layout), None);
        Self {
            pins: vertices_of(drawing.graph(), pins),
            suited: drawing.suited_style(),
            is_preview: false,
            drawing,
            options,
            root,
            laid_out,
        }
    }
}

/// The options that opened a drawing, and what a saved file or the graph chose in their place.
pub(super) fn options_again(drawing: &Drawing, options: &Options, view: &SavedView) -> Options {
    let network = drawing.network();
    let mut options =
        Options { layout: Some(view.layout), root: view.root.clone(), like: None, ..options.clone() };
    if network.junctions().is_some() && options.hierarchy.is_none() {
        options.hierarchy = network.graph.nesting().map(|_| Hierarchy::File);
    }
    if let Some(finding) = network.finding().filter(|_| options.tree.is_none()) {
        let asked = (finding.grouping(), finding.resolution);
        if asked != (crate::Grouping::Auto, 1.0) {
            options.regroup(asked.0, asked.1);
        }
    }
    if network.detour() != options.implied_detour() {
        options.detour = network.detour();
    }
    options
}

/// How much is made again.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    Routes,
    Layout,
    Backbone,
}

impl Explorer {
    /// Bundles the graph again with changed options, and lays it out. Pinned vertices stay where they are.
    pub fn rebundle(&mut self, change: impl FnOnce(&mut Options)) {
        let mut options = self.arrangement.options().clone();
        change(&mut options);
        self.remake(options, Depth::Backbone);
    }

    /// Marks the drawing as a preview, and starts on the one that these options make. If the preview has a
    /// mode of its own, that ends with it.
    pub fn mark_preview(&mut self, options: Options, own_mode: Option<crate::Mode>) {
        self.arrangement.mark_preview(options, own_mode);
        self.finish_preview();
    }

    /// Starts on the drawing that a preview stands in for, unless that has been done.
    pub(super) fn finish_preview(&mut self) {
        if self.arrangement.is_stranded() {
            self.rebundle(|_| {});
            self.arrangement.is_unasked = true;
        }
    }

    /// Lays the backbone out afresh; some layouts bring a backbone of its own.
    pub fn lay_out(&mut self, layout: LayoutKind, root: Option<u32>) {
        let (old, root) = (self.arrangement.options(), root.map(|root| self.network().id(root).to_owned()));
        let mut options = Options { layout: Some(layout), root, ..old.clone() };
        options.hierarchy.take_if(|_| matches!(layout, LayoutKind::Atlas | LayoutKind::Auto));
        let extent = if options.implies_backbone_of(old) { Depth::Layout } else { Depth::Backbone };
        self.remake(options, extent);
    }

    /// Finds shortcuts for the vertices where they are now. `None` is the layout's own detour, if it has one.
    pub fn reroute(&mut self, detour: Option<f64>) {
        // An atlas's own links are found only with its positions.
        let is_atlas = detour.is_none() && self.arrangement.layout() == LayoutKind::Atlas;
        let extent = if is_atlas { Depth::Backbone } else { Depth::Routes };
        self.remake(Options { detour, ..self.arrangement.options().clone() }, extent);
    }

    fn remake(&mut self, options: Options, extent: Depth) {
        let options = Options { aspect: aspect_for(self.panes[0].view.size), ..options };
        let (choices, pane) = (self.arrangement.choices().clone(), &self.panes[0]);
        let (scene, placement) = (pane.scene.clone(), self.arrangement.destination(&pane.placement).clone());
        let extent = if choices.is_preview { Depth::Backbone } else { extent };
        let name = match extent {
            Depth::Routes => "Routing",
            Depth::Layout => "Laying out",
            Depth::Backbone => "Bundling",
        };
        let work = move |progress: &Progress| {
            let suited = choices.suited.clone();
            let (choices, points) = if extent == Depth::Routes {
                let mut drawing = choices.drawing.clone();
                drawing.set_positions(bytemuck::cast_slice(placement.points()))?;
                drawing.reroute(options.implied_detour(), progress)?;
                (Choices { drawing, options, ..choices }, placement.points().to_vec())
            } else {
                arranged(&choices, &placement, options, extent, progress)?
            };
            let network = choices.drawing.network();
            let restyled = || {
                let (mut style, mut filters) = (scene.style.clone(), scene.shown.filters().to_vec());
                style.follow(&suited, &choices.suited);
                filters.retain(|filter| filter.subject != Subject::Community || extent != Depth::Backbone);
                network.index_members();
                Scene::new(network.clone(), style, filters, None, progress)
            };
            let scene = (!Arc::ptr_eq(network, &scene.network)).then(restyled).transpose()?;
            Ok(Arranged { placement: Placement::new(network, points), choices, scene })
        };
        self.arrangement.await_state(name, Task::spawn("remake", work));
    }

    /// Shows a scene of another network, whose links and junctions are numbered differently.
    pub(super) fn replace_scene(&mut self, scene: Scene) {
        let same_graph = scene.network.graph.vertex_count() == self.network().graph.vertex_count();
        self.selection.take_if(|focus| !same_graph || matches!(focus, crate::scene::Focus::Bundles(_)));

        self.questions.forget();
        self.panes.truncate(1);
        (self.panes[0].scene, self.panes[0].highlight, self.hover) = (scene, None, None);
        (self.restyling, self.adding_plain, self.plain_placement) = (None, None, None);
        (self.highlighting, self.highlighted) = (None, None);
    }
}

/// A new layout in the place of the old, of a new backbone if that is the extent.
fn arranged(
    old: &Choices,
    placement: &Placement,
    mut options: Options,
    extent: Depth,
    progress: &Progress,
) -> Result<(Choices, Vec<Vec2>)> {
    let mut drawing = old.drawing.clone();
    if extent == Depth::Backbone {
        // The root may have been a junction, or be about to become one.
        options.root.take_if(|id| old.drawing.graph().find(id).is_none());
        drawing = drawing.rebundled(&options, progress)?;
    } else {
        drawing.clear_positions();
        drawing.reroute(None, progress)?;
    }
    if drawing.positions().is_none() {
        drawing.arrange(&options, progress)?;
    }
    let (graph, old_graph) = (drawing.graph(), old.drawing.graph());
    let laid_out = Arc::new(fitted_over(drawing.points()?, placement.bounds()));
    let mut points = laid_out.to_vec();
    let pinned = || old.pins.iter().map(|&vertex| (old_graph.id(vertex), placement.point(vertex)));
    let places: hashbrown::HashMap<&str, Vec2> = pinned().collect();
    for vertex in vertices_of(graph, places.keys().copied()) {
        points[vertex as usize] = places[graph.id(vertex)];
    }
    Ok((Choices::new(drawing, options, places.keys().copied(), laid_out), points))
}

fn vertices_of<'a>(graph: &Graph, ids: impl IntoIterator<Item = &'a str>) -> BTreeSet<u32> {
    let ids = HashSet::<&str>::from_iter(ids);
    graph.vertices().filter(|&vertex| !ids.is_empty() && ids.contains(graph.id(vertex))).collect()
}

/// Scales and moves a layout to cover `bounds`, so that a transition and its pins stay in one place.
fn fitted_over(points: &[Vec2], bounds: Rect) -> Vec<Vec2> {
    let own = Rect::around(points.iter().copied());
    let scale =
        Some(bounds.size().length() / own.size().length()).filter(|scale| scale.is_normal()).unwrap_or(1.0);
    let (from, to) = (own.min.midpoint(own.max), bounds.min.midpoint(bounds.max));
    points.iter().map(|point| to + (point - from) * scale).collect()
}
