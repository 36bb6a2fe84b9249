// Turns summed edges into colour, as `Look::tone` in src/scene/look.rs does.
//
// Up to one edge the level is linear, which keeps antialiasing true. Above that it is logarithmic,
// so that a single edge and a trunk of ten thousand both show.

override TINTED: bool = false;

@group(0) @binding(6) var<storage, read> sums: array<u32>;

// One triangle that covers the picture.
@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner & 2u) * 2.0 - 1.0, 0.0, 1.0);
}

@fragment
fn tone(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let look = draw.look;
    let word = (u32(position.y) * u32(draw.size.x) + u32(position.x)) * select(1u, 4u, TINTED);
    let sum = f32(sums[word]);
    let edges = sum / look.density_unit;
    let level = min(look.single_level * min(edges, 1.0) + look.level_per_octave * log2(max(edges, 1.0)), 1.0);
    var colour = mix(look.sparse.rgb, look.dense.rgb, level * level);
    if TINTED {
        let tint = vec3f(vec3u(sums[word + 1u], sums[word + 2u], sums[word + 3u])) / max(sum, 1.0);
        colour = mix(tint, look.dense.rgb, 0.45 * level * level * level);
    }
    return premultiplied(vec4f(colour, level * (1.35 - 0.35 * level) * look.edge_opacity));
}
