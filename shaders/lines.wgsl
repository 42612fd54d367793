// Lines of one width on screen: the tets' edges, and each centre's way from its circumcentre.

struct Line {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) color: vec3f,
    @location(1) @interpolate(flat) tet: u32,
}

fn line(index: u32, start: vec3f, end: vec3f, width: f32, color: vec3f, tet: u32) -> Line {
    let corner = quad_corner(index % 6u);
    let lift = 3.0 * width / samples_per_unit() + 1.5e-3;
    var first = to_clip(to_view(start), lift);
    var second = to_clip(to_view(end), lift);
    // An end behind the eye has no place on screen.
    if first.w < 0.02 {
        first = mix(second, first, (second.w - 0.02) / (second.w - first.w));
    } else if second.w < 0.02 {
        second = mix(first, second, (first.w - 0.02) / (first.w - second.w));
    }
    let span = (second.xy / second.w - first.xy / first.w) * frame.tile_size;
    let along = span / max(length(span), 0.1);
    let offset = (along * corner.x * 0.5 + vec2f(-along.y, along.x) * corner.y) * width / frame.tile_size;
    let clip = select(first, second, corner.x > 0.0);
    return Line(clip + vec4f(offset * clip.w, 0.0, 0.0), color, tet);
}

// The list holds `16·tet + 4·corner + corner`.
@vertex
fn tet_edge(@builtin(vertex_index) index: u32) -> Line {
    let entry = list[index / 6u];
    let tet = entry >> 4u;
    let width = max(frame.line_width * clamp(frame.edge_length * 5.0, 0.5, 1.7), 1.0);
    let color = mix(frame.ink.rgb, frame.background.rgb, 0.2);
    return line(index, corner_position(tet, (entry >> 2u) & 3u), corner_position(tet, entry & 3u), width, color, tet);
}

// An edge of the selected tet or face, listed in the same way.
@vertex
fn selected_edge(@builtin(vertex_index) index: u32) -> Line {
    let entry = list[index / 6u];
    let tet = entry >> 4u;
    let start = corner_position(tet, (entry >> 2u) & 3u);
    var edge = line(index, start, corner_position(tet, entry & 3u), 2.5 * frame.line_width, frame.selection_color.rgb, tet);
    // It shows through whatever hides it.
    edge.clip.z = edge.clip.w * 0.9999;
    return edge;
}

// The list holds `8·tet + centre`.
@vertex
fn center_shift(@builtin(vertex_index) index: u32) -> Line {
    let entry = list[index / 6u];
    let tet = entry >> 3u;
    let center = entry & 7u;
    let is_tet_center = center == 4u;
    let origin = corner_position(tet, select(other_corner(center & 3u, 0u), 3u, is_tet_center));
    let a = corner_position(tet, select(other_corner(center & 3u, 1u), 0u, is_tet_center)) - origin;
    let b = corner_position(tet, select(other_corner(center & 3u, 2u), 1u, is_tet_center)) - origin;
    // A triangle's circumcentre is that of a tet whose third edge is its normal, with no length.
    var c = normalize(cross(a, b));
    var c_squared = 0.0;
    if is_tet_center {
        c = corner_position(tet, 2u) - origin;
        c_squared = dot(c, c);
    }
    let offset = (dot(a, a) * cross(b, c) + dot(b, b) * cross(c, a) + c_squared * cross(a, b)) / (2.0 * dot(a, cross(b, c)));
    let color = select(frame.face_center_color.rgb, frame.tet_center_color.rgb, is_tet_center);
    let width = max(frame.line_width * clamp(frame.edge_length * 7.0, 0.7, 2.4), 1.0);
    return line(index, tets[in_batch(tet)].centers[center].xyz, origin + offset, width, color, tet);
}

@fragment
fn paint_line(line: Line) -> @location(0) vec4u {
    return pack_sample(KIND_LINE, line.tet, line.tet, 0u, vec3f(0.0, 0.0, 1.0), vec4f(line.color, 1.0));
}
