//! Random numbers that are the same on every run.

/// What SplitMix64 adds to its state at each step: 2⁶⁴ over the golden ratio.
const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// Number `index` of the SplitMix64 sequence for `seed`, as a value in [−1, 1).
///
/// Scene files store only the seed, so this must never change.
#[inline]
pub fn signed_noise(seed: u64, index: u64) -> f64 {
    let state = mix(seed).wrapping_add(index.wrapping_add(1).wrapping_mul(GOLDEN_GAMMA));
    let top_53_bits = mix(state) >> 11;
    top_53_bits as f64 / (1_u64 << 52) as f64 - 1.0
}

/// SplitMix64's output function, which lets every bit of its input affect every bit of its result.
#[inline]
fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
