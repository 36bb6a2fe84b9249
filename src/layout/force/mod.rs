//! The force layout, which never has a crossing.
//!
//! A general force layout tangles a tree, and a hub's thousand leaves jam one that forbids
//! crossings. So leaves and small subtrees are folded into discs (`skeleton`), and the tree of
//! discs is coarsened to a single node (`levels`). It is then grown back (`grow`), with forces
//! acting at each size (`page`, `settle`) but never carrying a node through an edge. Last, each disc is
//! opened in the room that it has won (`cells`, `flower`, `twigs`).

mod cells;
mod flower;
mod groups;
mod grow;
mod levels;
mod page;
mod settle;
mod skeleton;
mod twigs;

pub(super) use groups::Groups;

use glam::Vec2;
use rayon::prelude::*;

use self::cells::Cells;
use self::flower::{Exit, FlowerLayout};
use self::groups::Parting;
use self::levels::Level;
use self::page::Page;
use self::settle::Simulation;
use self::skeleton::Skeleton;
use super::LayoutOptions;
use super::geometry::Bounds;
use super::tree::{Tree, children, subtree_sizes};
use crate::Result;
use crate::layout::NATURAL_SIZE;
use crate::random::Random;

/// In a graph with more vertices than this, single leaves are not worth simulating.
const LARGE: usize = 50_000;
/// The most that the finished skeleton is stretched to fit its frame.
const MOST_STRETCH: f32 = 1.2;

/// Positions for a tree that is one of the components of a graph of `total` vertices.
pub(super) fn force(
    tree: &Tree,
    groups: &Groups,
    aspect: f32,
    total: usize,
    options: &LayoutOptions,
) -> Result<Vec<Vec2>> {
    let ease = ease(total);
    let nestings = groups.of_tree(tree);
    let (skeleton, level) = Skeleton::new(tree, &nestings, ease, total > LARGE);
    let share = tree.len() as f32 / total as f32;
    let parting = Parting::new(tree, &nestings, &level);
    let mut page = Page::new(&level, aspect, share, ease, parting.squeeze());
    let mut random = Random::new(options.seed);
    let (coarsenings, mut level) = level.coarsen();
    let mut centres = vec![Vec2::ZERO];
    let mut settled = 1;
    for (remaining, coarsening) in coarsenings.into_iter().enumerate().rev() {
        centres = grow::grow(&coarsening, &level, &centres);
        options.progress.advance((coarsening.fine.len() - level.len()) as u64)?;
        level = coarsening.fine;
        // Settling only after real growth keeps the total work in proportion to the last level's.
        if remaining > 0 && level.len() * 10 < settled * 13 {
            continue;
        }
        settled = level.len();
        let steps = steps(level.len(), share, remaining == 0);
        Simulation::new(&level, page, ease, &parting).settle(
            &mut centres,
            steps,
            &mut random,
            &options.progress,
        )?;
        if level.len() > 20 {
            page.correct(extent(&level, &centres));
        }
    }
    // Stretching keeps a drawing free of crossings, and only parts its discs.
    let size = extent(&level, &centres);
    let stretch = aspect * size.y / size.x;
    let scale = Vec2::new(stretch, stretch.recip()).clamp(Vec2::ONE, Vec2::splat(MOST_STRETCH));
    centres.iter_mut().for_each(|centre| *centre *= scale);
    options.progress.advance((tree.len() + 1 - level.len()) as u64)?;
    Ok(bloom(tree, &skeleton, &level, &centres))
}

/// How many steps a level of `nodes` takes, in a component with this share of the graph. The coarse
/// levels, which are cheap, decide the picture.
fn steps(nodes: usize, share: f32, last: bool) -> usize {
    let steps = (1200.0 * (share / nodes as f32).sqrt()).min(80.0) as usize;
    match nodes {
        100_000.. => steps.max(1),
        _ if last => 2 * steps.max(3),
        _ => steps.max(3),
    }
}

/// How freely to spend room on showing structure, from 0 to 1. It goes by how many pixels apart the
/// vertices would stand if they were spread evenly over a figure of the default size.
fn ease(total: usize) -> f32 {
    /// Vertices can be drawn twice as close and still have clear space between their discs.
    const ROOMY: f32 = 15.0;
    /// They can be told apart only if each takes its even share.
    const TIGHT: f32 = 6.5;
    /// They run together anyway, so only structure is left to show.
    const MERGED: f32 = 4.5;
    let pitch = (NATURAL_SIZE.element_product() as f32 / total as f32).sqrt();
    let limit = if pitch > TIGHT { ROOMY } else { MERGED };
    ((pitch / TIGHT).ln() / (limit / TIGHT).ln()).min(1.0)
}

fn extent(level: &Level, centres: &[Vec2]) -> Vec2 {
    let discs = centres.iter().zip(&level.radii).map(|(&centre, &radius)| Bounds::around(centre, radius));
    discs.fold(Bounds::EMPTY, Bounds::union).size()
}

/// Positions for the whole tree, from the centres of its skeleton.
fn bloom(tree: &Tree, skeleton: &Skeleton, level: &Level, centres: &[Vec2]) -> Vec<Vec2> {
    let cells = Cells::new(&level.parents, centres, level.radii.iter().map(|radius| radius * 1.8).collect());
    let sizes = subtree_sizes(&level.parents);
    let open = |index: usize| {
        if skeleton.flowers[index].members() == 0 {
            return Vec::new();
        }
        let exit = |other: usize| Exit {
            direction: (centres[other] - centres[index]).normalize_or(Vec2::X),
            half_width: level.trunks[other.max(index)].half_width,
        };
        let parent = (index > 0).then(|| level.parents[index] as usize);
        let exits = parent.into_iter().chain(children(&sizes, index)).map(exit).collect();
        FlowerLayout::new(tree, skeleton, index, exits).arrange(cells.get(index))
    };
    let flowers: Vec<Vec<(usize, Vec2)>> = (0..level.len()).into_par_iter().map(open).collect();
    let mut points = vec![Vec2::ZERO; tree.len()];
    for ((&hub, &centre), flower) in skeleton.nodes.iter().zip(centres).zip(flowers) {
        points[hub] = centre;
        flower.into_iter().for_each(|(node, offset)| points[node] = centre + offset);
    }
    points
}
