//! Fonts and shaped text.
