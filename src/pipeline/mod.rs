//! The one way from a graph to statistics, figures and exports. The program, the viewer and users of
//! the library all go through [`Drawing`].

mod answers;
mod arrange;
mod excerpt;
mod export;
mod like;
#[cfg(test)]
mod map_tests;
mod measure;
mod open;
mod options;
mod parts;
#[cfg(feature = "cli")]
mod plotting;
mod query;
mod questions;
mod source;
mod stats;
#[cfg(test)]
mod subset_tests;
#[cfg(test)]
mod text_tests;
mod ties;

pub use excerpt::Excerpt;
mod time;

pub use export::ExportFormat;
pub use like::Earlier;
pub use measure::Measures;
pub use options::Options;
pub use query::{Group, Routes};
pub use stats::Stats;
pub use time::TimeOptions;

#[cfg(feature = "viewer")]
pub(crate) use options::MAP_DETOUR;
pub(crate) use source::Source;
pub(crate) use stats::Seconds;

use std::sync::Arc;
use std::time::Instant;

use glam::Vec2;

use self::open::Original;
use crate::bundle::Network;
use crate::scene::{Ring, SavedView};
use crate::{
    Error, Figure, Filter, Graph, Hierarchy, LayoutKind, Progress, Result, Style, Subset, layout, memory,
    trace,
};

/// A bundled graph, with positions once it has been arranged. A clone shares the large parts.
///
/// Its *nodes* are the graph's vertices and, numbered after them, a hierarchy's junctions.
/// Its methods return an error where a number is out of range; they do not panic.
#[derive(Clone, Debug)]
pub struct Drawing {
    network: Arc<Network>,
    positions: Option<Arc<Vec<Vec2>>>,
    origin: Origin,
    input: Original,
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
    Layout {
        kind: LayoutKind,
        root: Option<String>,
        /// Whether that is what [`LayoutKind::Auto`] chose.
        was_chosen: bool,
    },
    Caller,
}

impl Drawing {
    /// The graph. Vertices that only stood for a hierarchy's groups are not in it.
    pub fn graph(&self) -> &Graph {
        &self.network.graph
    }

    /// The number of nodes that are not vertices.
    pub fn junction_count(&self) -> usize {
        self.network.node_count() - self.graph().vertex_count()
    }

    /// One line on what was read and assumed.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// What the user should check, from every step so far.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Replaces the shortcuts with those that keep every route within `detour` times its edge's length
    /// at the present positions, or with none. The tree stays.
    pub fn reroute(&mut self, detour: Option<f64>, progress: &Progress) -> Result<()> {
        let (network, points) = (&self.network, self.points().cloned());
        let rerouted = timed("route", &mut self.seconds.bundle, || match detour {
            Some(detour) => layout::with_shortcuts(network, &points?, detour, progress).map(Arc::new),
            None if network.detour().is_none() && network.shortcuts().len() == 0 => Ok(network.clone()),
            None => network.without_shortcuts(progress).map(Arc::new),
        });
        self.network = rerouted?;
        Ok(())
    }

    /// Each node's x and y, with y running down; `None` until there are some.
    pub fn positions(&self) -> Option<&[[f32; 2]]> {
        self.positions.as_ref().map(|points| bytemuck::cast_slice(points.as_slice()))
    }

    /// Takes the caller's own positions: a finite x and y for each node, or for the vertices alone, whose
    /// junctions then go to their means. Routes stay as they are until [`Self::reroute`].
    pub fn set_positions(&mut self, positions: &[[f32; 2]]) -> Result<()> {
        let (network, points) = (&self.network, bytemuck::cast_slice::<_, Vec2>(positions));
        let (given, needed) = (points.len(), network.graph.vertex_count());
        if given != needed && given != network.node_count() {
            return Err(Error::Invalid(format!("there are {given} positions for {needed} vertices")));
        }
        if let Some(node) = points.iter().position(|point| !point.is_finite()) {
            return Err(Error::Invalid(format!(
                "the position of {:?} is not finite",
                network.id(node as u32)
            )));
        }
        let points = layout::with_junctions(network, points.to_vec());
        (self.positions, self.origin) = (Some(Arc::new(points)), Origin::Caller);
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

    /// A saved file's filters, or those that were set since.
    pub fn filters(&self) -> Result<Vec<Filter>> {
        Ok(self.settings()?.filters)
    }

    /// Replaces the filters. Figures and [`Self::export_shown`] follow them, and a JSON export keeps them.
    /// Routes and positions stay as they are.
    pub fn set_filters(&mut self, filters: Vec<Filter>) -> Result<()> {
        self.set_view(&SavedView { filters, ..SavedView::default() }, Some("filters"))
    }

    /// Replaces the style, which figures follow and a JSON export keeps.
    pub fn set_style(&mut self, style: Style) -> Result<()> {
        style.validate()?;
        self.set_view(&SavedView { style, ..SavedView::default() }, Some("style"))
    }

    /// Replaces the saved view, or `only` one key of it.
    pub(crate) fn set_view(&mut self, view: &SavedView, only: Option<&str>) -> Result<()> {
        let (mut json, old) = (view.to_json()?, self.view.take().filter(serde_json::Value::is_object));
        if let Some(key) = only {
            let part = std::mem::replace(&mut json, old.unwrap_or_default())[key].take();
            json[key] = part;
        }
        self.view = Some(json);
        Ok(())
    }

    /// What the filters show. Fails if one names an attribute that the graph does not have.
    pub fn subset(&self, progress: &Progress) -> Result<Subset> {
        Subset::new(self.network.clone(), self.filters()?, progress)
    }

    /// The hierarchies that the input seems to have, for [`Options::hierarchy`].
    pub fn hierarchies(&self) -> Vec<Hierarchy> {
        Hierarchy::likely(&self.input.graph)
    }

    /// A figure of the drawing, on a saved file's view if there is one. Fails until there are positions.
    pub fn figure(&self) -> Result<Figure> {
        Ok(Figure::of_network(self.network.clone(), self.points()?.clone(), self.settings()?))
    }

    pub(crate) fn network(&self) -> &Arc<Network> {
        &self.network
    }

    pub(crate) fn suited_style(&self) -> Style {
        let ring = self.positions.as_ref().and_then(|points| Ring::of(&self.network, points));
        self.adapted(Style::suited_to(&self.network, ring.is_some()))
    }

    pub(crate) fn points(&self) -> Result<&Arc<Vec<Vec2>>> {
        let missing = || Error::Invalid("the drawing has no positions yet; arrange it, or set some".into());
        self.positions.as_ref().ok_or_else(missing)
    }

    /// A saved file's view, or the default. Its camera and pins mean nothing once the positions are new.
    pub(crate) fn settings(&self) -> Result<SavedView> {
        let saved = self.view.clone().map(|json| SavedView::from_json(json, &self.input.name));

        let mut view = saved.transpose()?.unwrap_or_default();
        if self.view.as_ref().is_none_or(|json| json.get("style").is_none()) {
            view.style = self.suited_style();
        }
        let (layout, root) = match self.origin.clone() {
            Origin::Saved => return Ok(SavedView { layout: self.layout().unwrap_or(view.layout), ..view }),
            Origin::Layout { kind, root, .. } => (kind, root),
            Origin::Caller => Default::default(),
        };
        Ok(SavedView { camera: None, pins: Vec::new(), layout, root, ..view })
    }
}

/// Runs one phase, tracing it and adding its time to `seconds`.
fn timed<T: Send>(phase: &'static str, seconds: &mut f64, work: impl FnOnce() -> T + Send) -> T {
    let start = Instant::now();
    // From outside the pool, each small parallel step would have to wake a thread and sleep until it is done.
    let outcome = trace::timed(phase, || rayon::scope(|_| work()));
    memory::release_freed_since(start);
    *seconds += start.elapsed().as_secs_f64();
    outcome
}
