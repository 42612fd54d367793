// What cells and tets share: the fragment shader of flat facets, whose look follows their size on screen.

// Flags that a vertex shader sets above the facet in `SolidVertex.sample.z`.
const STRIPED = 0x10000u;
const FADED = 0x20000u;

struct SolidVertex {
    @builtin(position) clip: vec4f,
    @location(0) view: vec3f,
    // The sample to write, but with the flags above in place of its normal, and its colour not yet lit.
    @location(1) @interpolate(flat) sample: vec4u,
    // A normal that the facet's own leans toward, and in w how far, packed into four bytes.
    @location(2) @interpolate(flat) lean: u32,
}

// From 0 for a width that is a speck on screen, to 1 for one that is large enough to be seen in full detail.
fn detail_of(width: f32) -> f32 {
    return saturate((width * frame.units_per_length - 4.0) / 32.0);
}

@fragment
fn paint_solid(solid: SolidVertex) -> @location(0) vec4u {
    return solid_sample(solid);
}

// What lies behind a section is cut off at its plane. That has a shader of its own, since one that may discard is slower.
@fragment
fn paint_cut_solid(solid: SolidVertex) -> @location(0) vec4u {
    let sample = solid_sample(solid);
    if dot(vec4f(solid.view, 1.0), frame.section_plane) < 0.0 {
        discard;
    }
    // Muted colours set the mesh back from its section. Those that stand for values, and warnings, stay as they are.
    let color = unpack4x8unorm(sample.w);
    let is_muted = frame.uses_colormap == 0u && color.r < 2.5 * color.g;
    let grey = vec3f(0.25 + 0.8 * dot(color.rgb, vec3f(0.3, 0.59, 0.11)));
    return vec4u(sample.xyz, pack4x8unorm(vec4f(mix(color.rgb, grey, select(0.0, 0.7, is_muted)), color.a)));
}

fn solid_sample(solid: SolidVertex) -> vec4u {
    let lean = unpack4x8snorm(solid.lean);
    // The factor and the tiny z keep the normal of a minute or degenerate facet finite.
    let facet_normal = normalize(cross(dpdy(solid.view), dpdx(solid.view)) * 1e6 + vec3f(0.0, 0.0, 1e-12));
    let normal = normalize(mix(facet_normal, vec3f(lean.xy, abs(lean.z)), lean.w));

    let sample = solid.sample;
    var color = unpack4x8unorm(sample.w);
    if (sample.z & STRIPED) != 0u {
        color = vec4f(stripe_color(solid.clip.xy), color.a);
    }
    color = vec4f(lit(color.rgb, normal, 0.03), color.a);
    if (sample.z & FADED) != 0u {
        color = faded(color.rgb);
    }
    // The identity has its kind already.
    return pack_sample(0u, sample.x, sample.y, sample.z & FACET_MASK, normal, color);
}
