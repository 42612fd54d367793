//! Reads a `.vtu`, which holds one or more pieces of an unstructured grid as XML.

use super::cell_types::read_types;
use super::data_array::{Association, is_label_name, surplus_warning};
use super::data_set::describe_other_data_set;
use super::document::{PieceOutline, VtkDocument};
use super::grid::{Grid, GridBuilder};
use super::partition;
use super::xml_array::ArrayReader;
use crate::formats::content::{Content, TWO_DIMENSIONAL};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits;
use crate::formats::reading::Reading;
use crate::formats::remarks::Remarks;
use crate::formats::scanner::{Scalar, Scanner};
use crate::mesh::Point;
use crate::progress::Progress;

const OFFSET: &str = "an offset";

pub(in crate::formats) fn read(bytes: &[u8], reading: Reading, progress: &Progress) -> Result<Content> {
    let grids = read_grids(bytes, reading, progress)?;
    partition::join(grids, bytes.len(), reading)
}

/// Reads each piece of the file, without joining them.
pub(super) fn read_grids(bytes: &[u8], reading: Reading, progress: &Progress) -> Result<Vec<Grid>> {
    let document = &VtkDocument::parse(bytes, progress)?;
    if let Some(kind) = document.root.attribute("type")
        && !kind.eq_ignore_ascii_case("UnstructuredGrid")
    {
        return Err(ReadError::new(describe_other_data_set(kind.as_bytes())));
    }

    let mut reader = PieceReader {
        document,
        reading,
        mesh_arrays: ArrayReader::new(document, bytes.len(), progress),
        data_arrays: ArrayReader::new(document, bytes.len(), progress),
    };
    let mut grids = Vec::new();
    for piece in &document.pieces {
        let is_first = grids.is_empty();
        let grid =
            reader.read_piece(piece, is_first).map_err(|error| document.locate(error, &piece.element))?;
        grids.push(grid);
    }
    Ok(grids)
}

struct PieceReader<'a> {
    document: &'a VtkDocument<'a>,
    reading: Reading,
    /// The reader of the points and cells.
    mesh_arrays: ArrayReader<'a>,
    /// The reader of the fields and labels. It has its own limit, so that they cannot use up that of the
    /// mesh.
    data_arrays: ArrayReader<'a>,
}

impl PieceReader<'_> {
    /// Reads one piece. The first piece also gets the names of the labels, which belong to the whole file.
    fn read_piece(&mut self, piece: &PieceOutline, is_first: bool) -> Result<Grid> {
        let point_count = limits::check_count(piece.element.count_attribute("NumberOfPoints")?, "points")?;
        let cell_count = limits::check_count(piece.element.count_attribute("NumberOfCells")?, "cells")?;

        let mut remarks = Remarks::default();
        let points = self.read_points(piece, point_count, &mut remarks)?;
        let types = self.read_cell_types(piece, cell_count, &mut remarks)?;
        let sizes = self.read_cell_sizes(piece, cell_count, &mut remarks)?;
        let connectivity = self.mesh_arrays.decode_required(
            piece.cell_array("connectivity"),
            "connectivity",
            sizes.iter().sum(),
            &mut remarks,
        )?;

        let mut builder = GridBuilder::new(self.reading);
        self.read_data(piece, Association::Points, point_count, &mut builder)?;
        self.read_data(piece, Association::Cells, cell_count, &mut builder)?;
        if is_first {
            self.read_label_names(&mut builder);
        }
        builder.remarks.add_all(remarks);

        let mut sizes = sizes.into_iter();
        self.mesh_arrays.scan(&connectivity, |scanner| {
            builder.build(points, &types, scanner, connectivity.scalar, |_| Ok(sizes.next().unwrap_or(0)))
        })
    }

    fn read_points(
        &mut self,
        piece: &PieceOutline,
        count: usize,
        remarks: &mut Remarks,
    ) -> Result<Vec<Point>> {
        if let Some(element) = &piece.points {
            if element.has_attribute_value("NumberOfComponents", "2") {
                return Err(ReadError::new(TWO_DIMENSIONAL));
            }
            // More than three coordinates would pass for surplus values, and shift every point.
            if let Ok(components @ 4..) = element.count_attribute("NumberOfComponents") {
                return Err(ReadError::new(format!("the points have {components} coordinates instead of 3")));
            }
        }
        let array = self.mesh_arrays.decode_required(piece.points.as_ref(), "Points", 3 * count, remarks)?;
        self.mesh_arrays.scan(&array, |scanner| (0..count).map(|_| scanner.point(array.scalar)).collect())
    }

    fn read_cell_types(
        &mut self,
        piece: &PieceOutline,
        count: usize,
        remarks: &mut Remarks,
    ) -> Result<Vec<u8>> {
        let array = self.mesh_arrays.decode_required(piece.cell_array("types"), "types", count, remarks)?;
        self.mesh_arrays.scan(&array, |scanner| read_types(scanner, count, array.scalar))
    }

    /// The number of points of each cell, from the offsets of the cells' ends.
    fn read_cell_sizes(
        &mut self,
        piece: &PieceOutline,
        count: usize,
        remarks: &mut Remarks,
    ) -> Result<Vec<usize>> {
        // Whether the array has surplus values is known only once its first value has been read.
        let ignored = &mut Remarks::default();
        let array =
            self.mesh_arrays.decode_required(piece.cell_array("offsets"), "offsets", count, ignored)?;

        self.mesh_arrays.scan(&array, |scanner| {
            // Some writers begin with the first cell's start, as the legacy format does.
            let has_start = array.length > count && scanner.clone().integer(array.scalar, OFFSET)? == 0;
            let leading = usize::from(has_start);
            scanner.skip(leading, array.scalar, OFFSET)?;
            if array.length > leading + count {
                remarks.warn(surplus_warning("offsets", array.length, leading + count));
            }
            read_sizes_from_ends(scanner, count, array.scalar)
        })
    }

    /// Reads the point data or the cell data of a piece. A damaged array is left out with a warning.
    fn read_data(
        &mut self,
        piece: &PieceOutline,
        association: Association,
        rows: usize,
        builder: &mut GridBuilder,
    ) -> Result<()> {
        if rows == 0 {
            return Ok(());
        }
        let elements = match association {
            Association::Points => &piece.point_data,
            Association::Cells => &piece.cell_data,
        };
        for element in elements {
            let name = quoted(element.attribute("Name").unwrap_or_default().as_bytes());
            match self.data_arrays.read_data_array(element, rows) {
                Ok(Some(mut array)) => {
                    array.is_global_ids = association == Association::Points
                        && piece.global_ids_name.as_ref() == Some(&array.name);
                    builder.add_array(array, association, rows);
                }
                Ok(None) => {
                    builder.remarks.note(format!("the array {name} holds no numbers, and was left out"))
                }
                Err(cause) => {
                    builder.remarks.leave_out(format!("the field {name}"), cause.ruling_out_cut())?
                }
            }
        }
        Ok(())
    }

    /// Reads the arrays of field data that hold the names of labels, and ignores any that are damaged.
    fn read_label_names(&mut self, builder: &mut GridBuilder) {
        for element in &self.document.field_data {
            if !element.attribute("Name").is_some_and(is_label_name) {
                continue;
            }
            let rows = element.count_attribute("NumberOfTuples").unwrap_or(1);
            if let Ok(Some(array)) = self.data_arrays.read_data_array(element, rows) {
                builder.label_names.push(array);
            }
        }
    }
}

/// Reads the offsets at which `count` cells end, and returns the differences between them.
fn read_sizes_from_ends(scanner: &mut Scanner, count: usize, scalar: Scalar) -> Result<Vec<usize>> {
    let mut sizes = Vec::new();
    let mut start = 0;
    for _ in 0..count {
        let end = scanner.integer(scalar, OFFSET)?;
        if end < start {
            return Err(scanner.error(format!("the offset {end} follows the larger {start}")));
        }
        sizes.push((end - start) as usize);
        start = end;
    }
    Ok(sizes)
}
