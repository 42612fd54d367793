//! Eigenvectors whose colours stay put: from one result to the next, and from a saved scene to its figure.

use std::sync::Arc;

use dualvol_core::analysis::{EigenError, EigenProblem, Modes, eigenmodes};
use dualvol_core::centers::Method;
use dualvol_core::internal::analysis::ModesExt;
use dualvol_core::internal::mesh::TopologyExt;
use dualvol_core::internal::noise::signed_noise;
use dualvol_core::mesh::Topology;
use dualvol_core::progress::{Cancelled, Progress};
use nalgebra::{DMatrix, DVector};

use super::{Recipe, Stage, fresh_revision};
use crate::quantities::needs_spectrum;
use crate::scene::Scene;
use crate::scene::view::{Eigenvector, Side};

/// Modes are found in batches, so that stepping through them rarely waits.
const BATCH: usize = 20;
/// Room for the rest of a repeated eigenvalue beyond the mode that is shown.
const SPARE: usize = 6;
/// Part of the scene format, as is the choice of vertices in [`sampled_vertices`].
const SAMPLE_COUNT: usize = 24;

#[derive(Clone)]
pub struct Spectrum {
    count: usize,
    pinned_side: Option<Side>,
    unweighted: bool,
    pub modes: Result<Arc<Modes>, SpectrumFailure>,
    /// Whether it belongs to the present centres.
    pub is_current: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SpectrumFailure {
    pub message: String,
    /// Whether the unweighted problem would do.
    pub is_mass: bool,
}

impl Spectrum {
    pub(super) fn answers(&self, wanted: &Eigenvector) -> bool {
        let is_same_problem =
            (self.pinned_side, self.unweighted) == (wanted.pinned_side(), wanted.unweighted);
        self.is_current && is_same_problem && wanted.mode + SPARE <= self.count
    }

    /// The eigenvalue and eigenvector of a mode, counted from 1.
    pub fn mode(&self, mode: usize) -> Option<(f64, &[f64])> {
        let modes = self.modes.as_ref().ok()?;
        Some((*modes.values.get(mode - 1)?, &modes.vectors[mode - 1]))
    }
}

impl Stage {
    /// The pinned vertices are those of the mesh at rest, so that a jitter frees none.
    pub fn eigen_problem(&self, wanted: &Eigenvector, count: usize) -> EigenProblem {
        let mut problem = EigenProblem::new(count);
        problem.pinned = wanted.pinned_side().map_or(Vec::new(), |side| side.vertices(&self.source.mesh));
        problem.unweighted = wanted.unweighted;
        problem
    }

    pub(super) fn solve_spectrum(
        &mut self,
        scene: &Scene,
        recipe: Recipe,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let wanted = &scene.view.eigenvector;
        let count = (wanted.mode + SPARE).next_multiple_of(BATCH);
        let problem = self.eigen_problem(wanted, count);
        let dual = self.dual_mut(recipe).clone();
        let modes = match eigenmodes(&*self.mesh, &dual.centers, &problem, progress) {
            Err(_) if progress.is_cancelled() => return Err(Cancelled),
            Err(error) => Err(SpectrumFailure {
                is_mass: matches!(error, EigenError::MassNotPositive { .. }),
                message: error.to_string(),
            }),
            Ok(mut modes) => {
                // The picture that the user saw last comes first; in a comparison, the panel before.
                let own = dual.spectrum.and_then(|spectrum| spectrum.modes.ok());
                let is_first = scene.recipes().first() == Some(&recipe) && scene.recipes().len() > 1;
                let previous =
                    if is_first { own.or(self.latest_modes.clone()) } else { self.latest_modes.clone() };
                previous.iter().for_each(|previous| modes.align_with(previous));
                turn_peak_up(&mut modes);
                if let Some((_, samples)) = wanted.samples.iter().find(|(method, _)| *method == recipe.method)
                {
                    match_samples(
                        &mut modes,
                        wanted.mode - 1,
                        &sampled_vertices(self.mesh.topology()),
                        samples,
                    );
                }
                Ok(Arc::new(modes))
            }
        };
        self.latest_modes = modes.clone().ok().or(self.latest_modes.take());
        let (pinned_side, unweighted) = (wanted.pinned_side(), wanted.unweighted);
        self.dual_mut(recipe).spectrum =
            Some(Spectrum { count, pinned_side, unweighted, modes, is_current: true });
        self.revision = fresh_revision();
        Ok(())
    }

    /// The shown eigenvectors' samples, once there are eigenvectors to sample.
    pub(super) fn mode_samples(&self, scene: &Scene) -> Option<Vec<(Method, Vec<f64>)>> {
        if !needs_spectrum(&scene.view) {
            return Some(Vec::new());
        }
        let vertices = sampled_vertices(self.mesh.topology());
        let mut samples = Vec::new();
        for recipe in scene.recipes() {
            if let Some((_, vector)) =
                self.any_dual(recipe)?.spectrum.as_ref()?.mode(scene.view.eigenvector.mode)
            {
                samples.push((recipe.method, vertices.iter().map(|&vertex| vector[vertex]).collect()));
            }
        }
        Some(samples)
    }
}

/// The first mode can change from a constant to a spike, which no alignment can follow. Its peak is positive.
fn turn_peak_up(modes: &mut Modes) {
    let Some(first) = modes.vectors.first_mut() else { return };
    if first.iter().max_by(|a, b| a.abs().total_cmp(&b.abs())).is_some_and(|&peak| peak < 0.0) {
        first.iter_mut().for_each(|value| *value = -*value);
    }
}

fn sampled_vertices(topology: &Topology) -> Vec<usize> {
    let used: Vec<usize> = topology.used_vertices().collect();
    let pick = |sample: usize| (signed_noise(2, sample as u64).abs() * used.len() as f64) as usize;
    (0..SAMPLE_COUNT).map(|sample| used[pick(sample) % used.len()]).collect()
}

/// Reflects the basis of `mode`'s eigenspace so that `mode` takes these values as nearly as it can.
fn match_samples(modes: &mut Modes, mode: usize, vertices: &[usize], samples: &[f64]) {
    let Some(&value) = modes.values.get(mode).filter(|_| samples.len() == vertices.len()) else { return };
    let tolerance = 1e-6 * value.abs() + 1e-10 * modes.values.last().map_or(0.0, |last| last.abs());
    let space: Vec<usize> =
        (0..modes.values.len()).filter(|&other| (modes.values[other] - value).abs() <= tolerance).collect();
    let basis = DMatrix::from_fn(vertices.len(), space.len(), |row, column| {
        modes.vectors[space[column]][vertices[row]]
    });
    let cutoff = 1e-9 * basis.amax();
    let fit = basis.svd(true, true).solve(&DVector::from_column_slice(samples), cutoff);
    let Some(wanted) = fit.ok().and_then(|fit| fit.try_normalize(0.0)).filter(|fit| fit.sum().is_finite())
    else {
        return;
    };
    let present = DVector::from_fn(space.len(), |row, _| f64::from(space[row] == mode));
    let Some(mirror) = (wanted - present).try_normalize(1e-9) else { return };
    for vertex in 0..modes.vectors[mode].len() {
        let along: f64 =
            space.iter().zip(&mirror).map(|(&other, weight)| weight * modes.vectors[other][vertex]).sum();
        space
            .iter()
            .zip(&mirror)
            .for_each(|(&other, weight)| modes.vectors[other][vertex] -= 2.0 * along * weight);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::MeshReference;
    use crate::scene::view::Show;
    use crate::stage::AnalysisLevel;

    fn shown_vector(scene: &Scene) -> Vec<f64> {
        let progress = Progress::default();
        let mut stage = Stage::load(scene, &progress).unwrap();
        stage.advance(scene, AnalysisLevel::PictureOnly, &progress, None).unwrap();
        let spectrum = stage.dual(scene.recipe(scene.method)).unwrap().spectrum.clone().unwrap();
        spectrum.mode(scene.view.eigenvector.mode).unwrap().1.to_vec()
    }

    #[test]
    fn samples_choose_the_vector_within_a_repeated_eigenvalue() {
        let mut scene = Scene::of(MeshReference::builtin("grid:3"));
        scene.view.show = Show::Eigenvector;
        let first = shown_vector(&scene);
        scene.view.eigenvector.mode = 4;
        let mixed: Vec<f64> =
            shown_vector(&scene).iter().zip(&first).map(|(a, b)| 0.6 * a - 0.8 * b).collect();
        let vertices = sampled_vertices(dualvol_core::mesh::grid(3).unwrap().topology());
        scene.view.eigenvector.samples =
            vec![(scene.method, vertices.iter().map(|&vertex| mixed[vertex]).collect())];
        assert!(shown_vector(&scene).iter().zip(&mixed).all(|(found, wanted)| (found - wanted).abs() < 1e-8));
    }
}
