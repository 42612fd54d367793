//! One mode of the Laplacian.

use dualvol_core::internal::numbers::short;

use super::{Inputs, NaturalRange, Need, Quantity, Site};
use crate::scene::view::View;

pub(super) struct Eigenvector;

impl Quantity for Eigenvector {
    fn name(&self) -> &'static str {
        "eigenvector"
    }

    fn about(&self) -> &'static str {
        "An eigenvector of the Laplacian"
    }

    fn site(&self, _inputs: &Inputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Need::Spectrum
    }

    fn value(&self, inputs: &Inputs, vertex: usize) -> f64 {
        inputs.solution_at(vertex)
    }

    fn title(&self, inputs: &Inputs) -> String {
        format!("eigenvector {}", inputs.view.eigenvector.mode)
    }

    fn span(&self, _view: &View) -> NaturalRange {
        NaturalRange::About(0.0)
    }

    fn noise(&self, _typical_edge: f64) -> f64 {
        0.0
    }
}

/// An eigenvalue that is zero up to rounding reads 0.
pub fn eigenvalue_text(value: f64, all: &[f64]) -> String {
    let largest = all.last().map_or(0.0, |last| last.abs());
    short(if value.abs() < 1e-9 * largest { 0.0 } else { value }).replace('-', "−")
}
