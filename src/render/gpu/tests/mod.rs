//! These need an adapter, and fail without one. `scripts/test` installs a software one.

mod limits;
mod moves;
mod pixels;
mod shaders;
mod tiles;

use super::{Choice, Gpu, Offscreen};
use crate::render::Image;
use crate::scene::Snapshot;

fn gpu() -> Gpu {
    Gpu::headless(&mut Choice::new(crate::Renderer::Gpu, None)).unwrap()
}

/// The same adapter, used as a graphics card is: one submission a frame, slabs, and gathered hubs.
fn as_hardware() -> Gpu {
    let mut gpu = gpu();
    gpu.waits = false;
    gpu
}

fn draw(snapshot: &Snapshot) -> Image {
    Offscreen::new(gpu()).draw(snapshot).unwrap()
}

/// The greatest difference in any channel, leaving out the worst pixel in a thousand.
fn difference(a: &Image, b: &Image) -> u8 {
    assert_eq!(a.size, b.size);
    let apart =
        |(a, b): (&[u8; 4], &[u8; 4])| (0..4).map(|channel| a[channel].abs_diff(b[channel])).fold(0, u8::max);
    let mut differences: Vec<u8> = a.pixels.iter().zip(&b.pixels).map(apart).collect();
    differences.sort_unstable();
    differences[differences.len() - 1 - differences.len() / 1000]
}
