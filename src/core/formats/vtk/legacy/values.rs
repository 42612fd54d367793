//! Reads or skips the values of an array in a legacy VTK file.

use crate::formats::error::{Result, quoted};
use crate::formats::number;
use crate::formats::remarks::Remarks;
use crate::formats::scanner::{Scalar, Scanner, words};
use crate::formats::vtk::data_array::surplus_warning;
use crate::formats::vtk::data_types::{scalar_named, unpack_bits};

/// Reads the name of a type, which is the last word before an array's values, and moves on to those.
pub(super) fn read_type_and_start_data(scanner: &mut Scanner) -> Result<Scalar> {
    const EXPECTED: &str = "a type such as float or int";
    let name = scanner.expect_word(EXPECTED)?;
    let scalar = scalar_named(name).ok_or_else(|| scanner.unexpected(EXPECTED, name))?;
    scanner.start_binary_data();
    Ok(scalar)
}

/// Reads `count` numbers of the type with this name, which is in lower case.
pub(super) fn read_numbers(scanner: &mut Scanner, count: usize, type_name: &[u8]) -> Result<Vec<f64>> {
    let Some(scalar) = scalar_named(type_name) else {
        return Err(scanner.error(format!("{} is not one of VTK's types", quoted(type_name))));
    };
    if type_name == b"bit" && scanner.is_binary() {
        let bytes = scanner.reals(count.div_ceil(8), scalar)?;
        return Ok(unpack_bits(&bytes, count));
    }
    scanner.reals(count, scalar)
}

/// Moves past any numbers that follow the `announced` ones of an array in text, and warns of them.
pub(super) fn skip_surplus(scanner: &mut Scanner, name: &str, announced: usize, remarks: &mut Remarks) {
    if scanner.is_binary() {
        return;
    }
    let mut surplus = 0;
    while scanner.peek_word().and_then(number::real).is_some() {
        scanner.word();
        surplus += 1;
    }
    if surplus > 0 {
        remarks.warn(surplus_warning(name, announced + surplus, announced));
    }
}

/// Moves from the end of an array's header past its `count` strings. `type_name` is in lower case.
pub(super) fn skip_strings(scanner: &mut Scanner, count: usize, type_name: &[u8]) -> Result<()> {
    let rest_of_header_line = scanner.rest_of_line();
    if scanner.is_binary() && type_name != b"variant" {
        for _ in 0..count {
            skip_binary_string(scanner)?;
        }
        return Ok(());
    }

    // Each string is one word on a line of its own, and may be empty. In text, the first may follow the
    // header.
    let mut lines_left = scanner.check_room(count as i64, "strings", 0)?;
    if scanner.is_text() && words(rest_of_header_line).next().is_some() {
        lines_left = lines_left.saturating_sub(1);
    }
    while lines_left > 0 && !scanner.rest().is_empty() {
        scanner.rest_of_line();
        lines_left -= 1;
    }
    Ok(())
}

/// Moves past a string that begins with its length, in big-endian order. The top two bits of that tell how
/// many bytes the length takes: 3 stands for one byte, 2 for two, 1 for four and 0 for eight.
fn skip_binary_string(scanner: &mut Scanner) -> Result<()> {
    const EXPECTED: &str = "a string of the field";
    let first_byte = scanner.take(1, EXPECTED)?[0];
    let width = 8 >> (first_byte >> 6);

    let mut length = usize::from(first_byte & 0b0011_1111);
    for &byte in scanner.take(width - 1, EXPECTED)? {
        length = (length << 8) | usize::from(byte);
    }
    scanner.take(length, EXPECTED)?;
    Ok(())
}
