//! PNG, streamed so that a poster is never whole in memory.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::DeflateEncoder;
use glam::UVec2;
use rayon::prelude::*;
use simd_adler32::Adler32;

use crate::Result;
use crate::render::Image;
use crate::scene::{MILLIMETRES_PER_INCH, Paper};

/// Bands are compressed apart, and in parallel.
const PIXELS_PER_BAND: usize = 1 << 16;
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// An empty block that ends a deflate stream.
const LAST_BLOCK: [u8; 2] = [0x03, 0x00];

/// Writes an image of `size` from its strips, top down.
pub(crate) fn png(
    out: &mut dyn Write,
    size: UVec2,
    paper: Option<Paper>,
    strips: impl Iterator<Item = Result<Image>>,
) -> io::Result<()> {
    let mut sink = Sink { out, failure: None };
    let outcome = encode(&mut sink, size, paper, strips);
    sink.failure.map_or(outcome, Err)
}

fn encode(
    out: &mut Sink,
    size: UVec2,
    paper: Option<Paper>,
    strips: impl Iterator<Item = Result<Image>>,
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, size.x, size.y);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    let per_metre = paper.map(|paper| (paper.dpi / MILLIMETRES_PER_INCH * 1000.0).round() as u32);
    encoder.set_pixel_dims(per_metre.map(|ppu| png::PixelDimensions {
        xppu: ppu,
        yppu: ppu,
        unit: png::Unit::Meter,
    }));
    let (mut writer, mut checksum) = (encoder.write_header()?, Adler32::new());
    writer.write_chunk(png::chunk::IDAT, &ZLIB_HEADER)?;
    for strip in strips {
        let strip = strip.map_err(io::Error::other)?;
        let (width, rows) = (size.x as usize, (PIXELS_PER_BAND / size.x as usize).max(1));
        let bands = strip.pixels.par_chunks(rows * width).map(|band| compressed(band, width));
        for (filtered, deflated) in bands.collect::<io::Result<Vec<_>>>()? {
            checksum.write(&filtered);
            writer.write_chunk(png::chunk::IDAT, &deflated)?;
        }
    }
    writer.write_chunk(png::chunk::IDAT, &[&LAST_BLOCK[..], &checksum.finish().to_be_bytes()].concat())?;
    Ok(writer.finish()?)
}

/// Some rows as PNG filters them, and as deflate blocks that others can follow. The png crate would do
/// this on one thread, which takes longer than drawing does.
fn compressed(band: &[[u8; 4]], width: usize) -> io::Result<(Vec<u8>, Vec<u8>)> {
    let (mut filtered, mut above) = (Vec::with_capacity(4 * band.len() + band.len() / width), Vec::new());
    for row in band.chunks(width) {
        let row = Vec::from_iter(row.iter().map(Image::straight)).into_flattened();
        // Each byte less the one above it, except in a band's first row.
        filtered.push(if above.is_empty() { 0 } else { 2 });
        above.resize(row.len(), 0);
        filtered.extend(row.iter().zip(&above).map(|(byte, above)| byte.wrapping_sub(*above)));
        above = row;
    }
    // Higher levels take several times as long to save a tenth of the bytes.
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(2));
    encoder.write_all(&filtered)?;
    encoder.flush()?;
    Ok((filtered, std::mem::take(encoder.get_mut())))
}

/// Keeps the first error whole. The encoder passes on only its text, and a closed pipe is known by its kind.
struct Sink<'a> {
    out: &'a mut dyn Write,
    failure: Option<io::Error>,
}

impl Sink<'_> {
    fn keep(&mut self, cause: io::Error) -> io::Error {
        self.failure.get_or_insert(cause).kind().into()
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes).map(|()| bytes.len()).map_err(|cause| self.keep(cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|cause| self.keep(cause))
    }
}
