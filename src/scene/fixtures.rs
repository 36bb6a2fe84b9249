//! Small scenes for tests.

use std::sync::Arc;

use glam::{DVec2, UVec2, Vec2};

use super::{Camera, Network, Placement, Scene, Snapshot, Style, View};
use crate::graph::NONE;
use crate::random::Random;
use crate::{Backbone, Bundles, Graph, GraphBuilder, Progress, TreeOptions, Value, WeightRole};

pub(crate) struct Fixture {
    pub network: Arc<Network>,
    pub placement: Placement,
}

impl Fixture {
    /// A directed, weighted graph whose vertices lie anywhere in a square of side 200.
    pub fn random(seed: u64, vertices: u32, rows: u32) -> Self {
        let (mut random, mut builder) = (Random::new(seed), GraphBuilder::directed());
        for vertex in 0..vertices {
            builder.vertex(&format!("v{vertex}")).unwrap();
            builder.attribute(
                vertex,
                "team",
                Value::Text(["red", "green", "blue"][vertex as usize % 3].into()),
            );
            builder.attribute(vertex, "age", Value::Integer((vertex * 7 % 50).into()));
        }
        for _ in 0..rows {
            let bound = random.below(vertices) + 1;
            let (source, target) = (random.below(vertices), random.below(bound));
            builder.edge(source, target, Some(f64::from(1 + random.below(5)))).unwrap();
        }
        let graph = builder.build();
        let backbone = Backbone::new(&graph, &TreeOptions::default()).unwrap();
        let points =
            (0..vertices).map(|_| DVec2::new(random.unit(), random.unit()).as_vec2() * 200.0 - 100.0);
        Self::new(graph, backbone, points.collect())
    }

    /// Hubs 0 and 1 at x = -60 and 60, with leaves 2, 3, 4 on the left and 5, 6, 7 on the right.
    /// Edges 0 to 6 are the backbone. Edges 7 to 12 join 2 and 3 to every leaf on the right, so the
    /// bundle between the hubs holds six; the last, 2 to 4, stays on the left.
    pub fn dumbbell() -> Self {
        let parents = vec![NONE, 0, 0, 0, 0, 1, 1, 1];
        let across = [2, 3].into_iter().flat_map(|left| [5, 6, 7].map(|right| (left, right)));
        let edges = (1..8).map(|child| (parents[child as usize], child)).chain(across).chain([(2, 4)]);
        let graph = Graph::from_edges(edges).unwrap();
        let backbone = Backbone::from_parents(&graph, parents, WeightRole::Ignore).unwrap();
        let points = [(-60, 0), (60, 0), (-90, -60), (-120, 0), (-90, 60), (90, -60), (120, 0), (90, 60)];
        Self::new(graph, backbone, points.map(|(x, y)| Vec2::new(x as f32, y as f32)).into())
    }

    pub fn new(graph: Graph, backbone: Backbone, points: Vec<Vec2>) -> Self {
        let bundles = Bundles::new(&graph, &backbone, &Progress::new()).unwrap();
        let network = Arc::new(Network::new(graph, backbone, bundles));
        Self { placement: Placement::new(&network, points), network }
    }

    pub fn scene(&self, style: Style) -> Scene {
        Scene::new(self.network.clone(), style, Vec::new(), None, &crate::Progress::new()).unwrap()
    }

    /// 301 by 221 pixels, one to a unit, with the origin in the middle of pixel (150, 110).
    pub fn snapshot(&self, style: Style) -> Snapshot {
        self.scene(style)
            .snapshot(&self.placement, View::new(UVec2::new(301, 221), 1.0).with_camera(Camera::default()))
    }

    /// Found by climbing from both ends, with none of the backbone's own routing.
    pub fn route(&self, edge: u32) -> Vec<u32> {
        let climb = |from| {
            Vec::from_iter(std::iter::successors(Some(from), |&vertex| {
                self.network.backbone().parent(vertex)
            }))
        };
        let [up, down] = self.network.graph.all_ends()[edge as usize].map(climb);
        let turn = up.iter().position(|vertex| down.contains(vertex)).unwrap();
        up[..=turn]
            .iter()
            .chain(down.iter().rev().skip_while(|&&vertex| vertex != up[turn]).skip(1))
            .copied()
            .collect()
    }
}
