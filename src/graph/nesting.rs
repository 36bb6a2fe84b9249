//! How the input nested its vertices: DOT's clusters, graphs inside nodes, JSON's `children`.

use super::NONE;

/// A forest whose nodes are the graph's vertices, by number, and after them the groups that are not
/// vertices. A vertex may be a parent too, as a yEd group is. There is no cycle.
#[derive(Clone, Debug, Default)]
pub(crate) struct Nesting {
    /// Per node; [`NONE`] at the top level.
    pub parents: Vec<u32>,
    /// Each group's label. Two may be alike.
    pub groups: Vec<String>,
}

impl Nesting {
    /// Follows the vertices to their new numbers. One sent to [`NONE`] stays, as a group, if it holds
    /// any that remain.
    pub(super) fn renumber<'a>(
        &self,
        new_number: impl Fn(u32) -> u32,
        label: impl Fn(u32) -> &'a str,
    ) -> Self {
        let vertex_count = (self.parents.len() - self.groups.len()) as u32;
        let mut numbers: Vec<u32> = (0..vertex_count).map(new_number).collect();
        let mut nodes: Vec<u32> = (0..vertex_count).filter(|&old| numbers[old as usize] != NONE).collect();
        numbers.resize(self.parents.len(), NONE);
        let mut kept = Self::default();
        while let Some(&node) = nodes.get(kept.parents.len()) {
            let parent = self.parents[node as usize];
            if numbers.get(parent as usize) == Some(&NONE) {
                numbers[parent as usize] = nodes.len() as u32;
                nodes.push(parent);
                kept.groups.push(match parent.checked_sub(vertex_count) {
                    Some(group) => self.groups[group as usize].clone(),
                    None => label(parent).to_owned(),
                });
            }
            kept.parents.push(numbers.get(parent as usize).copied().unwrap_or(NONE));
        }
        kept
    }
}
