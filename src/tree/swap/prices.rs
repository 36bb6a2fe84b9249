//! What each swap across one cut would do to the total cost.
//!
//! The tree edge across a cut is its joint. If the sides are joined by (a, b) instead, a crossing edge
//! (u, v) runs d(u, a) + |ab| + d(b, v). Summed over the cut, that is a term in a alone, a term in b
//! alone, and the length times the cut's demand.
//! Moving a or b one step along the tree shortens the routes of the demand that lies beyond the step
//! and lengthens all others. So two passes over the part of the tree that links the cut's ends price
//! every candidate: one pushes demand towards the present joint, and one pushes cost back out.

use super::Crossing;
use super::stops::{JOINT_STOPS, Stop, Stops};
use crate::random::Random;
use crate::tree::Weights;
use crate::tree::forest::Forest;

const LONGEST_REST: u8 = 4;

/// The prices of one cut at a time. Its lists are kept to save allocating them.
#[derive(Default)]
pub(super) struct Prices {
    /// The change in total cost if each crossing became the joint.
    changes: Vec<f64>,
    /// What one more step on a typical route across this cut costs.
    unit: f64,
    /// The candidates worth considering, with the running total of their chances.
    shortlist: Vec<(f64, usize)>,
}

impl Prices {
    /// Prices every edge of the cut that `stops` has linked.
    pub fn compute(&mut self, cut: &[Crossing], stops: &mut Stops, forest: &Forest, weights: &Weights) {
        let (ends, stops) = (&stops.ends, stops.list.as_mut_slice());
        // Each stop's value becomes the demand at or beyond it...
        let mut demand = 0.0;
        for (crossing, ends) in cut.iter().zip(ends) {
            let own = weights.demand(crossing.edge);
            ends.iter().for_each(|&end| stops[end as usize].value += own);
            demand += own;
        }
        for place in (JOINT_STOPS..stops.len()).rev() {
            stops[stops[place].towards as usize].value += stops[place].value;
        }

        // ...and then the cost of moving its side's end of the joint there.
        let length = |a: Stop, b: Stop| {
            if weights.are_lengths() { weights.length(forest.edge_between(a.vertex, b.vertex)) } else { 1.0 }
        };
        (stops[0].value, stops[1].value) = (0.0, 0.0);
        for place in JOINT_STOPS..stops.len() {
            let (stop, next) = (stops[place], stops[stops[place].towards as usize]);
            stops[place].value = next.value + length(stop, next) * (demand - 2.0 * stop.value);
        }

        let present = length(stops[0], stops[1]);
        self.changes.clear();
        self.changes.extend(cut.iter().zip(ends).map(|(crossing, &[inner, outer])| {
            let lengthening = weights.length(crossing.edge) - present;
            stops[inner as usize].value + stops[outer as usize].value + demand * lengthening
        }));
        self.unit = if weights.are_lengths() { 1.0 } else { demand / cut.len() as f64 };
    }

    /// Puts a price on the marked crossings that nothing pays.
    pub fn rule_out(&mut self, marks: impl Iterator<Item = bool>) {
        for (change, marked) in self.changes.iter_mut().zip(marks) {
            *change = if marked { f64::INFINITY } else { *change };
        }
    }

    /// The change in total cost if this crossing became the joint.
    pub fn change(&self, crossing: usize) -> f64 {
        self.changes[crossing]
    }

    /// Picks a crossing at random, with a chance that falls with its price as in a heat bath.
    pub fn choose(&mut self, temperature: f64, random: &mut Random) -> usize {
        let (cheapest, reach) = (least(&self.changes), self.reach(temperature));
        let mut total = 0.0;
        self.shortlist.clear();
        for (crossing, change) in self.changes.iter().enumerate() {
            let excess = change - cheapest;
            if excess < reach {
                // (1 - x/8)^8 stands in for exp(-x): it is cheaper, and the same on every machine.
                let square = |x: f64| x * x;
                total += square(square(square(1.0 - excess / reach)));
                self.shortlist.push((total, crossing));
            }
        }
        let drawn = random.unit() * total;
        let passed = self.shortlist.iter().take_while(|entry| entry.0 < drawn).count();
        self.shortlist[passed].1
    }

    /// How many sweeps the chosen crossing can sit out, going by its lead over the next best. Other
    /// swaps shift that lead by about the square root of the cut's size in a sweep.
    pub fn rest(&self, chosen: usize, temperature: f64) -> u8 {
        let rival = least(&self.changes[..chosen]).min(least(&self.changes[chosen + 1..]));
        let drift = 2.0 * self.unit * (self.changes.len() as f64).sqrt() + self.reach(temperature) / 2.0;
        (((rival - self.changes[chosen]) / drift) as u8).min(LONGEST_REST)
    }

    /// How much dearer than the cheapest a crossing may be and still have a chance. Large cuts run
    /// hotter, or the trunks would freeze long before the twigs.
    fn reach(&self, temperature: f64) -> f64 {
        let scaled = temperature * (self.changes.len() as f64).sqrt().sqrt();
        (8.0 * scaled * self.unit).max(f64::MIN_POSITIVE)
    }
}

fn least(values: &[f64]) -> f64 {
    values.iter().fold(f64::MAX, |least, &value| if value < least { value } else { least })
}
