//! Orders siblings so that subtrees joined by many remainder edges are neighbours.
//!
//! In most graphs siblings move towards what they are linked to (`barycentre`). That can twist a
//! mesh, where one wrong side sends a whole branch round the wrong way, so a mesh takes its order
//! from a rough `map` of itself instead.

mod barycentre;
mod family;
mod map;

use rayon::prelude::*;

use super::tree::Tree;

/// Renumbers the tree, and gives it a map if it `may_be_mesh` and has the cycles of one.
pub(super) fn order_siblings(tree: &mut Tree, may_be_mesh: bool) {
    if tree.chords.is_empty() {
        return;
    }
    let mut places = if may_be_mesh && 2 * tree.chords.len() > tree.len() {
        tree.map = map::draw(tree);
        map::places(tree)
    } else {
        tree.chords.par_sort_by_key(|chord| chord.fork);
        barycentre::places(tree, &tree.depths())
    };
    cut_circle(tree, &mut places);
    tree.renumber(&places);
}

/// The root's children were ordered round a circle. Starts their row where chords then are shortest.
fn cut_circle(tree: &Tree, places: &mut [u32]) {
    let round = tree.len() as u32 - 1;
    // A cut between a chord's ends sends it the other way round.
    let mut costs = vec![0i64; tree.len() + 1];
    for chord in tree.chords.iter().filter(|chord| !chord.ends.contains(&0)) {
        let [a, b] = chord.ends.map(|end| places[end as usize]);
        let detour = i64::from(round) - 2 * i64::from(a.abs_diff(b));
        costs[a.min(b) as usize + 1] += detour;
        costs[a.max(b) as usize + 1] -= detour;
    }
    for place in 1..costs.len() {
        costs[place] += costs[place - 1];
    }
    let cut =
        tree.children(0).map(|child| places[child]).min_by_key(|&place| costs[place as usize]).unwrap_or(1);
    places[1..].iter_mut().for_each(|place| *place = (*place + round - cut) % round + 1);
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
