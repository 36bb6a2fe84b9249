//! The wgpu renderer.
//!
//! No frame waits for the whole graph. A [`Layer`](layer::Layer) keeps its last finished picture and
//! works towards the next in batches, each sized to the time left in the frame, or has the CPU's threads
//! do so. A [`Compositor`] shows the finished pictures wherever the camera has since moved them. A fast
//! adapter finishes within the first frame, and none of this shows.

mod adapters;
mod atlas;
mod compositor;
mod device;
mod draw;
mod fallback;

mod layer;
mod motion;
mod offscreen;
mod pace;
mod pick;
mod pipelines;
mod plain;
mod profiler;
mod quads;
mod queue;
mod resident;
mod reusables;
mod submission;
#[cfg(test)]
mod tests;

pub(crate) use adapters::{Choice, describe, instance, list_adapters};
pub(crate) use compositor::{Activity, Compositor, Holdings, Wanted};
pub(crate) use device::Gpu;
pub(crate) use fallback::Fallback;
pub(crate) use offscreen::Offscreen;
pub(crate) use pace::Budget;
pub(crate) use pick::Hits;
pub(crate) use pipelines::PICTURE_FORMAT;
pub(crate) use plain::{draw_afresh, draw_plain};
pub(crate) use profiler::FrameCounts;
pub(crate) use quads::Quads;
