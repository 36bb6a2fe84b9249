//! Edge bundling along a low-stretch spanning tree.
#![allow(dead_code)]

mod bundle;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod generate;
mod graph;
mod layout;
mod pipeline;
mod progress;
mod random;
mod read;
mod samples;
mod text;
mod tree;
mod write;

pub use bundle::*;
pub use error::{Error, Result};
pub use graph::*;
pub use layout::*;
pub use progress::Progress;
pub use read::*;
pub use tree::*;
