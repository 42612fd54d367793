// Draws lines of a constant width on screen: the tets' edges, and the shift from each centre to its circumcentre.

struct LineVertex {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) color: vec3f,
    @location(1) @interpolate(flat) tet: u32,
}

// A corner of the quad along a line. The ends are in mesh space, and the width is in samples.
fn line_vertex(index: u32, start: vec3f, end: vec3f, width: f32, color: vec3f, tet: u32) -> LineVertex {
    let corner = quad_corner(index % 6u);
    // The lift keeps a line in front of the faces that it lies on.
    let lift = 3.0 * width / samples_per_unit() + 1.5e-3;
    var first = to_clip(to_view(start), lift);
    var second = to_clip(to_view(end), lift);

    // An end behind the eye has no position on screen.
    if first.w < NEAREST_W {
        first = mix(second, first, (second.w - NEAREST_W) / (second.w - first.w));
    } else if second.w < NEAREST_W {
        second = mix(first, second, (first.w - NEAREST_W) / (first.w - second.w));
    }

    let span = (second.xy / second.w - first.xy / first.w) * frame.tile_size;
    let along = span / max(length(span), 0.1);
    let across = vec2f(-along.y, along.x);
    let offset = (along * corner.x * 0.5 + across * corner.y) * width / frame.tile_size;
    let clip = select(first, second, corner.x > 0.0);
    return LineVertex(clip + vec4f(offset * clip.w, 0.0, 0.0), color, tet);
}

// A corner of the quad along a listed edge. An entry is `16·tet + 4·first corner + second corner`.
fn listed_edge(index: u32, width: f32, color: vec3f) -> LineVertex {
    let entry = list[index / 6u];
    let tet = entry >> 4u;
    let start = corner_position(tet, (entry >> 2u) & 3u);
    let end = corner_position(tet, entry & 3u);
    return line_vertex(index, start, end, width, color, tet);
}

// An edge of a tet.
@vertex
fn tet_edge(@builtin(vertex_index) index: u32) -> LineVertex {
    let width = max(frame.line_width * clamp(frame.edge_length * 5.0, 0.5, 1.7), 1.0);
    let color = mix(frame.ink_color.rgb, frame.background_color.rgb, 0.2);
    return listed_edge(index, width, color);
}

// An edge of negative weight.
@vertex
fn negative_edge(@builtin(vertex_index) index: u32) -> LineVertex {
    let width = max(frame.line_width * clamp(frame.edge_length * 10.0, 0.3, 1.5), 1.0);
    return listed_edge(index, width, frame.pale_alarm_color.rgb);
}

// An edge of the selected tet or face.
@vertex
fn selected_edge(@builtin(vertex_index) index: u32) -> LineVertex {
    var edge = listed_edge(index, 2.5 * frame.line_width, frame.selection_color.rgb);
    // It lies just behind the near plane, and so shows through whatever hides it.
    edge.clip.z = edge.clip.w * 0.9999;
    return edge;
}

// The line from a face's or a tet's centre to its circumcentre. An entry is `8·tet + centre`.
@vertex
fn center_shift(@builtin(vertex_index) index: u32) -> LineVertex {
    let entry = list[index / 6u];
    let tet = entry >> 3u;
    let center = entry & 7u;
    let is_tet_center = center == TET_CENTER;

    // `a`, `b` and `c` are the edges from one corner of the face or tet.
    let face = center & 3u;
    let origin = corner_position(tet, select(other_corner(face, 0u), 3u, is_tet_center));
    let a = corner_position(tet, select(other_corner(face, 1u), 0u, is_tet_center)) - origin;
    let b = corner_position(tet, select(other_corner(face, 2u), 1u, is_tet_center)) - origin;
    // A triangle's circumcentre is that of a tet whose third edge is its normal, taken to have no length.
    var c = normalize(cross(a, b));
    var c_squared = 0.0;
    if is_tet_center {
        c = corner_position(tet, 2u) - origin;
        c_squared = dot(c, c);
    }
    let numerator = dot(a, a) * cross(b, c) + dot(b, b) * cross(c, a) + c_squared * cross(a, b);
    let circumcenter = origin + numerator / (2.0 * dot(a, cross(b, c)));

    let color = select(frame.face_center_color.rgb, frame.tet_center_color.rgb, is_tet_center);
    let width = max(frame.line_width * clamp(frame.edge_length * 7.0, 0.7, 2.4), 1.0);
    return line_vertex(index, tets[in_batch(tet)].centers[center].xyz, circumcenter, width, color, tet);
}

// Lines are not lit.
@fragment
fn paint_line(line: LineVertex) -> @location(0) vec4u {
    return pack_sample(KIND_LINE, line.tet, line.tet, 0u, vec3f(0.0, 0.0, 1.0), vec4f(line.color, 1.0));
}
