// Draws what src/pictures/drawing/sketch.rs builds: the fills of a section, glass, and strokes. The fills are opaque
// samples. Glass and strokes are blended over the shaded picture, with premultiplied alpha, and cannot be picked.

// Mirrors `FillRecord`.
struct Fill {
    corners: array<vec4f, 3>,
    color: u32,
    vertex: u32,
    tet: u32,
    flags: u32,
}

const FILL_STRIPED = 1u;
const FILL_OF_TET = 2u;

// Mirrors `GlassRecord`.
struct GlassPoint {
    position: vec3f,
    color: u32,
    normal: vec3f,
    is_one_sided: u32,
}

// Mirrors `StrokeRecord`.
struct Stroke {
    start: vec3f,
    // In widths of an ordinary line.
    width: f32,
    end: vec3f,
    // In mesh space.
    max_width: f32,
    color: u32,
}

@group(0) @binding(6) var<storage> fills: array<Fill>;
@group(0) @binding(7) var<storage> glass: array<GlassPoint>;
@group(0) @binding(8) var<storage> strokes: array<Stroke>;

// How much is left of something at this position in view space. It falls from 1 to 0 at the rim of the lens.
fn left_by_lens(view: vec3f) -> f32 {
    let distance = length(view - to_view(frame.lens_center)) / frame.zoom;
    return 1.0 - smoothstep(frame.lens_fade.x, frame.lens_fade.y, distance);
}

// The same, where an explanation also fades before the pane's edge, so that no piece is sliced off there.
fn left_in_pane(view: vec3f, sample: vec2f) -> f32 {
    let in_pane = sample + frame.tile_origin;
    let to_edge = min(in_pane, frame.pane_size - in_pane) / min(frame.pane_size.x, frame.pane_size.y);
    let before_edge = smoothstep(0.005, 0.055, min(to_edge.x, to_edge.y));
    return left_by_lens(view) * select(1.0, before_edge, frame.fades_at_pane_edge != 0u);
}

// As `to_clip`, but just behind the near plane if the sketch shows through whatever hides it.
fn sketch_clip(view: vec3f, lift: f32) -> vec4f {
    let clip = to_clip(view, lift);
    return vec4f(clip.xy, select(clip.z, 0.9999 * clip.w, frame.sketch_shows_through != 0u), clip.w);
}

struct FillVertex {
    @builtin(position) clip: vec4f,
    @location(0) view: vec3f,
    // The fill's colour, vertex, tet and flags.
    @location(1) @interpolate(flat) fill: vec4u,
}

@vertex
fn section_fill(@builtin(vertex_index) index: u32) -> FillVertex {
    let view = to_view(fills[index / 3u].corners[index % 3u].xyz);
    let fill = fills[index / 3u];
    return FillVertex(to_clip(view, 0.0), view, vec4u(fill.color, fill.vertex, fill.tet, fill.flags));
}

// A fill is not lit, so that its colour can be read against the colorbar from any side.
@fragment
fn paint_fill(point: FillVertex) -> @location(0) vec4u {
    let opacity = left_by_lens(point.view);
    if opacity <= 0.0 {
        discard;
    }
    let flags = point.fill.w;
    let color = select(unpack4x8unorm(point.fill.x).rgb, stripe_color(point.clip.xy), (flags & FILL_STRIPED) != 0u);
    let is_of_tet = (flags & FILL_OF_TET) != 0u;
    let kind = select(KIND_CELL, KIND_TET, is_of_tet);
    let number = select(point.fill.y, point.fill.z, is_of_tet);
    return pack_sample(kind, number, point.fill.z, SECTION_FACET, vec3f(0.0, 0.0, 1.0), vec4f(color, opacity));
}

struct GlassVertex {
    @builtin(position) clip: vec4f,
    @location(0) view: vec3f,
    @location(1) normal: vec3f,
    @location(2) @interpolate(flat) color: vec4f,
    @location(3) @interpolate(flat) is_one_sided: u32,
}

@vertex
fn glass_corner(@builtin(vertex_index) index: u32) -> GlassVertex {
    let point = glass[index];
    let view = to_view(point.position);
    let color = unpack4x8unorm(point.color);
    return GlassVertex(sketch_clip(view, 0.0), view, point.normal * frame.axes, color, point.is_one_sided);
}

@fragment
fn paint_glass(point: GlassVertex) -> @location(0) vec4f {
    let faces_eye = dot(point.normal, toward_eye(to_screen(point.clip.xy))) >= 0.0;
    if !faces_eye && point.is_one_sided != 0u {
        discard;
    }
    let normal = normalize(point.normal) * select(-1.0, 1.0, faces_eye);
    let gloss = select(0.0, 0.16, point.is_one_sided != 0u);
    // Light passes through a pane, so it is shaded less than a solid.
    let color = mix(point.color.rgb, lit(point.color.rgb, normal, gloss), select(0.55, 1.0, point.is_one_sided != 0u));
    return vec4f(color, 1.0) * point.color.a * left_in_pane(point.view, point.clip.xy);
}

struct StrokeVertex {
    @builtin(position) clip: vec4f,
    @location(0) view: vec3f,
    // The two ends, in the tile's samples.
    @location(1) @interpolate(flat) ends: vec4f,
    @location(2) @interpolate(flat) color: vec4f,
    // In samples.
    @location(3) @interpolate(flat) width: f32,
}

fn to_samples(clip: vec4f) -> vec2f {
    return (clip.xy / clip.w * vec2f(0.5, -0.5) + 0.5) * frame.tile_size;
}

// A corner of a quad that covers a stroke with its round ends.
@vertex
fn stroke_corner(@builtin(vertex_index) index: u32) -> StrokeVertex {
    let stroke = strokes[index / 6u];
    let corner = quad_corner(index % 6u);
    var start = to_view(stroke.start);
    var end = to_view(stroke.end);

    // An end behind the eye has no position on screen.
    let start_w = 1.0 - frame.convergence * start.z;
    let end_w = 1.0 - frame.convergence * end.z;
    if max(start_w, end_w) < NEAREST_W {
        return StrokeVertex();
    } else if start_w < NEAREST_W {
        start = mix(end, start, (end_w - NEAREST_W) / (end_w - start_w));
    } else if end_w < NEAREST_W {
        end = mix(start, end, (start_w - NEAREST_W) / (start_w - end_w));
    }

    // src/render/section_svg.rs finds the same width.
    let widest = stroke.max_width * frame.zoom * samples_per_unit() * frame.thinned_line_factor;
    let width = min(stroke.width * frame.line_width, widest);
    let lift = 3.0 * max(width, 1.0) / samples_per_unit() + 1.5e-3;
    let first = sketch_clip(start, lift);
    let second = sketch_clip(end, lift);

    let ends = vec4f(to_samples(first), to_samples(second));
    let span = ends.zw - ends.xy;
    let along = select(vec2f(1.0, 0.0), normalize(span), length(span) > 1e-3);
    let offset = (along * corner.x + vec2f(-along.y, along.x) * corner.y) * (0.5 * width + 1.0);
    let clip = select(first, second, corner.x > 0.0);
    let moved = clip + vec4f(offset * vec2f(2.0, -2.0) / frame.tile_size * clip.w, 0.0, 0.0);
    return StrokeVertex(moved, select(start, end, corner.x > 0.0), ends, unpack4x8unorm(stroke.color), width);
}

@fragment
fn paint_stroke(stroke: StrokeVertex) -> @location(0) vec4f {
    let span = stroke.ends.zw - stroke.ends.xy;
    let from_start = stroke.clip.xy - stroke.ends.xy;
    let distance = length(from_start - span * saturate(dot(from_start, span) / max(dot(span, span), 1e-6)));
    // A stroke that is thinner than a sample is drawn as wide as one, and fainter.
    let coverage = saturate(0.5 * max(stroke.width, 1.0) + 0.5 - distance) * min(stroke.width, 1.0);
    return vec4f(stroke.color.rgb, 1.0) * stroke.color.a * coverage * left_in_pane(stroke.view, stroke.clip.xy);
}
