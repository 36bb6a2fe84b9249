//! The order of one node's children, which take places from 0 to 1 on a line or a circle.

use std::f32::consts::TAU;

use glam::Vec2;

const SWEEPS: usize = 16;
const SIFTINGS: usize = 2;
/// The fewest chords worth handing to another thread.
pub(super) const GRAIN: usize = 1 << 12;
/// Sums are kept side by side, so that they fill a vector register.
const LANES: usize = 8;

/// The children of one node.
pub(super) struct Family {
    pub widths: Vec<f32>,
    /// How hard each is pulled to the start and to the end.
    pub tugs: Vec<[f32; 2]>,
    /// The two children of each chord that forks here.
    pub pairs: Vec<[u32; 2]>,
    pub circular: bool,
}

impl Family {
    /// The best of the orders that moving each child to the mean of its chords passes through.
    pub fn best_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.widths.len()).collect();
        let mut best = (f64::INFINITY, order.clone());
        for _ in 0..SWEEPS {
            let middles = self.middles(&order);
            let cost = || self.cost(&middles);
            let wishes =
                || if self.circular { self.wishes_on_circle(&middles) } else { self.wishes(&middles) };
            let (cost, wishes) =
                if self.pairs.len() < GRAIN { (cost(), wishes()) } else { rayon::join(cost, wishes) };
            if cost < best.0 {
                best.0 = cost;
                best.1.copy_from_slice(&order);
            }
            if order.is_sorted_by(|&a, &b| wishes[a] <= wishes[b]) {
                break;
            }
            order.sort_by(|&a, &b| wishes[a].total_cmp(&wishes[b]));
        }
        best.1
    }

    /// Tries each child at every place in the row, and leaves it at the best.
    pub fn sift(&self, order: &mut [usize]) {
        let (count, total) = (order.len(), self.widths.iter().sum::<f32>());
        let mut chords = vec![vec![0.0; count.next_multiple_of(LANES)]; count];
        for &[a, b] in &self.pairs {
            chords[a as usize][b as usize] += 1.0;
            chords[b as usize][a as usize] += 1.0;
        }
        let round = if self.circular { 1.0 } else { f32::INFINITY };
        let distance = |a: f32, b: f32| {
            let (near, far) = ((a - b).abs(), round - (a - b).abs());
            if near < far { near } else { far }
        };
        // What it costs to move one child, with the others where they are.
        let shift = |middles: &mut [f32], child: usize, by: f32| {
            let (from, to) = (middles[child], middles[child] + by);
            let mut sums = [0.0; LANES];
            for (others, chords) in
                middles.as_chunks::<LANES>().0.iter().zip(chords[child].as_chunks::<LANES>().0)
            {
                for lane in 0..LANES {
                    sums[lane] += chords[lane] * (distance(to, others[lane]) - distance(from, others[lane]));
                }
            }
            let across: f32 = sums.iter().sum();
            middles[child] = to;
            across + (self.tugs[child][0] - self.tugs[child][1]) * by
        };
        for child in (0..count)
            .cycle()
            .take(SIFTINGS * count)
            .filter(|&child| chords[child].iter().any(|&chords| chords > 0.0))
        {
            let place = order.iter().position(|&other| other == child).unwrap_or(0);
            order[..=place].rotate_right(1);
            let mut middles = self.middles(order);
            middles.resize(chords[child].len(), 0.0);
            let (mut cost, mut best) = (0.0, (0.0, 0));
            for (place, &passed) in order.iter().enumerate().skip(1) {
                cost += shift(&mut middles, child, self.widths[passed] / total);
                cost += shift(&mut middles, passed, -self.widths[child] / total);
                if cost < best.0 {
                    best = (cost, place);
                }
            }
            order[..=best.1].rotate_left(1);
        }
    }

    /// Each child's place when they stand in this order.
    pub fn middles(&self, order: &[usize]) -> Vec<f32> {
        let total: f32 = self.widths.iter().sum();
        let mut middles = vec![0.0; order.len()];
        let mut before = 0.0;
        for &child in order {
            middles[child] = (before + self.widths[child] / 2.0) / total;
            before += self.widths[child];
        }
        middles
    }

    /// From one place to another, the short way.
    pub fn offset(&self, from: f32, to: f32) -> f32 {
        let offset = to - from;
        if self.circular && offset.abs() > 0.5 { offset - offset.signum() } else { offset }
    }

    fn cost(&self, middles: &[f32]) -> f64 {
        let across = self.pairs.iter().map(|&[a, b]| self.offset(middles[a as usize], middles[b as usize]));
        let outward = self.tugs.iter().zip(middles).map(|(tug, at)| tug[0] * at + tug[1] * (1.0 - at));
        across.chain(outward).map(|length| f64::from(length.abs())).sum()
    }

    fn wishes(&self, middles: &[f32]) -> Vec<f32> {
        // The ends of the row lie a little beyond it, so that a tug beats a sibling's pull.
        let mut sums: Vec<Vec2> =
            self.tugs.iter().map(|&[start, end]| Vec2::new(1.5 * end - 0.5 * start, start + end)).collect();
        for &[a, b] in &self.pairs {
            let between = Vec2::new((middles[a as usize] + middles[b as usize]) / 2.0, 1.0);
            sums[a as usize] += between;
            sums[b as usize] += between;
        }
        sums.iter().zip(middles).map(|(sum, &at)| if sum.y > 0.0 { sum.x / sum.y } else { at }).collect()
    }

    fn wishes_on_circle(&self, middles: &[f32]) -> Vec<f32> {
        let directions: Vec<Vec2> = middles.iter().map(|&at| Vec2::from_angle(TAU * at)).collect();
        let mut sums: Vec<Vec2> = directions.iter().map(|&direction| direction * 0.5).collect();
        for &[a, b] in &self.pairs {
            let (a, b) = (a as usize, b as usize);
            sums[a] += directions[b] + directions[a] * 0.25;
            sums[b] += directions[a] + directions[b] * 0.25;
        }
        sums.iter().map(|sum| sum.to_angle().rem_euclid(TAU)).collect()
    }
}
