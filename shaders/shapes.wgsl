// Rectangles with round corners and soft edges, one instance each.

struct Instance {
    // The clipped quad as left, top, right, bottom, in clip space.
    @location(0) quad: vec4f,
    // The shape as x, y, width, height, in pixels.
    @location(1) rect: vec4f,
    @location(2) radius_and_blur: vec2f,
    @location(3) color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) rect: vec4f,
    @location(1) @interpolate(flat) radius_and_blur: vec2f,
    @location(2) @interpolate(flat) color: vec4f,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, shape: Instance) -> Fragment {
    let at = select(shape.quad.xy, shape.quad.zw, vec2((corner & 1u) != 0u, (corner & 2u) != 0u));
    return Fragment(vec4f(at, 0.0, 1.0), shape.rect, shape.radius_and_blur, shape.color);
}

// The CPU painter's `coverage` has the same formula.
@fragment
fn fragment(shape: Fragment) -> @location(0) vec4f {
    let radius = shape.radius_and_blur.x;
    let half = shape.rect.zw / 2.0;
    let past = abs(shape.position.xy - shape.rect.xy - half) - half + radius;
    let distance = length(max(past, vec2f(0.0))) + min(max(past.x, past.y), 0.0) - radius;
    let t = saturate(0.5 - distance / max(2.0 * shape.radius_and_blur.y, 1.0));
    return vec4f(shape.color.rgb, shape.color.a * t * t * (3.0 - 2.0 * t));
}
