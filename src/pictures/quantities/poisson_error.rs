//! Where a method errs on the Poisson problem whose answer is known.

use dualvol_core::internal::analysis::poisson_vertex_errors;

use super::{NaturalRange, Need, Quantity, QuantityInputs, Site};
use crate::scene::SceneError;
use crate::scene::view::View;

pub(super) struct PoissonError;

impl Quantity for PoissonError {
    fn name(&self) -> &'static str {
        "poisson-error"
    }

    fn about(&self) -> &'static str {
        "The error of a Poisson problem with a known answer; it is zero on the boundary"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Need::Solve(|inputs, progress| {
            poisson_vertex_errors(inputs.mesh, inputs.centers, progress).map_err(SceneError::new)
        })
    }

    fn is_zero_on_boundary(&self) -> bool {
        true
    }

    fn value(&self, inputs: &QuantityInputs, vertex: usize) -> f64 {
        inputs.solution_at(vertex)
    }

    fn title(&self, _inputs: &QuantityInputs) -> String {
        "Poisson error".to_owned()
    }

    fn natural_range(&self, _view: &View) -> NaturalRange {
        NaturalRange::About(0.0)
    }
}
