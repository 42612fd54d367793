//! The ways in which a binary file stores a number.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// Joins up to eight bytes into one unsigned number.
    #[inline]
    pub(in crate::formats) fn bits(self, bytes: &[u8]) -> u64 {
        let append_byte = |bits: u64, &byte: &u8| (bits << 8) | u64::from(byte);
        match self {
            Self::Big => bytes.iter().fold(0, append_byte),
            Self::Little => bytes.iter().rev().fold(0, append_byte),
        }
    }
}

/// The type of a binary number, with its size in bytes. It makes no difference in a text file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    /// C's `int`.
    pub(in crate::formats) const INT: Self = Self::Signed(4);
    /// C's `double`.
    pub(in crate::formats) const DOUBLE: Self = Self::Float(8);

    #[inline]
    pub(in crate::formats) fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) | Self::Float(size) => size,
        }
    }

    #[inline]
    pub(in crate::formats) fn is_float(self) -> bool {
        matches!(self, Self::Float(_))
    }
}
