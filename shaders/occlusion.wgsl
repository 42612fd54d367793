// Computes ambient occlusion from the depths of a whole pane, so that the tiles of a large figure share one result.
//
// `gather_occlusion` tests a spiral of taps around each texel, turned differently from one texel to the next, and
// `blur_occlusion` averages the noise away. A texel holds the light that arrives, and its z, by which the filters
// keep to one surface.

@group(0) @binding(1) var samples: texture_2d<u32>;
@group(0) @binding(2) var depths: texture_depth_2d;
@group(0) @binding(3) var noisy_occlusion: texture_2d<f32>;

const TAPS = 20;
// The z of a texel at which nothing was drawn.
const BACKGROUND_Z = -1e9;

// The point in view space that was drawn at a sample.
fn position_at(sample: vec2f) -> vec3f {
    let texel = clamp(vec2i(sample), vec2i(0), vec2i(frame.tile_size) - 1);
    let screen = to_screen(floor(sample) + 0.5);
    return vec3f(screen, 0.0) + toward_eye(screen) * z_at(textureLoad(depths, texel, 0));
}

// The target has one texel for each pixel.
@fragment
fn gather_occlusion(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    let center = texel.xy * frame.supersampling - frame.tile_origin;
    let sample = textureLoad(samples, vec2i(center), 0);
    if sample.x == 0u {
        return vec4f(1.0, BACKGROUND_Z, 0.0, 0.0);
    }
    let position = position_at(center);
    let normal = sample_normal(sample);

    // Each texel of a 4 × 4 block has its own version of the spiral, and the blur averages exactly one of each.
    let in_block = vec2u(texel.xy) & vec2u(3u);
    let jitter = (f32((in_block.x * 4u + in_block.y) * 7u % 16u) + 0.5) / 16.0;
    let angle = (f32(in_block.x + in_block.y * 4u) + 0.5) * 0.3927;
    var direction = vec2f(cos(angle), sin(angle));

    var blocked = 0.0;
    for (var tap = 0; tap < TAPS; tap++) {
        // Near taps find the gaps between cells, and far ones the folds of the shape.
        let fraction = (f32(tap) + jitter) / f32(TAPS);
        let reach = 0.006 + 0.26 * fraction * fraction;
        let to_other = position_at(center + direction * reach * samples_per_unit()) - position;
        let distance = length(to_other) + 1e-6;
        let nearness = saturate(1.6 - distance / (0.12 + 4.0 * reach));
        let elevation = (dot(to_other, normal) - 1e-3) / distance;
        blocked += saturate(elevation - 0.1) * nearness;
        // The next tap is turned by the golden angle.
        direction = mat2x2f(-0.7374, 0.6755, -0.6755, -0.7374) * direction;
    }
    let light = saturate(1.0 - 1.7 * blocked / f32(TAPS));
    return vec4f(light, position.z, 0.0, 0.0);
}

// Averages a box four texels wide, leaving out those at another depth.
@fragment
fn blur_occlusion(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    let own = textureLoad(noisy_occlusion, vec2i(texel.xy), 0);
    if own.y == BACKGROUND_Z {
        return own;
    }
    let last_texel = vec2i(textureDimensions(noisy_occlusion)) - 1;
    let z_tolerance = 10.0 * frame.supersampling / samples_per_unit();

    // The weighted light is in x, and the total weight in y.
    var sum = vec2f(0.0);
    for (var y = -2; y <= 2; y++) {
        for (var x = -2; x <= 2; x++) {
            let other_texel = clamp(vec2i(texel.xy) + vec2i(x, y), vec2i(0), last_texel);
            let other = textureLoad(noisy_occlusion, other_texel, 0);
            let box_weight = select(1.0, 0.5, abs(x) == 2) * select(1.0, 0.5, abs(y) == 2);
            let depth_weight = saturate(2.0 - abs(other.y - own.y) / z_tolerance);
            sum += vec2f(other.x, 1.0) * box_weight * depth_weight;
        }
    }
    return vec4f(sum.x / sum.y, own.y, 0.0, 0.0);
}
