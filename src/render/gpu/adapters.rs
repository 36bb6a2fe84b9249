//! Finds and chooses graphics adapters. `WGPU_BACKEND` narrows the search.

use super::Gpu;
use crate::{Error, Renderer, Result};

const NO_ADAPTER: &str = "no graphics adapter was found; install a Vulkan driver \
    (on Debian or Ubuntu, mesa-vulkan-drivers works without a GPU), or use `lsqt render`, which needs none";

pub(crate) fn instance(descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    wgpu::Instance::new(
        wgpu::InstanceDescriptor { flags: wgpu::InstanceFlags::empty(), ..descriptor }.with_env(),
    )
}

/// Whether the adapter can run lsqt's shaders. One that cannot may still show what the CPU has drawn.
pub(super) fn can_compute(adapter: &wgpu::Adapter) -> bool {
    let needed = wgpu::DownlevelFlags::COMPUTE_SHADERS | wgpu::DownlevelFlags::VERTEX_STORAGE;
    adapter.get_downlevel_capabilities().flags.contains(needed)
        && adapter.limits().max_storage_buffers_per_shader_stage >= 7
}

/// The adapters, best first. Fails if there is none.
pub(crate) fn list_adapters(instance: &wgpu::Instance) -> Result<Vec<wgpu::Adapter>> {
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    adapters.sort_by_key(|adapter| {
        let info = adapter.get_info();
        let kind = match info.device_type {
            wgpu::DeviceType::DiscreteGpu => 0,
            wgpu::DeviceType::IntegratedGpu => 1,
            wgpu::DeviceType::VirtualGpu | wgpu::DeviceType::Other => 2,
            wgpu::DeviceType::Cpu => 3,
        };
        (!can_compute(adapter), kind, info.backend == wgpu::Backend::Gl)
    });
    if adapters.is_empty() { Err(Error::Graphics(NO_ADAPTER.into())) } else { Ok(adapters) }
}

/// Which adapters will do, and which have been tried in vain.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    pub renderer: Renderer,
    /// A number, or part of a name.
    pub adapter: Option<String>,
    pub hardware_only: bool,
    /// Each adapter's description, and what went wrong with it.
    pub failures: Vec<(String, String)>,
}

impl Choice {
    pub fn new(renderer: Renderer, adapter: Option<&str>) -> Self {
        Self { renderer, adapter: adapter.map(String::from), ..Self::default() }
    }

    /// Starts the best adapter that is wanted, can present to `surface`, and has not failed.
    pub fn start(&mut self, instance: &wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<Gpu> {
        for (number, adapter) in list_adapters(instance)?.into_iter().enumerate() {
            let (info, limits) = (adapter.get_info(), adapter.limits());
            let (description, is_software) = (describe(&info), info.device_type == wgpu::DeviceType::Cpu);
            let is_wanted = self.adapter.as_ref().is_none_or(|wanted| match wanted.parse::<usize>() {
                Ok(wanted) if wanted < 100 => wanted == number,
                _ => description.to_lowercase().contains(&wanted.to_lowercase()),
            });
            if !is_wanted
                || self.hardware_only && is_software
                || self.failures.iter().any(|(failed, _)| *failed == description)
                || surface.is_some_and(|surface| !adapter.is_surface_supported(surface))
            {
                continue;
            }
            let started = match can_compute(&adapter) || self.renderer != Renderer::Gpu {
                true => Gpu::with_limits(adapter, limits),
                false => Err(Error::Graphics(format!("{} is too old for compute shaders", info.name))),
            };
            match started {
                Ok(gpu) => return Ok(gpu.drawing_with(self.renderer)),
                Err(error) => self.failures.push((description, error.to_string())),
            }
        }
        Err(Error::Graphics(match (self.causes(), &self.adapter) {
            (Some(causes), _) => {
                format!("{causes}, and no other adapter is left; `lsqt render --renderer cpu` needs none")
            }
            (_, Some(wanted)) => {
                format!("no usable graphics adapter matches \"{wanted}\"; `lsqt adapters` lists them")
            }
            _ => "no graphics adapter can draw in this window; `lsqt render` needs none".into(),
        }))
    }

    /// Why `instead` is drawing, if better adapters have failed.
    pub fn excuse(&self, instead: &str) -> Option<String> {
        Some(format!("{}; drawing with {instead} instead", self.causes()?))
    }

    fn causes(&self) -> Option<String> {
        let causes = Vec::from_iter(self.failures.iter().map(|(_, cause)| cause.as_str()));
        (!causes.is_empty()).then(|| causes.join("; "))
    }
}

pub(crate) fn describe(info: &wgpu::AdapterInfo) -> String {
    let kind = match info.device_type {
        wgpu::DeviceType::DiscreteGpu => "discrete GPU",
        wgpu::DeviceType::IntegratedGpu => "integrated GPU",
        wgpu::DeviceType::VirtualGpu => "virtual GPU",
        wgpu::DeviceType::Cpu => "software",
        wgpu::DeviceType::Other => "other",
    };
    format!("{} ({}, {kind})", info.name, info.backend)
}
