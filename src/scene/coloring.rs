//! The quantity that a picture is coloured by, and its scale.

use nalgebra::{Matrix3, Vector3};

use super::Scene;
use super::colormap::Colormap;
use super::numbers::{quantiles, short};
use super::stage::{Dual, Stage};
use super::view::{Show, View};
use crate::centers::Method;
use crate::operators::TetDual;

/// A tensor is marked only where rounding cannot be the cause.
const TENSOR_TOLERANCE: f64 = 1e-6;

/// A tet's diffusion tensor per volume, taken apart.
pub(crate) struct Tensor {
    pub matrix: Matrix3<f64>,
    /// Of the symmetric part, descending.
    pub eigenvalues: Vector3<f64>,
    pub eigenvectors: Matrix3<f64>,
}

impl Tensor {
    pub(crate) fn new(matrix: Matrix3<f64>) -> Self {
        let parts = matrix.symmetric_part().try_symmetric_eigen(f64::EPSILON, 200);
        let (values, vectors) = parts
            .map_or((Vector3::zeros(), Matrix3::identity()), |parts| (parts.eigenvalues, parts.eigenvectors));
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        Self {
            matrix,
            eigenvalues: order.map(|axis| values[axis]).into(),
            eigenvectors: Matrix3::from_columns(&order.map(|axis| vectors.column(axis))),
        }
    }

    /// Fractional anisotropy: 0 for a sphere, 1 for a needle, more only if indefinite.
    pub(crate) fn anisotropy(&self) -> f64 {
        let spread = self.eigenvalues.add_scalar(-self.eigenvalues.mean()).norm();
        1.5_f64.sqrt() * spread / self.eigenvalues.norm()
    }

    pub(crate) fn is_indefinite(&self) -> bool {
        self.eigenvalues[2] < -TENSOR_TOLERANCE
    }

    pub(crate) fn is_asymmetric(&self) -> bool {
        (self.matrix - self.matrix.transpose()).amax() > 10.0 * TENSOR_TOLERANCE * self.matrix.amax()
    }
}

/// One panel's values, each computed on demand.
pub(crate) struct Quantity<'a> {
    pub stage: &'a Stage,
    pub view: &'a View,
    pub dual: &'a Dual,
    reference: Option<&'a Dual>,
}

impl<'a> Quantity<'a> {
    /// `None` while the stage lacks the centres.
    pub(crate) fn new(stage: &'a Stage, scene: &'a Scene, method: Method) -> Option<Self> {
        let reference = match scene.view.difference {
            Some(other) => Some(stage.dual(scene.recipe(other))?),
            None => None,
        };
        Some(Self { stage, view: &scene.view, dual: stage.dual(scene.recipe(method))?, reference })
    }

    fn function(&self, dual: &'a Dual) -> Option<&'a [f64]> {
        match self.view.show {
            Show::Cells | Show::Mass => Some(&dual.masses),
            Show::Eigenvector => Some(dual.spectrum.as_ref()?.mode(self.view.eigenvector.mode)?.1),
            Show::Harmonic => Some(dual.harmonic.as_ref()?),
            Show::Tensors | Show::Wireframe => None,
        }
    }

    /// `None` for an unused point, where values belong to tets, and where there are none yet.
    pub(crate) fn at_vertex(&self, vertex: usize) -> Option<f64> {
        let own = self.function(self.dual).filter(|_| self.stage.mesh.topology().is_used(vertex))?[vertex];
        Some(own - self.reference.map_or(Some(0.0), |reference| Some(self.function(reference)?[vertex]))?)
    }

    pub(crate) fn at_tet(&self, tet: usize) -> (Tensor, f64) {
        let matrix = |dual: &Dual| TetDual::new(&*self.stage.mesh, &dual.centers, tet).tensor();
        let tensor = Tensor::new(matrix(self.dual));
        let value = self
            .reference
            .map_or_else(|| tensor.anisotropy(), |other| (tensor.matrix - matrix(other)).norm());
        (tensor, value)
    }

    /// What to say beside the method's name.
    pub(crate) fn note(&self) -> Option<String> {
        let Some(spectrum) = self.dual.spectrum.as_ref().filter(|_| self.view.show == Show::Eigenvector)
        else {
            return self.dual.recipe.options.blend.map(|share| format!("s = {share:.2}"));
        };
        Some(match (&spectrum.modes, spectrum.mode(self.view.eigenvector.mode)) {
            (Ok(modes), Some((value, _))) => format!("λ = {}", eigenvalue_text(value, &modes.values)),
            (Ok(modes), None) => format!("only {} modes", modes.values.len()),
            (Err(failure), _) if failure.is_mass => "M is not positive".to_owned(),
            (Err(_), _) => "no eigenvectors".to_owned(),
        })
    }
}

/// An eigenvalue that is zero up to rounding reads 0.
pub(crate) fn eigenvalue_text(value: f64, all: &[f64]) -> String {
    let largest = all.last().map_or(0.0, |last| last.abs());
    short(if value.abs() < 1e-9 * largest { 0.0 } else { value }).replace('-', "−")
}

/// The map from values to colours, shared by all panels.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ColorScale {
    pub title: String,
    pub colormap: Colormap,
    pub range: [f64; 2],
    /// The least and greatest value, which may lie beyond the range.
    pub extremes: [f64; 2],
}

impl ColorScale {
    /// `None` where there are no finite values. `noise` is the size below which values are only rounding.
    pub(crate) fn fit(view: &View, values: impl Iterator<Item = f64>, noise: f64) -> Option<Self> {
        let [least, low, high, greatest] = quantiles(values, [0.0, 0.02, 0.98, 1.0])?;
        let is_signed =
            view.show != Show::Tensors && (view.difference.is_some() || view.show == Show::Eigenvector);
        // Outliers are left off only where they would crowd the rest into part of the colormap, and
        // never where they are all there is to see.
        let is_spread = high - low > noise && high - low > 1e-9 * high.abs();
        let [low, high] = if is_spread && (high - low) < 0.8 * (greatest - least) {
            [low, high]
        } else {
            [least, greatest]
        };
        let reach = low.abs().max(high.abs()).max(noise).max(f64::MIN_POSITIVE);
        let range = match view.show {
            _ if is_signed => [-reach, reach],
            Show::Tensors if view.difference.is_none() => [0.0, 1.0],
            Show::Tensors => [0.0, reach],
            _ if high - low > 1e-9 * reach => [low, high],
            _ => [low - 0.5 * reach, high + 0.5 * reach],
        };
        let colormap = if is_signed { Colormap::BlueRed } else { Colormap::Ocean };
        Some(Self {
            title: title(view),
            colormap: view.colormap.unwrap_or(colormap),
            range: view.range.unwrap_or(range),
            extremes: [least, greatest],
        })
    }

    /// A value's place on the colormap, which runs from 0 to 1.
    pub(crate) fn place(&self, value: f64) -> f64 {
        ((value - self.range[0]) / (self.range[1] - self.range[0])).clamp(-1e6, 1e6)
    }
}

fn title(view: &View) -> String {
    let name = match view.show {
        Show::Tensors if view.difference.is_some() => "tensor".to_owned(),
        Show::Tensors => "anisotropy".to_owned(),
        Show::Eigenvector => format!("eigenvector {}", view.eigenvector.mode),
        Show::Harmonic => "harmonic function".to_owned(),
        Show::Cells | Show::Mass | Show::Wireframe => "mass".to_owned(),
    };
    view.difference.map_or_else(|| name.clone(), |method| format!("{name}, difference from {method}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_outlier_does_not_stretch_the_range() {
        let view = View { show: Show::Mass, ..View::default() };
        let scale = ColorScale::fit(&view, (0..=100).map(f64::from).chain([1e9, f64::NAN]), 0.0).unwrap();
        assert_eq!((scale.range, scale.extremes), ([2.0, 99.0], [0.0, 1e9]));
    }

    #[test]
    fn eigenvectors_are_coloured_about_zero() {
        let view = View { show: Show::Eigenvector, ..View::default() };
        assert_eq!(ColorScale::fit(&view, [-1.0, 0.5, 3.0].into_iter(), 0.0).unwrap().range, [-3.0, 3.0]);
        assert_eq!(ColorScale::fit(&view, [2.0; 5].into_iter(), 0.0).unwrap().range, [-2.0, 2.0]);
    }
}
