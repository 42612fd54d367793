//! What a picture can be coloured by, one file a quantity. Any of them goes on any shape.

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

pub use anisotropy::anisotropy;
pub use eigenvector::eigenvalue_text;
pub use field::{Column, FIELD_PREFIX, field_names};
pub use harmonic::{MIDDLE_RADIUS, harmonic_function};
pub use region::RegionEntry;
pub use scale::ColorScale;
use scale::NaturalRange;
pub use tensor::Tensor;

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;

use crate::scene::SceneError;
use crate::scene::view::{Shape, View};

pub static QUANTITIES: &[&dyn Quantity] = &[
    &mass::Mass,
    &relative_mass::RelativeMass,
    &anisotropy::Anisotropy,
    &quality::Quality,
    &region::Region,
    &poisson_error::PoissonError,
    &eigenvector::Eigenvector,
    &harmonic::Harmonic,
    &harmonic::HarmonicError,
    &design_step::DesignStep,
    &field::FileField,
];

pub trait Quantity: Sync {
    /// In scenes and for `--color`.
    fn name(&self) -> &'static str;

    /// A line for the help and the tooltip.
    fn about(&self) -> &'static str;

    fn site(&self, inputs: &Inputs) -> Site;

    /// Whether it is the same under every method.
    fn is_of_the_mesh(&self) -> bool {
        false
    }

    /// Whether it takes a cut to see anything of it.
    fn is_only_inside(&self) -> bool {
        false
    }

    /// Whether the panels list it by its name.
    fn is_offered(&self, mesh: &TetMesh) -> bool {
        self.lack(&View::default(), mesh).is_none()
    }

    /// What keeps a mesh from having it, to follow "the mesh has".
    fn lack(&self, _view: &View, _mesh: &TetMesh) -> Option<String> {
        None
    }

    fn need(&self) -> Need {
        Need::Centers
    }

    /// At a vertex or tet, as its site says; NaN where there is none.
    fn value(&self, inputs: &Inputs, index: usize) -> f64;

    fn difference(&self, own: &Inputs, other: &Inputs, index: usize) -> f64 {
        self.value(own, index) - self.value(other, index)
    }

    /// Over the colorbar.
    fn title(&self, _inputs: &Inputs) -> String {
        self.name().to_owned()
    }

    /// Whether low values are the ones to notice, and so take the dark end of the usual colormap.
    fn is_low_dark(&self, _view: &View) -> bool {
        false
    }

    /// Its natural scale.
    fn span(&self, view: &View) -> NaturalRange {
        if view.difference.is_some() { NaturalRange::About(0.0) } else { NaturalRange::Values }
    }

    /// The size below which its values are only rounding, on a mesh with edges of about this length.
    fn noise(&self, _typical_edge: f64) -> f64 {
        1e-9
    }
}

/// What has one value each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Vertices,
    Tets,
}

/// What the stage must compute before a quantity has values.
#[derive(Clone, Copy)]
pub enum Need {
    Centers,
    Spectrum,
    /// A solve of its own over the whole mesh.
    Solve(Solve),
}

pub type Solve = fn(&Inputs, &Progress) -> Result<Vec<f64>, SceneError>;

/// One method's results, as a quantity sees them.
pub struct Inputs<'a> {
    pub view: &'a View,
    pub mesh: &'a TetMesh,
    /// The mesh's name, if it is a built-in.
    pub builtin: Option<&'a str>,
    pub method: Method,
    pub options: Options,
    pub centers: &'a Centers,
    pub masses: &'a [f64],
    /// The chosen eigenvector or the result of its own solve, once there is one.
    pub solution: Option<&'a [f64]>,
    /// The field that the view names.
    pub column: Option<Column<'a>>,
}

impl Inputs<'_> {
    fn solution_at(&self, index: usize) -> f64 {
        self.solution.map_or(f64::NAN, |solution| solution[index])
    }
}

pub fn named(name: &str) -> Option<&'static dyn Quantity> {
    if name.starts_with(FIELD_PREFIX) {
        return Some(&field::FileField);
    }
    QUANTITIES.iter().copied().find(|quantity| quantity.name() == name)
}

/// What a view measures. A shape in its own colours still has values, for the histogram and the filter.
pub fn of(view: &View) -> Option<&'static dyn Quantity> {
    let usual: &dyn Quantity = match view.shape() {
        Shape::Wireframe => return None,
        Shape::Tets | Shape::Surface if view.difference.is_none() => &quality::Quality,
        _ => &mass::Mass,
    };
    Some(view.quantity_name().and_then(named).unwrap_or(usual))
}

/// Whether the values colour the shape.
pub fn is_painted(view: &View) -> bool {
    view.quantity_name().is_some() || view.difference.is_some()
}

/// Whether a logarithmic scale shows the size of a signed quantity.
pub(crate) fn drops_sign(view: &View) -> bool {
    view.log && of(view).is_some_and(|quantity| quantity.span(view) == NaturalRange::About(0.0))
}

pub fn need_of(view: &View) -> Need {
    of(view).map_or(Need::Centers, |quantity| quantity.need())
}

pub fn needs_spectrum(view: &View) -> bool {
    matches!(need_of(view), Need::Spectrum)
}

/// Refuses a name that is no quantity's.
pub fn require_known(name: &str) -> Result<(), SceneError> {
    let names: Vec<&str> = QUANTITIES.iter().map(|quantity| quantity.name()).collect();
    let refusal = || format!("there is no quantity \"{name}\" to colour by; there are {}", names.join(", "));
    named(name).map(drop).ok_or_else(|| SceneError(refusal()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::choice::Choice;
    use crate::scene::view::Show;

    #[test]
    fn every_show_names_a_quantity_and_an_unknown_name_is_refused() {
        for &show in Show::ALL {
            assert_eq!(
                View { show, ..View::default() }.quantity_name().map_or(Ok(()), require_known),
                Ok(())
            );
        }
        let refusal = require_known("heat").unwrap_err();
        assert!(refusal.0.contains("\"heat\"") && refusal.0.contains("mass, relative-mass"));
    }
}
