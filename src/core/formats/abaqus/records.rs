//! The data of one node or element, which may go on over several lines.

use super::syntax::{self, fields, next_line};
use crate::formats::cells::Cell;
use crate::formats::error::Result;
use crate::formats::scanner::Scanner;
use crate::formats::shape::Shape;
use crate::formats::{Reading, number};

/// A node's number and its three numbers. Those that are left out are zero.
pub(super) fn read_node<'a>(
    line: &'a [u8],
    scanner: &mut Scanner<'a>,
    reading: Reading,
) -> Result<(i64, [f64; 3])> {
    let mut record: Vec<&[u8]> = fields(line).take(4).collect();
    // A node may end early with a comma, so its record goes on only into a line that no node's number opens.
    let mut last = line;
    while record.len() < 4 && last.ends_with(b",") {
        let is_number = |field: &[u8]| !field.is_empty() && field.iter().all(u8::is_ascii_digit);
        let fits = |next: &[u8]| {
            record.len() + fields(next).count() <= 4
                && (reading == Reading::Version1 || !fields(next).next().is_some_and(is_number))
        };
        let Some(next) = continuation(scanner, fits) else { break };
        record.extend(fields(next));
        last = next;
    }
    let tag = syntax::integer(record[0], "a node's number", scanner)?;
    let mut values = [0.0; 3];
    for (value, field) in values.iter_mut().zip(&record[1..]) {
        *value = syntax::coordinate(field, scanner)?;
    }
    Ok((tag, values))
}

/// A tet's number and its corners.
pub(super) fn read_tet<'a>(
    mut line: &'a [u8],
    scanner: &mut Scanner<'a>,
    nodes: usize,
) -> Result<(i64, Cell)> {
    let start = scanner.clone();
    let (mut record, mut count) = ([0; 5], 0);
    loop {
        for field in fields(line) {
            // A node between the corners may be left blank, and some writers pad with zeros.
            let is_optional = field.is_empty() && count >= record.len();
            let number = if is_optional { 0 } else { syntax::integer(field, "a node's number", scanner)? };
            if count > nodes && number != 0 {
                return Err(start.error(format!("this element does not have the {nodes} nodes of its type")));
            }
            if let Some(slot) = record.get_mut(count) {
                *slot = number;
            }
            count += 1;
        }
        if count > nodes {
            let [tag, corners @ ..] = record;
            return Ok((tag, Cell::Tet(corners)));
        }
        line = continuation(scanner, |_| true).ok_or_else(|| {
            let error = start.error(format!("this element has {} of its {nodes} nodes", count - 1));
            if scanner.peek_word().is_none() { error.suspecting_cut() } else { error }
        })?;
    }
}

/// Passes an element that is no tet. The mesh does without it, so its number is 0 if it cannot be read.
pub(super) fn read_other(
    line: &[u8],
    scanner: &mut Scanner,
    shape: Shape,
    nodes: Option<usize>,
) -> (i64, Cell) {
    /// A data line holds at most this many fields.
    const FULL_LINE: usize = 16;
    let mut count = fields(line).count();
    let mut is_full = count == FULL_LINE && line.ends_with(b",");
    while nodes.map_or(is_full, |nodes| count <= nodes) {
        let Some(next) = continuation(scanner, |_| true) else { break };
        count += fields(next).count();
        is_full = count.is_multiple_of(FULL_LINE) && next.ends_with(b",");
    }
    let numbers: Vec<i64> = fields(line).take(4).map_while(number::integer).collect();
    match numbers.split_first() {
        Some((&tag, nodes)) => (tag, Cell::of(shape, nodes).unwrap_or(Cell::Other(shape))),
        None => (0, Cell::Other(shape)),
    }
}

/// Takes the next line if it is data and `fits`.
fn continuation<'a>(scanner: &mut Scanner<'a>, fits: impl FnOnce(&[u8]) -> bool) -> Option<&'a [u8]> {
    let mut ahead = scanner.clone();
    let line = next_line(&mut ahead).filter(|line| line[0] != b'*' && fits(line))?;
    *scanner = ahead;
    Some(line)
}
