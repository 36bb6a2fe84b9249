//! The force layout, which never has a crossing.
//!
//! A general force layout tangles a tree, and a hub's thousand leaves jam one that forbids
//! crossings. So leaves and small subtrees are folded into discs (`skeleton`), and the tree of
//! discs is coarsened to a single node (`levels`). It is then grown back (`grow`), with forces
//! acting at each size (`settle`) but never carrying a node through an edge. Last, each disc is
//! opened in the room that it has won (`cells`, `flower`).

mod cells;
mod flower;
mod grow;
pub(super) mod levels;
mod settle;
mod skeleton;

use glam::Vec2;
use rayon::prelude::*;

use self::cells::Cells;
use self::flower::{Bed, Exit};
use self::levels::Level;
use self::settle::{Page, settle};
use self::skeleton::Skeleton;
use super::LayoutOptions;
use super::geometry::Bounds;
use super::tree::{Tree, children, subtree_sizes};
use crate::Result;
use crate::random::Random;

pub(super) fn tune(name: &str, default: f32) -> f32 {
    static ALL: std::sync::LazyLock<Vec<(String, f32)>> = std::sync::LazyLock::new(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("T_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    ALL.iter().find(|entry| entry.0 == name).map_or(default, |entry| entry.1)
}

/// Positions for a tree that is one of the components of a graph of `total` vertices.
pub(super) fn force(tree: &Tree, aspect: f32, total: usize, options: &LayoutOptions) -> Result<Vec<Vec2>> {
    let ease = ease(total);
    let (skeleton, level) = Skeleton::new(tree, ease, total > 50_000);
    let mut page = Page::new(&level, aspect, ease);
    let share = tree.len() as f32 / total as f32;
    let mut random = Random::new(options.seed);
    let (coarsenings, mut level) = level.coarsen();
    let mut centres = vec![Vec2::ZERO];
    let mut settled = 1;
    for (remaining, step) in coarsenings.into_iter().enumerate().rev() {
        centres = grow::grow(&step, &level, &centres);
        level = step.fine;
        if remaining == 0 || level.len() * 10 >= settled * 13 {
            settled = level.len();
            let steps =
                (tune("WORK", 1200.0) * (share / level.len() as f32).sqrt()).clamp(3.0, 80.0) as usize;
            let steps = if remaining == 0 { steps * 2 } else { steps };
            settle(&level, &mut centres, page, steps, &mut random, &options.progress)?;
            if level.len() > 20 {
                page.correct(extent(&level, &centres), aspect);
            }
        }
    }
    // Stretching keeps a drawing free of crossings, and only parts its discs.
    let size = extent(&level, &centres);
    let stretch = aspect * size.y / size.x;
    let scale = Vec2::new(stretch, stretch.recip()).clamp(Vec2::ONE, Vec2::splat(1.2));
    centres.iter_mut().for_each(|centre| *centre *= scale);
    options.progress.advance(tree.len() as u64)?;
    Ok(bloom(tree, &skeleton, &level, &centres))
}

/// How freely to spend room on showing structure, from 0 to 1. A page has room to spare for a few
/// thousand vertices. Tens of thousands can be told apart only if each takes its even share, and
/// beyond that they cannot be told apart anyway.
fn ease(total: usize) -> f32 {
    let excess = (total as f32 / 37_000.0).ln();
    (if excess < 0.0 { -excess / 1.6 } else { excess / 0.7 }).min(1.0)
}

fn extent(level: &Level, centres: &[Vec2]) -> Vec2 {
    let discs = centres.iter().zip(&level.radii).map(|(&centre, &radius)| Bounds::around(centre, radius));
    discs.fold(Bounds::EMPTY, Bounds::union).size()
}

/// Positions for the whole tree, from the centres of its skeleton.
fn bloom(tree: &Tree, skeleton: &Skeleton, level: &Level, centres: &[Vec2]) -> Vec<Vec2> {
    let cells = Cells::new(&level.parents, centres, level.radii.iter().map(|radius| radius * 1.8).collect());
    let sizes = subtree_sizes(&level.parents);
    let plant = |index: usize| {
        let (hub, flower) = (skeleton.nodes[index], skeleton.flowers[index]);
        if flower.leaves + flower.in_twigs == 0 {
            return Vec::new();
        }
        let exit = |other: usize| Exit {
            direction: (centres[other] - centres[index]).normalize_or(Vec2::X),
            half_width: level.trunks[other.max(index)].half_width,
        };
        let parent = (index > 0).then(|| level.parents[index] as usize);
        let exits = parent.into_iter().chain(children(&sizes, index)).map(exit).collect();
        Bed { tree, skeleton, hub, flower, cell: cells.get(index), exits }.plant()
    };
    let flowers: Vec<Vec<(usize, Vec2)>> = (0..level.len()).into_par_iter().map(plant).collect();
    let mut points = vec![Vec2::ZERO; tree.len()];
    for ((&hub, &centre), flower) in skeleton.nodes.iter().zip(centres).zip(flowers) {
        points[hub] = centre;
        flower.into_iter().for_each(|(node, offset)| points[node] = centre + offset);
    }
    points
}
