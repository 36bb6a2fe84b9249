//! Which of the graph goes into a page. What a filter hides stays out, since the file may be sent on.

use crate::graph::{Attributes, Column, NONE};
use crate::scene::{Item, Scene, grouped};
use crate::{Error, Result};

/// The most vertices, and the most edges.
const MOST_ROWS: usize = 1_000_000;
/// In all routes together. It bounds the spans too.
const MOST_STEPS: usize = 12_000_000;
const ADVICE: &str =
    "filter the graph (--largest-component, --min-weight or the viewer's filters), or write a PNG";

pub(super) struct Contents<'a> {
    /// The visible edges.
    pub edges: Vec<u32>,
    /// Their routes, end to end.
    pub routes: Vec<u32>,
    /// The visible vertices, and the junctions and nameless bends that a route or a mark touches.
    pub nodes: Vec<u32>,
    /// Each node's place in `nodes`.
    places: Vec<u32>,
    /// Whether it may have a slider over the rows' times.
    pub has_times: bool,
    pub vertex_attributes: Vec<(&'a str, &'a Column)>,
    pub edge_attributes: Vec<(&'a str, &'a Column)>,
}

impl<'a> Contents<'a> {
    /// Fails if a browser could not be expected to hold them.
    pub fn new(scene: &'a Scene, has_attributes: bool) -> Result<Self> {
        let (network, graph, shown) = (&scene.network, &scene.network.graph, &scene.shown);
        let edges = Vec::from_iter(shown.edges());
        check(edges.len(), MOST_ROWS, "edges")?;
        check(graph.vertex_count() - shown.hidden_vertices, MOST_ROWS, "vertices")?;
        check(edges.iter().map(|&edge| network.stretch(edge) as usize).sum(), MOST_STEPS, "steps of routes")?;

        let (mut routes, mut route) = (Vec::new(), Vec::new());
        for &edge in &edges {
            shown.route_into(edge, &mut route);
            routes.extend_from_slice(&route);
        }
        let marks = Item::ALL.into_iter().flat_map(|item| scene.draw_list.marks(item));
        let touched = routes.iter().copied().chain(marks.flat_map(|mark| [mark.vertex, mark.other]));
        let mut places = vec![NONE; network.order().len()];
        touched.chain(shown.vertices()).for_each(|node| places[node as usize] = 0);
        let nodes = Vec::from_iter((0..places.len() as u32).filter(|&node| places[node as usize] != NONE));
        nodes.iter().zip(0..).for_each(|(&node, place)| places[node as usize] = place);

        let kept = |all: &'a Attributes, is_shown: &dyn Fn(u32) -> bool| {
            all.iter()
                .filter(|(_, column)| has_attributes && column.iter().any(|(row, _)| is_shown(row)))
                .collect()
        };
        let vertex_attributes = kept(graph.vertex_attributes(), &|vertex| shown.has_vertex(vertex));
        let mut edge_attributes: Vec<_> =
            kept(graph.edge_attributes(), &|row| shown.has_row(row) && !shown.has_part_of(row));
        // An edge that is shown in part has times, which its rows keep in no column.
        for timed in graph.edge_attributes().iter().filter(|(name, _)| has_attributes && graph.is_timed(name))
        {
            edge_attributes.extend(edge_attributes.iter().all(|known| known.0 != timed.0).then_some(timed));
        }
        let has_times = has_attributes && shown.compared().is_none();
        Ok(Self { edges, has_times, routes, nodes, places, vertex_attributes, edge_attributes })
    }

    /// The page's number for a node that it holds.
    pub fn node(&self, node: u32) -> u32 {
        self.places[node as usize]
    }

    /// The page's number for an edge, if it holds it.
    pub fn edge(&self, edge: u32) -> Option<u32> {
        self.edges.binary_search(&edge).ok().map(|place| place as u32)
    }

    /// Tells the user what they would give away with the file.
    pub fn disclosure(&self) -> String {
        let start = "the page holds the graph's data: its ids, labels, edges";
        if self.vertex_attributes.is_empty() && self.edge_attributes.is_empty() {
            format!("{start} and any weights")
        } else {
            format!("{start}, any weights, and its attributes, which --attributes off leaves out")
        }
    }
}

pub(super) fn check(count: usize, most: usize, what: &str) -> Result<()> {
    if count <= most {
        return Ok(());
    }
    let [count, most] = [count, most].map(grouped);
    Err(Error::TooLarge(format!(
        "a page holds at most {most} {what}, and this one would have {count}; {ADVICE}"
    )))
}
