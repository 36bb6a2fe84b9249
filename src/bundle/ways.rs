//! A backbone's shortcuts, and those of them that each edge takes.

use hashbrown::HashMap;

use crate::graph::NONE;
use crate::{Backbone, Graph};

#[derive(Debug)]
pub(super) struct Ways {
    /// The edges that are links outside the tree. They ascend, however they were found or saved.
    pub shortcuts: Vec<u32>,
    /// Their sources and targets.
    pub ends: Vec<[u32; 2]>,
    /// By edge, from its source on: twice a shortcut's place, plus 1 if it is taken from its target.
    via: Lists,
}

/// What can be wrong with a saved route.
pub(super) enum Damage {
    WrongEnds,
    Repeats(u32),
    NoLink([u32; 2]),
    LeavesOwnLink,
}

impl Ways {
    /// `taken` lists the shortcuts on an edge's route, each as its place in `shortcuts` and the node at
    /// which the route enters it.
    pub fn new<I: IntoIterator<Item = (u32, u32)>>(
        graph: &Graph,
        found: &[u32],
        mut taken: impl FnMut(u32) -> I,
    ) -> Self {
        let mut shortcuts = found.to_vec();
        shortcuts.sort_unstable();
        let places = Vec::from_iter(found.iter().map(|edge| shortcuts.partition_point(|other| other < edge)));
        let ends = Vec::from_iter(shortcuts.iter().map(|&edge| graph.all_ends()[edge as usize]));
        let mut via = Lists { starts: Vec::with_capacity(graph.edge_count() + 1), items: Vec::new() };
        via.starts.push(0);
        for edge in graph.edges() {
            for (found, entry) in taken(edge) {
                let place = places[found as usize];
                via.items.push(2 * place as u32 + u32::from(ends[place][0] != entry));
            }
            via.starts.push(via.items.len());
        }
        Self { shortcuts, ends, via }
    }

    /// Takes saved routes, each the nodes from an edge's source to its target. A route of one step is a
    /// link. Fails with an edge whose route is damaged, and how.
    pub fn from_paths(
        graph: &Graph,
        backbone: &Backbone,
        paths: &[Box<[u32]>],
    ) -> Result<Self, (u32, Damage)> {
        let in_tree = |a: u32, b: u32| backbone.child_of_pair(a, b).is_some();
        let (mut shortcuts, mut places) = (Vec::new(), HashMap::new());
        for (edge, path) in graph.edges().zip(paths) {
            let (source, target) = graph.ends(edge);
            if (path.first(), path.last()) != (Some(&source), Some(&target)) {
                return Err((edge, Damage::WrongEnds));
            }
            if path.len() == 2 && !in_tree(source, target) {
                places.insert((source.min(target), source.max(target)), shortcuts.len() as u32);
                shortcuts.push(edge);
            }
        }
        let shortcut = |a: u32, b: u32| places.get(&(a.min(b), a.max(b))).copied();
        let mut last_edge_at = vec![NONE; backbone.parents().len()];
        for (edge, path) in graph.edges().zip(paths) {
            let is_repeat = |&&node: &&u32| std::mem::replace(&mut last_edge_at[node as usize], edge) == edge;
            if let Some(&node) = path.iter().find(is_repeat) {
                return Err((edge, Damage::Repeats(node)));
            }
            if path.len() > 2 && in_tree(path[0], path[path.len() - 1]) {
                return Err((edge, Damage::LeavesOwnLink));
            }
            if let Some(&step) =
                path.array_windows().find(|&&[a, b]| !in_tree(a, b) && shortcut(a, b).is_none())
            {
                return Err((edge, Damage::NoLink(step)));
            }
        }
        let taken = |edge: u32| {
            let steps = paths[edge as usize].array_windows().filter(|&&[a, b]| !in_tree(a, b));
            steps.filter_map(|&[a, b]| Some((shortcut(a, b)?, a)))
        };
        Ok(Self::new(graph, &shortcuts, taken))
    }

    /// The places of the shortcuts that the edge takes, each with whether it is taken from its target.
    pub fn via(&self, edge: u32) -> impl Iterator<Item = (usize, bool)> + Clone {
        self.via.get(edge).iter().map(|&item| (item as usize / 2, item % 2 == 1))
    }

    /// The ends of each part of the route that keeps to the tree, from the source on. They may coincide.
    pub fn legs(&self, graph: &Graph, edge: u32) -> RouteLegs<'_> {
        let (via, gates) = (self.via.get(edge), self.ends.as_flattened());
        RouteLegs { via, gates, ..RouteLegs::whole(graph.all_ends()[edge as usize]) }
    }

    /// The number of legs in the routes of all earlier edges.
    pub fn first_leg(&self, edge: u32) -> usize {
        self.via.starts[edge as usize] + edge as usize
    }

    pub fn route_into(&self, graph: &Graph, backbone: &Backbone, edge: u32, route: &mut Vec<u32>) {
        route.clear();
        self.legs(graph, edge).for_each(|[from, to]| backbone.extend_route(from, to, route));
    }
}

/// The legs that are left of a route.
pub(super) struct RouteLegs<'a> {
    from: Option<u32>,
    target: u32,
    /// Where each shortcut to come is entered, as a place among the `gates`. Its other end is beside it.
    via: &'a [u32],
    gates: &'a [u32],
}

impl RouteLegs<'_> {
    /// Of a route that takes no shortcut.
    pub fn whole([source, target]: [u32; 2]) -> Self {
        Self { from: Some(source), target, via: &[], gates: &[] }
    }
}

impl Iterator for RouteLegs<'_> {
    type Item = [u32; 2];

    #[inline]
    fn next(&mut self) -> Option<[u32; 2]> {
        let from = self.from.take()?;
        let Some(&entry) = self.via.split_off_first() else { return Some([from, self.target]) };
        self.from = Some(self.gates[entry as usize ^ 1]);
        Some([from, self.gates[entry as usize]])
    }
}

/// Many lists in one allocation.
#[derive(Debug)]
pub(super) struct Lists {
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    /// So many lists, from pairs of a list's number and an item.
    pub fn grouped(count: usize, entries: impl Iterator<Item = (usize, u32)> + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        entries.clone().for_each(|(list, _)| starts[list + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let (mut next, mut items) = (starts.clone(), vec![0; starts[count]]);
        for (list, item) in entries {
            items[next[list]] = item;
            next[list] += 1;
        }
        Self { starts, items }
    }

    pub fn get(&self, index: u32) -> &[u32] {
        &self.items[self.starts[index as usize]..self.starts[index as usize + 1]]
    }
}
