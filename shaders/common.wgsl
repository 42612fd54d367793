// What every pass shares: the layout of a sample, and the maps between spaces. It is prepended to every shader.
//
// `FrameUniform` is declared in src/render/uniform.rs, which describes each of its fields. The binding numbers of
// all shaders are mirrored in src/render/bindings.rs.
//
// View space runs right, up and toward the viewer from the camera's target, in units of half the pane's shorter
// side. Colours are sRGB-encoded, except inside `lit`.

@group(0) @binding(0) var<uniform> frame: FrameUniform;

// A sample is four words:
//   x: the identity of what was drawn, which is a kind in the top three bits and a number below them
//   y: the tet that it lies in
//   z: its facet in the low half, and the x and y of its normal in the high half
//   w: its colour, with the strength of its outlines in place of alpha
// src/render/pick.rs has the same kinds.
const KIND_SHIFT = 29u;
const KIND_CELL = 1u;
const KIND_ELLIPSOID = 2u;
const KIND_SURFACE = 3u;
const KIND_DOT = 4u;
const KIND_LINE = 5u;
const KIND_TET = 6u;

// A facet tells the sides of one cell or tet apart, so that lines can be drawn between them.
const FACET_MASK = 0xffffu;
// The facet of whatever lies in the mesh's boundary.
const BOUNDARY_FACET = 0xffffu;
// The facet of a section's fills. They bring their own lines, and their samples hold an opacity in place of the
// strength of outlines.
const SECTION_FACET = 0xfffeu;

// A line is cut off where its w falls to this, just in front of the eye.
const NEAREST_W = 0.02;

fn pack_sample(kind: u32, number: u32, tet: u32, facet: u32, normal: vec3f, color: vec4f) -> vec4u {
    let packed_normal = pack4x8snorm(vec4f(0.0, 0.0, normal.xy));
    let identity = (kind << KIND_SHIFT) | number;
    return vec4u(identity, tet, packed_normal | facet, pack4x8unorm(color));
}

// A sample's normal in view space, which always faces the viewer.
fn sample_normal(sample: vec4u) -> vec3f {
    let xy = unpack4x8snorm(sample.z).zw;
    return vec3f(xy, sqrt(max(1.0 - dot(xy, xy), 0.0)));
}

// Maps a position from mesh space to view space.
fn to_view(position: vec3f) -> vec3f {
    return (position - frame.focus) * frame.axes * frame.zoom;
}

// The value in the depth texture for a z in view space. Nearer is greater.
fn depth_at(z: f32) -> f32 {
    return (z + frame.far) / (frame.depth_span * (1.0 - frame.convergence * z));
}

// The inverse of `depth_at`.
fn z_at(depth: f32) -> f32 {
    let scaled = depth * frame.depth_span;
    return (scaled - frame.far) / (1.0 + scaled * frame.convergence);
}

// Maps a position from view space to the tile's clip space. A positive `lift` brings it nearer in depth, so that
// it wins ties, without moving it on screen.
fn to_clip(view: vec3f, lift: f32) -> vec4f {
    let w = 1.0 - frame.convergence * view.z;
    let z = view.z + frame.far + lift * (1.0 + frame.convergence * frame.far);
    return vec4f(view.xy * frame.clip_scale + frame.clip_offset * w, z / frame.depth_span, w);
}

// Maps a position in the tile's samples to the screen, which is the plane z = 0 of view space.
fn to_screen(sample: vec2f) -> vec2f {
    let clip = (sample / frame.tile_size * 2.0 - 1.0) * vec2f(1.0, -1.0);
    return (clip - frame.clip_offset) / frame.clip_scale;
}

// The ray through a position on screen is `(screen, 0) + z · toward_eye(screen)`.
fn toward_eye(screen: vec2f) -> vec3f {
    return vec3f(-frame.convergence * screen, 1.0);
}

// How many samples a view unit covers on screen.
fn samples_per_unit() -> f32 {
    return frame.clip_scale.x * frame.tile_size.x / 2.0;
}

// One triangle that covers the whole target, at depth 0.
@vertex
fn full_screen_triangle(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    let x = f32(index & 1u) * 4.0 - 1.0;
    let y = f32(index >> 1u) * 4.0 - 1.0;
    return vec4f(x, y, 0.0, 1.0);
}
