// Turns samples into pixels. `shade` applies occlusion, outlines and the selection's highlight to each sample, and
// `resolve_color` averages those of each pixel over the ground's shadow and the background.

@group(0) @binding(1) var samples: texture_2d<u32>;
@group(0) @binding(2) var depths: texture_depth_2d;
@group(0) @binding(3) var occlusion: texture_2d<f32>;
@group(0) @binding(4) var shadow: texture_2d<f32>;
@group(0) @binding(5) var linear_sampler: sampler;
@group(0) @binding(6) var shaded: texture_2d<f32>;

fn sample_at(texel: vec2i) -> vec4u {
    return textureLoad(samples, clamp(texel, vec2i(0), vec2i(frame.tile_size) - 1), 0);
}

// How dark the line between two samples is, from 0 to 1. Comparing what was drawn finds a cell's real edges, where
// the neighbour beyond it changes, even when the triangles along them have no area.
fn line_strength(own: vec4u, other: vec4u) -> f32 {
    let kind = own.x >> KIND_SHIFT;
    let other_kind = other.x >> KIND_SHIFT;
    if other_kind == KIND_LINE {
        return 0.0;
    }

    // What is small on screen loses the lines between its facets, and then most of its border.
    let detail = f32(own.w >> 24u) / 255.0;
    let is_border = kind != other_kind || (own.x != other.x && kind != KIND_SURFACE);
    if is_border {
        return mix(0.4, 1.0, min(2.0 * detail, 1.0));
    }
    let facet = own.z & FACET_MASK;
    let is_crease = facet == BOUNDARY_FACET && dot(sample_normal(own), sample_normal(other)) < 0.7;
    return select(0.0, 0.75 * detail * detail, facet != (other.z & FACET_MASK) || is_crease);
}

// Compares a sample with those on a circle around it. Returns the strongest line to any of them in x, and in y
// 1 if any has another identity.
fn compare_with_ring(own: vec4u, texel: vec2i, radius: f32) -> vec2f {
    var found = vec2f(0.0);
    // Diagonal taps at radius 1 would double the weight of slanted lines.
    let taps = select(select(12, 8, radius < 4.5), 4, radius < 1.5);
    let angle = 6.2831853 / f32(taps);
    let rotation = mat2x2f(cos(angle), sin(angle), -sin(angle), cos(angle));

    var offset = vec2f(radius, 0.0);
    for (var tap = 0; tap < taps; tap++) {
        let other = sample_at(texel + vec2i(round(offset)));
        found = max(found, vec2f(line_strength(own, other), f32(other.x != own.x)));
        offset = rotation * offset;
    }
    return found;
}

// The strength of the outline at a sample. The fractional part of its radius is a fainter ring outside the rest.
fn outline(own: vec4u, texel: vec2i) -> f32 {
    let whole_radius = floor(frame.outline_radius);
    var strength = compare_with_ring(own, texel, whole_radius + 1.0).x * (frame.outline_radius - whole_radius);
    if whole_radius > 0.0 {
        strength = max(strength, compare_with_ring(own, texel, whole_radius).x);
    }
    return strength;
}

// The ambient light at a sample, interpolated bilinearly among the texels of occlusion that lie at its depth.
fn ambient_light(sample: vec2f, z: f32) -> f32 {
    let size = vec2f(textureDimensions(occlusion));
    let position = (sample + frame.tile_origin) / frame.pane_size * size - 0.5;
    let z_tolerance = 6.0 / min(size.x, size.y);

    // The weighted light is in x, and the total weight in y.
    var sum = vec2f(1e-12);
    for (var corner = 0; corner < 4; corner++) {
        let texel = floor(position) + vec2f(f32(corner & 1), f32(corner >> 1u));
        let other = textureLoad(occlusion, vec2i(clamp(texel, vec2f(0.0), size - 1.0)), 0);
        let nearness = 1.001 - abs(texel - position);
        let z_gap = (other.y - z) / z_tolerance;
        sum += vec2f(other.x, 1.0) * nearness.x * nearness.y / (1.0 + z_gap * z_gap);
    }
    return sum.x / sum.y;
}

// How dark the ground is where a sample's ray meets it.
fn ground_shadow(sample: vec2f) -> f32 {
    // The ray is in mesh space, and runs toward the eye.
    let screen = to_screen(sample);
    let start = vec4f(frame.focus + frame.axes * vec3f(screen, 0.0) / frame.zoom, 1.0);
    let ray = vec4f(frame.axes * toward_eye(screen), 0.0);
    let rise = dot(frame.ground_height, ray);
    let along = -dot(frame.ground_height, start) / max(rise, 1e-4);
    let on_ground = start + ray * along;
    let uv = vec2f(dot(frame.ground_u, on_ground), dot(frame.ground_v, on_ground));
    let darkness = textureSampleLevel(shadow, linear_sampler, uv, 0.0).r;

    // The shadow fades out before the pane's edge, so that a figure has no visible border on the page.
    let in_pane = sample + frame.tile_origin;
    let to_edge = min(in_pane, frame.pane_size - in_pane) / min(frame.pane_size.x, frame.pane_size.y);
    let fade = smoothstep(vec2f(0.003), vec2f(0.12, 0.085), to_edge);

    let is_seen_from_above = smoothstep(0.0, 0.08, rise);
    let is_before_eye = f32(along * frame.zoom * frame.convergence < 1.0);
    return darkness * frame.shadow_strength * is_seen_from_above * fade.x * fade.y * is_before_eye;
}

// A sample's final colour, with premultiplied alpha. The depth test leaves out the samples where nothing was drawn.
@fragment
fn shade(@builtin(position) sample: vec4f) -> @location(0) vec4f {
    let texel = vec2i(sample.xy);
    let own = textureLoad(samples, texel, 0);
    var color = unpack4x8unorm(own.w).rgb;
    if own.x >> KIND_SHIFT == KIND_LINE {
        return vec4f(color, 1.0);
    }

    let is_section = (own.z & FACET_MASK) == SECTION_FACET;
    if frame.occlusion_strength > 0.0 && !is_section {
        let light = ambient_light(sample.xy, z_at(textureLoad(depths, texel, 0)));
        color *= 1.0 - frame.occlusion_strength * (1.0 - light) * vec3f(1.0, 0.98, 0.9);
    }
    if frame.outline_radius > 0.0 && !is_section {
        color *= 1.0 - 0.52 * outline(own, texel);
    }
    if own.x == frame.selected_identity {
        // A tile's margin allows for this radius, as `WIDEST_OUTLINE` in src/render/renderer.rs.
        let border = compare_with_ring(own, texel, round(2.5 * frame.line_width)).y;
        color = mix(color, frame.selection_color.rgb, max(border, frame.selection_tint));
    }
    return vec4f(color, 1.0) * select(1.0, unpack4x8unorm(own.w).a, is_section);
}

// The top left sample of a pixel of the picture.
fn first_sample(pixel: vec2f) -> vec2i {
    return vec2i(round((floor(pixel) - frame.picture_origin) * frame.supersampling));
}

// A pixel's colour, with straight alpha. A pixel at an edge has the object's own colour, so that it leaves no
// fringe on any page.
@fragment
fn resolve_color(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let side = i32(frame.supersampling);
    let first = first_sample(pixel.xy);
    var sum = vec4f(0.0);
    for (var index = 0; index < side * side; index++) {
        sum += textureLoad(shaded, first + vec2i(index % side, index / side), 0);
    }
    sum /= f32(side * side);

    // The shadow goes behind that, and the background behind both.
    let darkness = ground_shadow(vec2f(first) + 0.5 * frame.supersampling);
    sum += vec4f(0.02, 0.03, 0.06, 1.0) * darkness * (1.0 - sum.a);
    sum += vec4f(frame.background_color.rgb, 1.0) * frame.background_color.a * (1.0 - sum.a);

    let clear = vec4f(frame.background_color.rgb, 0.0);
    return select(clear, vec4f(sum.rgb / sum.a, sum.a), sum.a > 0.002);
}

// What the pointer would pick at a pixel: the identity, the tet and the z of its middle sample.
@fragment
fn resolve_identity(@builtin(position) pixel: vec4f) -> @location(0) vec4u {
    let texel = first_sample(pixel.xy) + i32(frame.supersampling) / 2;
    let identity_and_tet = textureLoad(samples, texel, 0).xy;
    let z = z_at(textureLoad(depths, texel, 0));
    return vec4u(identity_and_tet, bitcast<u32>(z), 0u);
}
