// Turns summed edges into colour. The list holds `Look::tone_table` of src/scene/look.rs.

override TINTED: bool = false;

@group(0) @binding(7) var<storage, read> sums: array<u32>;

// One triangle that covers the picture.
@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner & 2u) * 2.0 - 1.0, 0.0, 1.0);
}

@fragment
fn tone(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let word = (u32(position.y) * u32(draw.size.x) + u32(position.x)) * select(1u, 4u, TINTED);
    let sum = f32(sums[word]);
    let place = min(log2(1.0 + sum / draw.look.density_unit), 31.99) * f32(draw.list_length - 1u) / 32.0;
    let entry = draw.list_start + u32(place);
    let paint = mix(unpack2x16unorm(list[entry]), unpack2x16unorm(list[entry + 1u]), fract(place));
    var colour = draw.look.sparse.rgb;
    if TINTED {
        colour = vec3f(vec3u(sums[word + 1u], sums[word + 2u], sums[word + 3u])) / max(sum, 1.0);
    }
    return premultiplied(vec4f(mix(colour, draw.look.dense.rgb, paint.y), paint.x));
}
