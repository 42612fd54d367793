// Copies the picture to the window's texture and highlights what the pointer is over. It is a pass of its own, so
// that hovering redraws no geometry.

@group(0) @binding(1) var picture: texture_2d<f32>;
@group(0) @binding(2) var identities: texture_2d<u32>;
// `HoverUniform` is declared in src/render/uniform.rs.
@group(0) @binding(3) var<uniform> hover: HoverUniform;

@fragment
fn present(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let texel = vec2i(pixel.xy);
    var color = textureLoad(picture, texel, 0).rgb;
    if hover.identity != 0u && textureLoad(identities, texel, 0).x == hover.identity {
        color = mix(color, vec3f(1.0, 0.97, 0.85), 0.45);
    }

    // The target encodes what is written as sRGB, so the colour is decoded first.
    let decoded = select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color < vec3f(0.04045));
    return vec4f(decoded, 1.0);
}
