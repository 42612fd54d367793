//! Eigenvectors whose colours stay put: from one result to the next, and from a saved scene to its figure.
//!
//! An eigenvector's sign is arbitrary, and so is the basis of a repeated eigenvalue. Three steps settle them, and
//! each overrides the one before:
//!
//! 1. New modes are aligned with those that the user saw last.
//! 2. The first mode is turned so that its peak is positive.
//! 3. If the scene holds samples of the shown mode, that mode is made to match them (`samples.rs`).

mod samples;

use std::sync::Arc;

use dualvol_core::analysis::{EigenError, EigenProblem, Modes, eigenmodes};
use dualvol_core::centers::Method;
use dualvol_core::internal::analysis::ModesExt;
use dualvol_core::progress::{Cancelled, Progress};

use super::{Recipe, Stage, fresh_revision};
use crate::quantities::needs_spectrum;
use crate::scene::Scene;
use crate::scene::view::{Eigenvector, Side};
use samples::{match_samples, sampled_vertices};

/// Modes are found in batches of this many, so that stepping through them rarely waits.
const BATCH_SIZE: usize = 20;
/// At least this many modes are found beyond the one that is shown, for the rest of a repeated eigenvalue.
const SPARE_MODES: usize = 6;

/// The lowest modes of one dual, with the problem that they solve.
#[derive(Clone)]
pub struct Spectrum {
    /// How many modes were asked for.
    count: usize,
    pinned_side: Option<Side>,
    unweighted: bool,
    pub modes: Result<Arc<Modes>, SpectrumFailure>,
    /// Whether the modes belong to the present centres.
    pub is_current: bool,
}

/// Why an eigenproblem has no answer.
#[derive(Clone, Debug, PartialEq)]
pub struct SpectrumFailure {
    pub message: String,
    /// Whether the cause is a mass that is not positive, so that the unweighted problem would do.
    pub is_mass_not_positive: bool,
}

impl From<EigenError> for SpectrumFailure {
    fn from(error: EigenError) -> Self {
        Self {
            message: error.to_string(),
            is_mass_not_positive: matches!(error, EigenError::MassNotPositive { .. }),
        }
    }
}

/// One mode of a [`Spectrum`].
pub struct Eigenpair<'a> {
    pub eigenvalue: f64,
    /// The mode's value at each vertex.
    pub eigenvector: &'a [f64],
}

impl Spectrum {
    /// Whether this is the up-to-date result of the problem that `wanted` poses, with enough modes for it.
    pub(super) fn covers(&self, wanted: &Eigenvector) -> bool {
        let is_same_problem =
            self.pinned_side == wanted.pinned_side() && self.unweighted == wanted.unweighted;
        self.is_current && is_same_problem && wanted.mode + SPARE_MODES <= self.count
    }

    /// The eigenvalue and eigenvector of a mode, counted from 1.
    pub fn mode(&self, mode: usize) -> Option<Eigenpair<'_>> {
        let modes = self.modes.as_ref().ok()?;
        let index = mode - 1;
        let eigenvalue = *modes.values.get(index)?;
        Some(Eigenpair { eigenvalue, eigenvector: &modes.vectors[index] })
    }
}

impl Stage {
    /// The problem of the `count` lowest modes that `wanted` poses. The pinned vertices are found on the mesh
    /// without its nudges, so that a jitter frees none of them.
    pub fn eigen_problem(&self, wanted: &Eigenvector, count: usize) -> EigenProblem {
        let mut problem = EigenProblem::new(count);
        problem.pinned = match wanted.pinned_side() {
            Some(side) => side.vertices(&self.source.mesh),
            None => Vec::new(),
        };
        problem.unweighted = wanted.unweighted;
        problem
    }

    /// Finds and stores a recipe's modes. A problem with no answer is stored as a result too.
    pub(super) fn solve_spectrum(
        &mut self,
        scene: &Scene,
        recipe: Recipe,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let wanted = &scene.view.eigenvector;
        let count = (wanted.mode + SPARE_MODES).next_multiple_of(BATCH_SIZE);
        let problem = self.eigen_problem(wanted, count);

        let modes = match eigenmodes(&*self.mesh, &self.placed_dual(recipe).centers, &problem, progress) {
            Ok(mut modes) => {
                self.orient_modes(&mut modes, scene, recipe);
                Ok(Arc::new(modes))
            }
            Err(_) if progress.is_cancelled() => return Err(Cancelled),
            Err(error) => Err(SpectrumFailure::from(error)),
        };

        if let Ok(modes) = &modes {
            self.latest_modes = Some(modes.clone());
        }
        self.placed_dual_mut(recipe).spectrum = Some(Spectrum {
            count,
            pinned_side: wanted.pinned_side(),
            unweighted: wanted.unweighted,
            modes,
            is_current: true,
        });
        self.revision = fresh_revision();
        Ok(())
    }

    /// Settles the signs and bases of a recipe's new modes, by the three steps at the head of this file.
    fn orient_modes(&self, modes: &mut Modes, scene: &Scene, recipe: Recipe) {
        if let Some(previous) = self.modes_to_align_with(scene, recipe) {
            modes.align_with(previous);
        }

        make_first_peak_positive(modes);

        let wanted = &scene.view.eigenvector;
        if let Some((_, samples)) = wanted.samples.iter().find(|(method, _)| *method == recipe.method) {
            match_samples(modes, wanted.mode - 1, &sampled_vertices(self.mesh.topology()), samples);
        }
    }

    /// The modes that a recipe's new ones should resemble. These are the last that were found, which in a
    /// comparison are those of the pane before. The first pane has none before it, and follows its own earlier modes.
    fn modes_to_align_with(&self, scene: &Scene, recipe: Recipe) -> Option<&Modes> {
        let recipes = scene.recipes();
        let is_first_of_several = recipes.len() > 1 && recipes[0] == recipe;
        if is_first_of_several
            && let Some(spectrum) = &self.placed_dual(recipe).spectrum
            && let Ok(own_modes) = &spectrum.modes
        {
            return Some(own_modes);
        }
        self.latest_modes.as_deref()
    }

    /// The samples that a saved scene keeps of each shown eigenvector. It is `None` while some method's
    /// eigenproblem has not been tried yet.
    pub(super) fn mode_samples(&self, scene: &Scene) -> Option<Vec<(Method, Vec<f64>)>> {
        if !needs_spectrum(&scene.view) {
            return Some(Vec::new());
        }

        let vertices = sampled_vertices(self.mesh.topology());
        let mut samples = Vec::new();
        for recipe in scene.recipes() {
            let spectrum = self.latest_dual(recipe)?.spectrum.as_ref()?;
            if let Some(Eigenpair { eigenvector, .. }) = spectrum.mode(scene.view.eigenvector.mode) {
                let values = vertices.iter().map(|&vertex| eigenvector[vertex]).collect();
                samples.push((recipe.method, values));
            }
        }
        Some(samples)
    }
}

/// Gives the first mode the sign that makes its peak positive. That mode can change from a constant to a spike,
/// which no alignment can follow.
fn make_first_peak_positive(modes: &mut Modes) {
    let Some(first) = modes.vectors.first_mut() else {
        return;
    };
    let peak = first.iter().max_by(|a, b| a.abs().total_cmp(&b.abs()));
    if peak.is_some_and(|&peak| peak < 0.0) {
        for value in first {
            *value = -*value;
        }
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::grid;

    use super::*;
    use crate::scene::MeshReference;
    use crate::scene::view::Show;
    use crate::stage::AnalysisLevel;

    fn shown_vector(scene: &Scene) -> Vec<f64> {
        let progress = Progress::default();
        let mut stage = Stage::load(scene, &progress).unwrap();
        stage.advance_by_whole_solves(scene, AnalysisLevel::PictureOnly, &progress).unwrap();
        let spectrum = stage.dual(scene.recipe(scene.method)).unwrap().spectrum.as_ref().unwrap();
        spectrum.mode(scene.view.eigenvector.mode).unwrap().eigenvector.to_vec()
    }

    #[test]
    fn samples_choose_the_vector_within_a_repeated_eigenvalue() {
        let mut scene = Scene::of(MeshReference::builtin("grid:3"));
        scene.view.show = Show::Eigenvector;
        let second = shown_vector(&scene);
        scene.view.eigenvector.mode = 4;
        let fourth = shown_vector(&scene);
        let mixed: Vec<f64> = fourth.iter().zip(&second).map(|(a, b)| 0.6 * a - 0.8 * b).collect();

        let vertices = sampled_vertices(grid(3).unwrap().topology());
        let samples = vertices.iter().map(|&vertex| mixed[vertex]).collect();
        scene.view.eigenvector.samples = vec![(scene.method, samples)];
        assert!(shown_vector(&scene).iter().zip(&mixed).all(|(found, wanted)| (found - wanted).abs() < 1e-8));
    }
}
