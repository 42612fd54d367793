// Draws the tensors' ellipsoids and the centres' dots. Each instance is one quad whose samples cast a ray, so that
// it is round at any size.

// Mirrors `EllipsoidRecord` in src/pictures/drawing/records.rs.
struct Ellipsoid {
    center: vec3f,
    // Its position on the colormap.
    value: f32,
    first_axis: vec3f,
    is_indefinite: u32,
    second_axis: vec3f,
    is_asymmetric: u32,
    third_axis: vec3f,
}

// One batch of the ellipsoids. Index it through `in_batch`.
@group(0) @binding(4) var<storage> ellipsoids: array<Ellipsoid>;

// A corner of the quad around an ellipsoid or a dot.
struct QuadricVertex {
    @builtin(position) clip: vec4f,
    // In view space.
    @location(0) @interpolate(flat) center: vec3f,
    // The rows of the map from view space to the unit sphere.
    @location(1) @interpolate(flat) first_row: vec3f,
    @location(2) @interpolate(flat) second_row: vec3f,
    @location(3) @interpolate(flat) third_row: vec3f,
    // Alpha is 1 if it is banded, -1 if it is pale, and otherwise 0.
    @location(4) @interpolate(flat) color: vec4f,
    // The kind, the number and the tet.
    @location(5) @interpolate(flat) identity: vec3u,
}

// A corner of a quad that covers an ellipsoid on screen. `axes` are its orthogonal semi-axes in view space.
fn quadric_vertex(index: u32, center: vec3f, axes: mat3x3f, color: vec4f, identity: vec3u) -> QuadricVertex {
    // Perspective shears what is off centre, and enlarges its near side.
    let eye_distance = 1.0 - frame.convergence * center.z;
    let shear = frame.convergence * center.xy / eye_distance;
    let rows = transpose(axes);
    let reach = vec2f(length(rows[0] + shear.x * rows[2]), length(rows[1] + shear.y * rows[2]));
    let growth = 1.0 / max(1.0 - frame.convergence * length(rows[2]) / eye_distance, 0.2);
    let corner = center + vec3f(quad_corner(index) * reach * growth * 1.02, 0.0);
    return QuadricVertex(
        to_clip(corner, 0.0),
        center,
        axes[0] / dot(axes[0], axes[0]),
        axes[1] / dot(axes[1], axes[1]),
        axes[2] / dot(axes[2], axes[2]),
        color,
        identity,
    );
}

// The ellipsoid of a tet's tensor. An entry is the tet.
@vertex
fn tensor(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> QuadricVertex {
    let entry = list[instance];
    let tet = entry & ~PALE;
    let is_pale = entry >= PALE;
    let ellipsoid = ellipsoids[in_batch(tet)];

    let scale = frame.zoom * frame.ellipsoid_scale * select(1.0, pale_scale(ellipsoid.center), is_pale);
    return tensor_vertex(index, tet, ellipsoid.center, scale, is_pale);
}

// One of the thinned ellipsoids, half sunk into the surface where that passes through its tet. All have one size, so
// that only their shapes differ.
@vertex
fn thinned_tensor(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> QuadricVertex {
    let point = surface[instance];
    let ellipsoid = ellipsoids[in_batch(point.tet)];
    let lengths = vec3f(length(ellipsoid.first_axis), length(ellipsoid.second_axis), length(ellipsoid.third_axis));
    // A sphere is drawn a little smaller than a needle is long, or it would look much larger.
    let size = 0.85 * max(lengths.x, max(lengths.y, lengths.z)) + 0.1 * (lengths.x + lengths.y + lengths.z);
    let center = surface_position(point) + point.normal * (0.25 * frame.glyph_radius);
    return tensor_vertex(index, point.tet, center, frame.zoom * frame.glyph_radius / size, false);
}

// A corner of the quad around a tet's ellipsoid, which stands at `center` and is scaled into view space by `scale`.
fn tensor_vertex(index: u32, tet: u32, center: vec3f, scale: f32, is_pale: bool) -> QuadricVertex {
    let ellipsoid = ellipsoids[in_batch(tet)];
    let mesh_axes = mat3x3f(ellipsoid.first_axis, ellipsoid.second_axis, ellipsoid.third_axis);
    let axes = transpose(frame.axes) * mesh_axes * scale;

    let color = select(colormap(ellipsoid.value), frame.alarm_color.rgb, ellipsoid.is_indefinite != 0u);
    let pattern = select(f32(ellipsoid.is_asymmetric), -1.0, is_pale);
    let identity = vec3u(KIND_ELLIPSOID, tet, tet);
    return quadric_vertex(index, to_view(center), axes, vec4f(color, pattern), identity);
}

// The dot of a face's or a tet's centre. An entry is `8·tet + centre`.
@vertex
fn center_dot(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> QuadricVertex {
    let entry = list[instance];
    let tet = entry >> 3u;
    let center = entry & 7u;
    let is_tet_center = center == TET_CENTER;

    let edge_length = vertices[tets[in_batch(tet)].vertices[0]].shortest_edge * frame.zoom;
    let radius = min(0.04 * edge_length, 0.028) * select(1.0, 1.25, is_tet_center);
    let axes = mat3x3f(radius, 0.0, 0.0, 0.0, radius, 0.0, 0.0, 0.0, radius);

    let color = select(frame.face_center_color.rgb, frame.tet_center_color.rgb, is_tet_center);
    let view = to_view(tets[in_batch(tet)].centers[center].xyz);
    return quadric_vertex(index, view, axes, vec4f(color, 0.0), vec3u(KIND_DOT, entry, tet));
}

struct Hit {
    @location(0) sample: vec4u,
    @builtin(frag_depth) depth: f32,
}

// Intersects the sample's ray with the ellipsoid, in the space in which that is the unit sphere.
@fragment
fn paint_quadric(shape: QuadricVertex) -> Hit {
    let screen = to_screen(shape.clip.xy);
    let ray = toward_eye(screen);
    let to_sphere = mat3x3f(shape.first_row, shape.second_row, shape.third_row);

    // Starting level with the centre keeps the quadratic well conditioned for tiny ellipsoids.
    let start = (vec3f(screen, 0.0) + ray * shape.center.z - shape.center) * to_sphere;
    let direction = ray * to_sphere;
    let along_to_closest = -dot(start, direction) / dot(direction, direction);
    let closest = start + direction * along_to_closest;
    if dot(closest, closest) > 1.0 {
        discard;
    }
    let along = along_to_closest + sqrt((1.0 - dot(closest, closest)) / dot(direction, direction));
    let on_sphere = start + direction * along;
    let normal = normalize(to_sphere * on_sphere);

    // An asymmetric tensor has three dark bands around its first axis.
    var color = shape.color.rgb;
    let is_banded = shape.color.a > 0.5;
    if is_banded && abs(fract(on_sphere.x * 2.0 + 0.5) - 0.5) < 0.16 && abs(on_sphere.x) < 0.75 {
        color *= 0.3;
    }
    let is_pale = shape.color.a < -0.5;
    let lit_color = lit(color, normal, 0.16);
    let final_color = select(vec4f(lit_color, 1.0), faded(lit_color), is_pale);

    let identity = shape.identity;
    let sample = pack_sample(identity.x, identity.y, identity.z, 0u, normal, final_color);
    return Hit(sample, depth_at(shape.center.z + along - select(0.0, PALE_SETBACK, is_pale)));
}
