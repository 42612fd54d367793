//! What a stage can show of a scene before its work is done.

use dualvol_core::centers::Method;

use super::{Accuracy, AnalysisLevel, Stage, Step};
use crate::scene::Scene;

/// How near the picture of a stage is to the scene's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freshness {
    Exact,
    Patched,
    Converging,
    /// The centres are final, and the quantity's solve is not.
    LacksValues,
    OutOfDate,
}

impl Stage {
    pub fn freshness(&self, scene: &Scene) -> Freshness {
        let has_all_duals = scene.recipes().into_iter().all(|recipe| self.dual(recipe).is_some());
        match self.next_step(scene, AnalysisLevel::PictureOnly) {
            None => Freshness::Exact,
            Some(Step::Centers(recipe)) if has_all_duals => match self.dual(recipe).map(|dual| dual.accuracy)
            {
                Some(Accuracy::Patched) => Freshness::Patched,
                _ => Freshness::Converging,
            },
            Some(Step::Spectrum(_) | Step::Solution(_)) => Freshness::LacksValues,
            Some(_) => Freshness::OutOfDate,
        }
    }

    /// The scene, if there are centres to draw it with. A blend may be the last one that was found, so that the
    /// picture follows a slider that never waits for it.
    pub fn nearest_drawable(&self, scene: &Scene) -> Option<Scene> {
        let mut scene = scene.clone();
        if let Some(found) = self.duals.iter().find(|dual| dual.recipe.method == Method::Blend) {
            scene.blend = found.recipe.options.blend;
        }
        scene.recipes().into_iter().all(|recipe| self.dual(recipe).is_some()).then_some(scene)
    }
}
