//! What is hovered or selected, and the edges that it stands for.

use hashbrown::HashSet;

use super::{Link, Network, Scene};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Focus {
    /// A vertex and its edges.
    Vertex(u32),
    /// Some vertices and the edges at them.
    Vertices(Vec<u32>),
    /// Some vertices and the edges between them. The first stands for them all.
    #[cfg_attr(not(feature = "viewer"), expect(dead_code))]
    Among(Vec<u32>),
    Edge(u32),
    Edges(Vec<u32>),
    /// Some vertices and the edge from each to the next, which is drawn straight.
    Path(Vec<u32>),
    /// The edges that run through every one of these bundles.
    Bundles(Vec<Link>),
}

impl Focus {
    /// The visible edges, in ascending order.
    pub fn edges(&self, scene: &Scene) -> Vec<u32> {
        self.edges_in(&scene.shown)
    }

    /// The same in any subset.
    pub fn edges_in(&self, shown: &super::Subset) -> Vec<u32> {
        let network = shown.network();
        let incident = |vertex: u32| network.graph.adjacency().edges(vertex);
        let mut edges = match self {
            Self::Vertex(vertex) => incident(*vertex).to_vec(),
            Self::Vertices(vertices) => {
                vertices.iter().flat_map(|&vertex| incident(vertex)).copied().collect()
            }
            Self::Among(vertices) => {
                let own: HashSet<u32> = vertices.iter().copied().collect();
                let is_inner =
                    |&edge: &u32| network.graph.all_ends()[edge as usize].iter().all(|end| own.contains(end));
                vertices.iter().flat_map(|&vertex| incident(vertex)).copied().filter(is_inner).collect()
            }
            Self::Edge(edge) => vec![*edge],
            Self::Edges(edges) => edges.clone(),
            Self::Path(vertices) => {
                vertices.array_windows().filter_map(|&[a, b]| network.graph.edge_between(a, b)).collect()
            }
            Self::Bundles(links) => network.members_of_all(links),
        };
        edges.retain(|&edge| shown.has_edge(edge));
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// A bound on the number of edges that is quick to find.
    pub fn most_edges(&self, network: &Network) -> usize {
        match self {
            Self::Vertex(_) | Self::Vertices(_) | Self::Among(_) => {
                self.own_vertices().iter().map(|&vertex| network.graph.degree(vertex)).sum()
            }
            Self::Edge(_) => 1,
            Self::Edges(items) | Self::Path(items) => items.len(),
            Self::Bundles(links) => {
                links.iter().map(|&link| network.load(link).size).min().unwrap_or(0) as usize
            }
        }
    }

    /// The vertices that were picked, rather than reached by an edge.
    pub fn own_vertices(&self) -> &[u32] {
        match self {
            Self::Vertex(vertex) => std::slice::from_ref(vertex),
            Self::Vertices(vertices) | Self::Among(vertices) | Self::Path(vertices) => vertices,
            Self::Edge(_) | Self::Edges(_) | Self::Bundles(_) => &[],
        }
    }

    /// The focus's own shown vertices, then the other ends of `edges` by falling degree. A path keeps its order.
    pub(super) fn vertices(&self, scene: &Scene, edges: &[u32]) -> Vec<u32> {
        let graph = &scene.network.graph;
        let mut seen: HashSet<u32> = self.own_vertices().iter().copied().collect();
        let ends = edges.iter().flat_map(|&edge| graph.all_ends()[edge as usize]);
        let mut vertices = self.own_vertices().to_vec();
        vertices.retain(|&vertex| scene.shown.has_vertex(vertex));
        let own = vertices.len();
        vertices.extend(ends.filter(|&end| seen.insert(end)));
        let in_order = match self {
            Self::Path(_) => own,
            Self::Among(_) => own.min(1),
            _ => 0,
        };
        let (own, reached) = vertices.split_at_mut(own);
        for part in [&mut own[in_order..], reached] {
            part.sort_by_cached_key(|&vertex| std::cmp::Reverse(graph.degree(vertex)));
        }
        vertices
    }
}
