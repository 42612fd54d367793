//! Reads binary Medit files. Such a file is a chain of sections, each of which begins with its keyword's code
//! and the offset of the next section.

use super::high_order::HighOrderTets;
use super::keywords::{CellKeyword, OrderingKeyword, SolutionKeyword};
use super::records::{CellRecords, NumberTypes, ReferenceString};
use super::sections::Sections;
use super::solution::MeditSolution;
use crate::formats::content::check_dimension;
use crate::formats::encoding;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};

// These are the codes of the keywords that `keywords.rs` does not list.
const DIMENSION: i64 = 3;
const VERTICES: i64 = 4;
const END: i64 = 54;
const PRECISION: i64 = 155;
const REFERENCE_STRINGS: i64 = 199;

/// Every string takes this much room, and is padded with zeros.
const STRING_BYTES: usize = 256;

/// Some writers miscount the offset of the next section by less than a record. If it is out by fewer bytes
/// than this, the next section is taken to begin where the data ends.
const OFFSET_SLACK_BYTES: usize = 16;

pub(super) fn read(scanner: &mut Scanner) -> Result<Sections> {
    let file_length = scanner.rest().len();
    let Header { offset_type, types } = read_header(scanner)?;
    let mut reader =
        BinaryReader { types, sections: Sections::default(), high_order: HighOrderTets::new(types.integer) };

    while !scanner.rest().is_empty() {
        let code = scanner.integer(Scalar::INT, "a keyword")?;
        if code == END {
            break;
        }
        let next = scanner.integer(offset_type, "the offset of the next section")? as usize;
        if next > file_length {
            let message = format!("a section runs to byte {next} of {file_length}");
            return Err(scanner.error(message).suspecting_cut());
        }
        let is_last = next == 0;
        let at_offset = scanner.clone();

        reader.read_section(scanner, code, if is_last { file_length } else { next })?;
        if is_last {
            break;
        }
        if next.abs_diff(scanner.position()) >= OFFSET_SLACK_BYTES {
            return Err(at_offset.error("a section's length does not agree with its count"));
        }
    }

    reader.high_order.read_deferred(&mut reader.sections.cells)?;
    Ok(reader.sections)
}

/// How the file stores its numbers.
struct Header {
    /// The type of the offsets that link the sections.
    offset_type: Scalar,
    types: NumberTypes,
}

fn read_header(scanner: &mut Scanner) -> Result<Header> {
    scanner.skip(1, Scalar::INT, "the header")?;
    let version = scanner.integer(Scalar::INT, "the version")?;
    if version > 4 {
        let message = format!("this is version {version} of .meshb; versions 1 to 4 can be read");
        return Err(scanner.error(message));
    }

    // Each version after the first widens one kind of number from four bytes to eight.
    let size_widened_in = |first_version: i64| if version >= first_version { 8 } else { 4 };
    let default_real = Scalar::Float(size_widened_in(2));
    let offset_type = Scalar::Unsigned(size_widened_in(3));
    let integer = Scalar::Signed(size_widened_in(4));

    let real = find_stated_real_type(scanner.clone(), offset_type, integer).unwrap_or(default_real);
    Ok(Header { offset_type, types: NumberTypes { real, integer } })
}

/// The type of reals, if a section anywhere in the file overrides the version's. Damage only ends the search,
/// and is left for the main pass to report.
fn find_stated_real_type(mut scanner: Scanner, offset_type: Scalar, integer: Scalar) -> Option<Scalar> {
    loop {
        let code = scanner.integer(Scalar::INT, "").ok()?;
        let next = scanner.integer(offset_type, "").ok()?;
        let next = usize::try_from(next).ok()?;
        if code == PRECISION {
            let bits = scanner.integer(integer, "").ok()?;
            return match bits {
                32 => Some(Scalar::Float(4)),
                64 => Some(Scalar::Float(8)),
                _ => None,
            };
        }
        if code == END || next < scanner.position() {
            return None;
        }
        scanner.seek(next);
    }
}

struct BinaryReader<'a> {
    types: NumberTypes,
    sections: Sections,
    high_order: HighOrderTets<'a>,
}

impl<'a> BinaryReader<'a> {
    /// Reads the data of a section that has this `code`, and that should stop at the offset `end`.
    fn read_section(&mut self, scanner: &mut Scanner<'a>, code: i64, end: usize) -> Result<()> {
        if code == DIMENSION {
            let dimension = scanner.integer(Scalar::INT, "the dimension")?;
            check_dimension(dimension).map_err(|error| scanner.locate(error))
        } else if code == VERTICES {
            let count = scanner.count(self.types.integer, "vertices", 4)?;
            self.sections.read_points(scanner, count, self.types, true)
        } else if let Some(keyword) = CellKeyword::from_code(code) {
            self.read_cells(scanner, keyword)
        } else if let Some(ordering) = OrderingKeyword::from_code(code) {
            self.high_order.read_ordering(scanner, ordering.node_count)
        } else {
            self.read_optional_section(scanner, code, end)
        }
    }

    fn read_cells(&mut self, scanner: &mut Scanner<'a>, keyword: &CellKeyword) -> Result<()> {
        let count = scanner.count(self.types.integer, &keyword.noun(), keyword.node_count + 1)?;
        let records = CellRecords { count, node_count: keyword.node_count, has_reference: true };
        if keyword.is_high_order_tet() {
            self.high_order.defer(scanner, records)
        } else {
            self.sections.read_cells(scanner, keyword.shape, records, self.types.integer)
        }
    }

    /// Moves past a section that the mesh can do without, and keeps any fields or names that it has.
    fn read_optional_section(&mut self, scanner: &mut Scanner, code: i64, end: usize) -> Result<()> {
        if let Some(keyword) = SolutionKeyword::from_code(code) {
            self.read_solution(&mut scanner.clone(), keyword, end)?;
        } else if code == REFERENCE_STRINGS {
            self.read_names(&mut scanner.clone(), end);
        }
        scanner.seek(end.max(scanner.position()));
        Ok(())
    }

    /// Reads a solution, or leaves it out with a warning if it is damaged.
    fn read_solution(
        &mut self,
        scanner: &mut Scanner,
        keyword: &'static SolutionKeyword,
        end: usize,
    ) -> Result<()> {
        let solution = match MeditSolution::read(scanner, keyword, self.types) {
            Ok(solution) => solution,
            Err(cause) => return self.sections.remarks.leave_out(keyword.name, cause.ruling_out_cut()),
        };
        if scanner.position() > end {
            return self
                .sections
                .remarks
                .leave_out(keyword.name, scanner.error("it is shorter than its count"));
        }
        self.sections.solutions.push(solution);
        Ok(())
    }

    /// Reads the records of `ReferenceStrings`, up to the first that is damaged.
    fn read_names(&mut self, scanner: &mut Scanner, end: usize) {
        let count = scanner.count(self.types.integer, "names", STRING_BYTES).unwrap_or(0);
        for _ in 0..count {
            let Some(name) = read_reference_string(scanner, self.types.integer) else { break };
            if scanner.position() > end {
                break;
            }
            self.sections.names.push(name);
        }
    }
}

fn read_reference_string(scanner: &mut Scanner, integer: Scalar) -> Option<ReferenceString> {
    let [code, number] = scanner.integers(integer, "").ok()?;
    let padded = scanner.take(STRING_BYTES, "").ok()?;
    let text = padded.split(|&byte| byte == 0).next()?;
    Some(ReferenceString { code, number, name: encoding::unquoted(text) })
}
