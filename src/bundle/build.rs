//! The ways to a [`Network`]: along a spanning tree, along a hierarchy, and with shortcuts.

use std::sync::Arc;

use super::Network;
use super::network::{Given, Store};
use super::routed::Routed;
use super::spanner::{Spanner, check_detour};
use super::ways::{Damage, Ways};
use crate::community::Communities;
use crate::globe::Ground;
use crate::hierarchy::NodeTree;
use crate::{Backbone, Bundles, Error, Graph, MapProjection, Progress, Result, WeightRole};

impl Network {
    /// `backbone` and `bundles` must be those of `graph`.
    pub fn new(graph: impl Into<Arc<Graph>>, backbone: Backbone, bundles: Bundles) -> Self {
        Self::of_store(graph.into(), backbone, Store::Implicit(bundles.into()))
    }

    /// Routes the graph along its own spanning tree.
    pub fn spanned(graph: Arc<Graph>, backbone: Backbone, progress: &Progress) -> Result<Self> {
        let bundles = Bundles::along(&graph, &backbone, progress)?;
        Ok(Self::new(graph, backbone, bundles))
    }

    /// An atlas, whose `shortcuts` are these edges. `taken` lists those on the way from one vertex to another,
    /// each as its place in that list and the vertex at which it is entered.
    pub fn linked<I: IntoIterator<Item = (u32, u32)>>(
        graph: Arc<Graph>,
        backbone: Backbone,
        shortcuts: &[u32],
        taken: impl Fn([u32; 2]) -> I,
        progress: &Progress,
    ) -> Result<Self> {
        progress.begin("bundling", 0)?;
        let store = if shortcuts.is_empty() {
            Store::Implicit(Bundles::along(&graph, &backbone, progress)?.into())
        } else {
            let ways = Ways::new(&graph, shortcuts, |edge| taken(graph.all_ends()[edge as usize]));
            Store::Routed(Box::new(Routed::new(&graph, &backbone, ways)))
        };
        Ok(Self::of_store(graph, backbone, store).marked_as_atlas(true))
    }

    pub fn marked_as_atlas(self, is_atlas: bool) -> Self {
        Self { is_atlas, ..self }
    }

    pub fn projected(self, projection: Option<MapProjection>) -> Self {
        Self { projection, ..self }
    }

    fn of_store(graph: Arc<Graph>, backbone: Backbone, store: Store) -> Self {
        let (backbone, store) = (Arc::new(backbone), Arc::new(store));
        let (given, detour, is_atlas, projection, scores, by_degree, components, census) = Default::default();
        Self {
            graph,
            backbone,
            given,
            store,
            detour,
            is_atlas,
            projection,
            scores,
            by_degree,
            components,
            census,
        }
    }

    /// The same, for parts that a caller may have mixed up.
    pub fn checked(graph: Graph, backbone: Backbone, bundles: Bundles) -> Result<Self> {
        backbone.check_graph(&graph)?;
        if !bundles.follow(&graph, &backbone) {
            return Err(Error::Invalid("the backbone, bundles and layout are not all of this graph".into()));
        }
        Ok(Self::new(graph, backbone, bundles))
    }

    /// Routes the edges along a hierarchy. Fails if that has a cycle, or leaves an edge's ends apart.
    pub fn along(
        graph: Arc<Graph>,
        tree: NodeTree,
        weights: WeightRole,
        communities: Option<Communities>,
        progress: &Progress,
    ) -> Result<Self> {
        let NodeTree { parents, junctions } = tree;
        let joined = graph.with_junctions(&junctions, &parents);
        let backbone = Backbone::from_parents(&joined, parents, weights)?
            .with_warnings_of(&graph)
            .with_communities(communities);
        let bundles = Bundles::along(&graph, &backbone, progress)?;
        Ok(Self { given: Some(Arc::new(Given { junctions, joined })), ..Self::new(graph, backbone, bundles) })
    }

    /// The same tree, with new shortcuts that keep each route over the ground within `detour` times
    /// its edge's length.
    pub fn with_shortcuts(&self, ground: &Ground, detour: f64, progress: &Progress) -> Result<Self> {
        let spanner = Spanner::new(&self.graph, &self.backbone, ground, check_detour(detour)?, progress)?;
        Ok(self.with_spanner(spanner, Some(detour)))
    }

    /// The same tree, alone.
    pub fn without_shortcuts(&self, progress: &Progress) -> Result<Self> {
        let store = Store::Implicit(Bundles::along(&self.graph, &self.backbone, progress)?.into());
        Ok(Self { store: Arc::new(store), detour: None, is_atlas: false, ..self.clone() })
    }

    /// The same tree, with saved routes: the nodes along each edge. Fails with what is wrong with one.
    pub fn with_paths(&self, paths: &[Box<[u32]>], detour: Option<f64>) -> Result<Self, String> {
        let describe = |(edge, damage): (u32, Damage)| {
            let [source, target] = self.graph.all_ends()[edge as usize].map(|end| self.id(end));
            let fault = match damage {
                Damage::WrongEnds => "does not run from the one to the other".to_owned(),
                Damage::Repeats(node) => format!("passes {:?} twice", self.id(node)),
                Damage::NoLink([a, b]) => {
                    format!("steps from {:?} to {:?}, which no link joins", self.id(a), self.id(b))
                }
                Damage::LeavesOwnLink => "strays from the link that the edge is".to_owned(),
            };
            format!("the path of edge {edge}, from {source:?} to {target:?}, {fault}")
        };
        Ok(self.with_ways(Ways::from_paths(&self.graph, &self.backbone, paths).map_err(describe)?, detour))
    }

    pub(super) fn with_spanner(&self, spanner: Spanner, detour: Option<f64>) -> Self {
        self.with_ways(spanner.into_ways(&self.graph, &self.backbone), detour)
    }

    fn with_ways(&self, ways: Ways, detour: Option<f64>) -> Self {
        let store = match &*self.store {
            Store::Implicit(_) if ways.shortcuts.is_empty() => self.store.clone(),
            _ => Arc::new(Store::Routed(Box::new(Routed::new(&self.graph, &self.backbone, ways)))),
        };
        Self { store, detour, is_atlas: false, ..self.clone() }
    }
}
