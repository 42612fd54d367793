//! Gathers the sections of one Medit file, and reads the lists that are alike in text and binary.

use super::records::{CellRecords, NumberTypes, ReferenceString};
use super::solution::MeditSolution;
use crate::formats::cells::{Cells, ParsedCell};
use crate::formats::error::Result;
use crate::formats::remarks::Remarks;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::shape::CellShape;
use crate::mesh::{Labels, Point};

/// What a mesh file or a solution file holds.
#[derive(Default)]
pub(super) struct Sections {
    pub points: Vec<Point>,
    pub point_labels: Labels,
    pub cells: Cells,
    pub solutions: Vec<MeditSolution>,
    pub names: Vec<ReferenceString>,
    pub remarks: Remarks,
}

impl Sections {
    /// Reads `count` vertices. With `has_reference`, a reference number follows the coordinates of each.
    pub(super) fn read_points(
        &mut self,
        scanner: &mut Scanner,
        count: usize,
        types: NumberTypes,
        has_reference: bool,
    ) -> Result<()> {
        self.points.reserve(count);
        for _ in 0..count {
            self.points.push(scanner.point(types.real)?);
            if has_reference {
                let label = self.read_reference(scanner, types.integer)?;
                self.point_labels.set(self.points.len() - 1, label);
            }
        }
        Ok(())
    }

    pub(super) fn read_cells(
        &mut self,
        scanner: &mut Scanner,
        shape: CellShape,
        records: CellRecords,
        integer: Scalar,
    ) -> Result<()> {
        for _ in 0..records.count {
            let cell = ParsedCell::read(scanner, shape, records.node_count, integer)?;
            let offset = scanner.last_read_offset();
            let label = if records.has_reference { self.read_reference(scanner, integer)? } else { 0 };
            self.cells.add(cell, label, offset);
        }
        Ok(())
    }

    fn read_reference(&mut self, scanner: &mut Scanner, integer: Scalar) -> Result<i64> {
        let Some(label) = scanner.label(integer, "a reference number")? else {
            self.remarks.warn("reference numbers that are not whole numbers were taken for 0");
            return Ok(0);
        };
        Ok(label)
    }
}
