//! Medit binary: a chain of sections, each with a keyword's code and the offset of the next.

use super::high_order::{HighOrderTets, ORDERINGS};
use super::{CELL_KINDS, check_dimension};
use crate::formats::content::{Cells, Content, Shape};
use crate::formats::error::Result;
use crate::formats::numbering::Numbering;
use crate::formats::scanner::{ByteOrder, Scalar, Scanner};
use crate::progress::Progress;

const DIMENSION: i64 = 3;
const VERTICES: i64 = 4;
const END: i64 = 54;

pub(in crate::formats) fn read(bytes: &[u8], order: ByteOrder, progress: &Progress) -> Result<Content> {
    let mut scanner = Scanner::new(bytes, progress);
    scanner.byte_order = Some(order);
    scanner.skip(1, Scalar::INT, "the header")?;
    let version = scanner.integer(Scalar::INT, "the version")?;
    if version > 4 {
        return Err(
            scanner.error(format!("this is version {version} of .meshb; versions 1 to 4 can be read"))
        );
    }
    // Each version widens one kind of number.
    let width_since = |first: i64| if version >= first { 8 } else { 4 };
    let real = Scalar::Float(width_since(2));
    let offset = Scalar::Unsigned(width_since(3));
    let integer = Scalar::Signed(width_since(4));

    let (mut points, mut cells) = (Vec::new(), Cells::default());
    let mut high_order = HighOrderTets::new(integer);
    while !scanner.rest().is_empty() {
        let code = scanner.integer(Scalar::INT, "a keyword")?;
        if code == END {
            break;
        }
        let next = scanner.integer(offset, "the offset of the next section")? as usize;
        if next > bytes.len() {
            let length = bytes.len();
            return Err(
                scanner.error(format!("the file is cut short: a section runs to byte {next} of {length}"))
            );
        }
        let link = scanner.clone();
        if code == DIMENSION {
            let dimension = scanner.integer(Scalar::INT, "the dimension")?;
            check_dimension(&scanner, dimension)?;
        } else if code == VERTICES {
            for _ in 0..scanner.count(integer, "vertices", 4)? {
                points.push(scanner.point(real)?);
                scanner.skip(1, integer, "a vertex's reference number")?;
            }
        } else if let Some(&(keyword, _, shape, nodes)) = CELL_KINDS.iter().find(|kind| kind.1 == code) {
            let count = scanner.count(integer, &keyword.to_lowercase(), nodes + 1)?;
            if shape == Shape::Tet && nodes > 4 {
                high_order.pass(&mut scanner, count, nodes, nodes + 1)?;
            } else if shape == Shape::Tet {
                // The reference number is passed over like one more point.
                (0..count).try_for_each(|_| cells.read(&mut scanner, shape, nodes + 1, integer))?;
            } else {
                cells.add_others(shape, count);
                scanner.skip(count * (nodes + 1), integer, "a cell")?;
            }
        } else if let Some(&(.., nodes)) = ORDERINGS.iter().find(|ordering| ordering.1 == code) {
            high_order.read_ordering(&mut scanner, nodes)?;
        } else {
            scanner.seek(next.max(scanner.position()));
        }
        match next {
            0 => break,
            // The data decides where a writer has miscounted the offset by less than a record.
            _ if next.abs_diff(scanner.position()) < 16 => {}
            _ => return Err(link.error("a section's length does not agree with its count")),
        }
    }
    high_order.add_to(&mut cells)?;
    let numbering = Numbering::Consecutive { first: 1, count: points.len() };
    cells.resolve_in(&scanner, points, numbering)
}
