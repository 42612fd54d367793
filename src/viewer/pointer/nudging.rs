//! Moves a vertex as far as its tets allow. Handles, number fields and plots all ask for it by one message.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use dualvol_core::internal::mesh::limit_move;
use dualvol_core::mesh::Point;

use crate::document::{Document, DocumentStage};
use crate::frame::Phase;
use crate::notices::{Notify, Severity};
use crate::work::playback::Playing;

/// A target is ignored unless each of its coordinates is smaller than this, which also rules out NaN.
const MAX_COORDINATE: f64 = 1e40;
/// A move by no more than this fraction of a typical edge is only rounding error.
const MIN_MOVE: f64 = 1e-12;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<MoveVertex>()
        .add_systems(EguiPrimaryContextPass, move_vertex.in_set(Phase::HandleInput));
}

/// Asks for a vertex of the open document to be moved toward a point. Only the last message of a frame
/// counts.
#[derive(Message)]
pub(crate) struct MoveVertex {
    pub vertex: usize,
    pub target: Point,
}

pub(super) fn move_vertex(
    mut requests: MessageReader<MoveVertex>,
    mut commands: Commands,
    open: Single<(Entity, &mut Document, &DocumentStage)>,
) {
    let (entity, mut document, stage) = open.into_inner();
    let Some(&MoveVertex { vertex, target }) = requests.read().last() else { return };
    // The user takes the vertex over from a lesson that is playing.
    commands.entity(entity).remove::<Playing>();

    let is_target_valid = target.iter().all(|coordinate| coordinate.abs() < MAX_COORDINATE);
    if !is_target_valid || !stage.has_shape_of(&document.scene) {
        return;
    }
    let Some(&start) = stage.mesh.points().get(vertex) else { return };
    let differs_from_start = |point: Point| (point - start).amax() > MIN_MOVE * stage.source.typical_edge;
    if !differs_from_start(target) {
        return;
    }

    let reached = limit_move(&stage.mesh, vertex, target);
    if let Some(tet) = reached.blocking_tet {
        let text = format!("The move stopped short: tet {tet} would turn inside out");
        commands.trigger(Notify(Severity::Caution, text));
    }
    // Pushing on against a tet changes nothing, and must not keep the exact solve waiting.
    if differs_from_start(reached.position) {
        let nudges = &mut document.scene.nudges;
        nudges.clone_from(&stage.applied_nudges);
        nudges.set_offset(vertex, reached.position - stage.jittered.points()[vertex]);
    }
}
