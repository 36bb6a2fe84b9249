//! What a network is made from: the part of the graph that is wanted, and any tree that comes with it.

use std::sync::Arc;

use glam::Vec2;

use super::arrange::{Drawn, draw};
use super::open::Original;
use super::{Options, Seconds, timed};
use crate::bundle::Network;
use crate::canonical::Canonical;
use crate::community::Communities;
use crate::graph::NONE;
use crate::hierarchy::NodeTree;
use crate::layout::ground_of_input;
use crate::read::{Saved, SavedRoutes};
use crate::{
    Backbone, Error, Graph, Grouping, Hierarchy, LayoutKind, Progress, Result, TreeKind, WeightRole,
};

pub(super) struct Parts {
    pub graph: Arc<Graph>,
    /// A saved backbone's or a hierarchy's, unless a tree is to be found.
    tree: Option<NodeTree>,
    /// What a saved tree's weights meant.
    saved_weights: Option<WeightRole>,
    routes: Option<SavedRoutes>,
    is_atlas: bool,
    /// Those of a saved tree.
    communities: Option<Communities>,
    /// A saved file's detour, if its routes no longer fit the graph or the positions.
    pub stale_detour: Option<f64>,
    /// A saved file's, for each node.
    pub positions: Option<Vec<Vec2>>,
    /// What to add to the input's summary.
    pub summary: String,
}

impl Parts {
    /// Gives the input back, holding no more of its graph than another drawing could need.
    pub fn new(
        mut input: Original,
        saved: Option<Saved>,
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<(Original, Self)> {
        let graph = std::mem::take(&mut input.graph);
        let (tree, saved_weights, routes, communities, stale_detour, positions, summary) = Default::default();
        let mut parts = Self {
            graph,
            tree,
            saved_weights,
            routes,
            is_atlas: false,
            communities,
            stale_detour,
            positions,
            summary,
        };
        if let Some(saved) = saved {
            parts.take_saved(saved, options);
        }
        let mut is_kept = vec![true; parts.graph.vertex_count()];
        let given = options.hierarchy.as_ref().filter(|&hierarchy| *hierarchy != Hierarchy::Community);
        if let Some(hierarchy) = given {
            let tree = NodeTree::new(&parts.graph, hierarchy, warnings)?;
            (is_kept, input.graph) = (tree.true_vertices(&parts.graph), parts.graph.clone());
            parts.tree = Some(tree);
        }
        let count = |flags: &[bool]| flags.iter().filter(|&&flag| flag).count();
        let vertices = count(&is_kept);
        if vertices < is_kept.len() {
            parts.summary += &format!(
                "; {} of the vertices only hold others, and are junctions",
                is_kept.len() - vertices
            );
        }
        if options.largest_component {
            is_kept
                .iter_mut()
                .zip(parts.graph.largest_component_mask())
                .for_each(|(kept, is_in)| *kept &= is_in);
        }
        if is_kept.contains(&false) {
            parts.retain(&is_kept)?;
        }
        if count(&is_kept) < vertices {
            let (vertices, edges) = (parts.graph.vertex_count(), parts.graph.edge_count());
            let summary = if given.is_some() { &mut parts.summary } else { &mut input.summary };
            *summary += &format!("; kept the largest component ({vertices} vertices, {edges} edges)");
        }
        if given.is_none() {
            input.graph = parts.graph.clone();
        }
        Ok((input, parts))
    }

    fn take_saved(&mut self, saved: Saved, options: &Options) {
        let Saved { tree, weights, routes, communities, is_atlas, positions, .. } = saved;
        if options.makes_backbone() {
            let keeps_communities = options.tree.is_none() && options.hierarchy.is_none();
            (self.communities, self.saved_weights) =
                (communities.filter(|_| keeps_communities), keeps_communities.then_some(weights));
            return;
        }
        let keeps_layout = options.layout.is_none() && options.root.is_none() && options.hierarchy.is_none();
        self.positions = positions.filter(|_| keeps_layout);
        if options.tree.is_some() || options.hierarchy.is_some() || options.layout == Some(LayoutKind::Map) {
            self.positions.iter_mut().for_each(|positions| positions.truncate(self.graph.vertex_count()));
            return;
        }
        (self.tree, self.saved_weights, self.routes) = (Some(tree), Some(weights), routes);
        (self.communities, self.is_atlas) = (communities, is_atlas && keeps_layout);
        if !keeps_layout {
            self.drop_routes();
        }
    }

    fn drop_routes(&mut self) {
        if let Some(routes) = self.routes.as_mut() {
            (self.stale_detour, routes.paths) = (routes.detour, None);
        }
    }

    fn retain(&mut self, is_kept: &[bool]) -> Result<()> {
        let kept = Vec::from_iter(self.graph.vertices().filter(|&vertex| is_kept[vertex as usize]));
        let mut old_nodes = kept.clone();
        if let Some(tree) = &mut self.tree {
            (*tree, old_nodes) = tree.retain(&self.graph, is_kept)?;
        }
        if let Some(positions) = &mut self.positions {
            *positions = old_nodes.iter().map(|&old| positions[old as usize]).collect();
        }
        // Only whole components go, so the routes in the others hold.
        if let Some(paths) = self.routes.as_mut().and_then(|routes| routes.paths.as_mut()) {
            let mut numbers = vec![NONE; old_nodes.iter().max().map_or(0, |&last| last as usize + 1)];
            old_nodes.iter().zip(0..).for_each(|(&old, new)| numbers[old as usize] = new);
            let renumbered = |path: &[u32]| -> Option<Box<[u32]>> {
                path.iter()
                    .map(|&old| numbers.get(old as usize).copied().filter(|&new| new != NONE))
                    .collect()
            };
            let stays = |(_, ends): &(_, &[u32; 2])| is_kept[ends[0] as usize];
            let kept = paths.iter().zip(self.graph.all_ends()).filter(stays);
            *paths = kept.map(|(path, _)| renumbered(path).unwrap_or_default()).collect();
        }
        self.communities = self.communities.as_ref().map(|communities| communities.picked(&kept));
        self.graph = Arc::new(Arc::unwrap_or_clone(std::mem::take(&mut self.graph)).retain_vertices(is_kept));
        Ok(())
    }

    pub fn junctions(&self) -> Option<&Graph> {
        self.tree.as_ref().map(|tree| &tree.junctions)
    }

    /// Routes the graph along the tree that came with it, or else along a new one.
    pub fn network(
        self,
        name: &str,
        options: &Options,
        progress: &Progress,
        seconds: &mut Seconds,
        warnings: &mut Vec<String>,
    ) -> Result<Drawn> {
        let (graph, mut choices) = (self.graph, options.for_tree(progress));
        choices.weights = self.saved_weights.unwrap_or(choices.weights);
        // On a map, the tree that stretches routes least is the one that is shortest there.
        let is_shortest = options.layout == Some(LayoutKind::Map) && choices.kind == TreeKind::Refined;
        if self.tree.is_none() && options.hierarchy.is_none() && (!is_shortest || options.like.is_some()) {
            return draw(&graph, self.communities.as_ref(), &choices, options, seconds, warnings);
        }
        let damaged = |cause| Error::Input { file: name.to_owned(), line: None, cause };
        let blame = |error| match error {
            Error::Invalid(_) if self.saved_weights.is_some() => {
                damaged(format!("the saved backbone is damaged ({error}); --tree refined finds a new one"))
            }
            other => other,
        };
        let is_hierarchy = self.saved_weights.is_none() || graph.nesting().is_some();
        // Places say more than communities would, so a map looks for none unless it is asked to.
        let is_unasked = options.hierarchy.is_none() && choices.communities == Grouping::Auto;
        let find = || -> Result<Option<Communities>> {
            let canonical = Canonical::new(&graph)?;
            Ok(Communities::find(&canonical, &choices.search())?
                .map(|found| found.picked(&canonical.numbers)))
        };
        let communities = match self.tree.is_some() || is_unasked {
            true => self.communities,
            false => timed("communities", &mut seconds.communities, find)?,
        };
        let of_communities = || NodeTree::of_communities(&graph, communities.as_ref());
        let of_communities = (self.tree.is_none() && options.hierarchy.is_some()).then(of_communities);
        let network = match self.tree.or(of_communities.transpose()?) {
            Some(tree) if is_hierarchy => timed("bundle", &mut seconds.bundle, || {
                Network::along(graph.clone(), tree, choices.weights, communities, progress)
            })
            .map_err(blame)?,
            tree => {
                let find = || match tree {
                    Some(tree) => {
                        Backbone::from_parents(&graph, tree.parents, choices.weights).map_err(blame)
                    }
                    None => Backbone::shortest(
                        &graph,
                        &ground_of_input(&graph, options.implied_projection())?,
                        &choices,
                    ),
                };
                let backbone = timed("tree", &mut seconds.tree, find)?.with_communities(communities);
                timed("bundle", &mut seconds.bundle, || Network::spanned(graph.clone(), backbone, progress))?
            }
        };
        let network = match self.routes {
            Some(SavedRoutes { paths: Some(paths), detour }) => {
                timed("restore", &mut seconds.bundle, || network.with_paths(&paths, detour)).map_err(
                    |cause| {
                        damaged(format!("this saved file is damaged: {cause}; --tree refined routes it anew"))
                    },
                )?
            }
            _ => network,
        };
        Ok(Drawn { network: network.marked_as_atlas(self.is_atlas), placed: None })
    }
}
