//! Turns a [`Snapshot`](crate::scene::Snapshot) into pixels, with wgpu or on the CPU.

#[cfg_attr(not(feature = "gpu"), expect(dead_code, reason = "only a window keeps pictures"))]
mod blocks;
#[cfg(feature = "gpu")]
mod cost;
pub(crate) mod cpu;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
mod image;
mod rasteriser;

pub use image::Image;
pub use rasteriser::Renderer;

pub(crate) use rasteriser::Rasteriser;
