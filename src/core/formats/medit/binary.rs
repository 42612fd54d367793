//! Medit binary: a chain of sections, each with a keyword's code and the offset of the next.

use super::high_order::{HighOrderTets, ORDERINGS};
use super::solution::{self, Solution};
use super::{CELL_KINDS, Sections};
use crate::formats::content::check_dimension;
use crate::formats::encoding;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::shape::Shape;

const DIMENSION: i64 = 3;
const VERTICES: i64 = 4;
const END: i64 = 54;
const PRECISION: i64 = 155;
const REFERENCE_STRINGS: i64 = 199;

const STRING_BYTES: usize = 256;

pub(super) fn read(scanner: &mut Scanner) -> Result<Sections> {
    let length = scanner.rest().len();
    scanner.skip(1, Scalar::INT, "the header")?;
    let version = scanner.integer(Scalar::INT, "the version")?;
    if version > 4 {
        return Err(
            scanner.error(format!("this is version {version} of .meshb; versions 1 to 4 can be read"))
        );
    }
    // Each version widens one kind of number.
    let width_since = |first: i64| if version >= first { 8 } else { 4 };
    let offset = Scalar::Unsigned(width_since(3));
    let integer = Scalar::Signed(width_since(4));
    let real = stated_real(scanner, offset, integer).unwrap_or(Scalar::Float(width_since(2)));

    let (mut sections, mut high_order) = (Sections::default(), HighOrderTets::new(integer));
    while !scanner.rest().is_empty() {
        let code = scanner.integer(Scalar::INT, "a keyword")?;
        if code == END {
            break;
        }
        let next = scanner.integer(offset, "the offset of the next section")? as usize;
        if next > length {
            return Err(scanner.error(format!("a section runs to byte {next} of {length}")).suspecting_cut());
        }
        let link = scanner.clone();
        if code == DIMENSION {
            check_dimension(scanner.integer(Scalar::INT, "the dimension")?)
                .map_err(|error| scanner.locate(error))?;
        } else if code == VERTICES {
            let count = scanner.count(integer, "vertices", 4)?;
            sections.read_points(scanner, count, [real, integer], true)?;
        } else if let Some(&(keyword, _, shape, nodes)) = CELL_KINDS.iter().find(|kind| kind.1 == code) {
            let count = scanner.count(integer, &keyword.to_lowercase(), nodes + 1)?;
            if shape == Shape::Tet && nodes > 4 {
                high_order.pass(scanner, count, nodes, nodes + 1)?;
            } else {
                sections.read_cells(scanner, shape, count, [nodes, nodes + 1], integer)?;
            }
        } else if let Some(&(.., nodes)) = ORDERINGS.iter().find(|ordering| ordering.1 == code) {
            high_order.read_ordering(scanner, nodes)?;
        } else {
            let end = if next == 0 { length } else { next };
            read_optional(&mut scanner.clone(), code, end, [real, integer], &mut sections)?;
            scanner.seek(next.max(scanner.position()));
        }
        match next {
            0 => break,
            // The data decides where a writer has miscounted the offset by less than a record.
            _ if next.abs_diff(scanner.position()) < 16 => {}
            _ => return Err(link.error("a section's length does not agree with its count")),
        }
    }
    high_order.add_to(&mut sections.cells)?;
    Ok(sections)
}

/// The type of reals, if a section anywhere in the file overrides the version's.
fn stated_real(start: &Scanner, offset: Scalar, integer: Scalar) -> Option<Scalar> {
    let mut scanner = start.clone();
    loop {
        let code = scanner.integer(Scalar::INT, "").ok()?;
        let next = usize::try_from(scanner.integer(offset, "").ok()?).ok()?;
        if code == PRECISION {
            return match scanner.integer(integer, "").ok()? {
                bits @ (32 | 64) => Some(Scalar::Float(bits as usize / 8)),
                _ => None,
            };
        }
        if code == END || next < scanner.position() {
            return None;
        }
        scanner.seek(next);
    }
}

/// Reads a section that ends at `end`, if it has fields or names. The mesh does without one that is damaged.
fn read_optional(
    scanner: &mut Scanner,
    code: i64,
    end: usize,
    numbers: [Scalar; 2],
    sections: &mut Sections,
) -> Result<()> {
    let integer = numbers[1];
    if let Some(kind) = solution::KINDS.iter().find(|kind| kind.1 == code) {
        match Solution::read(scanner, kind, numbers) {
            Ok(solution) if scanner.position() <= end => sections.solutions.push(solution),
            Ok(_) => sections.remarks.leave_out(kind.0, scanner.error("it is shorter than its count"))?,
            Err(cause) => sections.remarks.leave_out(kind.0, cause.in_whole_file())?,
        }
    } else if code == REFERENCE_STRINGS {
        let count = scanner.count(integer, "names", STRING_BYTES).unwrap_or(0);
        let next_name = || {
            let [code, reference] = scanner.integers(integer, "").ok()?;
            let text = scanner.take(STRING_BYTES, "").ok()?.split(|&byte| byte == 0).next()?;
            (scanner.position() <= end).then(|| (code, reference, encoding::unquoted(text)))
        };
        sections.names.extend(std::iter::from_fn(next_name).take(count));
    }
    Ok(())
}
