//! A finished picture.

use glam::{IVec2, UVec2};
use tiny_skia::{FillRule, LineJoin, Paint, PixmapMut, Stroke, Transform};

use crate::scene::{Colour, Ornament, Sprite, View};

/// A picture in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub(crate) size: UVec2,
    /// Premultiplied, in rows from the top.
    pub(crate) pixels: Vec<[u8; 4]>,
}

impl Image {
    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.size.x
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.size.y
    }

    /// Red, green, blue and alpha bytes (sRGB, not premultiplied), in rows from the top.
    pub fn to_rgba(&self) -> Vec<u8> {
        self.pixels.iter().map(Self::straight).collect::<Vec<_>>().into_flattened()
    }

    /// A pixel that is not premultiplied.
    #[inline]
    pub(crate) fn straight(&pixel: &[u8; 4]) -> [u8; 4] {
        match pixel {
            [.., 0 | 255] => pixel,
            [red, green, blue, alpha] => {
                let divided = |channel| {
                    ((u32::from(channel) * 255 + u32::from(alpha) / 2) / u32::from(alpha)).min(255) as u8
                };
                [divided(red), divided(green), divided(blue), alpha]
            }
        }
    }

    pub(crate) fn clear(size: UVec2) -> Self {
        Self { size, pixels: vec![[0; 4]; size.x as usize * size.y as usize] }
    }

    /// Copies in a tile that lies wholly inside.
    #[cfg(any(test, feature = "gpu"))]
    pub(crate) fn paste(&mut self, tile: &Self, corner: UVec2) {
        let rows = self.pixels.chunks_mut(self.size.x as usize).skip(corner.y as usize);
        for (row, tile_row) in rows.zip(tile.pixels.chunks(tile.size.x as usize)) {
            row[corner.x as usize..][..tile_row.len()].copy_from_slice(tile_row);
        }
    }

    /// Blends a sprite over the image, whose first row is row `top` of the sprite's picture.
    pub(crate) fn overlay(&mut self, sprite: &Sprite, top: u32) {
        let corner = sprite.origin.as_ivec2() - IVec2::new(0, top as i32);
        let (from, to) =
            (corner.max(IVec2::ZERO), (corner + sprite.size.as_ivec2()).min(self.size.as_ivec2()));
        for y in from.y..to.y {
            for x in from.x..to.x {
                let over =
                    sprite.pixels[(y - corner.y) as usize * sprite.size.x as usize + (x - corner.x) as usize];
                Sprite::blend(&mut self.pixels[y as usize * self.size.x as usize + x as usize], over);
            }
        }
    }

    /// Paints over the image, whose first row is row `top` of the view.
    pub(crate) fn adorn(&mut self, ornament: &Ornament, view: &View, top: u32) {
        let (mut paint, Colour([red, green, blue, alpha])) = (Paint::default(), ornament.colour);
        paint.set_color_rgba8(red, green, blue, alpha);
        let pixels = PixmapMut::from_bytes(self.pixels.as_flattened_mut(), self.size.x, self.size.y);
        let Some((mut pixels, path)) = pixels.zip(ornament.path(view)) else { return };
        let shift = Transform::from_translate(0.0, -(top as f32));
        match ornament.width {
            Some(width) => {
                let pen =
                    Stroke { width: width * view.scale, line_join: LineJoin::Round, ..Stroke::default() };
                pixels.stroke_path(&path, &paint, &pen, shift, None);
            }
            None => pixels.fill_path(&path, &paint, FillRule::Winding, shift, None),
        }
    }

    /// Fades the image towards `background`, keeping `kept` of itself, and blends `front` over it.
    pub(crate) fn dim_behind(&mut self, front: &Self, background: glam::Vec4, kept: f32) {
        let fill = (background * 255.0 * (1.0 - kept) + 0.5).to_array();
        for (pixel, &over) in self.pixels.iter_mut().zip(&front.pixels) {
            *pixel = std::array::from_fn(|channel| (f32::from(pixel[channel]) * kept + fill[channel]) as u8);
            Sprite::blend(pixel, over);
        }
    }
}
