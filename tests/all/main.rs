//! Every integration test, in one binary so that the crate links once.

mod backbone;
#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "cli")]
mod figures;
mod layers;
mod layouts;
mod pipeline;
mod reading;
mod released;
mod support;
#[cfg(all(feature = "cli", feature = "viewer"))]
mod viewing;
