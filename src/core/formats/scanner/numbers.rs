//! Reads numbers and counts, as text or binary.

use super::Scanner;
use crate::formats::error::Result;
use crate::formats::{limits, number};
use crate::mesh::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// Up to eight bytes as one unsigned number.
    pub(in crate::formats) fn bits(self, bytes: &[u8]) -> u64 {
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        match self {
            Self::Big => bytes.iter().fold(0, push),
            Self::Little => bytes.iter().rev().fold(0, push),
        }
    }
}

/// How a binary number is stored, with its size in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    pub(in crate::formats) const INT: Self = Self::Signed(4);
    pub(in crate::formats) const DOUBLE: Self = Self::Float(8);

    pub(in crate::formats) fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }
}

impl Scanner<'_> {
    pub(in crate::formats) fn text_integer(&mut self, expected: &str) -> Result<i64> {
        let word = self.expect_word(expected)?;
        number::integer(word).ok_or_else(|| self.unexpected(expected, word))
    }

    /// A label. One that is no whole number names no group, and counts as none.
    pub(in crate::formats) fn label(&mut self, scalar: Scalar, expected: &str) -> Result<Option<i64>> {
        if self.byte_order.is_some() {
            return self.integer(scalar, expected).map(Some);
        }
        let word = self.expect_word(expected)?;
        match number::integer(word) {
            None if number::real(word).is_none() => Err(self.unexpected(expected, word)),
            label => Ok(label),
        }
    }

    /// An integer that is stored as `scalar` if the file is binary.
    pub(in crate::formats) fn integer(&mut self, scalar: Scalar, expected: &str) -> Result<i64> {
        let Some(order) = self.byte_order else { return self.text_integer(expected) };
        if let Scalar::Float(_) = scalar {
            let value = self.real(scalar, expected)?;
            return number::whole(value)
                .ok_or_else(|| self.error(format!("expected {expected}, found {value}")));
        }
        let bits = order.bits(self.take(scalar.size(), expected)?);
        let spare = 64 - 8 * scalar.size();
        Ok(if let Scalar::Signed(_) = scalar { ((bits << spare) as i64) >> spare } else { bits as i64 })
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

    /// A real that is stored as `scalar` if the file is binary.
    pub(in crate::formats) fn real(&mut self, scalar: Scalar, expected: &str) -> Result<f64> {
        let Some(order) = self.byte_order else {
            let word = self.expect_word(expected)?;
            return number::real(word).ok_or_else(|| self.unexpected(expected, word));
        };
        Ok(match scalar {
            Scalar::Float(4) => f32::from_bits(order.bits(self.take(4, expected)?) as u32).into(),
            Scalar::Float(_) => f64::from_bits(order.bits(self.take(8, expected)?)),
            _ => self.integer(scalar, expected)? as f64,
        })
    }

    /// The values of a field, which need not be finite.
    pub(in crate::formats) fn reals(&mut self, count: usize, scalar: Scalar) -> Result<Vec<f64>> {
        let count = self.check_room(i64::try_from(count).unwrap_or(i64::MAX), "values", 1)?;
        (0..count).map(|_| self.report().and_then(|()| self.real(scalar, "a value"))).collect()
    }

    pub(in crate::formats) fn point(&mut self, scalar: Scalar) -> Result<Point> {
        self.report()?;
        let mut point = Point::zeros();
        for axis in 0..3 {
            let value = self.real(scalar, "a coordinate")?;
            point[axis] = self.finite(value)?;
        }
        Ok(point)
    }

    pub(in crate::formats) fn finite(&self, coordinate: f64) -> Result<f64> {
        number::finite(coordinate).map_err(|error| self.locate(error))
    }

    /// Moves past `count` numbers that are stored as `scalar` if the file is binary.
    pub(in crate::formats) fn skip(&mut self, count: usize, scalar: Scalar, expected: &str) -> Result<()> {
        if self.byte_order.is_some() {
            return self.take(count.saturating_mul(scalar.size()), expected).map(drop);
        }
        (0..count).try_for_each(|_| self.real(scalar, expected).map(drop))
    }

    /// Reads how many `what` follow, and checks it as [`check_count`](Self::check_count) does.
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

    /// Makes a count safe to allocate for: it is within the limit, and the file has room for it.
    pub(in crate::formats) fn check_count(
        &self,
        count: i64,
        what: &str,
        numbers_each: usize,
    ) -> Result<usize> {
        let count = self.check_room(count, what, numbers_each)?;
        limits::check_count(count, what).map_err(|error| self.locate(error))
    }

    /// Checks that the rest of the file could hold `count` records.
    pub(in crate::formats) fn check_room(
        &self,
        count: i64,
        what: &str,
        numbers_each: usize,
    ) -> Result<usize> {
        let count =
            usize::try_from(count).map_err(|_| self.error(format!("the number of {what} is {count}")))?;
        let (left, least_bytes) = (self.rest().len(), if self.byte_order.is_some() { 1 } else { 2 });
        if count.saturating_mul(numbers_each).saturating_mul(least_bytes) > left + 1 {
            let message = format!(
                "{count} {what} cannot fit in the {left} bytes that follow, so the count is too large"
            );
            return Err(self.error(message).suspecting_cut());
        }
        Ok(count)
    }
}
