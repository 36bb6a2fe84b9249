//! The force layout, which never has a crossing.
//!
//! A general force layout tangles a tree, and a hub's thousand leaves jam one that forbids
//! crossings. So leaves and small subtrees are folded into discs (`skeleton`), and the tree of
//! discs is coarsened to a single node (`levels`). It is then grown back (`grow`), with forces
//! acting at each size (`page`, `settle`) but never carrying a node through an edge. Last, each disc is
//! opened in the room that it has won (`cells`, `flower`, `twigs`).

mod cells;
mod facing;
mod flower;
mod groups;
mod grow;
mod levels;
mod page;
mod settle;
mod skeleton;
mod twigs;

pub(super) use facing::Gate;
pub(super) use groups::Groups;

use glam::Vec2;
use rayon::prelude::*;

use self::cells::WalledDiscs;
use self::flower::{Exit, Flower, FlowerLayout};
use self::groups::Parting;
use self::levels::Level;
use self::page::Paddock;
use self::settle::Simulation;
use self::skeleton::Skeleton;
use super::LayoutOptions;
use super::geometry::Bounds;
use super::tree::{Tree, children, subtree_sizes};
use crate::Result;
use crate::layout::NATURAL_SIZE;
use crate::random::Random;
use crate::shape::CROWDED_VERTICES;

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
    let bud = Bud::new(tree, groups, aspect, total, total > CROWDED_VERTICES, options)?;
    Ok(bud.open(tree, &bud.cells(), &[], &[]))
}

/// A tree whose discs have their places, and whose flowers are still to open.
pub(super) struct Bud {
    skeleton: Skeleton,
    level: Level,
    centres: Vec<Vec2>,
}

impl Bud {
    /// A leaf with hardly any siblings is simulated by itself, unless it `folds_all_leaves`.
    pub fn new(
        tree: &Tree,
        groups: &Groups,
        aspect: f32,
        total: usize,
        folds_all_leaves: bool,
        options: &LayoutOptions,
    ) -> Result<Self> {
        let ease = ease(total);
        let nestings = groups.of_tree(tree);
        let (skeleton, level) = Skeleton::new(tree, &nestings, ease, folds_all_leaves);
        let share = tree.len() as f32 / total as f32;
        let parting = Parting::new(tree, &nestings, &level);
        let mut page = Paddock::new(&level, aspect, share, ease, parting.squeeze());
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
        Ok(Self { skeleton, level, centres })
    }

    /// A drawing from elsewhere, in which each node is a disc of this radius.
    pub fn bare(tree: &Tree, centres: Vec<Vec2>, radius: f32) -> Self {
        let count = tree.len();
        let skeleton = Skeleton {
            nodes: (0..count).collect(),
            owners: (0..count as u32).collect(),
            flowers: vec![Flower::default(); count],
            folded: vec![false; count],
            loads: Vec::new(),
        };
        Self {
            skeleton,
            level: Level { parents: tree.parents.clone(), radii: vec![radius; count], ..Level::default() },
            centres,
        }
    }

    /// Each disc's centre and radius.
    pub fn discs(&self) -> impl Iterator<Item = (Vec2, f32)> {
        self.centres.iter().copied().zip(self.level.radii.iter().copied())
    }

    /// The centre and radius of the disc that holds one of the tree's nodes.
    pub fn disc_of(&self, node: usize) -> (Vec2, f32) {
        let owner = self.skeleton.owners[node] as usize;
        (self.centres[owner], self.level.radii[owner])
    }

    /// Moves the discs, which must keep their distances.
    pub fn shift(&mut self, moved: impl Fn(Vec2) -> Vec2) {
        self.centres.iter_mut().for_each(|centre| *centre = moved(*centre));
    }

    fn cells(&self) -> WalledDiscs {
        WalledDiscs::new(
            &self.level.parents,
            &self.centres,
            self.level.radii.iter().map(|radius| radius * 1.8).collect(),
        )
    }

    /// Positions for the whole tree. `gates` are more exits, each after its disc. Twigs go round their hub by their
    /// nodes' `pulls`, or in the tree's order if there are none.
    fn open(&self, tree: &Tree, cells: &WalledDiscs, gates: &[(usize, Exit)], pulls: &[Vec2]) -> Vec<Vec2> {
        let Self { skeleton, level, centres } = self;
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
            let exits = parent.into_iter().chain(children(&sizes, index)).map(exit);
            let exits = exits.chain(gates.iter().filter(|gate| gate.0 == index).map(|gate| gate.1)).collect();
            FlowerLayout::new(tree, skeleton, index, exits).arrange(cells.get(index), pulls)
        };
        let flowers: Vec<Vec<(usize, Vec2)>> = (0..level.len()).into_par_iter().map(open).collect();
        let mut points = vec![Vec2::ZERO; tree.len()];
        for ((&hub, &centre), flower) in skeleton.nodes.iter().zip(centres).zip(flowers) {
            points[hub] = centre;
            flower.into_iter().for_each(|(node, offset)| points[node] = centre + offset);
        }
        points
    }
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
