//! Pixels, and how far two pictures are apart.

use std::path::Path;

use glam::Vec4;

/// Rasterisers antialias differently, so pictures are compared in squares of this many pixels a side.
const BLOCK: usize = 8;

pub struct Picture {
    pub width: usize,
    /// Premultiplied, from 0 to 255.
    pub pixels: Vec<Vec4>,
}

impl Picture {
    pub fn open(path: &Path) -> Self {
        let file = std::io::Cursor::new(std::fs::read(path).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        Self::new(frame.width as usize, &bytes, frame.color_type.samples())
    }

    pub fn open_ppm(path: &Path) -> Self {
        let bytes = std::fs::read(path).unwrap();
        let fields: Vec<&[u8]> = bytes.splitn(5, u8::is_ascii_whitespace).collect();
        Self::new(str::from_utf8(fields[1]).unwrap().parse().unwrap(), fields[4], 3)
    }

    fn new(width: usize, bytes: &[u8], channels: usize) -> Self {
        let pixel = |bytes: &[u8]| {
            let opacity = f32::from(*bytes.get(3).unwrap_or(&255)) / 255.0;
            Vec4::from_array([bytes[0], bytes[1], bytes[2], 255].map(f32::from)) * opacity
        };
        Self { width, pixels: bytes.chunks(channels).map(pixel).collect() }
    }

    pub fn size(&self) -> (usize, usize) {
        (self.width, self.pixels.len() / self.width)
    }

    pub fn shrunk(&self, factor: usize) -> Self {
        let (width, height) = (self.width / factor, self.size().1 / factor);
        let mut pixels = vec![Vec4::ZERO; width * height];
        for (y, row) in self.pixels.chunks(self.width).take(height * factor).enumerate() {
            for (x, &pixel) in row.iter().take(width * factor).enumerate() {
                pixels[y / factor * width + x / factor] += pixel / (factor * factor) as f32;
            }
        }
        Self { width, pixels }
    }

    /// The root mean square, over blocks, of the difference in the channel that differs most.
    pub fn distance(&self, other: &Self) -> f32 {
        assert_eq!(self.size(), other.size());
        let (ours, theirs) = (self.shrunk(BLOCK).pixels, other.shrunk(BLOCK).pixels);
        let squares =
            ours.iter().zip(&theirs).map(|(&ours, &theirs)| (ours - theirs).abs().max_element().powi(2));
        (squares.sum::<f32>() / ours.len() as f32).sqrt()
    }
}
