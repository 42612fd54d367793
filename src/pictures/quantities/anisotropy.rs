//! How far each tet's tensor is from a sphere, or from another method's tensor.

use dualvol_core::internal::operators::TetDual;
use nalgebra::Matrix3;

use super::{NaturalRange, Quantity, QuantityInputs, Site};
use crate::scene::view::View;

pub(super) struct Anisotropy;

impl Quantity for Anisotropy {
    fn name(&self) -> &'static str {
        "anisotropy"
    }

    fn about(&self) -> &'static str {
        "How far each tet's tensor is from a sphere"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Tets
    }

    fn value(&self, inputs: &QuantityInputs, tet: usize) -> f64 {
        anisotropy(&tensor(inputs, tet))
    }

    /// Two tensors of the same anisotropy can still differ, so the tensors themselves are compared.
    fn difference(&self, own: &QuantityInputs, other: &QuantityInputs, tet: usize) -> f64 {
        (tensor(own, tet) - tensor(other, tet)).norm()
    }

    fn title(&self, inputs: &QuantityInputs) -> String {
        let title = if inputs.view.difference.is_some() { "tensor" } else { "anisotropy" };
        title.to_owned()
    }

    fn natural_range(&self, view: &View) -> NaturalRange {
        if view.difference.is_some() { NaturalRange::From(0.0) } else { NaturalRange::Fixed([0.0, 1.0]) }
    }
}

fn tensor(inputs: &QuantityInputs, tet: usize) -> Matrix3<f64> {
    TetDual::new(inputs.mesh, inputs.centers, tet).tensor()
}

/// The fractional anisotropy of a tensor's symmetric part. It is 0 for a sphere and 1 for a needle, and more only
/// if the tensor is indefinite.
pub fn anisotropy(tensor: &Matrix3<f64>) -> f64 {
    let symmetric = tensor.symmetric_part();
    let deviatoric = symmetric - Matrix3::identity() * (symmetric.trace() / 3.0);
    1.5_f64.sqrt() * deviatoric.norm() / symmetric.norm()
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector3;

    use super::*;

    #[test]
    fn a_sphere_has_none_and_a_needle_all() {
        let needle = Vector3::new(1.0, -2.0, 0.5);
        assert_eq!(anisotropy(&(Matrix3::identity() * 3.0)), 0.0);
        assert!((anisotropy(&(needle * needle.transpose())) - 1.0).abs() < 1e-15);
    }
}
