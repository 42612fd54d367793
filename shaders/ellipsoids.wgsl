// Ellipsoids and dots. Each instance is one quad whose pixels cast a ray, so it is round at any size.

// Mirrors src/drawing/records.rs.
struct Ellipsoid {
    center: vec3f,
    value: f32,
    first: vec3f,
    is_indefinite: u32,
    second: vec3f,
    is_asymmetric: u32,
    third: vec3f,
}

@group(0) @binding(4) var<storage> ellipsoids: array<Ellipsoid>;

struct Quadric {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) center: vec3f,
    // The rows of the map from view space to the unit sphere.
    @location(1) @interpolate(flat) first: vec3f,
    @location(2) @interpolate(flat) second: vec3f,
    @location(3) @interpolate(flat) third: vec3f,
    // Alpha is 1 if it is banded, and -1 if it is pale.
    @location(4) @interpolate(flat) color: vec4f,
    // The kind, the number and the tet.
    @location(5) @interpolate(flat) identity: vec3u,
}

// `axes` are the orthogonal semi-axes in view space.
fn quadric(index: u32, center: vec3f, axes: mat3x3f, color: vec4f, identity: vec3u) -> Quadric {
    // Perspective shears what is off centre, and enlarges its near side.
    let shear = frame.convergence * center.xy / (1.0 - frame.convergence * center.z);
    let rows = transpose(axes);
    let reach = vec2f(length(rows[0] + shear.x * rows[2]), length(rows[1] + shear.y * rows[2]));
    let growth = 1.0 / max(1.0 - frame.convergence * length(rows[2]) / (1.0 - frame.convergence * center.z), 0.2);
    let corner = center + vec3f(quad_corner(index) * reach * growth * 1.02, 0.0);
    return Quadric(
        to_clip(corner, 0.0),
        center,
        axes[0] / dot(axes[0], axes[0]),
        axes[1] / dot(axes[1], axes[1]),
        axes[2] / dot(axes[2], axes[2]),
        color,
        identity,
    );
}

// The list holds tets.
@vertex
fn tensor(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Quadric {
    let tet = list[instance] & ~PALE;
    let is_pale = list[instance] >= PALE;
    let shape = ellipsoids[in_batch(tet)];
    let scale = frame.zoom * frame.ellipsoid_scale * select(1.0, pale_scale(shape.center), is_pale);
    let axes = transpose(frame.axes) * mat3x3f(shape.first, shape.second, shape.third) * scale;
    let color = select(colormap(shape.value), frame.alarm.rgb, shape.is_indefinite != 0u);
    return quadric(index, to_view(shape.center), axes, vec4f(color, select(f32(shape.is_asymmetric), -1.0, is_pale)), vec3u(KIND_ELLIPSOID, tet, tet));
}

// The list holds `8·tet + centre`.
@vertex
fn center_dot(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Quadric {
    let entry = list[instance];
    let tet = entry >> 3u;
    let is_tet_center = (entry & 7u) == 4u;
    let size = vertices[tets[in_batch(tet)].vertices[0]].shortest_edge * frame.zoom;
    let radius = min(0.04 * size, 0.028) * select(1.0, 1.25, is_tet_center);
    let axes = mat3x3f(radius, 0.0, 0.0, 0.0, radius, 0.0, 0.0, 0.0, radius);
    let color = select(frame.face_center_color.rgb, frame.tet_center_color.rgb, is_tet_center);
    return quadric(index, to_view(tets[in_batch(tet)].centers[entry & 7u].xyz), axes, vec4f(color, 0.0), vec3u(KIND_DOT, entry, tet));
}

struct Hit {
    @location(0) sample: vec4u,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn paint_quadric(shape: Quadric) -> Hit {
    let screen = to_screen(shape.clip.xy);
    let ray = toward_eye(screen);
    let to_sphere = mat3x3f(shape.first, shape.second, shape.third);
    // Starting level with the centre keeps the quadratic well conditioned for tiny ellipsoids.
    let start = (vec3f(screen, 0.0) + ray * shape.center.z - shape.center) * to_sphere;
    let step = ray * to_sphere;
    let nearest = -dot(start, step) / dot(step, step);
    let miss = start + step * nearest;
    if dot(miss, miss) > 1.0 {
        discard;
    }
    let along = nearest + sqrt((1.0 - dot(miss, miss)) / dot(step, step));
    let on_sphere = start + step * along;
    let normal = normalize(to_sphere * on_sphere);
    var color = shape.color.rgb;
    if shape.color.a > 0.5 && abs(fract(on_sphere.x * 2.0 + 0.5) - 0.5) < 0.16 && abs(on_sphere.x) < 0.75 {
        color *= 0.3;
    }
    let identity = shape.identity;
    let shaded = lit(color, normal, 0.16);
    let sample = pack_sample(identity.x, identity.y, identity.z, 0u, normal, select(vec4f(shaded, 1.0), faded(shaded), shape.color.a < -0.5));
    return Hit(sample, depth_at(shape.center.z + along - select(0.0, PALE_SETBACK, shape.color.a < -0.5)));
}
