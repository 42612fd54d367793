//! Numbers as C, Fortran and scripts write them.

use super::error::{ReadError, Result};

/// Integers up to here are exact in an `f64`.
const MAX_EXACT: f64 = (1_u64 << 53) as f64;

/// An integer, also one written as a real: `7`, `+7`, `7.`, `7.0e+00`.
pub(super) fn integer(word: &[u8]) -> Option<i64> {
    if (1..=18).contains(&word.len()) && word.iter().all(u8::is_ascii_digit) {
        return Some(word.iter().fold(0, |value, digit| 10 * value + i64::from(digit - b'0')));
    }
    str::from_utf8(word).ok()?.parse().ok().or_else(|| whole(real(word)?))
}

pub(super) fn whole(value: f64) -> Option<i64> {
    (value.fract() == 0.0 && value.abs() <= MAX_EXACT).then_some(value as i64)
}

pub(super) fn finite(coordinate: f64) -> Result<f64> {
    if !coordinate.is_finite() {
        return Err(ReadError::new(format!("a coordinate is {coordinate}; it must be a finite number")));
    }
    Ok(coordinate)
}

/// A real, also NaN and the infinities. Fortran marks the exponent with `D` or `Q`, and drops the
/// letter when the exponent has three digits.
pub(super) fn real(word: &[u8]) -> Option<f64> {
    let text = str::from_utf8(word).ok()?;
    text.parse()
        .ok()
        .or_else(|| {
            let (mantissa, exponent) = text.split_once(['D', 'd', 'Q', 'q']).or_else(|| {
                let (mantissa, exponent) = text.split_at(text.rfind(['+', '-'])?);
                (mantissa.contains('.') && exponent.len() == 4).then_some((mantissa, exponent))
            })?;
            format!("{mantissa}e{exponent}").parse().ok()
        })
        .or_else(|| windows_spelling(text))
}

/// Microsoft's C library writes NaN as `-nan(ind)`.
fn windows_spelling(text: &str) -> Option<f64> {
    text.split_once('(')
        .filter(|(_, rest)| rest.ends_with(')'))?
        .0
        .parse()
        .ok()
        .filter(|value: &f64| value.is_nan())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fortran_reals_are_read() {
        for (word, value) in
            [("1.5D+01", 15.0), ("-.5d0", -0.5), ("2.", 2.0), ("0.1-101", 1e-102), ("+1Q1", 10.0)]
        {
            assert_eq!(real(word.as_bytes()), Some(value), "{word}");
        }
        for word in ["", "D", "1,5", "1.0-2.0", "1.0-2", "1D", "End"] {
            assert_eq!(real(word.as_bytes()), None, "{word}");
        }
    }

    #[test]
    fn integers_may_be_written_as_reals() {
        let words = ["7", "+7", "007", "7.", "7.000e+00", "-7", "7.5", "1e30", "nan"];
        let seven = Some(7);
        assert_eq!(
            words.map(|word| integer(word.as_bytes())),
            [seven, seven, seven, seven, seven, Some(-7), None, None, None]
        );
    }
}
