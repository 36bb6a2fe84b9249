//! A graph that is open: where it came from, and writing it out again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::Vec2;

use super::explorer::Explorer;
use crate::pipeline::{self, Recipe, Source};
use crate::render::Rasteriser;
use crate::scene::{Network, Placement, Style};
use crate::write::figure::{self, FigureFormat, Page};
use crate::write::{self, Document};
use crate::{Error, Progress, Result};

/// Changes the style that a file opens with.
pub(crate) type Restyle = Arc<dyn Fn(Style) -> Style + Send + Sync>;

/// A file to write on another thread. It gives what the user should then be told.
pub(super) type Writing = Box<dyn FnOnce(&Progress) -> Result<Vec<String>> + Send>;

pub(crate) struct Session {
    pub explorer: Explorer,
    pub source: Source,
    /// One line on what was read and assumed.
    pub summary: String,
    pub warnings: Vec<String>,
    pub average_stretch: f64,
    /// Where Save writes, once the work has been saved or if it came from a saved file.
    pub saved_path: Option<PathBuf>,
    pub saved_revision: u64,
    /// The files that were read, which no output may replace.
    inputs: Vec<PathBuf>,
}

impl Session {
    pub fn open(source: Source, recipe: &Recipe, restyle: &Restyle, progress: &Progress) -> Result<Self> {
        let bundled = pipeline::run(&source, recipe, progress)?;
        let mut settings = bundled.settings(recipe, &source)?;
        settings.style = restyle(settings.style);
        let layout = bundled.layout(recipe, progress)?;
        progress.begin("styling", 0)?;

        let path = if let Source::File(path) = &source { Some(path.clone()) } else { None };
        // Only the viewer writes a view, and with part of the graph left out Save would lose the rest.
        let saved_path = path.clone().filter(|path| {
            bundled.view.is_some()
                && !recipe.largest_component
                && path.extension().is_some_and(|end| end == "json")
        });
        let network = Arc::new(Network::new(bundled.graph, bundled.backbone, bundled.bundles));
        let placement = Placement::new(&network, layout.points().to_vec());
        Ok(Self {
            average_stretch: network.bundles.average_stretch(),
            explorer: Explorer::new(network, placement, settings, recipe.seed)?,
            summary: bundled.summary,
            warnings: [bundled.warnings.as_slice(), layout.warnings()].concat(),
            inputs: path.into_iter().chain(recipe.read.nodes.clone()).collect(),
            saved_revision: 0,
            saved_path,
            source,
        })
    }

    pub fn has_unsaved_arrangement(&self) -> bool {
        self.explorer.arrangement.revision() != self.saved_revision
    }

    /// The source's name without folders or extensions.
    pub fn stem(&self) -> String {
        let name = self.source.name();
        let file = name.rsplit(['/', '\\', ':']).next().unwrap_or_default();
        file.split('.').find(|part| !part.is_empty()).unwrap_or("graph").to_owned()
    }

    /// The graph with its backbone, positions and view; or for another program, if the extension names one.
    pub(super) fn save(&self, path: &Path) -> Result<Writing> {
        if self.saved_path.as_deref() != Some(path) {
            self.protect_inputs(path)?;
        }
        if FigureFormat::of(path).is_ok() && path.extension().is_some() || extension(path) == "csv" {
            return Err(Error::Invalid(format!(
                "{}: a graph is saved as .json, .graphml, .gexf or .dot",
                path.display()
            )));
        }
        let (path, view, arranged) =
            (path.to_owned(), self.explorer.saved_view().to_json()?, self.arranged());
        Ok(Box::new(move |progress| {
            let document = arranged.document(progress);
            write::atomically(&path, |out| match exporter(&path) {
                Some(export) => export(out, &document),
                None => write::json(out, &document, Some(&view)),
            })?;
            Ok(vec![format!("Saved {}", path.display())])
        }))
    }

    pub(super) fn save_edges(&self, path: &Path, edges: Vec<u32>) -> Result<Writing> {
        self.protect_inputs(path)?;
        let (path, arranged) = (path.to_owned(), self.arranged());
        Ok(Box::new(move |progress| {
            let count = crate::scene::grouped(edges.len());
            write::atomically(&path, |out| write::edges_csv(out, &arranged.document(progress), edges))?;
            Ok(vec![format!("Saved {count} edges to {}", path.display())])
        }))
    }

    /// Makes the edges' CSV, for the clipboard.
    pub(super) fn edges_as_text(&self, edges: Vec<u32>) -> impl FnOnce(&Progress) -> Result<String> + use<> {
        let arranged = self.arranged();
        move |progress| {
            let mut text = Vec::new();
            write::edges_csv(&mut text, &arranged.document(progress), edges)
                .map_err(|cause| Error::io("the clipboard", cause))?;
            Ok(String::from_utf8_lossy(&text).into_owned())
        }
    }

    /// The bundled pane as it is on the screen, with `magnification` times the pixels each way.
    pub(super) fn export_figure(&self, path: &Path, magnification: u32) -> Result<Writing> {
        self.protect_inputs(path)?;
        let (path, format, pane) = (path.to_owned(), FigureFormat::of(path)?, &self.explorer.panes[0]);
        let (scene, placement, highlight) =
            (pane.scene.clone(), pane.placement.clone(), self.explorer.selected().cloned());
        let mut view = pane.view;
        (view.size, view.scale) = (view.size * magnification, view.scale * magnification as f32);
        Ok(Box::new(move |progress| {
            progress.begin("drawing", 0)?;
            let page = Page::new(&scene, &placement, view, highlight.as_deref(), false);
            // The window's device stays free for the window.
            let notes = figure::save(&path, format, &page, &mut Rasteriser::Cpu)?;
            Ok([format!("Saved {}", path.display())].into_iter().chain(notes).collect())
        }))
    }

    fn protect_inputs(&self, path: &Path) -> Result<()> {
        if self.inputs.iter().any(|input| write::would_replace(path, input)) {
            return Err(Error::Invalid(format!(
                "{} is the file that was opened; choose another name",
                path.display()
            )));
        }
        Ok(())
    }

    fn arranged(&self) -> Arranged {
        let points = self.explorer.panes[0].placement.points().clone();
        Arranged { network: self.explorer.network().clone(), points }
    }
}

type Exporter = fn(&mut dyn std::io::Write, &Document) -> std::io::Result<()>;

/// The writer of another program's format, which keeps no view and so does not count as saving.
pub(super) fn exporter(path: &Path) -> Option<Exporter> {
    match extension(path).as_str() {
        "graphml" => Some(write::graphml),
        "gexf" => Some(write::gexf),
        "dot" | "gv" => Some(write::dot),
        _ => None,
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// What a writer needs, apart from the session, which the user goes on changing.
struct Arranged {
    network: Arc<Network>,
    points: Arc<Vec<Vec2>>,
}

impl Arranged {
    fn document<'a>(&'a self, progress: &'a Progress) -> Document<'a> {
        let Network { graph, backbone, bundles, .. } = &*self.network;
        Document { graph, backbone, bundles, positions: Some(&self.points), progress }
    }
}
