//! GeoJSON (RFC 7946): each bundle and each edge's route, in longitude and latitude.

use std::io::{self, Write};

use glam::DVec2;

use super::Document;
use super::cell::Cell;
use super::json::{JsonList, json_value};
use super::table::{Table, bundle_cells};
use crate::layout::{Projection, with_junctions};
use crate::{Error, Layout};

const KIND: &str = "lsqt_kind";

/// Vertices are at their true places, whatever the drawing's layout is.
pub(crate) fn geojson(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let (network, graph) = (document.network, &document.network.graph);
    let no_places = || {
        let cause = "GeoJSON needs longitudes and latitudes, and the vertices have none; --lonlat names their columns";
        io::Error::other(Error::Invalid(cause.into()))
    };
    let plain = Projection::of(graph).ok_or_else(no_places)?;
    // Junctions, and vertices with no place of their own, go where a map would draw them.
    let points = with_junctions(network, Layout::of_input(graph).map_err(io::Error::other)?.into_points());
    let projection = Projection::behind(graph, &points).unwrap_or(plain);
    let place = |&node: &u32| match network.is_vertex(node).then(|| graph.input_position(node)).flatten() {
        Some(own) => projection.unwrapped(own.into()),
        None => projection.place(points[node as usize]),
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

/// Takes unwrapped places, and gives lines whose longitudes run from -180 to 180.
fn cut_at_antimeridian(places: impl Iterator<Item = DVec2>) -> Vec<Vec<[f64; 2]>> {
    // To about a centimetre, which also undoes the rounding of a turn added and taken away.
    let written = |place: DVec2, is_past: bool| {
        let place = if is_past { place - DVec2::X * 360.0 } else { place };
        ((place * 1e7).round() / 1e7).to_array()
    };
    let (mut lines, mut line, mut last) = (Vec::new(), Vec::new(), None::<DVec2>);
    for place in places {
        let is_past = place.x > 180.0;
        if let Some(last) = last.filter(|last| (last.x > 180.0) != is_past) {
            let crossing = last.lerp(place, (180.0 - last.x) / (place.x - last.x));
            line.push(written(crossing, !is_past));
            lines.push(std::mem::replace(&mut line, vec![written(crossing, is_past)]));
        }
        line.push(written(place, is_past));
        last = Some(place);
    }
    lines.push(line);
    lines
}
