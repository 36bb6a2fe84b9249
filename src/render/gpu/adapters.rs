//! Finds and chooses graphics adapters. `WGPU_BACKEND` narrows the search.

use crate::{Error, Result};

const NO_ADAPTER: &str = "no graphics adapter was found; install a Vulkan driver \
    (on Debian or Ubuntu, mesa-vulkan-drivers works without a GPU), or use `lsqt render`, which needs none";

pub(crate) fn instance(descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    wgpu::Instance::new(
        wgpu::InstanceDescriptor { flags: wgpu::InstanceFlags::empty(), ..descriptor }.with_env(),
    )
}

/// The adapters that can run lsqt's shaders, best first. Fails if there is none.
pub(crate) fn list_adapters(instance: &wgpu::Instance) -> Result<Vec<wgpu::Adapter>> {
    let needed = wgpu::DownlevelFlags::COMPUTE_SHADERS | wgpu::DownlevelFlags::VERTEX_STORAGE;
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    adapters.retain(|adapter| {
        adapter.get_downlevel_capabilities().flags.contains(needed)
            && adapter.limits().max_storage_buffers_per_shader_stage >= 6
    });
    adapters.sort_by_key(|adapter| {
        let info = adapter.get_info();
        let kind = match info.device_type {
            wgpu::DeviceType::DiscreteGpu => 0,
            wgpu::DeviceType::IntegratedGpu => 1,
            wgpu::DeviceType::VirtualGpu | wgpu::DeviceType::Other => 2,
            wgpu::DeviceType::Cpu => 3,
        };
        (kind, info.backend == wgpu::Backend::Gl)
    });
    if adapters.is_empty() { Err(Error::Graphics(NO_ADAPTER.into())) } else { Ok(adapters) }
}

/// The best adapter that can present to `surface` and that `wanted`, a number or part of a name, matches.
pub(super) fn choose(
    instance: &wgpu::Instance,
    wanted: Option<&str>,
    surface: Option<&wgpu::Surface>,
) -> Result<wgpu::Adapter> {
    let matches = |number: usize, adapter: &wgpu::Adapter| {
        wanted.is_none_or(|wanted| match wanted.parse::<usize>() {
            Ok(wanted) if wanted < 100 => wanted == number,
            _ => describe(&adapter.get_info()).to_lowercase().contains(&wanted.to_lowercase()),
        })
    };
    let usable = |(number, adapter): &(usize, wgpu::Adapter)| {
        matches(*number, adapter) && surface.is_none_or(|surface| adapter.is_surface_supported(surface))
    };
    let found = list_adapters(instance)?.into_iter().enumerate().find(usable);
    found.map(|(_, adapter)| adapter).ok_or_else(|| {
        Error::Graphics(match wanted {
            Some(wanted) => {
                format!("no usable graphics adapter matches \"{wanted}\"; `lsqt adapters` lists them")
            }
            None => "no graphics adapter can draw in this window; `lsqt render` needs none".into(),
        })
    })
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
