//! One piece of a grid, from either kind of file: what its arrays mean, and which cells count.

use super::shape_of;
use crate::formats::cells::{Cell, Cells};
use crate::formats::content::{Content, Remarks};
use crate::formats::error::{Result, quoted};
use crate::formats::numbering::Numbering;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::shape::Shape;
use crate::formats::{FACE_LABEL_ARRAY, POINT_LABEL_ARRAY, REGION_ARRAY, Reading};
use crate::mesh::{Field, Location, Point};

/// Bits of `vtkGhostType`.
const DUPLICATE: i64 = 1;
const REFINED_CELL: i64 = 8;
const HIDDEN_CELL: i64 = 32;

/// What other programs call a cell's material or group. These give the regions, and stay fields too.
const REGION_NAMES: &[&str] = &[
    "medit:ref",
    "gmsh:physical",
    "CellEntityIds",
    "attribute",
    "material",
    "materials",
    "material_id",
    "mat_id",
    "MaterialID",
    "MaterialIDs",
];

const GLOBAL_ID_NAMES: &[&str] =
    &["GlobalNodeId", "GlobalNodeIds", "GlobalPointIds", "GlobalIds", "vtkGlobalPointIds"];

/// An array of point or cell data, with a row for every point or cell.
pub(super) struct Array {
    pub name: String,
    pub components: usize,
    pub values: Vec<f64>,
    pub is_integer: bool,
    pub is_global_ids: bool,
}

#[derive(Default)]
pub(super) struct Data {
    pub of_points: Vec<Array>,
    pub of_cells: Vec<Array>,
    /// The field data, as far as it [names labels](names_labels).
    pub label_names: Vec<Array>,
    pub remarks: Remarks,
    /// Whether the list of cells can be the last thing in the file.
    pub may_be_cut: bool,
    pub reading: Reading,
}

/// A piece that has yet to be joined to the others.
pub(super) struct Grid {
    pub content: Content,
    pub global_ids: Option<Vec<i64>>,
    /// For each point, whether another one owns its place. Empty if the file does not say.
    pub duplicate_points: Vec<bool>,
    /// The cells with volume that were left out, since another piece owns them.
    pub duplicate_cells: usize,
}

/// Whether an array of field data is one in which `export` keeps the name of a label.
pub(super) fn names_labels(name: &str) -> bool {
    name.split_once(':').is_some_and(|(kind, _)| [REGION_ARRAY, FACE_LABEL_ARRAY].contains(&kind))
}

impl Array {
    fn is_labels(&self, name: &str) -> bool {
        self.is_integer && self.components == 1 && self.name.eq_ignore_ascii_case(name)
    }

    fn integers(&self) -> Vec<i64> {
        self.values.iter().map(|&value| value as i64).collect()
    }
}

/// Removes the array of whole numbers with this name.
fn take(arrays: &mut Vec<Array>, name: &str) -> Option<Vec<i64>> {
    arrays.iter().position(|array| array.is_labels(name)).map(|place| arrays.remove(place).integers())
}

/// The flags of `vtkGhostType`, also from what came before it in VTK and from VisIt's own array.
fn take_ghosts(arrays: &mut Vec<Array>) -> Vec<i64> {
    arrays
        .iter_mut()
        .filter(|array| array.name.starts_with("vtkGhost"))
        .for_each(|array| array.is_integer = true);
    let levels = ["vtkGhostLevels", "avtGhostZones"].into_iter().find_map(|name| take(arrays, name));
    let levels = levels.map(|levels| levels.into_iter().map(|level| i64::from(level != 0)).collect());
    take(arrays, "vtkGhostType").or(levels).unwrap_or_default()
}

impl Data {
    /// Adds an array, whose `values` may be more than its `rows` need.
    pub(super) fn add(&mut self, mut array: Array, is_of_points: bool, rows: usize) {
        let (given, needed) = (array.values.len(), rows * array.components);
        let name = quoted(array.name.as_bytes());
        if given < needed {
            return self
                .remarks
                .assume(format!("left out the field {name}: it has {given} values instead of {needed}"));
        }
        if given > needed {
            self.remarks.assume(surplus(&name, given, needed));
            array.values.truncate(needed);
        }
        if is_of_points { &mut self.of_points } else { &mut self.of_cells }.push(array);
    }

    /// Reads the cells of these `types`, whose points `scanner` is about to give after `next_size` has told
    /// how many there are.
    pub(super) fn into_grid(
        mut self,
        points: Vec<Point>,
        types: &[u8],
        (scanner, scalar): (&mut Scanner, Scalar),
        mut next_size: impl FnMut(&mut Scanner) -> Result<usize>,
    ) -> Result<Grid> {
        let flags = take_ghosts(&mut self.of_cells);
        let borrowed =
            |name: &&str| self.of_cells.iter().find(|array| array.is_labels(name)).map(Array::integers);
        let regions = REGION_NAMES.iter().find_map(borrowed);
        let regions = take(&mut self.of_cells, REGION_ARRAY).or(regions).unwrap_or_default();
        let faces = take(&mut self.of_cells, FACE_LABEL_ARRAY);

        let (mut cells, mut rows) = (Cells::default(), Vec::new());
        let (mut duplicate_cells, mut hidden) = (0, 0);
        for (row, &cell_type) in types.iter().enumerate() {
            let (shape, nodes) = (shape_of(cell_type), next_size(scanner)?);
            let cell = Cell::read(scanner, shape, nodes, scalar)?;
            match flags.get(row).filter(|_| self.reading.is_corrected()) {
                Some(flags) if flags & DUPLICATE != 0 => {
                    duplicate_cells += usize::from(shape.may_have_volume())
                }
                Some(flags) if flags & (HIDDEN_CELL | REFINED_CELL) != 0 => {
                    hidden += usize::from(shape.may_have_volume())
                }
                _ => {
                    let labels = faces.as_ref().filter(|_| shape != Shape::Tet).unwrap_or(&regions);
                    cells.add(cell, labels.get(row).copied().unwrap_or(0), scanner.mark());
                    rows.extend((shape == Shape::Tet && !self.of_cells.is_empty()).then_some(row));
                }
            }
        }
        let numbering = Numbering::Consecutive { first: 0, count: points.len() };
        let could_go_on = self.may_be_cut && cells.could_go_on(scanner, points.len());
        let mut content =
            cells.resolve(points, &numbering, |error, offset| error.at(scanner.place_of(offset)))?;
        if could_go_on {
            content.doubt_last_corner();
        }
        if hidden > 0 {
            content.assume(format!("left out cells that the file marks as hidden: {hidden}"));
        }
        let duplicate_points =
            take_ghosts(&mut self.of_points).iter().map(|flags| flags & DUPLICATE != 0).collect();
        let is_ids =
            |array: &&Array| array.is_global_ids || GLOBAL_ID_NAMES.iter().any(|name| array.is_labels(name));
        let global_ids =
            self.of_points.iter().filter(|array| array.components == 1).find(is_ids).map(Array::integers);
        self.hand_over(&mut content, &rows);
        Ok(Grid { content, global_ids, duplicate_points, duplicate_cells })
    }

    /// `rows` are the cells that became tets.
    fn hand_over(mut self, content: &mut Content, rows: &[usize]) {
        let attributes = &mut content.attributes;
        attributes.point_labels.values = take(&mut self.of_points, POINT_LABEL_ARRAY).unwrap_or_default();
        for Array { name, components, values, .. } in self.of_points {
            attributes.fields.push(Field::new(name, Location::Points, components, values));
        }
        for Array { name, components, values, .. } in self.of_cells {
            let of_tets = rows.iter().flat_map(|row| &values[row * components..][..components]);
            attributes.fields.push(Field::new(name, Location::Tets, components, of_tets.copied().collect()));
        }
        for array in &self.label_names {
            let (kind, name) = array.name.split_once(':').unwrap_or_default();
            let labels =
                if kind == REGION_ARRAY { &mut attributes.regions } else { &mut attributes.face_labels };
            labels.names.extend(array.integers().into_iter().map(|label| (label, name.to_owned())));
        }
        content.remarks.add_all(self.remarks);
    }
}

pub(super) fn surplus(name: &str, given: usize, needed: usize) -> String {
    format!(
        "the array {name} has {given} values, of which only the first {needed} are announced and were read"
    )
}
