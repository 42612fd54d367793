//! The `CELLS` section, which can be read only once the types and the arrays after it are known.

use super::start_array;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::vtk::grid::{self, Data, Grid};
use crate::mesh::Point;

#[derive(Clone)]
pub(super) struct CellList<'a> {
    pub count: usize,
    /// Since version 5, where each cell's points begin and end; before, each cell gives its own size.
    offsets: Option<(Scanner<'a>, Scalar)>,
    numbers: (Scanner<'a>, Scalar),
    /// Where the numbers end in the file.
    end: usize,
}

impl<'a> CellList<'a> {
    pub(super) fn empty(scanner: &Scanner<'a>) -> Self {
        Self { count: 0, offsets: None, numbers: (scanner.clone(), Scalar::INT), end: scanner.position() }
    }

    /// Notes where the list lies, and moves past it.
    pub(super) fn pass(scanner: &mut Scanner<'a>) -> Result<Self> {
        let mut count = scanner.text_count("cells", 1)?;
        let size = scanner.text_integer("the size of the cell list")?;
        // Scripts often miscount the size, and text does not need it.
        let size = scanner.check_room(
            size,
            "numbers of the cell list",
            usize::from(scanner.byte_order.is_some()),
        )?;
        let (mut offsets, mut scalar) = (None, Scalar::INT);
        if scanner.accept("OFFSETS") {
            scalar = start_array(scanner)?;
            offsets = Some((scanner.clone(), scalar));
            scanner.skip(count, scalar, "an offset")?;
            while !scanner.expect_word("CONNECTIVITY")?.eq_ignore_ascii_case(b"CONNECTIVITY") {}
            scalar = start_array(scanner)?;
            count = count.saturating_sub(1);
        } else {
            scanner.start_data();
        }
        let numbers = (scanner.clone(), scalar);
        if scanner.byte_order.is_some() {
            scanner.skip(size, scalar, "the rest of the cell list")?;
        } else {
            scanner.skip_to_keyword();
        }
        Ok(Self { count, offsets, numbers, end: scanner.position() })
    }

    pub(super) fn scanner(&self) -> &Scanner<'a> {
        &self.numbers.0
    }

    pub(super) fn read(self, points: Vec<Point>, types: &[u8], mut data: Data) -> Result<Grid> {
        let (count, (mut scanner, scalar)) = (self.count, self.numbers.clone());
        if types.len() < count {
            return Err(scanner.error(format!("there are {count} cells but {} cell types", types.len())));
        }
        if types.len() > count {
            data.remarks.assume(grid::surplus("CELL_TYPES", types.len(), count));
        }
        let mut grid = data.into_grid(points, &types[..count], (&mut scanner, scalar), self.sizes()?)?;
        if scanner.position() > self.end {
            return Err(scanner.error(format!("the {count} cells do not end where the cell list does")));
        }
        if scanner.position() < self.end {
            grid.content.assume(format!(
                "the cell list goes on after the {count} cells that are announced and were read"
            ));
        }
        Ok(grid)
    }

    /// The points of each cell, if all have four.
    pub(super) fn quadruples(&self) -> Result<Option<Vec<[i64; 4]>>> {
        let ((mut scanner, scalar), mut next_size) = (self.numbers.clone(), self.sizes()?);
        let read = |_| match next_size(&mut scanner)? {
            4 => scanner.integers(scalar, "a point number").map(Some),
            _ => Ok(None),
        };
        (0..self.count).map(read).collect()
    }

    /// Tells the number of points of one cell after another, given the scanner of the numbers.
    fn sizes(&self) -> Result<impl FnMut(&mut Scanner) -> Result<usize>> {
        let (mut offsets, scalar) = (self.offsets.clone(), self.numbers.1);
        let mut next_offset =
            move || offsets.as_mut().map(|(scanner, scalar)| scanner.integer(*scalar, "an offset"));
        let mut start = if self.count == 0 { 0 } else { next_offset().transpose()?.unwrap_or(0) };
        Ok(move |scanner: &mut Scanner| {
            let nodes = match next_offset().transpose()? {
                Some(stop) => stop.saturating_sub(std::mem::replace(&mut start, stop)),
                None => scanner.integer(scalar, "the size of a cell")?,
            };
            scanner.check_room(nodes, "points of a cell", 1)
        })
    }
}
