//! What the Python package needs beyond the public pipeline. Not part of the API.

pub use crate::cli::keywords::{Input, Keywords};
pub use crate::read::{Cells, Head, Shape, Tables};
pub use crate::write::Entry;

/// Whether the viewer could open a window.
#[cfg(feature = "viewer")]
pub fn has_display() -> bool {
    crate::viewer::has_display()
}
