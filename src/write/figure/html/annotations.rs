//! What the page shows beside the graph itself: groups, a ring's labels, and ornaments.

use glam::Vec2;
use serde_json::{Value, json};

use super::data::{PageWriter, word};
use crate::graph::NONE;
use crate::scene::labels::NAME_PADDING;
use crate::scene::ring::{LABEL_OFFSET, SMALLEST_TEXT};
use crate::scene::{Camera, GroupName, Label, Named, Shot, Stratum, View};

/// What lies behind the graph has the detail for this many times the zoom that shows everything.
const DETAIL: u32 = 4;

impl PageWriter<'_> {
    /// A name has the place that it has among these labels.
    pub fn groups(&mut self, labels: &[Label]) -> Option<Value> {
        let (scene, census) = (self.scene, self.scene.network.census()?);
        let group = |&node: &u32| if scene.shown.has_vertex(node) { census.partition.of(node) } else { NONE };
        let view = &self.shot.view;
        let describe = |&GroupName { group, ref text, colour, .. }: &GroupName| {
            let label =
                labels.iter().find(|label| label.named == Named::Group(group) && !label.plates.is_empty());
            let place = |label: &Label| {
                [label.anchor, (label.caption.at - view.pixel_from_world(label.anchor)) / view.scale]
                    .map(|part| part.to_array())
            };
            json!({"number": group, "name": text, "place": label.map(place), "frame": word(colour), "colour": word(scene.name_colour(group))})
        };
        Some(json!({
            "major": Vec::from_iter(scene.group_names().map(describe)),
            "of": self.pack.words(self.contents.nodes.iter().map(group)),
            "padding": NAME_PADDING.to_array(),
            "size": scene.name_size(),
        }))
    }

    pub fn ring(&mut self) -> Option<Value> {
        let (ring, network, view) = (self.shot.placement.ring()?, &self.scene.network, self.whole());
        let is_on_it =
            |node| self.scene.shown.has_vertex(node) && ring.holds(self.shot.placement.point(node));
        let text = |&node: &u32| is_on_it(node).then(|| ring.text(network, node));
        let name = |name: Label| {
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

    /// Those of each stratum, from back to front. The ones over the graph are the opening view's.
    pub fn ornaments(&mut self) -> Vec<Value> {
        let whole = self.whole();
        let camera = Camera { zoom: whole.camera.zoom * f64::from(DETAIL), ..whole.camera };
        let wide = self.shot.with_view(View {
            size: DETAIL * (whole.size + whole.size.max_element()),
            camera,
            ..whole
        });
        let opening = Shot { highlight: None, ..self.shot.clone() };
        let describe = |stratum: Stratum| {
            let all = if stratum.is_dimmed() { &wide } else { &opening }.ornaments(stratum);
            let paths =
                all.iter().flat_map(|ornament| ornament.paths.iter().map(move |path| (ornament, path)));
            let corners = paths.clone().flat_map(|(_, path)| path);
            let numbers = [0, 1, 2, 3]
                .map(|nth| self.pack.floats(corners.clone().map(|corner| corner[nth / 2][nth % 2])));
            json!({
                "isBehind": stratum.is_dimmed(),
                "lengths": self.pack.words(paths.clone().map(|(_, path)| path.len() as u32)),
                "colour": self.pack.words(paths.clone().map(|(ornament, _)| word(ornament.colour))),
                "width": self.pack.floats(paths.map(|(ornament, _)| ornament.width.unwrap_or(0.0))),
                "corners": numbers,
            })
        };
        Stratum::ALL.into_iter().map(describe).collect()
    }

    fn whole(&self) -> View {
        self.shot.view.with_camera(self.scene.fit(&self.shot.placement, self.shot.view))
    }
}
