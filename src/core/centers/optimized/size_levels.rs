//! Sorts the parts of a graded mesh into a few levels of size.

use crate::linear::lanes::Real;

/// Shifting a float's bits by this leaves its exponent over 8. A level thus spans a factor of 2⁸ in a squared length.
const LEVEL_SHIFT: u32 = 55;

/// The level of each squared length, or of each inverse of one. Larger values get higher levels, in steps of sixteen
/// times the length. The steps start from the largest value, so that units do not matter.
pub(super) fn size_levels(squares: &[f64]) -> Vec<u8> {
    let largest = squares.iter().fold(0.0, |largest, &square| square.larger(largest));
    let inverse_largest = largest.recip();
    squares.iter().map(|square| ((square * inverse_largest).to_bits() >> LEVEL_SHIFT) as u8).collect()
}
