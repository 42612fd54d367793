// Solid tets, scaled about their centroids.

fn place_face(tet: u32, face: u32, point: u32, scale: f32, is_pale: bool) -> Solid {
    var middle = vec3f(0.0);
    var width = 0.0;
    for (var corner = 0u; corner < 4u; corner++) {
        let vertex = vertices[tets[in_batch(tet)].vertices[corner]];
        middle += vertex.position / 4.0;
        width += vertex.width / 4.0;
    }
    // A tet has one colour: its own value's, or that of the mean of its vertices'.
    let color = select(frame.plain_color.rgb, colormap(tets[in_batch(tet)].centers[4].w), frame.uses_colormap != 0u);
    let shrunk = scale * select(1.0, pale_scale(middle), is_pale);
    let view = to_view(mix(middle, corner_position(tet, other_corner(face, point)), shrunk));
    let paint = pack4x8unorm(vec4f(color, saturate(2.5 * detail_of(width))));
    let identity = vec4u((KIND_TET << KIND_SHIFT) | tet, tet, face | select(0u, FADED, is_pale), paint);
    return Solid(to_clip(view, select(0.0, -PALE_SETBACK, is_pale)), view, identity, 0u);
}

// The list holds tets.
@vertex
fn whole_tet(@builtin(vertex_index) index: u32) -> Solid {
    let entry = list[index / 12u];
    return place_face(entry & ~PALE, index % 12u / 3u, index % 3u, frame.cell_scale, entry >= PALE);
}

// A face of the core, where tets touch. The list holds `4·tet + face`.
@vertex
fn core_face(@builtin(vertex_index) index: u32) -> Solid {
    let entry = list[index / 3u];
    return place_face(entry >> 2u, entry & 3u, index % 3u, 1.0, false);
}
