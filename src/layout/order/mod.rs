//! Orders siblings so that subtrees joined by many remainder edges are neighbours.
//!
//! In most graphs siblings move towards what they are linked to (`barycentre`). That can twist a
//! mesh, where one wrong side sends a whole branch round the wrong way, so a mesh takes its order
//! from a rough `map` of itself instead.

mod barycentre;
mod map;

use super::tree::Tree;

/// Renumbers the tree, and gives it a map if it is a mesh.
pub(super) fn order_siblings(tree: &mut Tree) {
    if tree.links.is_empty() {
        return;
    }
    let depths = tree.depths();
    let mean_depth = depths.iter().map(|&depth| f64::from(depth)).sum::<f64>() / tree.len() as f64;
    // A small world's backbone is shallower than this, and a near-tree has too few cycles to have a shape.
    let is_mesh = mean_depth > 0.8 * (tree.len() as f64).log2() && 2 * tree.links.len() > tree.len();
    let places = if is_mesh {
        tree.map = map::draw(tree);
        map::places(tree)
    } else {
        tree.links.sort_unstable_by_key(|link| link.fork);
        barycentre::places(tree, &depths)
    };
    tree.renumber(&places);
}

/// Gives `children`, in this order, their places after that of their parent.
fn seat(tree: &Tree, parent: usize, children: impl Iterator<Item = usize>, places: &mut [u32]) {
    let mut next = places[parent] + 1;
    for child in children {
        places[child] = next;
        next += tree.sizes[child];
    }
}

#[cfg(test)]
mod tests;
