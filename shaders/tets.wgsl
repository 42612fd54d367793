// Draws solid tets, scaled about their centroids.

// One of the three points of the face opposite corner `face`.
fn face_vertex(tet: u32, face: u32, point: u32, scale: f32, is_pale: bool) -> SolidVertex {
    var centroid = vec3f(0.0);
    var width = 0.0;
    for (var corner = 0u; corner < 4u; corner++) {
        let vertex = vertices[tets[in_batch(tet)].vertices[corner]];
        centroid += vertex.position / 4.0;
        width += vertex.width / 4.0;
    }

    // A tet has one colour: that of its own value, or of the mean of its vertices' values.
    let value = tets[in_batch(tet)].centers[TET_CENTER].w;
    let color = select(frame.plain_color.rgb, colormap(value), frame.uses_colormap != 0u);

    let total_scale = scale * select(1.0, pale_scale(centroid), is_pale);
    let position = corner_position(tet, other_corner(face, point));
    let view = to_view(mix(centroid, position, total_scale));

    let outline_strength = saturate(2.5 * detail_of(width));
    let identity = (KIND_TET << KIND_SHIFT) | tet;
    let flags = select(0u, FADED, is_pale);
    let sample = vec4u(identity, tet, face | flags, pack4x8unorm(vec4f(color, outline_strength)));
    let lift = select(0.0, -PALE_SETBACK, is_pale);
    return SolidVertex(to_clip(view, lift), view, sample, 0u);
}

// The four faces of an exploded tet. An entry is the tet.
@vertex
fn whole_tet(@builtin(vertex_index) index: u32) -> SolidVertex {
    let entry = list[index / 12u];
    let face = index % 12u / 3u;
    return face_vertex(entry & ~PALE, face, index % 3u, frame.cell_scale, entry >= PALE);
}

// A face of the core, where tets touch. An entry is `4·tet + face`.
@vertex
fn core_face(@builtin(vertex_index) index: u32) -> SolidVertex {
    let entry = list[index / 3u];
    let tet = entry >> 2u;
    let face = entry & 3u;
    return face_vertex(tet, face, index % 3u, 1.0, false);
}
