//! Decides which nodes the simulation moves. The rest are folded into their parent's *flower*: a
//! disc that holds a hub's leaves and, beyond them, the small subtrees (*twigs*) that have no room
//! to be branches.

use std::f32::consts::TAU;

use glam::{DVec2, FloatExt, Vec2};

use super::flower::Flower;
use super::groups::Lineage;
use super::levels::{Level, Trunk};
use crate::graph::NONE;
use crate::layout::tree::{Tree, children, subtree_sizes};

/// Fewer twigs than this would not make a ring, and stay branches.
const FEWEST_TWIGS: usize = 12;
/// A larger subtree has a structure worth showing, however little room there is.
const LARGEST_TWIG: usize = 250;
/// With more remainder edges per node than this, they would only pull everything to the middle.
const MOST_CHORDS_PER_NODE: usize = 4;

#[derive(Debug)]
pub(super) struct Skeleton {
    /// The tree's node at each of the level's.
    pub nodes: Vec<usize>,
    pub flowers: Vec<Flower>,
    /// For each node of the tree, the node of the level that it is, or is folded into.
    pub owners: Vec<u32>,
    /// For each node of the tree, whether it is in a flower.
    pub folded: Vec<bool>,
    /// For each node of the tree, the size of the bundle to its parent.
    pub loads: Vec<u32>,
}

impl Skeleton {
    /// With `bare`, even a single leaf is folded. `groups` has each node's, or is empty.
    pub fn new(tree: &Tree, groups: &[Lineage], ease: f32, bare: bool) -> (Self, Level) {
        let is_star = tree.children(0).all(|child| tree.is_leaf(child));
        let (folded, loads) = (fold(tree, groups, ease, if bare || is_star { 1 } else { 3 }), tree.loads());
        let mut level = Level::default();
        let (mut nodes, mut flowers) = (Vec::new(), Vec::new());
        let mut owners: Vec<u32> = Vec::with_capacity(tree.len());
        for node in 0..tree.len() {
            let above = if node == 0 { NONE } else { owners[tree.parent(node)] };
            owners.push(if folded[node] { above } else { nodes.len() as u32 });
            if folded[node] {
                continue;
            }
            let flower = Flower::new(tree, node, &folded, &loads, ease);
            nodes.push(node);
            flowers.push(flower);
            level.parents.push(above);
            level.groups.extend(groups.get(node));
            level.radii.push(flower.radius());
        }
        level.trunks = trunks(&level, &nodes.iter().map(|&node| loads[node] as f32).collect::<Vec<_>>());
        share_out_bearings(&mut level);
        level.homes = homes(tree, &nodes);
        if tree.chords.len() <= MOST_CHORDS_PER_NODE * level.len() {
            level.set_chords(
                tree.chords.iter().map(|chord| (chord.ends.map(|end| owners[end as usize]), 1.0)),
            );
        }
        (Self { nodes, flowers, owners, folded, loads }, level)
    }
}

/// Whether each node is in a flower. A flower holds one community.
fn fold(tree: &Tree, groups: &[Lineage], ease: f32, fewest_leaves: usize) -> Vec<bool> {
    let mut leads_out = vec![false; tree.len()];
    for node in (1..groups.len()).rev() {
        leads_out[node] |= groups[node] != groups[tree.parent(node)];
        leads_out[tree.parent(node)] |= leads_out[node];
    }
    let mut folded = vec![false; tree.len()];
    for node in 0..tree.len() {
        if folded[node] {
            tree.children(node).for_each(|child| folded[child] = true);
            continue;
        }
        let mut children: Vec<usize> = tree.children(node).filter(|&child| !leads_out[child]).collect();
        let size = 1 + children.iter().map(|&child| tree.size(child)).sum::<usize>();
        children.sort_by_key(|&child| std::cmp::Reverse(tree.size(child)));
        let (branches, leaves) = children.split_at(children.partition_point(|&child| !tree.is_leaf(child)));
        // A branch is about as wide as the root of its size, and must be in sight of its parent.
        let room = if node == 0 { 2.5f32.lerp(5.0, ease) } else { 1.7f32.lerp(4.5, ease) };
        let mut rim = room * (size as f32).sqrt();
        let crowded_out = branches.iter().copied().filter(|&child| {
            rim -= (tree.size(child) as f32).sqrt();
            rim < 0.0 && tree.size(child) <= LARGEST_TWIG
        });
        let twigs: Vec<usize> = crowded_out.collect();
        if twigs.len() >= FEWEST_TWIGS {
            twigs.iter().for_each(|&twig| folded[twig] = true);
        }
        if leaves.len() >= fewest_leaves || twigs.len() >= FEWEST_TWIGS {
            leaves.iter().for_each(|&leaf| folded[leaf] = true);
        }
    }
    folded
}

/// Gives each branch a share of the turn round its parent in proportion to its width.
fn share_out_bearings(level: &mut Level) {
    let areas = level.branch_areas();
    let sizes = subtree_sizes(&level.parents);
    for node in 0..level.len() {
        let widths = children(&sizes, node).map(|child| areas[child].sqrt());
        let (total, widest) = (widths.clone().sum::<f32>(), widths.clone().fold(0.0, f32::max));
        let way_back = if node == 0 { 0.0 } else { widest + 0.15 * total };
        let mut before = way_back / 2.0;
        for (child, width) in children(&sizes, node).zip(widths) {
            level.trunks[child].bearing = TAU * (before + width / 2.0) / (total + way_back);
            before += width;
        }
    }
}

/// The nodes' places on the tree's map, stretched to the spread of an evenly filled page.
fn homes(tree: &Tree, nodes: &[usize]) -> Vec<Vec2> {
    let variance = tree.map.iter().map(|point| point * point).sum::<DVec2>() / tree.len() as f64;
    let half_side = (3.0 * variance).map(f64::sqrt).max(DVec2::splat(f64::MIN_POSITIVE));
    nodes.iter().filter_map(|&node| Some((tree.map.get(node)? / half_side).as_vec2())).collect()
}

/// Heavy bundles get length and width, out of a fixed share of the page.
fn trunks(level: &Level, loads: &[f32]) -> Vec<Trunk> {
    let side = level.radii.iter().map(|radius| radius * radius).sum::<f32>().sqrt();
    let heaviest = loads.iter().copied().fold(1.0, f32::max);
    let total = loads.iter().sum::<f32>().max(1.0);
    // Where many edges are about as heavy, as along a mesh's trunks, they are long enough together.
    let share = heaviest / total;
    let length = 0.45 * side * share.sqrt().min(5.0 * share);
    let half_width = side * (0.05 * share.sqrt()).min(0.02);
    let trunk = |&load: &f32| {
        let heft = (load / heaviest).sqrt();
        Trunk { length: length * heft, half_width: half_width * heft, bearing: 0.0 }
    };
    loads.iter().map(trunk).collect()
}
