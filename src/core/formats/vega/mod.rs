//! Reads Vega FEM's `.veg`: `*VERTICES` and `*ELEMENTS` as TetGen lists them, and then sets of elements with
//! their materials. `*INCLUDE` may stand anywhere, even within a list.

mod materials;
mod syntax;

use std::path::{Path, PathBuf};

use super::cells::{Cells, ParsedCell};
use super::content::{Content, check_dimension};
use super::error::{ReadError, Result};
use super::inclusions::{self, FileContext, Inclusions};
use super::numbering::Numbering;
use super::remarks::Remarks;
use super::scanner::{Scanner, comma_or_blank_fields, lines, starts_with_any_case};
use super::shape::CellShape;
use super::{encoding, file, number};
use crate::mesh::Point;
use crate::progress::Progress;
use materials::Materials;
use syntax::{argument_of, read_count, read_record, without_blanks};

pub(super) fn read(bytes: &[u8], path: Option<&Path>, progress: &Progress) -> Result<Content> {
    let mut scanner = Scanner::new(bytes, progress).with_comments(b'#');
    let mut reader =
        VegaReader { model: VegaModel::default(), inclusions: Inclusions::for_main_file(bytes), progress };
    let outcome = reader.read_file(&mut scanner, FileContext::main_file(path));

    let VegaReader { model, inclusions, .. } = reader;
    let outcome = outcome.and_then(|()| model.into_content(&scanner, &inclusions));
    inclusions.report_omissions(outcome, &scanner)
}

/// The files that the one at `path` includes, directly or not.
pub(super) fn included_files(bytes: &[u8], path: &Path) -> Vec<PathBuf> {
    inclusions::all_included_files(bytes, path, |bytes, referrer| {
        let names = lines(bytes).filter_map(|line| argument_of("*INCLUDE", line));
        names.filter_map(|name| file::find_referenced(referrer, Path::new(&name))).collect()
    })
}

/// Feeds the lines of a file, and of the files that it includes, to a [`VegaModel`].
struct VegaReader<'a> {
    model: VegaModel,
    inclusions: Inclusions,
    progress: &'a Progress,
}

impl VegaReader<'_> {
    fn read_file(&mut self, scanner: &mut Scanner, current: FileContext) -> Result<()> {
        while let Some(line) = scanner.line() {
            scanner.report_progress()?;
            let offset = current.start + scanner.last_read_offset();
            if let Some(name) = argument_of("*INCLUDE", line) {
                self.include(&name, scanner, current, offset)?;
            } else if line[0] == b'*' {
                self.model.check_list_complete(scanner)?;
                self.model.start_section(line, scanner)?;
            } else {
                self.model.read_data(line, scanner, offset)?;
            }
        }
        Ok(())
    }

    /// Reads the file that is named by the line which `scanner` has just read.
    fn include(&mut self, name: &str, scanner: &Scanner, referrer: FileContext, offset: usize) -> Result<()> {
        let Some(path) = referrer.find_included(name) else {
            self.inclusions.note_missing_file(name, offset);
            return Ok(());
        };
        let bytes = self
            .inclusions
            .load(&path, referrer.depth, self.progress)
            .map_err(|error| scanner.locate(error))?;

        let file = self.inclusions.begin(path, bytes, referrer);
        let mut file_scanner = Scanner::new(&file.bytes, self.progress).with_comments(b'#');
        let outcome = self.read_file(&mut file_scanner, file.context());
        self.inclusions.finish(file, outcome)
    }
}

/// What the next line of data is.
#[derive(Default, PartialEq)]
enum Expecting {
    PointCount,
    Point,
    CellType,
    CellCount,
    Cell,
    /// Numbers of the elements in the set of this name.
    SetMembers(String),
    /// A set and its material.
    Region,
    /// Data that the mesh does not need.
    #[default]
    Nothing,
}

/// What has been read so far.
#[derive(Default)]
struct VegaModel {
    expecting: Expecting,
    /// How many records of the current list are still to come.
    records_left: usize,
    points: Vec<Point>,
    cells: Cells,
    /// Whether the elements are cubes instead of tets.
    is_cubic: bool,
    /// Vega goes by the order of the points, and counts them from 0 only if one of them has that number.
    has_point_zero: bool,
    /// The same rule holds for the elements.
    has_cell_zero: bool,
    materials: Materials,
    remarks: Remarks,
}

impl VegaModel {
    fn check_list_complete(&self, scanner: &Scanner) -> Result<()> {
        if self.records_left == 0 {
            return Ok(());
        }
        let what = if self.expecting == Expecting::Point { "vertices" } else { "elements" };
        Err(scanner.error(format!("the list of {what} is {} short of its count", self.records_left)))
    }

    fn start_section(&mut self, line: &[u8], scanner: &Scanner) -> Result<()> {
        if starts_with_any_case(line, "*VERTICES") {
            if !self.points.is_empty() {
                return Err(scanner.error("there is a second *VERTICES section"));
            }
            self.expecting = Expecting::PointCount;
        } else if starts_with_any_case(line, "*ELEMENTS") {
            self.expecting = Expecting::CellType;
        } else if let Some(name) = argument_of("*SET", line) {
            self.expecting = Expecting::SetMembers(without_blanks(&name));
        } else if starts_with_any_case(line, "*REGION") {
            self.expecting = Expecting::Region;
        } else if let Some(name) = argument_of("*MATERIAL", line) {
            self.materials.declare(&without_blanks(&name));
            self.expecting = Expecting::Nothing;
        } else {
            self.expecting = Expecting::Nothing;
        }
        Ok(())
    }

    /// Takes the `line` that `scanner` has just read, which begins at this global `offset`.
    fn read_data(&mut self, line: &[u8], scanner: &Scanner, offset: usize) -> Result<()> {
        match &self.expecting {
            Expecting::PointCount => self.read_point_count(line, scanner),
            Expecting::Point => self.read_point(line, scanner),
            Expecting::CellType => self.read_cell_type(line, scanner),
            Expecting::CellCount => self.read_cell_count(line, scanner),
            Expecting::Cell => self.read_cell(line, scanner, offset),
            Expecting::SetMembers(set) => self.read_set_members(set.clone(), line, scanner),
            Expecting::Region => self.read_region(line, scanner),
            Expecting::Nothing => Ok(()),
        }
    }

    fn read_point_count(&mut self, line: &[u8], scanner: &Scanner) -> Result<()> {
        let dimension = comma_or_blank_fields(line).nth(1).and_then(number::integer).unwrap_or(3);
        check_dimension(dimension).map_err(|error| scanner.locate(error))?;
        self.records_left = read_count(line, "vertices", scanner)?;
        self.expecting = Expecting::Point;
        Ok(())
    }

    fn read_point(&mut self, line: &[u8], scanner: &Scanner) -> Result<()> {
        self.count_record(scanner)?;
        let [tag, x, y, z] = read_record(line, scanner, number::real, "a vertex's number or coordinate")?;
        self.points.push(Point::new(
            scanner.check_finite(x)?,
            scanner.check_finite(y)?,
            scanner.check_finite(z)?,
        ));
        self.has_point_zero |= tag == 0.0;
        Ok(())
    }

    fn read_cell_type(&mut self, line: &[u8], scanner: &Scanner) -> Result<()> {
        self.is_cubic = starts_with_any_case(line, "CUBIC");
        if !self.is_cubic && !starts_with_any_case(line, "TET") {
            return Err(scanner.unexpected("TET or CUBIC", line));
        }
        self.expecting = Expecting::CellCount;
        Ok(())
    }

    fn read_cell_count(&mut self, line: &[u8], scanner: &Scanner) -> Result<()> {
        self.records_left = read_count(line, "elements", scanner)?;
        self.expecting = Expecting::Cell;
        Ok(())
    }

    fn read_cell(&mut self, line: &[u8], scanner: &Scanner, offset: usize) -> Result<()> {
        self.count_record(scanner)?;
        let [tag, corners @ ..] = read_record::<_, 5>(line, scanner, number::integer, "a vertex's number")?;
        let cell =
            if self.is_cubic { ParsedCell::Other(CellShape::Hexahedron) } else { ParsedCell::Tet(corners) };

        // The cell is placed at its last field, which is where the check for a cut file looks.
        let last_field = comma_or_blank_fields(line).last().unwrap_or_default();
        self.cells.add(cell, 0, offset + line.len() - last_field.len());
        self.has_cell_zero |= tag == 0;
        Ok(())
    }

    /// Counts one more record of the current list, and refuses it if the list is full.
    fn count_record(&mut self, scanner: &Scanner) -> Result<()> {
        if self.records_left == 0 {
            return Err(scanner.error("more records follow than were announced"));
        }
        self.records_left -= 1;
        Ok(())
    }

    fn read_set_members(&mut self, set: String, line: &[u8], scanner: &Scanner) -> Result<()> {
        let Some(members) = comma_or_blank_fields(line).map(number::integer).collect() else {
            return self.remarks.leave_out("a line of a set", scanner.unexpected("element numbers", line));
        };
        self.materials.extend_set(set, members);
        Ok(())
    }

    fn read_region(&mut self, line: &[u8], scanner: &Scanner) -> Result<()> {
        let text = without_blanks(&encoding::text(line));
        let Some((set, material)) = text.split_once(',') else {
            return self
                .remarks
                .leave_out("a region", scanner.unexpected("a set, a comma and a material", line));
        };
        self.materials.add_region(set, material);
        Ok(())
    }

    /// Joins the tets to their points and materials, once `scanner` has reached the end of the main file.
    fn into_content(mut self, scanner: &Scanner, inclusions: &Inclusions) -> Result<Content> {
        self.check_list_complete(scanner).map_err(ReadError::suspecting_cut)?;

        let first_cell = if self.has_cell_zero { 0 } else { 1 };
        self.cells.regions = self.materials.into_labels(self.cells.tets.len(), first_cell, &mut self.remarks);

        let first_point = if self.has_point_zero { 0 } else { 1 };
        let numbering = Numbering::Consecutive { first: first_point, count: self.points.len() };
        let may_be_cut = self.cells.last_tag_may_be_cut(scanner, self.points.len());
        let locate = |error, offset| inclusions.locate(error, offset, scanner);
        let mut content = self.cells.resolve(self.points, &numbering, locate)?;
        if may_be_cut {
            content.warn_if_last_corner_misfits();
        }
        content.remarks.add_all(self.remarks);
        Ok(content)
    }
}
