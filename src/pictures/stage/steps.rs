//! Decides what a stage still lacks for a scene, and in which order to compute it.

use dualvol_core::centers::Method;

use super::{Accuracy, Dual, Recipe, Stage};
use crate::quantities::{self, Need};
use crate::scene::Scene;

/// How much is wanted beyond the picture. Each level includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum AnalysisLevel {
    /// The centres of the methods that are shown, and the values that colour them.
    PictureOnly,
    /// The flaws and properties of the methods that are shown.
    #[default]
    ShownProperties,
    /// The centres of every method.
    AllCenters,
    /// The properties and the Poisson error of every method.
    AllProperties,
}

/// One piece of work on a stage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// Read the scene's mesh, which is another than the stage's.
    Load,
    /// Give the mesh the scene's nudges.
    Reshape,
    Centers(Recipe),
    Spectrum(Recipe),
    /// Run the solve that the view's quantity asks for.
    Solution(Recipe),
    Properties(Recipe),
    Flaws(Recipe),
    /// Rank the places where the compared methods differ.
    Differences,
    PoissonError(Recipe),
}

impl Stage {
    /// The most urgent work that is left, if any.
    pub fn next_step(&self, scene: &Scene, analysis_level: AnalysisLevel) -> Option<Step> {
        if !self.has_source_of(scene) {
            return Some(Step::Load);
        }
        if self.requested_nudges != scene.nudges {
            return Some(Step::Reshape);
        }

        let mut shown = scene.recipes();
        // The quick methods come first, so that no pane waits for the slow one.
        shown.sort_by_key(|recipe| recipe.method == Method::Optimized);
        if let Some(step) = self.centers_step(&shown) {
            return Some(step);
        }
        if let Some(step) = self.quantity_step(scene, &shown) {
            return Some(step);
        }

        if analysis_level < AnalysisLevel::ShownProperties {
            return None;
        }
        if let Some(step) = self.flaws_step(&shown) {
            return Some(step);
        }
        if self.lacks_differences(scene) {
            return Some(Step::Differences);
        }
        if let Some(step) = self.properties_step(&shown) {
            return Some(step);
        }

        if analysis_level < AnalysisLevel::AllCenters {
            return None;
        }
        let all: Vec<Recipe> = Method::ALL.iter().map(|&method| scene.recipe(method)).collect();
        if let Some(step) = self.centers_step(&all) {
            return Some(step);
        }

        if analysis_level < AnalysisLevel::AllProperties {
            return None;
        }
        if let Some(step) = self.properties_step(&all) {
            return Some(step);
        }
        self.poisson_error_step(&all)
    }

    /// Whether the picture is final.
    pub fn is_ready(&self, scene: &Scene) -> bool {
        self.next_step(scene, AnalysisLevel::PictureOnly).is_none()
    }

    fn centers_step(&self, recipes: &[Recipe]) -> Option<Step> {
        self.first_unfinished(recipes, |dual| dual.accuracy == Accuracy::Exact).map(Step::Centers)
    }

    /// The next step toward the values that colour the picture.
    fn quantity_step(&self, scene: &Scene, shown: &[Recipe]) -> Option<Step> {
        let view = &scene.view;
        match quantities::need_of(view) {
            Need::Centers => None,
            Need::Spectrum => {
                let has_spectrum = |dual: &Dual| {
                    dual.spectrum.as_ref().is_some_and(|spectrum| spectrum.covers(&view.eigenvector))
                };
                // These go in the order of the panes, because each takes its signs from the one before.
                self.first_unfinished(&scene.recipes(), has_spectrum).map(Step::Spectrum)
            }
            Need::Solve(_) => self
                .first_unfinished(shown, |dual| dual.quantity_solution(view).is_some())
                .map(Step::Solution),
        }
    }

    fn flaws_step(&self, recipes: &[Recipe]) -> Option<Step> {
        self.first_unfinished(recipes, |dual| dual.flaws.is_current).map(Step::Flaws)
    }

    fn properties_step(&self, recipes: &[Recipe]) -> Option<Step> {
        self.first_unfinished(recipes, |dual| dual.properties.is_current).map(Step::Properties)
    }

    fn poisson_error_step(&self, recipes: &[Recipe]) -> Option<Step> {
        self.first_unfinished(recipes, |dual| dual.poisson_error.is_current).map(Step::PoissonError)
    }

    /// The first of `recipes` that has no dual on the present shape, or one that is not finished.
    fn first_unfinished(&self, recipes: &[Recipe], is_finished: impl Fn(&Dual) -> bool) -> Option<Recipe> {
        recipes.iter().copied().find(|&recipe| !self.dual(recipe).is_some_and(&is_finished))
    }
}
