// Draws the mesh's surface, cut open or whole: painted with a quantity, or as a translucent ghost.

struct SurfaceVertex {
    @builtin(position) clip: vec4f,
    // In view space.
    @location(0) normal: vec3f,
    // The position on the colormap.
    @location(1) value: f32,
    @location(2) weights: vec4f,
    // The vertices at the tet's four corners.
    @location(3) @interpolate(flat) corners: vec4u,
    @location(4) @interpolate(flat) tet: u32,
}

fn surface_vertex(index: u32, lift: f32) -> SurfaceVertex {
    let point = surface[index];
    let tet_vertices = tets[in_batch(point.tet)].vertices;
    let corners = vec4u(tet_vertices[0], tet_vertices[1], tet_vertices[2], tet_vertices[3]);
    let corner_values = vec4f(
        value_at(point.tet, tet_vertices[0]),
        value_at(point.tet, tet_vertices[1]),
        value_at(point.tet, tet_vertices[2]),
        value_at(point.tet, tet_vertices[3]),
    );

    let position = surface_position(point);
    let value = dot(corner_values, point.weights);
    let clip = to_clip(to_view(position), lift);
    return SurfaceVertex(clip, point.normal * frame.axes, value, point.weights, corners, point.tet);
}

@vertex
fn solid_surface(@builtin(vertex_index) index: u32) -> SurfaceVertex {
    return surface_vertex(index, 0.0);
}

// The ghost lies just behind whatever shares its plane, so that it does not veil the cells' outer faces.
@vertex
fn ghost_surface(@builtin(vertex_index) index: u32) -> SurfaceVertex {
    return surface_vertex(index, -2e-3);
}

@fragment
fn paint_surface(point: SurfaceVertex) -> @location(0) vec4u {
    // Isolines lie where `level` is a whole number, and `slope` is its change from one sample to the next.
    let level = (point.value - frame.isoline_anchor) / max(frame.isoline_step, 1e-6);
    let slope = length(vec2f(dpdx(level), dpdy(level)));
    let weights_dx = dpdx(point.weights);
    let weights_dy = dpdy(point.weights);
    var color = select(frame.plain_color.rgb, colormap(point.value), frame.paints_surface != 0u);

    // A function that is constant up to rounding has no isolines.
    if frame.isoline_step > 0.0 && slope * samples_per_unit() > 1e-3 {
        let is_anchor = abs(level) < 0.5;
        let half_width = frame.line_width * select(0.5, 0.8, is_anchor);
        let distance = abs(level - round(level)) / slope;
        // Isolines fade out where they crowd together.
        let opacity = saturate(1.5 - 6.0 * slope * frame.line_width);
        color *= 1.0 - 0.5 * saturate(half_width - distance + 0.5) * opacity;
    }

    // A tet ends where a weight falls to zero, so its edges can be painted on a cut too.
    if frame.surface_edge_width > 0.0 {
        let slopes = sqrt(weights_dx * weights_dx + weights_dy * weights_dy);
        let distances = select(vec4f(1e9), point.weights / slopes, slopes > vec4f(1e-7));
        let distance = min(min(distances.x, distances.y), min(distances.z, distances.w));

        // Lines thin out where tets are small on screen, unless the style does not adapt to size.
        let tet_height = 1.0 / max(max(slopes.x, slopes.y), max(slopes.z, slopes.w));
        let thinned_width = min(frame.surface_edge_width, 0.05 * tet_height + 0.2 * frame.line_width);
        let has_fixed_width = frame.units_per_length > 1e29;
        let width = select(thinned_width, frame.surface_edge_width, has_fixed_width);
        color *= 1.0 - 0.6 * saturate(0.5 * width - distance + 0.5);
    }

    // A click picks the vertex with the greatest weight.
    let weights = point.weights;
    let of_first_two = select(point.corners.x, point.corners.y, weights.y > weights.x);
    let of_last_two = select(point.corners.z, point.corners.w, weights.w > weights.z);
    let nearest = select(of_first_two, of_last_two, max(weights.z, weights.w) > max(weights.x, weights.y));

    let normal = normalize(point.normal);
    let lit_color = vec4f(lit(color, normal, 0.05), 1.0);
    return pack_sample(KIND_SURFACE, nearest, point.tet, BOUNDARY_FACET, normal, lit_color);
}

// The ghost has premultiplied alpha, and is densest at its silhouette. Its layers all have one colour, so they
// blend the same in any order.
@fragment
fn paint_ghost(point: SurfaceVertex) -> @location(0) vec4f {
    let grazing = 1.0 - abs(normalize(point.normal).z);
    let alpha = 0.04 + 0.24 * grazing * grazing * grazing;
    return vec4f(mix(frame.ink_color.rgb, vec3f(0.45, 0.6, 0.8), 0.65), 1.0) * alpha;
}
