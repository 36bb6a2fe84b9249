//! Reingold and Tilford's tidy drawing of a tree, in rows.
//!
//! Subtrees are pushed together until their contours touch, and each parent is centred over its
//! children. Merging two contours costs the height of the shorter, so the whole is linear. Packing
//! from the left and from the right and taking the mean spreads small subtrees between large ones.

use glam::{DVec2, Vec2};

use super::geometry::golden_fraction;
use super::tree::Tree;

/// About as many nodes as can be told apart across a page.
const NODES_ACROSS: f64 = 250.0;
/// About as much as the other layouts take, so that components are packed alike.
const AREA_PER_NODE: f64 = 6.0;
/// The most leaves that share the width of one node.
const MOST_TIERS: f64 = 8.0;

pub(super) fn tidy(tree: &Tree, aspect: f32) -> Vec<Vec2> {
    let depths = tree.depths();
    let populations = populations(&depths);
    let stagger = Stagger::new(&populations, NODES_ACROSS);
    let (xs, width) = abscissae(tree, |node| stagger.width(tree, node));

    // Full rows get more height, to stagger their leaves in.
    let mut ys = vec![0.0];
    for &population in &populations[1..] {
        ys.push(ys[ys.len() - 1] + population.powf(0.35));
    }
    let natural = DVec2::new(width, ys[ys.len() - 1].max(1.0));
    let height = (AREA_PER_NODE * tree.len() as f64 / f64::from(aspect)).sqrt();
    let scale = DVec2::new(height * f64::from(aspect), height) / natural;
    let point = |(&x, &depth): (&f64, &u32)| DVec2::new(x, ys[depth as usize] - natural.y / 2.0) * scale;
    stagger.apply(tree, xs.iter().zip(&depths).map(point).collect())
}

/// The number of nodes at each depth.
pub(super) fn populations(depths: &[u32]) -> Vec<f64> {
    let mut populations = vec![0.0; depths.iter().max().map_or(0, |&deepest| deepest as usize + 1)];
    depths.iter().for_each(|&depth| populations[depth as usize] += 1.0);
    populations
}

/// Packs crowded leaves closer than other nodes, and parts them by shortening their edges by
/// different amounts. A shorter edge crosses nothing that the longer one did not.
pub(super) struct Stagger {
    tiers: f64,
}

impl Stagger {
    /// `room` is how many nodes a row holds without crowding.
    pub fn new(populations: &[f64], room: f64) -> Self {
        let fullest = populations.iter().copied().fold(0.0, f64::max);
        Self { tiers: if fullest > room { (2.0 * fullest / room).min(MOST_TIERS) } else { 1.0 } }
    }

    pub fn width(&self, tree: &Tree, node: usize) -> f64 {
        if tree.is_leaf(node) { self.tiers.recip() } else { 1.0 }
    }

    /// How far to move the `index`th of a row of nodes, from 0 to less than 1.
    pub fn amount(&self, index: usize) -> f64 {
        (1.0 - self.tiers.recip()) * golden_fraction(index)
    }

    pub fn apply(&self, tree: &Tree, mut points: Vec<DVec2>) -> Vec<Vec2> {
        for (index, leaf) in (1..tree.len()).filter(|&node| tree.is_leaf(node)).enumerate() {
            // The root makes the density even, since a fan widens away from its parent.
            let kept = (1.0 - self.amount(index)).sqrt();
            points[leaf] = points[tree.parent(leaf)].lerp(points[leaf], kept);
        }
        points.into_iter().map(|point| point.as_vec2()).collect()
    }
}

/// Each node's x, with the root at 0, and the width of the widest row.
pub(super) fn abscissae(tree: &Tree, width: impl Fn(usize) -> f64 + Sync) -> (Vec<f64>, f64) {
    let (mut xs, mirrored) = rayon::join(|| offsets(tree, &width, false), || offsets(tree, &width, true));
    let depths = tree.depths();
    let mut rows = vec![[f64::INFINITY, f64::NEG_INFINITY]; populations(&depths).len()];
    for node in 0..tree.len() {
        if node > 0 {
            xs[node] = xs[tree.parent(node)] + (xs[node] - mirrored[node]) / 2.0;
        }
        let ([left, right], half) = (&mut rows[depths[node] as usize], width(node) / 2.0);
        (*left, *right) = (left.min(xs[node] - half), right.max(xs[node] + half));
    }
    let [left, right] = rows.into_iter().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default();
    (xs, right - left)
}

/// Each node's x relative to its parent, packed from the left; or all that in a mirror.
fn offsets(tree: &Tree, width: impl Fn(usize) -> f64, mirrored: bool) -> Vec<f64> {
    let mut offsets = vec![0.0; tree.len()];
    // The contours of the subtrees that await their parent, with its first child's on top.
    let mut waiting: Vec<(usize, Contour)> = Vec::new();
    for node in (0..tree.len()).rev() {
        let mut family = waiting.split_off(waiting.len() - tree.children(node).count());
        if !mirrored {
            family.reverse();
        }
        let (mut contour, mut last) = (Contour::default(), 0.0);
        for (child, next) in family {
            last = contour.append(next);
            offsets[child] = last;
        }
        tree.children(node).for_each(|child| offsets[child] -= last / 2.0);
        contour.shift -= last / 2.0;
        contour.rows.push([-0.5, 0.5].map(|side| side * width(node) - contour.shift));
        waiting.push((node, contour));
    }
    offsets
}

/// The left and right limits of a drawing's rows, from the deepest up.
#[derive(Default)]
struct Contour {
    rows: Vec<[f64; 2]>,
    /// Added to every limit.
    shift: f64,
}

impl Contour {
    /// Puts `next` as close as it can stand on the right, and returns how far it moved.
    fn append(&mut self, mut next: Self) -> f64 {
        let shared = self.rows.iter().rev().zip(next.rows.iter().rev());
        let overlaps = shared.map(|(own, other)| own[1] + self.shift - other[0] - next.shift);
        let offset = overlaps.reduce(f64::max).unwrap_or(0.0);
        next.shift += offset;
        let mut side = 1;
        if next.rows.len() > self.rows.len() {
            std::mem::swap(self, &mut next);
            side = 0;
        }
        for (taller, shorter) in self.rows.iter_mut().rev().zip(next.rows.iter().rev()) {
            taller[side] = shorter[side] + next.shift - self.shift;
        }
        offset
    }
}
