//! The route model: a bundled graph, and everything about it that neither style nor position changes.
//!
//! Scenes, the viewer and the writers ask here for an edge's route, a link's load and a link's edges.
//! None of them knows how routes are stored. A *node* is a vertex or, numbered after those, a junction.

use std::cmp::Reverse;
use std::sync::{Arc, OnceLock};

use super::Totals;
use super::routed::Routed;
use super::ways::RouteLegs;
use crate::analysis::KnownScores;
use crate::community::{Census, Finding, Partition};
use crate::graph::NONE;
use crate::{Backbone, Bundle, Bundles, Graph, MapProjection, WeightRole};

/// One edge of the backbone. It names the bundle that runs along it.
// A link of the tree has its child's number, and shortcuts follow the nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Link(u32);

impl Link {
    /// The link's place in a table of [`Network::link_slots`] entries.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A clone shares the large parts.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    /// Shared with the other networks that the viewer makes of the same graph.
    pub graph: Arc<Graph>,
    pub(super) backbone: Arc<Backbone>,
    pub(super) given: Option<Arc<Given>>,
    pub(super) store: Arc<Store>,
    pub(super) detour: Option<f64>,
    pub(super) is_atlas: bool,
    pub(super) projection: Option<MapProjection>,
    pub(super) scores: KnownScores,
    pub(super) by_degree: OnceLock<Vec<u32>>,
    pub(super) components: OnceLock<Components>,
    pub(super) census: OnceLock<Option<Census>>,
}

/// What a hierarchy adds to the graph.
#[derive(Debug)]
pub(super) struct Given {
    pub junctions: Graph,
    /// See [`Graph::with_junctions`].
    pub joined: Graph,
}

#[derive(Debug)]
pub(super) enum Store {
    Implicit(Box<Bundles>),
    Routed(Box<Routed>),
}

#[derive(Clone, Debug)]
pub(super) struct Components {
    count: usize,
    /// Per vertex.
    ranks: Vec<u32>,
}

impl Network {
    /// The tree, for layouts to draw. It spans [`Self::node_graph`].
    pub fn backbone(&self) -> &Backbone {
        &self.backbone
    }

    /// The graph with any junctions, and the links to them, added.
    pub fn node_graph(&self) -> &Graph {
        self.given.as_ref().map_or(&self.graph, |given| &given.joined)
    }

    /// The junctions' ids, labels and attributes, as a graph with no edges, if the tree is a hierarchy.
    pub fn junctions(&self) -> Option<&Graph> {
        self.given.as_ref().map(|given| &given.junctions)
    }

    /// The bound that shortcuts were added to keep, on the positions of that time.
    pub fn detour(&self) -> Option<f64> {
        self.detour
    }

    /// Whether its communities were linked for an atlas.
    pub fn is_atlas(&self) -> bool {
        self.is_atlas
    }

    /// The projection that it was laid out with, and that projection's centre. A map with none is
    /// equirectangular, and nothing crosses its edges.
    pub fn projection(&self) -> Option<MapProjection> {
        self.projection
    }

    pub fn totals(&self) -> Totals {
        match &*self.store {
            Store::Implicit(bundles) => bundles.totals,
            Store::Routed(routed) => routed.totals,
        }
    }

    /// Every vertex, highest degree first.
    pub fn by_degree(&self) -> &[u32] {
        // Not sorted in parallel: a thread that steals work while it holds the lock may ask for it again.
        self.by_degree.get_or_init(|| crate::tree::by_degree(&self.graph))
    }

    /// The number of the graph's components. A hierarchy's links join none.
    pub fn component_count(&self) -> usize {
        if self.given.is_some() { self.components().count } else { self.backbone.component_count() }
    }

    /// The vertex's component; 0 is the largest.
    pub fn component(&self, vertex: u32) -> u32 {
        self.components().ranks[vertex as usize]
    }

    fn components(&self) -> &Components {
        self.components.get_or_init(|| {
            let names = match self.given {
                Some(_) => crate::tree::components(&self.graph),
                None => self.graph.vertices().map(|vertex| self.backbone.tree_of(vertex)).collect(),
            };
            let mut sizes = vec![0u32; names.len()];
            names.iter().for_each(|&name| sizes[name as usize] += 1);
            let mut ranked = Vec::from_iter(self.graph.vertices().filter(|&name| sizes[name as usize] > 0));
            ranked.sort_by_key(|&name| Reverse(sizes[name as usize]));
            let mut ranks = sizes;
            ranked.iter().zip(0..).for_each(|(&name, rank)| ranks[name as usize] = rank);
            Components {
                count: ranked.len(),
                ranks: names.iter().map(|&name| ranks[name as usize]).collect(),
            }
        })
    }

    /// What the search for communities found, if there was one.
    pub fn finding(&self) -> Option<&Finding> {
        self.backbone.communities().map(|communities| &communities.finding)
    }

    /// The communities, if they are used, or else a hierarchy's outermost groups.
    pub fn census(&self) -> Option<&Census> {
        let find = || match self.backbone.communities() {
            Some(communities) => communities.census(&self.graph),
            None => self.given.as_ref().and_then(|_| self.census_of_hierarchy()),
        };
        self.census.get_or_init(find).as_ref()
    }

    /// The groups at the first place where a hierarchy divides; `None` if that has fewer than two.
    fn census_of_hierarchy(&self) -> Option<Census> {
        let (backbone, graph) = (self.backbone(), &self.graph);
        let top = *self.order().iter().find(|&&node| backbone.children(node).count() != 1)?;
        let mut heads = Vec::from_iter(graph.vertices());
        for head in backbone.children(top) {
            let members = self.subtree(head).iter().filter(|&&node| self.is_vertex(node));
            members.for_each(|&vertex| heads[vertex as usize] = head);
        }
        let name = |vertex: u32| self.short_label(heads[vertex as usize]).to_owned();
        // Vertices that stand beside the groups are no groups themselves.
        let fewest = if backbone.children(top).all(|head| self.subtree(head).len() > 1) { 1 } else { 2 };
        let census =
            Census::new(graph, Partition::new(heads.clone()).largest_first(), fewest, &[], Some(&name));
        (census.major > 1).then_some(census)
    }

    /// Whether labels are more than numbers.
    pub fn has_names(&self) -> bool {
        self.by_degree().iter().take(100).any(|&vertex| self.graph.label(vertex).parse::<f64>().is_err())
    }

    /// Whether a bundle's weight is more than the number of its edges.
    pub fn sums_weights(&self) -> bool {
        self.graph.is_weighted() && self.backbone.weight_role() == WeightRole::Strength
    }

    fn routed(&self) -> Option<&Routed> {
        if let Store::Routed(routed) = &*self.store { Some(routed) } else { None }
    }
}

/// Nodes.
impl Network {
    pub fn node_count(&self) -> usize {
        self.order().len()
    }

    pub fn is_vertex(&self, node: u32) -> bool {
        self.graph.vertices().contains(&node)
    }

    pub fn id(&self, node: u32) -> &str {
        self.node_graph().id(node)
    }

    pub fn label(&self, node: u32) -> &str {
        match self.junctions().filter(|_| !self.is_vertex(node)) {
            Some(junctions) => junctions.label(node - self.graph.vertex_count() as u32),
            None => self.graph.label(node),
        }
    }

    /// The label without the start that it shares with its parent's, as a path does.
    pub fn short_label(&self, node: u32) -> &str {
        let (label, is_separator) = (self.label(node), |letter: char| !letter.is_alphanumeric());
        let rest = self.backbone.parent(node).and_then(|parent| label.strip_prefix(self.label(parent)));
        let rest = rest.filter(|rest| rest.starts_with(is_separator));
        let separator = |rest: &str| rest.chars().next();
        let own = rest.and_then(|rest| Some(rest.trim_start_matches(separator(rest)?)));
        own.filter(|own| !own.is_empty()).unwrap_or(label)
    }

    /// The graph's edges at the node; none at a junction.
    #[cfg_attr(not(feature = "viewer"), allow(dead_code))]
    pub fn edges_at(&self, node: u32) -> &[u32] {
        if self.is_vertex(node) { self.graph.adjacency().edges(node) } else { &[] }
    }
}

/// Links.
impl Network {
    /// Every link: the tree's, with those near in the tree near in this order, then the shortcuts.
    pub fn links(&self) -> impl Iterator<Item = Link> {
        self.order().iter().filter_map(|&node| self.link_above(node)).chain(self.shortcuts())
    }

    /// The links outside the tree.
    pub fn shortcuts(&self) -> impl ExactSizeIterator<Item = Link> + use<> {
        (self.node_count() as u32..self.link_slots() as u32).map(Link)
    }

    /// The links that carry a bundle, in the order that exports list them.
    pub fn bundled_links(&self) -> impl Iterator<Item = Link> {
        self.loads().iter().zip(0..).filter(|(load, _)| load.is_shared()).map(|(_, link)| Link(link))
    }

    /// The length of a table with an entry for each link.
    pub fn link_slots(&self) -> usize {
        self.loads().len()
    }

    /// The link's ends. The one further from the root comes first, or a shortcut's source.
    pub fn ends(&self, link: Link) -> [u32; 2] {
        match self.routed().zip(self.shortcut_place(link)) {
            Some((routed, place)) => routed.ways.ends[place],
            None => [link.0, self.backbone.parents()[link.index()]],
        }
    }

    fn shortcut_place(&self, link: Link) -> Option<usize> {
        link.index().checked_sub(self.node_count())
    }

    /// The link from the node towards its root.
    pub fn link_above(&self, node: u32) -> Option<Link> {
        self.backbone.parent(node).map(|_| Link(node))
    }

    pub fn link_between(&self, a: u32, b: u32) -> Option<Link> {
        let shortcut = || Some(self.node_count() as u32 + self.routed()?.shortcut_between(a, b)?);
        self.backbone.child_of_pair(a, b).or_else(shortcut).map(Link)
    }

    #[cfg(any(test, feature = "viewer"))]
    pub fn links_at(&self, node: u32) -> impl Iterator<Item = Link> {
        let places = self.routed().map_or(&[][..], |routed| routed.shortcuts_at.edges(node));
        let shortcuts = places.iter().map(|place| self.node_count() as u32 + place);
        self.backbone.children(node).chain(shortcuts).map(Link).chain(self.link_above(node))
    }

    /// The graph's edge that the link is. A hierarchy's links need not be edges.
    pub fn edge_of(&self, link: Link) -> Option<u32> {
        let edge = match self.shortcut_place(link) {
            Some(place) => self.routed().map_or(NONE, |routed| routed.ways.shortcuts[place]),
            None => self.backbone.parent_edge(link.0),
        };
        self.graph.edges().contains(&edge).then_some(edge)
    }

    /// The link that the edge is, unless it is a remainder edge.
    pub fn link_of(&self, edge: u32) -> Option<Link> {
        let (source, target) = self.graph.ends(edge);
        let is_link = self.routed().is_none() || !self.is_remainder(edge);
        is_link.then(|| self.link_between(source, target))?
    }

    /// What runs along the link, even if that is one edge or none.
    pub fn load(&self, link: Link) -> Bundle {
        self.loads()[link.index()]
    }

    /// By [`Link::index`].
    pub fn loads(&self) -> &[Bundle] {
        match &*self.store {
            Store::Implicit(bundles) => &bundles.loads,
            Store::Routed(routed) => &routed.loads,
        }
    }

    /// What would run along each link if these were the only edges, by [`Link::index`].
    pub fn loads_of(&self, is_counted: &[bool]) -> Vec<Bundle> {
        match &*self.store {
            Store::Implicit(bundles) => bundles.loads_of(&self.graph, &self.backbone, is_counted),
            Store::Routed(routed) => {
                routed.loads_of(&self.graph, &self.backbone, |edge| is_counted[edge as usize])
            }
        }
    }

    /// The remainder edges that run along the link, in ascending order.
    pub fn members(&self, link: Link) -> Vec<u32> {
        match &*self.store {
            Store::Implicit(bundles) => bundles.members(&self.graph, &self.backbone).of(link.0),
            Store::Routed(routed) => routed.members(&self.graph, &self.backbone, link.0),
        }
    }

    /// Does now what the first call of [`Self::members`] would, so that no frame has to.
    #[cfg(feature = "viewer")]
    pub fn index_members(&self) {
        if let Some(link) = self.links().last() {
            self.members(link);
        }
    }

    /// For a link between two communities: how many of its counted edges join those two, and how many only pass.
    #[cfg(feature = "viewer")]
    pub fn joining_and_passing(&self, link: Link, is_counted: impl Fn(u32) -> bool) -> Option<[usize; 2]> {
        let communities = |ends: [u32; 2]| ends.map(|end| self.backbone.community(end));
        let [a, b] = communities(self.ends(link));
        (a? != b?).then(|| {
            let mut counts = [0; 2];
            for edge in self.members(link).into_iter().filter(|&edge| is_counted(edge)) {
                let joins = [[a, b], [b, a]].contains(&communities(self.graph.all_ends()[edge as usize]));
                counts[usize::from(!joins)] += 1;
            }
            counts
        })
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
    /// Fills `route` with the nodes from the edge's source to its target.
    pub fn route_into(&self, edge: u32, route: &mut Vec<u32>) {
        let (source, target) = self.graph.ends(edge);
        match self.routed() {
            Some(routed) => routed.ways.route_into(&self.graph, &self.backbone, edge, route),
            None => self.backbone.route_into(source, target, route),
        }
    }

    /// The ends of each part of the edge's route that keeps to the tree, from its source on. Shortcuts join them.
    pub fn legs(&self, edge: u32) -> impl Iterator<Item = [u32; 2]> {
        let whole = self.graph.all_ends()[edge as usize];
        self.routed().map_or(RouteLegs::whole(whole), |routed| routed.ways.legs(&self.graph, edge))
    }

    /// The length of the edge's route.
    pub fn stretch(&self, edge: u32) -> u32 {
        match &*self.store {
            Store::Implicit(bundles) => bundles.stretch(edge),
            Store::Routed(routed) => routed.stretches[edge as usize],
        }
    }

    pub fn is_remainder(&self, edge: u32) -> bool {
        self.stretch(edge) > 1
    }

    /// What the edge adds to a bundle's weight: always finite and positive.
    pub fn strength(&self, edge: u32) -> f64 {
        let strengths = match &*self.store {
            Store::Implicit(bundles) => &bundles.strengths,
            Store::Routed(routed) => &routed.strengths,
        };
        strengths.get(edge as usize).copied().unwrap_or(1.0)
    }

    /// Whether the link is a step of the edge's route.
    pub fn runs_along(&self, edge: u32, link: Link) -> bool {
        self.runs_with(edge, link).is_some()
    }

    /// If the link is a step of the edge's route, whether the route enters it at the first of its ends.
    fn runs_with(&self, edge: u32, link: Link) -> Option<bool> {
        let in_tree = |ends: [u32; 2]| {
            let [from, to] = ends.map(|end| self.is_below(end, link.0));
            (from != to).then_some(from)
        };
        let Some(Routed { ways, .. }) = self.routed() else {
            return in_tree(self.graph.all_ends()[edge as usize]);
        };
        match self.shortcut_place(link) {
            Some(place) => ways.via(edge).find(|taken| taken.0 == place).map(|(_, is_reversed)| !is_reversed),
            None => ways.legs(&self.graph, edge).find_map(in_tree),
        }
    }

    /// The ends of an edge that runs along the link, each on the side of that one of [`Self::ends`].
    #[cfg(any(test, feature = "viewer"))]
    pub fn ends_along(&self, edge: u32, link: Link) -> [u32; 2] {
        let (source, target) = self.graph.ends(edge);
        if self.runs_with(edge, link) == Some(true) { [source, target] } else { [target, source] }
    }
}

/// Parts of the tree.
impl Network {
    /// Every node, with each subtree in one run.
    pub fn order(&self) -> &[u32] {
        self.backbone.order()
    }

    /// The node's place in [`Self::order`].
    pub fn rank(&self, node: u32) -> u32 {
        self.backbone.rank(node)
    }

    /// The node and its descendants.
    pub fn subtree(&self, node: u32) -> &[u32] {
        let ranks = self.backbone.subtree(node);
        &self.order()[ranks.start as usize..ranks.end as usize]
    }

    /// What the subtree would be if the tree hung from `root`.
    #[cfg(feature = "viewer")]
    pub fn subtree_away_from(&self, node: u32, root: Option<u32>) -> Vec<u32> {
        let Some(root) = root.filter(|&root| self.is_below(root, node)) else {
            return self.subtree(node).to_vec();
        };
        let towards_root = self.backbone.children(node).find(|&child| self.is_below(root, child));
        let beyond = |&other: &u32| towards_root.is_none_or(|child| !self.is_below(other, child));
        self.subtree(self.backbone.tree_of(node)).iter().copied().filter(beyond).collect()
    }

    fn is_below(&self, node: u32, ancestor: u32) -> bool {
        self.backbone.subtree(ancestor).contains(&self.rank(node))
    }
}
