//! The arguments that every command which draws has in common.

use glam::UVec2;

use super::input_args::{InputArgs, LayoutArgs};
use super::style_args::StyleArgs;
use crate::Options;

#[derive(Clone, Debug, clap::Args)]
pub(super) struct PictureArgs {
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    layout: LayoutArgs,
    #[command(flatten)]
    pub style: StyleArgs,
    /// The picture's size in pixels, such as 1600x1000
    #[arg(long, value_name = "WxH", value_parser = size, help_heading = "Picture")]
    pub size: Option<UVec2>,
    /// The graphics adapter: its number, or part of its name, as `lsqt adapters` lists them
    #[arg(long, help_heading = "Resources")]
    pub adapter: Option<String>,
}

impl PictureArgs {
    /// The options for a picture of the size asked for or, failing that, of `size`.
    pub fn options(&self, size: UVec2) -> Options {
        self.layout.options(&self.input, crate::scene::aspect_for(self.size.unwrap_or(size)))
    }

    /// What the viewer opens, laid out for a drawing of this size.
    #[cfg(feature = "viewer")]
    pub fn launch(&self, size: UVec2) -> crate::viewer::Launch {
        let flags = self.style.clone();
        let restyle = std::sync::Arc::new(move |style| flags.apply(style));
        let options = self.layout.options(&self.input, crate::scene::aspect_for(size));
        crate::viewer::Launch { source: self.input.source(), options, restyle }
    }
}

fn size(text: &str) -> Result<UVec2, &'static str> {
    let side = |text: &str| text.parse::<u16>().ok().filter(|&side| side > 0).map(u32::from);
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)));
    sides.ok_or("expected WIDTHxHEIGHT, each from 1 to 65535")
}
