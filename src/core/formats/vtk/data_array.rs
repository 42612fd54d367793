//! The data arrays of a piece, and the names that give some of them a special meaning.

use crate::formats::{FACE_LABEL_ARRAY, REGION_ARRAY};

/// The bits of `vtkGhostType`.
pub(super) const DUPLICATE: i64 = 1;
pub(super) const REFINED_CELL: i64 = 8;
pub(super) const HIDDEN_CELL: i64 = 32;

/// What other programs call the array of a cell's material or group, in order of preference.
const FOREIGN_REGION_NAMES: &[&str] = &[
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

/// The arrays that mark ghosts by a level other than 0: that of older versions of VTK, and that of VisIt.
const GHOST_LEVEL_NAMES: &[&str] = &["vtkGhostLevels", "avtGhostZones"];

/// What the rows of an array belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Association {
    Points,
    Cells,
}

/// An array of point data, cell data or field data.
pub(super) struct DataArray {
    pub name: String,
    pub components: usize,
    /// The values, row by row.
    pub values: Vec<f64>,
    /// Whether the file gives the array a type of integer.
    pub is_integer: bool,
    /// Whether the file marks the array as the global ids, whatever its name.
    pub is_global_ids: bool,
}

impl DataArray {
    /// Whether the array has one integer in each row, and has this `name` in any case.
    fn is_integers_named(&self, name: &str) -> bool {
        self.is_integer && self.components == 1 && self.name.eq_ignore_ascii_case(name)
    }

    fn holds_global_ids(&self) -> bool {
        let is_marked = self.is_global_ids && self.components == 1;
        is_marked || GLOBAL_ID_NAMES.iter().any(|name| self.is_integers_named(name))
    }

    pub(super) fn integers(&self) -> Vec<i64> {
        self.values.iter().map(|&value| value as i64).collect()
    }
}

/// Whether an array of field data is one in which an export keeps the name of a label, such as
/// `region:steel`.
pub(super) fn is_label_name(array_name: &str) -> bool {
    matches!(array_name.split_once(':'), Some((REGION_ARRAY | FACE_LABEL_ARRAY, _)))
}

/// Removes the array of integers with this name, and returns its values.
pub(super) fn take_integers(arrays: &mut Vec<DataArray>, name: &str) -> Option<Vec<i64>> {
    let index = arrays.iter().position(|array| array.is_integers_named(name))?;
    Some(arrays.remove(index).integers())
}

/// The region of each cell, or nothing if no array gives it. dualvol's own array is removed from `arrays`,
/// while another program's stays, and so becomes a field too.
pub(super) fn take_regions(arrays: &mut Vec<DataArray>) -> Vec<i64> {
    if let Some(regions) = take_integers(arrays, REGION_ARRAY) {
        return regions;
    }
    for name in FOREIGN_REGION_NAMES {
        if let Some(array) = arrays.iter().find(|array| array.is_integers_named(name)) {
            return array.integers();
        }
    }
    Vec::new()
}

/// Removes the arrays that mark ghosts, and returns the bits of `vtkGhostType` for each row, or nothing if no
/// array gives them.
pub(super) fn take_ghost_flags(arrays: &mut Vec<DataArray>) -> Vec<i64> {
    // VTK's ghost arrays count even if they were saved as reals.
    for array in arrays.iter_mut() {
        if array.name.starts_with("vtkGhost") {
            array.is_integer = true;
        }
    }

    let levels = GHOST_LEVEL_NAMES.iter().find_map(|name| take_integers(arrays, name));
    if let Some(flags) = take_integers(arrays, "vtkGhostType") {
        return flags;
    }
    levels.unwrap_or_default().into_iter().map(|level| if level == 0 { 0 } else { DUPLICATE }).collect()
}

/// The global id of each point, if one of the points' `arrays` gives it.
pub(super) fn global_ids(arrays: &[DataArray]) -> Option<Vec<i64>> {
    arrays.iter().find(|array| array.holds_global_ids()).map(DataArray::integers)
}

/// The warning for an array that has more values than its count says.
pub(super) fn surplus_warning(name: &str, given: usize, needed: usize) -> String {
    format!(
        "the array {name} has {given} values, of which only the first {needed} are announced and were read"
    )
}
