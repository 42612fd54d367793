//! Parses numbers as C, Fortran and scripts write them.

use super::error::{ReadError, Result};

/// Integers up to this size are exact in an `f64`.
const MAX_EXACT: f64 = (1_u64 << 53) as f64;

/// A number of this many digits always fits in an `i64`.
const MAX_SAFE_DIGITS: usize = 18;

/// Parses an integer, also one that is written as a real: `7`, `+7`, `7.`, `7.0e+00`.
pub(super) fn integer(word: &[u8]) -> Option<i64> {
    // Nearly every integer is a short run of digits, which needs no check for UTF-8 or overflow.
    if (1..=MAX_SAFE_DIGITS).contains(&word.len()) && word.iter().all(u8::is_ascii_digit) {
        return Some(word.iter().fold(0, |value, digit| 10 * value + i64::from(digit - b'0')));
    }
    let text = str::from_utf8(word).ok()?;
    if let Ok(value) = text.parse() {
        return Some(value);
    }
    whole(real(word)?)
}

/// The integer that `value` equals, if it is a whole number that is small enough to be exact.
pub(super) fn whole(value: f64) -> Option<i64> {
    let is_exact_integer = value.fract() == 0.0 && value.abs() <= MAX_EXACT;
    is_exact_integer.then_some(value as i64)
}

/// Returns `coordinate`, unless it is NaN or infinite.
pub(super) fn check_finite(coordinate: f64) -> Result<f64> {
    if !coordinate.is_finite() {
        return Err(ReadError::new(format!("a coordinate is {coordinate}; it must be a finite number")));
    }
    Ok(coordinate)
}

/// Parses a real, which may be NaN or infinite.
pub(super) fn real(word: &[u8]) -> Option<f64> {
    let text = str::from_utf8(word).ok()?;
    if let Ok(value) = text.parse() {
        return Some(value);
    }
    if let Some(value) = fortran_real(text) {
        return Some(value);
    }
    microsoft_nan(text)
}

fn fortran_real(text: &str) -> Option<f64> {
    let (mantissa, exponent) = split_fortran_exponent(text)?;
    format!("{mantissa}e{exponent}").parse().ok()
}

/// Splits a real into its mantissa and its exponent. Fortran marks the exponent with `D` or `Q`, and drops
/// the letter when the exponent has three digits, as in `0.1-101`.
fn split_fortran_exponent(text: &str) -> Option<(&str, &str)> {
    if let Some(parts) = text.split_once(['D', 'd', 'Q', 'q']) {
        return Some(parts);
    }
    let last_sign = text.rfind(['+', '-'])?;
    let (mantissa, exponent) = text.split_at(last_sign);
    let has_three_digits = exponent.len() == "-101".len();
    (mantissa.contains('.') && has_three_digits).then_some((mantissa, exponent))
}

/// Parses NaN as Microsoft's C library writes it: `-nan(ind)`.
fn microsoft_nan(text: &str) -> Option<f64> {
    let (number, suffix) = text.split_once('(')?;
    if !suffix.ends_with(')') {
        return None;
    }
    let value: f64 = number.parse().ok()?;
    value.is_nan().then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fortran_reals_are_read() {
        let reals = [("1.5D+01", 15.0), ("-.5d0", -0.5), ("2.", 2.0), ("0.1-101", 1e-102), ("+1Q1", 10.0)];
        for (word, value) in reals {
            assert_eq!(real(word.as_bytes()), Some(value), "{word}");
        }
        for word in ["", "D", "1,5", "1.0-2.0", "1.0-2", "1D", "End"] {
            assert_eq!(real(word.as_bytes()), None, "{word}");
        }
    }

    #[test]
    fn integers_may_be_written_as_reals() {
        for word in ["7", "+7", "007", "7.", "7.000e+00"] {
            assert_eq!(integer(word.as_bytes()), Some(7), "{word}");
        }
        assert_eq!(integer(b"-7"), Some(-7));
        for word in ["7.5", "1e30", "nan"] {
            assert_eq!(integer(word.as_bytes()), None, "{word}");
        }
    }
}
