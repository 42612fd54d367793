// Dual cells: the triangles that the operators integrate, scaled about their vertex. They are counterclockwise
// from outside.

// One triangle's corner.
struct Piece {
    tet: u32,
    corner: u32,
    position: vec3f,
    facet: u32,
    is_inside_out: bool,
    // Toward the cell beyond the wall; zero on the boundary.
    across: vec3f,
}

fn edge_center(tet: u32, corner: u32, other: u32) -> vec3f {
    let low = min(corner, other);
    let high = max(corner, other);
    let along = tets[in_batch(tet)].edge_centers[low + high - u32(low == 0u)];
    return mix(corner_position(tet, low), corner_position(tet, high), along);
}

// Twelve hues in specks would add up to grey. Shades of one hue leave the shape to the light.
fn calmed(color: vec3f) -> vec3f {
    let warmth = color.r - color.b;
    let greenness = color.g - (color.r + color.b) / 2.0;
    return frame.plain_color.rgb + warmth * vec3f(0.2, 0.13, 0.05) + greenness * vec3f(-0.14, 0.1, -0.16);
}

fn place_piece(piece: Piece, scale: f32, is_pale: bool) -> Solid {
    let number = tets[in_batch(piece.tet)].vertices[piece.corner];
    let vertex = vertices[number];
    let is_negative = vertex.is_negative != 0u;
    let detail = detail_of(vertex.width);
    let variety = select(frame.variety * smoothstep(0.1, 0.35, detail), 0.0, is_pale);
    let own = unpack4x8unorm(vertex.color).rgb;
    var color = mix(calmed(own), own, variety);
    if frame.uses_colormap != 0u {
        color = colormap(value_at(piece.tet, number));
    }
    if is_negative {
        color = frame.alarm.rgb;
    }
    let shrunk = scale * select(1.0, pale_scale(vertex.position), is_pale);
    let view = to_view(mix(vertex.position, piece.position, shrunk));
    // Where cells fold over, or a wall lies in the boundary, coplanar pieces overlap. Settle who wins, or they
    // would flicker.
    let is_outer = piece.facet == BOUNDARY_FACET;
    let rank = f32(number % 8u + 8u * u32(is_outer) + 16u * u32(piece.is_inside_out) + 32u * u32(is_negative));
    let flags = select(0u, STRIPED, piece.is_inside_out && !is_negative && !is_pale) | select(0u, FADED, is_pale);
    let identity = vec4u((KIND_CELL << KIND_SHIFT) | number, piece.tet, piece.facet | flags, pack4x8unorm(vec4f(color, detail)));
    // The creases within a small wall are noise, so it is lit as if it were flat.
    let flatness = select(0.85 * (1.0 - smoothstep(0.4, 1.0, detail)), 0.0, is_outer);
    return Solid(to_clip(view, rank * 4e-5 - select(0.0, PALE_SETBACK, is_pale)), view, identity, pack4x8snorm(vec4f(piece.across * frame.axes, flatness)));
}

// A corner of one of a piece's six triangles (edge centre, face centre, tet centre).
fn wall_corner(tet: u32, corner: u32, triangle: u32, point: u32) -> Piece {
    let neighbor = other_corner(corner, triangle >> 1u);
    let face = other_corner(corner, (triangle >> 1u) + 1u + (triangle & 1u));
    var position = tets[in_batch(tet)].centers[select(4u, face, point == 2u - (triangle & 1u))].xyz;
    if point == 0u {
        position = edge_center(tet, corner, neighbor);
    }
    let is_inside_out = ((tets[in_batch(tet)].negative_volumes >> (corner * 6u + triangle)) & 1u) != 0u;
    let across = normalize(corner_position(tet, neighbor) - corner_position(tet, corner));
    return Piece(tet, corner, position, tets[in_batch(tet)].vertices[neighbor] % BOUNDARY_FACET, is_inside_out, across);
}

// The list holds `4·tet + corner`.
@vertex
fn inner_piece(@builtin(vertex_index) index: u32) -> Solid {
    let entry = list[index / 18u];
    let piece = wall_corner((entry & ~PALE) >> 2u, entry & 3u, index % 18u / 3u, index % 3u);
    return place_piece(piece, frame.cell_scale, entry >= PALE);
}

// A wall of the core, where cells touch. The list holds `16·tet + 4·corner + place`, where
// `other_corner(corner, place)` lies beyond the wall.
@vertex
fn core_wall(@builtin(vertex_index) index: u32) -> Solid {
    let entry = list[index / 6u];
    return place_piece(wall_corner(entry >> 4u, (entry >> 2u) & 3u, 2u * (entry & 3u) + index % 6u / 3u, index % 3u), 1.0, false);
}

// The list holds `16·tet + 4·corner + place`, where `other_corner(corner, place)` is opposite a boundary
// face. Each has two triangles (vertex, edge centre, face centre).
@vertex
fn boundary_piece(@builtin(vertex_index) index: u32) -> Solid {
    let entry = list[index / 6u];
    let tet = (entry & ~PALE) >> 4u;
    let corner = (entry >> 2u) & 3u;
    let triangle = index % 6u / 3u;
    let neighbor_place = ((entry & 3u) + 2u - triangle) % 3u;
    var position = corner_position(tet, corner);
    if index % 3u == 1u + triangle {
        position = edge_center(tet, corner, other_corner(corner, neighbor_place));
    } else if index % 3u != 0u {
        position = tets[in_batch(tet)].centers[other_corner(corner, entry & 3u)].xyz;
    }
    let is_inside_out = ((tets[in_batch(tet)].negative_areas >> (corner * 6u + neighbor_place * 2u + triangle)) & 1u) != 0u;
    return place_piece(Piece(tet, corner, position, BOUNDARY_FACET, is_inside_out, vec3f(0.0)), frame.cell_scale, entry >= PALE);
}
