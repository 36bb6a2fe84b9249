//! What a user may have meant by a name that nothing has.

use crate::{Error, Graph, Result};

const MOST_SUGGESTED: usize = 3;
/// Comparing takes time in proportion to the product of the lengths.
const LONGEST_COMPARED: usize = 100;

/// A clause such as `; did you mean "dept"?`, or nothing if none of the `known` names is near.
pub(super) fn suggestion(name: &str, known: impl IntoIterator<Item: AsRef<str>>) -> String {
    let letters =
        |text: &str| Vec::from_iter(text.chars().flat_map(char::to_lowercase).take(LONGEST_COMPARED));
    let (name, mut near) = (letters(name), Vec::new());
    let most_slips = name.len().div_ceil(4);
    for other in known {
        let spelt = letters(other.as_ref());
        let is_start = name.len() > 2 && spelt.starts_with(&name);
        let slips = (spelt.len().abs_diff(name.len()) <= most_slips).then(|| slips(&name, &spelt));
        let distance = slips.filter(|&slips| slips <= most_slips).or(is_start.then_some(spelt.len()));
        near.extend(distance.map(|distance| (distance, format!("{:?}", other.as_ref()))));
    }
    near.sort_unstable();
    near.dedup();
    let names = Vec::from_iter(near.into_iter().take(MOST_SUGGESTED).map(|(_, name)| name));
    if names.is_empty() { String::new() } else { format!("; did you mean {}?", names.join(" or ")) }
}

/// The fewest letters to add, drop, change or swap with the next, to turn one word into the other.
fn slips(a: &[char], b: &[char]) -> usize {
    let mut table = vec![Vec::from_iter(0..=b.len()); a.len() + 1];
    for i in 1..=a.len() {
        table[i][0] = i;
        for j in 1..=b.len() {
            let changed = table[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let is_swap = i > 1 && j > 1 && (a[i - 1], a[i - 2]) == (b[j - 2], b[j - 1]);
            let swapped = if is_swap { table[i - 2][j - 2] + 1 } else { changed };
            table[i][j] = changed.min(swapped).min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
        }
    }
    table[a.len()][b.len()]
}

/// The vertex with this id or label. The error begins "cannot", the `purpose` and the name.
pub(crate) fn find_vertex(graph: &Graph, name: &str, purpose: &str) -> Result<u32> {
    graph.find(name).ok_or_else(|| {
        let names = graph.vertices().flat_map(|vertex| [Some(graph.id(vertex)), graph.own_label(vertex)]);
        let near = suggestion(name, names.flatten());
        Error::Invalid(format!("cannot {purpose} {name:?}: no vertex has that id or label{near}"))
    })
}
