//! What the data formats write.

use std::io;

use glam::Vec2;

use crate::Progress;
use crate::bundle::{Link, Network};
use crate::subset::Subset;

/// What is shown of a bundled graph, ready to be written.
pub(crate) struct Document<'a> {
    pub network: &'a Network,
    pub shown: &'a Subset,
    /// Per node; y runs down.
    pub positions: Option<&'a [Vec2]>,
    pub progress: &'a Progress,
    /// The hidden nodes that shown routes pass, in ascending order, and the ids that stand for theirs.
    bends: Vec<(u32, String)>,
    /// The shown edges, unless they are all of them.
    edges: Option<Vec<u32>>,
}

impl<'a> Document<'a> {
    pub fn new(shown: &'a Subset, positions: Option<&'a [Vec2]>, progress: &'a Progress) -> Self {
        let (network, bends, mut prefix) = (&**shown.network(), shown.bends(), "bend-".to_owned());
        let named = (0..network.node_count() as u32).filter(|&node| shown.has_node(node));
        while !bends.is_empty() && named.clone().any(|node| network.id(node).starts_with(&prefix)) {
            prefix.insert(0, '_');
        }
        let bends =
            bends.into_iter().zip(1..).map(|(node, number)| (node, format!("{prefix}{number}"))).collect();
        let edges = (shown.hidden_edges > 0).then(|| shown.edges().collect());
        Self { network, shown, positions, progress, bends, edges }
    }

    /// The id to write for a node, unless it is hidden and no bend.
    pub fn id(&self, node: u32) -> Option<&str> {
        if self.shown.has_node(node) {
            return Some(self.network.id(node));
        }
        self.bends.binary_search_by_key(&node, |bend| bend.0).ok().map(|place| self.bends[place].1.as_str())
    }

    /// The nodes that are written and are no vertices: a hierarchy's junctions, then the bends.
    pub fn junctions(&self) -> impl Iterator<Item = u32> {
        let junctions = self.network.graph.vertex_count() as u32..self.network.node_count() as u32;
        junctions.filter(|&node| self.shown.has_node(node)).chain(self.bends.iter().map(|bend| bend.0))
    }

    /// The shown bundles, in the order that exports list them.
    pub(super) fn bundles(&self) -> Vec<Link> {
        let is_shown = hashbrown::HashSet::<&Link>::from_iter(&self.shown.bundles);
        self.network.bundled_links().filter(|link| is_shown.contains(link)).collect()
    }

    /// An edge's place among those that are written, if it is one of them.
    fn place_of(&self, edge: u32) -> Option<u32> {
        self.edges.as_ref().map_or(Some(edge), |edges| Some(edges.binary_search(&edge).ok()? as u32))
    }

    /// The places of the edges in a bundle.
    pub(super) fn members(&self, link: Link) -> Vec<u32> {
        self.network.members(link).into_iter().filter_map(|edge| self.place_of(edge)).collect()
    }

    /// Calls `write` on each item as one phase of the job, and stops if the job is cancelled.
    pub(super) fn write_each<T>(
        &self,
        phase: &'static str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut items = items.into_iter();
        self.progress.begin(phase, items.size_hint().1.unwrap_or(0) as u64).map_err(io::Error::other)?;
        items.try_for_each(|item| {
            self.progress.advance(1).map_err(io::Error::other)?;
            write(item)
        })
    }
}
