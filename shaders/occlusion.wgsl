// Ambient occlusion from a whole panel's depth, so that the tiles of a large figure share one result.
// A texel holds the light that arrives, and its z for depth-aware filtering.

@group(0) @binding(1) var samples: texture_2d<u32>;
@group(0) @binding(2) var depths: texture_depth_2d;
@group(0) @binding(3) var noisy: texture_2d<f32>;

const TAPS = 20;
const NOTHING = -1e9;

fn position_at(sample: vec2f) -> vec3f {
    let texel = clamp(vec2i(sample), vec2i(0), vec2i(frame.tile_size) - 1);
    let screen = to_screen(floor(sample) + 0.5);
    return vec3f(screen, 0.0) + toward_eye(screen) * z_at(textureLoad(depths, texel, 0));
}

// The target has one texel for each `frame.supersampling` samples.
@fragment
fn gather_occlusion(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    let center = texel.xy * frame.supersampling - frame.tile_origin;
    let sample = textureLoad(samples, vec2i(center), 0);
    if sample.x == 0u {
        return vec4f(1.0, NOTHING, 0.0, 0.0);
    }
    let position = position_at(center);
    let normal = sample_normal(sample);
    // Sixteen turns of one spiral tile the plane; the blur averages exactly one of each.
    let cell = vec2u(texel.xy) & vec2u(3u);
    let turn = (f32((cell.x * 4u + cell.y) * 7u % 16u) + 0.5) / 16.0;
    let angle = (f32(cell.x + cell.y * 4u) + 0.5) * 0.3927;
    var direction = vec2f(cos(angle), sin(angle));
    var blocked = 0.0;
    for (var tap = 0; tap < TAPS; tap++) {
        // Near taps find the gaps between cells, and far ones the folds of the shape.
        let share = (f32(tap) + turn) / f32(TAPS);
        let reach = 0.006 + 0.26 * share * share;
        let to_other = position_at(center + direction * reach * samples_per_unit()) - position;
        let distance = length(to_other) + 1e-6;
        let is_near = saturate(1.6 - distance / (0.12 + 4.0 * reach));
        blocked += saturate((dot(to_other, normal) - 1e-3) / distance - 0.1) * is_near;
        direction = mat2x2f(-0.7374, 0.6755, -0.6755, -0.7374) * direction;
    }
    return vec4f(saturate(1.0 - 1.7 * blocked / f32(TAPS)), position.z, 0.0, 0.0);
}

@fragment
fn blur_occlusion(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    let own = textureLoad(noisy, vec2i(texel.xy), 0);
    if own.y == NOTHING {
        return own;
    }
    let last = vec2i(textureDimensions(noisy)) - 1;
    let tolerance = 10.0 * frame.supersampling / samples_per_unit();
    var sum = vec2f(0.0);
    for (var y = -2; y <= 2; y++) {
        for (var x = -2; x <= 2; x++) {
            let other = textureLoad(noisy, clamp(vec2i(texel.xy) + vec2i(x, y), vec2i(0), last), 0);
            let footprint = select(1.0, 0.5, abs(x) == 2) * select(1.0, 0.5, abs(y) == 2);
            sum += vec2f(other.x, 1.0) * footprint * saturate(2.0 - abs(other.y - own.y) / tolerance);
        }
    }
    return vec4f(sum.x / sum.y, own.y, 0.0, 0.0);
}
