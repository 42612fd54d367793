//! Finds a method's centres for the present shape: from the baseline where that will do, or by a whole solve.

use std::sync::Arc;
use std::time::Instant;

use dualvol_core::centers::{Centers, CentersError, Method, Solver};
use dualvol_core::internal::centers::{Baseline, CentersExt};
use dualvol_core::progress::Progress;

use super::steps::Watcher;
use super::{Accuracy, Dual, Recipe, Stage};
use crate::scene::Scene;

impl Recipe {
    fn has_baseline(self) -> bool {
        self.method == Method::Optimized && self.options.solver == Solver::Auto
    }
}

impl Stage {
    pub(super) fn place_centers(
        &mut self,
        scene: &Scene,
        recipe: Recipe,
        progress: &Progress,
        watcher: Option<Watcher>,
    ) -> Result<(), CentersError> {
        let start = Instant::now();
        let baseline = self.baseline.as_ref().filter(|_| recipe.has_baseline());
        let same = baseline.and_then(|baseline| baseline.centers_of(&self.mesh)).cloned();
        let near = match baseline {
            Some(baseline) if same.is_none() && watcher.is_some() => {
                baseline.resolve(&self.mesh, progress)?
            }
            _ => None,
        };
        let is_from_baseline = near.is_some();
        let mut centers = match same.or(near) {
            Some(centers) => centers,
            None => self.solve_whole(scene, recipe, progress, watcher)?,
        };
        let seconds = start.elapsed().as_secs_f64();
        self.applied.place_centers(&mut centers);
        self.store(Dual {
            seconds,
            is_from_baseline,
            ..Dual::new(&self.mesh, recipe, centers, Accuracy::Exact)
        });
        Ok(())
    }

    fn solve_whole(
        &mut self,
        scene: &Scene,
        recipe: Recipe,
        progress: &Progress,
        watcher: Option<Watcher>,
    ) -> Result<Centers, CentersError> {
        let mesh = self.mesh.clone();
        // A patched dual is nearer the optimum than the early iterates, so it stays until the end.
        let is_patched = self.dual(recipe).is_some_and(|dual| dual.accuracy == Accuracy::Patched);
        let wants_iterates =
            recipe.method == Method::Optimized && !is_patched && scene.recipes().contains(&recipe);
        let mut show_iterate = watcher.filter(|_| wants_iterates).map(|watcher| {
            |centers: Centers| {
                self.store(Dual::new(&mesh, recipe, centers, Accuracy::Converging));
                watcher(self);
            }
        });
        // The centroids are the solver's first iterate.
        show_iterate.iter_mut().for_each(|show| show(Centers::barycentric(&*mesh)));
        let on_iterate = show_iterate.as_mut().map(|show| show as &mut dyn FnMut(Centers));
        let centers = Centers::compute_watched(&*mesh, recipe.method, &recipe.options, progress, on_iterate)?;
        if recipe.has_baseline() {
            self.baseline = Some(Arc::new(Baseline::new(mesh, centers.clone())));
        }
        Ok(centers)
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::Point;

    use super::*;
    use crate::scene::file;
    use crate::scene::nudges::Jitter;
    use crate::stage::AnalysisLevel;

    #[test]
    fn files_and_undone_moves_have_the_bits_of_a_fresh_solve() {
        let (mut scene, progress) =
            (file::open("builtin:grid:19".as_ref(), None).unwrap(), Progress::default());
        scene.nudges.jitter = Some(Jitter { seed: 1, amplitude: 0.2 });
        let centers = |stage: &Stage| stage.duals[0].centers.clone();
        let fresh = |scene: &Scene| {
            centers(&Stage::load(scene, &progress).unwrap().for_files(scene, &progress).unwrap())
        };
        let mut stage = Stage::load(&scene, &progress).unwrap();
        let mut watch = |scene: &Scene| {
            stage.follow(scene);
            stage.advance(scene, AnalysisLevel::PictureOnly, &progress, Some(&mut |_| {})).unwrap();
            stage.clone()
        };
        let (home, first) = (scene.clone(), centers(&watch(&scene)));

        scene.nudges.set_offset(0, Point::new(0.01, -0.01, 0.005));
        let (quick, expected) = (watch(&scene), fresh(&scene));
        assert!(quick.duals[0].is_from_baseline && quick.is_ready(&scene) && centers(&quick) != expected);
        assert!(centers(&quick.for_files(&scene, &progress).unwrap()) == expected);
        assert!(centers(&watch(&home)) == first);
    }
}
