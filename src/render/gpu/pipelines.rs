//! Shaders and pipelines. Each is compiled when first used.

use std::cell::RefCell;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use hashbrown::HashMap;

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
            Self::Tone => with_common!("tone.wgsl"),
            Self::Marks => with_common!("marks.wgsl"),
            Self::Plain => with_common!("plain.wgsl"),
            Self::Quads => include_str!("../../../shaders/quads.wgsl"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Paint {
    Tone { tinted: bool },
    Marks { discs: bool, picking: bool },
    Plain,
    Quads { format: wgpu::TextureFormat, blended: bool },
}

pub(super) struct Pipelines {
    device: wgpu::Device,
    modules: RefCell<HashMap<Shader, wgpu::ShaderModule>>,
    adding: RefCell<HashMap<[bool; 4], wgpu::ComputePipeline>>,
    painting: RefCell<HashMap<Paint, wgpu::RenderPipeline>>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            device: device.clone(),
            modules: RefCell::default(),
            adding: RefCell::default(),
            painting: RefCell::default(),
        }
    }

    pub fn add_spans(&self, snapshot: &Snapshot, picking: bool) -> wgpu::ComputePipeline {
        let spans = &snapshot.draw_list.spans;
        let switches =
            [spans.is_tinted() && !picking, !spans.ties.is_empty(), snapshot.look.edge_width > 1.0, picking];
        let create = || {
            let constants: Vec<_> =
                ["TINTED", "LOOSE", "WIDE", "PICKING"].into_iter().zip(switches.map(f64::from)).collect();
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some("spans"),
                layout: None,
                module: &self.module(Shader::Spans),
                entry_point: None,
                compilation_options: wgpu::PipelineCompilationOptions {
                    constants: &constants,
                    ..Default::default()
                },
                cache: None,
            })
        };
        self.adding.borrow_mut().entry(switches).or_insert_with(create).clone()
    }

    pub fn paint(&self, paint: Paint) -> wgpu::RenderPipeline {
        self.painting.borrow_mut().entry(paint).or_insert_with(|| self.create(paint)).clone()
    }

    fn module(&self, shader: Shader) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(shader.source().into());
        let create =
            || self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        self.modules.borrow_mut().entry(shader).or_insert_with(create).clone()
    }

    fn create(&self, paint: Paint) -> wgpu::RenderPipeline {
        let (shader, vertex, fragment) = match paint {
            Paint::Tone { .. } => (Shader::Tone, "cover", "tone"),
            Paint::Marks { discs: false, picking } => {
                (Shader::Marks, "band_corner", if picking { "band_id" } else { "band_colour" })
            }
            Paint::Marks { picking, .. } => {
                (Shader::Marks, "disc_corner", if picking { "disc_id" } else { "disc_colour" })
            }
            Paint::Plain => (Shader::Plain, "strip_corner", "strip_colour"),
            Paint::Quads { .. } => (Shader::Quads, "quad_corner", "quad_colour"),
        };
        let (format, blended) = match paint {
            Paint::Marks { picking: true, .. } => (ID_FORMAT, false),
            Paint::Quads { format, blended } => (format, blended),
            _ => (PICTURE_FORMAT, true),
        };
        let topology = match shader {
            Shader::Plain | Shader::Quads => wgpu::PrimitiveTopology::TriangleStrip,
            _ => wgpu::PrimitiveTopology::TriangleList,
        };
        let constants: &[_] = if paint == (Paint::Tone { tinted: true }) { &[("TINTED", 1.0)] } else { &[] };
        let buffers: &[_] = if shader == Shader::Quads { &[Some(Quad::LAYOUT)] } else { &[] };
        let blend = blended.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let module = &self.module(shader);
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(fragment),
            layout: None,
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
