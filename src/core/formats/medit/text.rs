//! Medit text: keywords and numbers in free layout, with `#` comments.

use super::high_order::{HighOrderTets, ORDERINGS};
use super::solution::{self, Solution};
use super::{CELL_KINDS, CellKind, Sections};
use crate::formats::content::check_dimension;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner, is_blank, words};
use crate::formats::shape::Shape;
use crate::formats::{Reading, encoding, number};

const NUMBERS: [Scalar; 2] = [Scalar::DOUBLE, Scalar::INT];

/// Sections with a count, and then a line of free text for each record.
const TEXT_LISTS: &[&str] = &["Comments", "IRefGroups", "ReferenceStrings"];

/// Older keywords that one string follows.
const STRINGS: &[&str] = &["Identifier", "Geometry", "MeshSupportOfVertices", "IncludeFile"];

pub(super) fn read(scanner: &mut Scanner, reading: Reading) -> Result<Sections> {
    let (mut sections, mut high_order) = (Sections::default(), HighOrderTets::new(Scalar::INT));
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
            check_dimension(scanner.text_integer("the dimension")?).map_err(|error| scanner.locate(error))?;
        } else if is("Vertices") {
            if !sections.points.is_empty() {
                return Err(scanner.error("there is a second Vertices section"));
            }
            let count = scanner.text_count("vertices", 3)?;
            sections.read_points(scanner, count, NUMBERS, record_width(scanner, count, 4, &[3]) == 4)?;
            scanner.check_list_end(count, "vertices")?;
        } else if let Some(kind) = CELL_KINDS.iter().find(|kind| is(kind.0)) {
            read_cells(scanner, kind, &mut sections, &mut high_order)?;
        } else if let Some(&(.., nodes)) = ORDERINGS.iter().find(|ordering| is(ordering.0)) {
            high_order.read_ordering(scanner, nodes)?;
        } else if let Some(kind) = solution::KINDS.iter().find(|kind| is(kind.0)) {
            // A damaged one must not take the next keyword with it.
            match Solution::read(&mut scanner.clone(), kind, NUMBERS) {
                Ok(solution) => sections.solutions.push(solution),
                Err(cause) => sections.remarks.leave_out(kind.0, cause.in_whole_file())?,
            }
        } else if reading.is_corrected() && TEXT_LISTS.iter().copied().any(is) {
            let lines = read_text_list(scanner);
            sections
                .names
                .extend(lines.into_iter().filter(|_| is("ReferenceStrings")).filter_map(reference_string));
        } else if reading.is_corrected() && STRINGS.iter().copied().any(is) {
            skip_string(scanner);
        } else {
            count_unknown_cells(scanner, word, &mut sections);
        }
    }
    high_order.add_to(&mut sections.cells)?;
    Ok(sections)
}

fn read_cells<'a>(
    scanner: &mut Scanner<'a>,
    &(keyword, _, shape, nodes): &CellKind,
    sections: &mut Sections,
    high_order: &mut HighOrderTets<'a>,
) -> Result<()> {
    let what = keyword.to_lowercase();
    let count = scanner.text_count(&what, nodes)?;
    if shape != Shape::Tet {
        let mut start = scanner.clone();
        let length = scanner.skip_to_keyword();
        // The mesh does not need them, but a file that ends among them has lost something.
        if length < count * nodes && scanner.peek_word().is_none() {
            return Err(scanner.cut_short(&format!("the rest of the {count} {what}")));
        }
        if shape != Shape::Triangle || length == count * nodes {
            sections.cells.others.add(shape, count);
            return Ok(());
        }
        // Old versions of Gmsh list six points under the keyword for three.
        let nodes = if length == count * 7 { 6 } else { nodes };
        let labelled = sections.cells.triangles.len();
        let outcome = match length == count * (nodes + 1) {
            true => sections.read_cells(&mut start, shape, count, [nodes, nodes + 1], Scalar::INT),
            false => Err(start
                .error(format!("{count} {what} have {length} numbers instead of {}", count * (nodes + 1)))),
        };
        return outcome.or_else(|cause| {
            sections.cells.triangles.truncate(labelled);
            sections.cells.others.add(shape, count);
            sections.remarks.leave_out("the boundary labels", cause)
        });
    }
    if nodes > 4 {
        let width = record_width(scanner, count, nodes + 1, &[nodes]);
        high_order.pass(scanner, count, nodes, width)?;
    } else {
        // Old versions of Gmsh list ten points under the keyword for four.
        let width = record_width(scanner, count, 5, &[4, 11]);
        sections.read_cells(scanner, shape, count, [(width - 1).max(4), width], Scalar::INT)?;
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

/// The lines of a section of text, whose words must not be taken for keywords. A count that is too large
/// does not swallow the section after it.
fn read_text_list<'a>(scanner: &mut Scanner<'a>) -> Vec<&'a [u8]> {
    let Some(count) = scanner.peek_word().and_then(number::integer) else { return Vec::new() };
    scanner.word();
    let next_line = || {
        // Here a `#` is text like any other.
        let mut ahead = scanner.clone();
        let mut lines = std::iter::from_fn(|| (!ahead.rest().is_empty()).then(|| ahead.rest_of_line()));
        let line = lines.find(|line| words(line).next().is_some())?;
        (!opens_section(line, &ahead)).then(|| scanner.seek(ahead.position())).map(|()| line)
    };
    std::iter::from_fn(next_line).take(count.max(0) as usize).collect()
}

/// Whether a line is a keyword that the mesh needs, with nothing but numbers after it.
fn opens_section(line: &[u8], after: &Scanner) -> bool {
    let mut words = words(line);
    let (Some(first), second) = (words.next(), words.next().or_else(|| after.peek_word())) else {
        return false;
    };
    let mut keywords = CELL_KINDS.iter().map(|kind| kind.0).chain(["Vertices"]);
    keywords.any(|keyword| first.eq_ignore_ascii_case(keyword.as_bytes()))
        && second.and_then(number::integer).is_some()
        && words.all(|word| number::real(word).is_some())
}

fn reference_string(line: &[u8]) -> Option<(i64, i64, String)> {
    let mut rest = line;
    let mut next_number = || {
        let (word, after) = rest
            .trim_ascii_start()
            .split_at(rest.trim_ascii_start().iter().position(|&byte| is_blank(byte))?);
        rest = after;
        number::integer(word)
    };
    Some((next_number()?, next_number()?, encoding::unquoted(rest)))
}

/// A string in quotes is passed as any data is. One without them is the rest of its line.
fn skip_string(scanner: &mut Scanner) {
    let mut ahead = scanner.clone();
    if ahead.line().is_some_and(|line| {
        line[0] != b'"' && !opens_section(line, &ahead) && !line.starts_with(b"Dimension")
    }) {
        *scanner = ahead;
    }
}

/// Cells of an order that libMeshb has yet to list, such as `TetrahedraP5`, must not vanish unseen.
fn count_unknown_cells(scanner: &Scanner, keyword: &[u8], sections: &mut Sections) {
    let keyword = keyword.to_ascii_lowercase();
    let is_order = |rest: &[u8]| {
        matches!(rest, [] | [b'p' | b'q', b'0'..=b'9'] | [b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9'])
    };
    let stems = [
        "tetrahedra",
        "tetrahedrons",
        "tetraedra",
        "hexahedra",
        "hexahedrons",
        "prisms",
        "pyramids",
        "wedges",
    ];
    if stems.iter().any(|stem| keyword.strip_prefix(stem.as_bytes()).is_some_and(is_order)) {
        let count = scanner.clone().text_count("cells", 1).unwrap_or(0);
        sections.cells.others.add(Shape::Unknown, count);
    }
}
