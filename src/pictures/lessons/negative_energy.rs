//! As one tet of `sliver:T` flattens, an asymmetric tensor lets a function have negative energy.

use dualvol_core::analysis::{EigenProblem, Modes, eigenmodes};
use dualvol_core::centers::{Centers, Method};
use dualvol_core::progress::Progress;

use super::sweep::{evenly, labelled, sweep};
use super::{Control, Lesson, Outcome, look, member};
use crate::plots::Plot;
use crate::scene::view::{Layer, Show};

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
    control: Control::share("Flattening of one tet", 1.0),
    shows: &[Show::Eigenvector, Show::Tensors],
    set_up: |scene| {
        (scene.compare, scene.view.eigenvector.mode) = (vec![Method::Alexa, Method::Optimized], 1);
        look(scene, -30.0, 12.0, [1800, 1150]);
    },
    dress: |view| {
        let is_function = view.show == Show::Eigenvector;
        (view.range, view.isolines) = (is_function.then_some([-7.0, 7.0]), 0);
        view.layers = vec![if is_function { Layer::Edges } else { Layer::Ghost }];
    },
    apply: |scene, stage| scene.mesh = member("sliver", stage),
    plots: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::PLAIN
};

const METHODS: [Method; 3] = [Method::Alexa, Method::Snapping, Method::Optimized];

/// The least `−fᵀLf` over functions with `fᵀMf = 1`: the first eigenvalue, free and weighted.
fn plot(progress: &Progress) -> Outcome<Plot> {
    let energy = |method, stage| Ok(lowest_mode(method, stage)?.values[0]);
    let series = sweep(&METHODS, &evenly(0.0..=1.0, 50), progress, &energy)?;
    Ok(labelled("The least energy of a unit function", "flattening of one tet", "first eigenvalue", series))
}

fn lowest_mode(method: Method, stage: f64) -> Outcome<Modes> {
    let mesh = dualvol_core::internal::builtin::sliver(stage);
    Ok(eigenmodes(&mesh, &Centers::compute(&mesh, method)?, &EigenProblem::new(1), &Progress::default())?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stage::{AnalysisLevel, Stage};

    #[test]
    fn alexa_s_least_energy_falls_below_zero_and_optimized_s_never() {
        let plot = plot(&Progress::default()).unwrap();
        let alexa = plot.values_of(Method::Alexa);
        assert!(alexa[0] == 0.0 && alexa[50] < -1.0);
        assert!(plot.values_of(Method::Optimized).iter().all(|&energy| energy == 0.0));
    }

    #[test]
    fn the_peak_stays_red_all_the_way_there_and_back_and_tensors_have_their_own_scale() {
        let (mut scene, progress) = (LESSON.scene(), Progress::default());
        let mut stage = Stage::load(&scene, &progress).unwrap();
        for step in (0..=20).rev().chain(0..=20) {
            (LESSON.apply)(&mut scene, f64::from(step) / 20.0);
            stage.advance(&scene, AnalysisLevel::PictureOnly, &progress, None).unwrap();
            for recipe in scene.recipes() {
                let (_, mode) = stage.dual(recipe).unwrap().spectrum.as_ref().unwrap().mode(1).unwrap();
                let peak = (0..mode.len()).max_by(|&a, &b| mode[a].abs().total_cmp(&mode[b].abs())).unwrap();
                assert!(mode[peak] > 0.0, "{step}");
            }
        }
        LESSON.turn_to(&mut scene, Show::Tensors);
        assert_eq!(scene.view.range, None);
    }

    #[test]
    fn alexa_s_minimiser_peaks_at_the_sliver_and_optimized_s_is_the_constant() {
        let mesh = dualvol_core::internal::builtin::sliver(1.0);
        let spike = &lowest_mode(Method::Alexa, 1.0).unwrap().vectors[0];
        let peak = (0..spike.len()).max_by(|&a, &b| spike[a].total_cmp(&spike[b])).unwrap();
        assert!(mesh.tets()[dualvol_core::internal::builtin::SLIVER_TET].contains(&peak));
        let constant = &lowest_mode(Method::Optimized, 1.0).unwrap().vectors[0];
        assert!(constant.iter().all(|value| (value * mesh.volume().sqrt() - 1.0).abs() < 1e-9));
    }
}
