// Hands the picture to the window and marks what the pointer is over, so hovering redraws no geometry.

@group(0) @binding(1) var picture: texture_2d<f32>;
@group(0) @binding(2) var identities: texture_2d<u32>;
@group(0) @binding(3) var<uniform> hovered: vec4u;

@fragment
fn present(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let texel = vec2i(pixel.xy);
    var color = textureLoad(picture, texel, 0).rgb;
    if hovered.x != 0u && textureLoad(identities, texel, 0).x == hovered.x {
        color = mix(color, vec3f(1.0, 0.97, 0.85), 0.45);
    }
    return vec4f(select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color < vec3f(0.04045)), 1.0);
}
