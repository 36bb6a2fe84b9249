//! Shapes labels and gives their outlines, the same for the window and for every kind of figure.
//!
//! DejaVu Sans is compiled in. The system's fonts are looked at only once a character turns up that
//! it lacks, so a run with Latin, Greek or Cyrillic labels never touches them.

mod fallback;
mod font;
mod line;
mod missing;
mod runs;

pub(crate) use fallback::font_for;
pub(crate) use font::{Font, Glyph};
pub(crate) use line::{ASCENT, DESCENT, Line};
pub(crate) use missing::missing_glyphs;
