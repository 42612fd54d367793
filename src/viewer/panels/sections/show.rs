//! The Show section, which chooses what is drawn and has its settings, and the Layers
//! section, which adds to it.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_pictures::drawing::Explosion;
use dualvol_pictures::quantities::needs_spectrum;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::settings::Section;
use dualvol_pictures::scene::view::{Layer, Show};

use super::eigenvector;
use crate::document::{Document, DocumentStage};
use crate::panels::settings::setting_controls;
use crate::panels::widgets::{GridButton, button_grid, choice_buttons, hint};
use crate::picture::PictureInputs;
use crate::work::geometry::DocumentGeometry;

/// The rows of buttons.
/// The harmonic function has none: it means something only on a shell, and has its lesson.
const BUTTON_ROWS: [&[Show]; 2] = [
    &[Show::Cells, Show::Mass, Show::Tets, Show::Surface],
    &[Show::Tensors, Show::Eigenvector, Show::Wireframe],
];

/// The open document, and its picture once that has been drawn.
type DocumentAndPicture<'a> =
    (&'a mut Document, &'a DocumentStage, Option<(&'a DocumentGeometry, &'a PictureInputs)>);

pub(super) fn show(InMut(ui): InMut<Ui>, open: Single<DocumentAndPicture>) {
    let (mut document, stage, picture) = open.into_inner();
    let scene = &mut document.scene;

    let mut chosen = scene.view.show;
    let mut is_changed = false;
    for row in BUTTON_ROWS {
        is_changed |= choice_buttons(ui, row.len(), row, &mut chosen);
    }
    if is_changed {
        scene.view.change_shape(chosen);
    }

    if needs_spectrum(&scene.view) {
        eigenvector::show(ui, scene, stage);
    }
    setting_controls(ui, scene, Section::Show);

    if scene.view.shape().can_explode() {
        let is_reduced = picture.is_some_and(|(geometry, inputs)| is_explosion_reduced(geometry, inputs));
        // The line is there even when it is empty, so that the panel does not jump under a zoom.
        hint(ui, if is_reduced { "Too small for gaps: zoom in, or explode more." } else { "" });
    }
}

/// Whether the picture is exploded less than half as far as the scene asks, because its
/// cells are small on screen.
fn is_explosion_reduced(geometry: &DocumentGeometry, inputs: &PictureInputs) -> bool {
    let cell_scale = Explosion::new(&geometry.drawing, &inputs.scene, &inputs.layout, 0).scale;
    1.0 - cell_scale < 0.5 * inputs.scene.view.explode
}

pub(super) fn layers(InMut(ui): InMut<Ui>, mut document: Single<&mut Document>) {
    let view = &mut document.scene.view;
    let describe = |layer: Layer| GridButton::for_choice(layer, view.has_layer(layer));
    let Some(layer) = button_grid(ui, 2, Layer::ALL, describe) else { return };
    if view.has_layer(layer) {
        view.layers.retain(|&other| other != layer);
    } else {
        view.layers.push(layer);
    }
}
