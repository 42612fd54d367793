// From samples to pixels: outlines and occlusion, then the average of each pixel over the ground's shadow.

@group(0) @binding(1) var samples: texture_2d<u32>;
@group(0) @binding(2) var depths: texture_depth_2d;
@group(0) @binding(3) var occlusion: texture_2d<f32>;
@group(0) @binding(4) var shadow: texture_2d<f32>;
@group(0) @binding(5) var smooth_sampler: sampler;
@group(0) @binding(6) var shaded: texture_2d<f32>;

fn sample_at(texel: vec2i) -> vec4u {
    return textureLoad(samples, clamp(texel, vec2i(0), vec2i(frame.tile_size) - 1), 0);
}

// How dark a line parts two samples. Comparing what was drawn finds a cell's real edges, where the
// neighbour beyond it changes, even when the triangles along them have no area.
fn contrast(own: vec4u, other: vec4u) -> f32 {
    let kind = own.x >> KIND_SHIFT;
    let other_kind = other.x >> KIND_SHIFT;
    if other_kind == KIND_LINE {
        return 0.0;
    }
    // What is small on screen loses the lines between its facets, and then most of its border.
    let detail = f32(own.w >> 24u) / 255.0;
    if kind != other_kind || (own.x != other.x && kind != KIND_SURFACE) {
        return mix(0.4, 1.0, min(2.0 * detail, 1.0));
    }
    let facet = own.z & 0xffffu;
    let is_crease = facet == BOUNDARY_FACET && dot(sample_normal(own), sample_normal(other)) < 0.7;
    return select(0.0, 0.75 * detail * detail, facet != (other.z & 0xffffu) || is_crease);
}

// The strongest contrast within `radius`, and whether the selection ends there.
fn ring(own: vec4u, texel: vec2i, radius: f32) -> vec2f {
    var found = vec2f(0.0);
    // Diagonal taps at radius 1 would double the weight of slanted lines.
    let taps = select(select(12, 8, radius < 4.5), 4, radius < 1.5);
    let angle = 6.2831853 / f32(taps);
    let turn = mat2x2f(cos(angle), sin(angle), -sin(angle), cos(angle));
    var offset = vec2f(radius, 0.0);
    for (var tap = 0; tap < taps; tap++) {
        let other = sample_at(texel + vec2i(round(offset)));
        found = max(found, vec2f(contrast(own, other), f32(other.x != own.x)));
        offset = turn * offset;
    }
    return found;
}

fn outline(own: vec4u, texel: vec2i) -> f32 {
    let inner = floor(frame.outline_radius);
    var strength = ring(own, texel, inner + 1.0).x * (frame.outline_radius - inner);
    if inner > 0.0 {
        strength = max(strength, ring(own, texel, inner).x);
    }
    return strength;
}

// Bilinear, among the texels that lie at this sample's depth.
fn arriving_light(sample: vec2f, z: f32) -> f32 {
    let size = vec2f(textureDimensions(occlusion));
    let place = (sample + frame.tile_origin) / frame.pane_size * size - 0.5;
    let tolerance = 6.0 / min(size.x, size.y);
    var sum = vec2f(1e-12);
    for (var corner = 0; corner < 4; corner++) {
        let texel = floor(place) + vec2f(f32(corner & 1), f32(corner >> 1u));
        let other = textureLoad(occlusion, vec2i(clamp(texel, vec2f(0.0), size - 1.0)), 0);
        let nearness = 1.001 - abs(texel - place);
        let gap = (other.y - z) / tolerance;
        sum += vec2f(other.x, 1.0) * nearness.x * nearness.y / (1.0 + gap * gap);
    }
    return sum.x / sum.y;
}

fn ground_shadow(sample: vec2f) -> f32 {
    let screen = to_screen(sample);
    let start = vec4f(frame.focus + frame.axes * vec3f(screen, 0.0) / frame.zoom, 1.0);
    let ray = vec4f(frame.axes * toward_eye(screen), 0.0);
    let rise = dot(frame.ground, ray);
    let along = -dot(frame.ground, start) / max(rise, 1e-4);
    let point = start + ray * along;
    let darkness = textureSampleLevel(shadow, smooth_sampler, vec2f(dot(frame.ground_u, point), dot(frame.ground_v, point)), 0.0).r;
    // It fades out before the panel's edge, so that a figure has no visible border on the page.
    let place = sample + frame.tile_origin;
    let room = min(place, frame.pane_size - place) / min(frame.pane_size.x, frame.pane_size.y);
    let fade = smoothstep(vec2f(0.003), vec2f(0.12, 0.085), room);
    let is_before_eye = f32(along * frame.zoom * frame.convergence < 1.0);
    return darkness * frame.shadow_strength * smoothstep(0.0, 0.08, rise) * fade.x * fade.y * is_before_eye;
}

// Premultiplied. The depth test leaves out the samples where nothing was drawn.
@fragment
fn shade(@builtin(position) sample: vec4f) -> @location(0) vec4f {
    let texel = vec2i(sample.xy);
    let own = textureLoad(samples, texel, 0);
    var color = unpack4x8unorm(own.w).rgb;
    if own.x >> KIND_SHIFT == KIND_LINE {
        return vec4f(color, 1.0);
    }
    if frame.occlusion_strength > 0.0 {
        let light = arriving_light(sample.xy, z_at(textureLoad(depths, texel, 0)));
        color *= 1.0 - frame.occlusion_strength * (1.0 - light) * vec3f(1.0, 0.98, 0.9);
    }
    if frame.outline_radius > 0.0 {
        color *= 1.0 - 0.52 * outline(own, texel);
    }
    if own.x == frame.selected {
        let border = ring(own, texel, round(2.5 * frame.line_width)).y;
        color = mix(color, frame.selection_color.rgb, max(border, frame.selection_tint));
    }
    return vec4f(color, 1.0);
}

fn first_sample(pixel: vec2f) -> vec2i {
    return vec2i(round((floor(pixel) - frame.picture_origin) * frame.supersampling));
}

// Straight alpha: an edge pixel has the object's own colour, so it leaves no fringe on any page.
@fragment
fn resolve_color(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let side = i32(frame.supersampling);
    let first = first_sample(pixel.xy);
    var sum = vec4f(0.0);
    for (var index = 0; index < side * side; index++) {
        sum += textureLoad(shaded, first + vec2i(index % side, index / side), 0);
    }
    sum /= f32(side * side);
    sum += vec4f(0.02, 0.03, 0.06, 1.0) * ground_shadow(vec2f(first) + 0.5 * frame.supersampling) * (1.0 - sum.a);
    sum += vec4f(frame.background.rgb, 1.0) * frame.background.a * (1.0 - sum.a);
    return select(vec4f(frame.background.rgb, 0.0), vec4f(sum.rgb / sum.a, sum.a), sum.a > 0.002);
}

// What the pointer would pick: the element, its tet and its z.
@fragment
fn resolve_identity(@builtin(position) pixel: vec4f) -> @location(0) vec4u {
    let texel = first_sample(pixel.xy) + i32(frame.supersampling) / 2;
    return vec4u(textureLoad(samples, texel, 0).xy, bitcast<u32>(z_at(textureLoad(depths, texel, 0))), 0u);
}
