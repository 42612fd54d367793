// What cells and tets share: flat facets, whose look follows their size on screen.

const STRIPED = 0x10000u;
const FADED = 0x20000u;

struct Solid {
    @builtin(position) clip: vec4f,
    @location(0) view: vec3f,
    // The kind and number, the tet, the facet with the flags above, and the colour with the strength of its outline.
    @location(1) @interpolate(flat) identity: vec4u,
    // A normal to lean toward, and how far.
    @location(2) @interpolate(flat) lean: u32,
}

// From 0 for what is a speck on screen to 1 for what is large enough to be seen in full detail.
fn detail_of(width: f32) -> f32 {
    return saturate((width * frame.units_per_length - 4.0) / 32.0);
}

@fragment
fn paint_solid(solid: Solid) -> @location(0) vec4u {
    let lean = unpack4x8snorm(solid.lean);
    let own = normalize(cross(dpdy(solid.view), dpdx(solid.view)) * 1e6 + vec3f(0.0, 0.0, 1e-12));
    let normal = normalize(mix(own, vec3f(lean.xy, abs(lean.z)), lean.w));
    let identity = solid.identity;
    var color = unpack4x8unorm(identity.w);
    if (identity.z & STRIPED) != 0u {
        let place = solid.clip.xy + frame.tile_origin;
        let is_crimson = fract((place.x + place.y) / frame.stripe_period) < 0.5;
        color = vec4f(select(vec3f(1.0, 0.93, 0.92), frame.alarm.rgb, is_crimson), color.a);
    }
    color = vec4f(lit(color.rgb, normal, 0.03), color.a);
    if (identity.z & FADED) != 0u {
        color = faded(color.rgb);
    }
    return pack_sample(0u, identity.x, identity.y, identity.z & 0xffffu, normal, color);
}
