//! A figure's size in print.

use glam::{UVec2, Vec2};

use super::{Style, View};
use crate::{Error, Result};

pub(crate) const MILLIMETRES_PER_INCH: f32 = 25.4;
const POINTS_PER_INCH: f32 = 72.0;
const LONGEST_SIDE: f32 = 65_535.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Paper {
    pub millimetres: Vec2,
    pub dpi: f32,
}

impl Paper {
    /// What journals ask for.
    pub const USUAL_DPI: f32 = 300.0;
    /// The full width of a journal's page, in the shape of the default figure.
    pub const USUAL_SIZE: [f32; 2] = [180.0, 112.5];

    /// `None` unless the style has a print size or a resolution. `pixels`, if given, decide the size.
    pub fn new(style: &Style, pixels: Option<UVec2>) -> Option<Self> {
        let dpi = style.dpi.or(style.print_size.map(|_| Self::USUAL_DPI))?;
        let asked = Self { millimetres: style.print_size.unwrap_or(Self::USUAL_SIZE).into(), dpi };
        Some(match pixels.filter(|&pixels| pixels != asked.pixels()) {
            Some(pixels) => Self { millimetres: pixels.as_vec2() / dpi * MILLIMETRES_PER_INCH, dpi },
            None => asked,
        })
    }

    pub fn points(&self) -> Vec2 {
        self.millimetres / MILLIMETRES_PER_INCH * POINTS_PER_INCH
    }

    /// A view in which a point of the style is a printer's point.
    pub fn view(&self) -> Result<View> {
        let (pixels, Vec2 { x: width, y: height }) = (self.pixels(), self.millimetres);
        if pixels.max_element() as f32 > LONGEST_SIDE {
            return Err(Error::Invalid(format!(
                "{width} by {height} mm at {} dpi is more than {LONGEST_SIDE} pixels a side",
                self.dpi
            )));
        }
        Ok(View::new(pixels, self.dpi / POINTS_PER_INCH))
    }

    fn pixels(&self) -> UVec2 {
        (self.millimetres / MILLIMETRES_PER_INCH * self.dpi).round().as_uvec2().max(UVec2::ONE)
    }
}
