//! What a picture can be coloured by, one file a quantity. Any of them goes on any shape.
//!
//! To add one, implement [`Quantity`] and list it in [`QUANTITIES`]. It is then in `--color`, the panels and scenes.

mod anisotropy;
mod design_step;
mod eigenvector;
mod field;
mod harmonic;
mod mass;
mod poisson_error;
mod quality;
mod region;
mod relative_mass;
mod scale;
mod tensor;

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;

use crate::scene::SceneError;
use crate::scene::view::{Shape, View};
pub use anisotropy::anisotropy;
pub use eigenvector::eigenvalue_text;
pub(crate) use field::FieldColumn;
pub use field::field_names;
pub(crate) use harmonic::{MIDDLE_RADIUS, harmonic_function};
pub use region::RegionEntry;
pub use scale::{ColorScale, ScaleRequest};
pub use tensor::Tensor;

/// Every quantity, in the order in which the help and the panels list them.
pub static QUANTITIES: &[&dyn Quantity] = &[
    &mass::Mass,
    &relative_mass::RelativeMass,
    &anisotropy::Anisotropy,
    &quality::Quality,
    &region::Region,
    &poisson_error::PoissonError,
    &eigenvector::EigenvectorQuantity,
    &harmonic::Harmonic,
    &harmonic::HarmonicError,
    &design_step::DesignStep,
    &field::FileField,
];

/// A number at each vertex or each tet that can colour a picture.
pub trait Quantity: Sync {
    /// The quantity's name in scene files and for `--color`.
    fn name(&self) -> &'static str;

    /// A line for the help and the tooltip.
    fn about(&self) -> &'static str;

    /// Whether the values belong to vertices or to tets.
    fn site(&self, inputs: &QuantityInputs) -> Site;

    /// Whether the values depend on the mesh alone, and so are the same under every method.
    fn depends_only_on_mesh(&self) -> bool {
        false
    }

    /// Whether the values are zero on the boundary, so that it takes a cut to see anything of them.
    fn is_zero_on_boundary(&self) -> bool {
        false
    }

    /// Whether the panels list the quantity by its name.
    fn is_offered(&self, mesh: &TetMesh) -> bool {
        self.missing_data(&View::default(), mesh).is_none()
    }

    /// What the mesh lacks for this quantity, in words that follow "the mesh has", such as "no regions".
    fn missing_data(&self, _view: &View, _mesh: &TetMesh) -> Option<String> {
        None
    }

    /// What the stage must compute before there are values.
    fn need(&self) -> Need {
        Need::Centers
    }

    /// The value at a vertex or tet, as [`site`](Self::site) says. It is NaN where there is none.
    fn value(&self, inputs: &QuantityInputs, index: usize) -> f64;

    /// How one method's value at a vertex or tet differs from another's.
    fn difference(&self, own: &QuantityInputs, other: &QuantityInputs, index: usize) -> f64 {
        self.value(own, index) - self.value(other, index)
    }

    /// The text over the colorbar.
    fn title(&self, _inputs: &QuantityInputs) -> String {
        self.name().to_owned()
    }

    /// Whether low values are the ones to notice, and so take the dark end of the usual colormap.
    fn is_low_dark(&self, _view: &View) -> bool {
        false
    }

    /// What the colormap covers, unless the user gives a range.
    fn natural_range(&self, view: &View) -> NaturalRange {
        if view.difference.is_some() { NaturalRange::About(0.0) } else { NaturalRange::Values }
    }

    /// The size below which the values are only rounding, on a mesh with edges of about this length.
    fn noise_floor(&self, _typical_edge: f64) -> f64 {
        1e-9
    }
}

/// The elements of the mesh that a quantity has one value for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Vertices,
    Tets,
}

/// What the stage must compute before a quantity has values.
#[derive(Clone, Copy)]
pub enum Need {
    /// The centres and the masses are enough.
    Centers,
    /// The eigenvector that the view chooses.
    Spectrum,
    /// A solve of the quantity's own, over the whole mesh.
    Solve(QuantitySolver),
}

/// Computes all of a quantity's values at once. They come back to it as [`QuantityInputs::solution`].
pub type QuantitySolver = fn(&QuantityInputs, &Progress) -> Result<Vec<f64>, SceneError>;

/// The values that a quantity's colormap covers, unless the user gives a range.
#[derive(Clone, Copy, PartialEq)]
pub enum NaturalRange {
    /// The values that occur.
    Values,
    /// As far below this value as above it, in a diverging colormap.
    About(f64),
    /// From this value up to the greatest that occurs.
    From(f64),
    /// This range on every mesh.
    Fixed([f64; 2]),
    /// The values are region labels, and each has a colour of its own.
    Regions,
}

/// One method's results, as a quantity sees them.
pub struct QuantityInputs<'a> {
    pub view: &'a View,
    pub mesh: &'a TetMesh,
    /// The mesh's name, if it is a built-in.
    pub builtin: Option<&'a str>,
    pub method: Method,
    pub options: Options,
    pub centers: &'a Centers,
    pub masses: &'a [f64],
    /// The chosen eigenvector or the result of the quantity's own solve, once there is one.
    pub solution: Option<&'a [f64]>,
    /// The field of the mesh's file that the view names, if it names one.
    pub(crate) field_column: Option<FieldColumn<'a>>,
}

impl QuantityInputs<'_> {
    /// The solution at a vertex, or NaN while there is none.
    fn solution_at(&self, index: usize) -> f64 {
        self.solution.map_or(f64::NAN, |solution| solution[index])
    }
}

/// The quantity of this name. Every name that starts with `field:` means a field of the mesh's file.
pub fn named(name: &str) -> Option<&'static dyn Quantity> {
    if name.starts_with(field::FIELD_PREFIX) {
        return Some(&field::FileField);
    }
    QUANTITIES.iter().copied().find(|quantity| quantity.name() == name)
}

/// The quantity that a view measures. A shape in its own colours still has one, for the histogram and the
/// filter. Only the wireframe and an explanation have none.
pub fn of(view: &View) -> Option<&'static dyn Quantity> {
    let fallback: &dyn Quantity = match view.shape() {
        shape if !shape.takes_color() => return None,
        Shape::Tets | Shape::Surface if view.difference.is_none() => &quality::Quality,
        _ => &mass::Mass,
    };
    Some(view.quantity_name().and_then(named).unwrap_or(fallback))
}

/// Whether the quantity's values colour the shape, in place of the shape's own colours.
pub fn is_painted(view: &View) -> bool {
    view.quantity_name().is_some() || view.difference.is_some()
}

/// Whether a logarithmic scale shows the size of a signed quantity.
pub(crate) fn drops_sign(view: &View) -> bool {
    view.log && of(view).is_some_and(|quantity| quantity.natural_range(view) == NaturalRange::About(0.0))
}

/// What the stage must compute for the view's quantity.
pub fn need_of(view: &View) -> Need {
    of(view).map_or(Need::Centers, |quantity| quantity.need())
}

pub fn needs_spectrum(view: &View) -> bool {
    matches!(need_of(view), Need::Spectrum)
}

/// Refuses a name that is no quantity's.
pub fn require_known(name: &str) -> Result<(), SceneError> {
    if named(name).is_some() {
        return Ok(());
    }
    let names: Vec<&str> = QUANTITIES.iter().map(|quantity| quantity.name()).collect();
    Err(SceneError(format!("there is no quantity \"{name}\" to colour by; there are {}", names.join(", "))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::choice::Choice;
    use crate::scene::view::Show;

    #[test]
    fn every_show_names_a_quantity_and_an_unknown_name_is_refused() {
        for &show in Show::ALL {
            let view = View { show, ..View::default() };
            if let Some(name) = view.quantity_name() {
                assert_eq!(require_known(name), Ok(()));
            }
        }

        let SceneError(message) = require_known("heat").unwrap_err();
        assert!(message.contains("\"heat\""));
        assert!(message.contains("mass, relative-mass"));
    }
}
