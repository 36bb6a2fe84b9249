//! Scenes of other windows and of single sides, and the colours of a comparison: grey for what was kept, blue for what was added, and orange or red for what was
//! removed. They are the ends of the diverging ramp, which stay apart under colour blindness.

use super::colouring::{Colouring, Key};
use super::{Colour, Scene, Style, Subset, grouped};
use crate::graph::time::Window;
use crate::{Change, Filter, Progress, Result};

impl Scene {
    /// The same with another window, which is still compared with whatever this one's is.
    pub fn during(&self, window: Window, progress: &Progress) -> Result<Self> {
        let moved = Filter::during(self.network.graph.required_times()?.timing.clock, window);
        let against = self.shown.window().and_then(|window| window.against.clone());
        let others = self.shown.filters().iter().filter(|filter| filter.window().is_none()).cloned();
        let filters = others.chain([Filter { against, ..moved }]).collect();
        Self::new(self.network.clone(), self.style.clone(), filters, Some(self), progress)
    }

    /// One side of a comparison by itself, 0 for the older.
    pub fn side(&self, side: usize, progress: &Progress) -> Result<Self> {
        Self::of_subset(
            std::sync::Arc::new(self.shown.side(side, progress)?),
            self.style.clone(),
            None,
            progress,
        )
    }
}

pub(crate) fn change_colour(style: &Style, change: Change) -> Colour {
    let theme = style.theme.palette();
    let own = [theme.neutral, theme.diverging[0], theme.diverging[4]][change as usize];
    style.edge_palette.as_ref().and_then(|palette| palette.colour_of(change.name())).unwrap_or(own)
}

/// For the `count` vertices or edges.
pub(super) fn colouring(
    title: &str,
    style: &Style,
    count: usize,
    change_of: impl Fn(u32) -> Option<Change>,
) -> Colouring {
    let changes = || (0..count as u32).map(&change_of);
    let mut counts = crate::Changes::from_iter(changes().flatten());
    let colours = Change::ALL.map(|change| change_colour(style, change));
    let entries = Change::ALL
        .map(|change| (format!("{} {change}", grouped(*counts.of(change))), colours[change as usize]));
    Colouring {
        colours: changes().map(|change| colours[change.unwrap_or(Change::Kept) as usize]).collect(),
        key: Key::Categories {
            title: title.to_owned(),
            entries: entries.into_iter().filter(|entry| !entry.0.starts_with("0 ")).collect(),
        },
        values: Change::ALL.map(|change| change.to_string()).into(),
    }
}

/// Of an edge that was kept with another weight: whether it gained or lost, and what share of its heavier side.
pub(super) fn difference(shown: &Subset, edge: u32) -> Option<(Change, f64)> {
    let [older, newer] = shown.amounts(edge).map(|amount| Some(amount?.weight?.abs()));
    let (older, newer) = older.zip(newer).filter(|_| shown.network().sums_weights())?;
    // One side by itself shows only what the other lacks.
    let own = shown.amount(edge).weight?.abs();
    let share = (own - older.min(newer)) / own;
    share.is_normal().then_some((if newer > older { Change::Added } else { Change::Removed }, share))
}
