//! Undoes one step of coarsening in a drawing, without making a crossing.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use super::cells::WalledDiscs;
use super::levels::{Coarsening, Level};
use crate::layout::geometry::golden_fraction;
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

    let cells =
        WalledDiscs::new(&coarse.parents, coarse_centres, coarse.radii.iter().map(|r| r * 1.5).collect());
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
            bearing: if other < node { 0.0 } else { fine.trunks[other].bearing },
            angle: kept[other].then(|| (centres[other] - centre).to_angle()),
        };
        let leaves = spread(round.map(spoke).collect());
        // Too many to stand side by side at their parent's rim, they spread over the disc they came from.
        let ring = leaves.iter().map(|&(leaf, _)| fine.radii[leaf]).sum::<f32>() / PI;
        for (place, (leaf, angle)) in leaves.into_iter().enumerate() {
            let direction = Vec2::from_angle(angle);
            let crowded = ring.min(coarse.radii[index]) * (1.0 - 0.7 * golden_fraction(place) as f32).sqrt();
            let length = crowded.max(fine.radii[node] + fine.radii[leaf]).min(0.85 * cell.extent(direction));
            centres[leaf] = centre + direction * length;
        }
    }
    centres
}

/// An edge at a node.
#[derive(Clone, Copy)]
struct Spoke {
    node: usize,
    bearing: f32,
    /// `None` until it is drawn.
    angle: Option<f32>,
}

/// Angles for the spokes that have none, between their neighbours in the cyclic order.
fn spread(mut spokes: Vec<Spoke>) -> Vec<(usize, f32)> {
    let Some(first) = spokes.iter().position(|spoke| spoke.angle.is_some()) else {
        return spokes.iter().map(|spoke| (spoke.node, spoke.bearing)).collect();
    };
    spokes.extend_from_within(..=first);
    let count = spokes.len() - first - 1;
    spokes[count..].iter_mut().for_each(|spoke| spoke.bearing += TAU);
    let drawn: Vec<(usize, f32)> =
        spokes.iter().enumerate().filter_map(|(index, spoke)| Some((index, spoke.angle?))).collect();
    let mut placed = Vec::new();
    for &[(from, start), (to, end)] in drawn.array_windows() {
        let gap = if drawn.len() == 2 { TAU } else { (end - start).rem_euclid(TAU) };
        let share = |spoke: &Spoke| {
            (spoke.bearing - spokes[from].bearing) / (spokes[to].bearing - spokes[from].bearing)
        };
        placed.extend(spokes[from + 1..to].iter().map(|spoke| (spoke.node, start + gap * share(spoke))));
    }
    placed
}
