//! Mends the events on their way from the window to egui.

use std::collections::VecDeque;

use bevy::ecs::message::MessageCursor;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::MouseButtonInput;
use bevy::prelude::*;
use bevy_egui::{EguiInput, EguiPreUpdateSet, egui};

use crate::frame::{FrameRequests, FrameStart};

pub(super) fn plugin(app: &mut App) {
    let mend = (drop_idle_input, stamp_time)
        .after(EguiPreUpdateSet::ProcessInput)
        .before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, (pace_modifiers.before(EguiPreUpdateSet::ProcessInput), mend));
}

/// bevy_egui gives every event of a frame the modifiers that are held at its end, so on a slow frame a quick
/// Ctrl+Z would arrive as Z. A modifier that changes after a key or click therefore waits for the next frame.
fn pace_modifiers(
    mut keys: ResMut<Messages<KeyboardInput>>,
    mut clicks: MessageReader<MouseButtonInput>,
    (mut cursor, mut waiting): (Local<MessageCursor<KeyboardInput>>, Local<VecDeque<KeyboardInput>>),
    mut frame_requests: ResMut<FrameRequests>,
) {
    waiting.extend(cursor.read(&keys).cloned());
    let (has_clicked, mut has_typed) = (clicks.read().count() > 0, false);
    let is_early = |event: &KeyboardInput| {
        let is_modifier =
            matches!(event.logical_key, Key::Shift | Key::Control | Key::Alt | Key::Super | Key::Meta);
        has_typed |= !is_modifier;
        is_modifier && (has_typed || (has_clicked && !event.state.is_pressed()))
    };
    let due = waiting.iter().position(is_early).unwrap_or(waiting.len());
    keys.clear();
    keys.write_batch(waiting.drain(..due));
    cursor.clear(&keys);
    if !waiting.is_empty() {
        frame_requests.run_another_frame();
    }
}

/// bevy_egui dates a frame's events by the end of the frame before. After the pointer has rested, a press would seem
/// seconds older than its release, and egui would not take the two for a click.
fn stamp_time(mut inputs: Query<&mut EguiInput>, now: Res<FrameStart>, time: Res<Time<Real>>) {
    for mut input in &mut inputs {
        input.time = Some(now.saturating_duration_since(time.startup()).as_secs_f64());
    }
}

/// bevy_egui announces the modifier keys on every frame, and egui answers any event with another frame.
fn drop_idle_input(mut inputs: Query<&mut EguiInput>, mut held: Local<egui::Modifiers>) {
    for mut input in &mut inputs {
        input.events.retain(|event| match *event {
            egui::Event::ModifiersChanged(modifiers) => std::mem::replace(&mut *held, modifiers) != modifiers,
            _ => true,
        });
    }
}
