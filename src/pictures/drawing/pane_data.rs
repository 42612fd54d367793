//! The part of a stage that one pane is drawn from.

use dualvol_core::centers::Method;
use dualvol_core::internal::mesh::TopologyExt;
use rayon::prelude::*;

use crate::quantities::{self, Quantity, QuantityInputs, Site, eigenvalue_text};
use crate::scene::Scene;
use crate::scene::view::View;
use crate::stage::{Dual, Stage};

/// The fewest elements that rayon hands to another thread. Small jobs stay on their own thread, since the
/// pool may be busy with a solve.
pub(super) const MIN_PARALLEL_CHUNK: usize = 2048;

/// One method's results, and the quantity to evaluate on them.
pub(super) struct PaneData<'a> {
    pub stage: &'a Stage,
    pub view: &'a View,
    pub dual: &'a Dual,
    pub quantity: Option<&'static dyn Quantity>,
    /// What the quantity reads of this pane's method.
    pub inputs: QuantityInputs<'a>,
    /// What it reads of the other method, if the view shows the difference from one.
    reference: Option<QuantityInputs<'a>>,
    /// Whether absolute values are shown.
    drops_sign: bool,
}

impl<'a> PaneData<'a> {
    /// The data of each pane, or `None` while the stage lacks a method's centres.
    pub(super) fn all(stage: &'a Stage, scene: &'a Scene) -> Option<Vec<Self>> {
        scene.panes().into_iter().map(|method| Self::new(stage, scene, method)).collect()
    }

    fn new(stage: &'a Stage, scene: &'a Scene, method: Method) -> Option<Self> {
        let view = &scene.view;
        let reference = match view.difference {
            Some(other) => Some(stage.inputs(stage.dual(scene.recipe(other))?, view)),
            None => None,
        };
        let dual = stage.dual(scene.recipe(method))?;
        Some(Self {
            stage,
            view,
            dual,
            quantity: quantities::of(view),
            inputs: stage.inputs(dual, view),
            reference,
            drops_sign: quantities::drops_sign(view),
        })
    }

    /// Whether the values belong to the vertices or to the tets.
    pub(super) fn site(&self) -> Site {
        self.quantity.map_or(Site::Vertices, |quantity| quantity.site(&self.inputs))
    }

    /// The value at every vertex or tet, as the site says.
    pub(super) fn values(&self) -> Vec<f64> {
        let count = match self.site() {
            Site::Tets => self.stage.mesh.tets().len(),
            Site::Vertices => self.stage.mesh.points().len(),
        };
        (0..count).into_par_iter().with_min_len(MIN_PARALLEL_CHUNK).map(|index| self.value(index)).collect()
    }

    /// The value at one vertex or tet. It is NaN at a point that no tet uses, and where there is none yet.
    pub(super) fn value(&self, index: usize) -> f64 {
        let value = self.signed_value(index);
        if self.drops_sign { value.abs() } else { value }
    }

    fn signed_value(&self, index: usize) -> f64 {
        let Some(quantity) = self.quantity else { return f64::NAN };
        if self.site() == Site::Vertices && !self.stage.mesh.topology().is_used(index) {
            return f64::NAN;
        }
        match &self.reference {
            Some(reference) => quantity.difference(&self.inputs, reference, index),
            None => quantity.value(&self.inputs, index),
        }
    }

    /// What to say beside the method's name.
    pub(super) fn note(&self) -> Option<String> {
        if matches!(self.dual.quantity_solution(self.view), Some(Err(_))) {
            return Some("no answer".to_owned());
        }
        if let Some(note) = self.eigenvector_note() {
            return Some(note);
        }
        self.dual.recipe.options.blend.map(|fraction| format!("s = {fraction:.2}"))
    }

    /// The eigenvalue that the pane shows, or why there is none. `None` if it shows no eigenvector.
    fn eigenvector_note(&self) -> Option<String> {
        let spectrum = self.dual.spectrum.as_ref()?;
        if !quantities::needs_spectrum(self.view) {
            return None;
        }
        let note = match &spectrum.modes {
            Ok(modes) => match spectrum.mode(self.view.eigenvector.mode) {
                Some(pair) => format!("λ = {}", eigenvalue_text(pair.eigenvalue, &modes.values)),
                None => format!("only {} modes", modes.values.len()),
            },
            Err(failure) if failure.is_mass_not_positive => "M is not positive".to_owned(),
            Err(_) => "no eigenvectors".to_owned(),
        };
        Some(note)
    }
}
