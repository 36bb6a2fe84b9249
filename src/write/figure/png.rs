//! PNG, streamed so that a poster is never whole in memory.

use std::io::{self, Write};

use glam::UVec2;

use crate::Result;
use crate::render::Image;

/// Writes an image of `size` from its strips, top down.
pub(crate) fn png(
    out: &mut dyn Write,
    size: UVec2,
    strips: impl Iterator<Item = Result<Image>>,
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, size.x, size.y);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    // Higher levels take several times as long to save a tenth of the bytes.
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    let mut writer = encoder.write_header().map_err(to_io)?;
    let mut stream = writer.stream_writer_with_size(1 << 16).map_err(to_io)?;
    for strip in strips {
        stream.write_all(&strip.map_err(io::Error::other)?.to_rgba())?;
    }
    stream.finish().map_err(to_io)?;
    writer.finish().map_err(to_io)
}

/// Keeps an I/O error's kind, by which a closed pipe is known.
fn to_io(error: png::EncodingError) -> io::Error {
    match error {
        png::EncodingError::IoError(cause) => cause,
        other => io::Error::other(other),
    }
}
