//! Medit text: keywords and numbers in free layout, with `#` comments.

use super::high_order::{HighOrderTets, ORDERINGS};
use super::{CELL_KINDS, CellKind, check_dimension};
use crate::formats::content::{Cells, Content, Shape};
use crate::formats::error::Result;
use crate::formats::numbering::Numbering;
use crate::formats::scanner::{Scalar, Scanner, words};
use crate::mesh::Point;
use crate::progress::Progress;

pub(in crate::formats) fn read(bytes: &[u8], progress: &Progress) -> Result<Content> {
    let mut scanner = Scanner::new(bytes, progress).with_comments(b'#');
    let (mut points, mut cells) = (Vec::new(), Cells::default());
    let mut high_order = HighOrderTets::new(Scalar::INT);
    while let Some(word) = scanner.word() {
        scanner.report()?;
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
        if !word[0].is_ascii_alphabetic() {
            // Data of a section that we do not need.
            if word[0] == b'"' && (word.len() == 1 || !word.ends_with(b"\"")) {
                scanner.rest_of_line();
            }
        } else if is("End") {
            break;
        } else if is("Dimension") {
            let dimension = scanner.text_integer("the dimension")?;
            check_dimension(&scanner, dimension)?;
        } else if is("Vertices") {
            if !points.is_empty() {
                return Err(scanner.error("there is a second Vertices section"));
            }
            points = read_points(&mut scanner)?;
        } else if let Some(kind) = CELL_KINDS.iter().find(|kind| is(kind.0)) {
            read_cells(&mut scanner, kind, &mut cells, &mut high_order)?;
        } else if let Some(&(.., nodes)) = ORDERINGS.iter().find(|ordering| is(ordering.0)) {
            high_order.read_ordering(&mut scanner, nodes)?;
        }
    }
    high_order.add_to(&mut cells)?;
    let numbering = Numbering::Consecutive { first: 1, count: points.len() };
    cells.resolve_in(&scanner, points, numbering)
}

fn read_points(scanner: &mut Scanner) -> Result<Vec<Point>> {
    let count = scanner.text_count("vertices", 3)?;
    let width = record_width(scanner, count, 4, &[3]);
    let mut points = Vec::with_capacity(count);
    for _ in 0..count {
        points.push(scanner.point(Scalar::DOUBLE)?);
        scanner.skip(width - 3, Scalar::INT, "a vertex's reference number")?;
    }
    scanner.check_list_end(count, "vertices")?;
    Ok(points)
}

fn read_cells<'a>(
    scanner: &mut Scanner<'a>,
    &(keyword, _, shape, nodes): &CellKind,
    cells: &mut Cells,
    high_order: &mut HighOrderTets<'a>,
) -> Result<()> {
    let what = keyword.to_lowercase();
    let count = scanner.text_count(&what, nodes)?;
    if shape != Shape::Tet {
        cells.add_others(shape, count);
        // Their layout does not matter to us, but a file that ends among them has lost something.
        if scanner.skip_to_keyword() < count * nodes && scanner.peek_word().is_none() {
            return Err(scanner.cut_short(&format!("the rest of the {count} {what}")));
        }
        return Ok(());
    }
    if nodes > 4 {
        let width = record_width(scanner, count, nodes + 1, &[nodes]);
        high_order.pass(scanner, count, nodes, width)?;
        return scanner.check_list_end(count, &what);
    }
    // Old versions of Gmsh list ten points under the keyword for four.
    let width = record_width(scanner, count, 5, &[4, 11]);
    for _ in 0..count {
        cells.read(scanner, shape, 4, Scalar::INT)?;
        scanner.skip(width - 4, Scalar::INT, "the rest of a tet's record")?;
    }
    scanner.check_list_end(count, &what)
}

/// How many numbers a record has. Scripts often leave out the reference number; one of the `other`
/// widths is believed only if both the first line and the length of the section agree with it.
fn record_width(scanner: &Scanner, count: usize, standard: usize, other: &[usize]) -> usize {
    let first = scanner.clone().line().map_or(standard, |line| words(line).count());
    let is_other = first != standard && other.contains(&first);
    if is_other && scanner.clone().skip_to_keyword() == count * first { first } else { standard }
}
