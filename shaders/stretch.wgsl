// Lays sums that were kept for one view over those of another, one pixel per invocation.
// src/render/cpu/stretch.rs takes the same steps.

override TINTED: bool = false;

// Mirrors `Stretch` in src/render/stretch.rs, which explains the fields.
struct Stretch {
    first: vec2u,
    count: vec2u,
    start: vec2f,
    step: f32,
    side: u32,
    width: u32,
    padding: u32,
}

@group(0) @binding(0) var<uniform> stretch: Stretch;
@group(0) @binding(2) var<storage, read> kept: array<u32>;
@group(0) @binding(7) var<storage, read_write> sums: array<u32>;

@compute @workgroup_size(16, 4)
fn lay_over(@builtin(global_invocation_id) nth: vec3u) {
    if any(nth.xy >= stretch.count) {
        return;
    }
    let words = select(1u, 4u, TINTED);
    let place = max(stretch.start + vec2f(nth.xy) * stretch.step, vec2f(0.0));
    let before = min(vec2u(place), vec2u(stretch.side - 2u));
    let towards = min(place - vec2f(before), vec2f(1.0));
    let pixel = stretch.first + nth.xy;
    for (var word = 0u; word < words; word++) {
        let upper = (before.y * stretch.side + before.x) * words + word;
        let lower = upper + stretch.side * words;
        let left = mix(f32(kept[upper]), f32(kept[lower]), towards.y);
        let right = mix(f32(kept[upper + words]), f32(kept[lower + words]), towards.y);
        sums[(pixel.y * stretch.width + pixel.x) * words + word] = u32(mix(left, right, towards.x) * stretch.step + 0.5);
    }
}
