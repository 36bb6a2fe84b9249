//! Graphs and tables in another language's memory, for the Python package. Not part of the API.

use std::ffi::OsString;

pub use crate::read::{Cells, Head, Shape, Tables};
pub use crate::write::Entry;

use crate::pipeline::Source;
use crate::{Drawing, Error, Image, Import, Options, Progress, Result, Settings, trace};

/// Where a graph is held.
#[derive(Debug)]
pub enum Held {
    /// As for [`Drawing::open`].
    File(OsString),
    /// In the caller's memory.
    Tables(Tables),
}

/// Reads and bundles a graph. `positions`, by id and with y running up, replace its own.
pub fn open(
    graph: Held,
    positions: Option<Vec<(String, [f64; 2])>>,
    options: &Options,
    progress: &Progress,
) -> Result<Drawing> {
    let start = std::time::Instant::now();
    let read = options.time.for_reading(&options.read, progress);
    let mut import = trace::timed("read", || match graph {
        Held::File(name) => Source::from_argument(name)?.read(&read),
        Held::Tables(tables) => Import::from_tables(tables, &read),
    })?;
    if let Some(positions) = positions
        && import.graph.place(positions.iter().map(|(id, point)| (id.as_str(), *point))) == 0
    {
        return Err(Error::Invalid("pos gives a position to none of the graph's vertices".into()));
    }
    Drawing::from_read(import, start, options, progress)
}

/// The figure, and its left, right, bottom and top among the positions.
pub fn picture(drawing: &Drawing, settings: &Settings) -> Result<(Image, [f64; 4])> {
    let page = settings.figure(drawing)?.page()?;
    let view = page.shot.view;
    let [near, far] = [glam::Vec2::ZERO, view.size.as_vec2()].map(|corner| view.world_from_pixel(corner));
    Ok((page.image(&mut settings.rasteriser()?)?, [near.x, far.x, far.y, near.y]))
}
