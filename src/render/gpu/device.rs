//! The device: its limits, its failures, and its buffers and textures.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use glam::UVec2;

use super::adapters::{self, Choice};
use super::pace::Pace;
use super::pipelines::Pipelines;
use super::profiler::Profiler;
use super::reusables::Reusables;
use super::submission::Submissions;
use crate::scene::View;
use crate::{Error, Renderer, Result};

pub(crate) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub adapter: wgpu::Adapter,
    pub info: wgpu::AdapterInfo,
    pub profiler: Profiler,
    pub(super) limits: wgpu::Limits,
    pub(super) pipelines: Pipelines,
    pub(super) pace: Pace,
    pub(super) submissions: Submissions,
    pub(super) reusables: RefCell<Reusables>,
    /// Whether the shaders draw pictures. If not, the CPU does.
    pub uses_shaders: bool,
    pub(super) can_compute: bool,
    /// Whether it is treated as a software adapter: each batch is waited for, and shaders leave out what
    /// only helps thousands of threads.
    pub waits: bool,
    /// That of what frames are drawn on. The CPU's pictures take it too, so that they can be copied there.
    pub screen_format: wgpu::TextureFormat,
    /// The first error or loss. After it the device is of no further use.
    failure: Arc<OnceLock<String>>,
}

impl Gpu {
    pub fn headless(choice: &mut Choice) -> Result<Self> {
        choice.start(&adapters::instance(wgpu::InstanceDescriptor::new_without_display_handle()), None)
    }

    pub fn with_limits(adapter: wgpu::Adapter, limits: wgpu::Limits) -> Result<Self> {
        let info = adapter.get_info();
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: limits.clone(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|cause| Error::Graphics(format!("cannot start {}: {cause}", info.name)))?;

        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (failure.clone(), failure.clone());
        device.on_uncaptured_error(Arc::new(move |error| {
            on_error.get_or_init(|| match error {
                wgpu::Error::OutOfMemory { .. } => "it ran out of memory".to_owned(),
                other => other.to_string().split_whitespace().collect::<Vec<_>>().join(" "),
            });
        }));
        device.set_device_lost_callback(move |_, message| {
            on_loss.get_or_init(|| format!("the device was lost. {message}").trim_end().to_owned());
        });
        let (waits, can_compute) =
            (info.device_type == wgpu::DeviceType::Cpu, adapters::can_compute(&adapter));
        Ok(Self {
            profiler: Profiler::new(&device, &queue),
            pipelines: Pipelines::new(&device),
            pace: Pace::new(!waits),
            submissions: Submissions::default(),
            reusables: RefCell::new(Reusables::new(&device)),
            uses_shaders: can_compute,
            screen_format: super::PICTURE_FORMAT,
            can_compute,
            waits,
            device,
            queue,
            adapter,
            info,
            limits,
            failure,
        })
    }

    /// Left to choose, it has the CPU draw in place of a software adapter, which is several times slower.
    pub fn drawing_with(self, renderer: Renderer) -> Self {
        let wants_shaders = renderer == Renderer::Gpu || renderer == Renderer::Auto && !self.waits;
        Self { uses_shaders: self.can_compute && wants_shaders, ..self }
    }

    pub fn check(&self) -> Result<()> {
        self.failure.get().map_or(Ok(()), |cause| Err(self.failed(cause)))
    }

    /// wgpu panics, rather than report, if the device is lost during some calls.
    pub fn guarded<T>(&self, call: impl FnOnce() -> T) -> Result<T> {
        crate::panics::contained(call)
            .ok_or_else(|| self.failed(self.failure.get_or_init(|| "the device was lost".into())))
    }

    /// A pass that draws on `target`, after clearing it if a colour is given.
    pub fn render_pass<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        target: &wgpu::Texture,
        clear: Option<glam::Vec4>,
    ) -> wgpu::RenderPass<'a> {
        let load = clear.map_or(wgpu::LoadOp::Load, |colour| {
            let [r, g, b, a] = colour.as_dvec4().to_array();
            wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a })
        });
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.view(target),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })],
            timestamp_writes: self.profiler.render_timestamps(),
            ..Default::default()
        })
    }

    pub(super) fn buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// A buffer that holds `items`, or a few zeros if there are none, since a binding cannot be empty.
    pub(super) fn upload<T: bytemuck::Pod>(
        &self,
        label: &str,
        items: &[T],
        usage: wgpu::BufferUsages,
    ) -> wgpu::Buffer {
        let buffer = self.buffer(label, size_of_val(items).max(16) as u64, usage);
        self.write(&buffer, 0, items);
        buffer
    }

    pub(super) fn write<T: bytemuck::Pod>(&self, buffer: &wgpu::Buffer, offset: u64, items: &[T]) {
        self.profiler.count_upload(size_of_val(items));
        self.queue.write_buffer(buffer, offset, bytemuck::cast_slice(items));
    }

    /// Puts rows of pixels at a corner of a texture.
    pub(super) fn write_texels(
        &self,
        texture: &wgpu::Texture,
        corner: UVec2,
        size: UVec2,
        pixels: &[[u8; 4]],
    ) {
        if size.min_element() > 0 {
            self.profiler.count_upload(size_of_val(pixels));
            self.queue.write_texture(
                texels_from(texture, corner),
                pixels.as_flattened(),
                rows_of(4 * size.x),
                extent(size),
            );
        }
    }

    pub fn texture(&self, label: &str, size: UVec2, format: wgpu::TextureFormat) -> wgpu::Texture {
        use wgpu::TextureUsages as Usage;
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: extent(size),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
            view_formats: &[],
        })
    }

    pub(super) fn largest_binding(&self) -> u64 {
        self.limits.max_storage_buffer_binding_size.min(self.limits.max_buffer_size)
    }

    /// The view, at a lower resolution if its pictures would pass the adapter's limits.
    pub fn affordable(&self, view: View) -> View {
        let by_side = f64::from(self.limits.max_texture_dimension_2d) / f64::from(view.size.max_element());
        let by_area = (self.most_pixels() as f64 / view.size.as_dvec2().element_product()).sqrt();
        let share = if self.uses_shaders { by_side.min(by_area) } else { by_side };
        if share >= 1.0 {
            return view;
        }
        View {
            size: (view.size.as_dvec2() * share).as_uvec2().max(UVec2::ONE),
            scale: view.scale * share as f32,
            ..view
        }
    }

    /// Tinted sums take four words a pixel.
    pub(super) fn most_pixels(&self) -> u64 {
        self.largest_binding() / 16
    }

    pub(super) fn failed(&self, cause: &str) -> Error {
        Error::Graphics(format!("{} failed: {cause}", self.info.name))
    }
}

pub(super) fn extent(size: UVec2) -> wgpu::Extent3d {
    wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 }
}

pub(super) fn size_of_texture(texture: &wgpu::Texture) -> UVec2 {
    UVec2::new(texture.width(), texture.height())
}

/// Every format that lsqt uses takes four bytes a texel.
pub(super) fn texture_bytes(texture: &wgpu::Texture) -> u64 {
    4 * size_of_texture(texture).as_u64vec2().element_product()
}

pub(super) fn texels_from(texture: &wgpu::Texture, corner: UVec2) -> wgpu::TexelCopyTextureInfo<'_> {
    wgpu::TexelCopyTextureInfo {
        origin: wgpu::Origin3d { x: corner.x, y: corner.y, z: 0 },
        ..texture.as_image_copy()
    }
}

pub(super) fn rows_of(bytes: u32) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(bytes), rows_per_image: None }
}
