//! The Method section, which chooses one method, or several to compare side by side.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_core::centers::{Method, Solver};
use dualvol_core::internal::centers::MethodExt;
use dualvol_pictures::scene::{MAX_PANES, Scene};
use dualvol_pictures::stage::Stage;

use crate::document::{Document, DocumentStage};
use crate::panels::fields::slider;
use crate::panels::widgets::{GridButton, button_grid, checkbox, hint};

pub(super) fn show(InMut(ui): InMut<Ui>, open: Single<(&mut Document, &DocumentStage)>) {
    let (mut document, stage) = open.into_inner();
    let scene = &mut document.scene;
    let shown = scene.panes();
    let mut is_comparing = !scene.compare.is_empty();

    let describe = |method: Method| GridButton {
        label: method.name().to_owned(),
        tip: method.tooltip().to_owned(),
        is_selected: shown.contains(&method),
    };
    if let Some(method) = button_grid(ui, 3, Method::ALL, describe) {
        if is_comparing {
            toggle_compared(scene, &shown, method);
        } else {
            scene.method = method;
        }
    }

    ui.horizontal(|ui| {
        let tip = "Two to four methods side by side, with one camera, one colour scale and the same nudges";
        if checkbox(ui, "Compare", tip, &mut is_comparing) {
            set_comparing(scene, &shown, is_comparing);
        }
        if shown.contains(&Method::Optimized) {
            solver_checkbox(ui, &mut scene.solver);
        }
    });
    if is_comparing {
        hint(ui, "Click methods to add or remove them.");
    }
    if shown.contains(&Method::Blend) {
        blend_controls(ui, scene, stage);
    }
}

/// Adds a method to the comparison, or removes it unless it is the last. A full comparison drops its oldest.
fn toggle_compared(scene: &mut Scene, shown: &[Method], method: Method) {
    if !shown.contains(&method) {
        let excess = (shown.len() + 1).saturating_sub(MAX_PANES);
        scene.compare.drain(..excess);
        scene.compare.push(method);
    } else if shown.len() > 1 {
        scene.compare.retain(|&other| other != method);
    }
}

/// Begins or ends a comparison. Either way, the scene's own method is one that was on screen.
fn set_comparing(scene: &mut Scene, shown: &[Method], is_comparing: bool) {
    let partner = if scene.method == Method::Barycentric { Method::Optimized } else { Method::Barycentric };
    if !shown.contains(&scene.method) {
        scene.method = shown[0];
    }
    scene.compare = if is_comparing { vec![partner, scene.method] } else { Vec::new() };
}

fn solver_checkbox(ui: &mut Ui, solver: &mut Solver) {
    let mut is_reference = *solver == Solver::Clarabel;
    let tip = "Solve optimized in the paper's own form with Clarabel: the same answer, far more slowly";
    if checkbox(ui, "Reference solver", tip, &mut is_reference) {
        *solver = if is_reference { Solver::Clarabel } else { Solver::Auto };
    }
}

/// Sets how far `blend` goes from centroids toward circumcentres, or leaves that to the method.
fn blend_controls(ui: &mut Ui, scene: &mut Scene, stage: &Stage) {
    let mut fraction = blend_fraction(scene, stage);
    if slider(ui, "Fraction s", "0 gives centroids, 1 circumcentres", &mut fraction, 0.0..=1.0).changed() {
        scene.blend = Some(fraction);
    }

    let mut is_automatic = scene.blend.is_none();
    let tip = "One bad tet holds back the whole mesh";
    if checkbox(ui, "As large as keeps centres inside", tip, &mut is_automatic) {
        scene.blend = if is_automatic { None } else { Some(fraction) };
    }
}

/// The fraction that the user has set, or else the one that `blend` chose for itself.
fn blend_fraction(scene: &Scene, stage: &Stage) -> f64 {
    if let Some(fraction) = scene.blend {
        return fraction;
    }
    let dual = stage.latest_dual(scene.recipe(Method::Blend));
    dual.and_then(|dual| dual.chosen_blend).unwrap_or(0.0)
}
