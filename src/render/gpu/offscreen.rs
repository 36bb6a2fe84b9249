//! Draws a picture of any size, a tile at a time, and reads it back.

use glam::UVec2;

use super::device::{extent, rows_of, size_of_texture};
use super::layer::Layer;
use super::{Budget, Gpu};
use crate::render::Image;
use crate::scene::Snapshot;
use crate::{Error, Result};

/// Larger tiles gain nothing, and some drivers cut a shader's loops short.
const LARGEST_TILE: u32 = 2048;

pub(crate) struct Offscreen {
    pub gpu: Gpu,
    layer: Layer,
}

impl Offscreen {
    pub fn new(gpu: Gpu) -> Self {
        Self { gpu, layer: Layer::default() }
    }

    pub fn draw(&mut self, snapshot: &Snapshot) -> Result<Image> {
        let (size, gpu) = (snapshot.view.size, &mut self.gpu);
        let side =
            LARGEST_TILE.min(gpu.limits.max_texture_dimension_2d).min(gpu.most_pixels().isqrt() as u32);
        let mut image = Image::clear(size);
        for top in (0..size.y).step_by(side as usize) {
            for corner in (0..size.x).step_by(side as usize).map(|left| UVec2::new(left, top)) {
                let tile = snapshot
                    .with_view(snapshot.view.tile(corner.as_vec2(), (size - corner).min(UVec2::splat(side))));
                self.layer.refine(gpu, &tile, false, &Budget::unlimited())?;
                if let Some(picture) = &self.layer.picture {
                    image.paste(&gpu.read(&picture.texture)?, corner);
                }
            }
        }
        Ok(image)
    }
}

impl Gpu {
    /// Copies a texture in [`PICTURE_FORMAT`](super::PICTURE_FORMAT) back from the GPU.
    pub fn read(&mut self, texture: &wgpu::Texture) -> Result<Image> {
        let size = size_of_texture(texture);
        let row_bytes = (4 * size.x).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer =
            self.buffer("readback", u64::from(row_bytes) * u64::from(size.y), wgpu::BufferUsages::MAP_READ);
        self.record("read back", |_, encoder| {
            let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout: rows_of(row_bytes) };
            encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, extent(size));
            encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., drop);
        });
        self.wait()?;
        let bytes = buffer
            .get_mapped_range(..)
            .map_err(|cause| Error::Graphics(format!("cannot read the picture back: {cause}")))?;
        let rows = bytes.chunks(row_bytes as usize).map(|row| &row.as_chunks::<4>().0[..size.x as usize]);
        Ok(Image { size, pixels: rows.collect::<Vec<_>>().concat() })
    }
}
