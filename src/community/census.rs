//! What lies within and between communities, or a hierarchy's outermost groups.

use std::cmp::Reverse;

use super::partition::Members;
use super::{Communities, Partition, firm, given, marks};
use crate::Graph;

/// How many of the largest communities get a colour, a name and a row of the matrix.
const MOST_MAJOR: usize = 60;
/// A detected community is minor if it has fewer vertices than this, or a smaller share of them.
const FEWEST_MAJOR: usize = 3;
const LEAST_MAJOR_SHARE: f64 = 0.002;
const LEADERS: usize = 3;
/// A name on the drawing has at most this many characters.
const LONGEST_NAME: usize = 30;

/// The size from which a detected community is major, in a graph of so many vertices.
pub(crate) fn fewest_for_a_colour(vertices: usize) -> usize {
    FEWEST_MAJOR.max((LEAST_MAJOR_SHARE * vertices as f64) as usize)
}

#[derive(Clone, Debug)]
pub(crate) struct Census {
    /// Largest first, so the major ones lead.
    pub communities: Vec<Community>,
    pub major: usize,
    pub partition: Partition,
    /// Whether the names are those of leaders, for want of better.
    pub is_named_after_leaders: bool,
    /// The attribute whose values the groups are, if they were given.
    #[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "only the viewer asks for titles"))]
    attribute: Option<String>,
    /// For each major community, its edges to those before it, from which it should differ most in colour.
    /// A drawing that follows an earlier one has that one's, and so its colours.
    pub rivals: Vec<Vec<u32>>,
    members: Members,
    /// The number of edges between each two major communities, row by row.
    #[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "only the viewer lists them"))]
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
    pub standing: Standing,
    /// The attribute value that it is named after, if it was detected.
    pub marker: Option<marks::Marker>,
}

/// How far a picture should stand behind a community.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Standing {
    /// It was given, or other searches find it again.
    #[default]
    Firm,
    /// Other searches divide its vertices otherwise.
    Loose,
    /// It is only a tiny component.
    Speck,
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
            let fewest = fewest_for_a_colour(graph.vertex_count());
            let mut census = Census::new(graph, partition, fewest, &self.rivals, None);
            let specks = firm::specks(graph.all_ends(), &census.partition);
            for (community, is_speck) in census.communities.iter_mut().zip(specks) {
                community.standing = match self.is_loose.get(community.leaders[0] as usize) {
                    _ if is_speck => Standing::Speck,
                    Some(true) => Standing::Loose,
                    _ => Standing::Firm,
                };
                if community.standing == Standing::Loose {
                    community.name = format!("loose, round {}", graph.label(community.leaders[0]));
                }
            }
            marks::name_by_values(&mut census, graph);
            return Some(census);
        };
        let name = |vertex| given::value(graph, attribute, vertex).unwrap_or_else(|| given::NO_VALUE.into());
        let census = Census::new(graph, partition, 1, &self.rivals, Some(&name));
        Some(Census { attribute: Some(attribute.clone()), ..census })
    }
}

impl Census {
    /// A major group has at least the `fewest` vertices, or is one of the `earlier` rivals.
    /// `name` gives that of a vertex's group.
    pub fn new(
        graph: &Graph,
        partition: Partition,
        fewest: usize,
        earlier: &[Vec<u32>],
        name: Option<&dyn Fn(u32) -> String>,
    ) -> Self {
        let members = partition.members();
        let is_major = |&part: &u32| members.of(part).len() >= fewest || (part as usize) < earlier.len();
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
        let row = |own: usize| (0..own).map(|other| between[other * major + own]).collect();
        let rivals = if earlier.is_empty() { (0..major).map(row).collect() } else { earlier.to_vec() };
        Self {
            communities,
            major,
            partition,
            is_named_after_leaders: name.is_none(),
            attribute: None,
            rivals,
            members,
            between,
        }
    }

    /// How much two major communities should differ in colour.
    pub fn rivalry(&self, a: u32, b: u32) -> u32 {
        self.rivals.get(a.max(b) as usize).and_then(|row| row.get(a.min(b) as usize)).copied().unwrap_or(0)
    }

    pub fn standing(&self, community: u32) -> Standing {
        self.communities[community as usize].standing
    }

    /// What a picture or a panel calls a group. Bare numbers would pass for the labels of vertices.
    #[cfg(feature = "viewer")]
    pub fn title(&self, group: u32) -> std::borrow::Cow<'_, str> {
        let name = &self.communities[group as usize].name;
        match &self.attribute {
            _ if !are_numbers(name) => name.into(),
            _ if self.is_named_after_leaders => format!("Community {group}").into(),
            Some(attribute) => format!("{attribute} = {name}").into(),
            None => name.into(),
        }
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
    #[cfg(feature = "viewer")]
    pub fn edges_between(&self, a: u32, b: u32) -> u32 {
        self.between[a.min(b) as usize * self.major + a.max(b) as usize]
    }
}

/// The first leader's label, and the second's if there is room for it.
fn name_after(graph: &Graph, leaders: &[u32]) -> String {
    let both = Vec::from_iter(leaders.iter().take(2).map(|&leader| graph.label(leader))).join(", ");
    if both.chars().count() <= LONGEST_NAME { both } else { graph.label(leaders[0]).to_owned() }
}

pub(crate) fn are_numbers(name: &str) -> bool {
    name.split(", ").all(|part| part.parse::<f64>().is_ok())
}
