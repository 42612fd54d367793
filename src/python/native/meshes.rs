//! Reads and writes mesh files, with their regions and fields.

use std::collections::BTreeMap;
use std::path::PathBuf;

use dualvol::cli::embedded::{self, Attachments, Failure};
use dualvol::export;
use dualvol::mesh::{Field, Location, TetMesh};
use dualvol_core::internal::mesh::LabelsExt;
use numpy::PyReadonlyArrayDyn;
use pyo3::prelude::*;

use crate::arrays::{Array, MeshArrays, copy_numbers};
use crate::work::{Warned, run_interruptibly};

#[derive(IntoPyObject)]
pub(crate) struct MeshContents {
    points: Array<f64>,
    tets: Array<i64>,
    regions: Option<Array<i64>>,
    region_names: BTreeMap<i64, String>,
    fields: Vec<FieldContents>,
}

#[derive(IntoPyObject)]
struct FieldContents {
    name: String,
    is_on_tets: bool,
    values: Array<f64>,
}

#[pyfunction]
pub(crate) fn read(py: Python, path: PathBuf, weld: bool) -> Warned<MeshContents> {
    run_interruptibly(py, move |progress| Ok(MeshContents::of(&embedded::open(&path, weld, progress)?)))
}

impl MeshContents {
    fn of(mesh: &TetMesh) -> Self {
        Self {
            points: Array::of_points(mesh.points().iter().copied()),
            tets: Array::of_indices(mesh.tets().as_flattened().to_vec(), &[4]),
            regions: mesh.regions().map(|regions| Array::new(regions.values().to_vec(), &[])),
            region_names: mesh.regions().map(|regions| regions.names().clone()).unwrap_or_default(),
            fields: mesh.fields().iter().map(FieldContents::of).collect(),
        }
    }
}

impl FieldContents {
    fn of(field: &Field) -> Self {
        let row_shape: &[usize] = if field.components() == 1 { &[] } else { &[field.components()] };
        Self {
            name: field.name().to_owned(),
            is_on_tets: field.location() == Location::Tets,
            values: Array::new(field.values().to_vec(), row_shape),
        }
    }
}

/// A field that Python has checked.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct GivenField<'py> {
    name: String,
    is_on_tets: bool,
    components: usize,
    values: PyReadonlyArrayDyn<'py, f64>,
}

impl GivenField<'_> {
    fn into_field(self) -> Field {
        let location = if self.is_on_tets { Location::Tets } else { Location::Points };
        Field::new(self.name, location, self.components, copy_numbers(&self.values))
    }
}

#[pyfunction]
pub(crate) fn write(
    py: Python,
    arrays: MeshArrays,
    path: PathBuf,
    regions: Option<PyReadonlyArrayDyn<i64>>,
    region_names: BTreeMap<i64, String>,
    fields: Vec<GivenField>,
) -> Warned<()> {
    let attached = Attachments {
        regions: regions.map(|regions| copy_numbers(&regions)).unwrap_or_default(),
        region_names,
        fields: fields.into_iter().map(GivenField::into_field).collect(),
    };
    run_interruptibly(py, move |progress| {
        let mesh = arrays.into_mesh_with(attached, progress)?;
        export::write_mesh(path, &mesh, progress).map_err(Failure::work)
    })
}
