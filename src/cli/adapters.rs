//! `lsqt adapters`: the graphics adapters that `--adapter` can choose from.

use crate::render::gpu::{describe, instance, list_adapters};
use crate::{Result, write};

pub(super) fn run() -> Result<()> {
    let adapters = list_adapters(&instance(wgpu::InstanceDescriptor::new_without_display_handle()))?;
    write::to_stdout(|out| {
        adapters
            .iter()
            .enumerate()
            .try_for_each(|(number, adapter)| writeln!(out, "{number}  {}", describe(&adapter.get_info())))
    })
}
