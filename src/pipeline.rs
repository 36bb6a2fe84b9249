//! From a source to bundles: the steps that every command and the viewer share. Nothing here prints.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Instant;

use glam::Vec2;

use crate::graph::NONE;
use crate::read::Saved;
use crate::samples::{SAMPLES, Sample};
use crate::scene::SavedView;
use crate::trace;
use crate::write::Document;
use crate::{
    Backbone, Bundles, Error, Graph, Import, Layout, LayoutKind, LayoutOptions, Progress, ReadOptions,
    Result, TreeOptions,
};

/// Where a graph comes from.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    File(PathBuf),
    Stdin,
    Sample(&'static Sample),
}

impl Source {
    /// Reads a command's FILE: a path, `-`, or `sample:NAME`.
    pub fn from_argument(argument: OsString) -> Result<Self> {
        if argument == "-" {
            return Ok(Self::Stdin);
        }
        let Some(name) = argument.to_str().and_then(|text| text.strip_prefix("sample:")) else {
            return Ok(Self::File(argument.into()));
        };
        SAMPLES.iter().find(|sample| sample.name == name).map(Self::Sample).ok_or_else(|| {
            let names: Vec<&str> = SAMPLES.iter().map(|sample| sample.name).collect();
            Error::Invalid(format!("there is no such sample; the samples are {}", names.join(", ")))
        })
    }

    /// What to call it in a message or a title.
    pub fn name(&self) -> Cow<'_, str> {
        match self {
            Self::File(path) => path.to_string_lossy(),
            Self::Stdin => "standard input".into(),
            Self::Sample(sample) => format!("sample:{}", sample.name).into(),
        }
    }

    fn read(&self, options: &ReadOptions) -> Result<Import> {
        match self {
            Self::File(path) => Import::from_path(path, options),
            Self::Stdin => Import::from_reader(std::io::stdin(), &self.name(), options),
            Self::Sample(sample) => Import::from_reader(sample.bytes, sample.file_name, options),
        }
    }
}

/// What to do with a source. The seed here, and the progress given to [`run`], replace those inside
/// `read` and `tree`.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub read: ReadOptions,
    pub largest_component: bool,
    /// `None` keeps a saved file's backbone, and otherwise means the defaults.
    pub tree: Option<TreeOptions>,
    pub seed: u64,
    /// `None` keeps a saved file's positions, and otherwise means the default.
    pub layout: Option<LayoutKind>,
    /// The id or label of the vertex to root the layout at.
    pub root: Option<String>,
    /// The width of the frame to fill, over its height.
    pub aspect: f32,
}

impl Default for Recipe {
    fn default() -> Self {
        Self {
            read: ReadOptions::default(),
            largest_component: false,
            tree: None,
            seed: 0,
            layout: None,
            root: None,
            aspect: LayoutOptions::default().aspect,
        }
    }
}

impl Recipe {
    /// The options for laying `graph` out. Fails if the root is not one of its vertices.
    pub fn layout_options(&self, graph: &Graph, progress: &Progress) -> Result<LayoutOptions> {
        let find = |name: &str| {
            let missing = || format!("cannot root the layout at \"{name}\": no vertex has that id or label");
            graph.find(name).ok_or_else(|| Error::Invalid(missing()))
        };
        let mut options = LayoutOptions::default();
        (options.kind, options.aspect) = (self.layout.unwrap_or_default(), self.aspect);
        (options.seed, options.progress) = (self.seed, progress.clone());
        options.root = self.root.as_deref().map(find).transpose()?;
        Ok(options)
    }
}

/// The wall-clock time of each phase.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub(crate) struct Seconds {
    pub read: f64,
    pub tree: f64,
    pub bundle: f64,
}

/// A graph with its backbone and bundles.
#[derive(Debug)]
pub(crate) struct Bundled {
    pub graph: Graph,
    pub backbone: Backbone,
    pub bundles: Bundles,
    /// One line on what was read and assumed.
    pub summary: String,
    /// From reading and from finding the backbone. A layout carries its own.
    pub warnings: Vec<String>,
    pub seconds: Seconds,
    /// The positions that a saved file held.
    pub saved_layout: Option<Layout>,
    /// The style, filters, pins and camera that a saved file held.
    pub view: Option<serde_json::Value>,
}

impl Bundled {
    /// Whether [`Self::layout`] gives a saved file's positions: the recipe names no layout and no root.
    pub fn keeps_positions(&self, recipe: &Recipe) -> bool {
        self.saved_layout.is_some() && recipe.layout.is_none() && recipe.root.is_none()
    }

    /// What the writers take.
    pub fn document<'a>(&'a self, positions: Option<&'a [Vec2]>, progress: &'a Progress) -> Document<'a> {
        let Self { graph, backbone, bundles, .. } = self;
        Document { graph, backbone, bundles, positions, progress }
    }

    /// A saved file's view, or the default. Its camera and pins mean nothing once the positions are new.
    pub fn settings(&self, recipe: &Recipe, source: &Source) -> Result<SavedView> {
        let saved = self.view.clone().map(|json| SavedView::from_json(json, &source.name()));
        let view = saved.transpose()?.unwrap_or_default();
        if self.keeps_positions(recipe) {
            return Ok(view);
        }
        let (layout, root) = (recipe.layout.unwrap_or_default(), recipe.root.clone());
        Ok(SavedView { camera: None, pins: Vec::new(), layout, root, ..view })
    }

    /// The saved positions or new ones, as the recipe asks.
    pub fn layout(&self, recipe: &Recipe, progress: &Progress) -> Result<Layout> {
        match &self.saved_layout {
            Some(saved) if self.keeps_positions(recipe) => Ok(saved.clone()),
            _ => {
                let options = recipe.layout_options(&self.graph, progress)?;
                trace::timed("layout", || Layout::new(&self.graph, &self.backbone, &options))
            }
        }
    }
}

/// Reads the source, finds or restores its backbone, and bundles its edges.
pub(crate) fn run(source: &Source, recipe: &Recipe, progress: &Progress) -> Result<Bundled> {
    let mut lap_start = Instant::now();
    let mut lap = || std::mem::replace(&mut lap_start, Instant::now()).elapsed().as_secs_f64();

    let mut read_options = recipe.read.clone();
    read_options.progress = progress.clone();
    let Import { mut graph, mut summary, mut warnings, mut saved, .. } =
        trace::timed("read", || source.read(&read_options))?;
    if recipe.largest_component {
        let before = graph.vertex_count();
        graph = largest_component(graph, saved.as_mut());
        let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
        if vertices < before {
            summary += &format!("; kept the largest component ({vertices} vertices, {edges} edges)");
        }
    }
    // A misspelt root should not cost the user the wait for a backbone.
    recipe.layout_options(&graph, progress)?;
    let read = lap();

    let saved_layout = saved.as_mut().and_then(|saved| saved.positions.take()).map(Layout::from_points);
    let view = saved.as_mut().and_then(|saved| saved.view.take());
    let backbone = match saved {
        Some(saved) if recipe.tree.is_none() => Backbone::from_parents(&graph, saved.parents, saved.weights)
            .map_err(|error| Error::Input {
                file: source.name().into_owned(),
                line: None,
                cause: format!("the saved backbone is damaged ({error}); --tree refined finds a new one"),
            })?,
        _ => {
            let mut options = recipe.tree.clone().unwrap_or_default();
            (options.seed, options.progress) = (recipe.seed, progress.clone());
            trace::timed("tree", || Backbone::new(&graph, &options))?
        }
    };
    warnings.extend_from_slice(backbone.warnings());
    let tree = lap();

    let bundles = trace::timed("bundle", || Bundles::new(&graph, &backbone, progress))?;
    let seconds = Seconds { read, tree, bundle: lap() };
    Ok(Bundled { graph, backbone, bundles, summary, warnings, seconds, saved_layout, view })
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
