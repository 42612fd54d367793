//! The controls that the Show section has while an eigenvector is drawn.

use bevy_egui::egui::Ui;
use dualvol_pictures::quantities::eigenvalue_text;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::view::{Eigenvector, Side};
use dualvol_pictures::stage::Stage;

use crate::panels::widgets::{button, checkbox, drop_down, error_label};

const UNWEIGHTED_TIP: &str = "Take the identity for M";

pub(super) fn show(ui: &mut Ui, scene: &mut Scene, stage: &Stage) {
    let eigenvalues = first_eigenvalues(scene, stage);
    let bottom = Side::under(scene.camera.up);
    let eigenvector = &mut scene.view.eigenvector;

    let mut is_changed = mode_list(ui, &mut eigenvector.mode, eigenvalues);
    is_changed |= pin_list(ui, eigenvector, bottom);
    is_changed |= checkbox(ui, "Unweighted", UNWEIGHTED_TIP, &mut eigenvector.unweighted);
    is_changed |= failures(ui, scene, stage);
    if is_changed {
        scene.view.clear_range_and_filter();
    }
}

/// The eigenvalues of the first method on screen that has any.
fn first_eigenvalues<'a>(scene: &Scene, stage: &'a Stage) -> &'a [f64] {
    for recipe in scene.recipes() {
        if let Some(dual) = stage.latest_dual(recipe)
            && let Some(spectrum) = &dual.spectrum
            && let Ok(modes) = &spectrum.modes
        {
            return &modes.values;
        }
    }
    &[]
}

/// Lists the modes, which count from 1, each with its eigenvalue if that is known.
/// Returns whether `mode` changed.
fn mode_list(ui: &mut Ui, mode: &mut usize, eigenvalues: &[f64]) -> bool {
    let mut choices = Vec::new();
    for number in 1..=eigenvalues.len().max(*mode) {
        let name = match eigenvalues.get(number - 1) {
            Some(&value) => format!("{number}     λ = {}", eigenvalue_text(value, eigenvalues)),
            None => number.to_string(),
        };
        choices.push((number, name));
    }
    let tip = "Solutions of −½(L + Lᵀ) v = λ M v, lowest first. Comma and full stop step through them.";
    drop_down(ui, "Mode", tip, mode, &choices)
}

/// Lists the sides of the mesh that can be held at zero. Returns whether the choice changed.
fn pin_list(ui: &mut Ui, eigenvector: &mut Eigenvector, bottom: Side) -> bool {
    let mut choices = vec![(None, "none".to_owned())];
    for &side in Side::ALL {
        let note = if side == bottom { " (the bottom)" } else { "" };
        choices.push((Some(side), format!("{}{note}", side.name())));
    }

    let mut pinned = eigenvector.pinned_side();
    let is_changed = drop_down(ui, "Pin", "Hold the vertices on one side at zero", &mut pinned, &choices);
    eigenvector.pin_base = pinned.is_some();
    if let Some(side) = pinned {
        eigenvector.pin_side = side;
    }
    is_changed
}

/// Says why, for each method on screen whose eigenproblem failed. Where its masses are to blame, a button
/// turns to the unweighted problem. Returns whether that was clicked.
fn failures(ui: &mut Ui, scene: &mut Scene, stage: &Stage) -> bool {
    let mut is_clicked = false;
    for recipe in scene.recipes() {
        let Some(dual) = stage.latest_dual(recipe) else { continue };
        let Some(spectrum) = &dual.spectrum else { continue };
        let Err(failure) = &spectrum.modes else { continue };
        error_label(ui, format!("{}: {}", recipe.method, failure.message));

        let eigenvector = &mut scene.view.eigenvector;
        if failure.is_mass_not_positive
            && !eigenvector.unweighted
            && button(ui, "Solve it unweighted", UNWEIGHTED_TIP)
        {
            eigenvector.unweighted = true;
            is_clicked = true;
        }
    }
    is_clicked
}
