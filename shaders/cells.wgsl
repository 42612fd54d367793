// Draws dual cells as the triangles that the operators integrate, scaled about their vertex. The triangles are
// counterclockwise from outside.
//
// A piece is the part of a cell in one tet. It has three walls, one toward each other corner, of two triangles each.

// One corner of a triangle of a piece.
struct PiecePoint {
    tet: u32,
    // The tet's corner whose cell it belongs to.
    corner: u32,
    position: vec3f,
    facet: u32,
    is_inside_out: bool,
    // The direction to the cell beyond the wall. It is zero on the boundary.
    across: vec3f,
}

fn edge_center(tet: u32, corner: u32, other: u32) -> vec3f {
    let low = min(corner, other);
    let high = max(corner, other);
    // The edges are in the order 01, 02, 03, 12, 13, 23.
    let edge = low + high - u32(low == 0u);
    let along = tets[in_batch(tet)].edge_centers[edge];
    return mix(corner_position(tet, low), corner_position(tet, high), along);
}

// A shade of the plain colour that stands for a cell's own hue. Twelve hues in specks would add up to grey, while
// shades of one hue leave the shape to the light.
fn muted(color: vec3f) -> vec3f {
    let warmth = color.r - color.b;
    let greenness = color.g - (color.r + color.b) / 2.0;
    return frame.plain_color.rgb + warmth * vec3f(0.2, 0.13, 0.05) + greenness * vec3f(-0.14, 0.1, -0.16);
}

// Colours a point of a piece, and scales it about its cell's vertex.
fn cell_vertex(point: PiecePoint, scale: f32, is_pale: bool) -> SolidVertex {
    let vertex_index = tets[in_batch(point.tet)].vertices[point.corner];
    let vertex = vertices[vertex_index];
    let is_negative = vertex.is_negative != 0u;
    let detail = detail_of(vertex.width);

    let variety = select(frame.hue_variety * smoothstep(0.1, 0.35, detail), 0.0, is_pale);
    let own_color = unpack4x8unorm(vertex.color).rgb;
    var color = mix(muted(own_color), own_color, variety);
    if frame.uses_colormap != 0u {
        color = colormap(value_at(point.tet, vertex_index));
    }
    if is_negative {
        color = frame.alarm_color.rgb;
    }

    let total_scale = scale * select(1.0, pale_scale(vertex.position), is_pale);
    let view = to_view(mix(vertex.position, point.position, total_scale));

    // Where cells fold over, or a wall lies in the boundary, coplanar pieces overlap. The higher rank wins, so that
    // they do not flicker.
    let is_outer = point.facet == BOUNDARY_FACET;
    let rank = f32(
        vertex_index % 8u + 8u * u32(is_outer) + 16u * u32(point.is_inside_out) + 32u * u32(is_negative)
    );
    let lift = rank * 4e-5 - select(0.0, PALE_SETBACK, is_pale);

    let flags = select(0u, STRIPED, point.is_inside_out && !is_negative && !is_pale) | select(0u, FADED, is_pale);
    let identity = (KIND_CELL << KIND_SHIFT) | vertex_index;
    let sample = vec4u(identity, point.tet, point.facet | flags, pack4x8unorm(vec4f(color, detail)));

    // The creases within a small wall are noise, so it is lit as if it were flat.
    let flatness = select(0.85 * (1.0 - smoothstep(0.4, 1.0, detail)), 0.0, is_outer);
    let lean = pack4x8snorm(vec4f(point.across * frame.axes, flatness));
    return SolidVertex(to_clip(view, lift), view, sample, lean);
}

// One of the three points (edge centre, face centre, tet centre) of one of a piece's six triangles. The last two
// points swap in every second triangle, which keeps it counterclockwise.
fn wall_point(tet: u32, corner: u32, triangle: u32, point: u32) -> PiecePoint {
    let side = triangle >> 1u;
    let parity = triangle & 1u;
    let neighbor = other_corner(corner, side);
    let face = other_corner(corner, side + 1u + parity);

    let center = select(TET_CENTER, face, point == 2u - parity);
    var position = tets[in_batch(tet)].centers[center].xyz;
    if point == 0u {
        position = edge_center(tet, corner, neighbor);
    }

    let sub_tet = corner * 6u + triangle;
    let is_inside_out = ((tets[in_batch(tet)].negative_volumes >> sub_tet) & 1u) != 0u;
    let across = normalize(corner_position(tet, neighbor) - corner_position(tet, corner));
    // A wall's facet is the vertex beyond it, so that the wall is one facet in all the tets around its edge.
    let facet = tets[in_batch(tet)].vertices[neighbor] % SECTION_FACET;
    return PiecePoint(tet, corner, position, facet, is_inside_out, across);
}

// The six triangles of a piece of an exploded cell. An entry is `4·tet + corner`.
@vertex
fn inner_piece(@builtin(vertex_index) index: u32) -> SolidVertex {
    let entry = list[index / 18u];
    let tet = (entry & ~PALE) >> 2u;
    let corner = entry & 3u;
    let triangle = index % 18u / 3u;
    return cell_vertex(wall_point(tet, corner, triangle, index % 3u), frame.cell_scale, entry >= PALE);
}

// The two triangles of a wall of the core, where cells touch. An entry is `16·tet + 4·corner + side`, where
// `other_corner(corner, side)` lies beyond the wall.
@vertex
fn core_wall(@builtin(vertex_index) index: u32) -> SolidVertex {
    let entry = list[index / 6u];
    let tet = entry >> 4u;
    let corner = (entry >> 2u) & 3u;
    let side = entry & 3u;
    let triangle = 2u * side + index % 6u / 3u;
    return cell_vertex(wall_point(tet, corner, triangle, index % 3u), 1.0, false);
}

// The two triangles (vertex, edge centre, face centre) that a piece has in a boundary face. An entry is
// `16·tet + 4·corner + side`, where `other_corner(corner, side)` is opposite that face.
@vertex
fn boundary_piece(@builtin(vertex_index) index: u32) -> SolidVertex {
    let entry = list[index / 6u];
    let tet = (entry & ~PALE) >> 4u;
    let corner = (entry >> 2u) & 3u;
    let side = entry & 3u;
    let triangle = index % 6u / 3u;
    let neighbor_side = (side + 2u - triangle) % 3u;

    var position = corner_position(tet, corner);
    if index % 3u == 1u + triangle {
        position = edge_center(tet, corner, other_corner(corner, neighbor_side));
    } else if index % 3u != 0u {
        position = tets[in_batch(tet)].centers[other_corner(corner, side)].xyz;
    }

    let sub_tet = corner * 6u + neighbor_side * 2u + triangle;
    let is_inside_out = ((tets[in_batch(tet)].negative_areas >> sub_tet) & 1u) != 0u;
    let point = PiecePoint(tet, corner, position, BOUNDARY_FACET, is_inside_out, vec3f(0.0));
    return cell_vertex(point, frame.cell_scale, entry >= PALE);
}
