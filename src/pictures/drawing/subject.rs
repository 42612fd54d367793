//! One panel's share of a stage.

use dualvol_core::centers::Method;
use dualvol_core::internal::mesh::TopologyExt;

use crate::quantities::{self, Inputs, Quantity, Site, eigenvalue_text};
use crate::scene::Scene;
use crate::scene::view::View;
use crate::stage::{Dual, Stage};

pub(super) struct PaneData<'a> {
    pub stage: &'a Stage,
    pub view: &'a View,
    pub dual: &'a Dual,
    pub quantity: Option<&'static dyn Quantity>,
    pub own: Inputs<'a>,
    drops_sign: bool,
    /// Of the method that the difference is taken from.
    reference: Option<Inputs<'a>>,
}

impl<'a> PaneData<'a> {
    /// One for each panel, or `None` while the stage lacks a method's centres.
    pub(super) fn all(stage: &'a Stage, scene: &'a Scene) -> Option<Vec<Self>> {
        let view = &scene.view;
        let subject = |method: Method| {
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
                own: stage.inputs(dual, view),
                drops_sign: quantities::drops_sign(view),
                reference,
            })
        };
        scene.panes().into_iter().map(subject).collect()
    }

    pub(super) fn site(&self) -> Site {
        self.quantity.map_or(Site::Vertices, |quantity| quantity.site(&self.own))
    }

    /// At a vertex or tet, as the site says. NaN for an unused point, and where there is none yet.
    pub(super) fn value(&self, index: usize) -> f64 {
        let has_value = self.site() == Site::Tets || self.stage.mesh.topology().is_used(index);
        let value = match (self.quantity.filter(|_| has_value), &self.reference) {
            (None, _) => f64::NAN,
            (Some(quantity), None) => quantity.value(&self.own, index),
            (Some(quantity), Some(reference)) => quantity.difference(&self.own, reference, index),
        };
        if self.drops_sign { value.abs() } else { value }
    }

    /// What to say beside the method's name.
    pub(super) fn note(&self) -> Option<String> {
        if matches!(self.dual.solved(self.view), Some(Err(_))) {
            return Some("no answer".to_owned());
        }
        let Some(spectrum) = self.dual.spectrum.as_ref().filter(|_| quantities::needs_spectrum(self.view))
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
