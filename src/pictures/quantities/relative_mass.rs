//! Each mass over its barycentric mass, which divides out the grading of the mesh.

use dualvol_core::internal::mesh::TetMeshExt;

use super::{NaturalRange, Quantity, QuantityInputs, Site};
use crate::scene::view::View;

pub(super) struct RelativeMass;

impl Quantity for RelativeMass {
    fn name(&self) -> &'static str {
        "relative-mass"
    }

    fn about(&self) -> &'static str {
        "Each cell's mass over its barycentric mass, whatever the grading"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Vertices
    }

    fn value(&self, inputs: &QuantityInputs, vertex: usize) -> f64 {
        inputs.masses[vertex] / inputs.mesh.barycentric_mass(vertex)
    }

    fn title(&self, _inputs: &QuantityInputs) -> String {
        "mass ÷ barycentric mass".to_owned()
    }

    fn natural_range(&self, view: &View) -> NaturalRange {
        NaturalRange::About(if view.difference.is_some() { 0.0 } else { 1.0 })
    }

    fn noise_floor(&self, _typical_edge: f64) -> f64 {
        1e-6
    }
}
