//! Chooses between the GPU and the CPU for a picture that is not in a window.

use super::{Image, cpu};
use crate::Result;
use crate::scene::Snapshot;

/// What draws a picture. Both give the same one, to within rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Renderer {
    /// The GPU if there is a graphics adapter, otherwise the CPU
    #[default]
    Auto,
    /// wgpu; having no adapter is an error
    Gpu,
    /// The CPU, which needs no driver
    Cpu,
}

pub(crate) enum Rasteriser {
    Cpu,
    #[cfg(feature = "gpu")]
    Gpu(Box<super::gpu::Offscreen>),
}

impl Rasteriser {
    /// `adapter` is a number or part of a name from the list of adapters; naming one asks for the GPU.
    pub fn new(renderer: Renderer, adapter: Option<&str>) -> Result<Self> {
        match renderer {
            Renderer::Cpu => Ok(Self::Cpu),
            Renderer::Auto if adapter.is_none() => Ok(Self::gpu(None).unwrap_or(Self::Cpu)),
            Renderer::Auto | Renderer::Gpu => Self::gpu(adapter),
        }
    }

    #[cfg(feature = "gpu")]
    fn gpu(adapter: Option<&str>) -> Result<Self> {
        let gpu = super::gpu::Gpu::headless(adapter)?;
        Ok(Self::Gpu(Box::new(super::gpu::Offscreen::new(gpu))))
    }

    #[cfg(not(feature = "gpu"))]
    fn gpu(_adapter: Option<&str>) -> Result<Self> {
        Err(crate::Error::Graphics("lsqt was built without its `gpu` feature".into()))
    }

    pub fn draw(&mut self, snapshot: &Snapshot) -> Result<Image> {
        match self {
            Self::Cpu => Ok(cpu::draw(snapshot)),
            #[cfg(feature = "gpu")]
            Self::Gpu(offscreen) => offscreen.draw(snapshot),
        }
    }
}
