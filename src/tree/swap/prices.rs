//! What each swap across one cut would do to the total cost.
//!
//! If the sides are rejoined by (a, b), a crossing edge (u, v) runs d(u, a) + |ab| + d(b, v). Summed
//! over the cut, that is a term in a alone, a term in b alone, and the length times the cut's demand.
//! Moving a or b one step along the tree shortens the routes of the demand that lies beyond the step
//! and lengthens all others. So two passes over the part of the tree that links the cut's ends price
//! every candidate: one pushes demand towards the present joint, and one pushes cost back out.

use super::Crossing;
use crate::graph::NONE;
use crate::random::Random;
use crate::tree::Weights;
use crate::tree::forest::Forest;

/// Marks an ancestor of the vertex at hand. A climb that meets one turns there, so no depths are
/// needed, and a swap has none to mend.
const ABOVE: u32 = NONE - 1;

/// A cut is passed over when its ends are linked by more vertices than this each. Otherwise a long
/// cycle would be walked once for each of its edges.
const MOST_STOPS_PER_CROSSING: usize = 64;

/// A vertex on the way from the present joint to an end of a crossing edge.
#[derive(Clone, Copy)]
struct Stop {
    vertex: u32,
    /// The next stop towards the joint, which comes earlier in the list.
    towards: u32,
    /// The tree edge that leads there.
    edge: u32,
    /// Whether the vertex is an ancestor of the one at hand.
    above: bool,
    /// First the demand at or beyond this stop; then the cost of moving the joint here.
    value: f64,
}

pub(super) struct Prices<'a> {
    weights: &'a Weights,
    /// Each vertex's place in `stops`, or [`ABOVE`], or [`NONE`].
    marks: Vec<u32>,
    stops: Vec<Stop>,
    /// The place of the highest ancestor in `stops`.
    summit: u32,
    /// The stops at each crossing's ends.
    ends: Vec<[u32; 2]>,
    /// The change in total cost if each crossing became the joint.
    changes: Vec<f64>,
    /// What one more step on a typical route across this cut costs.
    unit: f64,
    /// The candidates worth considering, with the running total of their chances.
    shortlist: Vec<(f64, usize)>,
}

impl<'a> Prices<'a> {
    pub fn new(vertex_count: usize, weights: &'a Weights) -> Self {
        let (stops, ends, changes, shortlist) = Default::default();
        let marks = vec![NONE; vertex_count];
        Self { weights, marks, stops, summit: 0, ends, changes, unit: 1.0, shortlist }
    }

    /// Marks the ancestors of the sweep's next vertex. Returns how many subtrees that enters.
    pub fn descend_to(&mut self, vertex: u32, forest: &Forest) -> usize {
        let (mut above, mut entered) = (vertex, 0);
        while self.marks.get(above as usize) == Some(&NONE) {
            self.marks[above as usize] = ABOVE;
            above = forest.parents[above as usize];
            entered += 1;
        }
        self.marks[vertex as usize] = NONE;
        entered
    }

    /// Prices every edge of the cut above `vertex`; false if their routes are too long to bother.
    pub fn compute(&mut self, vertex: u32, cut: &[Crossing], forest: &Forest) -> bool {
        let joint = forest.edges[vertex as usize];
        self.stops.clear();
        self.ends.clear();
        self.add_stop(vertex, 0, joint, false);
        self.add_stop(forest.parents[vertex as usize], 1, joint, true);
        let demand = self.link_ends(cut, forest);
        for stop in &self.stops {
            self.marks[stop.vertex as usize] = if stop.above { ABOVE } else { NONE };
        }
        let Some(demand) = demand else { return false };

        let (weights, stops) = (self.weights, self.stops.as_mut_slice());
        for place in (2..stops.len()).rev() {
            stops[stops[place].towards as usize].value += stops[place].value;
        }
        (stops[0].value, stops[1].value) = (0.0, 0.0);
        for place in 2..stops.len() {
            let Stop { towards, edge, value: beyond, .. } = stops[place];
            stops[place].value =
                stops[towards as usize].value + weights.length(edge) * (demand - 2.0 * beyond);
        }
        let present = weights.length(joint);
        self.changes.clear();
        self.changes.extend(cut.iter().zip(&self.ends).map(|(crossing, &[inner, outer])| {
            let lengthening = weights.length(crossing.edge) - present;
            stops[inner as usize].value + stops[outer as usize].value + demand * lengthening
        }));
        self.unit = if weights.are_lengths() { 1.0 } else { demand / cut.len() as f64 };
        true
    }

    /// Makes stops of all ends and puts each crossing's demand on both of its own. Returns the total.
    fn link_ends(&mut self, cut: &[Crossing], forest: &Forest) -> Option<f64> {
        let limit = MOST_STOPS_PER_CROSSING * cut.len();
        let mut total = 0.0;
        for crossing in cut {
            let ends =
                [self.stop_at(crossing.inner, forest, limit)?, self.stop_at(crossing.outer, forest, limit)?];
            let demand = self.weights.demand(crossing.edge);
            for end in ends {
                self.stops[end as usize].value += demand;
            }
            self.ends.push(ends);
            total += demand;
        }
        Some(total)
    }

    /// The vertex's place in `stops`, after adding it and the way to it if need be.
    #[inline(always)]
    fn stop_at(&mut self, vertex: u32, forest: &Forest, limit: usize) -> Option<u32> {
        let mark = self.marks[vertex as usize];
        if mark < ABOVE {
            return Some(mark);
        }
        let parent = forest.parents[vertex as usize];
        if mark == NONE && self.marks[parent as usize] < ABOVE {
            return Some(self.add_stop(
                vertex,
                self.marks[parent as usize],
                forest.edges[vertex as usize],
                false,
            ));
        }
        self.add_way_to(vertex, forest, limit)
    }

    fn add_way_to(&mut self, vertex: u32, forest: &Forest, limit: usize) -> Option<u32> {
        let (mut turn, mut climb) = (vertex, 0);
        while self.marks[turn as usize] == NONE && climb <= limit {
            turn = forest.parents[turn as usize];
            climb += 1;
        }
        while self.marks[turn as usize] == ABOVE && self.stops.len() <= limit {
            let below = self.stops[self.summit as usize].vertex as usize;
            self.add_stop(forest.parents[below], self.summit, forest.edges[below], true);
        }
        let (first, mut place) = (self.stops.len(), self.stops.len() + climb);
        if place > limit {
            return None;
        }
        // The climb goes in from the top down, so that each stop follows the one it leads to.
        self.stops.resize(place, self.stops[0]);
        let mut below = vertex;
        while place > first {
            place -= 1;
            let towards = if place == first { self.marks[turn as usize] } else { place as u32 - 1 };
            let edge = forest.edges[below as usize];
            self.stops[place] = Stop { vertex: below, towards, edge, above: false, value: 0.0 };
            self.marks[below as usize] = place as u32;
            below = forest.parents[below as usize];
        }
        Some(self.marks[vertex as usize])
    }

    #[inline(always)]
    fn add_stop(&mut self, vertex: u32, towards: u32, edge: u32, above: bool) -> u32 {
        let place = self.stops.len() as u32;
        self.stops.push(Stop { vertex, towards, edge, above, value: 0.0 });
        self.marks[vertex as usize] = place;
        if above {
            self.summit = place;
        }
        place
    }

    /// The vertices that the last [`Self::compute`] looked at.
    pub fn work(&self) -> u64 {
        self.stops.len() as u64
    }

    pub fn change(&self, crossing: usize) -> f64 {
        self.changes[crossing]
    }

    /// Picks a crossing with a chance of about exp(-change / temperature).
    pub fn choose(&mut self, temperature: f64, random: &mut Random) -> usize {
        let least =
            self.changes.iter().fold(f64::MAX, |least, &change| if change < least { change } else { least });
        // (1 - x/8)^8 stands in for exp(-x): it is cheaper, ends at 8, and is the same on every machine.
        let reach = (8.0 * temperature * self.unit).max(f64::MIN_POSITIVE);
        let mut total = 0.0;
        self.shortlist.clear();
        for (crossing, change) in
            self.changes.iter().enumerate().filter(|(_, change)| *change - least < reach)
        {
            let square = |x: f64| x * x;
            total += square(square(square(1.0 - (change - least) / reach)));
            self.shortlist.push((total, crossing));
        }
        let drawn = random.unit() * total;
        let passed = self.shortlist.iter().take_while(|entry| entry.0 < drawn).count();
        self.shortlist[passed].1
    }
}
