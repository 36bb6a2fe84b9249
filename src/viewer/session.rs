//! A graph that is open: where it came from, and writing it out again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::explorer::Explorer;
use super::rows::Listed;
use crate::pipeline::Source;
use crate::render::Rasteriser;
use crate::scene::{Paper, SavedView, Scene, Shot, Style};
use crate::shape::Size;
use crate::write::figure::{self, FigureFormat, Sheet};
use crate::write::{self, Document};
use crate::{
    Drawing, Error, ExportFormat, Import, LayoutKind, Options, Progress, Result, Theme, TreeKind, TreeOptions,
};

/// Changes the style that a file opens with.
pub(crate) type Restyle = Arc<dyn Fn(Style) -> Style + Send + Sync>;

/// A file to write on another thread. It gives what the user should then be told.
pub(super) type Writing = Box<dyn FnOnce(&Progress) -> Result<Vec<String>> + Send>;

pub(crate) struct Session {
    pub explorer: Explorer,
    pub source: Source,
    pub opened_with: Options,
    /// Where Save writes, once the work has been saved or if it came from a saved file.
    pub saved_path: Option<PathBuf>,
    pub saved_revision: u64,
    /// The session that this is a part of, opened alone.
    pub outer: Option<Box<Session>>,
    /// What the breadcrumbs call such a part.
    pub name: String,
    /// The files that were read, which no output may replace.
    pub(super) inputs: Vec<PathBuf>,
}

impl Session {
    pub(super) fn new(explorer: Explorer, source: Source, opened_with: Options) -> Self {
        let (name, inputs) = Default::default();
        Self { explorer, source, opened_with, saved_path: None, saved_revision: 0, outer: None, name, inputs }
    }

    /// The drawing takes `theme`, unless it was saved with a style or `restyle` gives it another.
    pub fn open(
        source: Source,
        options: &Options,
        theme: Theme,
        restyle: &Restyle,
        progress: &Progress,
    ) -> Result<Self> {
        let (start, read) = (std::time::Instant::now(), options.time.for_reading(&options.read, progress));
        let import = crate::trace::timed("read", || source.read(&read))?;
        let view = import.saved.as_ref().and_then(|saved| saved.view.as_ref());
        let (has_view, has_style) = (view.is_some(), view.is_some_and(|view| view["style"].is_object()));
        let (wanted, preview) = (options, preview_of(&import, options)?);
        let options = preview.as_ref().unwrap_or(options);
        let mut drawing = Drawing::from_read(import, start, options, progress)?;
        let mut suited = drawing.style()?;
        suited.theme = if has_style { suited.theme } else { theme };
        let mut style = restyle(suited.clone());
        // Single edges are most of the work of drawing, so a preview goes without unless a mode was chosen.
        let own_mode = (preview.is_some() && style.mode == suited.mode).then_some(crate::Mode::Bundles);
        style.mode = own_mode.unwrap_or(style.mode);
        if drawing.positions().is_none() {
            drawing.arrange(options, progress)?;
        }
        progress.begin("styling", 0)?;
        let settings = SavedView { style, ..drawing.settings()? };

        let path = if let Source::File(path) = &source { Some(path.clone()) } else { None };
        // Only the viewer writes a view, and with part of the graph left out Save would lose the rest.
        let saved_path = path.clone().filter(|path| {
            has_view
                && !options.largest_component
                && options.time.compare.is_none()
                && options.excerpt == Default::default()
                && path.extension().is_some_and(|end| end == "json")
        });
        let mut explorer = Explorer::new(drawing, options, settings)?;
        if preview.is_some() {
            explorer.mark_preview(wanted.clone(), own_mode);
        }
        let older = options.time.compare.clone().map(PathBuf::from);
        let inputs = path.into_iter().chain(options.read.nodes.clone()).chain(older).collect();
        Ok(Self { inputs, saved_path, ..Self::new(explorer, source, wanted.clone()) })
    }

    /// One line on what was read and assumed.
    pub fn summary(&self) -> &str {
        self.explorer.drawing().summary()
    }

    pub fn warnings(&self) -> &[String] {
        self.explorer.drawing().warnings()
    }

    pub fn has_unsaved_changes(&self) -> bool {
        self.explorer.revision() != self.saved_revision
    }

    /// The name of the file that the work is in, without folders.
    pub fn file_name(&self) -> String {
        let read = if let Source::File(path) = &self.source { Some(path) } else { None };
        let name = self.saved_path.as_ref().or(read).and_then(|path| path.file_name());
        name.map_or_else(|| self.stem(), |name| name.to_string_lossy().into_owned())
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
        let loses_filters =
            format_of(&path) != ExportFormat::Json && self.explorer.scene().shown.hides_anything();
        Ok(Box::new(move |progress| {
            drawing.export(&path, format_of(&path), progress)?;
            let warning = "It holds what the filters hide too. \"Export what is shown\" leaves that out.";
            Ok([format!("Saved {}", path.display())]
                .into_iter()
                .chain(loses_filters.then(|| warning.into()))
                .collect())
        }))
    }

    pub(super) fn export_shown(&self, path: &Path) -> Result<Writing> {
        let unknown = || {
            Error::Invalid(format!(
                "{}: end the name in .csv, .json, .graphml, .gexf, .dot or .geojson",
                path.display()
            ))
        };
        let (format, drawing, path) =
            (ExportFormat::of(path).ok_or_else(unknown)?, self.as_seen()?, path.to_owned());
        format.files(&path, true).iter().try_for_each(|(path, _)| self.protect_inputs(path))?;
        Ok(Box::new(move |progress| {
            let written = drawing.export_shown(&path, format, progress)?;
            Ok(written.iter().map(|path| format!("Saved {}", path.display())).collect())
        }))
    }

    pub(super) fn save_rows(&self, path: &Path, rows: Listed) -> Result<Writing> {
        self.protect_inputs(path)?;
        let (path, shown) = (path.to_owned(), self.explorer.scene().shown.clone());
        Ok(Box::new(move |progress| {
            write::atomically(&path, |out| rows.write(out, &Document::new(&shown, None, progress)))?;
            Ok(vec![format!("Saved {}", path.display())])
        }))
    }

    /// Makes the rows' CSV, for the clipboard.
    pub(super) fn rows_as_text(&self, rows: Listed) -> impl FnOnce(&Progress) -> Result<String> + use<> {
        let shown = self.explorer.scene().shown.clone();
        move |progress| {
            let mut text = Vec::new();
            rows.write(&mut text, &Document::new(&shown, None, progress))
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
        // Side by side, the pane has only the older side. A figure shows both in one.
        let explorer = &self.explorer;
        let both_sides = (explorer.side_by_side && explorer.is_comparing_sides())
            .then(|| (explorer.style.clone(), explorer.filters.clone()));
        Ok(Box::new(move |progress| {
            let (scene, highlight) = match both_sides {
                Some((style, filters)) => {
                    (Scene::new(scene.network.clone(), style, filters, None, progress)?, None)
                }
                None => (scene, highlight),
            };
            progress.begin("drawing", 0)?;
            view.camera = scene.frame(&placement, view, camera, highlight.as_deref());
            let sheet = Sheet::new(Shot { scene, placement, highlight, view }, false)
                .with_attributes(attributes || format != FigureFormat::Html)?;
            // The window's device stays free for the window.
            let notes = figure::save(&path, format, &sheet, &mut Rasteriser::Cpu)?;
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
        let (explorer, mut drawing) = (&self.explorer, self.explorer.drawing().clone());
        drawing.set_positions(bytemuck::cast_slice(explorer.panes[0].placement.points()))?;
        drawing.set_view(&explorer.saved_view(), None)?;
        Ok(drawing)
    }
}

/// The options of a quick first drawing, if the one asked for would be a long wait.
fn preview_of(import: &Import, options: &Options) -> Result<Option<Options>> {
    let (resolved, _) = options.resolved(&import.graph, None)?;
    let is_slow = import.saved.is_none()
        && Size::of(&import.graph) == Size::Huge
        && resolved.hierarchy.is_none()
        && resolved.detour.is_none()
        && resolved.like.is_none()
        && matches!(
            resolved.layout.unwrap_or_default(),
            LayoutKind::Force | LayoutKind::Atlas | LayoutKind::Auto
        );
    let tree = Some(TreeOptions { kind: TreeKind::Bfs, ..TreeOptions::default() });
    Ok(is_slow.then(|| Options { tree, layout: Some(LayoutKind::Radial), ..options.clone() }))
}

/// What Save writes there. Only JSON keeps the view, and so counts as saving.
pub(super) fn format_of(path: &Path) -> ExportFormat {
    ExportFormat::of(path).unwrap_or(ExportFormat::Json)
}
