//! `lsqt adapters`: the graphics adapters that `--adapter` can choose from, and then what a report of a
//! fault needs to say of them and of the system.

use std::env::consts::{ARCH, OS};

use crate::render::gpu::{Gpu, describe, instance, list_adapters};
use crate::{Renderer, Result, write};

/// The starts of the names of variables that choose a display, a backend or a driver.
const VARIABLES: [&str; 7] =
    ["WGPU_", "VK_", "MESA_", "LIBGL_", "DRI_PRIME", "XDG_SESSION_TYPE", "XDG_CURRENT_DESKTOP"];

pub(super) fn run() -> Result<()> {
    let found = list_adapters(&instance(wgpu::InstanceDescriptor::new_without_display_handle()));
    let adapters = found.as_deref().unwrap_or_default();
    write::to_stdout(|out| {
        for (number, adapter) in adapters.iter().enumerate() {
            writeln!(out, "{number}  {}", describe(&adapter.get_info()))?;
        }
        let mut section = |title: &str, facts: Vec<(&str, String)>| {
            writeln!(out, "\n{title}")?;
            facts.iter().try_for_each(|(name, fact)| writeln!(out, "  {name:<11} {fact}"))?;
            // A driver that crashes as it starts must not take the earlier lines with it.
            out.flush()
        };
        section(concat!("lsqt ", env!("CARGO_PKG_VERSION")), of_system())?;
        adapters
            .iter()
            .enumerate()
            .try_for_each(|(number, adapter)| section(&format!("Adapter {number}"), of_adapter(adapter)))
    })?;
    found.map(drop)
}

fn of_system() -> Vec<(&'static str, String)> {
    let variables = std::env::vars_os().map(|(name, value)| format!("{}={value:?}", name.display()));
    let mut variables =
        Vec::from_iter(variables.filter(|line| VARIABLES.iter().any(|start| line.starts_with(start))));
    variables.sort();
    let mut facts = vec![
        ("system", format!("{OS} on {ARCH}, {}", system_version().as_deref().unwrap_or("unknown version"))),
        ("threads", std::thread::available_parallelism().map_or(1, usize::from).to_string()),
    ];
    facts.extend(variables.into_iter().map(|line| ("variable", line)));
    facts
}

fn system_version() -> Option<String> {
    let answer = |program: &str, arguments: &[&str]| {
        let output = std::process::Command::new(program).args(arguments).output().ok()?;
        Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
    };
    match OS {
        "windows" => answer("cmd", &["/c", "ver"]),
        "macos" => answer("sw_vers", &["-productVersion"]),
        _ => {
            let release = std::fs::read_to_string("/etc/os-release").ok()?;
            let name = release.lines().find_map(|line| line.strip_prefix("PRETTY_NAME="))?;
            Some(format!(
                "{}, kernel {}",
                name.trim_matches('"'),
                answer("uname", &["-r"]).unwrap_or_default()
            ))
        }
    }
}

fn of_adapter(adapter: &wgpu::Adapter) -> Vec<(&'static str, String)> {
    let (info, limits) = (adapter.get_info(), adapter.limits());
    let missing = wgpu::DownlevelFlags::compliant() - adapter.get_downlevel_capabilities().flags;
    let missing = Vec::from_iter(missing.iter_names().map(|(name, _)| name.to_lowercase())).join(", ");
    let has = |feature| if adapter.features().contains(feature) { "yes" } else { "no" }.to_owned();
    let started =
        Gpu::with_limits(adapter.clone(), limits.clone()).map(|gpu| gpu.drawing_with(Renderer::Auto));
    vec![
        ("device", format!("vendor {:#06x}, model {:#06x}", info.vendor, info.device)),
        ("driver", format!("{} {}", info.driver, info.driver_info).trim().to_owned()),
        ("textures", format!("{} pixels a side", limits.max_texture_dimension_2d)),
        (
            "buffers",
            format!(
                "{} MiB; {} for storage, of {} MiB each",
                limits.max_buffer_size >> 20,
                limits.max_storage_buffers_per_shader_stage,
                limits.max_storage_buffer_binding_size >> 20
            ),
        ),
        (
            "workgroups",
            format!(
                "{} threads, {} KiB",
                limits.max_compute_invocations_per_workgroup,
                limits.max_compute_workgroup_storage_size >> 10
            ),
        ),
        ("timestamps", has(wgpu::Features::TIMESTAMP_QUERY)),
        ("lacks", if missing.is_empty() { "nothing of WebGPU".into() } else { missing }),
        (
            "starts",
            match started {
                Ok(gpu) if gpu.uses_shaders => "yes, and draws with shaders".into(),
                Ok(_) => "yes, and by default shows what the CPU draws".into(),
                Err(error) => format!("no: {error}"),
            },
        ),
    ]
}
