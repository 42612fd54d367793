//! A list of cells in a legacy VTK file, such as `CELLS` or `POLYGONS`.
//!
//! The list can be read only once the types and the arrays after it are known, so at first it is only found
//! and skipped. Before version 5, each cell gives its size and then its points. Since then there are two
//! arrays: `OFFSETS` tells where each cell begins and ends in `CONNECTIVITY`, which has the points.

use super::values::read_type_and_start_data;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner, equals_any_case};
use crate::formats::vtk::data_array::surplus_warning;
use crate::formats::vtk::grid::{Grid, GridBuilder};
use crate::mesh::Point;

const OFFSET: &str = "an offset";

/// An array of integers that is yet to be read.
#[derive(Clone)]
struct IntegerArray<'a> {
    /// A scanner at the next integer.
    scanner: Scanner<'a>,
    scalar: Scalar,
}

/// Where a list of cells lies in the file.
pub(super) struct CellList<'a> {
    /// The number of cells.
    pub count: usize,
    /// The offsets, in a file of version 5.
    offsets: Option<IntegerArray<'a>>,
    /// The cells' points. Without offsets, each cell's size stands before them.
    connectivity: IntegerArray<'a>,
    /// The position in the file at which the connectivity ends.
    end: usize,
}

impl<'a> CellList<'a> {
    pub(super) fn empty(scanner: &Scanner<'a>) -> Self {
        let connectivity = IntegerArray { scanner: scanner.clone(), scalar: Scalar::INT };
        Self { count: 0, offsets: None, connectivity, end: scanner.position() }
    }

    /// Notes where the list lies whose keyword was just read, and moves past it.
    pub(super) fn find(scanner: &mut Scanner<'a>) -> Result<Self> {
        let mut count = scanner.text_count("cells", 1)?;
        let size = scanner.text_integer("the size of the cell list")?;
        // Scripts often miscount the size, and text does not need it, so there it need not fit the file.
        let numbers_each = if scanner.is_binary() { 1 } else { 0 };
        let size = scanner.check_room(size, "numbers of the cell list", numbers_each)?;

        let mut offsets = None;
        let mut scalar = Scalar::INT;
        if scanner.accept("OFFSETS") {
            offsets = Some(find_offsets(scanner, count)?);
            scalar = read_type_and_start_data(scanner)?;
            // The count is that of the offsets, which are one more than the cells.
            count = count.saturating_sub(1);
        } else {
            scanner.start_binary_data();
        }

        let connectivity = IntegerArray { scanner: scanner.clone(), scalar };
        if scanner.is_binary() {
            scanner.skip(size, scalar, "the rest of the cell list")?;
        } else {
            scanner.skip_to_keyword();
        }
        Ok(Self { count, offsets, connectivity, end: scanner.position() })
    }

    /// A scanner at the start of the connectivity.
    pub(super) fn scanner(&self) -> &Scanner<'a> {
        &self.connectivity.scanner
    }

    /// Reads the cells, which have these `types`, and builds the grid.
    pub(super) fn into_grid(
        self,
        points: Vec<Point>,
        types: &[u8],
        mut builder: GridBuilder,
    ) -> Result<Grid> {
        let count = self.count;
        let IntegerArray { mut scanner, scalar } = self.connectivity.clone();
        if types.len() < count {
            return Err(scanner.error(format!("there are {count} cells but {} cell types", types.len())));
        }
        if types.len() > count {
            builder.remarks.warn(surplus_warning("CELL_TYPES", types.len(), count));
        }

        let mut sizes = self.sizes()?;
        let mut grid = builder
            .build(points, &types[..count], &mut scanner, scalar, |scanner| sizes.read_next(scanner))?;

        if scanner.position() > self.end {
            return Err(scanner.error(format!("the {count} cells do not end where the cell list does")));
        }
        if scanner.position() < self.end {
            grid.content.warn(format!(
                "the cell list goes on after the {count} cells that are announced and were read"
            ));
        }
        Ok(grid)
    }

    /// Reads the points of each cell, or returns `None` unless every cell has four.
    pub(super) fn quadruples(&self) -> Result<Option<Vec<[i64; 4]>>> {
        let IntegerArray { mut scanner, scalar } = self.connectivity.clone();
        let mut sizes = self.sizes()?;
        let mut quadruples = Vec::new();
        for _ in 0..self.count {
            if sizes.read_next(&mut scanner)? != 4 {
                return Ok(None);
            }
            quadruples.push(scanner.integers(scalar, "a point number")?);
        }
        Ok(Some(quadruples))
    }

    fn sizes(&self) -> Result<CellSizes<'a>> {
        let Some(mut offsets) = self.offsets.clone() else {
            return Ok(CellSizes::BeforeEachCell(self.connectivity.scalar));
        };
        let start = if self.count == 0 { 0 } else { offsets.scanner.integer(offsets.scalar, OFFSET)? };
        Ok(CellSizes::FromOffsets { offsets, start })
    }
}

/// Notes where the `count` offsets lie, and moves past them and past the keyword `CONNECTIVITY`.
fn find_offsets<'a>(scanner: &mut Scanner<'a>, count: usize) -> Result<IntegerArray<'a>> {
    let scalar = read_type_and_start_data(scanner)?;
    let offsets = IntegerArray { scanner: scanner.clone(), scalar };
    scanner.skip(count, scalar, OFFSET)?;
    loop {
        let word = scanner.expect_word("CONNECTIVITY")?;
        if equals_any_case(word, "CONNECTIVITY") {
            return Ok(offsets);
        }
    }
}

/// Tells how many points one cell after another has.
enum CellSizes<'a> {
    /// Each size is a number of this type within the connectivity.
    BeforeEachCell(Scalar),
    /// Each size is the difference between two offsets. `start` is the offset at which the next cell begins.
    FromOffsets { offsets: IntegerArray<'a>, start: i64 },
}

impl CellSizes<'_> {
    /// Reads the size of the cell that the scanner of the `connectivity` is at.
    #[inline]
    fn read_next(&mut self, connectivity: &mut Scanner) -> Result<usize> {
        let size = match self {
            Self::BeforeEachCell(scalar) => connectivity.integer(*scalar, "the size of a cell")?,
            Self::FromOffsets { offsets, start } => {
                let end = offsets.scanner.integer(offsets.scalar, OFFSET)?;
                let size = end.saturating_sub(*start);
                *start = end;
                size
            }
        };
        connectivity.check_room(size, "points of a cell", 1)
    }
}
