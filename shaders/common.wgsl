// What every pass shares: the view, and the layout of a sample. Prepended to the other shaders.
//
// View coordinates run right, up and toward the viewer from the camera's target, in units of half the
// panel's shorter side. Colours are sRGB-encoded except inside `lit`.

// Mirrors `FrameUniform` in src/render/uniform.rs.
struct Frame {
    axes: mat3x3f,
    focus: vec3f,
    // View units per mesh unit.
    zoom: f32,
    // From view coordinates to the tile's clip space.
    window_scale: vec2f,
    window_offset: vec2f,
    // In samples: the tile's size, its place in the panel, and the panel's size.
    tile_size: vec2f,
    tile_origin: vec2f,
    pane_size: vec2f,
    // In pixels: where the tile's first sample falls in the picture.
    picture_origin: vec2f,
    // One over the eye's distance; 0 is orthographic.
    convergence: f32,
    far: f32,
    depth_span: f32,
    supersampling: f32,
    // In samples.
    line_width: f32,
    outline_radius: f32,
    stripe_period: f32,
    occlusion_strength: f32,
    cell_scale: f32,
    ellipsoid_scale: f32,
    // The distance between isolines and the place of one, on the colormap.
    isoline_step: f32,
    isoline_anchor: f32,
    // The ground in mesh space: two axes scaled to the shadow map, and the plane.
    ground_u: vec4f,
    ground_v: vec4f,
    ground: vec4f,
    background: vec4f,
    ink: vec4f,
    alarm: vec4f,
    selection_color: vec4f,
    face_center_color: vec4f,
    tet_center_color: vec4f,
    plain_color: vec4f,
    no_value_color: vec4f,
    // The middle of what a pale ring surrounds.
    nest: vec3f,
    selection_tint: f32,
    selected: u32,
    uses_colormap: u32,
    shadow_strength: f32,
    // A typical edge's length in view units.
    edge_length: f32,
    // In samples; 0 where the tets' edges are not shown.
    surface_edge_width: f32,
    // Whether values belong to the tets, and not to the vertices.
    values_on_tets: u32,
    // Tets come in batches, and this leaves a tet's place in its own.
    batch_mask: u32,
    // From a length in the mesh to thousandths of the picture's size; huge if looks do not adapt to size.
    units_per_length: f32,
    // How far cells keep their own hues, from 0 to 1.
    variety: f32,
    // 0 for a smooth colormap.
    bands: f32,
    colormap: array<vec4f, 65>,
}

@group(0) @binding(0) var<uniform> frame: Frame;

// A sample is four words: what was drawn (kind and number), its tet, its facet and normal, and its colour
// with how strongly it is outlined.
const KIND_SHIFT = 29u;
const KIND_CELL = 1u;
const KIND_ELLIPSOID = 2u;
const KIND_SURFACE = 3u;
const KIND_DOT = 4u;
const KIND_LINE = 5u;
const KIND_TET = 6u;
const BOUNDARY_FACET = 0xffffu;

fn pack_sample(kind: u32, number: u32, tet: u32, facet: u32, normal: vec3f, color: vec4f) -> vec4u {
    let direction = pack4x8snorm(vec4f(0.0, 0.0, normal.xy));
    return vec4u((kind << KIND_SHIFT) | number, tet, direction | facet, pack4x8unorm(color));
}

fn sample_normal(sample: vec4u) -> vec3f {
    let xy = unpack4x8snorm(sample.z).zw;
    return vec3f(xy, sqrt(max(1.0 - dot(xy, xy), 0.0)));
}

fn to_view(position: vec3f) -> vec3f {
    return (position - frame.focus) * frame.axes * frame.zoom;
}

// Nearer is greater.
fn depth_at(z: f32) -> f32 {
    return (z + frame.far) / (frame.depth_span * (1.0 - frame.convergence * z));
}

fn z_at(depth: f32) -> f32 {
    let scaled = depth * frame.depth_span;
    return (scaled - frame.far) / (1.0 + scaled * frame.convergence);
}

// `lift` wins depth ties without moving the point on screen.
fn to_clip(view: vec3f, lift: f32) -> vec4f {
    let w = 1.0 - frame.convergence * view.z;
    let z = view.z + frame.far + lift * (1.0 + frame.convergence * frame.far);
    return vec4f(view.xy * frame.window_scale + frame.window_offset * w, z / frame.depth_span, w);
}

// Where a place in the tile lies in the plane of the target.
fn to_screen(sample: vec2f) -> vec2f {
    let clip = (sample / frame.tile_size * 2.0 - 1.0) * vec2f(1.0, -1.0);
    return (clip - frame.window_offset) / frame.window_scale;
}

// The ray through a place on screen is `(screen, 0) + z · toward_eye(screen)`.
fn toward_eye(screen: vec2f) -> vec3f {
    return vec3f(-frame.convergence * screen, 1.0);
}

fn samples_per_unit() -> f32 {
    return frame.window_scale.x * frame.tile_size.x / 2.0;
}

@vertex
fn cover_target(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}
