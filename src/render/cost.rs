//! Guesses what drawing costs, in pixels of line.

use crate::scene::{Item, PerItem, Snapshot};

/// What each kind of item costs before any pixel.
const SETUP_COST: PerItem<f64> = [12.0, 40.0, 40.0, 1.0];
/// How many items of a kind an estimate looks at.
const SAMPLE: usize = 512;

/// Roughly what a unit of cost takes one thread of [`super::cpu`], in seconds.
const CPU_RATE: f64 = 4e-9;

/// The cost of `count` items whose lengths, in world units, sum to `length`.
pub(super) fn of_items(snapshot: &Snapshot, item: Item, count: usize, length: f32) -> f64 {
    let longest = f64::from(snapshot.view.size.max_element()) * count as f64;
    let thickness = if item == Item::Span { 0.5 + 0.5 * f64::from(snapshot.look.edge_width) } else { 1.0 };
    SETUP_COST[item as usize] * count as f64
        + (f64::from(length) * snapshot.view.pixels_per_unit()).min(longest) * thickness
}

/// About how many seconds the CPU's threads would take over the picture.
pub(super) fn seconds_on_cpu(snapshot: &Snapshot) -> f64 {
    let sampled = |item: Item| {
        let (count, world) = (snapshot.draw_list.count(item), snapshot.reach(item, snapshot.view.rect()));
        let stride = count.div_ceil(SAMPLE).max(1);
        let spines = (0..count).step_by(stride).map(|index| snapshot.spine(item, index));
        let seen = spines.filter(|spine| spine.bounds().overlaps(world));
        seen.map(|spine| of_items(snapshot, item, 1, spine.reach())).sum::<f64>() * stride as f64
    };
    let cost =
        Item::ALL.into_iter().map(sampled).sum::<f64>() + snapshot.view.size.as_dvec2().element_product();
    cost * CPU_RATE / rayon::current_num_threads() as f64
}
