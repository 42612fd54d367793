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
    let lean = unpack4x8snorm(solid.lean);
    // The factor and the tiny z keep the normal of a minute or degenerate facet finite.
    let facet_normal = normalize(cross(dpdy(solid.view), dpdx(solid.view)) * 1e6 + vec3f(0.0, 0.0, 1e-12));
    let normal = normalize(mix(facet_normal, vec3f(lean.xy, abs(lean.z)), lean.w));

    let sample = solid.sample;
    var color = unpack4x8unorm(sample.w);
    if (sample.z & STRIPED) != 0u {
        let in_pane = solid.clip.xy + frame.tile_origin;
        let is_on_stripe = fract((in_pane.x + in_pane.y) / frame.stripe_period) < 0.5;
        color = vec4f(select(vec3f(1.0, 0.93, 0.92), frame.alarm_color.rgb, is_on_stripe), color.a);
    }
    color = vec4f(lit(color.rgb, normal, 0.03), color.a);
    if (sample.z & FADED) != 0u {
        color = faded(color.rgb);
    }
    // The identity has its kind already.
    return pack_sample(0u, sample.x, sample.y, sample.z & FACET_MASK, normal, color);
}
