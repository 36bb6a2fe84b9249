//! What lies within and between communities, or a hierarchy's outermost groups.

use std::cmp::Reverse;

use super::partition::Members;
use super::{Communities, Partition, given};
use crate::Graph;
use crate::bundle::Network;

/// How many of the largest communities get a colour, a name and a row of the matrix.
const MOST_MAJOR: usize = 60;
/// A detected community is minor if it has fewer vertices than this, or a smaller share of them.
const FEWEST_MAJOR: usize = 3;
const LEAST_MAJOR_SHARE: f64 = 0.002;
const LEADERS: usize = 3;
/// A name on the drawing has at most this many characters.
const LONGEST_NAME: usize = 30;

#[derive(Clone, Debug)]
pub(crate) struct Census {
    /// Largest first, so the major ones lead.
    pub communities: Vec<Community>,
    pub major: usize,
    pub partition: Partition,
    /// Whether the names are those of leaders, for want of better.
    pub is_named_after_leaders: bool,
    members: Members,
    /// The number of edges between each two major communities, row by row.
    between: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Community {
    pub name: String,
    pub size: usize,
    /// The vertices with the most edges inside it.
    pub leaders: Vec<u32>,
    pub inner_edges: usize,
    pub leaving_edges: usize,
}

impl Community {
    /// The share of its vertices' edges that stay inside.
    #[cfg(feature = "viewer")]
    pub fn kept_share(&self) -> f64 {
        (2 * self.inner_edges) as f64 / (2 * self.inner_edges + self.leaving_edges).max(1) as f64
    }

    pub fn short_name(&self) -> String {
        match self.name.char_indices().nth(LONGEST_NAME) {
            Some((cut, _)) => format!("{}…", self.name[..cut].trim_end()),
            None => self.name.clone(),
        }
    }
}

impl Communities {
    /// The census of the outermost level, if communities are used.
    pub fn census(&self, graph: &Graph) -> Option<Census> {
        let partition = self.levels.first()?.clone();
        let Some(attribute) = &self.finding.attribute else {
            let fewest = FEWEST_MAJOR.max((LEAST_MAJOR_SHARE * graph.vertex_count() as f64) as usize);
            return Some(Census::new(graph, partition, fewest, None));
        };
        let name = |vertex| given::value(graph, attribute, vertex).unwrap_or_else(|| given::NO_VALUE.into());
        Some(Census::new(graph, partition, 1, Some(&name)))
    }
}

impl Census {
    /// The groups at the first place where a hierarchy divides; `None` if that has fewer than two.
    pub fn of_hierarchy(network: &Network) -> Option<Self> {
        let (backbone, graph) = (network.backbone(), &network.graph);
        let top = *network.order().iter().find(|&&node| backbone.children(node).count() != 1)?;
        let mut heads = Vec::from_iter(graph.vertices());
        for head in backbone.children(top) {
            let members = network.subtree(head).iter().filter(|&&node| network.is_vertex(node));
            members.for_each(|&vertex| heads[vertex as usize] = head);
        }
        let name = |vertex: u32| network.short_label(heads[vertex as usize]).to_owned();
        // Vertices that stand beside the groups are no groups themselves.
        let fewest = if backbone.children(top).all(|head| network.subtree(head).len() > 1) { 1 } else { 2 };
        let census = Self::new(graph, Partition::new(heads.clone()).largest_first(), fewest, Some(&name));
        (census.major > 1).then_some(census)
    }

    /// A major group has at least the `fewest` vertices. `name` gives that of a vertex's group.
    fn new(graph: &Graph, partition: Partition, fewest: usize, name: Option<&dyn Fn(u32) -> String>) -> Self {
        let members = partition.members();
        let is_major = |&part: &u32| members.of(part).len() >= fewest;
        let major = partition.parts().take(MOST_MAJOR).take_while(is_major).count();

        let mut communities = vec![Community::default(); partition.count()];
        let (mut between, mut inner_degrees) = (vec![0; major * major], vec![0u32; graph.vertex_count()]);
        for &ends in graph.all_ends() {
            let [a, b] = ends.map(|end| partition.of(end) as usize);
            if a == b {
                communities[a].inner_edges += 1;
                ends.into_iter().for_each(|end| inner_degrees[end as usize] += 1);
            } else {
                [a, b].into_iter().for_each(|part| communities[part].leaving_edges += 1);
            }
            if a.max(b) < major {
                between[a.min(b) * major + a.max(b)] += 1;
            }
        }
        for (community, part) in communities.iter_mut().zip(0..) {
            let mut leaders = members.of(part).to_vec();
            let rank = |&vertex: &u32| (Reverse(inner_degrees[vertex as usize]), vertex);
            community.size = leaders.len();
            if leaders.len() > LEADERS {
                leaders.select_nth_unstable_by_key(LEADERS, rank);
                leaders = leaders[..LEADERS].to_vec();
            }
            leaders.sort_by_key(rank);
            community.name = match name {
                Some(name) => name(leaders[0]),
                None => name_after(graph, &leaders),
            };
            community.leaders = leaders;
        }
        Self { communities, major, partition, is_named_after_leaders: name.is_none(), members, between }
    }

    pub fn majors(&self) -> std::ops::Range<u32> {
        0..self.major as u32
    }

    /// The edges between two communities, or within one, in ascending order.
    #[cfg(feature = "viewer")]
    pub fn edges(&self, graph: &Graph, a: u32, b: u32) -> Vec<u32> {
        let joins = |&edge: &u32| {
            let ends = graph.all_ends()[edge as usize].map(|end| self.partition.of(end));
            ends == [a, b] || ends == [b, a]
        };
        graph.edges().filter(joins).collect()
    }

    pub fn members(&self, community: u32) -> &[u32] {
        self.members.of(community)
    }

    /// The number of edges between two major communities, or within one.
    pub fn edges_between(&self, a: u32, b: u32) -> u32 {
        self.between[a.min(b) as usize * self.major + a.max(b) as usize]
    }
}

/// The first leader's label, and the second's if there is room for it.
fn name_after(graph: &Graph, leaders: &[u32]) -> String {
    let both = Vec::from_iter(leaders.iter().take(2).map(|&leader| graph.label(leader))).join(", ");
    if both.chars().count() <= LONGEST_NAME { both } else { graph.label(leaders[0]).to_owned() }
}
