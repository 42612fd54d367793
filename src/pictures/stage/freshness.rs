//! What a stage can show of a scene before its work is done.

use dualvol_core::centers::Method;

use super::{Accuracy, AnalysisLevel, Recipe, Stage, Step};
use crate::scene::Scene;

/// How near the picture of a stage is to the scene's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freshness {
    /// The picture is final.
    Exact,
    /// Some centres were solved only near the vertex that moved.
    Patched,
    /// Some centres are still on the solver's way to the optimum.
    Converging,
    /// The centres are final, but the quantity's solve has not ended.
    LacksValues,
    /// The stage has another mesh or shape, or has no centres for some pane.
    OutOfDate,
}

impl Stage {
    pub fn freshness(&self, scene: &Scene) -> Freshness {
        match self.next_step(scene, AnalysisLevel::PictureOnly) {
            None => Freshness::Exact,
            Some(Step::Centers(recipe)) => self.freshness_while_placing(scene, recipe),
            Some(Step::Spectrum(_) | Step::Solution(_)) => Freshness::LacksValues,
            Some(_) => Freshness::OutOfDate,
        }
    }

    /// The freshness while the final centres of `pending` are the next thing to be computed.
    fn freshness_while_placing(&self, scene: &Scene, pending: Recipe) -> Freshness {
        if !self.has_duals(&scene.recipes()) {
            return Freshness::OutOfDate;
        }
        let is_patched = self.dual(pending).is_some_and(|dual| dual.accuracy == Accuracy::Patched);
        if is_patched { Freshness::Patched } else { Freshness::Converging }
    }

    /// The scene, if there are centres to draw it with. Its blend is replaced by the last one that was computed, so
    /// that the picture follows a slider that never waits for it.
    pub fn nearest_drawable(&self, scene: &Scene) -> Option<Scene> {
        let mut scene = scene.clone();
        if let Some(blended) = self.duals.iter().find(|dual| dual.recipe.method == Method::Blend) {
            scene.blend = blended.recipe.options.blend;
        }
        self.has_duals(&scene.recipes()).then_some(scene)
    }
}
