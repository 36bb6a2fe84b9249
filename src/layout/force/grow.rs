//! Undoes one step of coarsening in a drawing, without making a crossing.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use super::cells::Cells;
use super::levels::{Coarsening, Level};
use crate::layout::tree::{children, subtree_sizes};

/// Centres for the finer level, from those of the `coarse` one.
pub(super) fn grow(step: &Coarsening, coarse: &Level, coarse_centres: &[Vec2]) -> Vec<Vec2> {
    let Coarsening { fine, kept, spliced } = step;
    let survivors = || (0..fine.len()).filter(|&node| kept[node]);
    let mut centres = vec![Vec2::ZERO; fine.len()];
    survivors().zip(coarse_centres).for_each(|(node, &centre)| centres[node] = centre);
    if *spliced {
        for node in (0..fine.len()).filter(|&node| !kept[node]) {
            let ends = [fine.parents[node] as usize, node + 1];
            let [above, below] = ends.map(|end| fine.radii[end] + fine.radii[node]);
            centres[node] = centres[ends[0]].lerp(centres[ends[1]], above / (above + below));
        }
        return centres;
    }

    let cells = Cells::new(&coarse.parents, coarse_centres, coarse.radii.iter().map(|r| r * 1.5).collect());
    let sizes = subtree_sizes(&fine.parents);
    for (index, node) in survivors().enumerate() {
        if children(&sizes, node).all(|child| kept[child]) {
            continue;
        }
        let (cell, centre) = (cells.get(index), centres[node]);
        let parent = (node > 0).then(|| fine.parents[node] as usize);
        let round = parent.into_iter().chain(children(&sizes, node));
        let spoke = |other: usize| Spoke {
            node: other,
            width: fine.radii[other],
            angle: kept[other].then(|| (centres[other] - centre).to_angle()),
        };
        for (leaf, angle) in spread(round.map(spoke).collect()) {
            let direction = Vec2::from_angle(angle);
            let length = (fine.radii[node] + fine.radii[leaf]).min(0.85 * cell.extent(direction));
            centres[leaf] = centre + direction * length;
        }
    }
    centres
}

/// An edge at a node.
#[derive(Clone, Copy)]
struct Spoke {
    node: usize,
    width: f32,
    /// `None` until it is drawn.
    angle: Option<f32>,
}

/// Angles for the spokes that have none, between their neighbours in the cyclic order.
fn spread(mut spokes: Vec<Spoke>) -> Vec<(usize, f32)> {
    let mut placed = Vec::new();
    let first = spokes.iter().position(|spoke| spoke.angle.is_some()).unwrap_or_else(|| {
        // The very first branch points along the page.
        let widest =
            (0..spokes.len()).max_by(|&a, &b| spokes[a].width.total_cmp(&spokes[b].width)).unwrap_or(0);
        spokes[widest].angle = Some(PI);
        placed.push((spokes[widest].node, PI));
        widest
    });
    spokes.rotate_left(first);
    spokes.push(spokes[0]);
    let drawn: Vec<(usize, f32)> =
        spokes.iter().enumerate().filter_map(|(index, spoke)| Some((index, spoke.angle?))).collect();
    for &[(from, start), (to, end)] in drawn.array_windows() {
        let gap = if drawn.len() == 2 { TAU } else { (end - start).rem_euclid(TAU) };
        let between = &spokes[from + 1..to];
        let widths: f32 = between.iter().map(|spoke| spoke.width).sum();
        let margin = 0.5 * widths / between.len().max(1) as f32;
        let mut before = margin;
        for spoke in between {
            placed.push((spoke.node, start + gap * (before + spoke.width / 2.0) / (widths + 2.0 * margin)));
            before += spoke.width;
        }
    }
    placed
}
