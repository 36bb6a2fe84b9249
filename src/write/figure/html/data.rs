//! All that the page's script is told. `web/src/data.js` has the same types.

use glam::Vec4;
use serde_json::{Value, json};

use super::Subject;
use super::contents::{Contents, check};
use super::pack::Pack;
use crate::graph::Column;
use crate::scene::{Camera, Colour, Focus, Legend, Look, Mark, Scene, Swatch, View, label_quota};
use crate::{Direction, Error, Result};

/// Browsers fail on strings not much longer.
const MOST_TEXT_BYTES: usize = 200_000_000;
/// The ratio of each zoom that has a look to the one before.
const ZOOM_STEP: f64 = std::f64::consts::SQRT_2;

pub(super) fn packed(subject: &Subject, contents: &Contents, view: View) -> Result<Vec<u8>> {
    let (scene, palette) = (&subject.scene, subject.scene.style.theme.palette());
    let (network, graph) = (&scene.network, &scene.network.graph);
    let mut writer = Writer { subject, scene, contents, pack: Pack::default() };
    let own_label =
        |&node: &u32| Some(network.label(node)).filter(|&label| label != network.id(node)).unwrap_or("");
    let is_shown = |&vertex: &u32| scene.shown.vertex(vertex);
    let ranked = network.by_degree().iter().copied().filter(is_shown);
    let labelled = (scene.label_order().len() < graph.vertex_count())
        .then(|| scene.label_order().iter().copied().filter(is_shown));
    let vertex_row = |vertex| scene.shown.vertex(vertex).then(|| contents.node(vertex));
    let data = json!({
        "nodes": writer.nodes(),
        "ids": Vec::from_iter(contents.nodes.iter().map(|&node| network.id(node))),
        "labels": Vec::from_iter(contents.nodes.iter().map(own_label)),
        "ranked": writer.node_list(ranked),
        "edges": writer.edges(),
        "bundles": writer.bundles(),
        "attributes": {
            "vertices": writer.attributes(&contents.vertex_attributes, vertex_row),
            "edges": writer.attributes(&contents.edge_attributes, |edge| contents.edge(edge)),
        },
        "drawList": writer.draw_list(),
        "levels": levels(subject, view),
        "palette": {
            "background": word(palette.background),
            "ink": word(palette.ink),
            "highlight": word(palette.highlight),
            "direction": palette.direction.map(word),
        },
        "labelling": {
            "size": scene.style.label_size,
            "automatic": scene.style.labels.is_none(),
            "listed": writer.node_list(scene.listed_labels().iter().copied().filter(is_shown)),
            "only": labelled.map(|vertices| writer.node_list(vertices)),
        },
        "groups": writer.groups(),
        "ring": writer.ring(view),
        "guides": writer.guides(view),
        "arrows": writer.arrows(view),
        "view": opening(subject, view),
        "selection": writer.selection(),
    });
    let text = data.to_string();
    check(text.len(), MOST_TEXT_BYTES, "bytes of names and attributes")?;
    writer.pack.finish(text.as_bytes()).map_err(|cause| Error::io("the page", cause))
}

pub(super) struct Writer<'a> {
    pub subject: &'a Subject,
    pub scene: &'a Scene,
    pub contents: &'a Contents<'a>,
    pub pack: Pack,
}

impl Writer<'_> {
    pub fn node_list(&mut self, nodes: impl IntoIterator<Item = u32>) -> Value {
        self.pack.words(nodes.into_iter().map(|node| self.contents.node(node)))
    }

    fn nodes(&mut self) -> Value {
        let (scene, placement, nodes) =
            (self.scene, &self.subject.placement, self.contents.nodes.iter().copied());
        json!({
            "x": self.pack.floats(nodes.clone().map(|node| placement.point(node).x)),
            "y": self.pack.floats(nodes.clone().map(|node| placement.point(node).y)),
            "colour": self.pack.words(nodes.clone().map(|node| word(scene.vertex_colour(node)))),
            "size": self.pack.floats(nodes.map(|node| if scene.network.is_vertex(node) { scene.vertex_size(node) } else { 0.0 })),
        })
    }

    fn edges(&mut self) -> Value {
        let (network, edges) = (&self.scene.network, self.contents.edges.iter().copied());
        let direction = |edge| match network.graph.direction(edge) {
            Direction::Undirected => 0,
            Direction::Forward => 1,
            Direction::Both => 2,
        };
        json!({
            "stretch": self.pack.words(edges.clone().map(|edge| network.stretch(edge))),
            "routes": self.node_list(self.contents.routes.iter().copied()),
            "direction": self.pack.words(edges.clone().filter(|_| network.graph.is_directed()).map(direction)),
            "weights": Vec::from_iter(edges.filter_map(|edge| network.graph.weight(edge))),
        })
    }

    fn bundles(&mut self) -> Value {
        let (scene, links) = (self.scene, self.scene.shown.bundles.iter().copied());
        let loads = links.clone().map(|link| scene.shown.load(link));
        json!({
            "node": self.node_list(links.clone().map(|link| scene.network.ends(link)[0])),
            "other": self.node_list(links.map(|link| scene.network.ends(link)[1])),
            "size": self.pack.words(loads.clone().map(|load| load.size)),
            "width": self.pack.floats(loads.map(|load| scene.band_size(load.weight))),
        })
    }

    fn attributes(&mut self, columns: &[(&str, &Column)], row_of: impl Fn(u32) -> Option<u32>) -> Vec<Value> {
        let describe = |&(name, column): &(&str, &Column)| {
            let (rows, values): (Vec<u32>, Vec<String>) =
                column.iter().filter_map(|(row, value)| Some((row_of(row)?, value.to_string()))).unzip();
            json!({"name": name, "rows": self.pack.words(rows), "values": values})
        };
        columns.iter().map(describe).collect()
    }

    fn draw_list(&mut self) -> Value {
        let list = &self.scene.draw_list;
        let (spans, tints, ties) = (list.spans.spans.iter(), list.spans.tints.iter(), list.spans.ties.iter());
        let nodes = [0, 1, 2].map(|place| self.node_list(spans.clone().map(|span| span.vertices[place])));
        json!({
            "spans": {
                "nodes": nodes,
                "weight": self.pack.words(spans.map(|span| span.weight)),
                "tints": [
                    self.pack.words(tints.clone().map(|tint| word(tint.start))),
                    self.pack.words(tints.map(|tint| word(tint.end))),
                ],
                "ties": [
                    self.node_list(ties.clone().map(|tie| tie.ends[0])),
                    self.node_list(ties.clone().map(|tie| tie.ends[1])),
                    self.pack.words(ties.clone().map(|tie| tie.step)),
                    self.pack.words(ties.map(|tie| tie.stretch)),
                ],
                "strength": self.scene.style.strength,
            },
            "lines": self.marks(&list.lines),
            "bands": self.marks(&list.bands),
            "discs": self.marks(&list.discs),
            "bandsInFront": list.bands_in_front,
        })
    }

    fn marks(&mut self, marks: &[Mark]) -> Value {
        json!({
            "node": self.node_list(marks.iter().map(|mark| mark.vertex)),
            "other": self.node_list(marks.iter().map(|mark| mark.other)),
            "size": self.pack.floats(marks.iter().map(|mark| mark.size)),
            "stripe": self.pack.words(marks.iter().map(|mark| u32::from(mark.stripe[0]) | u32::from(mark.stripe[1]) << 16)),
            "colour": self.pack.words(marks.iter().map(|mark| word(mark.colour))),
        })
    }

    fn selection(&self) -> Option<Value> {
        let (highlight, shown) = (self.subject.highlight.as_ref()?, &self.scene.shown);
        let vertices = highlight.focus.own_vertices().iter().filter(|&&vertex| shown.vertex(vertex));
        let links = if let Focus::Bundles(links) = &highlight.focus { &links[..] } else { &[] };
        Some(json!({
            "vertices": Vec::from_iter(vertices.map(|&vertex| self.contents.node(vertex))),
            "bundles": Vec::from_iter(links.iter().filter_map(|link| shown.bundles.iter().position(|other| other == link))),
            "edges": Vec::from_iter(highlight.edges.iter().filter_map(|&edge| self.contents.edge(edge))),
        }))
    }
}

/// Red is the lowest byte.
pub(super) fn word(colour: Colour) -> u32 {
    u32::from_le_bytes(colour.0)
}

fn opening(Subject { scene, placement, .. }: &Subject, view: View) -> Value {
    let (size, bounds) = (view.size.as_vec2() / view.scale, scene.bounds(placement));
    let Camera { centre, zoom } = view.camera;
    json!({
        "width": size.x,
        "height": size.y,
        "camera": {"x": centre.x, "y": centre.y, "zoom": zoom},
        "fitted": view.camera == scene.fit(placement, view),
        "margin": scene.margin(placement, &view) / view.scale,
        "bounds": [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y],
    })
}

/// The look and the legend on a ladder of zooms, from the widest that the viewer allows to the closest.
fn levels(Subject { scene, placement, .. }: &Subject, view: View) -> Vec<Value> {
    let size = (view.size.as_vec2() / view.scale).round().as_uvec2();
    let view = View { size, scale: 1.0, ..view };
    let [least, most] = [0.0, f64::INFINITY].map(|factor| {
        let limit = view.zoomed(glam::Vec2::ZERO, factor, placement.extent()).zoom;
        (limit / view.camera.zoom).log(ZOOM_STEP).round() as i32
    });
    let level = |rung| {
        let zoom = view.camera.zoom * ZOOM_STEP.powi(rung);
        let snapshot = scene.snapshot(placement, view.with_camera(Camera { zoom, ..view.camera }));
        let (look, labels) = (&snapshot.look, label_quota(scene, &snapshot));
        json!({"zoom": zoom, "look": sizes_and_tones(look), "labels": labels, "legend": legend(scene, look)})
    };
    (least..=most).map(level).collect()
}

fn sizes_and_tones(look: &Look) -> Value {
    let rgb = |colour: Vec4| colour.truncate().to_array();
    json!({
        "sparse": rgb(look.sparse),
        "dense": rgb(look.dense),
        "edgeWidth": look.edge_width,
        "singleLevel": look.single_level,
        "levelPerOctave": look.level_per_octave,
        "edgeOpacity": look.edge_opacity,
        "hairline": look.hairline,
        "hairlineOpacity": look.hairline_opacity,
        "widestBand": look.widest_band,
        "smallestRadius": look.smallest_radius,
        "largestRadius": look.largest_radius,
        "rimWidth": look.rim_width,
    })
}

fn legend(scene: &Scene, look: &Look) -> Vec<Vec<Value>> {
    let entry = |(swatch, text): (Swatch, String)| match swatch {
        Swatch::None => json!({"text": text}),
        Swatch::Disc(colour) => json!({"text": text, "disc": colour}),
        Swatch::Size(radius, colour) => json!({"text": text, "disc": colour, "radius": radius}),
        Swatch::Line(colour) => json!({"text": text, "line": colour}),
        Swatch::Lanes(colour) => json!({"text": text, "lanes": colour}),
        Swatch::Band(width, colour) => json!({"text": text, "band": [width, colour]}),
        Swatch::Ramp(low, colours) => json!({"text": text, "ramp": [low, colours]}),
    };
    let groups =
        Legend::groups(scene, look).into_iter().filter(|group| scene.style.legend && !group.is_empty());
    groups.map(|group| group.into_iter().map(entry).collect()).collect()
}
