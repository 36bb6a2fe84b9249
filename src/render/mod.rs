//! Turns a [`Snapshot`](crate::scene::Snapshot) into pixels, with wgpu or on the CPU.

pub(crate) mod cpu;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
mod image;
mod rasteriser;

pub use image::Image;
pub use rasteriser::Renderer;

pub(crate) use rasteriser::Rasteriser;
