//! Chooses between the GPU and the CPU for a picture that is not in a window.

use super::{Image, cpu};
use crate::Result;
use crate::scene::Snapshot;

/// What draws a picture. Both give the same one, to within rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Renderer {
    /// A graphics card where it would be quicker, otherwise the CPU
    #[default]
    Auto,
    /// wgpu, even in software; having no adapter is an error
    Gpu,
    /// The CPU, which needs no driver
    Cpu,
}

pub(crate) enum Rasteriser {
    Cpu,
    #[cfg(feature = "gpu")]
    Gpu(Box<super::gpu::Fallback>),
}

impl Rasteriser {
    /// `adapter` is a number or part of a name from the list of adapters; naming one asks for the GPU.
    pub fn new(renderer: Renderer, adapter: Option<&str>) -> Result<Self> {
        match renderer {
            Renderer::Cpu => Ok(Self::Cpu),
            #[cfg(feature = "gpu")]
            _ => Ok(Self::Gpu(Box::new(super::gpu::Fallback::new(renderer, adapter)?))),
            #[cfg(not(feature = "gpu"))]
            Renderer::Auto if adapter.is_none() => Ok(Self::Cpu),
            #[cfg(not(feature = "gpu"))]
            _ => Err(crate::Error::Graphics("lsqt was built without its `gpu` feature".into())),
        }
    }

    pub fn draw(&mut self, snapshot: &Snapshot) -> Result<Image> {
        match self {
            Self::Cpu => Ok(cpu::draw(snapshot)),
            #[cfg(feature = "gpu")]
            Self::Gpu(fallback) => fallback.draw(snapshot),
        }
    }

    /// What went wrong with adapters on the way to the pictures so far.
    pub fn take_warnings(&mut self) -> Vec<String> {
        match self {
            Self::Cpu => Vec::new(),
            #[cfg(feature = "gpu")]
            Self::Gpu(fallback) => std::mem::take(&mut fallback.warnings),
        }
    }
}
