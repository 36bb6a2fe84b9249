//! What the page shows beside the graph itself: groups, a ring's labels, guides and arrowheads.

use glam::Vec2;
use serde_json::{Value, json};

use super::data::{Writer, word};
use crate::graph::NONE;
use crate::scene::ring::{LABEL_OFFSET, SMALLEST_TEXT};
use crate::scene::{Arrowhead, Camera, Guide, View};

/// Guides have the detail for this many times the zoom that shows everything.
const GUIDE_DETAIL: f64 = 4.0;

impl Writer<'_> {
    pub fn groups(&mut self) -> Option<Value> {
        let (scene, census) = (self.scene, self.scene.network.census()?);
        let group = |&node: &u32| if scene.shown.vertex(node) { census.partition.of(node) } else { NONE };
        let describe = |group: u32| {
            let (community, leader) =
                (&census.communities[group as usize], census.communities[group as usize].leaders[0]);
            // A name may be that of a vertex that a filter keeps out of the file.
            let is_whole = community.leaders.iter().take(2).all(|&leader| scene.shown.vertex(leader));
            let name = if is_whole || !census.is_named_after_leaders {
                community.short_name()
            } else {
                scene.network.label(leader).into()
            };
            let (leader, colour) = (
                scene.shown.vertex(leader).then(|| self.contents.node(leader))?,
                word(scene.name_colour(group)),
            );
            Some(json!({"number": group, "name": name, "leader": leader, "colour": colour}))
        };
        Some(json!({
            "major": Vec::from_iter(census.majors().filter_map(describe)),
            "of": self.pack.words(self.contents.nodes.iter().map(group)),
            "areNamed": scene.named_groups().is_some() && self.subject.placement.ring().is_none(),
            "afterLeaders": census.is_named_after_leaders,
            "size": scene.name_size(),
        }))
    }

    pub fn ring(&mut self, view: View) -> Option<Value> {
        let (ring, network, view) = (self.subject.placement.ring()?, &self.scene.network, self.whole(view));
        let is_on_it = |node| self.scene.shown.vertex(node) && ring.holds(self.subject.placement.point(node));
        let text = |&node: &u32| is_on_it(node).then(|| ring.text(network, node));
        let name = |name: crate::scene::Label| {
            let caption = name.caption;
            let middle =
                caption.at + Vec2::from_angle(caption.angle) * caption.line.width() * caption.size / 2.0;
            let (outward, distance) = (middle - view.pixel_from_world(ring.centre)).normalize_and_length();
            json!({
                "text": caption.line.text(),
                "colour": word(caption.colour),
                "outward": outward.to_array(),
                "offset": distance / view.scale - ring.radius * view.camera.zoom as f32,
                "angle": caption.angle,
            })
        };
        Some(json!({
            "centre": ring.centre.to_array(),
            "radius": ring.radius,
            "slot": ring.slot,
            "offset": LABEL_OFFSET,
            "smallestText": SMALLEST_TEXT,
            "texts": Vec::from_iter(self.contents.nodes.iter().map(text)),
            "names": Vec::from_iter(ring.names(self.scene, &view).into_iter().map(name)),
        }))
    }

    pub fn guides(&mut self, view: View) -> Vec<Value> {
        let (placement, whole) = (&self.subject.placement, self.whole(view));
        let world = whole.world_from_pixel_rect(whole.rect().grown(whole.size.max_element() as f32 / 2.0));
        let detail = if placement.ring().is_some() { 1.0 } else { GUIDE_DETAIL };
        let close = whole.with_camera(Camera { zoom: whole.camera.zoom * detail, ..whole.camera });
        let describe = |Guide { lines, colour, width }| {
            let axis = |axis: usize| lines.iter().flatten().map(move |point: &Vec2| point[axis]);
            json!({
                "lengths": self.pack.words(lines.iter().map(|line| line.len() as u32)),
                "x": self.pack.floats(axis(0)),
                "y": self.pack.floats(axis(1)),
                "colour": word(colour),
                "width": width,
            })
        };
        self.scene.guides(placement, &close, world).into_iter().map(describe).collect()
    }

    /// The opening view's heads: each tip in the world, and the other corners in points from there.
    pub fn arrows(&mut self, view: View) -> Value {
        let heads = Arrowhead::all(self.scene, &self.scene.snapshot(&self.subject.placement, view), None);
        let numbers = |&Arrowhead { corners: [tip, left, right], .. }: &Arrowhead| {
            [view.world_from_pixel(tip).as_vec2(), (left - tip) / view.scale, (right - tip) / view.scale]
                .map(|point| point.to_array())
        };
        json!({
            "corners": self.pack.floats(heads.iter().flat_map(numbers).flatten()),
            "colour": self.pack.words(heads.iter().map(|head| word(head.colour))),
        })
    }

    fn whole(&self, view: View) -> View {
        view.with_camera(self.scene.fit(&self.subject.placement, view))
    }
}
