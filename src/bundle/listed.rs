//! The store for a backbone with shortcuts, where no tree implies the routes: each edge's links, and
//! each link's edges.

use super::loads::split_by_direction;
use super::spanner::Spanner;
use super::{Bundle, Totals};
use crate::graph::{Adjacency, NONE};
use crate::tree::Weights;
use crate::{Backbone, Graph};

#[derive(Debug)]
pub(super) struct Listed {
    /// The edges that are links outside the tree. Their links are numbered after the nodes.
    pub shortcuts: Vec<u32>,
    /// The shortcuts at each node, by their places in that list.
    pub shortcuts_at: Adjacency,
    /// By link, as are `loads` and `members`.
    pub ends: Vec<[u32; 2]>,
    pub loads: Vec<Bundle>,
    pub members: Lists,
    /// By edge: its links, from source to target.
    pub routes: Lists,
    /// By edge; empty when they are all 1.
    pub strengths: Vec<f64>,
    pub totals: Totals,
}

/// Many lists in one allocation.
#[derive(Debug)]
pub(super) struct Lists {
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    pub fn get(&self, index: u32) -> &[u32] {
        &self.items[self.starts[index as usize]..self.starts[index as usize + 1]]
    }

    /// Room for lists of these lengths.
    fn sized(lengths: impl Iterator<Item = usize>) -> Self {
        let mut starts = vec![0];
        lengths.for_each(|length| starts.push(starts[starts.len() - 1] + length));
        Self { items: vec![0; starts[starts.len() - 1]], starts }
    }
}

impl Listed {
    pub fn new(graph: &Graph, backbone: &Backbone, Spanner { shortcuts, routes: each }: Spanner) -> Self {
        let node_count = backbone.parents().len();
        let tree = (0..).zip(backbone.parents()).map(|(child, &parent)| [child, parent]);
        let ends: Vec<_> =
            tree.chain(shortcuts.iter().map(|&edge| graph.all_ends()[edge as usize])).collect();
        let mut routes = Lists::sized(each.iter().map(|route| route.len()));
        for (route, &start) in each.into_iter().zip(&routes.starts) {
            routes.items[start..start + route.len()].copy_from_slice(&route);
        }

        let weights = Weights::new(graph, backbone.weight_role());
        let length = |&link: &u32| {
            let shortcut = (link as usize).checked_sub(node_count).map(|place| shortcuts[place]);
            weights.length(shortcut.unwrap_or_else(|| backbone.parent_edge(link)))
        };
        let cost = |edge: u32| weights.demand(edge) * routes.get(edge).iter().map(length).sum::<f64>();
        let weighted_stretch = (!weights.are_absent())
            .then(|| graph.edges().map(cost).sum::<f64>() / weights.direct_cost(graph));
        let stretches = graph.edges().map(|edge| routes.get(edge).len() as u32);
        let mut listed = Self {
            totals: Totals::new(stretches, weighted_stretch),
            shortcuts_at: Adjacency::new(node_count, &ends[node_count..]),
            strengths: weights.into_strengths(),
            members: Lists::sized(std::iter::empty()),
            loads: Vec::new(),
            shortcuts,
            ends,
            routes,
        };
        listed.loads = listed.loads_of(graph, |_| true);
        listed.members = listed.transposed(graph);
        listed
    }

    /// The loads if only the counted edges were routed.
    pub fn loads_of(&self, graph: &Graph, is_counted: impl Fn(u32) -> bool) -> Vec<Bundle> {
        let empty = |&[child, parent]: &[u32; 2]| Bundle { child, parent, ..Bundle::default() };
        let mut loads: Vec<Bundle> = self.ends.iter().map(empty).collect();
        for edge in self.remainder(graph).filter(|&edge| is_counted(edge)) {
            let strength = self.strengths.get(edge as usize).copied().unwrap_or(1.0);
            let ([forward, backward], mut node) =
                (split_by_direction(graph, edge, strength), graph.ends(edge).0);
            for &link in self.routes.get(edge) {
                let load = &mut loads[link as usize];
                let [up, down] = if node == load.child { [forward, backward] } else { [backward, forward] };
                load.size += 1;
                load.weight += strength;
                load.to_parent += up;
                load.to_child += down;
                node ^= load.child ^ load.parent;
            }
        }
        loads
    }

    /// Each link of the edge's route, with the node at which the route enters it.
    pub fn steps(&self, graph: &Graph, edge: u32) -> impl Iterator<Item = (u32, u32)> {
        self.routes.get(edge).iter().scan(graph.ends(edge).0, |node, &link| {
            let [a, b] = self.ends[link as usize];
            Some((link, std::mem::replace(node, *node ^ a ^ b)))
        })
    }

    /// The link of the shortcut between two nodes. Takes time in proportion to the lesser's shortcuts.
    pub fn shortcut_between(&self, a: u32, b: u32) -> Option<u32> {
        let count = |node| self.shortcuts_at.neighbours(node).len();
        let (from, to) = if count(a) <= count(b) { (a, b) } else { (b, a) };
        let slot = self.shortcuts_at.neighbours(from).iter().position(|&other| other == to)?;
        Some((self.ends.len() - self.shortcuts.len()) as u32 + self.shortcuts_at.edges(from)[slot])
    }

    fn remainder(&self, graph: &Graph) -> impl Iterator<Item = u32> {
        graph.edges().filter(|&edge| self.routes.get(edge).len() > 1)
    }

    fn transposed(&self, graph: &Graph) -> Lists {
        let mut members = Lists::sized(self.loads.iter().map(|load| load.size as usize));
        let mut next = members.starts.clone();
        for edge in self.remainder(graph) {
            for &link in self.routes.get(edge) {
                members.items[next[link as usize]] = edge;
                next[link as usize] += 1;
            }
        }
        members
    }
}

impl Spanner {
    /// Takes saved routes, each the nodes from an edge's source to its target. A route of one step is a
    /// link. Fails with an edge whose route is damaged, and how.
    pub fn from_paths(
        graph: &Graph,
        backbone: &Backbone,
        paths: &[Box<[u32]>],
    ) -> Result<Self, (u32, Damage)> {
        let node_count = backbone.parents().len() as u32;
        let in_tree = |a: u32, b: u32| backbone.child_of_pair(a, b);
        let (mut shortcuts, mut links) = (Vec::new(), hashbrown::HashMap::new());
        for (edge, path) in graph.edges().zip(paths) {
            let (source, target) = graph.ends(edge);
            if (path.first(), path.last()) != (Some(&source), Some(&target)) {
                return Err((edge, Damage::WrongEnds));
            }
            if path.len() == 2 && in_tree(source, target).is_none() {
                links.insert((source.min(target), source.max(target)), node_count + shortcuts.len() as u32);
                shortcuts.push(edge);
            }
        }
        let mut last_edge_at = vec![NONE; node_count as usize];
        let route = |(edge, path): (u32, &[u32])| {
            let is_repeat = |&&node: &&u32| std::mem::replace(&mut last_edge_at[node as usize], edge) == edge;
            if let Some(&node) = path.iter().find(is_repeat) {
                return Err((edge, Damage::Repeats(node)));
            }
            if path.len() > 2 && in_tree(path[0], path[path.len() - 1]).is_some() {
                return Err((edge, Damage::LeavesOwnLink));
            }
            let link = |&[a, b]: &[u32; 2]| {
                let link = in_tree(a, b).or_else(|| links.get(&(a.min(b), a.max(b))).copied());
                link.ok_or((edge, Damage::NoLink([a, b])))
            };
            path.array_windows().map(link).collect()
        };
        let routes =
            graph.edges().zip(paths.iter().map(|path| &path[..])).map(route).collect::<Result<_, _>>()?;
        Ok(Self { shortcuts, routes })
    }
}

/// What can be wrong with a saved route.
pub(super) enum Damage {
    WrongEnds,
    Repeats(u32),
    NoLink([u32; 2]),
    LeavesOwnLink,
}
