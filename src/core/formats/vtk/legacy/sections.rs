//! Goes through the sections of a legacy VTK file, and builds the grid from them.

use super::arrays::Arrays;
use super::cell_list::CellList;
use super::polygons;
use super::values::{read_type_and_start_data, skip_surplus};
use crate::formats::error::Result;
use crate::formats::reading::Reading;
use crate::formats::remarks::Remarks;
use crate::formats::scanner::{Scalar, Scanner, equals_any_case};
use crate::formats::shape::CellShape;
use crate::formats::vtk::cell_types::{LINEAR_TET, read_types, shape_of};
use crate::formats::vtk::grid::{Grid, GridBuilder};
use crate::mesh::Point;

/// The kinds of data set that can hold tets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DataSetKind {
    UnstructuredGrid,
    /// Polygonal data is meant for surfaces, but some programs store tets as polygons of four points.
    PolyData,
}

impl DataSetKind {
    pub(super) fn named(name: &[u8]) -> Option<Self> {
        if equals_any_case(name, "UNSTRUCTURED_GRID") {
            Some(Self::UnstructuredGrid)
        } else if equals_any_case(name, "POLYDATA") {
            Some(Self::PolyData)
        } else {
            None
        }
    }
}

/// What the sections of a file hold.
#[derive(Default)]
pub(super) struct Sections<'a> {
    points: Option<Vec<Point>>,
    /// The cells of an unstructured grid, or the polygons of polygonal data.
    cells: Option<CellList<'a>>,
    types: Option<Vec<u8>>,
    /// Whether polygonal data has strips of triangles, which no file of tets does.
    has_strips: bool,
    arrays: Arrays,
    remarks: Remarks,
}

impl<'a> Sections<'a> {
    /// Reads all the sections after the file's header.
    pub(super) fn read(scanner: &mut Scanner<'a>, kind: DataSetKind) -> Result<Self> {
        let mut sections = Self::default();
        while let Some(word) = scanner.word() {
            scanner.report_progress()?;
            let keyword = word.to_ascii_uppercase();
            if sections.read_mesh_section(scanner, &keyword, kind)? {
                continue;
            }
            if let Err(cause) = sections.arrays.read(scanner, &keyword, &mut sections.remarks) {
                if !sections.has_mesh(kind) {
                    return Err(cause);
                }
                // In binary, nothing tells where the next array begins.
                sections.remarks.leave_out("the remaining fields", cause)?;
                break;
            }
        }
        Ok(sections)
    }

    /// Whether all the sections that the mesh needs have been read.
    fn has_mesh(&self, kind: DataSetKind) -> bool {
        let has_types = self.types.is_some() || kind == DataSetKind::PolyData;
        self.points.is_some() && self.cells.is_some() && has_types
    }

    /// Reads the section of this `keyword` if it gives points or cells, and tells whether it did.
    fn read_mesh_section(
        &mut self,
        scanner: &mut Scanner<'a>,
        keyword: &[u8],
        kind: DataSetKind,
    ) -> Result<bool> {
        let is_poly_data = kind == DataSetKind::PolyData;
        if is_poly_data && matches!(keyword, b"VERTICES" | b"LINES" | b"TRIANGLE_STRIPS") {
            self.has_strips |= keyword == b"TRIANGLE_STRIPS";
            self.arrays.leading_cell_rows += CellList::find(scanner)?.count;
            return Ok(true);
        }
        if self.has_mesh(kind) {
            return Ok(false);
        }

        match (keyword, kind) {
            (b"POINTS", _) => self.points = Some(read_points(scanner, &mut self.remarks)?),
            (b"CELLS", DataSetKind::UnstructuredGrid) | (b"POLYGONS", DataSetKind::PolyData) => {
                self.cells = Some(CellList::find(scanner)?);
            }
            (b"CELL_TYPES", DataSetKind::UnstructuredGrid) => {
                self.types = Some(read_cell_types(scanner, &mut self.remarks)?);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Builds the grid. The error for a missing section is placed by `scanner`.
    pub(super) fn into_grid(self, scanner: &Scanner, reading: Reading) -> Result<Grid> {
        let Some(points) = self.points else { return Err(scanner.cut_short_error("POINTS")) };
        let (cells, types) = match (self.cells, self.types) {
            (Some(cells), Some(types)) => (cells, types),
            (Some(_), None) => {
                return Err(scanner.error("the file has CELLS and no CELL_TYPES").suspecting_cut());
            }
            (None, _) => (CellList::empty(scanner), Vec::new()),
        };

        let mut builder = GridBuilder::new(reading);
        builder.remarks = self.remarks;
        builder.cells_may_be_cut = true;
        self.arrays.add_to(&mut builder, points.len(), cells.count);
        cells.into_grid(points, &types, builder)
    }

    /// Builds the grid of polygonal data whose polygons are really tets. A true surface gives `None`.
    pub(super) fn polygons_into_grid(mut self, reading: Reading) -> Result<Option<Grid>> {
        let Some(points) = &self.points else { return Ok(None) };
        let Some(cells) = &self.cells else { return Ok(None) };
        if self.has_strips {
            return Ok(None);
        }
        let are_tets = cells.quadruples()?.is_some_and(|quadruples| polygons::are_tets(points, &quadruples));
        if !are_tets {
            return Ok(None);
        }

        self.types = Some(vec![LINEAR_TET; cells.count]);
        self.remarks.note("the file's polygons of four points share faces as tets do, and were read as tets");
        let scanner = cells.scanner().clone();
        self.into_grid(&scanner, reading).map(Some)
    }
}

fn read_points(scanner: &mut Scanner, remarks: &mut Remarks) -> Result<Vec<Point>> {
    let count = scanner.text_count("points", 3)?;
    let scalar = read_type_and_start_data(scanner)?;
    let points = (0..count).map(|_| scanner.point(scalar)).collect::<Result<_>>()?;
    skip_surplus(scanner, "POINTS", 3 * count, remarks);
    Ok(points)
}

fn read_cell_types(scanner: &mut Scanner, remarks: &mut Remarks) -> Result<Vec<u8>> {
    let count = scanner.text_count("cell types", 1)?;
    scanner.start_binary_data();
    let types = read_types(scanner, count, Scalar::INT)?;
    if scanner.is_text() && scanner.rest().is_empty() && may_end_in_cut_tet_type(&types) {
        return Err(scanner.cut_short_error("the rest of the last cell type"));
    }
    skip_surplus(scanner, "CELL_TYPES", count, remarks);
    Ok(types)
}

/// Whether the last type follows a tet's, and is the first digit of a tet's type, such as 10, 24 or 71. That
/// digit alone is the type of a vertex or a polygon, so a cut there would lose the tet unnoticed.
fn may_end_in_cut_tet_type(types: &[u8]) -> bool {
    let &[.., previous, last] = types else { return false };
    matches!(last, 1 | 2 | 7) && shape_of(previous) == CellShape::Tet
}
