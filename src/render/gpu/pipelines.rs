//! Shaders and pipelines. Each is compiled when first used.

use std::cell::RefCell;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use hashbrown::HashMap;

use super::draw::Draw;
use super::reusables::Bound;
use crate::scene::Snapshot;

/// Pictures are blended in sRGB as they stand, as SVG and PDF viewers do.
pub(crate) const PICTURE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub(super) const ID_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R32Uint;

/// Mirrored in `shaders/quads.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Quad {
    pub clip: [Vec2; 2],
    pub texels: [Vec2; 2],
    pub fill: [f32; 4],
    pub kept: f32,
}

impl Quad {
    pub const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Self>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32],
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shader {
    Spans,
    Stretch,
    Tone,
    Marks,
    Plain,
    Quads,
}

impl Shader {
    pub fn source(self) -> &'static str {
        macro_rules! with_common {
            ($file:literal) => {
                concat!(
                    include_str!("../../../shaders/common.wgsl"),
                    include_str!(concat!("../../../shaders/", $file))
                )
            };
        }
        match self {
            Self::Spans => with_common!("spans.wgsl"),
            Self::Stretch => include_str!("../../../shaders/stretch.wgsl"),
            Self::Tone => with_common!("tone.wgsl"),
            Self::Marks => with_common!("marks.wgsl"),
            Self::Plain => with_common!("plain.wgsl"),
            Self::Quads => include_str!("../../../shaders/quads.wgsl"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pipeline {
    Tone { tinted: bool },
    Marks { discs: bool, picking: bool },
    Plain,
    Quads { format: wgpu::TextureFormat, blended: bool },
}

/// What a kind of pass binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bindings {
    /// The draw, points, list, spans, tints, ties, weights and sums.
    Spans,
    /// The stretch, the kept sums and the new ones.
    Stretch,
    /// The draw, points, list, and marks or spans.
    Strips,
    /// The draw, the list and the sums.
    Tone,
    /// A texture and its sampler.
    Quads,
}

impl Bindings {
    fn entries(self) -> Vec<wgpu::BindGroupLayoutEntry> {
        use wgpu::{BindingType as Type, BufferBindingType as Kind, ShaderStages as Stages};
        let (numbers, stages): (&[u32], _) = match self {
            Self::Spans => (&[0, 1, 2, 3, 4, 5, 6, 7], Stages::COMPUTE),
            Self::Stretch => (&[0, 2, 7], Stages::COMPUTE),
            Self::Strips => (&[0, 1, 2, 3], Stages::VERTEX),
            Self::Tone => (&[0, 2, 7], Stages::FRAGMENT),
            Self::Quads => (&[0, 1], Stages::FRAGMENT),
        };
        let buffer =
            |ty| Type::Buffer { ty, has_dynamic_offset: ty == Kind::Uniform, min_binding_size: None };
        let entry = |&binding: &u32| {
            let ty = match (self, binding) {
                (Self::Quads, 0) => Type::Texture {
                    sample_type: wgpu::TextureSampleType::Float { filterable: true },
                    view_dimension: wgpu::TextureViewDimension::D2,
                    multisampled: false,
                },
                (Self::Quads, _) => Type::Sampler(wgpu::SamplerBindingType::Filtering),
                (_, 0) => buffer(Kind::Uniform),
                _ => buffer(Kind::Storage { read_only: (stages, binding) != (Stages::COMPUTE, 7) }),
            };
            let visibility =
                if (self, binding) == (Self::Strips, 0) { Stages::VERTEX_FRAGMENT } else { stages };
            wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
        };
        numbers.iter().map(entry).collect()
    }
}

pub(super) struct Pipelines {
    device: wgpu::Device,
    modules: RefCell<HashMap<Shader, wgpu::ShaderModule>>,
    layouts: RefCell<HashMap<Bindings, wgpu::BindGroupLayout>>,
    computing: RefCell<HashMap<(Shader, [bool; 5]), wgpu::ComputePipeline>>,
    painting: RefCell<HashMap<Pipeline, wgpu::RenderPipeline>>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            device: device.clone(),
            modules: RefCell::default(),
            layouts: RefCell::default(),
            computing: RefCell::default(),
            painting: RefCell::default(),
        }
    }

    pub fn add_spans(&self, snapshot: &Snapshot, picking: bool, gathers: bool) -> wgpu::ComputePipeline {
        let spans = &snapshot.draw_list.spans;
        let switches = [
            spans.is_tinted() && !picking,
            !spans.ties.is_empty(),
            snapshot.look.edge_width > 1.0,
            picking,
            gathers && !picking,
        ];
        self.compute(Shader::Spans, Bindings::Spans, switches)
    }

    pub fn stretch(&self, tinted: bool) -> wgpu::ComputePipeline {
        self.compute(Shader::Stretch, Bindings::Stretch, [tinted, false, false, false, false])
    }

    fn compute(&self, shader: Shader, bindings: Bindings, switches: [bool; 5]) -> wgpu::ComputePipeline {
        let create = || {
            let names = ["TINTED", "LOOSE", "WIDE", "PICKING", "GATHERED"].into_iter().zip(switches);
            let constants = Vec::from_iter(names.filter(|(_, is_on)| *is_on).map(|(name, _)| (name, 1.0)));
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: None,
                layout: Some(&self.pipeline_layout(bindings)),
                module: &self.module(shader),
                entry_point: None,
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants: &constants,
                    // The shader clears what it uses.
                    zero_initialize_workgroup_memory: false,
                },
                cache: None,
            })
        };
        self.computing.borrow_mut().entry((shader, switches)).or_insert_with(create).clone()
    }

    pub fn paint(&self, paint: Pipeline) -> wgpu::RenderPipeline {
        self.painting.borrow_mut().entry(paint).or_insert_with(|| self.create(paint)).clone()
    }

    pub fn bind(&self, bound: &Bound) -> wgpu::BindGroup {
        use wgpu::BindingResource as Resource;
        let group = |bindings: Bindings, resources: Vec<Resource>| {
            let entry = |(layout, resource): (wgpu::BindGroupLayoutEntry, _)| wgpu::BindGroupEntry {
                binding: layout.binding,
                resource,
            };
            let entries = &Vec::from_iter(bindings.entries().into_iter().zip(resources).map(entry));
            self.device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &self.layout(bindings),
                entries,
            })
        };
        match bound {
            Bound::Buffers(bindings, buffers) => {
                let size = wgpu::BufferSize::new(size_of::<Draw>() as u64);
                let draw = Resource::Buffer(wgpu::BufferBinding { buffer: &buffers[0], offset: 0, size });
                group(
                    *bindings,
                    [draw]
                        .into_iter()
                        .chain(buffers[1..].iter().map(wgpu::Buffer::as_entire_binding))
                        .collect(),
                )
            }
            Bound::Texture(texture, is_filtered) => {
                let filter = if *is_filtered { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest };
                let sampler =
                    wgpu::SamplerDescriptor { mag_filter: filter, min_filter: filter, ..Default::default() };
                let (view, sampler) =
                    (texture.create_view(&Default::default()), self.device.create_sampler(&sampler));
                group(Bindings::Quads, vec![Resource::TextureView(&view), Resource::Sampler(&sampler)])
            }
        }
    }

    fn layout(&self, bindings: Bindings) -> wgpu::BindGroupLayout {
        let create = || {
            self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: None,
                entries: &bindings.entries(),
            })
        };
        self.layouts.borrow_mut().entry(bindings).or_insert_with(create).clone()
    }

    fn pipeline_layout(&self, bindings: Bindings) -> wgpu::PipelineLayout {
        let bind_group_layouts = &[Some(&self.layout(bindings))];
        self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: None,
            bind_group_layouts,
            immediate_size: 0,
        })
    }

    fn module(&self, shader: Shader) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(shader.source().into());
        let create =
            || self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        self.modules.borrow_mut().entry(shader).or_insert_with(create).clone()
    }

    fn create(&self, paint: Pipeline) -> wgpu::RenderPipeline {
        let (shader, vertex, fragment) = match paint {
            Pipeline::Tone { .. } => (Shader::Tone, "cover", "tone"),
            Pipeline::Marks { discs: false, picking } => {
                (Shader::Marks, "band_corner", if picking { "band_id" } else { "band_colour" })
            }
            Pipeline::Marks { picking, .. } => {
                (Shader::Marks, "disc_corner", if picking { "disc_id" } else { "disc_colour" })
            }
            Pipeline::Plain => (Shader::Plain, "strip_corner", "strip_colour"),
            Pipeline::Quads { .. } => (Shader::Quads, "quad_corner", "quad_colour"),
        };
        let (format, blended) = match paint {
            Pipeline::Marks { picking: true, .. } => (ID_FORMAT, false),
            Pipeline::Quads { format, blended } => (format, blended),
            _ => (PICTURE_FORMAT, true),
        };
        let topology = match shader {
            Shader::Plain | Shader::Quads => wgpu::PrimitiveTopology::TriangleStrip,
            _ => wgpu::PrimitiveTopology::TriangleList,
        };
        let constants: &[_] =
            if paint == (Pipeline::Tone { tinted: true }) { &[("TINTED", 1.0)] } else { &[] };
        let buffers: &[_] = if shader == Shader::Quads { &[Some(Quad::LAYOUT)] } else { &[] };
        let blend = blended.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let bindings = match shader {
            Shader::Tone => Bindings::Tone,
            Shader::Quads => Bindings::Quads,
            _ => Bindings::Strips,
        };
        let module = &self.module(shader);
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: Some(&self.pipeline_layout(bindings)),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers,
            },
            primitive: wgpu::PrimitiveState { topology, ..Default::default() },
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                compilation_options: wgpu::PipelineCompilationOptions { constants, ..Default::default() },
                targets: &[Some(wgpu::ColorTargetState {
                    format,
                    blend,
                    write_mask: wgpu::ColorWrites::ALL,
                })],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}
