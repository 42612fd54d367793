//! Reads the data of one node or element, which may go on over several lines.
//!
//! Each function is given the record's first line, which the scanner has just read, and takes any further
//! lines from the scanner.

use super::element_types::ElementType;
use super::lines::{fields, next_line, parse_coordinate, parse_integer};
use crate::formats::cells::ParsedCell;
use crate::formats::error::Result;
use crate::formats::scanner::Scanner;
use crate::formats::shape::CellShape;
use crate::formats::{Reading, number};

/// A node's record is its tag and three coordinates.
const NODE_FIELDS: usize = 4;

/// A data line holds at most this many fields.
const MAX_FIELDS_PER_LINE: usize = 16;

pub(super) struct NodeRecord {
    pub tag: i64,
    /// The coordinates in the system of the `*NODE` block. Those that the deck leaves out are zero.
    pub coordinates: [f64; 3],
}

pub(super) struct ElementRecord {
    pub tag: i64,
    pub cell: ParsedCell,
}

pub(super) fn read_node<'a>(
    line: &'a [u8],
    scanner: &mut Scanner<'a>,
    reading: Reading,
) -> Result<NodeRecord> {
    let mut record: Vec<&[u8]> = fields(line).take(NODE_FIELDS).collect();
    let mut last_line = line;
    while record.len() < NODE_FIELDS && last_line.ends_with(b",") {
        let missing = NODE_FIELDS - record.len();
        let Some(next) = take_data_line_if(scanner, |next| continues_node(next, missing, reading)) else {
            break;
        };
        record.extend(fields(next));
        last_line = next;
    }

    let tag = parse_integer(record[0], "a node's number", scanner)?;
    let mut coordinates = [0.0; 3];
    for (coordinate, field) in coordinates.iter_mut().zip(&record[1..]) {
        *coordinate = parse_coordinate(field, scanner)?;
    }
    Ok(NodeRecord { tag, coordinates })
}

/// Whether `line` goes on with a node that still lacks `missing` fields. A node may also end early with a
/// comma, so a line that opens with a tag is the next node, except in the reading of version 1 scenes.
fn continues_node(line: &[u8], missing: usize, reading: Reading) -> bool {
    if fields(line).count() > missing {
        return false;
    }
    reading == Reading::Version1 || !fields(line).next().is_some_and(looks_like_tag)
}

fn looks_like_tag(field: &[u8]) -> bool {
    !field.is_empty() && field.iter().all(u8::is_ascii_digit)
}

pub(super) fn read_element<'a>(
    line: &'a [u8],
    scanner: &mut Scanner<'a>,
    element_type: ElementType,
) -> Result<ElementRecord> {
    if let ElementType { shape: CellShape::Tet, node_count: Some(node_count) } = element_type {
        read_tet(line, scanner, node_count)
    } else {
        Ok(read_other_element(line, scanner, element_type))
    }
}

/// Reads a tet of `node_count` nodes, and keeps its corners.
fn read_tet<'a>(mut line: &'a [u8], scanner: &mut Scanner<'a>, node_count: usize) -> Result<ElementRecord> {
    let at_first_line = scanner.clone();
    let mut tag_and_corners = [0; 5];
    let mut field_count = 0;
    loop {
        for field in fields(line) {
            // A node between the corners may be left blank.
            let is_blank_midnode = field.is_empty() && field_count >= tag_and_corners.len();
            let number = if is_blank_midnode { 0 } else { parse_integer(field, "a node's number", scanner)? };
            // Some writers pad a record with zeros.
            if field_count > node_count && number != 0 {
                let message = format!("this element does not have the {node_count} nodes of its type");
                return Err(at_first_line.error(message));
            }
            if let Some(slot) = tag_and_corners.get_mut(field_count) {
                *slot = number;
            }
            field_count += 1;
        }
        if field_count > node_count {
            let [tag, corners @ ..] = tag_and_corners;
            return Ok(ElementRecord { tag, cell: ParsedCell::Tet(corners) });
        }

        let Some(next) = take_data_line(scanner) else {
            let error = at_first_line
                .error(format!("this element has {} of its {node_count} nodes", field_count - 1));
            return Err(if scanner.peek_word().is_none() { error.suspecting_cut() } else { error });
        };
        line = next;
    }
}

/// Reads an element that is no tet. The mesh can do without it, so damage is no error, and a tag that cannot
/// be read is 0.
fn read_other_element(line: &[u8], scanner: &mut Scanner, element_type: ElementType) -> ElementRecord {
    let ElementType { shape, node_count } = element_type;
    skip_continuation_lines(line, scanner, node_count);

    // A triangle may label a face, so its tag and its three corners are kept.
    let numbers: Vec<i64> = fields(line).take(4).map_while(number::integer).collect();
    match numbers.split_first() {
        Some((&tag, corners)) => ElementRecord {
            tag,
            cell: ParsedCell::from_tags(shape, corners).unwrap_or(ParsedCell::Other(shape)),
        },
        None => ElementRecord { tag: 0, cell: ParsedCell::Other(shape) },
    }
}

/// Moves past the rest of the element that begins on `first_line`. If its number of nodes is not known, it
/// goes on after each line that is full and ends with a comma.
fn skip_continuation_lines(first_line: &[u8], scanner: &mut Scanner, node_count: Option<usize>) {
    let mut field_count = fields(first_line).count();
    let mut last_line_is_full = field_count == MAX_FIELDS_PER_LINE && first_line.ends_with(b",");
    loop {
        let goes_on = match node_count {
            Some(node_count) => field_count <= node_count,
            None => last_line_is_full,
        };
        if !goes_on {
            return;
        }
        let Some(line) = take_data_line(scanner) else { return };
        field_count += fields(line).count();
        last_line_is_full = field_count.is_multiple_of(MAX_FIELDS_PER_LINE) && line.ends_with(b",");
    }
}

/// Takes the next line, unless it is a keyword.
fn take_data_line<'a>(scanner: &mut Scanner<'a>) -> Option<&'a [u8]> {
    take_data_line_if(scanner, |_| true)
}

fn take_data_line_if<'a>(
    scanner: &mut Scanner<'a>,
    is_wanted: impl FnOnce(&[u8]) -> bool,
) -> Option<&'a [u8]> {
    let mut ahead = scanner.clone();
    let line = next_line(&mut ahead)?;
    if line[0] == b'*' || !is_wanted(line) {
        return None;
    }
    *scanner = ahead;
    Some(line)
}
