//! The shaders validate, and Rust's structs lie as WGSL's do.

use std::mem::offset_of;

use wgpu::naga;

use crate::render::gpu::draw::Draw;
use crate::render::gpu::pipelines::{Quad, Shader};
use crate::render::stretch::Stretch;
use crate::scene::{Look, Mark, Span, Tie, Tint};

const SHADERS: [Shader; 6] =
    [Shader::Spans, Shader::Stretch, Shader::Tone, Shader::Marks, Shader::Plain, Shader::Quads];

fn parse(shader: Shader) -> naga::Module {
    naga::front::wgsl::parse_str(shader.source())
        .unwrap_or_else(|error| panic!("{}", error.emit_to_string(shader.source())))
}

#[test]
fn every_shader_file_is_used_and_validates_with_only_portable_features() {
    for shader in SHADERS {
        let mut validator = naga::valid::Validator::new(
            naga::valid::ValidationFlags::all(),
            naga::valid::Capabilities::empty(),
        );
        validator.validate(&parse(shader)).unwrap_or_else(|error| panic!("{shader:?}: {error:?}"));
    }
    let files = Vec::from_iter(std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders")).unwrap());
    assert!(!files.is_empty());
    for path in files.into_iter().map(|file| file.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(
            SHADERS.iter().any(|shader| shader.source().contains(&text)),
            "{} is not validated",
            path.display()
        );
    }
}

fn members(shader: Shader, name: &str) -> (Vec<(String, usize)>, usize) {
    let module = parse(shader);
    let found = module.types.iter().find(|(_, found)| found.name.as_deref() == Some(name)).unwrap();
    let naga::TypeInner::Struct { members, span } = &found.1.inner else { panic!("{name} is not a struct") };
    (
        members.iter().map(|member| (member.name.clone().unwrap(), member.offset as usize)).collect(),
        *span as usize,
    )
}

macro_rules! assert_same_layout {
    ($shader:ident, $name:ident: $($field:ident)*) => {
        let fields = vec![$((stringify!($field).to_owned(), offset_of!($name, $field))),*];
        assert_eq!(members(Shader::$shader, stringify!($name)), (fields, size_of::<$name>()));
    };
}

#[test]
fn structs_have_the_same_fields_at_the_same_offsets() {
    assert_same_layout!(Spans, Look: background rim sparse dense strength edge_width density_unit single_level
        level_per_octave edge_opacity hairline hairline_opacity widest_band smallest_radius largest_radius rim_width);
    assert_same_layout!(Spans, Draw: look centre centre_pixel size pixels_per_unit sign chunk_start chunk_length
        list_start list_length list_shift slab weights);
    assert_same_layout!(Stretch, Stretch: first count start step side width padding);
    assert_same_layout!(Spans, Span: vertices weight);
    assert_same_layout!(Spans, Tint: start end);
    assert_same_layout!(Spans, Tie: ends step stretch);
    assert_same_layout!(Marks, Mark: vertex other size colour stripe);
}

#[test]
fn a_quad_s_attributes_are_its_fields() {
    let fields = [
        ("clip", offset_of!(Quad, clip)),
        ("texels", offset_of!(Quad, texels)),
        ("fill", offset_of!(Quad, fill)),
        ("kept", offset_of!(Quad, kept)),
    ];
    let names = members(Shader::Quads, "Quad").0.into_iter().map(|member| member.0);
    let attributes: Vec<_> =
        names.zip(Quad::LAYOUT.attributes.iter().map(|attribute| attribute.offset as usize)).collect();
    assert_eq!(attributes, fields.map(|(name, offset)| (name.to_owned(), offset)));
}
