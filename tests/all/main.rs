//! Every integration test, in one binary so that the crate links once.

mod backbone;
#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "cli")]
mod figures;
mod layouts;
mod reading;
mod support;
#[cfg(all(feature = "cli", feature = "viewer"))]
mod viewing;
