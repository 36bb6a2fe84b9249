//! GeoJSON (RFC 7946): each bundle and each edge's route, in longitude and latitude.

use std::io::{self, Write};

use glam::DVec2;

use super::Document;
use super::cell::Cell;
use super::json::{JsonList, json_value};
use super::table::{Table, bundle_cells};
use crate::globe::{crossing, near_meridian};
use crate::layout::{Projection, with_junctions};
use crate::{Error, Layout, MapProjection};

const KIND: &str = "lsqt_kind";

/// Vertices are at their true places, whatever the drawing's layout is.
pub(crate) fn geojson(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let (network, graph) = (document.network, &document.network.graph);
    let no_places = || {
        let cause = "GeoJSON needs longitudes and latitudes, and the vertices have none; --lonlat names their columns";
        io::Error::other(Error::Invalid(cause.into()))
    };
    let suited = Some(MapProjection::default());
    let plain = Projection::of(graph, suited).ok_or_else(no_places)?;
    // Junctions, and vertices with no place of their own, go where a map would draw them.
    let layout = Layout::of_input(graph, suited).map_err(io::Error::other)?;
    let points = with_junctions(network, layout.into_points());
    let projection = Projection::behind(graph, suited, &points).unwrap_or(plain);
    let place = |&node: &u32| {
        let own = network.is_vertex(node).then(|| graph.input_position(node)).flatten();
        own.map_or_else(|| projection.place(points[node as usize]), DVec2::from)
    };
    let opening = |route: &[u32]| -> io::Result<Vec<u8>> {
        let mut text = br#"{"type":"Feature","geometry":{"type":"MultiLineString","coordinates":"#.to_vec();
        json_value(&mut text, &cut_at_antimeridian(route.iter().map(place)))?;
        text.extend(br#"},"properties":"#);
        Ok(text)
    };

    out.write_all(br#"{"type":"FeatureCollection""#)?;
    let mut list = JsonList::open(out, document, "features")?;
    document.write_each("writing bundles", document.bundles(), |link| {
        list.cell(KIND, Cell::Text("bundle"))?;
        let mut cells = bundle_cells(document, link, &[]).filter(|(key, _)| *key != "edges");
        cells.try_for_each(|(key, cell)| list.cell(key, cell))?;
        list.end_record_within(&opening(&network.ends(link))?, b"}")
    })?;
    let edges = Table::of_edges(document, &[KIND]);
    edges.each_edge(document.shown.edges(), |edge, route| {
        list.cell(KIND, Cell::Text("route"))?;
        edges.edge(edge, route, |field, cell| list.cell(edges.key(field), cell))?;
        list.end_record_within(&opening(route)?, b"}")
    })?;
    list.close()?;
    out.write_all(b"}\n")
}

/// Joins the places the short way round, in lines whose longitudes run from -180 to 180.
fn cut_at_antimeridian(places: impl Iterator<Item = DVec2>) -> Vec<Vec<[f64; 2]>> {
    // To about a centimetre, which also undoes the rounding of a turn taken away.
    let written = |place: DVec2| ((place * 1e7).round() / 1e7).to_array();
    let (mut lines, mut line, mut last) = (Vec::new(), Vec::new(), None);
    for place in places.map(|place| near_meridian(place, 0.0)) {
        if let Some([exit, entry]) = last.and_then(|last| crossing([last, place], 0.0)) {
            line.push(written(exit));
            lines.push(std::mem::replace(&mut line, vec![written(entry)]));
        }
        line.push(written(place));
        last = Some(place);
    }
    lines.push(line);
    // A place on the antimeridian itself leaves a line of no length on one side.
    let has_length = |line: &Vec<[f64; 2]>| line.iter().any(|place| *place != line[0]);
    if lines.iter().any(has_length) {
        lines.retain(has_length);
    }
    lines
}
