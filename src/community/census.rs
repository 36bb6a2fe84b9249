//! What lies within and between communities.

use std::cmp::Reverse;

use super::partition::Members;
use super::{Communities, Partition, given};
use crate::Graph;

/// How many of the largest communities get a colour, a name and a row of the matrix.
const MOST_MAJOR: usize = 60;
/// A detected community is minor if it has fewer vertices than this, or a smaller share of them.
const FEWEST_MAJOR: usize = 3;
const LEAST_MAJOR_SHARE: f64 = 0.002;
const LEADERS: usize = 3;

#[derive(Debug)]
pub(crate) struct Census {
    /// Largest first, so the major ones lead.
    pub communities: Vec<Community>,
    pub major: usize,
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
    pub fn kept_share(&self) -> f64 {
        (2 * self.inner_edges) as f64 / (2 * self.inner_edges + self.leaving_edges).max(1) as f64
    }
}

impl Communities {
    /// The census of the outermost level, if communities are used.
    pub fn census(&self, graph: &Graph) -> Option<Census> {
        Some(Census::new(graph, self.levels.first()?, self.finding.attribute.as_deref()))
    }
}

impl Census {
    fn new(graph: &Graph, partition: &Partition, attribute: Option<&str>) -> Self {
        let members = partition.members();
        let fewest = FEWEST_MAJOR.max((LEAST_MAJOR_SHARE * graph.vertex_count() as f64) as usize);
        let is_major = |&part: &u32| attribute.is_some() || members.of(part).len() >= fewest;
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
            community.name = match attribute {
                Some(attribute) => {
                    given::value(graph, attribute, leaders[0]).unwrap_or_else(|| given::NO_VALUE.into())
                }
                None => Vec::from_iter(leaders.iter().take(2).map(|&leader| graph.label(leader))).join(", "),
            };
            community.leaders = leaders;
        }
        Self { communities, major, members, between }
    }

    pub fn members(&self, community: u32) -> &[u32] {
        self.members.of(community)
    }

    /// The number of edges between two major communities, or within one.
    pub fn edges_between(&self, a: u32, b: u32) -> u32 {
        self.between[a.min(b) as usize * self.major + a.max(b) as usize]
    }
}
