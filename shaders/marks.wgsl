// Bands and discs, in colour for the picture and as IDs for picking.
// `Look` in src/scene/look.rs defines the same shapes.

// Mirrors `Mark` in src/scene/draw_list.rs.
struct Mark {
    vertex: u32,
    other: u32,
    size: f32,
    colour: u32,
    stripe: u32,
}

@group(0) @binding(3) var<storage, read> marks: array<Mark>;

struct Corner {
    @builtin(position) position: vec4f,
    // From the band's start, along and across it; or from the disc's centre.
    @location(0) offset: vec2f,
    // The band's width and length, and the part of its width to fill; or the disc's radius and rim.
    @location(1) @interpolate(flat) shape: vec4f,
    @location(2) @interpolate(flat) colour: vec4f,
    // The mark's place in its draw list, plus 1.
    @location(3) @interpolate(flat) id: u32,
}

// Six corners to a band.
@vertex
fn band_corner(@builtin(vertex_index) nth: u32) -> Corner {
    let index = listed_item(nth / 6u);
    if index == NONE {
        return Corner();
    }
    let mark = marks[index];
    let look = draw.look;
    let start = pixel_of_vertex(mark.vertex);
    let chord = pixel_of_vertex(mark.other) - start;
    let extent = length(chord);
    let along = select(vec2f(1.0, 0.0), chord / extent, extent > 1e-6);
    let true_width = mark.size * look.widest_band;
    let width = max(true_width, look.hairline);
    let opacity = mix(look.hairline_opacity, 1.0, min(true_width / look.hairline, 1.0));

    let is_far = ((0x32u >> (nth % 6u)) & 1u) == 1u;
    let is_left = ((0x2cu >> (nth % 6u)) & 1u) == 1u;
    // Only the stretch near the picture is drawn: at deep zoom the ends are too far off to rasterise.
    let nearest = dot(0.5 * draw.size - start, along);
    let sight = 0.5 * length(draw.size) + 1.0;
    let offset = vec2f(
        clamp(nearest + select(-sight, sight, is_far), -0.5, extent + 0.5),
        select(-0.5, 0.5, is_left) * (width + 1.0),
    );
    let pixel = start + along * offset.x + perpendicular(along) * offset.y;
    let colour = premultiplied(unpack4x8unorm(mark.colour)) * opacity;
    let shape = vec4f(width, extent, unpack2x16unorm(mark.stripe));
    return Corner(clip_from_pixel(pixel), offset, shape, colour, draw.chunk_start + index + 1u);
}

fn band_cover(corner: Corner) -> f32 {
    let width = corner.shape.x;
    let extent = corner.shape.y;
    let taper = max(min(7.0 * width, 0.45 * extent), 1e-3);
    let to_go = 1.0 - saturate(min(corner.offset.x, extent - corner.offset.x) / taper);
    let here = width - (width - draw.look.hairline) * to_go * to_go;
    let sides = (corner.shape.zw - 0.5) * here;
    return overlap(corner.offset.x, extent) * overlap(corner.offset.y - sides.x, sides.y - sides.x);
}

@fragment
fn band_colour(corner: Corner) -> @location(0) vec4f {
    return corner.colour * band_cover(corner);
}

@fragment
fn band_id(corner: Corner) -> @location(0) u32 {
    if band_cover(corner) < 0.25 {
        discard;
    }
    return corner.id;
}

// Three corners to a disc: the triangle drawn round it.
@vertex
fn disc_corner(@builtin(vertex_index) nth: u32) -> Corner {
    let index = listed_item(nth / 3u);
    if index == NONE {
        return Corner();
    }
    let mark = marks[index];
    let look = draw.look;
    let radius = mix(look.smallest_radius, look.largest_radius, mark.size);
    let rim = clamp(0.5 * radius - look.rim_width, 0.0, look.rim_width);
    let side = f32(nth % 3u) - 1.0;
    let offset = vec2f(1.7321 * side, 3.0 * abs(side) - 2.0) * (radius + rim + 0.5);
    let position = clip_from_pixel(pixel_of_vertex(mark.vertex) + offset);
    let colour = premultiplied(unpack4x8unorm(mark.colour));
    return Corner(position, offset, vec4f(radius, rim, 0.0, 0.0), colour, draw.chunk_start + index + 1u);
}

fn disc_cover(corner: Corner, radius: f32) -> f32 {
    return saturate(radius + 0.5 - length(corner.offset)) * min(2.0 * radius, 1.0);
}

@fragment
fn disc_colour(corner: Corner) -> @location(0) vec4f {
    let inside = disc_cover(corner, corner.shape.x);
    return corner.colour * inside + draw.look.rim * (disc_cover(corner, corner.shape.x + corner.shape.y) - inside);
}

@fragment
fn disc_id(corner: Corner) -> @location(0) u32 {
    if length(corner.offset) > corner.shape.x + 0.5 {
        discard;
    }
    return corner.id;
}
