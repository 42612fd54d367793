//! One method's results on a stage, and how up to date each of them is.

use std::sync::Arc;

use dualvol_core::analysis::Properties;
use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::analysis::AccuracyError;
use dualvol_core::internal::centers::largest_inside_blend;
use dualvol_core::mesh::TetMesh;
use dualvol_core::operators;

use super::Recipe;
use super::flaws::Flaws;
use super::spectrum::Spectrum;
use crate::quantities::{self, Need};
use crate::scene::SceneError;
use crate::scene::view::View;

/// One method's centres and masses, and whatever has been computed from them.
#[derive(Clone)]
pub struct Dual {
    pub recipe: Recipe,
    pub centers: Arc<Centers>,
    pub masses: Arc<Vec<f64>>,
    pub accuracy: Accuracy,
    pub properties: Latest<Properties>,
    pub flaws: Latest<Arc<Flaws>>,
    pub poisson_error: Latest<Result<f64, AccuracyError>>,
    pub spectrum: Option<Spectrum>,
    /// The last quantity that needed a solve of its own.
    pub(super) solved_quantity: Option<SolvedQuantity>,
    /// The fraction that `blend` chose for itself, if the recipe gives none.
    pub chosen_blend: Option<f64>,
    /// Whether the centres were solved from the baseline, so that their last digits depend on earlier shapes.
    pub(super) is_from_baseline: bool,
    /// How long it took to find the centres.
    pub seconds: f64,
}

/// How near a dual's centres are to those that its method gives on the present shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accuracy {
    /// The centres are final.
    Exact,
    /// The centres are a valid dual on the solver's way to the optimum.
    Converging,
    /// The centres were solved only near the vertex that moved.
    Patched,
    /// The centres belong to an earlier shape, and must not be shown.
    Stale,
}

/// A measurement that is kept while the next is made, so that the panels do not blink.
#[derive(Clone)]
pub struct Latest<T> {
    pub value: Option<T>,
    /// Whether the value was measured on the present centres.
    pub is_current: bool,
}

/// The outcome of the solve that a quantity asked for with [`Need::Solve`].
#[derive(Clone)]
pub(super) struct SolvedQuantity {
    pub name: &'static str,
    pub solution: Solution,
}

/// A quantity's values, or the reason why its problem has no answer.
type Solution = Result<Arc<Vec<f64>>, SceneError>;

impl<T> Latest<T> {
    pub(super) const NOT_MEASURED: Self = Self { value: None, is_current: false };

    pub(super) fn measured(value: T) -> Self {
        Self { value: Some(value), is_current: true }
    }

    /// The value, unless it is out of date.
    pub(super) fn if_current(&self) -> Option<&T> {
        if self.is_current { self.value.as_ref() } else { None }
    }
}

impl Dual {
    /// A dual with these centres and their masses, on which nothing else has been measured.
    pub(super) fn new(mesh: &TetMesh, recipe: Recipe, centers: Centers, accuracy: Accuracy) -> Self {
        let chooses_own_blend = recipe.method == Method::Blend && recipe.options.blend.is_none();
        Self {
            recipe,
            masses: Arc::new(operators::masses(mesh, &centers)),
            centers: Arc::new(centers),
            accuracy,
            properties: Latest::NOT_MEASURED,
            flaws: Latest::NOT_MEASURED,
            poisson_error: Latest::NOT_MEASURED,
            spectrum: None,
            solved_quantity: None,
            chosen_blend: if chooses_own_blend { Some(largest_inside_blend(mesh)) } else { None },
            is_from_baseline: false,
            seconds: 0.0,
        }
    }

    /// The values that the view's quantity needs beyond the centres, once they are there.
    pub(super) fn solution(&self, view: &View) -> Option<&[f64]> {
        match quantities::need_of(view) {
            Need::Centers => None,
            Need::Spectrum => {
                let pair = self.spectrum.as_ref()?.mode(view.eigenvector.mode)?;
                Some(pair.eigenvector)
            }
            Need::Solve(_) => {
                let values = self.quantity_solution(view)?.as_ref().ok()?;
                Some(values)
            }
        }
    }

    /// How the solve of the view's quantity ended. It is `None` until that solve has run.
    pub fn quantity_solution(&self, view: &View) -> Option<&Solution> {
        let solved = self.solved_quantity.as_ref()?;
        let wanted = quantities::of(view)?;
        (wanted.name() == solved.name).then_some(&solved.solution)
    }

    /// Records that the shape has changed: the centres now have this accuracy, and everything that was derived
    /// from them is out of date.
    pub(super) fn outdate(&mut self, accuracy: Accuracy) {
        self.accuracy = accuracy;
        self.solved_quantity = None;
        self.properties.is_current = false;
        self.flaws.is_current = false;
        self.poisson_error.is_current = false;
        if let Some(spectrum) = &mut self.spectrum {
            spectrum.is_current = false;
        }
    }

    /// Takes over the measurements of the dual that this one replaces, marked as out of date. The panels show them
    /// until there are new ones, and new eigenvectors take their signs from them.
    pub(super) fn inherit_measurements(&mut self, mut earlier: Self) {
        earlier.outdate(Accuracy::Stale);
        self.spectrum = earlier.spectrum;
        self.properties = earlier.properties;
        self.flaws = earlier.flaws;
        self.poisson_error = earlier.poisson_error;
    }
}
