//! Questions about a drawing's routes and bundles.

use super::Drawing;
use crate::{Bundle, Error, Filter, Result};

/// Every edge's route, in two flat lists.
#[derive(Clone, Debug)]
pub struct Routes {
    offsets: Vec<u64>,
    nodes: Vec<u32>,
}

impl Routes {
    /// Where each edge's route starts in [`Self::nodes`], and where the last ends.
    pub fn offsets(&self) -> &[u64] {
        &self.offsets
    }

    /// The routes, one after another, each from its edge's source to its target.
    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    /// The route of one edge, if there is such an edge.
    pub fn get(&self, edge: u32) -> Option<&[u32]> {
        let &[start, end] = self.offsets.get(edge as usize..)?.first_chunk()?;
        Some(&self.nodes[start as usize..end as usize])
    }
}

/// A community, or one of a hierarchy's outermost groups.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group<'a> {
    /// What pictures call it.
    pub name: &'a str,
    /// Its vertices.
    pub members: &'a [u32],
    /// The number of edges with both ends in it.
    pub inner_edges: usize,
    /// The number with one.
    pub leaving_edges: usize,
}

impl Drawing {
    /// A vertex's id in the input, or a junction's, which no vertex has.
    pub fn id(&self, node: u32) -> Result<&str> {
        Ok(self.network.id(self.checked(node)?))
    }

    /// The node's label, or its id when it has none.
    pub fn label(&self, node: u32) -> Result<&str> {
        Ok(self.network.label(self.checked(node)?))
    }

    /// The edge that joins two vertices, whichever is its source.
    pub fn edge_between(&self, a: u32, b: u32) -> Result<u32> {
        let ids = (self.id(a)?, self.id(b)?);
        let missing = || Error::Invalid(format!("no edge joins {:?} and {:?}", ids.0, ids.1));
        let are_vertices = self.network.is_vertex(a) && self.network.is_vertex(b);
        are_vertices.then(|| self.graph().edge_between(a, b)).flatten().ok_or_else(missing)
    }

    /// The nodes from the edge's source to its target.
    pub fn route(&self, edge: u32) -> Result<Vec<u32>> {
        if !self.graph().edges().contains(&edge) {
            return Err(Error::Invalid(format!("the graph has no edge {edge}")));
        }
        let mut route = Vec::new();
        self.network.route_into(edge, &mut route);
        Ok(route)
    }

    /// Every edge's route. Fails if they do not fit in memory.
    pub fn routes(&self) -> Result<Routes> {
        let (network, mut nodes, mut route) = (&self.network, Vec::new(), Vec::new());
        let total: u64 = network.graph.edges().map(|edge| u64::from(network.stretch(edge)) + 1).sum();
        usize::try_from(total)
            .ok()
            .and_then(|total| nodes.try_reserve_exact(total).ok())
            .ok_or_else(|| Error::TooLarge(format!("routes of {total} steps in all do not fit in memory")))?;
        let mut offsets = vec![0];
        for edge in network.graph.edges() {
            network.route_into(edge, &mut route);
            nodes.extend_from_slice(&route);
            offsets.push(nodes.len() as u64);
        }
        Ok(Routes { offsets, nodes })
    }

    /// Every bundle, in the order of an export.
    pub fn bundles(&self) -> impl Iterator<Item = Bundle> {
        self.network.bundled_links().map(|link| self.network.load(link))
    }

    /// The remainder edges that run along the link between two nodes, in ascending order.
    pub fn edges_in(&self, a: u32, b: u32) -> Result<Vec<u32>> {
        let ids = (self.id(a)?, self.id(b)?);
        let missing =
            || Error::Invalid(format!("the backbone has no link between {:?} and {:?}", ids.0, ids.1));
        Ok(self.network.members(self.network.link_between(a, b).ok_or_else(missing)?))
    }

    /// The ends of each link of the backbone: the tree's, with the child first, and then any shortcuts.
    pub fn links(&self) -> impl Iterator<Item = [u32; 2]> {
        self.network.links().map(|link| self.network.ends(link))
    }

    /// The next node towards the root of the backbone's tree; `None` for a root.
    pub fn parent(&self, node: u32) -> Result<Option<u32>> {
        Ok(self.network.backbone().parent(self.checked(node)?))
    }

    /// The communities if they are used, or else a hierarchy's outermost groups, from the largest down.
    pub fn groups(&self) -> Vec<Group<'_>> {
        let Some(census) = self.network.census() else { return Vec::new() };
        let groups = census.communities.iter().zip(0..).map(|(group, number)| Group {
            name: &group.name,
            members: census.members(number),
            inner_edges: group.inner_edges,
            leaving_edges: group.leaving_edges,
        });
        groups.collect()
    }

    /// The node's place in [`Self::groups`]; `None` for a junction, or if there are no groups.
    pub fn group_of(&self, node: u32) -> Result<Option<u32>> {
        let is_vertex = self.network.is_vertex(self.checked(node)?);
        Ok(self.network.census().filter(|_| is_vertex).map(|census| census.partition.of(node)))
    }

    /// The modularity of the communities that were found or given, and what a shuffle of the graph scores.
    pub fn modularity(&self) -> Option<[f64; 2]> {
        self.network.finding().map(|finding| [finding.modularity, finding.chance_modularity])
    }

    /// An open filter on what has this name: a vertex attribute, a measure, `component` or `community`; `edge.`
    /// and then an attribute, `weight` or `stretch`; or `bundle.size`. An attribute wins over a built-in name.
    pub fn filter_on(&self, name: &str) -> Result<Filter> {
        let graph = self.graph();
        let of_edges =
            name.strip_prefix("edge.").filter(|name| graph.edge_attributes().column(name).is_some());
        Ok(match (graph.vertex_column(name), of_edges, name) {
            (Ok(_), ..) => Filter::vertex_attribute(name),
            (_, Some(name), _) => Filter::edge_attribute(name),
            (.., "degree") => Filter::degree(),
            _ if self.network.measure_named(name).is_some() => Filter::vertex_attribute(name),
            (.., "component") => Filter::component(),
            (.., "community") if self.network.census().is_some() => Filter::community(),
            (.., "edge.weight") => Filter::weight(),
            (.., "edge.stretch") => Filter::stretch(),
            (.., "bundle.size") => Filter::bundle_size(),
            _ if name.starts_with("edge.") => {
                return Err(Error::Invalid(format!("there is no {name:?} to filter by")));
            }
            (Err(unknown), ..) => return Err(unknown),
        })
    }

    fn checked(&self, node: u32) -> Result<u32> {
        let missing = || Error::Invalid(format!("the graph has no vertex {node}"));
        ((node as usize) < self.network.node_count()).then_some(node).ok_or_else(missing)
    }
}
