// The mesh's surface, cut open or whole: painted with a function, or as a translucent ghost.

// Mirrors src/drawing/records.rs.
struct SurfacePoint {
    weights: vec4f,
    normal: vec3f,
    tet: u32,
}

@group(0) @binding(5) var<storage> surface: array<SurfacePoint>;

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) normal: vec3f,
    @location(1) value: f32,
    @location(2) weights: vec4f,
    @location(3) @interpolate(flat) corners: vec4u,
    @location(4) @interpolate(flat) tet: u32,
}

fn surface_at(index: u32, lift: f32) -> Surface {
    let point = surface[index];
    let own = tets[in_batch(point.tet)].vertices;
    let corners = vec4u(own[0], own[1], own[2], own[3]);
    let places = mat4x3f(vertices[own[0]].position, vertices[own[1]].position, vertices[own[2]].position, vertices[own[3]].position);
    let values = vec4f(value_at(point.tet, own[0]), value_at(point.tet, own[1]), value_at(point.tet, own[2]), value_at(point.tet, own[3]));
    let position = places * point.weights;
    let value = dot(values, point.weights);
    return Surface(to_clip(to_view(position), lift), point.normal * frame.axes, value, point.weights, corners, point.tet);
}

@vertex
fn solid_surface(@builtin(vertex_index) index: u32) -> Surface {
    return surface_at(index, 0.0);
}

// It lies just behind whatever shares its plane, so that it does not veil the cells' outer faces.
@vertex
fn ghost_surface(@builtin(vertex_index) index: u32) -> Surface {
    return surface_at(index, -2e-3);
}

@fragment
fn paint_surface(point: Surface) -> @location(0) vec4u {
    let level = (point.value - frame.isoline_anchor) / max(frame.isoline_step, 1e-6);
    let slope = length(vec2f(dpdx(level), dpdy(level)));
    let across = dpdx(point.weights);
    let down = dpdy(point.weights);
    var color = select(frame.plain_color.rgb, colormap(point.value), frame.uses_colormap != 0u);
    // A function that is constant up to rounding has no isolines.
    if frame.isoline_step > 0.0 && slope * samples_per_unit() > 1e-3 {
        let width = frame.line_width * select(0.5, 0.8, abs(level) < 0.5);
        let distance = abs(level - round(level)) / slope;
        let crowding = saturate(1.5 - 6.0 * slope * frame.line_width);
        color *= 1.0 - 0.5 * saturate(width - distance + 0.5) * crowding;
    }
    // A tet ends where a weight falls to zero, so its edges can be painted on a cut too.
    if frame.surface_edge_width > 0.0 {
        let falls = sqrt(across * across + down * down);
        let gaps = select(vec4f(1e9), point.weights / falls, falls > vec4f(1e-7));
        let gap = min(min(gaps.x, gaps.y), min(gaps.z, gaps.w));
        // Lines thin out where tets are small on screen.
        let height = 1.0 / max(max(falls.x, falls.y), max(falls.z, falls.w));
        let width = select(min(frame.surface_edge_width, 0.05 * height + 0.2 * frame.line_width), frame.surface_edge_width, frame.units_per_length > 1e29);
        color *= 1.0 - 0.6 * saturate(0.5 * width - gap + 0.5);
    }
    let weights = point.weights;
    let of_first = select(point.corners.x, point.corners.y, weights.y > weights.x);
    let of_last = select(point.corners.z, point.corners.w, weights.w > weights.z);
    let nearest = select(of_first, of_last, max(weights.z, weights.w) > max(weights.x, weights.y));
    let normal = normalize(point.normal);
    return pack_sample(KIND_SURFACE, nearest, point.tet, BOUNDARY_FACET, normal, vec4f(lit(color, normal, 0.05), 1.0));
}

// Layers of one colour blend the same in any order.
@fragment
fn paint_ghost(point: Surface) -> @location(0) vec4f {
    let grazing = 1.0 - abs(normalize(point.normal).z);
    let alpha = 0.04 + 0.24 * grazing * grazing * grazing;
    return vec4f(mix(frame.ink.rgb, vec3f(0.45, 0.6, 0.8), 0.65), 1.0) * alpha;
}
