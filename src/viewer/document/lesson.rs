//! Applies a lesson's control, the one slider that each lesson has, to its document.

use bevy::prelude::*;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::nudges::Nudges;

use super::Document;
use super::history::History;
use crate::notices::{Notify, Severity};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(move_control);
}

/// The value of a lesson's control. It sits on a document for as long as that is a lesson.
///
/// Adding it starts the computing of the lesson's plots, and removing it despawns them.
#[derive(Component)]
#[require(DrawnControlValue)]
pub(crate) struct LessonControlValue(pub f64);

/// The value of the control that the picture shows. The plots mark this one, so that they never run ahead of it.
#[derive(Component, Default)]
pub(crate) struct DrawnControlValue(pub Option<f64>);

/// Sets the open lesson's control to this value, or to the nearest that it can take.
#[derive(Event)]
pub(crate) struct MoveControl(pub f64);

/// The scene has turned to a mesh of another size, so old indices of vertices and tets now mean something
/// else.
#[derive(Event)]
pub(crate) struct Renumbered;

fn move_control(
    event: On<MoveControl>,
    mut commands: Commands,
    open: Single<(&mut Document, &mut History, &mut LessonControlValue)>,
) {
    let (mut document, mut history, mut control) = open.into_inner();
    let Some(lesson) = document.lesson else { return };
    let MoveControl(requested) = *event;
    let value = lesson.control.nearest_value(requested);
    *control = LessonControlValue(value);

    let lesson_walk = document.scene.lesson_walk;
    let previous_mesh = document.scene.mesh.clone();
    (lesson.apply)(&mut document.scene, value);
    let is_renumbered = lesson.control.is_discrete() && document.scene.mesh != previous_mesh;
    if is_renumbered {
        forget_indices(&mut document.scene, &mut commands);
    }

    // What the control changes belongs to the lesson, and needs neither saving nor undoing. The same change
    // is therefore made to the saved nudges and to every step of the history.
    let apply_to_nudges = |nudges: &mut Nudges| {
        let mut scene = Scene { nudges: std::mem::take(nudges), lesson_walk, ..default() };
        (lesson.apply)(&mut scene, value);
        if is_renumbered {
            scene.nudges.moves.clear();
        }
        *nudges = scene.nudges;
    };
    history.rewrite(apply_to_nudges);
    apply_to_nudges(&mut document.saved.nudges);
}

/// Drops the selection and the moves of single vertices, whose indices are those of the previous mesh.
fn forget_indices(scene: &mut Scene, commands: &mut Commands) {
    scene.view.selection = None;
    scene.view.isolate = None;
    if !scene.nudges.moves.is_empty() {
        scene.nudges.moves.clear();
        let text = "Another size numbers its vertices anew, so the moves of single vertices are gone";
        commands.trigger(Notify(Severity::Caution, text.to_owned()));
    }
    commands.trigger(Renumbered);
}
