//! Turns what the pointer does on the picture into the entities and messages that [`crate::pointer`] acts on.

use bevy::prelude::*;
use bevy_egui::egui::{self, PointerButton, Response};

use crate::document::{Document, DocumentStage};
use crate::picture::PaneViews;
use crate::pointer::gestures::{Gesture, Zoom};
use crate::pointer::handles;
use crate::pointer::picking::{Click, Hover, PickAt, Picked};

/// The logarithm of the zoom factor for each point that is scrolled.
const ZOOM_PER_POINT: f64 = 0.004;

/// Keeps a [`Gesture`] up with each drag, and spawns a [`Click`] for each click.
pub(super) fn track_gestures(
    InMut(response): InMut<Response>,
    mut commands: Commands,
    mut gestures: Query<&mut Gesture>,
    document: Single<&Document>,
    panes: PaneViews,
) {
    let is_shifted = response.ctx.input(|input| input.modifiers.shift);
    let is_primary_only = response.dragged_by(PointerButton::Primary) && !is_shifted;
    for mut gesture in &mut gestures {
        if !gesture.is_released {
            update_gesture(&mut gesture, response, is_primary_only);
        }
    }

    let Some(position) = response.interact_pointer_pos() else { return };
    if response.drag_started()
        && let Some(from) = response.ctx.input(|input| input.pointer.press_origin())
    {
        if let Some(pane) = panes.nearest(from, &document.scene) {
            commands.spawn((
                Gesture { from, to: position, is_primary_only, is_released: false },
                ChildOf(pane.entity),
            ));
        }
    } else if response.clicked()
        && let Some(pane) = panes.nearest(position, &document.scene)
    {
        let click = Click { position, is_shifted, is_double: response.double_clicked() };
        commands.spawn((click, PickAt(panes.viewport.pixel_at(position)), ChildOf(pane.entity)));
    }
}

/// Moves a gesture along with its drag, and releases it when the drag ends.
fn update_gesture(gesture: &mut Gesture, response: &Response, is_primary_only: bool) {
    // A new drag gets a gesture of its own, so this one ends where it is.
    if response.drag_started() {
        gesture.is_released = true;
        return;
    }
    if response.dragged() {
        gesture.is_primary_only = is_primary_only;
    } else {
        gesture.is_released = true;
    }
    if let Some(position) = response.interact_pointer_pos() {
        gesture.to = position;
    }
}

/// Keeps a [`Hover`] while the pointer is on the picture and not dragging. It also shows the grab cursor over
/// a handle, and turns scrolling and pinching into [`Zoom`].
pub(super) fn track_hover(
    InMut(response): InMut<Response>,
    mut commands: Commands,
    hover: Option<Single<(Entity, &mut Hover, Option<&Picked>)>>,
    open: Single<(&Document, &DocumentStage)>,
    panes: PaneViews,
    mut zooms: MessageWriter<Zoom>,
) {
    let (document, stage) = *open;
    let hover = hover.map(Single::into_inner);
    let is_dragging = response.dragged() || response.drag_stopped();
    let position = if is_dragging { None } else { response.hover_pos() };
    let Some(position) = position else {
        if let Some((entity, ..)) = hover {
            commands.entity(entity).despawn();
        }
        return;
    };
    let Some(pane) = panes.nearest(position, &document.scene) else { return };

    let is_shifted = response.ctx.input(|input| input.modifiers.shift);
    let mut pick = None;
    if let Some((_, mut hover, picked)) = hover {
        hover.position = position;
        hover.is_shifted = is_shifted;
        pick = picked.and_then(|picked| picked.valid_pick(document, stage));
    } else {
        commands.spawn((Hover::new(position, is_shifted), ChildOf(pane.entity)));
    }

    let picked_vertex = pick.and_then(|pick| pick.vertex());
    if handles::grab(document, stage, &pane, position, picked_vertex).is_some() {
        response.ctx.set_cursor_icon(egui::CursorIcon::Grab);
    }
    let factor = response.ctx.input(zoom_factor);
    if factor != 1.0 {
        zooms.write(Zoom { factor, position, toward: pick.map_or(0.0, |pick| pick.view_z) });
    }
}

/// How much this frame's pinching and scrolling zoom in.
fn zoom_factor(input: &egui::InputState) -> f64 {
    let scroll_factor = (f64::from(input.smooth_scroll_delta.y) * ZOOM_PER_POINT).exp();
    f64::from(input.zoom_delta()) * scroll_factor
}
