//! Edge bundling along a low-stretch spanning tree.
#![allow(dead_code)]

mod bundle;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod figure;
mod generate;
mod graph;
mod layout;
mod pipeline;
mod progress;
mod random;
mod read;
mod render;
mod samples;
mod scene;
mod text;
mod trace;
mod tree;
#[cfg(feature = "viewer")]
mod viewer;
mod write;

pub use bundle::*;
pub use error::{Error, Result};
pub use figure::Figure;
pub use graph::*;
pub use layout::*;
pub use progress::Progress;
pub use read::*;
pub use render::{Image, Renderer};
pub use scene::{Colour, EdgeColouring, Mode, Style, Theme, VertexChannel, WidthScale};
pub use tree::*;
