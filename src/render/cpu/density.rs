//! Sums the edges over each pixel of a tile, as `shaders/spans.wgsl` does, and tones them as `tone.wgsl` does.

use std::sync::Arc;

use bytemuck::Zeroable;
use fearless_simd::{Simd, SimdBase, SimdFloat, SimdInto, f32x8, i32x8};
use glam::{IVec4, UVec2, Vec3, Vec4};

use super::bins::Items;
use super::legs::{BATCH, Curves, Legs, fade};
use super::stretch;
use super::tile::{LANES, SIDE, Tile, ToPixels, overlap, premultiplied};
use crate::render::stretch::Stretch;
use crate::scene::{Look, Snapshot, View};

/// Spare cells at each end of a column, for the parts of a leg that pass above or below the tile.
const SPARE: usize = 2;
const COLUMN: usize = SIDE + 2 * SPARE;

/// A leg covers neighbouring pixels in each of its columns. So that these are neighbours in memory too,
/// level legs are summed in a plane stored by columns, and steep ones in another stored by rows.
pub(super) struct Sums {
    /// Each cell is a density or, when tinted, red, green, blue and density.
    planes: [Vec<u32>; 2],
    tinted: bool,
}

/// What each span of a batch adds to a pixel that it covers.
#[derive(Zeroable)]
struct Inks {
    amounts: [f32; BATCH],
    /// The colour at the start and its change up to the end, each twice over, for two pixels at once.
    tints: [[[Vec4; 2]; 2]; BATCH],
}

impl Sums {
    pub fn new(tinted: bool) -> Self {
        Self { planes: [(); 2].map(|()| vec![0; (SIDE + LANES) * COLUMN * channels(tinted)]), tinted }
    }

    /// Starts on the tile at this corner of a view, with whatever the `kept` sums of other views have there.
    pub fn start_from(&mut self, kept: &[(View, Arc<[u32]>)], view: &View, corner: UVec2) {
        self.planes.iter_mut().for_each(|plane| plane.fill(0));
        let tile = view.tile(corner.as_vec2(), UVec2::splat(SIDE as u32));
        let cells = &mut self.planes[1][SPARE * channels(self.tinted)..];
        for (stretch, sums) in kept.iter().filter_map(|(from, sums)| Some((Stretch::new(from, &tile)?, sums)))
        {
            let copy = if self.tinted { stretch::copy::<4> } else { stretch::copy::<1> };
            copy(&stretch, sums, cells, COLUMN);
        }
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, snapshot: &Snapshot, projection: &ToPixels, mut items: Items) {
        let (spans, look) = (&snapshot.draw_list.spans, &snapshot.look);
        let (mut curves, mut legs, mut inks) = (Curves::zeroed(), Legs::zeroed(), Inks::zeroed());
        let wide = look.edge_width > 1.0;
        loop {
            let mut count = 0;
            while count < BATCH
                && let Some(index) = items.find(|&index| spans.spans[index].weight > 0)
            {
                let pixel = |vertex: u32| projection.pixel(snapshot.points[vertex as usize]);
                let mut curve = spans.curve(index, look.strength, pixel);
                let [before, at, after] = spans.spans[index].vertices;
                if before == at || at == after {
                    curve.0[1] = curve.0[0].midpoint(curve.0[2]);
                }
                curves.set(count, curve);
                inks.amounts[count] = spans.spans[index].weight as f32 * look.density_unit;
                if self.tinted {
                    let tint = spans.tints[index];
                    let (start, end) = (tint.start.to_vec().with_w(1.0), tint.end.to_vec().with_w(1.0));
                    inks.tints[count] = [[start; 2], [end - start; 2]];
                }
                count += 1;
            }
            if count == 0 {
                return;
            }
            for heading in 0..4 {
                let (is_steep, forward) = (heading & 1 == 1, if heading < 2 { 1.0 } else { -1.0 });
                legs.cut(simd, &curves, count, is_steep, forward * fade(wide).1);
                let (plane, visible) = (&mut self.planes[usize::from(is_steep)], legs.visible(count));
                let add = match (self.tinted, wide) {
                    (false, false) => add_legs::<S, false, false>,
                    (false, true) => add_legs::<S, false, true>,
                    (true, false) => add_legs::<S, true, false>,
                    (true, true) => add_legs::<S, true, true>,
                };
                add(simd, plane, &legs, visible, &inks, look.edge_width);
            }
        }
    }

    pub fn paint(&self, tones: &ToneTable, tile: &mut Tile) {
        for y in 0..SIDE {
            for x in 0..SIDE {
                if self.tinted {
                    let sum = self.cell::<4>(x, y);
                    if sum[3] > 0 {
                        // Halved, since signed integers convert in one instruction.
                        let halves = IVec4::from_array(sum.map(|channel| (channel >> 1) as i32)).as_vec4();
                        let (colour, share) = tones.get(sum[3]);
                        tile.blend(x, y, colour + halves.with_w(0.0) * (share / halves.w.max(1.0)));
                    }
                } else {
                    tile.blend(x, y, tones.get(self.cell::<1>(x, y)[0]).0);
                }
            }
        }
    }

    pub fn write<const CHANNELS: usize>(&self, rows: Vec<&mut [[u32; CHANNELS]]>) {
        for (y, row) in rows.into_iter().enumerate() {
            row.iter_mut().enumerate().for_each(|(x, sum)| *sum = self.cell(x, y));
        }
    }

    #[inline(always)]
    fn cell<const CHANNELS: usize>(&self, x: usize, y: usize) -> [u32; CHANNELS] {
        let level = self.planes[0].as_chunks::<CHANNELS>().0[x * COLUMN + SPARE + y];
        let steep = self.planes[1].as_chunks::<CHANNELS>().0[y * COLUMN + SPARE + x];
        std::array::from_fn(|channel| level[channel].wrapping_add(steep[channel]))
    }
}

const fn channels(tinted: bool) -> usize {
    if tinted { 4 } else { 1 }
}

fn add_legs<S: Simd, const TINTED: bool, const WIDE: bool>(
    simd: S,
    plane: &mut [u32],
    legs: &Legs,
    mut visible: u64,
    inks: &Inks,
    width: f32,
) {
    let thickest = 1.0 + (width - 1.0) * fade(WIDE).1.hypot(1.0);
    let pairs = if WIDE { ((thickest.ceil() as usize + 1).min(SIDE + 1)).div_ceil(2) } else { 1 };
    let stride = COLUMN * channels(TINTED);
    simd.vectorize(
        #[inline(always)]
        || {
            while visible != 0 {
                let slot = visible.trailing_zeros() as usize;
                visible &= visible - 1;
                let (mut column, end) = legs.columns(slot);
                let mut first = column as usize * stride;
                while column < end {
                    let slices = legs.slices::<S, WIDE>(simd, slot, column, width);
                    let (cells, amount) =
                        (&mut plane[first..first + LANES * stride], slices.brightness * inks.amounts[slot]);
                    let mut row = if WIDE { slices.top.max(0.0).floor() } else { slices.top.floor() };
                    for _ in 0..pairs {
                        let from = row - slices.top;
                        let covers = match WIDE {
                            true => [overlap(from, slices.thickness), overlap(from + 1.0, slices.thickness)],
                            false => [from + 1.0, -from],
                        };
                        let rows: i32x8<S> =
                            (row + SPARE as f32).max(0.0).min((SIDE + SPARE) as f32).to_int();
                        let gains = [covers[0] * amount, covers[1] * amount];
                        if TINTED {
                            add_tinted(cells, rows.into(), gains, slices.t.into(), inks.tints[slot]);
                        } else {
                            add_plain(cells, rows.into(), gains);
                        }
                        row += 2.0;
                    }
                    (column, first) = (column + LANES as f32, first + LANES * stride);
                }
            }
        },
    );
}

/// Adds to two neighbouring cells in each of eight columns.
#[inline(always)]
fn add_plain<S: Simd>(cells: &mut [u32], rows: [i32; LANES], gains: [f32x8<S>; 2]) {
    let upper: [i32; LANES] = (gains[0] + 0.5).to_int::<i32x8<S>>().into();
    let lower: [i32; LANES] = (gains[1] + 0.5).to_int::<i32x8<S>>().into();
    // Lanes are cheaper to read from memory than to take out of a register.
    let (rows, upper, lower) = std::hint::black_box((&rows, &upper, &lower));
    for (lane, column) in cells.as_chunks_mut::<COLUMN>().0[..LANES].iter_mut().enumerate() {
        let pair = &mut column[rows[lane] as u32 as usize..][..2];
        pair[0] = pair[0].wrapping_add(upper[lane] as u32);
        pair[1] = pair[1].wrapping_add(lower[lane] as u32);
    }
}

#[inline(always)]
fn add_tinted<S: Simd>(
    cells: &mut [u32],
    rows: [i32; LANES],
    gains: [f32x8<S>; 2],
    along: [f32; LANES],
    tints: [[Vec4; 2]; 2],
) {
    let simd = gains[0].simd;
    let start: f32x8<S> = bytemuck::cast::<_, [f32; 8]>(tints[0]).simd_into(simd);
    let change: f32x8<S> = bytemuck::cast::<_, [f32; 8]>(tints[1]).simd_into(simd);
    let (upper, lower): ([f32; LANES], [f32; LANES]) = (gains[0].into(), gains[1].into());
    let (rows, upper, lower, along) = std::hint::black_box((&rows, &upper, &lower, &along));
    let columns = bytemuck::cast_slice_mut::<_, i32>(cells).as_chunks_mut::<{ 4 * COLUMN }>().0;
    for (lane, column) in columns[..LANES].iter_mut().enumerate() {
        let pair = &mut column[4 * rows[lane] as u32 as usize..][..8];
        let gain = simd.combine_f32x4(simd.splat_f32x4(upper[lane]), simd.splat_f32x4(lower[lane]));
        let shares: i32x8<S> = ((change * along[lane] + start) * gain + 0.5).to_int();
        (i32x8::from_slice(simd, pair) + shares).store_slice(pair);
    }
}

/// [`Look::tone`] at 128 densities in each doubling: its premultiplied colour, and the share of a tint in that.
pub(super) struct ToneTable(Vec<(Vec4, f32)>);

impl ToneTable {
    /// A sum's step is the exponent and the top of the mantissa of its float.
    const DROPPED_BITS: u32 = 16;
    const STEP_OF_ONE: u32 = 1f32.to_bits() >> Self::DROPPED_BITS;

    pub fn new(look: &Look, tinted: bool) -> Self {
        let tone = |step: u32| {
            let edges = f32::from_bits((Self::STEP_OF_ONE + step) << Self::DROPPED_BITS) / look.density_unit;
            let [black, white] =
                [Vec3::ZERO, Vec3::ONE].map(|tint| premultiplied(look.tone(edges, tinted.then_some(tint))));
            (black, white.x - black.x)
        };
        Self([(Vec4::ZERO, 0.0)].into_iter().chain((0..=32 << 7).map(tone)).collect())
    }

    #[inline(always)]
    fn get(&self, sum: u32) -> (Vec4, f32) {
        let step = ((sum as f32).to_bits() + (1 << (Self::DROPPED_BITS - 1))) >> Self::DROPPED_BITS;
        self.0[step.saturating_sub(Self::STEP_OF_ONE - 1) as usize]
    }
}
