//! What crosses a map's seam, cut beforehand, so that the script can light and pick it.

use glam::Vec2;
use serde_json::{Map, Value, json};

use super::data::PageWriter;
use crate::scene::DrawList;

impl PageWriter<'_> {
    /// The page's number for a node or a stand-in.
    pub fn point_number(&self, point: u32) -> u32 {
        match point.checked_sub(self.scene.network.node_count() as u32) {
            Some(stand_in) => self.contents.nodes.len() as u32 + stand_in,
            None => self.contents.node(point),
        }
    }

    /// The positions of the page's nodes, and then of the stand-ins so far.
    pub fn points(&self) -> Vec<Vec2> {
        let mut points =
            Vec::from_iter(self.contents.nodes.iter().map(|&node| self.shot.placement.point(node)));
        if let Some(cutter) = self.cutter {
            points.extend(&cutter.borrow().points[self.scene.network.node_count()..]);
        }
        points
    }

    pub fn cut_list(&self) -> Option<DrawList> {
        Some(self.cutter?.borrow_mut().list(&self.scene.draw_list, self.scene.style.strength))
    }

    /// The gates of each bundle that crosses.
    pub fn gates(&self) -> Map<String, Value> {
        let of_bundle = |(bundle, &link): (usize, _)| {
            let gates = self.cutter?.borrow_mut().gates(self.scene.network.ends(link))?;
            Some((bundle.to_string(), json!(gates.map(|gate| self.point_number(gate)))))
        };
        self.scene.shown.bundles.iter().enumerate().filter_map(of_bundle).collect()
    }

    /// The points of the spans of each edge that crosses when it is drawn at this strength.
    pub fn crossing_edges(&self, strength: f32) -> Map<String, Value> {
        let (shown, mut route) = (&self.scene.shown, Vec::new());
        let of_edge = |(place, &edge): (usize, _)| {
            let (cutter, ends) = (self.cutter?, shown.ends(edge));
            shown.route_into(edge, &mut route);
            let spans = cutter.borrow_mut().route(if strength == 0.0 { &ends } else { &route }, strength)?;
            let numbers = spans.iter().map(|span| span.map(|point| self.point_number(point)));
            Some((place.to_string(), json!(Vec::from_iter(numbers))))
        };
        self.contents.edges.iter().enumerate().filter_map(of_edge).collect()
    }
}
