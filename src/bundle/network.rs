//! The route model: a bundled graph, and everything about it that neither style nor position changes.
//!
//! Scenes, the viewer and the writers ask here for an edge's route, a link's load and a link's edges.
//! None of them knows how routes are stored.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use crate::{Backbone, Bundle, Bundles, Error, Graph, Result, WeightRole};

/// One edge of the backbone. It names the bundle that runs along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Link(u32);

impl Link {
    /// The link's place in a table of [`Network::link_slots`] entries.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug)]
pub(crate) struct Network {
    /// Shared with the other networks that the viewer makes of the same graph.
    pub graph: Arc<Graph>,
    backbone: Backbone,
    bundles: Bundles,
    by_degree: OnceLock<Vec<u32>>,
    components: OnceLock<Vec<u32>>,
}

impl Network {
    /// `backbone` and `bundles` must be those of `graph`.
    pub fn new(graph: impl Into<Arc<Graph>>, backbone: Backbone, bundles: Bundles) -> Self {
        let (by_degree, components) = Default::default();
        Self { graph: graph.into(), backbone, bundles, by_degree, components }
    }

    /// The same, for parts that a caller may have mixed up.
    pub fn checked(graph: Graph, backbone: Backbone, bundles: Bundles) -> Result<Self> {
        backbone.check_graph(&graph)?;
        if !bundles.follow(&graph, &backbone) {
            return Err(Error::Invalid("the backbone, bundles and layout are not all of this graph".into()));
        }
        Ok(Self::new(graph, backbone, bundles))
    }

    /// The tree, for layouts to draw.
    pub fn backbone(&self) -> &Backbone {
        &self.backbone
    }

    /// The totals over all routes.
    pub fn bundles(&self) -> &Bundles {
        &self.bundles
    }

    /// Every vertex, highest degree first.
    pub fn by_degree(&self) -> &[u32] {
        // Not sorted in parallel: a thread that steals work while it holds the lock may ask for it again.
        self.by_degree.get_or_init(|| crate::tree::by_degree(&self.graph))
    }

    /// The root of every component, largest first.
    pub fn components(&self) -> &[u32] {
        self.components.get_or_init(|| {
            let mut roots = self.backbone.roots().to_vec();
            roots.sort_by_key(|&root| Reverse(self.backbone.subtree(root).len()));
            roots
        })
    }

    /// Whether labels are more than numbers.
    pub fn has_names(&self) -> bool {
        self.by_degree().iter().take(100).any(|&vertex| self.graph.label(vertex).parse::<f64>().is_err())
    }

    /// Whether a bundle's weight is more than the number of its edges.
    pub fn sums_weights(&self) -> bool {
        self.graph.is_weighted() && self.backbone.weight_role() == WeightRole::Strength
    }
}

/// Links.
impl Network {
    /// Every link. Those near in the backbone are near in this order.
    pub fn links(&self) -> impl Iterator<Item = Link> {
        self.order().iter().filter_map(|&vertex| self.link_above(vertex))
    }

    /// The links that carry a bundle, in the order that exports list them.
    pub fn bundled_links(&self) -> impl Iterator<Item = Link> {
        self.bundles.iter().map(|bundle| Link(bundle.child))
    }

    /// The length of a table with an entry for each link.
    pub fn link_slots(&self) -> usize {
        self.order().len()
    }

    /// The link's ends; the one further from the root comes first.
    pub fn ends(&self, link: Link) -> [u32; 2] {
        [link.0, self.backbone.parents()[link.index()]]
    }

    /// The link from the vertex towards its root.
    pub fn link_above(&self, vertex: u32) -> Option<Link> {
        self.backbone.parent(vertex).map(|_| Link(vertex))
    }

    pub fn link_between(&self, a: u32, b: u32) -> Option<Link> {
        let hangs = |child, parent| (self.backbone.parent(child) == Some(parent)).then_some(Link(child));
        hangs(a, b).or_else(|| hangs(b, a))
    }

    pub fn links_at(&self, vertex: u32) -> impl Iterator<Item = Link> {
        self.backbone.children(vertex).map(Link).chain(self.link_above(vertex))
    }

    /// The graph's edge that the link is.
    pub fn edge_of(&self, link: Link) -> Option<u32> {
        Some(self.backbone.parent_edge(link.0))
    }

    /// The link that the edge is, unless it is a remainder edge.
    pub fn link_of(&self, edge: u32) -> Option<Link> {
        let (source, target) = self.graph.ends(edge);
        self.link_between(source, target)
    }

    /// What runs along the link, even if that is one edge or none.
    pub fn load(&self, link: Link) -> Bundle {
        self.bundles.load(link.0)
    }

    /// What would run along each link if these were the only edges, by [`Link::index`].
    pub fn loads_of(&self, is_counted: &[bool]) -> Vec<Bundle> {
        self.bundles.loads_of(&self.graph, &self.backbone, is_counted)
    }

    /// The remainder edges that run along the link, in ascending order.
    pub fn members(&self, link: Link) -> Vec<u32> {
        self.bundles.edges(link.0)
    }

    /// The remainder edges that run along every one of the links, in ascending order.
    pub fn members_of_all(&self, links: &[Link]) -> Vec<u32> {
        let Some(&smallest) = links.iter().min_by_key(|&&link| self.load(link).size) else {
            return Vec::new();
        };
        let mut edges = self.members(smallest);
        for &link in links.iter().filter(|&&link| link != smallest) {
            edges.retain(|&edge| self.runs_along(edge, link));
        }
        edges
    }
}

/// Routes.
impl Network {
    /// Fills `route` with the vertices from the edge's source to its target.
    pub fn route_into(&self, edge: u32, route: &mut Vec<u32>) {
        let (source, target) = self.graph.ends(edge);
        self.backbone.route_into(source, target, route);
    }

    /// The length of the edge's route.
    pub fn stretch(&self, edge: u32) -> u32 {
        self.bundles.stretch(edge)
    }

    pub fn is_remainder(&self, edge: u32) -> bool {
        self.stretch(edge) > 1
    }

    /// What the edge adds to a bundle's weight: always finite and positive.
    pub fn strength(&self, edge: u32) -> f64 {
        self.bundles.strength(edge)
    }

    /// Whether the link is a step of the edge's route.
    pub fn runs_along(&self, edge: u32, link: Link) -> bool {
        let (source, target) = self.graph.ends(edge);
        self.is_below(source, link.0) != self.is_below(target, link.0)
    }

    /// The ends of an edge that runs along the link, each on the side of that one of [`Self::ends`].
    pub fn ends_along(&self, edge: u32, link: Link) -> [u32; 2] {
        let (source, target) = self.graph.ends(edge);
        if self.is_below(source, link.0) { [source, target] } else { [target, source] }
    }
}

/// Parts of the tree.
impl Network {
    /// Every vertex, with each subtree in one run.
    pub fn order(&self) -> &[u32] {
        self.backbone.order()
    }

    /// The vertex's place in [`Self::order`].
    pub fn rank(&self, vertex: u32) -> u32 {
        self.backbone.rank(vertex)
    }

    /// The vertex and its descendants.
    pub fn subtree(&self, vertex: u32) -> &[u32] {
        let ranks = self.backbone.subtree(vertex);
        &self.order()[ranks.start as usize..ranks.end as usize]
    }

    /// What the subtree would be if the tree hung from `root`.
    pub fn subtree_away_from(&self, vertex: u32, root: Option<u32>) -> Vec<u32> {
        let Some(root) = root.filter(|&root| self.is_below(root, vertex)) else {
            return self.subtree(vertex).to_vec();
        };
        let towards_root = self.backbone.children(vertex).find(|&child| self.is_below(root, child));
        let beyond = |&other: &u32| towards_root.is_none_or(|child| !self.is_below(other, child));
        self.subtree(self.backbone.tree_of(vertex)).iter().copied().filter(beyond).collect()
    }

    fn is_below(&self, vertex: u32, ancestor: u32) -> bool {
        self.backbone.subtree(ancestor).contains(&self.rank(vertex))
    }
}
