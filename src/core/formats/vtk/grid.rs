//! Builds one piece of a grid, for either kind of file. It decides which cells count, and turns the piece's
//! arrays into labels and fields.

use super::cell_types::shape_of;
use super::data_array::{
    self, Association, DUPLICATE, DataArray, HIDDEN_CELL, REFINED_CELL, surplus_warning,
};
use crate::formats::cells::{Cells, ParsedCell};
use crate::formats::content::Content;
use crate::formats::error::{Result, quoted};
use crate::formats::numbering::Numbering;
use crate::formats::reading::Reading;
use crate::formats::remarks::Remarks;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::shape::CellShape;
use crate::formats::{FACE_LABEL_ARRAY, POINT_LABEL_ARRAY, REGION_ARRAY};
use crate::mesh::attributes::Attributes;
use crate::mesh::{Field, Location, Point};

/// One piece of a mesh, which has yet to be joined to the others.
pub(super) struct Grid {
    pub content: Content,
    /// For each point, an id that its copies in other pieces have too.
    pub global_ids: Option<Vec<i64>>,
    /// For each point, whether it is a copy of one that another piece owns. It is empty if the file does not
    /// say.
    pub is_duplicate_point: Vec<bool>,
    /// How many cells with volume were left out because another piece owns them.
    pub duplicate_cells: usize,
}

/// Collects a piece's arrays. They must be known before its cells are read, since they mark the ghost cells.
#[derive(Default)]
pub(super) struct GridBuilder {
    reading: Reading,
    point_arrays: Vec<DataArray>,
    cell_arrays: Vec<DataArray>,
    /// The arrays of field data that [hold the name of a label](data_array::is_label_name).
    pub label_names: Vec<DataArray>,
    pub remarks: Remarks,
    /// Whether the list of cells can be the last thing in the file, so that a cut in it may go unnoticed.
    pub cells_may_be_cut: bool,
}

/// The cells of a piece that count, and how many do not.
#[derive(Default)]
struct KeptCells {
    cells: Cells,
    /// The row of each tet in the arrays of cell data. It stays empty if there are no such arrays.
    tet_rows: Vec<usize>,
    /// How many cells with volume another piece owns.
    duplicates: usize,
    /// How many cells with volume are marked as hidden, or as refined into others.
    hidden: usize,
}

impl GridBuilder {
    pub(super) fn new(reading: Reading) -> Self {
        Self { reading, ..Self::default() }
    }

    /// Adds an array that should have so many `rows`. One with fewer is left out, and one with more is cut.
    pub(super) fn add_array(&mut self, mut array: DataArray, association: Association, rows: usize) {
        let given = array.values.len();
        let needed = rows * array.components;
        let name = quoted(array.name.as_bytes());
        if given < needed {
            self.remarks
                .warn(format!("left out the field {name}: it has {given} values instead of {needed}"));
            return;
        }
        if given > needed {
            self.remarks.warn(surplus_warning(&name, given, needed));
            array.values.truncate(needed);
        }

        match association {
            Association::Points => self.point_arrays.push(array),
            Association::Cells => self.cell_arrays.push(array),
        }
    }

    /// Reads the cells of these `types`, and builds the piece.
    ///
    /// `scanner` is at the cells' point numbers, which are stored as `scalar`. `next_size` is called before
    /// each cell, and returns how many points it has.
    pub(super) fn build(
        mut self,
        points: Vec<Point>,
        types: &[u8],
        scanner: &mut Scanner,
        scalar: Scalar,
        next_size: impl FnMut(&mut Scanner) -> Result<usize>,
    ) -> Result<Grid> {
        let KeptCells { cells, tet_rows, duplicates, hidden } =
            self.read_cells(types, scanner, scalar, next_size)?;

        let numbering = Numbering::Consecutive { first: 0, count: points.len() };
        let mut content = if self.cells_may_be_cut {
            cells.resolve_in(scanner, points, &numbering)?
        } else {
            cells.resolve(points, &numbering, |error, offset| error.at(scanner.place_of(offset)))?
        };
        if hidden > 0 {
            content.warn(format!("left out cells that the file marks as hidden: {hidden}"));
        }

        let point_flags = data_array::take_ghost_flags(&mut self.point_arrays);
        let is_duplicate_point = point_flags.iter().map(|flags| flags & DUPLICATE != 0).collect();
        let global_ids = data_array::global_ids(&self.point_arrays);

        add_point_data(&mut content.attributes, self.point_arrays);
        add_cell_data(&mut content.attributes, self.cell_arrays, &tet_rows);
        add_label_names(&mut content.attributes, &self.label_names);
        content.remarks.add_all(self.remarks);
        Ok(Grid { content, global_ids, is_duplicate_point, duplicate_cells: duplicates })
    }

    /// Reads the cells and labels them. It removes the arrays of ghost flags and labels, which are no fields.
    fn read_cells(
        &mut self,
        types: &[u8],
        scanner: &mut Scanner,
        scalar: Scalar,
        mut next_size: impl FnMut(&mut Scanner) -> Result<usize>,
    ) -> Result<KeptCells> {
        let mut ghost_flags = data_array::take_ghost_flags(&mut self.cell_arrays);
        if !self.reading.is_corrected() {
            ghost_flags.clear();
        }
        let regions = data_array::take_regions(&mut self.cell_arrays);
        let face_labels = data_array::take_integers(&mut self.cell_arrays, FACE_LABEL_ARRAY);
        // Without an array of their own, triangles take their labels from that of the regions.
        let face_labels = face_labels.as_ref().unwrap_or(&regions);
        let has_fields = !self.cell_arrays.is_empty();

        let mut kept = KeptCells::default();
        for (row, &cell_type) in types.iter().enumerate() {
            let shape = shape_of(cell_type);
            let nodes = next_size(scanner)?;
            let cell = ParsedCell::read(scanner, shape, nodes, scalar)?;

            let flags = ghost_flags.get(row).copied().unwrap_or(0);
            if flags & DUPLICATE != 0 {
                kept.duplicates += usize::from(shape.may_have_volume());
            } else if flags & (HIDDEN_CELL | REFINED_CELL) != 0 {
                kept.hidden += usize::from(shape.may_have_volume());
            } else {
                let labels = if shape == CellShape::Tet { &regions } else { face_labels };
                kept.cells.add(cell, labels.get(row).copied().unwrap_or(0), scanner.last_read_offset());
                if shape == CellShape::Tet && has_fields {
                    kept.tet_rows.push(row);
                }
            }
        }
        Ok(kept)
    }
}

/// Turns the points' arrays into their labels and fields.
fn add_point_data(attributes: &mut Attributes, mut arrays: Vec<DataArray>) {
    attributes.point_labels.values =
        data_array::take_integers(&mut arrays, POINT_LABEL_ARRAY).unwrap_or_default();
    for DataArray { name, components, values, .. } in arrays {
        attributes.fields.push(Field::new(name, Location::Points, components, values));
    }
}

/// Turns the cells' arrays into fields on the tets, which are the cells in `tet_rows`.
fn add_cell_data(attributes: &mut Attributes, arrays: Vec<DataArray>, tet_rows: &[usize]) {
    for DataArray { name, components, values, .. } in arrays {
        let tet_values = tet_rows.iter().flat_map(|row| &values[row * components..][..components]);
        attributes.fields.push(Field::new(name, Location::Tets, components, tet_values.copied().collect()));
    }
}

/// Names the labels. An array called `region:steel` holds the regions whose name is "steel".
fn add_label_names(attributes: &mut Attributes, arrays: &[DataArray]) {
    for array in arrays {
        let (prefix, name) = array.name.split_once(':').unwrap_or_default();
        let labels =
            if prefix == REGION_ARRAY { &mut attributes.regions } else { &mut attributes.face_labels };
        for label in array.integers() {
            labels.names.insert(label, name.to_owned());
        }
    }
}
