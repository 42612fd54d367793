//! Legacy VTK up to version 5.1: keyword lines, each followed by its numbers as text or binary.

mod arrays;
mod cell_list;
mod polygons;

use super::grid::{self, Data};
use super::{describe_other_data_set, partition, read_types, scalar_named};
use crate::formats::content::{Content, Remarks};
use crate::formats::error::{ReadError, ReadErrorExt, Result};
use crate::formats::scanner::{ByteOrder, Scalar, Scanner};
use crate::formats::shape::Shape;
use crate::formats::{Reading, number};
use crate::mesh::Point;
use crate::progress::Progress;
use arrays::Arrays;
use cell_list::CellList;

const TET: u8 = 10;

#[derive(Default)]
struct Sections<'a> {
    points: Option<Vec<Point>>,
    cells: Option<CellList<'a>>,
    types: Option<Vec<u8>>,
    /// Whether polygonal data has strips of triangles, which no file of tets does.
    has_strips: bool,
    arrays: Arrays,
    remarks: Remarks,
}

pub(in crate::formats) fn read(bytes: &[u8], reading: Reading, progress: &Progress) -> Result<Content> {
    let scanner = &mut Scanner::new(bytes, progress).with_comments(b'#');
    // The title can say anything, and can be blank.
    let is_binary = loop {
        let word = scanner.expect_word("ASCII or BINARY, and then DATASET,")?.to_ascii_uppercase();
        if matches!(word.as_slice(), b"ASCII" | b"BINARY") && scanner.accept("DATASET") {
            break word == b"BINARY";
        }
        scanner.rest_of_line();
    };
    let kind = scanner.expect_word("the kind of data set")?;
    let refusal = scanner.error(describe_other_data_set(kind));
    let is_polygonal = kind.eq_ignore_ascii_case(b"POLYDATA");
    if !is_polygonal && !kind.eq_ignore_ascii_case(b"UNSTRUCTURED_GRID") {
        return Err(refusal);
    }
    let order = is_binary.then(|| byte_order(scanner));
    scanner.byte_order = order.map(|order| order.unwrap_or(ByteOrder::Big));
    let sections = Sections::read(scanner, is_polygonal).map_err(|error| match order {
        // Without cell types the order is a guess, and so is any other complaint about the numbers.
        Some(None) if !is_polygonal && !error.is_cancelled() => scanner.cut_short("CELL_TYPES"),
        _ => error,
    })?;
    let grid = if is_polygonal {
        sections.into_tets(refusal, reading)?
    } else {
        sections.into_grid(scanner, reading)?
    };
    partition::join(vec![grid], bytes.len(), reading)
}

/// The format is big-endian, but scripts forget to swap. The first cell type, a small number, shows it.
fn byte_order(scanner: &Scanner) -> Option<ByteOrder> {
    let find = |keyword: &str| memchr::memmem::rfind(scanner.rest(), keyword.as_bytes());
    let mut probe = scanner.clone();
    probe.seek(scanner.position() + find("CELL_TYPES ").or_else(|| find("cell_types "))?);
    probe.rest_of_line();
    Some(if let [1..=255, 0, 0, 0, ..] = probe.rest() { ByteOrder::Little } else { ByteOrder::Big })
}

impl<'a> Sections<'a> {
    fn read(scanner: &mut Scanner<'a>, is_polygonal: bool) -> Result<Self> {
        let mut sections = Self::default();
        while let Some(keyword) = scanner.word() {
            scanner.report()?;
            let has_mesh = sections.points.is_some()
                && sections.cells.is_some()
                && (sections.types.is_some() || is_polygonal);
            match (keyword.to_ascii_uppercase().as_slice(), is_polygonal) {
                (b"POINTS", _) if !has_mesh => {
                    sections.points = Some(read_points(scanner, &mut sections.remarks)?)
                }
                (b"CELLS", false) | (b"POLYGONS", true) if !has_mesh => {
                    sections.cells = Some(CellList::pass(scanner)?)
                }
                (b"CELL_TYPES", false) if !has_mesh => {
                    sections.types = Some(read_cell_types(scanner, &mut sections.remarks)?)
                }
                (other @ (b"VERTICES" | b"LINES" | b"TRIANGLE_STRIPS"), true) => {
                    sections.has_strips |= other == b"TRIANGLE_STRIPS";
                    sections.arrays.cells_before += CellList::pass(scanner)?.count;
                }
                (other, _) => match sections.arrays.read(scanner, other, &mut sections.remarks) {
                    // In binary, nothing tells where the next array begins.
                    Err(cause) if has_mesh => {
                        sections.remarks.leave_out("the remaining fields", cause)?;
                        break;
                    }
                    outcome => outcome?,
                },
            }
        }
        Ok(sections)
    }

    fn into_grid(self, scanner: &Scanner, reading: Reading) -> Result<grid::Grid> {
        let points = self.points.ok_or_else(|| scanner.cut_short("POINTS"))?;
        let (list, types) = match (self.cells, self.types) {
            (Some(list), Some(types)) => (list, types),
            (Some(_), None) => {
                return Err(scanner.error("the file has CELLS and no CELL_TYPES").suspecting_cut());
            }
            (None, _) => (CellList::empty(scanner), Vec::new()),
        };
        let data = Data { remarks: self.remarks, may_be_cut: true, reading, ..Data::default() };
        let data = self.arrays.fill(data, points.len(), list.count);
        list.read(points, &types, data)
    }

    /// Some programs store tets as polygons of four points. Anything else is a surface, and gets `refusal`.
    fn into_tets(mut self, refusal: ReadError, reading: Reading) -> Result<grid::Grid> {
        let (Some(points), Some(list), false) = (&self.points, &self.cells, self.has_strips) else {
            return Err(refusal);
        };
        if !list.quadruples()?.is_some_and(|quadruples| polygons::are_tets(points, &quadruples)) {
            return Err(refusal);
        }
        self.types = Some(vec![TET; list.count]);
        self.remarks.note("the file's polygons of four points share faces as tets do, and were read as tets");
        let scanner = list.scanner().clone();
        self.into_grid(&scanner, reading)
    }
}

/// Reads the name of a type, which is the last word before an array's data.
fn start_array(scanner: &mut Scanner) -> Result<Scalar> {
    const EXPECTED: &str = "a type such as float or int";
    let name = scanner.expect_word(EXPECTED)?;
    let scalar = scalar_named(name).ok_or_else(|| scanner.unexpected(EXPECTED, name))?;
    scanner.start_data();
    Ok(scalar)
}

/// Moves past the numbers that follow an array of text beyond those it announced, and warns of them.
fn skip_surplus(scanner: &mut Scanner, name: &str, needed: usize, remarks: &mut Remarks) {
    let mut surplus = 0;
    while scanner.byte_order.is_none() && scanner.peek_word().and_then(number::real).is_some() {
        scanner.word();
        surplus += 1;
    }
    if surplus > 0 {
        remarks.assume(grid::surplus(name, needed + surplus, needed));
    }
}

fn read_points(scanner: &mut Scanner, remarks: &mut Remarks) -> Result<Vec<Point>> {
    let count = scanner.text_count("points", 3)?;
    let scalar = start_array(scanner)?;
    let points = (0..count).map(|_| scanner.point(scalar)).collect::<Result<_>>()?;
    skip_surplus(scanner, "POINTS", 3 * count, remarks);
    Ok(points)
}

fn read_cell_types(scanner: &mut Scanner, remarks: &mut Remarks) -> Result<Vec<u8>> {
    let count = scanner.text_count("cell types", 1)?;
    scanner.start_data();
    let types = read_types(scanner, count, Scalar::INT)?;
    // Half of a tet's type is the type of a vertex or a polygon, and would lose the tet unnoticed.
    if let [.., before, 1 | 2 | 7] = types[..]
        && scanner.byte_order.is_none()
        && scanner.rest().is_empty()
        && super::shape_of(before) == Shape::Tet
    {
        return Err(scanner.cut_short("the rest of the last cell type"));
    }
    skip_surplus(scanner, "CELL_TYPES", count, remarks);
    Ok(types)
}
