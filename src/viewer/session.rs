//! A graph that is open: where it came from, and writing it out again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::explorer::Explorer;
use crate::pipeline::Source;
use crate::render::Rasteriser;
use crate::scene::{Paper, SavedView, Style};
use crate::write;
use crate::write::figure::{self, FigureFormat, Page};
use crate::{
    Drawing, Error, ExportFormat, Import, LayoutKind, Options, Progress, ReadOptions, Result, TreeKind,
    TreeOptions,
};

/// From this many edges, a draft is shown first.
const DRAFT_EDGES: usize = 1_000_000;

/// Changes the style that a file opens with.
pub(crate) type Restyle = Arc<dyn Fn(Style) -> Style + Send + Sync>;

/// A file to write on another thread. It gives what the user should then be told.
pub(super) type Writing = Box<dyn FnOnce(&Progress) -> Result<Vec<String>> + Send>;

pub(crate) struct Session {
    pub explorer: Explorer,
    pub source: Source,
    /// Where Save writes, once the work has been saved or if it came from a saved file.
    pub saved_path: Option<PathBuf>,
    pub saved_revision: u64,
    /// The files that were read, which no output may replace.
    inputs: Vec<PathBuf>,
}

impl Session {
    pub fn open(source: Source, options: &Options, restyle: &Restyle, progress: &Progress) -> Result<Self> {
        let (start, read) =
            (std::time::Instant::now(), ReadOptions { progress: progress.clone(), ..options.read.clone() });
        let import = crate::trace::timed("read", || source.read(&read))?;
        let (wanted, draft) = (options, draft_of(&import, options)?);
        let options = draft.as_ref().unwrap_or(options);
        let mut drawing = Drawing::from_read(import, start, options, progress)?;
        let suited = drawing.style()?;
        let mut style = restyle(suited.clone());
        // Single edges are most of the work of drawing, so a draft goes without unless a mode was chosen.
        let own_mode = (draft.is_some() && style.mode == suited.mode).then_some(crate::Mode::Bundles);
        style.mode = own_mode.unwrap_or(style.mode);
        if drawing.positions().is_none() {
            drawing.arrange(options, progress)?;
        }
        progress.begin("styling", 0)?;
        let settings = SavedView { style, ..drawing.settings()? };

        let path = if let Source::File(path) = &source { Some(path.clone()) } else { None };
        // Only the viewer writes a view, and with part of the graph left out Save would lose the rest.
        let saved_path = path.clone().filter(|path| {
            drawing.has_saved_view()
                && !options.largest_component
                && path.extension().is_some_and(|end| end == "json")
        });
        let mut explorer = Explorer::new(drawing, options, settings)?;
        if draft.is_some() {
            explorer.finish_draft(wanted.clone(), own_mode);
        }
        Ok(Self {
            explorer,
            inputs: path.into_iter().chain(options.read.nodes.clone()).collect(),
            saved_revision: 0,
            saved_path,
            source,
        })
    }

    /// One line on what was read and assumed.
    pub fn summary(&self) -> &str {
        self.explorer.drawing().summary()
    }

    pub fn warnings(&self) -> &[String] {
        self.explorer.drawing().warnings()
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
        if FigureFormat::of(path).is_ok() && path.extension().is_some()
            || format_of(path) == ExportFormat::Csv
        {
            return Err(Error::Invalid(format!(
                "{}: a graph is saved as .json, .graphml, .gexf or .dot",
                path.display()
            )));
        }
        let (path, drawing) = (path.to_owned(), self.as_seen()?);
        Ok(Box::new(move |progress| {
            drawing.export(&path, format_of(&path), progress)?;
            Ok(vec![format!("Saved {}", path.display())])
        }))
    }

    pub(super) fn save_edges(&self, path: &Path, edges: Vec<u32>) -> Result<Writing> {
        self.protect_inputs(path)?;
        let (path, drawing) = (path.to_owned(), self.as_seen()?);
        Ok(Box::new(move |progress| {
            let count = crate::scene::grouped(edges.len());
            write::atomically(&path, |out| drawing.write_edges(out, edges, progress))?;
            Ok(vec![format!("Saved {count} edges to {}", path.display())])
        }))
    }

    /// Makes the edges' CSV, for the clipboard.
    pub(super) fn edges_as_text(&self, edges: Vec<u32>) -> impl FnOnce(&Progress) -> Result<String> + use<> {
        let drawing = self.as_seen();
        move |progress| {
            let mut text = Vec::new();
            drawing?
                .write_edges(&mut text, edges, progress)
                .map_err(|cause| Error::io("the clipboard", cause))?;
            Ok(String::from_utf8_lossy(&text).into_owned())
        }
    }

    /// The bundled pane as it is on the screen, with `magnification` times the pixels each way, or on
    /// the style's paper.
    pub(super) fn export_figure(&self, path: &Path, magnification: u32, attributes: bool) -> Result<Writing> {
        self.protect_inputs(path)?;
        let (path, format, pane) = (path.to_owned(), FigureFormat::of(path)?, &self.explorer.panes[0]);
        let (scene, placement, highlight) =
            (pane.scene.clone(), pane.placement.clone(), self.explorer.selected().cloned());
        let mut view = pane.view;
        (view.size, view.scale) = (view.size * magnification, view.scale * magnification as f32);
        if let Some(paper) = Paper::new(&scene.style, None) {
            view = paper.view()?;
        }
        let is_refitted = view.size != pane.view.size * magnification && pane.view.camera == pane.home;
        let camera = self.explorer.saved_view().camera_for(&view).filter(|_| !is_refitted);
        Ok(Box::new(move |progress| {
            progress.begin("drawing", 0)?;
            view.camera = scene.frame(&placement, view, camera, highlight.as_deref());
            let page =
                Page::new(&scene, &placement, view, highlight.as_deref(), false).with_attributes(attributes);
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

    pub(super) fn as_seen(&self) -> Result<Drawing> {
        let (explorer, points) = (&self.explorer, self.explorer.panes[0].placement.points());
        explorer.drawing().as_seen(points.clone(), &explorer.saved_view())
    }
}

/// The options of a quick first drawing, if the one asked for would be a long wait.
fn draft_of(import: &Import, options: &Options) -> Result<Option<Options>> {
    let (resolved, _) = options.resolved(&import.graph, None)?;
    let is_slow = import.saved.is_none()
        && import.graph.edge_count() >= DRAFT_EDGES
        && resolved.hierarchy.is_none()
        && resolved.detour.is_none()
        && resolved.layout.unwrap_or_default() == LayoutKind::Force;
    let tree = Some(TreeOptions { kind: TreeKind::Bfs, ..TreeOptions::default() });
    Ok(is_slow.then(|| Options { tree, layout: Some(LayoutKind::Radial), ..options.clone() }))
}

/// What Save writes there. Only JSON keeps the view, and so counts as saving.
pub(super) fn format_of(path: &Path) -> ExportFormat {
    ExportFormat::of(path).unwrap_or(ExportFormat::Json)
}
