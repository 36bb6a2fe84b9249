//! The one way from a graph to statistics, figures and exports. The program, the viewer and users of
//! the library all go through [`Drawing`].

mod export;
mod open;
mod options;
mod query;
mod source;
mod stats;

pub use export::ExportFormat;
pub use options::Options;
pub use query::Routes;
pub use stats::Stats;

pub(crate) use source::Source;
pub(crate) use stats::Seconds;

use std::sync::Arc;

use glam::Vec2;

use crate::bundle::Network;
use crate::scene::SavedView;
use crate::{Error, Figure, Graph, Layout, LayoutKind, Progress, Result, Style, trace};

/// A bundled graph, with positions once it has been arranged. A clone shares the large parts.
///
/// Its methods return an error where a number is out of range; they do not panic.
#[derive(Clone, Debug)]
pub struct Drawing {
    network: Arc<Network>,
    positions: Option<Arc<Vec<Vec2>>>,
    origin: Origin,
    /// What messages call the source.
    name: String,
    summary: String,
    warnings: Vec<String>,
    seconds: Seconds,
    /// A saved view, as it was in the file, so that an export passes on what it does not understand.
    view: Option<serde_json::Value>,
}

/// Where the positions came from.
#[derive(Clone, Debug)]
enum Origin {
    Saved,
    Layout { kind: LayoutKind, root: Option<String> },
    Caller,
}

impl Drawing {
    /// The graph.
    pub fn graph(&self) -> &Graph {
        &self.network.graph
    }

    /// One line on what was read and assumed.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// What the user should check, from every step so far.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Lays the backbone out anew, as the options say.
    pub fn arrange(&mut self, options: &Options, progress: &Progress) -> Result<()> {
        let (network, choices) = (&self.network, options.for_layout(self.graph(), progress)?);
        let layout = trace::timed("layout", || Layout::new(&network.graph, network.backbone(), &choices))?;
        self.warnings.extend_from_slice(layout.warnings());
        self.positions = Some(Arc::new(layout.into_points()));
        self.origin = Origin::Layout { kind: choices.kind, root: options.root.clone() };
        Ok(())
    }

    /// Each vertex's x and y, with y running down; `None` until there are some.
    pub fn positions(&self) -> Option<&[[f32; 2]]> {
        self.positions.as_ref().map(|points| bytemuck::cast_slice(points.as_slice()))
    }

    /// Takes the caller's own positions: a finite x and y for each vertex.
    pub fn set_positions(&mut self, positions: &[[f32; 2]]) -> Result<()> {
        let (graph, points) = (self.graph(), bytemuck::cast_slice::<_, Vec2>(positions));
        if points.len() != graph.vertex_count() {
            let (given, needed) = (points.len(), graph.vertex_count());
            return Err(Error::Invalid(format!("there are {given} positions for {needed} vertices")));
        }
        if let Some(vertex) = graph.vertices().find(|&vertex| !points[vertex as usize].is_finite()) {
            return Err(Error::Invalid(format!("the position of {:?} is not finite", graph.id(vertex))));
        }
        (self.positions, self.origin) = (Some(Arc::new(points.to_vec())), Origin::Caller);
        Ok(())
    }

    /// Drops the positions, so that exports leave them out.
    pub fn clear_positions(&mut self) {
        (self.positions, self.origin) = (None, Origin::Caller);
    }

    /// A saved file's style, or else one that suits the graph. Fails if the saved view is damaged.
    pub fn style(&self) -> Result<Style> {
        Ok(self.settings()?.style)
    }

    /// A figure of the drawing, on a saved file's view if there is one. Fails until there are positions.
    pub fn figure(&self) -> Result<Figure> {
        Ok(Figure::of_network(self.network.clone(), self.points()?.clone(), self.settings()?))
    }

    pub(crate) fn points(&self) -> Result<&Arc<Vec<Vec2>>> {
        let missing = || Error::Invalid("the drawing has no positions yet; arrange it, or set some".into());
        self.positions.as_ref().ok_or_else(missing)
    }

    /// A saved file's view, or the default. Its camera and pins mean nothing once the positions are new.
    pub(crate) fn settings(&self) -> Result<SavedView> {
        let saved = self.view.clone().map(|json| SavedView::from_json(json, &self.name));
        let unsaved = || SavedView { style: Style::suited_to(self.graph()), ..SavedView::default() };
        let view = saved.transpose()?.unwrap_or_else(unsaved);
        let (layout, root) = match self.origin.clone() {
            Origin::Saved => return Ok(view),
            Origin::Layout { kind, root } => (kind, root),
            Origin::Caller => Default::default(),
        };
        Ok(SavedView { camera: None, pins: Vec::new(), layout, root, ..view })
    }
}

#[cfg(feature = "viewer")]
impl Drawing {
    pub(crate) fn network(&self) -> &Arc<Network> {
        &self.network
    }

    pub(crate) fn has_saved_view(&self) -> bool {
        self.view.is_some()
    }

    /// The drawing as the user now has it on the screen.
    pub(crate) fn as_seen(
        &self,
        network: Arc<Network>,
        points: Arc<Vec<Vec2>>,
        view: &SavedView,
    ) -> Result<Self> {
        let view = Some(view.to_json()?);
        Ok(Self { network, positions: Some(points), origin: Origin::Saved, view, ..self.clone() })
    }
}
