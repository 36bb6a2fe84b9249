//! The geometry of `shaders/spans.wgsl`, which explains the steps, eight at a time: eight curves are cut
//! into legs at once, and then eight columns of one leg are solved at once.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, SimdInto, f32x8};

use super::tile::{LANE_NUMBERS, LANES, SIDE};
use crate::scene::Curve;

/// Curves are gathered this many at a time.
pub(super) const BATCH: usize = 64;

type Lanes = [f32; BATCH];

/// `start + t * (velocity + t * bend)` along one axis.
#[derive(Clone, Copy, bytemuck::Zeroable)]
struct Axis {
    start: Lanes,
    velocity: Lanes,
    bend: Lanes,
}

#[derive(bytemuck::Zeroable)]
pub(super) struct Curves([Axis; 2]);

impl Curves {
    #[inline(always)]
    pub fn set(&mut self, slot: usize, Curve([start, control, end]): Curve) {
        let (velocity, bend) = (2.0 * (control - start), start - 2.0 * control + end);
        let [x, y] = &mut self.0;
        (x.start[slot], x.velocity[slot], x.bend[slot]) = (start.x, velocity.x, bend.x);
        (y.start[slot], y.velocity[slot], y.bend[slot]) = (start.y, velocity.y, bend.y);
    }
}

/// The part of each curve that heads one way along one axis. In it, x is that axis and y the other.
#[derive(bytemuck::Zeroable)]
pub(super) struct Legs {
    x: Axis,
    y: Axis,
    first: Lanes,
    duration: Lanes,
    /// The stretch of x that is in the tile.
    low: Lanes,
    high: Lanes,
}

/// Where a line crosses eight columns of pixels.
pub(super) struct Slices<S: Simd> {
    pub top: f32x8<S>,
    pub thickness: f32x8<S>,
    pub brightness: f32x8<S>,
    /// How far along the whole curve.
    pub t: f32x8<S>,
}

/// How far legs overlap, and the slope at which one has faded out.
pub(super) const fn fade(wide: bool) -> (f32, f32) {
    let fade = if wide { 0.08 } else { 0.01 };
    (fade, (1.0 + fade) / (1.0 - fade))
}

impl Legs {
    #[inline(always)]
    pub fn cut<S: Simd>(&mut self, simd: S, curves: &Curves, count: usize, is_steep: bool, lean: f32) {
        let (x, y) = (&curves.0[usize::from(is_steep)], &curves.0[usize::from(!is_steep)]);
        for group in 0..count.min(BATCH).div_ceil(LANES) {
            macro_rules! load {
                ($numbers:expr) => {
                    f32x8::from_slice(simd, &$numbers.as_chunks::<LANES>().0[group])
                };
            }
            macro_rules! store {
                ($numbers:expr, $value:expr) => {
                    $numbers.as_chunks_mut::<LANES>().0[group] = $value.into()
                };
            }
            let (velocity_x, bend_x) = (load!(x.velocity), load!(x.bend));
            let (velocity_y, bend_y) = (load!(y.velocity), load!(y.bend));
            let above = where_positive(velocity_x * lean - velocity_y, (bend_x * lean - bend_y) * 2.0);
            let below = where_positive(velocity_x * lean + velocity_y, (bend_x * lean + bend_y) * 2.0);
            let first = above.0.max(below.0);
            let duration = (above.1.min(below.1) - first).max(0.0);
            let start_x = load!(x.start) + first * (velocity_x + first * bend_x);
            let leg_velocity_x = velocity_x + first * bend_x * 2.0;
            let end_x = start_x + duration * (leg_velocity_x + duration * bend_x);
            store!(self.x.start, start_x);
            store!(self.x.velocity, leg_velocity_x);
            store!(self.x.bend, bend_x);
            store!(self.y.start, (load!(y.start) + first * (velocity_y + first * bend_y)));
            store!(self.y.velocity, (velocity_y + first * bend_y * 2.0));
            store!(self.y.bend, bend_y);
            store!(self.first, first);
            store!(self.duration, duration);
            store!(self.low, start_x.min(end_x).max(0.0));
            store!(self.high, start_x.max(end_x).min(SIDE as f32));
        }
    }

    /// A bit for each of the first `count` legs that has columns in the tile.
    #[inline(always)]
    pub fn visible(&self, count: usize) -> u64 {
        let mut bits = 0;
        for slot in 0..BATCH {
            bits |= u64::from(self.low[slot] < self.high[slot]) << slot;
        }
        bits & (u64::MAX >> (BATCH - count))
    }

    /// The leg's first column, and the x at which it ends.
    #[inline(always)]
    pub fn columns(&self, slot: usize) -> (f32, f32) {
        (self.low[slot].floor(), self.high[slot])
    }

    #[inline(always)]
    pub fn slices<S: Simd, const WIDE: bool>(
        &self,
        simd: S,
        slot: usize,
        column: f32,
        width: f32,
    ) -> Slices<S> {
        let (fade, steepest) = fade(WIDE);
        let (velocity_x, velocity_y, bend_y) =
            (self.x.velocity[slot], self.y.velocity[slot], self.y.bend[slot]);
        let lanes: f32x8<S> = LANE_NUMBERS.simd_into(simd);
        let columns = lanes + column;
        let (left, right) = (columns.max(self.low[slot]), (columns + 1.0).min(self.high[slot]));
        let x = (left + right) * 0.5 - self.x.start[slot];
        let speed = (x * (4.0 * self.x.bend[slot]) + velocity_x * velocity_x).max(1e-12).sqrt();
        let t = (x.abs() * 2.0 / (speed + velocity_x.abs())).min(self.duration[slot]);
        let slope = ((t * (2.0 * bend_y) + velocity_y).abs() / speed).min(steepest);
        let secant = (slope * slope + 1.0).sqrt();
        let share = ((1.0 - slope) / ((slope + 1.0) * (2.0 * fade)) + 0.5).max(0.0).min(1.0);
        let ink = (right - left).max(0.0) * share * secant * width;
        let thickness = if WIDE { secant * (width - 1.0) + 1.0 } else { f32x8::splat(simd, 1.0) };
        Slices {
            top: t * (t * bend_y + velocity_y) + self.y.start[slot] - thickness * 0.5,
            thickness,
            brightness: if WIDE { ink / thickness } else { ink },
            t: t + self.first[slot],
        }
    }
}

/// The part of 0..1 where `value + rate * t` is positive.
#[inline(always)]
fn where_positive<S: Simd>(value: f32x8<S>, rate: f32x8<S>) -> (f32x8<S>, f32x8<S>) {
    let [none, all] = [f32x8::splat(value.simd, 0.0), f32x8::splat(value.simd, 1.0)];
    // With no rate to speak of, the zero falls far outside on the side that the value's sign gives.
    let rate = rate.abs().simd_lt(1e-9).select(f32x8::splat(value.simd, -1e-30), rate);
    let (zero, rises) = ((-value / rate).max(none).min(all), rate.simd_gt(none));
    (rises.select(zero, none), rises.select(all, zero))
}
