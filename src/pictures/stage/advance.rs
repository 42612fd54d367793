//! Does the steps that a stage lacks for a scene, one after another, until none is left.

use std::fmt::Display;
use std::sync::Arc;

use dualvol_core::analysis::Properties;
use dualvol_core::internal::analysis::poisson_error;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::{Cancelled, Progress};

use super::dual::SolvedQuantity;
use super::flaws::{Flaws, Ranking};
use super::work::{Watcher, Work};
use super::{Accuracy, AnalysisLevel, Latest, Recipe, Stage, Step, fresh_revision};
use crate::quantities::{self, Need};
use crate::scene::requests::Flaw;
use crate::scene::{Scene, SceneError};

impl Stage {
    /// The finished stage that a figure, a movie or an export is made from. Every file that the window
    /// computes gets its numbers here, and never from an iterate, a patch or the baseline.
    pub fn finished_for_files(mut self, scene: &Scene, progress: &Progress) -> Result<Self, SceneError> {
        for dual in &mut self.duals {
            if dual.is_from_baseline {
                dual.outdate(Accuracy::Stale);
            }
        }
        self.advance_by_whole_solves(scene, AnalysisLevel::PictureOnly, progress)?;
        Ok(self)
    }

    /// Does all the work that is left. The centres that it finds come from whole solves, and so do not depend on
    /// the shapes that the stage had before.
    pub fn advance_by_whole_solves(
        &mut self,
        scene: &Scene,
        analysis_level: AnalysisLevel,
        progress: &Progress,
    ) -> Result<(), SceneError> {
        let work = Work { scene, progress, may_solve_from_baseline: false, watcher: None };
        self.do_steps(analysis_level, work)
    }

    /// Does all the work that is left, for a user who is waiting. It solves from the baseline where that saves time,
    /// and calls `watcher` after each step and on each of the solver's iterates that is worth showing.
    pub fn advance_interactively(
        &mut self,
        scene: &Scene,
        analysis_level: AnalysisLevel,
        progress: &Progress,
        watcher: Watcher,
    ) -> Result<(), SceneError> {
        let work = Work { scene, progress, may_solve_from_baseline: true, watcher: Some(watcher) };
        self.do_steps(analysis_level, work)
    }

    /// The worst elements for a flaw under the scene's leading method. They may be those of an earlier shape.
    pub fn ranking(&self, scene: &Scene, flaw: Flaw) -> Option<&Ranking> {
        if flaw == Flaw::Difference {
            return self.differences_of(scene);
        }
        let dual = self.latest_dual(scene.recipe(scene.leading_method()))?;
        dual.flaws.value.as_ref()?.of(flaw)
    }

    /// Ranks the elements for one flaw, without the other analyses. The picture's centres must be final.
    pub(crate) fn rank_now(&mut self, scene: &Scene, flaw: Flaw) {
        if flaw == Flaw::Difference {
            self.find_differences(scene);
        } else {
            self.find_flaws(scene.recipe(scene.leading_method()));
        }
    }

    fn do_steps(&mut self, analysis_level: AnalysisLevel, mut work: Work) -> Result<(), SceneError> {
        while let Some(step) = self.next_step(work.scene, analysis_level) {
            work.progress.report("starting", 0.0).map_err(SceneError::new)?;
            self.do_step(step, &mut work)?;
            work.show(self);
        }
        Ok(())
    }

    fn do_step(&mut self, step: Step, work: &mut Work) -> Result<(), SceneError> {
        let Work { scene, progress, .. } = *work;
        match step {
            Step::Load => self.reload(scene, progress),
            Step::Reshape => self.reshape(scene),
            Step::Centers(recipe) => {
                self.place_centers(recipe, work).map_err(|cause| method_failure(scene, recipe, cause))
            }
            Step::Spectrum(recipe) => self.solve_spectrum(scene, recipe, progress).map_err(SceneError::new),
            Step::Solution(recipe) => self.solve_quantity(scene, recipe, progress).map_err(SceneError::new),
            Step::Properties(recipe) => self.measure_properties(scene, recipe, progress),
            Step::Flaws(recipe) => {
                self.find_flaws(recipe);
                Ok(())
            }
            Step::Differences => {
                self.find_differences(scene);
                Ok(())
            }
            Step::PoissonError(recipe) => {
                self.measure_poisson_error(recipe, progress).map_err(SceneError::new)
            }
        }
    }

    /// Starts again from the scene's mesh.
    fn reload(&mut self, scene: &Scene, progress: &Progress) -> Result<(), SceneError> {
        let latest_modes = self.latest_modes.take();
        let point_count = self.mesh.points().len();
        *self = Self::load(scene, progress)?;

        // The meshes of one family, such as a lesson's, keep the colours of their eigenvectors.
        if self.mesh.points().len() == point_count {
            self.latest_modes = latest_modes;
        }
        Ok(())
    }

    /// Runs the solve of the view's quantity. A problem with no answer is stored as a result too, so that the
    /// other panes keep theirs.
    fn solve_quantity(
        &mut self,
        scene: &Scene,
        recipe: Recipe,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        if let Some(quantity) = quantities::of(&scene.view)
            && let Need::Solve(solve) = quantity.need()
            && let Some(dual) = self.dual(recipe)
        {
            let solution = solve(&self.inputs(dual, &scene.view), progress).map(Arc::new);
            progress.check()?;
            self.placed_dual_mut(recipe).solved_quantity =
                Some(SolvedQuantity { name: quantity.name(), solution });
            self.revision = fresh_revision();
        }
        Ok(())
    }

    fn measure_properties(
        &mut self,
        scene: &Scene,
        recipe: Recipe,
        progress: &Progress,
    ) -> Result<(), SceneError> {
        let properties = Properties::measure(&*self.mesh, &self.placed_dual(recipe).centers, progress)
            .map_err(|cause| method_failure(scene, recipe, cause))?;
        self.placed_dual_mut(recipe).properties = Latest::measured(properties);
        Ok(())
    }

    fn find_flaws(&mut self, recipe: Recipe) {
        // Any change of shape outdates the flaws of all duals, so those that are current belong to this shape.
        let of_same_shape = self.duals.iter().find_map(|other| other.flaws.if_current()).map(Arc::as_ref);
        let dual = self.placed_dual(recipe);
        let flaws = Flaws::find(&self.mesh, &dual.centers, &dual.masses, of_same_shape);
        self.placed_dual_mut(recipe).flaws = Latest::measured(Arc::new(flaws));
    }

    fn measure_poisson_error(&mut self, recipe: Recipe, progress: &Progress) -> Result<(), Cancelled> {
        let error = poisson_error(&self.mesh, &self.placed_dual(recipe).centers, progress);
        progress.check()?;
        self.placed_dual_mut(recipe).poisson_error = Latest::measured(error);
        Ok(())
    }
}

/// An error that names the mesh and the method that failed on it.
fn method_failure(scene: &Scene, recipe: Recipe, cause: impl Display) -> SceneError {
    SceneError(format!("{}: {}: {cause}", scene.mesh.name(), recipe.method))
}
