//! The part of a draw list that a drag moves.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use crate::scene::{Item, PerItem, Rect, Snapshot};

/// Each run of positions is uploaded by itself, so past this many they are joined.
const MOST_RUNS: usize = 256;

pub(super) struct Motion {
    is_moving: Vec<bool>,
    /// Runs of vertices that hold all those, in order.
    runs: Vec<Range<usize>>,
    /// The items that move.
    items: PerItem<Arc<[u32]>>,
    /// Every vertex that shapes a moving item.
    shaping: Vec<u32>,
}

impl Motion {
    /// Finds whatever differs between two snapshots of one draw list, unless that is too much to be worth it.
    pub fn between(old: &Snapshot, new: &Snapshot) -> Option<Self> {
        let is_moving: Vec<bool> =
            old.points.iter().zip(new.points.iter()).map(|(old, new)| old != new).collect();
        if is_moving.iter().filter(|&&moving| moving).count() > is_moving.len() * 2 / 3 {
            return None;
        }
        let (draw_list, spans) = (&new.draw_list, &new.draw_list.spans);
        let moves = |item: Item, index: usize| match draw_list.marks(item).get(index) {
            Some(mark) => is_moving[mark.vertex as usize] || is_moving[mark.other as usize],
            None => spans.depends_on(index, &is_moving),
        };
        let items: PerItem<Arc<[u32]>> = Item::ALL.map(|item| {
            let indices = (0..draw_list.count(item) as u32).into_par_iter().with_min_len(1 << 17);
            indices.filter(|&index| moves(item, index as usize)).collect::<Vec<_>>().into()
        });

        let mut is_shaping = is_moving.clone();
        for &index in items[Item::Span as usize].iter() {
            let tied = spans.ties.get(index as usize).into_iter().flat_map(|tie| tie.ends);
            spans.spans[index as usize]
                .vertices
                .into_iter()
                .chain(tied)
                .for_each(|vertex| is_shaping[vertex as usize] = true);
        }
        for item in [Item::Line, Item::Band] {
            for mark in items[item as usize].iter().map(|&index| draw_list.marks(item)[index as usize]) {
                (is_shaping[mark.vertex as usize], is_shaping[mark.other as usize]) = (true, true);
            }
        }
        let moving = Vec::from_iter((0..is_moving.len()).filter(|&vertex| is_moving[vertex]));
        let gap = if moving.len() > MOST_RUNS { is_moving.len() / MOST_RUNS } else { 1 };
        Some(Self {
            runs: moving.chunk_by(|a, b| b - a <= gap).map(|run| run[0]..run[run.len() - 1] + 1).collect(),
            shaping: (0..is_shaping.len() as u32).filter(|&vertex| is_shaping[vertex as usize]).collect(),
            is_moving,
            items,
        })
    }

    /// Whether only moving vertices differ between the snapshots.
    pub fn explains(&self, old: &Snapshot, new: &Snapshot) -> bool {
        // Comparing bytes is several times quicker than comparing floats.
        let same = |range: Range<usize>| {
            bytemuck::cast_slice::<_, u8>(&old.points[range.clone()])
                == bytemuck::cast_slice::<_, u8>(&new.points[range])
        };
        let (mut after, is_explained) =
            (0, |at: usize| self.is_moving[at] || old.points[at] == new.points[at]);
        self.runs.iter().all(|run| {
            same(std::mem::replace(&mut after, run.end)..run.start) && run.clone().all(is_explained)
        }) && same(after..old.points.len())
    }

    pub fn runs(&self) -> &[Range<usize>] {
        &self.runs
    }

    pub fn items(&self, item: Item) -> &Arc<[u32]> {
        &self.items[item as usize]
    }

    /// The pixels that the moving items can touch in a snapshot.
    pub fn region(&self, snapshot: &Snapshot) -> Rect {
        let world = Rect::around(self.shaping.iter().map(|&vertex| snapshot.points[vertex as usize]));
        let margin = Item::ALL.into_iter().map(|item| snapshot.look.margin(item)).fold(0.0, f32::max);
        if world.is_empty() { world } else { snapshot.view.pixels_from_world_rect(world).grown(margin) }
    }
}
