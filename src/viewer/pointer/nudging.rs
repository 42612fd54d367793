//! Moves a vertex as far as its tets allow, whoever asks: a handle, a field or a plot.

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use dualvol_core::internal::mesh::reach;
use dualvol_core::mesh::Point;

use crate::document::{Document, DocumentStage};
use crate::frame::Phase;
use crate::notices::{Notify, Severity};
use crate::work::playback::Playing;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<MoveVertex>().add_systems(EguiPrimaryContextPass, move_vertex.in_set(Phase::Handle));
}

#[derive(Message)]
pub(crate) struct MoveVertex {
    pub vertex: usize,
    pub target: Point,
}

pub(super) fn move_vertex(
    mut moves: MessageReader<MoveVertex>,
    mut commands: Commands,
    open: Single<(Entity, &mut Document, &DocumentStage)>,
) {
    let (entity, mut document, stage) = open.into_inner();
    let Some(&MoveVertex { vertex, target }) = moves.read().last() else { return };
    // The hand takes the vertex from Play.
    commands.entity(entity).remove::<Playing>();
    let is_known = stage.has_shape_of(&document.scene) && target.iter().all(|value| value.abs() < 1e40);
    let Some(&start) = stage.mesh.points().get(vertex).filter(|_| is_known) else { return };
    let is_a_move = |end: Point| (end - start).amax() > 1e-12 * stage.source.typical_edge;
    if !is_a_move(target) {
        return;
    }
    let end = reach(&stage.mesh, vertex, target);
    if let Some(tet) = end.blocking_tet {
        commands.trigger(Notify(
            Severity::Caution,
            format!("The move stopped short: tet {tet} would turn inside out"),
        ));
    }
    // Pressing on against a tet changes nothing, and must not keep the exact solve waiting.
    if is_a_move(end.position) {
        let nudges = &mut document.scene.nudges;
        nudges.clone_from(&stage.applied);
        nudges.set_offset(vertex, end.position - stage.jittered.points()[vertex]);
    }
}
