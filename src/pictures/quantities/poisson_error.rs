//! Where a method errs on the Poisson problem whose answer is known.

use dualvol_core::internal::analysis::poisson_errors;

use super::{Inputs, NaturalRange, Need, Quantity, Site};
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

    fn site(&self, _inputs: &Inputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Need::Solve(|inputs, progress| {
            poisson_errors(inputs.mesh, inputs.centers, progress).map_err(SceneError::new)
        })
    }

    fn is_only_inside(&self) -> bool {
        true
    }

    fn value(&self, inputs: &Inputs, vertex: usize) -> f64 {
        inputs.solution_at(vertex)
    }

    fn title(&self, _inputs: &Inputs) -> String {
        "Poisson error".to_owned()
    }

    fn natural_range(&self, _view: &View) -> NaturalRange {
        NaturalRange::About(0.0)
    }
}
