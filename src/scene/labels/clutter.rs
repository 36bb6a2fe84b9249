//! What is already on the page, for a label to keep off.

use glam::{IVec2, Vec2};
use hashbrown::HashMap;

use crate::scene::Rect;

#[derive(Clone, Copy)]
pub(super) enum Obstacle {
    /// Text, which nothing may cover.
    Solid,
    /// An arrowhead, a leader line or a labelled disc. No text may lie on one, but a leader line may cross it.
    Pointer,
    /// A vertex, and its radius.
    Disc(u32, f32),
    /// Something that is better left visible, and what it costs to hide it.
    Ink(f32),
}

/// Obstacles in pixels, sorted into square cells.
pub(super) struct Clutter {
    side: f32,
    /// Each cell's last entry. A list for each cell would cost a moving picture thousands of allocations a frame.
    cells: HashMap<IVec2, usize>,
    /// Each with the one before it in its cell.
    entries: Vec<(Rect, Obstacle, Option<usize>)>,
}

impl Clutter {
    pub fn new(side: f32) -> Self {
        Self { side, cells: HashMap::with_capacity(1024), entries: Vec::new() }
    }

    pub fn add(&mut self, rect: Rect, obstacle: Obstacle) {
        for cell in cells(rect, self.side) {
            let before = self.cells.insert(cell, self.entries.len());
            self.entries.push((rect, obstacle, before));
        }
    }

    /// Adds points along as much of a line as is on the page, which together cost this much to hide.
    pub fn add_line(&mut self, [from, to]: [Vec2; 2], page: Rect, cost: f32) {
        let count = (from.distance(to) / self.side * 4.0).clamp(2.0, 400.0).ceil();
        for point in (0..count as u32).map(|step| from.lerp(to, (step as f32 + 0.5) / count)) {
            if page.contains(point) {
                self.add(Rect::around([point]), Obstacle::Ink(cost / count.min(8.0)));
            }
        }
    }

    /// The summed price of all that the rectangle touches, unless something has none.
    pub fn cost(&self, rect: Rect, price: impl Fn(Obstacle) -> Option<f32>) -> Option<f32> {
        let touches = |&&(other, obstacle, _): &&(Rect, Obstacle, _)| match obstacle {
            Obstacle::Disc(_, radius) => {
                other.middle().clamp(rect.min, rect.max).distance(other.middle()) < radius
            }
            _ => other.overlaps(rect),
        };
        let entry = |place: Option<usize>| Some(&self.entries[place?]);
        let in_cell =
            |cell| std::iter::successors(entry(self.cells.get(&cell).copied()), |last| entry(last.2));
        cells(rect, self.side)
            .flat_map(in_cell)
            .filter(touches)
            .map(|&(_, obstacle, _)| price(obstacle))
            .sum()
    }
}

fn cells(rect: Rect, side: f32) -> impl Iterator<Item = IVec2> {
    let [first, last] = [rect.min, rect.max].map(|corner| (corner / side).floor().as_ivec2());
    (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| IVec2::new(x, y)))
}
