//! Finds the vertices' positions among their attributes.

use super::fault::{fault, file_fault, quoted};
use super::headings::{find, simplified};
use super::number::{as_number, first_non_number, numeric};
use crate::graph::{Attributes, Column, Frame};
use crate::{GraphBuilder, Result, Value};

pub(super) const LONGITUDE_NAMES: [&str; 6] =
    ["longitude", "lon", "lng", "long", "longitudedeg", "decimallongitude"];
pub(super) const LATITUDE_NAMES: [&str; 4] = ["latitude", "lat", "latitudedeg", "decimallatitude"];

/// Whether a coordinate reference system, as OSMnx and GeoPandas name it, is in degrees.
pub(super) fn frame_of_crs(crs: &str) -> Frame {
    let simple = simplified(crs);
    let code = simple.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    let in_degrees = ["4326", "4269", "4258", "4283"].contains(&code)
        || simple == "wgs84"
        || simple.starts_with("geogc")
        || ["crs84", "longlat", "latlong"].iter().any(|mark| simple.contains(mark));
    if in_degrees { Frame::Geographic } else { Frame::YUp }
}

/// Places the vertices by the `chosen` columns or else by x and y, by longitude and latitude, or by a
/// pair of both. `frame` is that of the chosen columns or of x and y, and `line` finds a vertex's row.
pub(super) fn place(
    columns: &mut Attributes,
    chosen: Option<[String; 2]>,
    mut frame: Frame,
    line: impl Fn(u32) -> Option<u64>,
    graph: &mut GraphBuilder,
) -> Result<()> {
    let both =
        |across: &[&str], along: &[&str]| Some([numeric(columns, across)?.0, numeric(columns, along)?.0]);
    let (plane, globe) = (both(&["x"], &["y"]), both(&LONGITUDE_NAMES, &LATITUDE_NAMES));
    let crs = find(columns, &["crs", "srid", "epsg"]).and_then(|name| columns.column(&name)?.iter().next());
    if crs.is_some_and(|(_, crs)| frame_of_crs(&crs.to_string()) == Frame::Geographic) {
        frame = Frame::Geographic;
    }
    let refuse = |vertex: u32, cause: String, graph: &GraphBuilder| {
        let cause = format!("{} has {cause}", quoted(graph.ids().get(vertex)));
        line(vertex).map_or_else(|| file_fault(&cause), |line| fault(line, &cause))
    };
    let (points, spent) = match (chosen, plane, globe) {
        (Some(names), plane, _) => {
            for (name, column) in names.iter().filter_map(|name| Some((name, columns.column(name)?))) {
                let odd = first_non_number(column);
                if let Some((vertex, odd)) = column.iter().find(|entry| Some(entry.1) == odd) {
                    let cause = format!("{} for {}, not a number", quoted(&odd.to_string()), quoted(name));
                    return Err(refuse(vertex, cause, graph));
                }
            }
            (points(columns, &names), plane.filter(|plane| *plane == names).map_or(vec![], Vec::from))
        }
        (None, Some(plane), globe) => {
            let given = points(columns, &plane);
            if globe.is_some_and(|globe| points(columns, &globe) == given) {
                frame = Frame::Geographic;
            }
            (given, plane.into())
        }
        (None, None, Some(globe)) => {
            frame = Frame::Geographic;
            (points(columns, &globe), vec![])
        }
        (None, None, None) => {
            let Some(name) = find(columns, &["pos", "position", "coordinates"]) else { return Ok(()) };
            let pairs = columns.column(&name).into_iter().flat_map(Column::iter);
            let points: Option<Vec<_>> = pairs.map(|(vertex, value)| Some((vertex, pair(value)?))).collect();
            let Some(points) = points else { return Ok(()) };
            (points, vec![name])
        }
    };
    for (vertex, [x, y]) in points {
        if let Some(cause) = off_the_globe([x, y]).filter(|_| frame == Frame::Geographic) {
            return Err(refuse(vertex, cause, graph));
        }
        graph.position(vertex, x, y);
    }
    graph.frame(frame);
    spent.iter().for_each(|name| drop(columns.take(name)));
    Ok(())
}

/// What is wrong with a longitude and a latitude, if anything.
pub(super) fn off_the_globe([longitude, latitude]: [f64; 2]) -> Option<String> {
    let limits = [("latitude", latitude, 90.0), ("longitude", longitude, 360.0)];
    let (name, degrees, limit) = limits.into_iter().find(|(_, degrees, limit)| degrees.abs() > *limit)?;
    Some(format!(
        "the {name} {degrees}, which is past {limit}; --lonlat LON,LAT picks other columns, and \
         --position X,Y takes them as a plane's"
    ))
}

/// Half a position places nothing, but exports still give it back.
fn points(columns: &Attributes, names: &[String; 2]) -> Vec<(u32, [f64; 2])> {
    let axes = names.each_ref().map(|name| columns.column(name));
    let given =
        axes.iter().flatten().flat_map(|axis| axis.iter()).filter(|entry| as_number(entry.1).is_some());
    let point =
        |vertex| axes.map(|axis| axis.and_then(|axis| as_number(axis.get(vertex)?)).unwrap_or(f64::NAN));
    given.map(|(vertex, _)| (vertex, point(vertex))).collect()
}

/// The first two numbers of `[1, 2]`, `(1, 2)` or DOT's `1,2!`.
fn pair(value: &Value) -> Option<[f64; 2]> {
    let text = value.to_string();
    let mut numbers = text.split([',', ' ', '[', ']', '(', ')', '!']).filter(|part| !part.is_empty());
    Some([numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?])
}
