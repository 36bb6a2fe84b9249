//! PNG, streamed so that a poster is never whole in memory.

use std::io::{self, Write};

use glam::UVec2;

use crate::Result;
use crate::render::Image;
use crate::scene::{MILLIMETRES_PER_INCH, Paper};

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
    // Higher levels take several times as long to save a tenth of the bytes.
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    for strip in strips {
        stream.write_all(&strip.map_err(io::Error::other)?.to_rgba())?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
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
