//! Vega FEM's `.veg`: `*VERTICES` and `*ELEMENTS` as TetGen lists them, and sets of elements with their materials.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::cells::{Cell, Cells};
use super::content::{Content, Remarks, check_dimension};
use super::error::{Result, quoted};
use super::inclusions::{self, Inclusions, Origin};
use super::names::Namer;
use super::numbering::Numbering;
use super::scanner::lines;
use super::scanner::{Scanner, is_blank, starts_with_any_case};
use super::shape::Shape;
use super::{encoding, file, limits, number};
use crate::mesh::Point;
use crate::progress::Progress;

const ALL_ELEMENTS: &str = "allElements";

/// What the next line of data is.
#[derive(Clone, Default, PartialEq)]
enum Expecting {
    PointCount,
    Points,
    CellType,
    CellCount,
    Cells,
    Members(String),
    Region,
    #[default]
    Nothing,
}

#[derive(Default)]
struct Model {
    expecting: Expecting,
    /// How many records the list being read still owes.
    left: usize,
    points: Vec<Point>,
    is_cubic: bool,
    cells: Cells,
    /// Vega goes by the order of points and elements, and counts from 0 only if one of them has that number.
    has_point_zero: bool,
    has_cell_zero: bool,
    sets: HashMap<String, Vec<i64>>,
    /// A set and its material. A later one overrides an earlier.
    regions: Vec<(String, String)>,
    materials: Namer,
    remarks: Remarks,
}

pub(super) fn read(bytes: &[u8], path: Option<&Path>, progress: &Progress) -> Result<Content> {
    let (mut model, mut files) = (Model::default(), Inclusions::beside(bytes));
    let scanner = &mut Scanner::new(bytes, progress).with_comments(b'#');
    let outcome = model.read_file(scanner, Origin::first(path), &mut files, progress).and_then(|()| {
        model.check_list_end(scanner).map_err(|error| error.suspecting_cut())?;
        model.assign_materials();
        let numbering =
            Numbering::Consecutive { first: i64::from(!model.has_point_zero), count: model.points.len() };
        let could_go_on = model.cells.could_go_on(scanner, model.points.len());
        let mut content = model
            .cells
            .resolve(model.points, &numbering, |error, offset| files.locate(error, offset, scanner))?;
        if could_go_on {
            content.doubt_last_corner();
        }
        content.attributes.regions.names = model.materials.into_names();
        content.remarks.add_all(model.remarks);
        Ok(content)
    });
    files.conclude(outcome, scanner)
}

pub(super) fn included_files(bytes: &[u8], path: &Path) -> Vec<PathBuf> {
    inclusions::all_included(bytes, path, |bytes, referrer| {
        lines(bytes)
            .filter_map(|line| file::referred_to(referrer, Path::new(&argument(line, "*INCLUDE")?)))
            .collect()
    })
}

/// What follows `keyword`, if the line begins with it.
fn argument(line: &[u8], keyword: &str) -> Option<String> {
    starts_with_any_case(line, keyword).then(|| encoding::unquoted(&line[keyword.len()..]))
}

/// Commas count as blanks.
fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| byte == b',' || is_blank(byte)).filter(|field| !field.is_empty())
}

/// Vega drops the blanks of a name.
fn name_of(text: &str) -> String {
    text.split_whitespace().collect()
}

impl Model {
    fn read_file(
        &mut self,
        scanner: &mut Scanner,
        origin: Origin,
        files: &mut Inclusions,
        progress: &Progress,
    ) -> Result<()> {
        while let Some(line) = scanner.line() {
            scanner.report()?;
            let offset = origin.base + scanner.mark();
            if let Some(name) = argument(line, "*INCLUDE") {
                let Some(path) = origin.path.and_then(|own| file::referred_to(own, Path::new(&name))) else {
                    files.omit_missing(&name, offset);
                    continue;
                };
                let bytes =
                    files.read(&path, origin.depth, progress).map_err(|error| scanner.locate(error))?;
                let file = files.place(path, bytes, origin);
                let outcome = self.read_file(
                    &mut Scanner::new(&file.bytes, progress).with_comments(b'#'),
                    file.origin(),
                    files,
                    progress,
                );
                files.finish(file, outcome)?;
            } else if line[0] == b'*' {
                self.check_list_end(scanner)?;
                self.start_section(line, scanner)?;
            } else {
                self.read_data(line, scanner, offset)?;
            }
        }
        Ok(())
    }

    fn check_list_end(&self, scanner: &Scanner) -> Result<()> {
        let what = if self.expecting == Expecting::Points { "vertices" } else { "elements" };
        match self.left {
            0 => Ok(()),
            left => Err(scanner.error(format!("the list of {what} is {left} short of its count"))),
        }
    }

    fn start_section(&mut self, line: &[u8], scanner: &Scanner) -> Result<()> {
        self.expecting = if argument(line, "*VERTICES").is_some() {
            if !self.points.is_empty() {
                return Err(scanner.error("there is a second *VERTICES section"));
            }
            Expecting::PointCount
        } else if argument(line, "*ELEMENTS").is_some() {
            Expecting::CellType
        } else if let Some(name) = argument(line, "*SET") {
            Expecting::Members(name_of(&name))
        } else if argument(line, "*REGION").is_some() {
            Expecting::Region
        } else {
            argument(line, "*MATERIAL")
                .into_iter()
                .for_each(|name| _ = self.materials.label(&name_of(&name)));
            Expecting::Nothing
        };
        Ok(())
    }

    fn read_data<'a>(&mut self, line: &'a [u8], scanner: &mut Scanner<'a>, offset: usize) -> Result<()> {
        match &self.expecting {
            Expecting::PointCount => {
                let dimension = fields(line).nth(1).and_then(number::integer).unwrap_or(3);
                check_dimension(dimension).map_err(|error| scanner.locate(error))?;
                (self.left, self.expecting) = (read_count(line, "vertices", scanner)?, Expecting::Points);
            }
            Expecting::CellType => {
                self.is_cubic = starts_with_any_case(line, "CUBIC");
                if !self.is_cubic && !starts_with_any_case(line, "TET") {
                    return Err(scanner.unexpected("TET or CUBIC", line));
                }
                self.expecting = Expecting::CellCount;
            }
            Expecting::CellCount => {
                (self.left, self.expecting) = (read_count(line, "elements", scanner)?, Expecting::Cells)
            }
            Expecting::Points | Expecting::Cells if self.left == 0 => {
                return Err(scanner.error("more records follow than were announced"));
            }
            Expecting::Points => {
                let [tag, x, y, z] =
                    read_record(line, scanner, number::real, "a vertex's number or coordinate")?;
                self.points.push(Point::new(scanner.finite(x)?, scanner.finite(y)?, scanner.finite(z)?));
                self.has_point_zero |= tag == 0.0;
                self.left -= 1;
            }
            Expecting::Cells => {
                let last_field = offset + line.len() - fields(line).last().map_or(0, <[u8]>::len);
                let [tag, corners @ ..] =
                    read_record::<_, 5>(line, scanner, number::integer, "a vertex's number")?;
                self.cells.add(
                    if self.is_cubic { Cell::Other(Shape::Hexahedron) } else { Cell::Tet(corners) },
                    0,
                    last_field,
                );
                self.has_cell_zero |= tag == 0;
                self.left -= 1;
            }
            Expecting::Members(name) => match fields(line).map(number::integer).collect::<Option<Vec<_>>>() {
                Some(members) => self.sets.entry(name.clone()).or_default().extend(members),
                None => {
                    self.remarks.leave_out("a line of a set", scanner.unexpected("element numbers", line))?
                }
            },
            Expecting::Region => match name_of(&encoding::text(line)).split_once(',') {
                Some((set, material)) => self.regions.push((set.to_owned(), material.to_owned())),
                None => self
                    .remarks
                    .leave_out("a region", scanner.unexpected("a set, a comma and a material", line))?,
            },
            Expecting::Nothing => {}
        }
        Ok(())
    }

    fn assign_materials(&mut self) {
        let (count, first) = (self.cells.tets.len(), i64::from(!self.has_cell_zero));
        // From the last, and each set once, so that the work is no more than the file's length.
        let mut labels = vec![0; count];
        let mut is_done = false;
        for (set, material) in self.regions.iter().rev() {
            let members: Vec<usize> = match self.sets.get_mut(set) {
                Some(members) => members
                    .drain(..)
                    .filter_map(|tag| usize::try_from(tag.checked_sub(first)?).ok())
                    .collect(),
                None if set.eq_ignore_ascii_case(ALL_ELEMENTS) => {
                    (0..if std::mem::replace(&mut is_done, true) { 0 } else { count }).collect()
                }
                None => {
                    self.remarks.assume(format!(
                        "left out a region, whose set {} is not defined",
                        quoted(set.as_bytes())
                    ));
                    continue;
                }
            };
            let label = self.materials.label(material);
            for member in members {
                labels
                    .get_mut(member)
                    .into_iter()
                    .filter(|given| **given == 0)
                    .for_each(|given| *given = label);
            }
        }
        self.cells.regions.values = labels;
    }
}

fn read_count(line: &[u8], what: &str, scanner: &Scanner) -> Result<usize> {
    let count = fields(line).next().and_then(number::integer).and_then(|count| usize::try_from(count).ok());
    let count = count.ok_or_else(|| scanner.unexpected(&format!("the number of {what}"), line))?;
    limits::check_count(count, what).map_err(|error| scanner.locate(error))
}

/// The first `N` numbers of a line. Whatever follows them is passed over, as TetGen's attributes are.
fn read_record<T: Copy + Default, const N: usize>(
    line: &[u8],
    scanner: &Scanner,
    parse: fn(&[u8]) -> Option<T>,
    expected: &str,
) -> Result<[T; N]> {
    let (mut record, mut given) = ([T::default(); N], fields(line));
    for (found, value) in record.iter_mut().enumerate() {
        let Some(field) = given.next() else {
            let error = scanner.error(format!("this line has {found} numbers instead of {N}"));
            return Err(if scanner.is_at_open_end() { error.suspecting_cut() } else { error });
        };
        *value = parse(field).ok_or_else(|| scanner.unexpected(expected, field))?;
    }
    Ok(record)
}
