//! Reads legacy VTK up to version 5.1: keyword lines, each followed by its numbers as text or binary.

mod array_header;
mod arrays;
mod cell_list;
mod polygons;
mod sections;
mod values;

use super::data_set::describe_other_data_set;
use super::partition;
use crate::formats::content::Content;
use crate::formats::error::{ReadErrorExt, Result};
use crate::formats::reading::Reading;
use crate::formats::scanner::{ByteOrder, Scanner, equals_any_case};
use crate::progress::Progress;
use sections::{DataSetKind, Sections};

pub(in crate::formats) fn read(bytes: &[u8], reading: Reading, progress: &Progress) -> Result<Content> {
    let scanner = &mut Scanner::new(bytes, progress).with_comments(b'#');
    let is_binary = read_whether_binary(scanner)?;

    let kind_name = scanner.expect_word("the kind of data set")?;
    // This error is made now, so that it points at this line even if polygons later turn out to be no tets.
    let refusal = scanner.error(describe_other_data_set(kind_name));
    let Some(kind) = DataSetKind::named(kind_name) else { return Err(refusal) };

    let sections =
        if is_binary { read_binary_sections(scanner, kind)? } else { Sections::read(scanner, kind)? };
    let grid = match kind {
        DataSetKind::UnstructuredGrid => sections.into_grid(scanner, reading)?,
        DataSetKind::PolyData => sections.polygons_into_grid(reading)?.ok_or(refusal)?,
    };
    partition::join(vec![grid], bytes.len(), reading)
}

/// Moves past the title and the words `ASCII DATASET` or `BINARY DATASET`, and tells which they were. It has
/// to search for them, since the title can say anything, and can be blank.
fn read_whether_binary(scanner: &mut Scanner) -> Result<bool> {
    loop {
        let word = scanner.expect_word("ASCII or BINARY, and then DATASET,")?;
        let is_binary = equals_any_case(word, "BINARY");
        if (is_binary || equals_any_case(word, "ASCII")) && scanner.accept("DATASET") {
            return Ok(is_binary);
        }
        scanner.rest_of_line();
    }
}

/// Sets `scanner` to the file's byte order, and reads the sections.
fn read_binary_sections<'a>(scanner: &mut Scanner<'a>, kind: DataSetKind) -> Result<Sections<'a>> {
    let order = detect_byte_order(scanner);
    scanner.byte_order = Some(order.unwrap_or(ByteOrder::Big));
    let lacks_cell_types = order.is_none() && kind == DataSetKind::UnstructuredGrid;

    match Sections::read(scanner, kind) {
        // Without cell types the byte order is a guess, and so is any other complaint about the numbers.
        Err(error) if lacks_cell_types && !error.is_cancelled() => Err(scanner.cut_short_error("CELL_TYPES")),
        result => result,
    }
}

/// The format is big-endian, but scripts forget to swap their bytes. The first cell type shows the order,
/// since it is a small number. Returns `None` if the file has no cell types.
fn detect_byte_order(scanner: &Scanner) -> Option<ByteOrder> {
    let keywords = ["CELL_TYPES ", "cell_types "];
    let distance =
        keywords.iter().find_map(|keyword| memchr::memmem::rfind(scanner.rest(), keyword.as_bytes()))?;

    let mut at_types = scanner.clone();
    at_types.seek(scanner.position() + distance);
    at_types.rest_of_line();
    match at_types.rest() {
        [1..=255, 0, 0, 0, ..] => Some(ByteOrder::Little),
        _ => Some(ByteOrder::Big),
    }
}
