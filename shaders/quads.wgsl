// Textured rectangles: finished pictures, moved to where the camera now is, and labels.

// Mirrors `Quad` in src/render/gpu/pipelines.rs.
struct Quad {
    // Left, top, right and bottom.
    @location(0) clip: vec4f,
    @location(1) texels: vec4f,
    // Added to what is kept of the texture, as far as that is opaque.
    @location(2) fill: vec4f,
    @location(3) kept: f32,
}

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) texel: vec2f,
    @location(1) @interpolate(flat) fill: vec4f,
    @location(2) @interpolate(flat) kept: f32,
}

@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var picture_sampler: sampler;

@vertex
fn quad_corner(@builtin(vertex_index) nth: u32, quad: Quad) -> Corner {
    let is_far = vec2((nth & 1u) != 0u, (nth & 2u) != 0u);
    let position = vec4f(select(quad.clip.xy, quad.clip.zw, is_far), 0.0, 1.0);
    return Corner(position, select(quad.texels.xy, quad.texels.zw, is_far), quad.fill, quad.kept);
}

@fragment
fn quad_colour(corner: Corner) -> @location(0) vec4f {
    let texel = textureSample(picture, picture_sampler, corner.texel);
    return texel * corner.kept + corner.fill * texel.a;
}
