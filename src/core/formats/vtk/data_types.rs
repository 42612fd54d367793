//! VTK's types for the numbers in an array.

use crate::formats::scanner::Scalar;

/// The type of number that has this name, in the legacy or the XML format. Bits are read as whole bytes.
pub(super) fn scalar_named(name: &[u8]) -> Option<Scalar> {
    let name = name.to_ascii_lowercase();
    let scalar = match name.strip_prefix(b"vtktype").unwrap_or(&name) {
        b"int8" | b"char" | b"signed_char" => Scalar::Signed(1),
        b"uint8" | b"unsigned_char" | b"bit" => Scalar::Unsigned(1),
        b"int16" | b"short" => Scalar::Signed(2),
        b"uint16" | b"unsigned_short" => Scalar::Unsigned(2),
        // Legacy files store ids in four bytes, whatever their size in memory.
        b"int32" | b"int" | b"vtkidtype" => Scalar::Signed(4),
        b"uint32" | b"unsigned_int" => Scalar::Unsigned(4),
        b"int64" | b"long" | b"long_long" => Scalar::Signed(8),
        b"uint64" | b"unsigned_long" | b"unsigned_long_long" => Scalar::Unsigned(8),
        b"float32" | b"float" => Scalar::Float(4),
        b"float64" | b"double" => Scalar::Float(8),
        _ => return None,
    };
    Some(scalar)
}

/// Unpacks a binary array of bits, which was read as `bytes`, into at most `count` values of 0 or 1. The
/// highest bit of each byte comes first.
pub(super) fn unpack_bits(bytes: &[f64], count: usize) -> Vec<f64> {
    let bits_of = |byte: u8| (0..8).rev().map(move |shift| f64::from((byte >> shift) & 1));
    bytes.iter().flat_map(|&byte| bits_of(byte as u8)).take(count).collect()
}
