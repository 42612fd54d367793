//! The lesson on `sliver:T`: as one tet flattens, an asymmetric tensor lets a function have negative energy.

use dualvol_core::analysis::{EigenProblem, Modes, eigenmodes};
use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::builtin::{SINKING_CORNER, SLIVER_TET, sliver};
use dualvol_core::internal::mesh::area_vectors;
use dualvol_core::internal::numbers::quantiles;
use dualvol_core::mesh::{Geometry, Point};
use dualvol_core::progress::Progress;

use super::sweep::{evenly_spaced, linear_plot, sweep};
use super::{Control, ExperimentResult, Lesson, family_member, family_parameter};
use crate::plots::Plot;
use crate::scene::Scene;
use crate::scene::annotation::Annotation;
use crate::scene::camera::{Camera, Framing, UpAxis};
use crate::scene::colormap::Colormap;
use crate::scene::cut::Cut;
use crate::scene::view::{Element, Layer, Show};

pub(super) const LESSON: Lesson = Lesson {
    name: "negative-energy",
    title: "Less energy than a constant",
    text: &[
        "This is a section through a ball in which one tet flattens. The colours are the unit function of least \
         Dirichlet energy. It ought to be a constant, with energy λ = 0.",
        "Under alexa that tet's tensor turns indefinite (red), and lowers the energy of a spike at its corners. \
         Once the tet is flat enough, that energy is negative, and smoothing with this Laplacian would blow up. \
         Optimized tensors are semidefinite, so the constant stays the minimum.",
    ],
    control: Control::fraction("Flattening of one tet", 1.0),
    shows: &[Show::Eigenvector, Show::Tensors],
    set_up,
    adjust,
    apply,
    experiment: |_, progress| Ok(vec![plot(progress)?]),
    ..Lesson::DEFAULTS
};

/// The corner of the flat tet at which alexa's function is greatest. It is least at the one that sinks.
const PEAK_CORNER: usize = 1;
/// The flat tet is seen this many degrees off its own plane.
const TILT: f64 = 11.0;
/// Beyond this flattening, a spike has less energy than a constant under alexa.
const SPIKE_APPEARS: f64 = 0.5338;
/// The middle of the section's close-up.
const FRAMED: Point = Point::new(-0.14, -0.315, 0.045);
const SHOWN_METHODS: [Method; 2] = [Method::Alexa, Method::Optimized];
const PLOTTED_METHODS: [Method; 3] = [Method::Alexa, Method::Snapping, Method::Optimized];

fn set_up(scene: &mut Scene) {
    scene.compare = SHOWN_METHODS.into();
    scene.view.eigenvector.mode = 1;
    scene.style.shadow = false;
    scene.style.colorbar = false;
    scene.image.size = [1800, 1200];
}

/// The function is seen in a section through the flat tet. The other picture explains that tet's tensor.
fn adjust(scene: &mut Scene) {
    let view = &mut scene.view;
    let shows_function = view.show == Show::Eigenvector;
    view.selection = Some(Element::Tet(SLIVER_TET));
    view.explain = !shows_function;
    view.isolate = Some(0);
    view.layers = vec![Layer::Neighbors, Layer::Cause];
    view.range = if shows_function { Some([-7.0, 7.0]) } else { None };
    // Crimson is for the indefinite tensor alone.
    view.colormap = shows_function.then_some(Colormap::PurpleOrange);
    view.cut = cut_across_flat_tet();

    scene.camera = Camera { up: UpAxis::X, ..Camera::default() };
    scene.camera.look_square_on(scene.view.cut.open_side());
    // This holds the whole close-up, and leaves room for the labels.
    scene.camera.framing =
        shows_function.then_some(Framing { target: FRAMED.into(), half_size: [0.235, 0.3] });
    label_function(scene);
}

fn apply(scene: &mut Scene, flattening: f64) {
    scene.mesh = family_member("sliver", flattening);
    label_function(scene);
}

/// Says what the function is in each pane.
fn label_function(scene: &mut Scene) {
    scene.annotations.clear();
    if scene.view.show != Show::Eigenvector {
        return;
    }
    let corners = sliver(0.0).tet_corners(SLIVER_TET);
    let in_peak_cell = corners[PEAK_CORNER].lerp(&corners[0], 0.1) + Point::new(-0.02, 0.02, 0.0);
    for method in SHOWN_METHODS {
        let has_spike = method == Method::Alexa && family_parameter(scene) > SPIKE_APPEARS;
        let [name, energy] =
            if has_spike { ["a spike", "negative energy"] } else { ["a constant", "zero energy"] };
        let label = Annotation::pointing_at(in_peak_cell, name, [0.3, -1.0]).with_detail(energy);
        scene.annotations.push(label.in_pane_of(method));
        if has_spike {
            let in_dip_cell = corners[SINKING_CORNER].lerp(&corners[0], -0.2);
            scene
                .annotations
                .push(Annotation::pointing_at(in_dip_cell, "a dip", [1.0, 1.0]).in_pane_of(method));
        }
    }
}

/// The section through the two corners at which the function is greatest and least. It stands almost upright on the
/// face that the tet flattens onto, so that the tet is seen nearly edge on.
fn cut_across_flat_tet() -> Cut {
    let ball = sliver(1.0);
    let corners = ball.tet_corners(SLIVER_TET);
    let upward = -area_vectors(&corners)[SINKING_CORNER].normalize();
    let sideways = upward.cross(&(corners[PEAK_CORNER] - corners[SINKING_CORNER])).normalize();
    let normal = (sideways + upward * TILT.to_radians().tan()).normalize();

    let heights = ball.points().iter().map(|point| point.dot(&normal));
    let [low, high] = quantiles(heights, [0.0, 1.0]).unwrap_or([0.0, 1.0]);
    let position = (corners[PEAK_CORNER].dot(&normal) - low) / (high - low);
    Cut::section_at(normal, position)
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
    fn the_label_changes_when_the_energy_does() {
        let [before, after] =
            [0.0, 1e-4].map(|step| lowest_mode(Method::Alexa, SPIKE_APPEARS + step).unwrap().values[0]);
        assert!(before == 0.0 && after < 0.0, "{before} {after}");
    }

    #[test]
    fn alexa_s_minimiser_peaks_at_the_sliver_and_optimized_s_is_the_constant() {
        let mesh = sliver(1.0);
        let spike = &lowest_mode(Method::Alexa, 1.0).unwrap().vectors[0];
        let peak = (0..spike.len()).max_by(|&a, &b| spike[a].total_cmp(&spike[b])).unwrap();
        assert_eq!(mesh.tets()[SLIVER_TET][PEAK_CORNER], peak);

        let constant = &lowest_mode(Method::Optimized, 1.0).unwrap().vectors[0];
        assert!(constant.iter().all(|value| (value * mesh.volume().sqrt() - 1.0).abs() < 1e-9));
    }
}
