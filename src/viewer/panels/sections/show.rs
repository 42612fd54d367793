//! What is drawn, the settings of each kind of picture, and the layers over it.

use bevy::prelude::*;
use bevy_egui::egui::{RichText, Ui};
use dualvol_pictures::drawing::Explosion;
use dualvol_pictures::quantities::{eigenvalue_text, needs_spectrum};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::settings::Section;
use dualvol_pictures::scene::view::{Layer, Show, Side};
use dualvol_pictures::stage::Stage;

use crate::document::{Document, DocumentStage};
use crate::panels::fields::settings;
use crate::panels::theme;
use crate::panels::widgets::{button, check, choose, describe, hint, menu, tiles};
use crate::picture::PictureInputs;
use crate::work::geometry::DocumentGeometry;

/// The harmonic function means something only on a shell, and has its lesson.
const OFFERED: [Show; 7] =
    [Show::Cells, Show::Mass, Show::Tets, Show::Surface, Show::Tensors, Show::Eigenvector, Show::Wireframe];

type Open<'a> = (&'a mut Document, &'a DocumentStage, Option<(&'a DocumentGeometry, &'a PictureInputs)>);

pub(super) fn show(InMut(ui): InMut<Ui>, open: Single<Open>) {
    let (mut document, stage, picture) = open.into_inner();
    let scene = &mut document.scene;
    let mut show = scene.view.show;
    if choose(ui, 4, &OFFERED[..4], &mut show) | choose(ui, 3, &OFFERED[4..], &mut show) {
        scene.view.change_shape(show);
    }
    if needs_spectrum(&scene.view) {
        eigenvector(ui, scene, stage);
    }
    settings(ui, scene, Section::Show);
    let is_held_back = |(drawn, shown): (&DocumentGeometry, &PictureInputs)| {
        let scale = Explosion::new(&drawn.drawing, &shown.scene, &shown.layout, 0).scale;
        1.0 - scale < 0.5 * shown.scene.view.explode
    };
    if scene.view.shape().can_explode() {
        // The line is always there, so that the panel does not jump under a zoom.
        hint(
            ui,
            if picture.is_some_and(is_held_back) {
                "Too small to part: zoom in, or explode further."
            } else {
                ""
            },
        );
    }
}

fn eigenvector(ui: &mut Ui, scene: &mut Scene, stage: &Stage) {
    let spectra: Vec<_> = scene
        .recipes()
        .into_iter()
        .filter_map(|recipe| Some((recipe.method, stage.any_dual(recipe)?.spectrum.as_ref()?)))
        .collect();
    let values = spectra
        .iter()
        .find_map(|(_, spectrum)| spectrum.modes.as_ref().ok())
        .map_or(&[][..], |modes| &modes.values);
    let wanted = &mut scene.view.eigenvector;
    let name = |mode: usize| {
        values.get(mode - 1).map_or_else(
            || mode.to_string(),
            |&value| format!("{mode}     λ = {}", eigenvalue_text(value, values)),
        )
    };
    let choices: Vec<(usize, String)> =
        (1..=values.len().max(wanted.mode)).map(|mode| (mode, name(mode))).collect();
    let tip = "Solutions of −½(L + Lᵀ) v = λ M v, lowest first. Comma and full stop step through them.";
    let mut is_changed = menu(ui, "Mode", tip, &mut wanted.mode, &choices);
    let bottom = Side::under(scene.camera.up);
    let side = |&side: &Side| {
        (Some(side), format!("{}{}", side.name(), if side == bottom { " (the bottom)" } else { "" }))
    };
    let sides: Vec<_> = [(None, "none".to_owned())].into_iter().chain(Side::ALL.iter().map(side)).collect();
    let mut pinned = wanted.pinned_side();
    is_changed |= menu(ui, "Pin", "Hold the vertices on one side at zero", &mut pinned, &sides);
    (wanted.pin_base, wanted.pin_side) = (pinned.is_some(), pinned.unwrap_or(wanted.pin_side));
    is_changed |= check(ui, "Unweighted", "Take the identity for M", &mut wanted.unweighted);
    for (method, failure) in
        spectra.iter().filter_map(|(method, spectrum)| Some((method, spectrum.modes.as_ref().err()?)))
    {
        ui.label(RichText::new(format!("{method}: {}", failure.message)).size(12.0).color(theme::BAD));
        if failure.is_mass
            && !wanted.unweighted
            && button(ui, "Solve it unweighted", "Take the identity for M")
        {
            (wanted.unweighted, is_changed) = (true, true);
        }
    }
    if is_changed {
        scene.view.forget_limits();
    }
}

pub(super) fn layers(InMut(ui): InMut<Ui>, mut document: Single<&mut Document>) {
    let view = &mut document.scene.view;
    let clicked = tiles(ui, 3, Layer::ALL, |layer| {
        let (label, tip) = describe(layer);
        (label, tip, view.has(layer))
    });
    match clicked {
        Some(layer) if view.has(layer) => view.layers.retain(|&other| other != layer),
        added => view.layers.extend(added),
    }
}
