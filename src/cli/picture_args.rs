//! The arguments that every command which draws has in common.

use glam::UVec2;

use super::input_args::{InputArgs, LayoutArgs};
use super::style_args::StyleArgs;
use crate::scene::MILLIMETRES_PER_INCH;
use crate::{Options, Renderer, Style};

#[derive(Clone, Debug, clap::Args)]
pub(super) struct PictureArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    layout: LayoutArgs,
    #[command(flatten)]
    style: StyleArgs,
    /// The picture's size in pixels, such as 1600x1000, or in print: 180x120mm, 18x12cm, 7x5in
    #[arg(long, value_name = "WxH", value_parser = size, help_heading = "Picture")]
    size: Option<Size>,
    /// The graphics adapter: its number, or part of its name, as `lsqt adapters` lists them
    #[arg(long, help_heading = "Resources")]
    pub adapter: Option<String>,
    /// What draws the pixels
    #[arg(long, default_value = "auto", help_heading = "Resources")]
    pub renderer: Renderer,
}

#[derive(Clone, Copy, Debug)]
enum Size {
    Pixels(UVec2),
    Millimetres([f32; 2]),
}

impl PictureArgs {
    /// The size, if it was given in pixels.
    pub fn pixels(&self) -> Option<UVec2> {
        if let Some(Size::Pixels(size)) = self.size { Some(size) } else { None }
    }

    pub fn has_size(&self) -> bool {
        self.size.is_some()
    }

    pub fn style(&self) -> StyleArgs {
        let mut flags = self.style.clone();
        if let Some(Size::Millimetres(size)) = self.size {
            flags.print_size = Some(size);
        }
        flags
    }

    /// The options for a picture of the size asked for or, failing that, of `size`.
    pub fn options(&self, size: UVec2) -> Options {
        let shape = match self.size {
            Some(Size::Millimetres(sides)) => sides.map(|side| (side * 100.0) as u32).into(),
            _ => self.pixels().unwrap_or(size),
        };
        self.layout.options(&self.input, crate::scene::aspect_for(shape))
    }

    #[cfg(feature = "viewer")]
    pub fn adapter_choice(&self) -> crate::render::gpu::Choice {
        crate::render::gpu::Choice::new(self.renderer, self.adapter.as_deref())
    }

    /// What the viewer opens, laid out for a drawing of this size.
    #[cfg(feature = "viewer")]
    pub fn launch(&self, size: UVec2) -> crate::viewer::Launch {
        let flags = self.style();
        let restyle = std::sync::Arc::new(move |style| flags.apply(style));
        let options = self.layout.options(&self.input, crate::scene::aspect_for(size));
        crate::viewer::Launch { source: self.input.source(), options, restyle }
    }
}

/// A unit after the height stands for the width too, unless that has its own.
fn size(text: &str) -> Result<Size, &'static str> {
    let text = text.to_lowercase().replace("px", "");
    let in_print = |width: &str, height: &str| {
        let units = [("mm", 1.0), ("cm", 10.0), ("in", MILLIMETRES_PER_INCH)];
        let unit_of = |side: &str| units.into_iter().find(|unit| side.ends_with(unit.0));
        let millimetres = |side: &str| {
            let (name, length) = unit_of(side).or(unit_of(height))?;
            let number: f32 = side.strip_suffix(name).unwrap_or(side).trim().parse().ok()?;
            Some(number * length).filter(|side| Style::MILLIMETRES.contains(side))
        };
        Some(Size::Millimetres([millimetres(width)?, millimetres(height)?]))
    };
    let side = |text: &str| text.parse::<u16>().ok().filter(|&side| side > 0).map(u32::from);
    let in_pixels = |width, height| Some(Size::Pixels(UVec2::new(side(width)?, side(height)?)));
    let sides = text.split_once(['x', '×']);
    sides.and_then(|(width, height)| in_pixels(width, height).or_else(|| in_print(width, height))).ok_or(
        "expected WIDTHxHEIGHT, each from 1 to 65535 pixels, or up to 5 metres in mm, cm or in, as in 180x120mm",
    )
}
