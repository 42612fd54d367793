//! One eigenvector of the Laplacian as a quantity, and the text of its eigenvalue.

use dualvol_core::internal::numbers::four_digits;

use super::{NaturalRange, Need, Quantity, QuantityInputs, Site};
use crate::scene::view::View;

/// An eigenvalue below this fraction of the largest is zero up to rounding.
const ZERO_FRACTION: f64 = 1e-9;

pub(super) struct EigenvectorQuantity;

impl Quantity for EigenvectorQuantity {
    fn name(&self) -> &'static str {
        "eigenvector"
    }

    fn about(&self) -> &'static str {
        "An eigenvector of the Laplacian"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Need::Spectrum
    }

    fn value(&self, inputs: &QuantityInputs, vertex: usize) -> f64 {
        inputs.solution_at(vertex)
    }

    fn title(&self, inputs: &QuantityInputs) -> String {
        format!("eigenvector {}", inputs.view.eigenvector.mode)
    }

    fn natural_range(&self, _view: &View) -> NaturalRange {
        NaturalRange::About(0.0)
    }

    fn noise_floor(&self, _typical_edge: f64) -> f64 {
        0.0
    }
}

/// The text of one of the eigenvalues `all`, which ascend. One that is zero up to rounding reads 0.
pub fn eigenvalue_text(value: f64, all: &[f64]) -> String {
    let largest = all.last().map_or(0.0, |last| last.abs());
    let shown = if value.abs() < ZERO_FRACTION * largest { 0.0 } else { value };
    four_digits(shown).replace('-', "−")
}
