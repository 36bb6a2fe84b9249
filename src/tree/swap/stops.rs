//! The part of the tree that links the ends of a cut's edges to the present joint.

use super::Crossing;
use crate::cache::fetch;
use crate::graph::NONE;

/// Marks an ancestor of the vertex at hand. A climb that meets one turns there, so no depths are
/// needed, and a swap has none to mend.
const ABOVE: u32 = u32::MAX;

/// With more vertices than this, their marks are mostly out of the cache.
const CACHED_VERTICES: usize = 1 << 16;

/// The joint's inner and outer ends are the first stops.
pub(super) const JOINT_STOPS: usize = 2;

/// A vertex on the way from the joint to an end of a crossing edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Stop {
    pub vertex: u32,
    /// The place of the next stop towards the joint, which comes earlier in the list.
    pub towards: u32,
    /// Starts at 0, for the caller to use.
    pub value: f64,
}

#[derive(Default)]
pub(super) struct Stops {
    pub list: Vec<Stop>,
    /// The places in `list` of each crossing's inner and outer end.
    pub ends: Vec<[u32; 2]>,
    /// For each vertex: [`ABOVE`], or `base` plus its place in `list`, or less than `base`.
    marks: Vec<u32>,
    /// Raising this forgets every stop at once.
    base: u32,
    /// The highest ancestor of the vertex at hand that is a stop.
    summit: u32,
}

impl Stops {
    pub fn new(vertex_count: usize) -> Self {
        Self { marks: vec![0; vertex_count], base: 1, ..Self::default() }
    }

    /// Marks the ancestors of the sweep's next vertex. Returns how many subtrees that enters.
    pub fn descend_to(&mut self, vertex: u32, parents: &[u32]) -> usize {
        let (mut above, mut entered) = (vertex, 0);
        while above != NONE && self.marks[above as usize] != ABOVE {
            self.marks[above as usize] = ABOVE;
            above = parents[above as usize];
            entered += 1;
        }
        self.marks[vertex as usize] = 0;
        entered
    }

    /// Moves the edges that leave a subtree to the front, and returns their number. `edges` must list
    /// an edge within the subtree from both of its ends, so such an edge leads to another's inner end.
    pub fn keep_leaving(&mut self, edges: &mut [Crossing]) -> usize {
        let (marks, inside) = (self.marks.as_mut_slice(), self.base);
        for crossing in edges.iter() {
            marks[crossing.inner as usize] = inside;
        }
        let mut kept = 0;
        for place in 0..edges.len() {
            let crossing = edges[place];
            edges[kept] = crossing;
            kept += usize::from(marks[crossing.outer as usize] != inside);
        }
        self.forget(1);
        kept
    }

    /// Lists the stops for the cut above `vertex`.
    pub fn link(&mut self, vertex: u32, cut: &[Crossing], parents: &[u32]) {
        let parent = parents[vertex as usize];
        if parents.len() > CACHED_VERTICES {
            // The climbs would wait for these one by one.
            let up =
                |vertex: u32| Some(parents[vertex as usize]).filter(|&above| above != NONE).unwrap_or(vertex);
            let ahead = cut.iter().flat_map(|&Crossing { outer, .. }| [outer, up(outer), up(up(outer))]);
            fetch(ahead.map(|vertex| self.marks[vertex as usize]));
        }
        self.list.clear();
        self.ends.clear();
        self.push(vertex, 0);
        self.push(parent, 1);
        self.summit = parent;
        for crossing in cut {
            let ends = [self.place(crossing.inner, parents), self.place(crossing.outer, parents)];
            self.ends.push(ends);
        }
        let mut ancestor = parent;
        while ancestor != parents[self.summit as usize] {
            self.marks[ancestor as usize] = ABOVE;
            ancestor = parents[ancestor as usize];
        }
        self.forget(self.list.len() as u32);
    }

    /// The same, outside any sweep.
    pub fn link_alone(&mut self, vertex: u32, cut: &[Crossing], parents: &[u32]) {
        if self.marks.is_empty() {
            *self = Self::new(parents.len());
        }
        self.descend_to(vertex, parents);
        self.link(vertex, cut, parents);
        let mut above = parents[vertex as usize];
        while above != NONE {
            self.marks[above as usize] = 0;
            above = parents[above as usize];
        }
    }

    /// The vertex's place in the list, if it is there.
    fn listed(&self, vertex: u32) -> Option<u32> {
        Some(self.marks[vertex as usize].wrapping_sub(self.base))
            .filter(|&place| place < self.list.len() as u32)
    }

    /// The vertex's place, after listing it and the way to it if need be.
    #[inline(always)]
    fn place(&mut self, vertex: u32, parents: &[u32]) -> u32 {
        if let Some(place) = self.listed(vertex) {
            return place;
        }
        // Most ends are one step from a stop, which is worth a short cut.
        if self.marks[vertex as usize] != ABOVE
            && let Some(towards) = self.listed(parents[vertex as usize])
        {
            return self.push(vertex, towards);
        }
        self.list_way_to(vertex, parents)
    }

    fn list_way_to(&mut self, vertex: u32, parents: &[u32]) -> u32 {
        let (mut turn, mut climb) = (vertex, 0);
        while self.marks[turn as usize] < self.base {
            turn = parents[turn as usize];
            climb += 1;
        }
        while self.marks[turn as usize] == ABOVE {
            let below = self.marks[self.summit as usize] - self.base;
            self.summit = parents[self.summit as usize];
            self.push(self.summit, below);
        }
        let (first, turn) = (self.list.len(), self.marks[turn as usize] - self.base);
        // The climb goes in from the top down, so that each stop follows the one it leads to.
        self.list.resize(first + climb, Stop::default());
        let mut below = vertex;
        for place in (first..first + climb).rev() {
            let towards = if place == first { turn } else { place as u32 - 1 };
            self.list[place] = Stop { vertex: below, towards, value: 0.0 };
            self.marks[below as usize] = self.base + place as u32;
            below = parents[below as usize];
        }
        self.marks[vertex as usize] - self.base
    }

    #[inline(always)]
    fn push(&mut self, vertex: u32, towards: u32) -> u32 {
        let place = self.list.len() as u32;
        self.list.push(Stop { vertex, towards, value: 0.0 });
        self.marks[vertex as usize] = self.base + place;
        place
    }

    fn forget(&mut self, marks_used: u32) {
        self.base += marks_used;
        if self.base >= ABOVE - self.marks.len() as u32 {
            self.marks.iter_mut().filter(|mark| **mark != ABOVE).for_each(|mark| *mark = 0);
            self.base = 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn running_out_of_marks_changes_nothing() {
        // The path 4 - 3 - 0 - 1 - 2, rooted at 0, and a cut above 2.
        let parents = [NONE, 0, 1, 0, 3];
        let cut = [1, 4].map(|outer| Crossing { inner: 2, outer, edge: 0 });
        let mut stops = Stops { base: ABOVE - 12, ..Stops::new(5) };
        stops.descend_to(2, &parents);
        for _ in 0..4 {
            stops.link(2, &cut, &parents);
            let ways: Vec<_> = stops.list.iter().map(|stop| (stop.vertex, stop.towards)).collect();
            assert_eq!(ways, [(2, 0), (1, 1), (0, 1), (3, 2), (4, 3)]);
        }
        assert!(stops.base < 20);
    }
}
