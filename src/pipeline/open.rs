//! From a source to bundles. Nothing here prints.

use std::ffi::OsStr;
use std::sync::Arc;
use std::time::Instant;

use super::{Drawing, Options, Origin, Seconds, Source};
use crate::bundle::Network;
use crate::graph::NONE;
use crate::read::Saved;
use crate::{Backbone, Bundles, Error, Graph, Import, Progress, Result, trace};

impl Drawing {
    /// Reads and bundles a graph. `file` is as on the command line: a path, `-` or `sample:NAME`.
    ///
    /// A saved file keeps its backbone, positions and view, unless the options ask for new ones.
    pub fn open(file: impl AsRef<OsStr>, options: &Options, progress: &Progress) -> Result<Self> {
        Self::from_source(&Source::from_argument(file.as_ref().to_owned())?, options, progress)
    }

    /// Bundles a graph that has been read. A saved file keeps what it would with [`Self::open`].
    pub fn from_import(import: Import, options: &Options, progress: &Progress) -> Result<Self> {
        Self::bundle(import, Instant::now(), options, progress)
    }

    /// Bundles a graph of the caller's own.
    pub fn from_graph(graph: Graph, options: &Options, progress: &Progress) -> Result<Self> {
        Self::from_import(Import::of_graph(graph), options, progress)
    }

    pub(crate) fn from_source(source: &Source, options: &Options, progress: &Progress) -> Result<Self> {
        let (start, mut read) = (Instant::now(), options.read.clone());
        read.progress = progress.clone();
        Self::bundle(trace::timed("read", || source.read(&read))?, start, options, progress)
    }

    fn bundle(import: Import, start: Instant, options: &Options, progress: &Progress) -> Result<Self> {
        let Import { mut graph, mut summary, mut warnings, mut saved, name, .. } = import;
        warnings.retain(|warning| !warning.ends_with(Saved::ONLY_THE_GRAPH));
        if saved.as_ref().is_some_and(|saved| saved.parents.len() != graph.vertex_count()) {
            return Err(Error::Invalid(format!("the graph is not the one that was saved in {name}")));
        }
        if options.largest_component {
            let before = graph.vertex_count();
            graph = largest_component(graph, saved.as_mut());
            let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
            if vertices < before {
                summary += &format!("; kept the largest component ({vertices} vertices, {edges} edges)");
            }
        }
        // A misspelt root should not cost the user the wait for a backbone.
        options.for_layout(&graph, progress)?;
        let mut seconds = Seconds { read: start.elapsed().as_secs_f64(), ..Seconds::default() };

        let positions = saved.as_mut().and_then(|saved| saved.positions.take());
        let positions = positions.filter(|_| options.layout.is_none() && options.root.is_none());
        let view = saved.as_mut().and_then(|saved| saved.view.take());
        let restore = |saved: Saved| {
            Backbone::from_parents(&graph, saved.parents, saved.weights).map_err(|error| Error::Input {
                file: name.clone(),
                line: None,
                cause: format!("the saved backbone is damaged ({error}); --tree refined finds a new one"),
            })
        };
        let kept = saved.filter(|_| options.tree.is_none());
        let backbone =
            kept.map(|saved| timed("restore", &mut seconds.tree, || restore(saved))).transpose()?;
        let network = network(Arc::new(graph), backbone, options, progress, &mut seconds)?;
        warnings.extend_from_slice(network.backbone().warnings());
        Ok(Self {
            network: Arc::new(network),
            origin: if positions.is_some() { Origin::Saved } else { Origin::Caller },
            positions: positions.map(Arc::new),
            name,
            summary,
            warnings,
            seconds,
            view,
        })
    }
}

/// Routes the graph along `backbone`, or else along a new one.
fn network(
    graph: Arc<Graph>,
    backbone: Option<Backbone>,
    options: &Options,
    progress: &Progress,
    seconds: &mut Seconds,
) -> Result<Network> {
    let find = || Backbone::new(&graph, &options.for_tree(progress));
    let backbone = timed("tree", &mut seconds.tree, || backbone.map_or_else(find, Ok))?;
    let bundles = timed("bundle", &mut seconds.bundle, || Bundles::new(&graph, &backbone, progress))?;
    Ok(Network::new(graph, backbone, bundles))
}

/// Runs one phase, tracing it and adding its time to `seconds`.
fn timed<T>(phase: &'static str, seconds: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let outcome = trace::timed(phase, work);
    *seconds += start.elapsed().as_secs_f64();
    outcome
}

/// Cuts the graph down to its largest component, and its saved parents and positions with it.
fn largest_component(graph: Graph, saved: Option<&mut Saved>) -> Graph {
    let Some(saved) = saved else { return graph.largest_component() };
    let old_ids: Vec<String> = graph.vertices().map(|vertex| graph.id(vertex).to_owned()).collect();
    let graph = graph.largest_component();

    // Vertices keep their order, so one pass over both lists of ids pairs them up.
    let mut survivors = graph.vertices().peekable();
    let renumber = |id: &String| survivors.next_if(|&vertex| graph.id(vertex) == id).unwrap_or(NONE);
    let new_numbers: Vec<u32> = old_ids.iter().map(renumber).collect();
    let kept = || (0..new_numbers.len()).filter(|&old| new_numbers[old] != NONE);
    let new_parent = |old: usize| new_numbers.get(saved.parents[old] as usize).copied().unwrap_or(NONE);
    saved.parents = kept().map(new_parent).collect();
    if let Some(positions) = &mut saved.positions {
        *positions = kept().map(|old| positions[old]).collect();
    }
    graph
}
