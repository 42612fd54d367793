//! Finds a method's centres for the present shape: from the baseline where that will do, or by a whole solve.
//!
//! The baseline is the last whole solve of the optimized dual. "Back to exact" in `docs/methods.md` explains it.

use std::sync::Arc;
use std::time::Instant;

use dualvol_core::centers::{Centers, CentersError, Method, Solver};
use dualvol_core::internal::centers::{Baseline, CentersExt};

use super::work::Work;
use super::{Accuracy, Dual, Recipe, Stage};

impl Recipe {
    /// Whether a whole solve of this recipe becomes the baseline, and later ones may start from it.
    fn uses_baseline(self) -> bool {
        self.method == Method::Optimized && self.options.solver == Solver::Auto
    }
}

/// Centres, and how they were found.
struct FoundCenters {
    centers: Centers,
    /// Whether they were solved from the baseline, and so differ from a whole solve's in their last digits.
    is_from_baseline: bool,
}

impl Stage {
    /// Finds the final centres of a recipe, and stores them as its dual.
    pub(super) fn place_centers(&mut self, recipe: Recipe, work: &mut Work) -> Result<(), CentersError> {
        let start = Instant::now();
        let FoundCenters { mut centers, is_from_baseline } = self.find_centers(recipe, work)?;
        let seconds = start.elapsed().as_secs_f64();

        self.applied_nudges.override_centers(&mut centers);
        let dual = Dual::new(&self.mesh, recipe, centers, Accuracy::Exact);
        self.store(Dual { seconds, is_from_baseline, ..dual });
        Ok(())
    }

    /// Finds the centres in the quickest way that `work` allows.
    fn find_centers(&mut self, recipe: Recipe, work: &mut Work) -> Result<FoundCenters, CentersError> {
        if recipe.uses_baseline()
            && let Some(baseline) = &self.baseline
        {
            // On the baseline's own shape, its centres are those of a whole solve.
            if let Some(centers) = baseline.centers_if_unmoved(&self.mesh) {
                return Ok(FoundCenters { centers: centers.clone(), is_from_baseline: false });
            }
            if work.may_solve_from_baseline
                && let Some(centers) = baseline.solve_by_patch(&self.mesh, work.progress)?
            {
                return Ok(FoundCenters { centers, is_from_baseline: true });
            }
        }
        let centers = self.solve_whole(recipe, work)?;
        Ok(FoundCenters { centers, is_from_baseline: false })
    }

    /// Solves for the centres of the whole mesh, and keeps them as the baseline if the recipe uses one.
    fn solve_whole(&mut self, recipe: Recipe, work: &mut Work) -> Result<Centers, CentersError> {
        let mesh = self.mesh.clone();
        let progress = work.progress;
        let shows_iterates = self.should_show_iterates(recipe, work);

        let mut show_iterate = |centers: Centers| {
            self.store(Dual::new(&mesh, recipe, centers, Accuracy::Converging));
            work.show(self);
        };
        let mut on_iterate: Option<&mut dyn FnMut(Centers)> = None;
        if shows_iterates {
            // The centroids are the solver's first iterate.
            show_iterate(Centers::barycentric(&*mesh));
            on_iterate = Some(&mut show_iterate);
        }

        if !recipe.uses_baseline() {
            return Centers::compute_with_iterates(
                &*mesh,
                recipe.method,
                &recipe.options,
                progress,
                on_iterate,
            );
        }
        let baseline = Baseline::compute(mesh.clone(), progress, on_iterate)?;
        let centers = baseline.centers().clone();
        self.baseline = Some(Arc::new(baseline));
        Ok(centers)
    }

    /// Whether the picture should follow the solver on its way to the optimum.
    fn should_show_iterates(&self, recipe: Recipe, work: &Work) -> bool {
        if work.watcher.is_none() || recipe.method != Method::Optimized {
            return false;
        }
        // A patched dual is nearer the optimum than the early iterates, so it stays until the end.
        let is_patched = self.dual(recipe).is_some_and(|dual| dual.accuracy == Accuracy::Patched);
        !is_patched && work.scene.recipes().contains(&recipe)
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::Point;
    use dualvol_core::progress::Progress;

    use super::*;
    use crate::scene::nudges::Jitter;
    use crate::scene::{Scene, file};
    use crate::stage::AnalysisLevel;

    fn centers(stage: &Stage) -> Arc<Centers> {
        stage.duals[0].centers.clone()
    }

    fn centers_for_files(stage: Stage, scene: &Scene) -> Arc<Centers> {
        centers(&stage.finished_for_files(scene, &Progress::default()).unwrap())
    }

    /// Brings the stage up to date as the window does.
    fn catch_up(stage: &mut Stage, scene: &Scene) {
        stage.follow_vertex_move(scene);
        stage
            .advance_interactively(scene, AnalysisLevel::PictureOnly, &Progress::default(), &mut |_| {})
            .unwrap();
    }

    #[test]
    fn files_and_undone_moves_have_the_bits_of_a_fresh_solve() {
        let mut unmoved = file::open("builtin:grid:19".as_ref(), None).unwrap();
        unmoved.nudges.jitter = Some(Jitter { seed: 1, amplitude: 0.2 });
        let mut stage = Stage::load(&unmoved, &Progress::default()).unwrap();
        catch_up(&mut stage, &unmoved);
        let unmoved_centers = centers(&stage);

        let mut moved = unmoved.clone();
        moved.nudges.set_offset(0, Point::new(0.01, -0.01, 0.005));
        catch_up(&mut stage, &moved);
        let fresh_centers = centers_for_files(Stage::load(&moved, &Progress::default()).unwrap(), &moved);
        assert!(stage.duals[0].is_from_baseline);
        assert!(stage.is_ready(&moved));
        assert!(centers(&stage) != fresh_centers);
        assert!(centers_for_files(stage.clone(), &moved) == fresh_centers);

        catch_up(&mut stage, &unmoved);
        assert!(centers(&stage) == unmoved_centers);
    }
}
