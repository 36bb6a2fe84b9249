//! A comparison: which of two sides each row and vertex is on, and what changed most between them.

use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::{Filter, Holder, Subject, Subset, steps};
use crate::bundle::Link;
use crate::graph::{Amount, VERSION, VERSIONS};
use crate::{Error, Progress, Result};

/// What became of a vertex or an edge between the two sides of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// It is on both.
    Kept,
    /// It is only on the newer.
    Added,
    /// It is only on the older.
    Removed,
}

/// How many vertices, or edges, a comparison has of each [`Change`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Changes {
    /// On both sides.
    pub kept: usize,
    /// Only on the newer.
    pub added: usize,
    /// Only on the older.
    pub removed: usize,
}

/// For each item, bit 0 is set if it is on the older side, and bit 1 if it is on the newer.
#[derive(Debug)]
pub(super) struct Sides {
    /// The edges, then the kept rows.
    rows: Vec<u8>,
    pub vertices: Vec<u8>,
    /// The filters that admit each side.
    filters: [Filter; 2],
}

/// What has the most edges that were added or removed, first.
#[derive(Debug, Default)]
pub(crate) struct MostChanged {
    pub vertices: Vec<(u32, Changes)>,
    pub communities: Vec<(u32, Changes)>,
    pub bundles: Vec<(Link, Changes)>,
}

impl Change {
    pub(crate) const ALL: [Self; 3] = [Self::Kept, Self::Added, Self::Removed];

    pub(crate) fn name(self) -> &'static str {
        ["kept", "added", "removed"][self as usize]
    }

    fn of(sides: u8) -> Option<Self> {
        [None, Some(Self::Removed), Some(Self::Added), Some(Self::Kept)][usize::from(sides)]
    }
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl Changes {
    pub(crate) fn of(&mut self, change: Change) -> &mut usize {
        match change {
            Change::Kept => &mut self.kept,
            Change::Added => &mut self.added,
            Change::Removed => &mut self.removed,
        }
    }
}

impl FromIterator<Change> for Changes {
    fn from_iter<I: IntoIterator<Item = Change>>(changes: I) -> Self {
        let mut counts = Self::default();
        changes.into_iter().for_each(|change| *counts.of(change) += 1);
        counts
    }
}

impl Subset {
    /// What became of the edge, if two sides are compared and it is on either.
    pub fn edge_change(&self, edge: u32) -> Option<Change> {
        Change::of(self.sides.as_ref().filter(|_| self.has_edge(edge))?.rows[edge as usize])
    }

    /// The same for a vertex. It is on a side if it has an edge there, or if that side's file lists it.
    pub fn vertex_change(&self, vertex: u32) -> Option<Change> {
        Change::of(self.sides.as_ref().filter(|_| self.has_vertex(vertex))?.vertices[vertex as usize])
    }

    /// The filters that admit the older and the newer side, if two are compared.
    pub(crate) fn compared(&self) -> Option<&[Filter; 2]> {
        Some(&self.sides.as_ref()?.filters)
    }

    pub(crate) fn edge_changes(&self) -> Changes {
        self.edges().filter_map(|edge| self.edge_change(edge)).collect()
    }

    pub(crate) fn vertex_changes(&self) -> Changes {
        self.vertices().filter_map(|vertex| self.vertex_change(vertex)).collect()
    }

    /// What the edge amounts to on the older side and on the newer.
    pub(crate) fn amounts(&self, edge: u32) -> [Option<Amount>; 2] {
        [1, 2].map(|side| {
            let sides = self.sides.as_ref()?;
            self.graph().sum_of(self.view().rows_of(edge).filter(|&row| sides.rows[row as usize] & side != 0))
        })
    }

    /// One side of a comparison by itself, 0 for the older. It keeps the changes and the scale of the whole.
    #[cfg_attr(not(feature = "viewer"), allow(dead_code))]
    pub(crate) fn side(self: &Arc<Self>, side: usize, progress: &Progress) -> Result<Self> {
        let alone =
            |filter: &Filter| filter.sides().map_or_else(|| filter.clone(), |sides| sides[side].clone());
        let mut subset = Self::unsifted(self.network.clone(), self.filters.iter().map(alone).collect());
        (subset.sides, subset.own_side, subset.view) = (self.sides.clone(), Some(side), Some(self.clone()));
        subset.scale = Some(self.scale.clone().unwrap_or_else(|| self.clone()));
        subset.sift(None, progress)?;
        Ok(Self { filters: self.filters.clone(), ..subset })
    }

    /// Which side this is, if it is one by itself.
    pub(crate) fn own_side(&self) -> Option<usize> {
        self.own_side
    }

    /// The `top` of each kind, by the edges at them or along them.
    pub(crate) fn most_changed(&self, top: usize) -> MostChanged {
        let (network, mut route) = (&self.network, Vec::new());
        let group_of = |vertex| network.census().map(|census| census.partition.of(vertex));
        let mut vertices = vec![Changes::default(); self.graph().vertex_count()];
        let mut groups =
            vec![Changes::default(); network.census().map_or(0, |census| census.communities.len())];
        let mut links = vec![Changes::default(); network.link_slots()];
        for (edge, change) in self.edges().filter_map(|edge| Some((edge, self.edge_change(edge)?))) {
            let ends = self.graph().all_ends()[edge as usize];
            ends.iter().for_each(|&end| *vertices[end as usize].of(change) += 1);
            let [one, other] = ends.map(group_of);
            for group in one.into_iter().chain(other.filter(|_| other != one)) {
                *groups[group as usize].of(change) += 1;
            }
            if network.is_remainder(edge) {
                steps(network, edge, &mut route).for_each(|(link, _)| *links[link.index()].of(change) += 1);
            }
        }
        MostChanged {
            vertices: ranked((0..).zip(vertices), top),
            communities: ranked((0..).zip(groups), top),
            bundles: ranked(self.bundles.iter().map(|&link| (link, links[link.index()])), top),
        }
    }

    /// Once the rows are chosen: finds their sides, if a filter has two. An edge then weighs what it does on
    /// its heavier side, so that its width is what was kept and what was gained or lost.
    pub(super) fn choose_sides(&mut self) -> Result<()> {
        let mut pairs = self.filters.iter().filter_map(Filter::sides);
        let Some(filters) = pairs.next() else { return Ok(()) };
        if pairs.next().is_some() || filters.iter().any(|filter| filter.subject.holder() != Holder::Row) {
            return Err(Error::Invalid(
                "a drawing compares one thing at a time: two files, two windows or two values of the edges"
                    .into(),
            ));
        }
        let graph = &*self.network.graph.clone();
        let (mut rows, mut vertices) = (vec![0; graph.row_slots()], vec![0; graph.vertex_count()]);
        let admits = [filters[0].admits(self)?, filters[1].admits(self)?];
        for (edge, own) in graph.rows_by_edge() {
            for row in own.filter(|&row| self.has_row(row)) {
                rows[row as usize] = u8::from(admits[0](row)) | u8::from(admits[1](row)) << 1;
                rows[edge as usize] |= rows[row as usize];
            }
        }
        drop(admits);
        for edge in self.edges() {
            graph.all_ends()[edge as usize]
                .iter()
                .for_each(|&end| vertices[end as usize] |= rows[edge as usize]);
        }
        if let Subject::EdgeAttribute(name) = &filters[0].subject
            && name.starts_with(VERSION)
            && let Some(listed) = graph.vertex_attributes().column(name).filter(|_| self.window().is_none())
        {
            for (vertex, version) in listed.iter() {
                let sides =
                    VERSIONS.iter().position(|&known| known == version.text()).map_or(0, |place| place + 1);
                vertices[vertex as usize] |= sides as u8;
            }
        }
        self.sides = Some(Arc::new(Sides { rows, vertices, filters }));
        for (edge, _) in graph.kept_rows().filter(|_| graph.is_weighted()) {
            if let [Some(older), Some(newer)] = self.amounts(edge) {
                let size = |amount: Amount| amount.weight.map_or(1.0, f64::abs);
                self.parts.insert(edge, if size(older) > size(newer) { older } else { newer });
            }
        }
        Ok(())
    }
}

fn ranked<T>(all: impl Iterator<Item = (T, Changes)>, top: usize) -> Vec<(T, Changes)> {
    let mut changed = Vec::from_iter(all.filter(|(_, counts)| counts.added + counts.removed > 0));
    changed.sort_by_key(|(_, counts)| Reverse(counts.added + counts.removed));
    changed.truncate(top);
    changed
}
