//! Takes a deck's lines, without the `**` comments, and splits its data lines into fields and numbers.

use crate::formats::error::{ReadError, Result};
use crate::formats::number;
use crate::formats::scanner::{Scanner, is_blank, trim};

/// The next line that is neither blank nor a comment.
pub(super) fn next_line<'a>(scanner: &mut Scanner<'a>) -> Option<&'a [u8]> {
    loop {
        let line = scanner.line()?;
        if !line.starts_with(b"**") {
            return Some(line);
        }
    }
}

/// The fields of a data line, including empty ones. A line with no comma is split at blanks.
pub(super) fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let data = without_comment_or_end_commas(line);
    let has_commas = data.contains(&b',');
    let is_separator = move |&byte: &u8| if has_commas { byte == b',' } else { is_blank(byte) };
    data.split(is_separator).map(trim).filter(move |field| has_commas || !field.is_empty())
}

/// A data line without any comment after it, and without the commas at its end, which only say that the
/// record may go on.
fn without_comment_or_end_commas(line: &[u8]) -> &[u8] {
    let comment_start = memchr::memchr(b'*', line).unwrap_or(line.len());
    let data = &line[..comment_start];
    match data.iter().rposition(|&byte| byte != b',' && !is_blank(byte)) {
        Some(last) => &data[..=last],
        None => &[],
    }
}

/// Parses a field of the line that `scanner` has just read.
pub(super) fn parse_integer(field: &[u8], expected: &str, scanner: &Scanner) -> Result<i64> {
    number::integer(field).ok_or_else(|| unexpected_field(field, expected, scanner))
}

/// Parses a field of the line that `scanner` has just read. An empty field is zero.
pub(super) fn parse_coordinate(field: &[u8], scanner: &Scanner) -> Result<f64> {
    if field.is_empty() {
        return Ok(0.0);
    }
    let value = number::real(field).ok_or_else(|| unexpected_field(field, "a coordinate", scanner))?;
    scanner.check_finite(value)
}

fn unexpected_field(field: &[u8], expected: &str, scanner: &Scanner) -> ReadError {
    let error = scanner.unexpected(expected, field);
    if field.contains(&b'<') { with_parameter_advice(error) } else { error }
}

/// Adds to an error about a `<name>` why it was not replaced by a value.
pub(super) fn with_parameter_advice(error: ReadError) -> ReadError {
    error.with_advice(
        "no *PARAMETER gives that a value which can be worked out, so write the value in its place",
    )
}
