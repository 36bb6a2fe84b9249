// What every pass over a draw list shares. It is put in front of each of their files.

const NONE: u32 = 0xffffffffu;

// Mirrors `Look` in src/scene/look.rs, which explains the fields.
struct Look {
    background: vec4f,
    rim: vec4f,
    sparse: vec4f,
    dense: vec4f,
    strength: f32,
    edge_width: f32,
    density_unit: f32,
    single_level: f32,
    level_per_octave: f32,
    edge_opacity: f32,
    hairline: f32,
    hairline_opacity: f32,
    widest_band: f32,
    smallest_radius: f32,
    largest_radius: f32,
    rim_width: f32,
}

// Mirrors `Draw` in src/render/gpu/draw.rs.
struct Draw {
    look: Look,
    centre: vec2f,
    centre_pixel: vec2f,
    size: vec2f,
    pixels_per_unit: f32,
    sign: u32,
    chunk_start: u32,
    chunk_length: u32,
    list_start: u32,
    list_length: u32,
    list_shift: u32,
    slab: f32,
    weights: vec2u,
}

@group(0) @binding(0) var<uniform> draw: Draw;
@group(0) @binding(1) var<storage, read> points: array<vec2f>;
// Each entry names a run of 2^list_shift items to draw.
@group(0) @binding(2) var<storage, read> list: array<u32>;

// Subtracting first keeps nearby points precise at deep zoom. What the centre lost in rounding is in
// `centre_pixel`: as a second term to subtract, Metal's fast maths could fold it into the first.
fn pixel_of_vertex(vertex: u32) -> vec2f {
    return (points[vertex] - draw.centre) * draw.pixels_per_unit + draw.centre_pixel;
}

fn clip_from_pixel(pixel: vec2f) -> vec4f {
    return vec4f(pixel / draw.size * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0);
}

// The place in the bound chunk of the list's nth item, or NONE.
fn listed_item(nth: u32) -> u32 {
    let entry = nth >> draw.list_shift;
    if entry >= draw.list_length {
        return NONE;
    }
    let item = (list[draw.list_start + entry] << draw.list_shift) + (nth - (entry << draw.list_shift)) - draw.chunk_start;
    return select(NONE, item, item < draw.chunk_length);
}

// How much of the pixel centred `at` lies between 0 and `extent`.
fn overlap(at: f32, extent: f32) -> f32 {
    return max(min(at + 0.5, extent) - max(at - 0.5, 0.0), 0.0);
}

fn perpendicular(direction: vec2f) -> vec2f {
    return vec2f(-direction.y, direction.x);
}

fn premultiplied(colour: vec4f) -> vec4f {
    return vec4f(colour.rgb * colour.a, colour.a);
}
