//! The part of a draw list that a drag moves.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::pace::Work;
use crate::scene::{Item, PerItem, Rect, Snapshot};

/// A draft keeps whole the heaviest of the moving spans, up to this share of its allowance.
const HEAVY_SHARE: f64 = 0.3;

pub(super) struct Motion {
    is_moving: Vec<bool>,
    vertex_range: Range<usize>,
    /// The items that move.
    items: PerItem<Arc<[u32]>>,
    /// Every vertex that shapes a moving item.
    shaping: Vec<u32>,
    /// The weights of the moving spans, heaviest first.
    weights: Vec<u32>,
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
        let mut weights: Vec<u32> =
            items[Item::Span as usize].iter().map(|&index| spans.spans[index as usize].weight).collect();
        weights.sort_unstable_by(|a, b| b.cmp(a));
        let first = is_moving.iter().position(|&moving| moving).unwrap_or(0);
        Some(Self {
            vertex_range: first..is_moving.iter().rposition(|&moving| moving).map_or(first, |last| last + 1),
            shaping: (0..is_shaping.len() as u32).filter(|&vertex| is_shaping[vertex as usize]).collect(),
            is_moving,
            items,
            weights,
        })
    }

    /// Whether only moving vertices differ between the snapshots.
    pub fn explains(&self, old: &Snapshot, new: &Snapshot) -> bool {
        let Range { start, end } = self.vertex_range;
        // Comparing bytes is several times quicker than comparing floats.
        let same = |range: Range<usize>| {
            bytemuck::cast_slice::<_, u8>(&old.points[range.clone()])
                == bytemuck::cast_slice::<_, u8>(&new.points[range])
        };
        same(0..start)
            && same(end..old.points.len())
            && (start..end).all(|vertex| self.is_moving[vertex] || old.points[vertex] == new.points[vertex])
    }

    pub fn vertex_range(&self) -> Range<usize> {
        self.vertex_range.clone()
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

    /// When the moving spans cost more than `allowance`: the heaviest of them, then a sample of the
    /// rest with the gain that makes up for those left out.
    pub fn draft(&self, snapshot: &Snapshot, allowance: f64) -> Option<[(Arc<[u32]>, f32); 2]> {
        let moving = self.items(Item::Span);
        let stride = moving.len().div_ceil(256).max(1);
        let length: f32 = moving
            .iter()
            .step_by(stride)
            .map(|&index| snapshot.spine(Item::Span, index as usize).reach())
            .sum();
        let share = allowance / Work::cost(snapshot, Item::Span, moving.len(), length * stride as f32);
        if moving.is_empty() || share >= 1.0 {
            return None;
        }
        let threshold = self.weights[(share * HEAVY_SHARE * moving.len() as f64) as usize];
        let (heavy, light): (Vec<u32>, Vec<u32>) = moving
            .iter()
            .partition(|&&index| snapshot.draw_list.spans.spans[index as usize].weight > threshold);
        // A power of two, so that the sample does not flicker as the estimate wavers.
        let every =
            ((1.0 / (share * (1.0 - HEAVY_SHARE))) as usize).clamp(1, light.len()).next_power_of_two();
        Some([(heavy.into(), 1.0), (light.into_iter().step_by(every).collect(), every as f32)])
    }
}
