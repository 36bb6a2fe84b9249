//! `lsqt view`, and `lsqt` with no command: the window.

use super::picture_args::PictureArgs;
use super::render::FigureArgs;
use super::report;
use crate::write::figure::FigureFormat;
use crate::{Error, Result};

/// Where the sample goes when there is no window to show it in.
const SAMPLE_PICTURE: &str = "lsqt-sample.png";

#[derive(Debug, clap::Args)]
#[command(mut_arg("file", |file| file.required(false)))]
pub(super) struct Args {
    #[command(flatten)]
    pub picture: PictureArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        #[cfg(feature = "viewer")]
        if crate::viewer::has_display() {
            let launch = self.picture.launch(crate::viewer::drawing_size(self.picture.pixels()));
            return crate::viewer::run(
                launch,
                self.picture.pixels(),
                self.picture.adapter_choice(),
                report::opened,
            );
        }
        let reason = if cfg!(feature = "viewer") {
            "there is no display"
        } else {
            "lsqt was built without its viewer"
        };
        if self.picture.input.file.is_some() {
            // A fault in the file is the more useful thing to hear of.
            report::open(&self.picture.input.source(), &self.picture.input.options())?;
            return Err(Error::Graphics(format!(
                "{reason}; `lsqt render FILE -o picture.png` draws without a window"
            )));
        }
        FigureArgs::default().write(&self.picture, SAMPLE_PICTURE.as_ref(), FigureFormat::Png)?;
        report::note(&format!("{reason}, so the sample is drawn in {SAMPLE_PICTURE}"));
        Ok(())
    }
}
