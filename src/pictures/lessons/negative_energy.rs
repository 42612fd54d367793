//! The lesson on `sliver:T`: as one tet flattens, an asymmetric tensor lets a function have negative energy.

use dualvol_core::analysis::{EigenProblem, Modes, eigenmodes};
use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::builtin::sliver;
use dualvol_core::progress::Progress;

use super::sweep::{evenly_spaced, linear_plot, sweep};
use super::{Control, ExperimentResult, Lesson, family_member};
use crate::plots::Plot;
use crate::scene::Scene;
use crate::scene::view::{Layer, Show, View};

pub(super) const LESSON: Lesson = Lesson {
    name: "negative-energy",
    title: "Less energy than a constant",
    text: &[
        "The colours are the unit function of least Dirichlet energy, on a ball in which one tet \
         flattens. It ought to be a constant, with energy λ = 0.",
        "Alexa's tensors are not symmetric, and beside the flat tet a spike has negative energy: smoothing \
         with that Laplacian would blow up. Optimized tensors are semidefinite, so the constant stays the \
         minimum.",
    ],
    control: Control::fraction("Flattening of one tet", 1.0),
    shows: &[Show::Eigenvector, Show::Tensors],
    set_up,
    adjust_view,
    apply: |scene, flattening| scene.mesh = family_member("sliver", flattening),
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

const PLOTTED_METHODS: [Method; 3] = [Method::Alexa, Method::Snapping, Method::Optimized];

fn set_up(scene: &mut Scene) {
    scene.compare = vec![Method::Alexa, Method::Optimized];
    scene.view.eigenvector.mode = 1;
    scene.camera.azimuth = -30.0;
    scene.camera.elevation = 12.0;
    scene.image.size = [1800, 1150];
}

fn adjust_view(view: &mut View) {
    view.isolines = 0;
    if view.show == Show::Eigenvector {
        view.range = Some([-7.0, 7.0]);
        view.layers = vec![Layer::Edges];
    } else {
        view.range = None;
        view.layers = vec![Layer::Ghost];
    }
}

/// Plots the least `−fᵀLf` over functions with `fᵀMf = 1`. That is the first eigenvalue of the weighted problem with
/// nothing pinned.
fn plot(progress: &Progress) -> ExperimentResult<Plot> {
    let least_energy = |method, flattening| Ok(lowest_mode(method, flattening)?.values[0]);
    let series = sweep(&PLOTTED_METHODS, &evenly_spaced(0.0..=1.0, 50), progress, &least_energy)?;
    Ok(linear_plot(
        "The least energy of a unit function",
        "flattening of one tet",
        "first eigenvalue",
        series,
    ))
}

fn lowest_mode(method: Method, flattening: f64) -> ExperimentResult<Modes> {
    let mesh = sliver(flattening);
    let centers = Centers::compute(&mesh, method)?;
    Ok(eigenmodes(&mesh, &centers, &EigenProblem::new(1), &Progress::default())?)
}

#[cfg(test)]
mod tests {
    use dualvol_core::internal::builtin::SLIVER_TET;

    use super::*;
    use crate::stage::{AnalysisLevel, Stage};

    #[test]
    fn alexa_s_least_energy_falls_below_zero_and_optimized_s_never() {
        let plot = plot(&Progress::default()).unwrap();
        let alexa = plot.values_of(Method::Alexa);
        assert_eq!(alexa[0], 0.0);
        assert!(alexa[50] < -1.0);
        assert!(plot.values_of(Method::Optimized).iter().all(|&energy| energy == 0.0));
    }

    #[test]
    fn the_peak_stays_red_all_the_way_there_and_back_and_tensors_have_their_own_scale() {
        let mut scene = LESSON.scene();
        let progress = Progress::default();
        let mut stage = Stage::load(&scene, &progress).unwrap();
        for step in (0..=20).rev().chain(0..=20) {
            (LESSON.apply)(&mut scene, f64::from(step) / 20.0);
            stage.advance_by_whole_solves(&scene, AnalysisLevel::PictureOnly, &progress).unwrap();
            for recipe in scene.recipes() {
                let spectrum = stage.dual(recipe).unwrap().spectrum.as_ref().unwrap();
                let mode = spectrum.mode(1).unwrap().eigenvector;
                let peak = mode.iter().max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap();
                assert!(*peak > 0.0, "{step}");
            }
        }

        LESSON.switch_to(&mut scene, Show::Tensors);
        assert_eq!(scene.view.range, None);
    }

    #[test]
    fn alexa_s_minimiser_peaks_at_the_sliver_and_optimized_s_is_the_constant() {
        let mesh = sliver(1.0);
        let spike = &lowest_mode(Method::Alexa, 1.0).unwrap().vectors[0];
        let peak = (0..spike.len()).max_by(|&a, &b| spike[a].total_cmp(&spike[b])).unwrap();
        assert!(mesh.tets()[SLIVER_TET].contains(&peak));

        let constant = &lowest_mode(Method::Optimized, 1.0).unwrap().vectors[0];
        assert!(constant.iter().all(|value| (value * mesh.volume().sqrt() - 1.0).abs() < 1e-9));
    }
}
