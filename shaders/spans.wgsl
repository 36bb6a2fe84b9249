// Adds spans to an integer sum of edges per pixel, one span per invocation.
// src/render/cpu/density.rs takes the same steps.
//
// Blending strips would cost a fragment and a rounding per edge, and saturate long before a trunk's
// density. Integer sums are exact in any order, so a drag can take a span out again: a negative gain
// subtracts precisely what a positive one added.

// Sums hold red, green and blue after each pixel's density.
override TINTED: bool = false;
// Spans are pulled towards their edges' chords.
override LOOSE: bool = false;
// Sums are an ID buffer instead: each pixel gets the last span over it, plus 1.
override PICKING: bool = false;

// How far, in pixels, a flattened curve may stray from the true one.
const FLATNESS: f32 = 0.2;

// These three mirror src/scene/spans.rs.
struct Span {
    vertices: vec3u,
    weight: u32,
}

struct Tint {
    start: u32,
    end: u32,
}

struct Tie {
    ends: vec2u,
    step: u32,
    stretch: u32,
}

@group(0) @binding(3) var<storage, read> spans: array<Span>;
@group(0) @binding(4) var<storage, read> tints: array<Tint>;
@group(0) @binding(5) var<storage, read> ties: array<Tie>;
@group(0) @binding(6) var<storage, read_write> sums: array<atomic<u32>>;

@compute @workgroup_size(64)
fn add_spans(@builtin(global_invocation_id) invocation: vec3u) {
    let index = listed_item(invocation.x);
    if index == NONE {
        return;
    }
    let span = spans[index];
    var before = pixel_of_vertex(span.vertices.x);
    var control = pixel_of_vertex(span.vertices.y);
    var after = pixel_of_vertex(span.vertices.z);
    if LOOSE {
        let tie = ties[index];
        let first = pixel_of_vertex(tie.ends.x);
        let last = pixel_of_vertex(tie.ends.y);
        let along = saturate((f32(tie.step) + vec3f(-1.0, 0.0, 1.0)) / f32(tie.stretch));
        before = mix(mix(first, last, along.x), before, draw.look.strength);
        control = mix(mix(first, last, along.y), control, draw.look.strength);
        after = mix(mix(first, last, along.z), after, draw.look.strength);
    }
    let start = 0.5 * (before + control);
    let end = 0.5 * (control + after);
    let page_min = vec2f(-draw.look.edge_width - 1.0);
    let page_max = draw.size - page_min;
    if any(max(max(start, end), control) < page_min) || any(min(min(start, end), control) > page_max) {
        return;
    }

    let velocity = 2.0 * (control - start);
    let bend = start - 2.0 * control + end;
    let straight = span.vertices.x == span.vertices.y || span.vertices.y == span.vertices.z;
    let pieces = select(max(ceil(sqrt(length(bend) / (4.0 * FLATNESS))), 1.0), 1.0, straight);
    let longest_piece = 2.0 * max(distance(start, control), distance(end, control)) / pieces;
    let amount = f32(span.weight) * draw.look.density_unit * abs(draw.gain);
    var start_tint = vec3f();
    var end_tint = vec3f();
    if TINTED {
        start_tint = unpack4x8unorm(tints[index].start).rgb;
        end_tint = unpack4x8unorm(tints[index].end).rgb;
    }

    var piece = 0.0;
    while piece < pieces {
        let t = vec2f(piece, piece + 1.0) / pieces;
        let near = start + t.x * (velocity + t.x * bend);
        // Pieces that cannot reach the picture are skipped, or deep zoom would stall.
        let outside = max(page_min - near, near - page_max);
        let out_of_reach = floor(max(outside.x, outside.y) / max(longest_piece, 1e-6));
        if out_of_reach >= 1.0 {
            piece += out_of_reach;
        } else {
            let tint = mix(start_tint, end_tint, 0.5 * (t.x + t.y));
            walk_piece(near, start + t.y * (velocity + t.y * bend), amount, tint, draw.chunk_start + index);
            piece += 1.0;
        }
    }
}

// Visits the pixels under a straight piece, a column at a time along its longer axis.
fn walk_piece(near: vec2f, far: vec2f, amount: f32, tint: vec3f, span: u32) {
    let extent = distance(near, far);
    if extent < 1e-6 {
        return;
    }
    let steep = abs(far.y - near.y) > abs(far.x - near.x);
    let start = select(near, near.yx, steep);
    let end = select(far, far.yx, steep);
    let limit = select(draw.size, draw.size.yx, steep);
    let strides = select(vec2u(1u, u32(draw.size.x)), vec2u(u32(draw.size.x), 1u), steep);

    let width = draw.look.edge_width;
    let along = (end - start) / extent;
    let reach = 0.5 * width + 0.5;
    let slope = along.y / along.x;
    let rise = reach / abs(along.x);
    let overhang = 0.5 * abs(along.x) + reach * abs(along.y);
    let sign = select(1u, NONE, draw.gain < 0.0);

    let columns = pixels_between(min(start.x, end.x) - overhang, max(start.x, end.x) + overhang, limit.x);
    for (var column = columns.x; column < columns.y; column++) {
        let x = f32(column) + 0.5 - start.x;
        let centre = start.y + slope * x;
        let rows = pixels_between(centre - rise, centre + rise, limit.y);
        for (var row = rows.x; row < rows.y; row++) {
            let offset = vec2f(x, f32(row) + 0.5 - start.y);
            let across = dot(offset, perpendicular(along));
            let cover = overlap(dot(offset, along), extent) * overlap(across + 0.5 * width, width);
            let pixel = u32(column) * strides.x + u32(row) * strides.y;
            if PICKING {
                atomicMax(&sums[pixel], select(0u, span + 1u, cover > 0.25));
            } else if TINTED {
                let shares = vec4u(vec4f(1.0, tint) * (amount * cover) + 0.5) * sign;
                atomicAdd(&sums[4u * pixel], shares.x);
                atomicAdd(&sums[4u * pixel + 1u], shares.y);
                atomicAdd(&sums[4u * pixel + 2u], shares.z);
                atomicAdd(&sums[4u * pixel + 3u], shares.w);
            } else {
                atomicAdd(&sums[pixel], u32(amount * cover + 0.5) * sign);
            }
        }
    }
}

// The first pixel whose centre lies between the bounds and in the picture, and the one past the last.
fn pixels_between(low: f32, high: f32, limit: f32) -> vec2i {
    return vec2i(clamp(vec2f(low, high) + 0.5, vec2f(0.0), vec2f(limit)));
}
