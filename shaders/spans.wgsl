// Adds spans to an integer sum of edges per pixel, one span per invocation. On a GPU, a long span is
// shared among several, each with a slab of its columns.
// src/render/cpu/density.rs takes the same steps.
//
// Blending strips would cost a fragment and a rounding per edge, and saturate long before a trunk's
// density. Integer sums are exact in any order, so a drag can take a span out again: a negative sign
// subtracts precisely what a positive one added.
//
// A curve is never flattened, so it is smooth at any zoom. It is cut where its heading passes a
// diagonal; each leg then advances steadily along one axis, and is solved for once per column of
// pixels. Only columns in the picture are visited, so deep zoom costs no more.

// Sums hold red, green and blue after each pixel's density.
override TINTED: bool = false;
// Spans are pulled towards their edges' chords.
override LOOSE: bool = false;
// Lines are wider than a pixel.
override WIDE: bool = false;
// Sums are an ID buffer instead: each pixel gets the last span over it, plus 1.
override PICKING: bool = false;
// A workgroup's spans mostly set out from one hub, and thousands of threads would queue for the same few
// pixels there. Those are summed in the workgroup's own memory, and added to the picture once.
override GATHERED: bool = false;

// Legs overlap a little and fade into each other, or a wide line would show a notch between them.
override FADE: f32 = select(0.01, 0.08, WIDE);
override STEEPEST: f32 = (1.0 + FADE) / (1.0 - FADE);

const COLUMNS_PER_TURN: f32 = 16.0;
const WORKGROUP: u32 = 64u;
// The side of the square of pixels that is gathered.
const PATCH: u32 = 16u;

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

// start + t * (velocity + t * bend), for t from 0 to 1.
struct Curve {
    start: vec2f,
    velocity: vec2f,
    bend: vec2f,
}

// A part of a curve that advances steadily along one axis. In it, x is that axis and y the other.
struct Leg {
    // Its t counts from `first` of the whole curve's, and runs for `duration`.
    curve: Curve,
    first: f32,
    duration: f32,
    // The stretch of x that is in the picture.
    low: f32,
    high: f32,
    is_steep: bool,
    rows: f32,
}

struct Ink {
    width: f32,
    // What a fully covered pixel gains.
    amount: f32,
    start_tint: vec3f,
    end_tint: vec3f,
    span: u32,
}

// Where a line crosses one column of pixels.
struct Slice {
    column: u32,
    is_steep: bool,
    rows: f32,
    top: f32,
    thickness: f32,
    brightness: f32,
    t: f32,
}

@group(0) @binding(3) var<storage, read> spans: array<Span>;
@group(0) @binding(4) var<storage, read> tints: array<Tint>;
@group(0) @binding(5) var<storage, read> ties: array<Tie>;
// These stand for the spans' own weights, so that a filter has nothing else to upload.
@group(0) @binding(6) var<storage, read> weights: array<u32>;
@group(0) @binding(7) var<storage, read_write> sums: array<atomic<u32>>;

var<workgroup> gathered: array<atomic<u32>, 4u * PATCH * PATCH>;
var<private> patch_corner: vec2u;

@compute @workgroup_size(WORKGROUP)
fn add_spans(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    let words = select(1u, 4u, TINTED);
    if GATHERED {
        let first = spans[listed_item(group.x * WORKGROUP)].vertices;
        let start = 0.5 * (pixel_of_vertex(first.x) + pixel_of_vertex(first.y));
        patch_corner = vec2u(clamp(start - f32(PATCH / 2u), vec2f(0.0), draw.size));
        for (var word = lane; word < words * PATCH * PATCH; word += WORKGROUP) {
            atomicStore(&gathered[word], 0u);
        }
        workgroupBarrier();
    }
    add_span(listed_item(group.x * WORKGROUP + lane), f32(group.y) * draw.slab);
    if GATHERED {
        workgroupBarrier();
        for (var word = lane; word < words * PATCH * PATCH; word += WORKGROUP) {
            let sum = atomicLoad(&gathered[word]);
            let pixel = patch_corner + vec2u(word / words % PATCH, word / words / PATCH);
            if sum != 0u {
                atomicAdd(&sums[(pixel.y * u32(draw.size.x) + pixel.x) * words + word % words], sum);
            }
        }
    }
}

// Adds one slab of each leg's columns, after those that are `skipped`.
fn add_span(index: u32, skipped: f32) {
    if index == NONE || weights[index] < draw.weights.x || weights[index] > draw.weights.y {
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
    if span.vertices.x == span.vertices.y || span.vertices.y == span.vertices.z {
        control = 0.5 * (start + end);
    }
    let margin = vec2f(draw.look.edge_width + 1.0);
    let low = max(min(min(start, end), control), -margin);
    let high = min(max(max(start, end), control), draw.size + margin);
    if !(all(low <= high) && any(high - low + 1.0 > vec2f(skipped))) {
        return;
    }

    let curve = Curve(start, 2.0 * (control - start), start - 2.0 * control + end);
    var ink = Ink(draw.look.edge_width, f32(weights[index]) * draw.look.density_unit, vec3f(), vec3f(), draw.chunk_start + index);
    if TINTED {
        ink.start_tint = unpack4x8unorm(tints[index].start).rgb;
        ink.end_tint = unpack4x8unorm(tints[index].end).rgb;
    }
    // Starting from the curve's own heading, and turning its way, keeps neighbouring invocations in step.
    let is_steep = abs(curve.velocity.y) > abs(curve.velocity.x);
    let heading = select(vec2f(1.0), vec2f(-1.0), curve.velocity < vec2f(0.0));
    let turn = select(1.0, -1.0, dot(perpendicular(curve.velocity), curve.bend) < 0.0);
    var axis = heading * select(vec2f(1.0, 0.0), vec2f(0.0, 1.0), is_steep);
    // Invocations run in lockstep. Were each leg a loop, all would wait for the longest of every leg.
    var leg = Leg();
    var legs_begun = 0;
    // Both lie within the picture, and every turn advances, so the loop is bounded by the slab.
    var column = 0.0;
    var last = 0.0;
    loop {
        while !(column < last) && legs_begun < 4 {
            leg = leg_along(curve, axis);
            column = max(floor(leg.low), 0.0) + skipped;
            last = select(0.0, min(leg.high, column + draw.slab), leg.low < leg.high);
            axis = turn * perpendicular(axis);
            legs_begun++;
        }
        if !(column < last) {
            break;
        }
        let stop = min(column + COLUMNS_PER_TURN, last);
        loop {
            add_column(leg, column, ink);
            column += 1.0;
            continuing {
                break if column >= stop;
            }
        }
    }
}

// The part of the curve that heads along `axis`.
fn leg_along(whole: Curve, axis: vec2f) -> Leg {
    let is_steep = axis.x == 0.0;
    let forward = axis.x + axis.y;
    let limit = select(draw.size, draw.size.yx, is_steep);
    let bend = select(whole.bend, whole.bend.yx, is_steep);
    var velocity = select(whole.velocity, whole.velocity.yx, is_steep);
    var start = select(whole.start, whole.start.yx, is_steep);

    let above = where_positive(STEEPEST * forward * velocity.x - velocity.y, 2.0 * (STEEPEST * forward * bend.x - bend.y));
    let below = where_positive(STEEPEST * forward * velocity.x + velocity.y, 2.0 * (STEEPEST * forward * bend.x + bend.y));
    let first = max(above.x, below.x);
    let duration = max(min(above.y, below.y) - first, 0.0);
    start += first * (velocity + first * bend);
    velocity += 2.0 * first * bend;
    let end_x = start.x + duration * (velocity.x + duration * bend.x);
    let low = clamp(min(start.x, end_x), 0.0, limit.x);
    let high = clamp(max(start.x, end_x), 0.0, limit.x);
    return Leg(Curve(start, velocity, bend), first, duration, low, high, is_steep, limit.y);
}

fn add_column(leg: Leg, column: f32, ink: Ink) {
    let curve = leg.curve;
    let left = max(column, leg.low);
    let right = min(column + 1.0, leg.high);
    let x = 0.5 * (left + right) - curve.start.x;
    let speed = sqrt(max(curve.velocity.x * curve.velocity.x + 4.0 * curve.bend.x * x, 1e-12));
    let t = clamp(2.0 * abs(x) / (abs(curve.velocity.x) + speed), 0.0, leg.duration);
    let slope = min(abs(curve.velocity.y + 2.0 * t * curve.bend.y) / speed, STEEPEST);
    let secant = sqrt(1.0 + slope * slope);
    // A hairline keeps to two pixels a column, and makes up for its slant in brightness.
    let thickness = select(1.0, 1.0 + (ink.width - 1.0) * secant, WIDE);
    let share = saturate(0.5 + (1.0 - slope) / ((1.0 + slope) * 2.0 * FADE));
    let brightness = (right - left) * share * ink.width * secant / thickness;
    let top = curve.start.y + t * (curve.velocity.y + t * curve.bend.y) - 0.5 * thickness;
    let slice = Slice(u32(column), leg.is_steep, leg.rows, top, thickness, brightness, leg.first + t);
    plot(slice, floor(top), ink);
    plot(slice, floor(top) + 1.0, ink);
    if WIDE {
        // Whole numbers within the picture: far outside it, a float would never step on.
        let end = u32(clamp(ceil(top + thickness), 0.0, leg.rows));
        for (var row = u32(clamp(floor(top) + 2.0, 0.0, leg.rows)); row < end; row++) {
            plot(slice, f32(row), ink);
        }
    }
}

// The part of 0..1 where `value + rate * t` is positive.
fn where_positive(value: f32, rate: f32) -> vec2f {
    if abs(rate) < 1e-9 {
        return vec2f(0.0, select(0.0, 1.0, value > 0.0));
    }
    let zero = saturate(-value / rate);
    return select(vec2f(0.0, zero), vec2f(zero, 1.0), rate > 0.0);
}

fn plot(slice: Slice, row: f32, ink: Ink) {
    if !(row >= 0.0 && row < slice.rows) {
        return;
    }
    let cover = slice.brightness * overlap(row + 0.5 - slice.top, slice.thickness);
    let at = select(vec2u(slice.column, u32(row)), vec2u(u32(row), slice.column), slice.is_steep);
    let pixel = at.y * u32(draw.size.x) + at.x;
    // Left of the patch or above it, this wraps round.
    let within = at - patch_corner;
    let cell = select(NONE, within.y * PATCH + within.x, GATHERED && all(within < vec2u(PATCH)));
    if PICKING {
        atomicMax(&sums[pixel], select(0u, ink.span + 1u, cover > 0.25));
    } else if TINTED {
        let tint = mix(ink.start_tint, ink.end_tint, slice.t);
        let shares = vec4u(vec4f(1.0, tint) * (ink.amount * cover) + 0.5) * draw.sign;
        add(4u * pixel, cell, 4u * cell, shares.x);
        add(4u * pixel + 1u, cell, 4u * cell + 1u, shares.y);
        add(4u * pixel + 2u, cell, 4u * cell + 2u, shares.z);
        add(4u * pixel + 3u, cell, 4u * cell + 3u, shares.w);
    } else {
        add(pixel, cell, cell, u32(ink.amount * cover + 0.5) * draw.sign);
    }
}

// Adds to a word of the sums or, if its pixel has a `cell` in the patch, to that word of the patch.
fn add(word: u32, cell: u32, gathered_word: u32, amount: u32) {
    if GATHERED && cell != NONE {
        atomicAdd(&gathered[gathered_word], amount);
    } else {
        atomicAdd(&sums[word], amount);
    }
}
