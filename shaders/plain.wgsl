// The benchmark's baseline: every span of every edge as its own blended, antialiased strip.

// Quads to a span. src/render/gpu/plain.rs asks for two corners at each of their ends.
const PIECES: u32 = 8u;
const OPACITY: f32 = 0.05;

@group(0) @binding(3) var<storage, read> spans: array<vec4u>;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) across: f32,
}

@vertex
fn strip_corner(@builtin(vertex_index) nth: u32, @builtin(instance_index) instance: u32) -> Corner {
    let span = spans[listed_item(instance)];
    let control = pixel_of_vertex(span.y);
    let start = 0.5 * (pixel_of_vertex(span.x) + control);
    let end = 0.5 * (pixel_of_vertex(span.z) + control);
    let t = f32(nth / 2u) / f32(PIECES);
    let near = mix(start, control, t);
    let far = mix(control, end, t);
    let tangent = far - near + 1e-3 * (end - start);
    let across = (f32(nth & 1u) - 0.5) * (draw.look.edge_width + 1.0);
    let pixel = mix(near, far, t) + perpendicular(tangent) * across / max(length(tangent), 1e-9);
    return Corner(clip_from_pixel(pixel), across);
}

@fragment
fn strip_colour(corner: Corner) -> @location(0) vec4f {
    let width = draw.look.edge_width;
    return draw.look.dense * OPACITY * overlap(corner.across + 0.5 * width, width);
}
