// The mesh as the geometry shaders read it, and the colours and light that they share.
//
// There are no vertex buffers. A vertex shader reads an entry of `list` and fetches the records that it names, so
// moving a vertex rewrites a few records and no list. src/pictures/drawing/entries.rs encodes the entries.

// Mirrors `VertexRecord` in src/pictures/drawing/records.rs.
struct Vertex {
    position: vec3f,
    // Its position on the colormap.
    value: f32,
    // Its cell's own colour.
    color: u32,
    // Whether its cell's mass is negative.
    is_negative: u32,
    shortest_edge: f32,
    // Roughly the width of its cell.
    width: f32,
}

// Mirrors `TetRecord` in src/pictures/drawing/records.rs.
struct Tet {
    vertices: array<u32, 4>,
    // The centres of the four faces, then the tet's. The w of each is the tet's position on the colormap.
    centers: array<vec4f, 5>,
    // How far along each edge its centre lies, from the lower corner to the higher.
    edge_centers: array<f32, 6>,
    // One bit for each of the 24 sub-tets, set if it is inside out.
    negative_volumes: u32,
    // One bit for each sub-tet, set if its triangle on the tet's surface is inside out.
    negative_areas: u32,
}

// Mirrors `SurfaceRecord` in src/pictures/drawing/records.rs.
struct SurfacePoint {
    // Its barycentric coordinates in `tet`.
    weights: vec4f,
    normal: vec3f,
    tet: u32,
}

@group(0) @binding(1) var<storage> vertices: array<Vertex>;
// One batch of the tets. Index it through `in_batch`.
@group(0) @binding(2) var<storage> tets: array<Tet>;
@group(0) @binding(3) var<storage> list: array<u32>;
// The corners of a surface's triangles, three at a time, or the points at which thinned ellipsoids stand.
@group(0) @binding(5) var<storage> surface: array<SurfacePoint>;

// The bit of a list's entry that has it drawn pale, as the ring around an isolated selection is.
const PALE = 0x80000000u;
// What is pale is taken to lie this much further back, so that it never hides what it surrounds.
const PALE_SETBACK = 1.5;
// The index of a tet's own centre in `Tet.centers`.
const TET_CENTER = 4u;

// A tet's index in `tets`, given its index in the mesh.
fn in_batch(tet: u32) -> u32 {
    return tet & frame.batch_mask;
}

// The position on the colormap at one of a tet's vertices.
fn value_at(tet: u32, vertex: u32) -> f32 {
    if frame.values_on_tets != 0u {
        return tets[in_batch(tet)].centers[TET_CENTER].w;
    }
    return vertices[vertex].value;
}

fn corner_position(tet: u32, corner: u32) -> vec3f {
    return vertices[tets[in_batch(tet)].vertices[corner]].position;
}

fn surface_position(point: SurfacePoint) -> vec3f {
    let corners = mat4x3f(
        corner_position(point.tet, 0u),
        corner_position(point.tet, 1u),
        corner_position(point.tet, 2u),
        corner_position(point.tet, 3u),
    );
    return corners * point.weights;
}

// One of the other three corners: `CORNER_ORDERS[corner][0][side % 3]`. The constant packs that table, with a byte
// for each corner and two bits for each side.
fn other_corner(corner: u32, side: u32) -> u32 {
    return (0x18342c39u >> (corner * 8u + side % 3u * 2u)) & 3u;
}

// The six corners of two triangles that fill the square from -1 to 1. The constants have a bit for each corner.
fn quad_corner(index: u32) -> vec2f {
    let x = f32((0x16u >> index) & 1u);
    let y = f32((0x34u >> index) & 1u);
    return vec2f(x, y) * 2.0 - 1.0;
}

// The colour at a position on the colormap. A hugely negative position stands for no value.
fn colormap(value: f32) -> vec3f {
    if value < -1e7 {
        return frame.no_value_color.rgb;
    }
    let band = min(floor(saturate(value) * frame.color_bands), frame.color_bands - 1.0);
    let middle_of_band = (band + 0.5) / max(frame.color_bands, 1.0);
    // The table has 64 steps, as `COLORMAP_STEPS` in src/render/uniform.rs says.
    let position = select(saturate(value), middle_of_band, frame.color_bands > 0.0) * 64.0;
    let low = min(u32(position), 63u);
    return mix(frame.colormap[low].rgb, frame.colormap[low + 1u].rgb, position - f32(low));
}

// The colour of the stripes on what is inside out, at a position in the tile's samples.
fn stripe_color(sample: vec2f) -> vec3f {
    let in_pane = sample + frame.tile_origin;
    let is_on_stripe = fract((in_pane.x + in_pane.y) / frame.stripe_period) < 0.5;
    return select(vec3f(1.0, 0.93, 0.92), frame.alarm_color.rgb, is_on_stripe);
}

// The scale of something pale. It shrinks to nothing as it comes between the eye and the selection.
fn pale_scale(position: vec3f) -> f32 {
    let outward = normalize((position - frame.selection_center) * frame.axes + vec3f(0.0, 0.0, 1e-20));
    return 1.0 - smoothstep(0.15, 0.3, outward.z);
}

// The pale version of a lit colour, with the strength of its outlines.
fn faded(color: vec3f) -> vec4f {
    return vec4f(mix(color, frame.background_color.rgb, 0.62), 0.2);
}

// Lights a colour with a broad key light from the upper left, a weak fill and a sky, all fixed to the camera. A
// surface that faces the viewer keeps its colour, so that it can be read against the colorbar.
fn lit(color: vec3f, normal: vec3f, gloss: f32) -> vec3f {
    let key = saturate(dot(normal, vec3f(-0.42, 0.57, 0.706)) * 0.8 + 0.2);
    let fill = saturate(dot(normal, vec3f(0.8, -0.1, 0.59)));
    let sky = vec3f(0.36, 0.37, 0.41) + 0.09 * normal.y;
    let light = sky + vec3f(0.72, 0.70, 0.65) * key * sqrt(key) + 0.24 * fill;

    // The key light's highlight has the exponent 32.
    var shine = saturate(dot(normal, vec3f(-0.227, 0.308, 0.924)));
    for (var squarings = 0; squarings < 5; squarings++) {
        shine *= shine;
    }

    // Squaring stands in for the sRGB curve, at a fraction of its cost.
    return sqrt(saturate(color * color * light + gloss * shine));
}
