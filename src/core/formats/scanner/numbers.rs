//! The methods of [`Scanner`] that read numbers and counts. Those that take a [`Scalar`] read text from a
//! text file, and a number of that type from a binary one.

use super::Scanner;
use super::binary::Scalar;
use crate::formats::error::Result;
use crate::formats::{limits, number};
use crate::mesh::Point;

/// Numbers.
impl Scanner<'_> {
    /// Reads an integer that is text even in a binary file.
    pub(in crate::formats) fn text_integer(&mut self, expected: &str) -> Result<i64> {
        let word = self.expect_word(expected)?;
        number::integer(word).ok_or_else(|| self.unexpected(expected, word))
    }

    /// Reads an integer, which may be stored as a whole real.
    pub(in crate::formats) fn integer(&mut self, scalar: Scalar, expected: &str) -> Result<i64> {
        let Some(order) = self.byte_order else { return self.text_integer(expected) };
        if scalar.is_float() {
            let value = self.real(scalar, expected)?;
            return number::whole(value)
                .ok_or_else(|| self.error(format!("expected {expected}, found {value}")));
        }

        let bits = order.bits(self.take(scalar.size(), expected)?);
        match scalar {
            Scalar::Signed(size) => Ok(extend_sign(bits, size)),
            _ => Ok(bits as i64),
        }
    }

    pub(in crate::formats) fn integers<const N: usize>(
        &mut self,
        scalar: Scalar,
        expected: &str,
    ) -> Result<[i64; N]> {
        let mut values = [0; N];
        for value in &mut values {
            *value = self.integer(scalar, expected)?;
        }
        Ok(values)
    }

    /// Reads a label. In text, a number that is not whole names no group, and gives `None`.
    pub(in crate::formats) fn label(&mut self, scalar: Scalar, expected: &str) -> Result<Option<i64>> {
        if self.is_binary() {
            return Ok(Some(self.integer(scalar, expected)?));
        }
        let word = self.expect_word(expected)?;
        let label = number::integer(word);
        if label.is_none() && number::real(word).is_none() {
            return Err(self.unexpected(expected, word));
        }
        Ok(label)
    }

    /// Reads a real, which may be stored as an integer, and need not be finite.
    pub(in crate::formats) fn real(&mut self, scalar: Scalar, expected: &str) -> Result<f64> {
        let Some(order) = self.byte_order else {
            let word = self.expect_word(expected)?;
            return number::real(word).ok_or_else(|| self.unexpected(expected, word));
        };
        match scalar {
            Scalar::Float(4) => {
                let bits = order.bits(self.take(4, expected)?);
                Ok(f32::from_bits(bits as u32).into())
            }
            Scalar::Float(_) => {
                let bits = order.bits(self.take(8, expected)?);
                Ok(f64::from_bits(bits))
            }
            Scalar::Signed(_) | Scalar::Unsigned(_) => Ok(self.integer(scalar, expected)? as f64),
        }
    }

    /// Reads `count` values of a field, which need not be finite.
    pub(in crate::formats) fn reals(&mut self, count: usize, scalar: Scalar) -> Result<Vec<f64>> {
        let count = self.check_room(i64::try_from(count).unwrap_or(i64::MAX), "values", 1)?;
        let mut values = Vec::new();
        for _ in 0..count {
            self.report_progress()?;
            values.push(self.real(scalar, "a value")?);
        }
        Ok(values)
    }

    /// Reads three finite coordinates.
    pub(in crate::formats) fn point(&mut self, scalar: Scalar) -> Result<Point> {
        self.report_progress()?;
        let mut point = Point::zeros();
        for axis in 0..3 {
            let value = self.real(scalar, "a coordinate")?;
            point[axis] = self.check_finite(value)?;
        }
        Ok(point)
    }

    /// Returns the `coordinate` that was just read, unless it is NaN or infinite.
    pub(in crate::formats) fn check_finite(&self, coordinate: f64) -> Result<f64> {
        number::check_finite(coordinate).map_err(|error| self.locate(error))
    }

    /// Moves past `count` numbers.
    pub(in crate::formats) fn skip(&mut self, count: usize, scalar: Scalar, expected: &str) -> Result<()> {
        if self.is_binary() {
            self.take(count.saturating_mul(scalar.size()), expected)?;
        } else {
            for _ in 0..count {
                self.real(scalar, expected)?;
            }
        }
        Ok(())
    }
}

/// Counts of records. `what` names the records in the plural, and each has at least `numbers_each` numbers.
impl Scanner<'_> {
    /// Reads how many records follow, and checks that as [`check_count`](Self::check_count) does.
    pub(in crate::formats) fn count(
        &mut self,
        scalar: Scalar,
        what: &str,
        numbers_each: usize,
    ) -> Result<usize> {
        let count = self.integer(scalar, &format!("the number of {what}"))?;
        self.check_count(count, what, numbers_each)
    }

    /// As [`count`](Self::count), for a count that is text even in a binary file.
    pub(in crate::formats) fn text_count(&mut self, what: &str, numbers_each: usize) -> Result<usize> {
        let count = self.text_integer(&format!("the number of {what}"))?;
        self.check_count(count, what, numbers_each)
    }

    /// Checks that a count is safe to allocate for: the file has room for it, and it is within the limit.
    pub(in crate::formats) fn check_count(
        &self,
        count: i64,
        what: &str,
        numbers_each: usize,
    ) -> Result<usize> {
        let count = self.check_room(count, what, numbers_each)?;
        limits::check_count(count, what).map_err(|error| self.locate(error))
    }

    /// Checks that `count` is not negative, and that the rest of the file could hold so many records.
    pub(in crate::formats) fn check_room(
        &self,
        count: i64,
        what: &str,
        numbers_each: usize,
    ) -> Result<usize> {
        let Ok(count) = usize::try_from(count) else {
            return Err(self.error(format!("the number of {what} is {count}")));
        };

        // A number in text takes at least a digit and a blank, except that the last needs no blank.
        let least_bytes_per_number = if self.is_binary() { 1 } else { 2 };
        let least_bytes = count.saturating_mul(numbers_each).saturating_mul(least_bytes_per_number);
        let left = self.rest().len();
        if least_bytes > left + 1 {
            let message = format!(
                "{count} {what} cannot fit in the {left} bytes that follow, so the count is too large"
            );
            return Err(self.error(message).suspecting_cut());
        }
        Ok(count)
    }
}

/// The signed number that the lowest `size` bytes of `bits` hold in two's complement.
#[inline]
fn extend_sign(bits: u64, size: usize) -> i64 {
    let unused_bits = 64 - 8 * size;
    ((bits << unused_bits) as i64) >> unused_bits
}
