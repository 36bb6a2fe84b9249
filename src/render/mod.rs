//! Turns a [`Snapshot`](crate::scene::Snapshot) into pixels, with wgpu or on the CPU.

#[cfg_attr(not(feature = "gpu"), expect(dead_code, reason = "only a window keeps pictures"))]
mod blocks;
#[cfg(feature = "gpu")]
mod cost;
pub(crate) mod cpu;
#[cfg(feature = "gpu")]
#[cfg_attr(
    not(feature = "viewer"),
    allow(dead_code, unused_imports, reason = "only the viewer draws to a window")
)]
pub(crate) mod gpu;
mod image;
mod rasteriser;
mod stretch;

pub use image::Image;
pub use rasteriser::Renderer;

pub(crate) use rasteriser::Rasteriser;
