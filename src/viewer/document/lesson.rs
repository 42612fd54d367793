//! The control of a document that is a lesson.

use bevy::prelude::*;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::nudges::Nudges;

use super::Document;
use super::history::History;
use crate::notices::{Notify, Severity};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(move_control);
}

#[derive(Component)]
pub(crate) struct ControlValue(pub f64);

#[derive(Event)]
pub(crate) struct MoveControl(pub f64);

/// The scene has turned to a mesh of another size, so numbers of vertices and tets mean something else.
#[derive(Event)]
pub(crate) struct Renumbered;

/// What the control changes is the lesson's own, and needs no saving or undoing.
fn move_control(
    event: On<MoveControl>,
    mut commands: Commands,
    open: Single<(&mut Document, &mut History, &mut ControlValue)>,
) {
    let (mut document, mut history, mut control) = open.into_inner();
    let Some(lesson) = document.lesson else { return };
    control.0 = lesson.control.settled(event.0);
    let walker = document.scene.walker;
    let (value, mesh) = (control.0, document.scene.mesh.clone());
    (lesson.apply)(&mut document.scene, value);
    let is_renumbered = lesson.control.is_whole() && document.scene.mesh != mesh;
    if is_renumbered {
        let scene = &mut document.scene;
        (scene.view.selection, scene.view.isolate) = (None, None);
        if !std::mem::take(&mut scene.nudges.moves).is_empty() {
            let text = "Another size numbers its vertices anew, so the moves of single vertices are gone";
            commands.trigger(Notify(Severity::Caution, text.to_owned()));
        }
        commands.trigger(Renumbered);
    }
    let carry = |nudges: &mut Nudges| {
        let mut scene = Scene { nudges: std::mem::take(nudges), walker, ..default() };
        (lesson.apply)(&mut scene, value);
        scene.nudges.moves.retain(|_, _| !is_renumbered);
        *nudges = scene.nudges;
    };
    history.rewrite(carry);
    carry(&mut document.saved.nudges);
}
