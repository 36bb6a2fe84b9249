//! Text and flat shapes: what labels and the legend are made of, in every kind of output.

use std::sync::Arc;

use glam::{UVec2, Vec2};
use tiny_skia::{FillRule, Mask, Path, Transform};

use super::{Colour, Rect};
use crate::text::{ASCENT, DESCENT, Line};

/// Measures are in pixels.
#[derive(Clone, Debug)]
pub(crate) enum Annotation {
    Caption(Caption),
    Shape(Path, Colour),
}

#[derive(Clone, Debug)]
pub(crate) struct Caption {
    pub line: Arc<Line>,
    /// The left end of the baseline.
    pub at: Vec2,
    pub size: f32,
    pub colour: Colour,
    /// An outline that keeps the text legible over a busy picture.
    pub halo: Option<Colour>,
    /// The baseline's turn about `at`, clockwise in radians.
    pub angle: f32,
}

impl Caption {
    /// The corners of the line of text, in order round it.
    pub fn corners(&self) -> [Vec2; 4] {
        let (turn, width) = (Vec2::from_angle(self.angle) * self.size, self.line.width());
        [(0.0, -ASCENT), (width, -ASCENT), (width, DESCENT), (0.0, DESCENT)]
            .map(|corner| self.at + turn.rotate(corner.into()))
    }

    /// How far the halo reaches beyond the letters.
    pub fn halo_width(&self) -> f32 {
        (self.size / 9.0).round().max(1.0)
    }
}

/// Annotations as premultiplied pixels.
#[derive(Debug)]
pub(crate) struct Sprite {
    pub origin: Vec2,
    pub size: UVec2,
    pub pixels: Vec<[u8; 4]>,
}

impl Sprite {
    pub fn new(annotations: &[Annotation]) -> Self {
        let mut layers = Vec::new();
        for annotation in annotations {
            match annotation {
                Annotation::Shape(path, colour) => {
                    layers.extend(Stencil::new(path, Vec2::ZERO, 0).map(|shape| (shape, *colour)))
                }
                Annotation::Caption(caption) => {
                    let reach = caption.halo_width() as usize;
                    let outline = caption.line.outline(caption.size);
                    let outline = outline
                        .and_then(|path| path.transform(Transform::from_rotate(caption.angle.to_degrees())));
                    let Some(text) = outline.and_then(|path| Stencil::new(&path, caption.at, reach)) else {
                        continue;
                    };
                    layers.extend(caption.halo.map(|halo| (text.widened(reach), halo)));
                    layers.push((text, caption.colour));
                }
            }
        }
        let bounds = layers.iter().fold(Rect::EMPTY, |bounds, (stencil, _)| bounds.union(stencil.bounds));
        let size = bounds.size().as_uvec2();
        let origin = if bounds.is_empty() { Vec2::ZERO } else { bounds.min };
        let mut sprite = Self { origin, size, pixels: vec![[0; 4]; size.element_product() as usize] };
        for (stencil, colour) in layers {
            sprite.paint(&stencil, colour);
        }
        sprite
    }

    /// Blends a premultiplied pixel over another.
    pub fn blend(under: &mut [u8; 4], over: [u8; 4]) {
        let kept = 255 - u32::from(over[3]);
        for (under, over) in under.iter_mut().zip(over) {
            *under = over.saturating_add(((u32::from(*under) * kept + 127) / 255) as u8);
        }
    }

    fn paint(&mut self, stencil: &Stencil, Colour([red, green, blue, opacity]): Colour) {
        let corner = (stencil.bounds.min - self.origin).as_usizevec2();
        let rows = self.pixels.chunks_mut(self.size.x as usize).skip(corner.y);
        for (row, covers) in rows.zip(stencil.coverage.chunks(stencil.width())) {
            for (pixel, &cover) in row[corner.x..].iter_mut().zip(covers).filter(|(_, cover)| **cover > 0) {
                let alpha = u32::from(cover) * u32::from(opacity) / 255;
                Self::blend(
                    pixel,
                    [red, green, blue, 255].map(|channel| (u32::from(channel) * alpha / 255) as u8),
                );
            }
        }
    }
}

/// How much of each pixel a path covers.
struct Stencil {
    bounds: Rect,
    coverage: Vec<u8>,
}

impl Stencil {
    fn new(path: &Path, offset: Vec2, margin: usize) -> Option<Self> {
        let tight = path.bounds();
        let bounds =
            Rect::new(Vec2::new(tight.x(), tight.y()) + offset, Vec2::new(tight.width(), tight.height()));
        let bounds = bounds.grown(margin as f32).snapped();
        let (size, shift) = (bounds.size().as_uvec2(), offset - bounds.min);
        let mut mask = Mask::new(size.x, size.y)?;
        mask.fill_path(path, FillRule::Winding, true, Transform::from_translate(shift.x, shift.y));
        Some(Self { bounds, coverage: mask.take() })
    }

    fn width(&self) -> usize {
        self.bounds.size().x as usize
    }

    /// Spreads coverage across, then down. This is ten times quicker than stroking the letters.
    /// The stencil's margin keeps one row from spilling into the next.
    fn widened(&self, reach: usize) -> Self {
        let mut coverage: Vec<u8> = self.coverage.iter().map(|cover| cover.saturating_mul(2)).collect();
        for step in [1, self.width()] {
            let narrow = coverage.clone();
            for shift in (1..=reach).map(|pixels| pixels * step) {
                let spread = |(cover, &beside): (&mut u8, &u8)| *cover = beside.max(*cover);
                coverage.iter_mut().zip(&narrow[shift..]).for_each(spread);
                coverage[shift..].iter_mut().zip(&narrow).for_each(spread);
            }
        }
        Self { bounds: self.bounds, coverage }
    }
}
