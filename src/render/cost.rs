//! Guesses what drawing costs, in pixels of line, and how much of it a draft must leave out.

use crate::scene::{Item, PerItem, Rect, Snapshot};

/// What each kind of item costs before any pixel.
const SETUP_COST: PerItem<f64> = [12.0, 40.0, 40.0, 1.0];
/// How many items of a kind an estimate looks at.
const SAMPLE: usize = 512;
const ROUGHEST_DRAFT: u32 = 1 << 10;
/// Roughly what a unit of cost takes one thread of [`super::cpu`], in seconds.
pub(super) const CPU_RATE: f64 = 4e-9;

/// The cost of `count` items whose lengths, in world units, sum to `length`.
pub(super) fn of_items(snapshot: &Snapshot, item: Item, count: usize, length: f32) -> f64 {
    let longest = f64::from(snapshot.view.size.max_element()) * count as f64;
    let thickness = if item == Item::Span { 0.5 + 0.5 * f64::from(snapshot.look.edge_width) } else { 1.0 };
    SETUP_COST[item as usize] * count as f64
        + (f64::from(length) * snapshot.view.pixels_per_unit()).min(longest) * thickness
}

pub(super) struct Estimate {
    /// The cost and the weight of each sampled span, scaled up to stand for those around it.
    spans: Vec<(f64, u32)>,
    /// What a draft cannot save.
    fixed: f64,
}

impl Estimate {
    /// Of all that touches these pixels.
    pub fn of_picture(snapshot: &Snapshot, region: Rect) -> Self {
        let all = |item| sample(snapshot, item, region, snapshot.draw_list.count(item), |index| index);
        let marks = [Item::Line, Item::Band, Item::Disc].into_iter().flat_map(all).map(|(cost, _)| cost);
        let fixed = marks.sum::<f64>() + f64::from(region.size().element_product());
        Self { fixed, ..Self::of_sample(snapshot, all(Item::Span)) }
    }

    /// Of all the spans, or of these.
    pub fn of_spans(snapshot: &Snapshot, listed: Option<&[u32]>) -> Self {
        let count = listed.map_or(snapshot.draw_list.count(Item::Span), <[u32]>::len);
        let index = |place: usize| listed.map_or(place, |listed| listed[place] as usize);
        Self::of_sample(snapshot, sample(snapshot, Item::Span, snapshot.view.rect(), count, index))
    }

    fn of_sample(snapshot: &Snapshot, sample: impl Iterator<Item = (f64, usize)>) -> Self {
        let spans = sample.map(|(cost, index)| (cost, snapshot.draw_list.spans.spans[index].weight));
        Self { spans: spans.collect(), fixed: 0.0 }
    }

    /// See [`Spans::sampled_weight`](crate::scene::Spans::sampled_weight).
    pub fn cost(&self, least_weight: u32) -> f64 {
        let odds = |weight: u32| (f64::from(weight) / f64::from(least_weight)).min(1.0);
        self.fixed + self.spans.iter().map(|&(cost, weight)| cost * odds(weight)).sum::<f64>()
    }

    /// That of the finest draft within `allowance`: 1 if the exact picture is. It is a power of two, so
    /// that the sample does not flicker as the estimate wavers.
    pub fn least_weight(&self, allowance: f64) -> u32 {
        // Thinning the spans far below what the rest costs would spoil the picture and save little.
        let allowance = allowance.max(1.5 * self.fixed);
        let mut weights = (0..ROUGHEST_DRAFT.ilog2()).map(|power| 1 << power);
        weights.find(|&least| self.cost(least) <= allowance).unwrap_or(ROUGHEST_DRAFT)
    }
}

/// The scaled cost and the index of some of `count` items, leaving out those that miss the region.
fn sample(
    snapshot: &Snapshot,
    item: Item,
    region: Rect,
    count: usize,
    index: impl Fn(usize) -> usize,
) -> impl Iterator<Item = (f64, usize)> {
    let (stride, world) = (count.div_ceil(SAMPLE).max(1), snapshot.reach(item, region));
    (0..count).step_by(stride).map(index).filter_map(move |index| {
        let spine = Some(snapshot.spine(item, index)).filter(|spine| spine.bounds().overlaps(world))?;
        Some((of_items(snapshot, item, 1, spine.reach()) * stride as f64, index))
    })
}
