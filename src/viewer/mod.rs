//! The interactive viewer.
//!
//! From the inside out: an `Explorer` holds an open graph and takes pointer input; an `App` adds
//! files and egui's panels; a `Presenter` draws an app on a GPU; `window` and `headless` feed it events.

mod alone;
mod app;
mod autosave;
mod bench;
mod canvas;
mod command;
mod derived;
mod desktop;
mod explorer;
mod files;
mod frame_log;
mod headless;
mod notices;
mod panels;
mod presenter;
mod recent;
mod recovery;
mod rereading;
mod rescued;
mod rows;
mod screen;
mod session;
mod task;
#[cfg(test)]
mod tests;
mod window;

pub(crate) use app::Launch;
pub(crate) use bench::{BenchOptions, Report, bench};
pub(crate) use window::{drawing_size, has_display, run};
