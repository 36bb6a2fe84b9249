//! What a caller can choose about the whole pipeline.

use crate::bundle::{Network, check_detour};
use crate::read::Saved;
use crate::{
    Error, Excerpt, Graph, Grouping, Hierarchy, LayoutKind, LayoutOptions, Progress, ReadOptions, Result,
    TreeOptions, VertexMeasure,
};

/// The detour of a map, unless another is given.
pub(crate) const MAP_DETOUR: f64 = 2.0;

/// Options for a [`Drawing`](crate::Drawing). The defaults are the program's.
///
/// The seed here, and the progress given to each step, replace those inside `read` and `tree`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How to read a file.
    pub read: ReadOptions,
    /// The part of the graph to draw. As with `read`, it applies when the graph is opened.
    pub excerpt: Excerpt,
    /// The measures to give the vertices as attributes: see [`Drawing::add_measures`](crate::Drawing::add_measures).
    pub measures: Vec<VertexMeasure>,
    /// Whether to keep only the component with the most vertices.
    pub largest_component: bool,
    /// `None` keeps a saved file's backbone, and otherwise means the defaults with [`Grouping::Auto`].
    pub tree: Option<TreeOptions>,
    /// A tree to route along, in place of one that is found. Its inner nodes become junctions.
    pub hierarchy: Option<Hierarchy>,
    /// Adds shortcuts until no route is longer on the page than this many times its edge; at least 1.1.
    /// `None` means 2 on a map, keeps a saved file's, and otherwise adds none.
    pub detour: Option<f64>,
    /// The same seed gives the same backbone and layout, on any number of threads.
    pub seed: u64,
    /// `None` keeps a saved file's positions, and otherwise means the default.
    pub layout: Option<LayoutKind>,
    /// Whether longitudes and latitudes choose [`LayoutKind::Map`] when no layout, root, tree or
    /// hierarchy is asked for, as they do for the program's pictures.
    pub prefer_map: bool,
    /// The id or label of the vertex to root the layout at.
    pub root: Option<String>,
    /// The width of the frame to fill, over its height.
    pub aspect: f32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            read: ReadOptions::default(),
            excerpt: Excerpt::default(),
            measures: Vec::new(),
            largest_component: false,
            tree: None,
            hierarchy: None,
            detour: None,
            seed: 0,
            layout: None,
            prefer_map: false,
            root: None,
            aspect: LayoutOptions::default().aspect,
        }
    }
}

impl Options {
    pub(super) fn for_tree(&self, progress: &Progress) -> TreeOptions {
        let tree = self
            .tree
            .clone()
            .unwrap_or(TreeOptions { communities: Grouping::Auto, ..TreeOptions::default() });
        TreeOptions { seed: self.seed, progress: progress.clone(), ..tree }
    }

    /// Asks for other communities, and the same kind of tree.
    #[cfg(feature = "viewer")]
    pub(crate) fn regroup(&mut self, communities: Grouping, resolution: f64) {
        let resolution = matches!(communities, Grouping::Auto | Grouping::Detect).then_some(resolution);
        self.tree = Some(TreeOptions { communities, resolution, ..self.tree.take().unwrap_or_default() });
    }

    /// The options with all that they imply for this graph, and anything to say about that.
    pub(crate) fn resolved(
        &self,
        graph: &Graph,
        saved: Option<&Saved>,
    ) -> Result<(Self, Option<&'static str>)> {
        let (mut options, mut hint) = (self.clone(), None);
        let placed = graph.vertices().filter(|&vertex| graph.input_position(vertex).is_some());
        if self.prefer_map && self.layout.is_none() && saved.is_none() && placed.clone().next().is_some() {
            let is_free = self.root.is_none() && self.tree.is_none() && self.hierarchy.is_none();
            hint = Some("--layout map would use the file's positions");
            if is_free && graph.is_geographic() && 2 * placed.count() > graph.vertex_count() {
                hint = Some("drawn as a map (--layout force ignores the positions)");
                options.layout = Some(LayoutKind::Map);
            }
        }
        if options.layout == Some(LayoutKind::Input) && self.detour.is_some() {
            options.layout = Some(LayoutKind::Map);
        }
        let keeps_hierarchy = self.tree.is_none() && saved.is_some() && graph.nesting().is_some();
        if !keeps_hierarchy {
            options.hierarchy = options.implied_hierarchy();
        }
        options.detour = options.implied_detour().map(check_detour).transpose()?;
        Ok((options, hint))
    }

    pub(crate) fn implied_hierarchy(&self) -> Option<Hierarchy> {
        self.hierarchy.clone().or((self.layout == Some(LayoutKind::Circle)).then_some(Hierarchy::Community))
    }

    pub(crate) fn implied_detour(&self) -> Option<f64> {
        self.detour.or((self.layout == Some(LayoutKind::Map)).then_some(MAP_DETOUR))
    }

    /// Whether these options, which differ from the others only in their layout, lead to the same tree.
    #[cfg(feature = "viewer")]
    pub(crate) fn implies_backbone_of(&self, other: &Self) -> bool {
        let is_shortest =
            |options: &Self| options.hierarchy.is_none() && options.layout == Some(LayoutKind::Map);
        (self.implied_hierarchy(), is_shortest(self)) == (other.implied_hierarchy(), is_shortest(other))
    }

    /// The root's node, if one is asked for. Fails if it is neither a vertex nor a junction.
    pub(crate) fn find_root(&self, graph: &Graph, junctions: Option<&Graph>) -> Result<Option<u32>> {
        let find = |name: &str| {
            let junction = || Some(graph.vertex_count() as u32 + junctions?.find(name)?);
            let missing = || format!("cannot root the layout at \"{name}\": no vertex has that id or label");
            graph.find(name).or_else(junction).ok_or_else(|| Error::Invalid(missing()))
        };
        self.root.as_deref().map(find).transpose()
    }

    pub(super) fn for_layout(&self, network: &Network, progress: &Progress) -> Result<LayoutOptions> {
        Ok(LayoutOptions {
            kind: self.layout.unwrap_or_default(),
            root: self.find_root(&network.graph, network.junctions())?,
            aspect: self.aspect,
            seed: self.seed,
            progress: progress.clone(),
        })
    }
}
