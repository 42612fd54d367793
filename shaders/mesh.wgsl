// The mesh as the geometry shaders read it, and the light that they share. Vertex shaders fetch what a
// list names, so moving a vertex rewrites a few records and no list.

// These mirror src/drawing/records.rs.
struct Vertex {
    position: vec3f,
    // Its place on the colormap.
    value: f32,
    color: u32,
    is_negative: u32,
    shortest_edge: f32,
    // About that of its cell.
    width: f32,
}

struct Tet {
    vertices: array<u32, 4>,
    // The centres of the four faces, then the tet's. Each is followed by the tet's place on the colormap.
    centers: array<vec4f, 5>,
    edge_centers: array<f32, 6>,
    // One bit for each of the 24 sub-tets, and for each one's triangle on the tet's surface.
    negative_volumes: u32,
    negative_areas: u32,
}

@group(0) @binding(1) var<storage> vertices: array<Vertex>;
@group(0) @binding(2) var<storage> tets: array<Tet>;
@group(0) @binding(3) var<storage> list: array<u32>;

// In a list's entry.
const PALE = 0x80000000u;

fn in_batch(tet: u32) -> u32 {
    return tet & frame.batch_mask;
}

// The place on the colormap at one of a tet's vertices.
fn value_at(tet: u32, vertex: u32) -> f32 {
    if frame.values_on_tets != 0u {
        return tets[in_batch(tet)].centers[4].w;
    }
    return vertices[vertex].value;
}

fn corner_position(tet: u32, corner: u32) -> vec3f {
    return vertices[tets[in_batch(tet)].vertices[corner]].position;
}

// The corner at `place` (0 to 2, wrapping) in the first row of `CORNER_ORDERS[corner]`.
fn other_corner(corner: u32, place: u32) -> u32 {
    return (0x18342c39u >> (corner * 8u + place % 3u * 2u)) & 3u;
}

// Two triangles as the corners of the square from -1 to 1.
fn quad_corner(index: u32) -> vec2f {
    return vec2f(f32((0x16u >> index) & 1u), f32((0x34u >> index) & 1u)) * 2.0 - 1.0;
}

fn colormap(value: f32) -> vec3f {
    if value < -1e7 {
        return frame.no_value_color.rgb;
    }
    let banded = (min(floor(saturate(value) * frame.bands), frame.bands - 1.0) + 0.5) / max(frame.bands, 1.0);
    let place = select(saturate(value), banded, frame.bands > 0.0) * 64.0;
    let low = min(u32(place), 63u);
    return mix(frame.colormap[low].rgb, frame.colormap[low + 1u].rgb, place - f32(low));
}

// What is pale is taken to lie this much further back, so that it never hides what it surrounds.
const PALE_SETBACK = 1.5;

// What is pale makes way for the eye: it shrinks to nothing as it comes in front of the nest's middle.
fn pale_scale(position: vec3f) -> f32 {
    let outward = normalize((position - frame.nest) * frame.axes + vec3f(0.0, 0.0, 1e-20));
    return 1.0 - smoothstep(0.15, 0.3, outward.z);
}

// A lit colour, and how strongly it is outlined.
fn faded(color: vec3f) -> vec4f {
    return vec4f(mix(color, frame.background.rgb, 0.62), 0.2);
}

// A broad key light from the upper left, a weak fill and a sky, all fixed to the camera. A surface that
// faces the viewer keeps its colour, so that it can be read against the colorbar.
fn lit(color: vec3f, normal: vec3f, gloss: f32) -> vec3f {
    let key = saturate(dot(normal, vec3f(-0.42, 0.57, 0.706)) * 0.8 + 0.2);
    let fill = saturate(dot(normal, vec3f(0.8, -0.1, 0.59)));
    let light = vec3f(0.36, 0.37, 0.41) + 0.09 * normal.y + vec3f(0.72, 0.70, 0.65) * key * sqrt(key) + 0.24 * fill;
    var shine = saturate(dot(normal, vec3f(-0.227, 0.308, 0.924)));
    for (var squarings = 0; squarings < 5; squarings++) {
        shine *= shine;
    }
    // Squaring stands in for the sRGB curve, at a fraction of its cost.
    return sqrt(saturate(color * color * light + gloss * shine));
}
