//! Nodes divided into numbered parts.

use std::cmp::Reverse;

use crate::graph::NONE;

/// Every number below [`Self::count`] names a part that has members.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Partition {
    labels: Vec<u32>,
    count: usize,
}

/// Each part's nodes, in ascending order.
#[derive(Clone, Debug)]
pub(crate) struct Members {
    nodes: Vec<u32>,
    starts: Vec<u32>,
}

impl Partition {
    /// Numbers the parts in the order they appear. Memory follows the largest label.
    pub fn new(mut labels: Vec<u32>) -> Self {
        let bound = labels.iter().max().map_or(0, |&largest| largest as usize + 1);
        let (mut numbers, mut count) = (vec![NONE; bound], 0);
        for label in &mut labels {
            let number = &mut numbers[*label as usize];
            if *number == NONE {
                (*number, count) = (count, count + 1);
            }
            *label = *number;
        }
        Self { labels, count: count as usize }
    }

    /// Keeps the labels' order, and closes any gaps between them.
    pub fn in_order(mut labels: Vec<u32>) -> Self {
        let mut numbers = vec![0; labels.iter().max().map_or(0, |&largest| largest as usize + 1)];
        labels.iter().for_each(|&label| numbers[label as usize] = 1);
        let count = numbers.iter_mut().fold(0, |count, number| count + std::mem::replace(number, count));
        labels.iter_mut().for_each(|label| *label = numbers[*label as usize]);
        Self { labels, count: count as usize }
    }

    pub fn singletons(count: usize) -> Self {
        Self { labels: (0..count as u32).collect(), count }
    }

    /// The same parts, numbered from the largest.
    pub fn largest_first(self) -> Self {
        // Parts of one size go in the order they appear, whatever their numbers were.
        let Self { labels, .. } = self;
        let parts = Self::new(labels);
        let (sizes, mut order) = (parts.sizes(), Vec::from_iter(parts.parts()));
        order.sort_by_key(|&part| Reverse(sizes[part as usize]));
        let mut numbers = vec![0; parts.count];
        order.iter().zip(0..).for_each(|(&part, number)| numbers[part as usize] = number);
        parts.merged(&Self { labels: numbers, count: parts.count })
    }

    /// The partition in which each of these parts goes where `coarser` puts it.
    pub fn merged(&self, coarser: &Self) -> Self {
        Self { labels: self.labels.iter().map(|&part| coarser.of(part)).collect(), count: coarser.count }
    }

    #[inline]
    pub fn of(&self, node: u32) -> u32 {
        self.labels[node as usize]
    }

    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn parts(&self) -> std::ops::Range<u32> {
        0..self.count as u32
    }

    pub fn sizes(&self) -> Vec<u32> {
        let mut sizes = vec![0; self.count];
        self.labels.iter().for_each(|&part| sizes[part as usize] += 1);
        sizes
    }

    /// The total of each part's nodes' values.
    pub fn sums(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.count];
        self.labels.iter().zip(values).for_each(|(&part, value)| sums[part as usize] += value);
        sums
    }

    pub fn members(&self) -> Members {
        let mut starts = vec![0];
        starts.extend(self.sizes().iter().scan(0, |total, size| {
            *total += size;
            Some(*total)
        }));
        let (mut next, mut nodes) = (starts.clone(), vec![0; self.labels.len()]);
        for (&part, node) in self.labels.iter().zip(0..) {
            nodes[next[part as usize] as usize] = node;
            next[part as usize] += 1;
        }
        Members { nodes, starts }
    }
}

impl Members {
    pub fn of(&self, part: u32) -> &[u32] {
        &self.nodes[self.starts[part as usize] as usize..self.starts[part as usize + 1] as usize]
    }

    /// Each node's place among the members of its part.
    pub fn places(&self) -> Vec<u32> {
        let mut places = vec![0; self.nodes.len()];
        for part in 0..self.starts.len() as u32 - 1 {
            self.of(part).iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);
        }
        places
    }
}
