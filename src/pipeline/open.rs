//! From a source to bundles. Nothing here prints.

use std::ffi::OsStr;
use std::sync::Arc;
use std::time::Instant;

use super::arrange::Drawn;
use super::parts::Parts;
use super::{Drawing, Options, Origin, Seconds, Source, timed};
use crate::read::Saved;
use crate::{Error, Graph, Import, LayoutKind, Progress, Result, memory, trace};

impl Drawing {
    /// Reads and bundles a graph. `file` is as on the command line: a path, `-` or `sample:NAME`.
    ///
    /// A saved file keeps its backbone, positions and view, unless the options ask for new ones. A map, a
    /// circle, an atlas and a drawing with a detour come back arranged, since routes or style depend on positions.
    pub fn open(file: impl AsRef<OsStr>, options: &Options, progress: &Progress) -> Result<Self> {
        Self::from_source(&Source::from_argument(file.as_ref().to_owned())?, options, progress)
    }

    /// Bundles a graph that has been read. A saved file keeps what it would with [`Self::open`].
    pub fn from_import(import: Import, options: &Options, progress: &Progress) -> Result<Self> {
        Self::from_read(import, Instant::now(), options, progress)
    }

    /// Bundles a graph of the caller's own.
    pub fn from_graph(graph: Graph, options: &Options, progress: &Progress) -> Result<Self> {
        Self::from_import(Import::of_graph(graph), options, progress)
    }

    /// The same graph, bundled afresh with other options.
    pub fn rebundled(&self, options: &Options, progress: &Progress) -> Result<Self> {
        Self::bundle(self.input.clone(), None, Seconds::default(), options, progress)
    }

    pub(crate) fn from_source(source: &Source, options: &Options, progress: &Progress) -> Result<Self> {
        let (start, read) = (Instant::now(), options.time.for_reading(&options.read, progress));
        Self::from_read(trace::timed("read", || source.read(&read))?, start, options, progress)
    }

    /// `start` is when the reading began.
    pub(crate) fn from_read(
        mut import: Import,
        start: Instant,
        options: &Options,
        progress: &Progress,
    ) -> Result<Self> {
        if options.time.compare.is_some() && options.excerpt.collapse.is_some() {
            return Err(Error::Invalid("a comparison of two files cannot be collapsed to its groups".into()));
        }
        let filters =
            options.time.prepare(&mut import, &options.time.for_reading(&options.read, progress))?;
        options.excerpt.apply(&mut import, options, progress)?;
        memory::release_freed_since(start);
        let Import { graph, summary, mut warnings, saved, name, .. } = import;
        warnings.retain(|warning| !warning.ends_with(Saved::ONLY_THE_GRAPH));
        if saved.as_ref().is_some_and(|saved| saved.vertex_count() != graph.vertex_count()) {
            return Err(Error::Invalid(format!("the graph is not the one that was saved in {name}")));
        }
        let seconds = Seconds { read: start.elapsed().as_secs_f64(), ..Seconds::default() };
        let input = Original { graph: Arc::new(graph), name, summary, warnings, was_saved: saved.is_some() };
        Self::bundle(input, saved, seconds, options, progress)?.open_with(filters, progress)
    }

    fn bundle(
        input: Original,
        mut saved: Option<Saved>,
        mut seconds: Seconds,
        options: &Options,
        progress: &Progress,
    ) -> Result<Self> {
        let (options, hint) = options.resolved(&input.graph, saved.as_ref())?;
        let view = saved.as_mut().and_then(|saved| saved.view.take());
        let projection = saved.as_ref().and_then(|saved| saved.projection);
        let mut warnings = input.warnings.clone();
        let (input, mut parts) =
            timed("select", &mut seconds.read, || Parts::new(input, saved, &options, &mut warnings))?;
        // A misspelt root should not cost the user the wait for a backbone.
        options.find_root(&parts.graph, parts.junctions())?;

        let (positions, mut summary) = (parts.positions.take(), input.summary.clone() + &parts.summary);
        let stale_detour = parts.stale_detour;
        let Drawn { network, placed } =
            parts.network(&input.name, &options, progress, &mut seconds, &mut warnings)?;
        warnings.extend_from_slice(network.backbone().warnings());
        summary.extend(network.finding().map(|finding| format!("; {}", finding.describe())));
        if let Some((kind, _)) =
            placed.as_ref().filter(|_| options.layout == Some(LayoutKind::Auto) && options.like.is_none())
        {
            summary += &format!("; drawn with --layout {}", kind.name());
        }
        summary.extend(hint.map(|hint| format!("; {hint}")));
        let mut drawing = Self {
            network: Arc::new(network),
            origin: if positions.is_some() { Origin::Saved } else { Origin::Caller },
            positions: positions.map(Arc::new),
            input,
            summary,
            warnings,
            seconds,
            view,
        };
        if drawing.positions.is_some() {
            drawing.set_projection(projection);
        }
        drawing.add_measures(&options.measures, progress)?;
        let options = Options { detour: options.detour.or(stale_detour), ..options };
        if let Some(placed) = placed {
            return drawing.take_layout(placed, &options, progress).map(|()| drawing);
        }
        match drawing.positions {
            None if options.detour.is_some() || options.layout == Some(LayoutKind::Circle) => {
                drawing.arrange(&options, progress)?
            }
            Some(_) if options.detour.is_some() => drawing.reroute(options.detour, progress)?,
            _ => {}
        }
        Ok(drawing)
    }
}

/// What was read, from which a drawing can be made again.
#[derive(Clone, Debug)]
pub(super) struct Original {
    /// A hierarchy's groups are still vertices here.
    pub graph: Arc<Graph>,
    /// What messages call the source.
    pub name: String,
    pub summary: String,
    pub warnings: Vec<String>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub was_saved: bool,
}
