//! All that the page's script is told. `web/src/data.js` has the same types.

use std::cell::RefCell;

use glam::Vec4;
use serde_json::{Value, json};

use super::Sheet;
use super::contents::{Contents, check};
use super::pack::Pack;
use crate::graph::Column;
use crate::scene::{
    Camera, Colour, Cutter, DrawList, Emphasis, Focus, Highlight, Item, Label, Legend, Look, Mark, Named,
    Scene, Shot, Spans, Swatch, View, label_quota, labels,
};
use crate::{Direction, Error, Result};

/// Browsers fail on strings not much longer.
const MOST_TEXT_BYTES: usize = 200_000_000;
/// The ratio of each zoom that has a look to the one before.
const ZOOM_STEP: f64 = std::f64::consts::SQRT_2;

pub(super) fn packed(sheet @ Sheet { shot, .. }: &Sheet, contents: &Contents) -> Result<Vec<u8>> {
    let (scene, palette) = (&shot.scene, shot.scene.style.theme.palette());
    let (network, graph) = (&scene.network, &scene.network.graph);
    let cutter = shot.placement.cutter().map(RefCell::new);
    let mut writer = PageWriter { shot, scene, contents, cutter: cutter.as_ref(), pack: Pack::default() };
    let id = |&node: &u32| if scene.shown.has_node(node) { network.id(node) } else { "" };
    let own_label = |node: &u32| {
        Some(network.label(*node))
            .filter(|&label| scene.shown.has_node(*node) && label != id(node))
            .unwrap_or("")
    };
    let is_shown = |&vertex: &u32| scene.shown.has_vertex(vertex);
    let ranked = scene.ranked_vertices().iter().copied().filter(is_shown);
    let labelled = (scene.label_order().len() < graph.vertex_count())
        .then(|| scene.label_order().iter().copied().filter(is_shown));
    let of_vertices = |column: &Column| {
        let shown = column.iter().filter(|(vertex, _)| is_shown(vertex));
        shown.map(|(vertex, value)| (contents.node(vertex), value.to_string())).unzip()
    };
    let of_edges = |column: &Column| {
        let edges = column.iter().filter_map(|(edge, _)| Some((contents.edge(edge)?, edge)));
        edges.filter_map(|(place, edge)| Some((place, scene.shown.values_as_text(edge, column)?))).unzip()
    };
    let first_place = |label: &Label| {
        if let Named::Vertex(vertex) = label.named {
            Some([contents.node(vertex), label.place as u32])
        } else {
            None
        }
    };
    let data = json!({
        "ids": Vec::from_iter(contents.nodes.iter().map(id)),
        "labels": Vec::from_iter(contents.nodes.iter().map(own_label)),
        "ranked": writer.node_list(ranked),
        "edges": writer.edges(),
        "bundles": writer.bundles(),
        "attributes": {
            "vertices": writer.attributes(&contents.vertex_attributes, of_vertices),
            "edges": writer.attributes(&contents.edge_attributes, of_edges),
        },
        "csv": writer.csv()?,
        "drawList": writer.draw_list(),
        "moments": writer.moments()?,
        "levels": writer.levels(),
        "highlight": writer.highlight(),
        "palette": {
            "background": word(palette.background),
            "ink": word(palette.ink),

            "direction": palette.direction.map(word),
        },
        "labelling": {
            "size": scene.style.label_size,
            "automatic": scene.style.labels.is_none(),
            "listed": writer.node_list(scene.listed_labels().iter().copied().filter(is_shown)),
            "places": Vec::from_iter(labels::PLACES.iter().map(|(way, distance)| [way.x, way.y, *distance])),
            "touching": labels::TOUCHING,
            "smallestRival": labels::SMALLEST_RIVAL,
            "rivalShare": labels::RIVAL_SHARE,
            "roomForLit": labels::ROOM_FOR_CHOSEN,
            "first": Vec::from_iter(sheet.labels.iter().filter_map(first_place)),
            "only": labelled.map(|vertices| writer.node_list(vertices)),
        },
        "groups": writer.groups(&sheet.labels),
        "ring": writer.ring(),
        "ornaments": writer.ornaments(),
        "view": opening(shot),
        "selection": writer.selection(),
        "crossing": {"curved": writer.crossing_edges(scene.style.strength), "straight": writer.crossing_edges(0.0)},
        // Last, once every stand-in is known.
        "nodes": writer.nodes(),
    });
    let text = data.to_string();
    check(text.len(), MOST_TEXT_BYTES, "bytes of names and attributes")?;
    writer.pack.finish(text.as_bytes()).map_err(|cause| Error::io("the page", cause))
}

pub(super) struct PageWriter<'a> {
    pub shot: &'a Shot,
    pub scene: &'a Scene,
    pub contents: &'a Contents<'a>,
    pub cutter: Option<&'a RefCell<Cutter>>,
    pub pack: Pack,
}

impl PageWriter<'_> {
    pub fn node_list(&mut self, nodes: impl IntoIterator<Item = u32>) -> Value {
        let numbers = Vec::from_iter(nodes.into_iter().map(|node| self.point_number(node)));
        self.pack.words(numbers)
    }

    fn nodes(&mut self) -> Value {
        let (scene, points, nodes) = (self.scene, self.points(), self.contents.nodes.iter().copied());
        json!({
            "x": self.pack.floats(points.iter().map(|point| point.x)),
            "y": self.pack.floats(points.iter().map(|point| point.y)),
            "colour": self.pack.words(nodes.clone().map(|node| word(scene.vertex_colour(node)))),
            "size": self.pack.floats(nodes.map(|node| if scene.shown.has_vertex(node) { scene.vertex_size(node) } else { 0.0 })),
        })
    }

    fn edges(&mut self) -> Value {
        let (network, edges) = (&self.scene.network, self.contents.edges.iter().copied());
        let direction = |edge| match self.scene.shown.direction(edge) {
            Direction::Undirected => 0,
            Direction::Forward => 1,
            Direction::Both => 2,
        };
        json!({
            "stretch": self.pack.words(edges.clone().map(|edge| network.stretch(edge))),
            "routes": self.node_list(self.contents.routes.iter().copied()),
            "direction": self.pack.words(edges.clone().filter(|_| network.graph.is_directed()).map(direction)),
            "weights": Vec::from_iter(edges.filter_map(|edge| self.scene.shown.weight(edge))),
        })
    }

    pub fn bundles(&mut self) -> Value {
        let (scene, links) = (self.scene, self.scene.shown.bundles.iter().copied());
        let loads = links.clone().map(|link| scene.shown.load(link));
        json!({
            "node": self.node_list(links.clone().map(|link| scene.network.ends(link)[0])),
            "other": self.node_list(links.clone().map(|link| scene.network.ends(link)[1])),
            "gates": self.gates(),
            "size": self.pack.words(loads.map(|load| load.size)),
            "width": self.pack.floats(links.map(|link| scene.band_size(scene.carried(link)))),
        })
    }

    /// `cells` gives the places in the page that have a value, and those values.
    fn attributes(
        &mut self,
        columns: &[(&str, &Column)],
        cells: impl Fn(&Column) -> (Vec<u32>, Vec<String>),
    ) -> Vec<Value> {
        let describe = |&(name, column): &(&str, &Column)| {
            let (rows, values) = cells(column);
            json!({"name": name, "rows": self.pack.words(rows), "values": values})
        };
        columns.iter().map(describe).collect()
    }

    pub fn draw_list(&mut self) -> Value {
        let cut = self.cut_list();
        let list = cut.as_ref().unwrap_or(&self.scene.draw_list);
        let (spans, tints, ties) = (
            list.spans.spans.iter().filter(|span| span.weight > 0),
            list.spans.tints.iter(),
            list.spans.ties.iter(),
        );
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
            "order": order(list),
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

    /// The look and the legend on a ladder of zooms, from the widest that the viewer allows to the closest.
    fn levels(&mut self) -> Vec<Value> {
        let Shot { scene, placement, view, .. } = self.shot;
        let view = View { size: (view.size.as_vec2() / view.scale).round().as_uvec2(), scale: 1.0, ..*view };
        let [least, most] = [0.0, f64::INFINITY].map(|factor| {
            let limit = view.zoomed(glam::Vec2::ZERO, factor, placement.extent()).zoom;
            (limit / view.camera.zoom).log(ZOOM_STEP).round() as i32
        });
        let level = |rung| {
            let zoom = view.camera.zoom * ZOOM_STEP.powi(rung);
            let snapshot = scene.snapshot(placement, view.with_camera(Camera { zoom, ..view.camera }));
            let (look, mut lit) = (&snapshot.look, snapshot.look);
            Emphasis::of(1).apply(&mut lit, scene, &Spans::default(), 1.0);
            json!({
                "at": zoom,
                "look": sizes_and_colours(look),
                "lit": sizes_and_colours(&lit),
                "tones": self.pack.words(look.tone_table(scene.draw_list.spans.is_tinted())),
                "labels": label_quota(&Shot { highlight: None, ..self.shot.with_view(snapshot.view) }),
                "legend": legend(scene, look),
            })
        };
        (least..=most).map(level).collect()
    }

    /// How a highlight is drawn, on a ladder of how many items it has.
    fn highlight(&mut self) -> Value {
        let rung = |power| {
            let (count, mut look) = (1usize << power, self.shot.graph().look);
            let emphasis = Emphasis::of(count);
            emphasis.apply(&mut look, self.scene, &Spans::default(), 1.0);
            json!({
                "at": count,
                "leastSize": emphasis.least_size,
                "ownSize": emphasis.own_size,
                "widening": emphasis.widening / Emphasis::of(1).widening,
                "tones": self.pack.words(look.tone_table(false)),
                "tintedTones": self.pack.words(look.tone_table(true)),
            })
        };
        let ladder = Vec::from_iter((0..=(self.contents.edges.len() + 1).ilog2() + 1).map(rung));
        json!({"order": order(&Highlight::empty_list()), "thinnestBand": Highlight::THINNEST_BAND, "ladder": ladder})
    }

    fn selection(&self) -> Option<Value> {
        let (highlight, shown) = (self.shot.highlight.as_ref()?, &self.scene.shown);
        let vertices = highlight.focus.own_vertices().iter().filter(|&&vertex| shown.has_vertex(vertex));
        let links = if let Focus::Bundles(links) = &highlight.focus { &links[..] } else { &[] };
        Some(json!({
            "vertices": Vec::from_iter(vertices.map(|&vertex| self.contents.node(vertex))),
            "bundles": Vec::from_iter(links.iter().filter_map(|link| shown.bundles.iter().position(|other| other == link))),
            "edges": Vec::from_iter(highlight.edges.iter().filter_map(|&edge| self.contents.edge(edge))),
            "isPath": matches!(highlight.focus, Focus::Path(_)),
        }))
    }
}

/// Red is the lowest byte.
pub(super) fn word(colour: Colour) -> u32 {
    u32::from_le_bytes(colour.0)
}

fn order(list: &DrawList) -> [&'static str; 4] {
    list.layers().map(Item::plural)
}

fn opening(&Shot { ref scene, ref placement, view, .. }: &Shot) -> Value {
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

fn sizes_and_colours(look: &Look) -> Value {
    let rgb = |colour: Vec4| colour.truncate().to_array();
    json!({
        "sparse": rgb(look.sparse),
        "dense": rgb(look.dense),
        "edgeWidth": look.edge_width,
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
        Swatch::Way(colour) => json!({"text": text, "way": colour}),
        Swatch::Band(width, colour) => json!({"text": text, "band": [width, colour]}),
        Swatch::Ramp(low, colours) => json!({"text": text, "ramp": [low, colours]}),
    };
    let groups = Legend::groups(scene, look).into_iter();
    groups.map(|group| group.into_iter().map(entry).collect()).collect()
}
