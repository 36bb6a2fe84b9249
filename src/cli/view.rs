//! `lsqt view`, and `lsqt` with no command: the window.

use super::flags::InputArgs;
use super::{render, report};
use crate::settings::command;
use crate::write::figure::FigureFormat;
use crate::{Error, Result};

pub(super) const EXAMPLES: &str = "Examples:
  lsqt view edges.csv --nodes people.csv         with labels and attributes from a table of vertices
  lsqt view sample:debian --around gimp          one vertex and its neighbours
  lsqt view new.csv --compare old.csv            what changed
  lsqt view work.json                            carry on with saved work";

/// Where the sample goes when there is no window to show it in.
const SAMPLE_PICTURE: &str = "lsqt-sample.png";

#[derive(Debug, clap::Args)]
#[command(mut_arg("file", |file| file.required(false)))]
pub(super) struct Args {
    #[command(flatten)]
    pub input: InputArgs<{ command::VIEW }>,
}

impl Args {
    pub fn run(self) -> Result<()> {
        #[cfg(feature = "viewer")]
        if has_display() {
            let size = self.input.settings().plan().pixels;
            let launch = self.input.launch(crate::viewer::drawing_size(size));
            return crate::viewer::run(launch, size, self.input.adapter_choice(), report::opened);
        }
        let reason = if cfg!(feature = "viewer") {
            "there is no display"
        } else {
            "lsqt was built without its viewer"
        };
        if self.input.file.is_some() {
            // A fault in the file is the more useful thing to hear of.
            report::open(&self.input.source(), &self.input.settings().options())?;
            return Err(Error::Graphics(format!(
                "{reason}; `lsqt render FILE -o picture.png` draws without a window"
            )));
        }
        render::write(
            &self.input.source(),
            self.input.settings(),
            SAMPLE_PICTURE.as_ref(),
            FigureFormat::Png,
        )?;
        report::note(&format!("{reason}, so the sample is drawn in {SAMPLE_PICTURE}"));
        Ok(())
    }
}

#[cfg(feature = "viewer")]
impl InputArgs<{ command::VIEW }> {
    pub fn adapter_choice(&self) -> crate::render::gpu::Choice {
        let plan = self.settings().plan();
        crate::render::gpu::Choice::new(plan.renderer, plan.adapter.as_deref())
    }

    /// What the viewer opens, laid out for a drawing of this size.
    pub fn launch(&self, size: glam::UVec2) -> crate::viewer::Launch {
        let (settings, options) = (self.settings().clone(), self.settings().options_to_fill(size));
        let restyle = std::sync::Arc::new(move |style| settings.style(style));
        crate::viewer::Launch { source: self.source(), options, restyle, settings: self.settings().clone() }
    }
}

/// Whether the viewer could open a window.
#[cfg(feature = "viewer")]
pub fn has_display() -> bool {
    crate::viewer::has_display()
}

/// Makes this process a viewer of the graph on its standard input, and gives its exit status.
#[cfg(feature = "viewer")]
pub fn view_standard_input(settings: &crate::Settings) -> u8 {
    crate::signals::watch();
    let flags = super::flags::Flags(settings.clone());
    let input = InputArgs { file: Some(crate::pipeline::Source::Stdin), flags };
    report::exit_status(super::commands::with_resources(settings, || Args { input }.run()))
}
