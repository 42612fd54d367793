//! The mass of each vertex: the volume of its cell, and its entry on the diagonal of `M`.

use super::{Quantity, QuantityInputs, Site};

pub(super) struct Mass;

impl Quantity for Mass {
    fn name(&self) -> &'static str {
        "mass"
    }

    fn about(&self) -> &'static str {
        "The volume of each vertex's cell"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Vertices
    }

    fn value(&self, inputs: &QuantityInputs, vertex: usize) -> f64 {
        inputs.masses[vertex]
    }

    fn noise_floor(&self, typical_edge: f64) -> f64 {
        1e-9 * typical_edge.powi(3)
    }
}
