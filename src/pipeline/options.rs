//! What a caller can choose about the whole pipeline.

use super::Earlier;
use crate::bundle::check_detour;
use crate::read::Saved;
use crate::{
    Error, Excerpt, Graph, Grouping, Hierarchy, LayoutKind, LayoutOptions, MapProjection, Progress,
    ReadOptions, Result, TreeOptions, VertexMeasure,
};

/// The detour of a map or of [`LayoutKind::Whole`], unless another is given.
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
    /// The window of time, or the comparison, to open with.
    pub time: super::TimeOptions,
    /// Whether to keep only the component with the most vertices.
    pub largest_component: bool,
    /// `None` keeps a saved file's backbone, and otherwise means the defaults with [`Grouping::Auto`].
    pub tree: Option<TreeOptions>,
    /// A tree to route along, in place of one that is found. Its inner nodes become junctions.
    pub hierarchy: Option<Hierarchy>,
    /// Adds shortcuts until no route is longer, on the page or the globe, than this many times its edge; at least 1.1.
    /// `None` means 2 on a map, keeps a saved file's, and otherwise adds none.
    pub detour: Option<f64>,
    /// The same seed gives the same backbone and layout, on any number of threads.
    pub seed: u64,
    /// `None` keeps a saved file's positions, and otherwise means the default.
    pub layout: Option<LayoutKind>,
    /// For a map, which it makes of the drawing unless another layout is asked for. `None` keeps a saved file's,
    /// and is otherwise `auto` with [`Self::prefer_auto`] and equirectangular without.
    pub projection: Option<MapProjection>,
    /// Whether longitudes and latitudes choose [`LayoutKind::Map`] when no layout, root, tree or
    /// hierarchy is asked for, as they do for the program's pictures.
    pub prefer_map: bool,
    /// Whether the layout is [`LayoutKind::Auto`] when no layout, root, tree, hierarchy or detour is asked for,
    /// as it is for the program's pictures.
    pub prefer_auto: bool,
    /// An earlier drawing, whose positions, backbone, communities and colours are kept wherever they still apply.
    pub like: Option<Earlier>,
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
            time: super::TimeOptions::default(),
            largest_component: false,
            tree: None,
            hierarchy: None,
            detour: None,
            seed: 0,
            layout: None,
            projection: None,
            prefer_map: false,
            prefer_auto: false,
            like: None,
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
        let is_open = self.layout.is_none() && saved.is_none();
        let is_free = is_open && self.root.is_none() && self.tree.is_none() && self.hierarchy.is_none();
        if self.prefer_auto && saved.is_none() && self.leaves_choice() {
            options.layout = Some(LayoutKind::Auto);
        }
        let is_auto = options.layout == Some(LayoutKind::Auto);
        let has_positions = graph.vertices().any(|vertex| graph.input_position(vertex).is_some());
        if (is_auto || (self.prefer_map && is_open)) && has_positions && self.like.is_none() {
            hint = Some("--layout map would use the file's positions");
            if (is_auto || is_free) && is_a_map(graph) {
                hint = Some("drawn as a map (--layout force ignores the positions)");
                options.layout = Some(LayoutKind::Map);
            }
        }
        if self.projection.is_some() {
            if !(has_positions && graph.is_geographic()) {
                let cause = "a projection needs longitudes and latitudes, and the vertices have none; --lonlat names their columns";
                return Err(Error::Invalid(cause.into()));
            }
            hint = None;
            match self.layout {
                None | Some(LayoutKind::Auto) if self.like.is_none() => {
                    options.layout = Some(LayoutKind::Map)
                }
                Some(LayoutKind::Map | LayoutKind::Input) if self.like.is_none() => {}
                _ => hint = Some("the projection is not used, since it is for --layout map or input"),
            }
        }
        if self.like.is_some() && self.implied_hierarchy().is_some() {
            return Err(Error::Invalid("a hierarchy's drawing cannot follow an earlier one".into()));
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

    /// Whether they ask for no layout and no backbone.
    pub(crate) fn leaves_choice(&self) -> bool {
        let asks_for_backbone = self.tree.is_some() || self.hierarchy.is_some() || self.detour.is_some();
        let asks_for_layout = self.layout.is_some() || self.root.is_some() || self.projection.is_some();
        self.like.is_none() && !asks_for_layout && !asks_for_backbone
    }

    pub(crate) fn implied_hierarchy(&self) -> Option<Hierarchy> {
        self.hierarchy.clone().or((self.layout == Some(LayoutKind::Circle)).then_some(Hierarchy::Community))
    }

    pub(super) fn implied_projection(&self) -> Option<MapProjection> {
        self.projection.or(self.prefer_auto.then(MapProjection::default))
    }

    pub(crate) fn implied_detour(&self) -> Option<f64> {
        let is_by_position =
            matches!(self.layout, Some(LayoutKind::Map | LayoutKind::Whole)) && self.like.is_none();
        self.detour.or(is_by_position.then_some(MAP_DETOUR))
    }

    /// Whether the backbone is made together with the positions, so that no other will do.
    pub(crate) fn makes_backbone(&self) -> bool {
        self.like.is_some()
            || matches!(self.layout, Some(LayoutKind::Atlas | LayoutKind::Whole | LayoutKind::Auto))
    }

    /// Whether these options, which differ from the others only in their layout, lead to the same tree.
    #[cfg(feature = "viewer")]
    pub(crate) fn implies_backbone_of(&self, other: &Self) -> bool {
        let is_shortest =
            |options: &Self| options.hierarchy.is_none() && options.layout == Some(LayoutKind::Map);
        !self.makes_backbone()
            && !other.makes_backbone()
            && (self.implied_hierarchy(), is_shortest(self))
                == (other.implied_hierarchy(), is_shortest(other))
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

    pub(super) fn for_layout(
        &self,
        graph: &Graph,
        junctions: Option<&Graph>,
        progress: &Progress,
    ) -> Result<LayoutOptions> {
        let options = LayoutOptions {
            kind: self.layout.unwrap_or_default(),
            root: self.find_root(graph, junctions)?,
            aspect: self.aspect,
            seed: self.seed,
            projection: self.projection,
            progress: progress.clone(),
        };
        options.check(graph.vertex_count() + junctions.map_or(0, Graph::vertex_count))?;
        Ok(options)
    }
}

/// Whether most vertices have a longitude and a latitude.
pub(super) fn is_a_map(graph: &Graph) -> bool {
    let placed = graph.vertices().filter(|&vertex| graph.input_position(vertex).is_some());
    graph.is_geographic() && 2 * placed.count() > graph.vertex_count()
}
