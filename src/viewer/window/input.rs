//! Corrects input events on their way from the window to egui. bevy_egui expects frames at a steady, quick
//! rate, and here they can be slow or far apart.

use std::collections::VecDeque;

use bevy::ecs::message::MessageCursor;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::input::mouse::MouseButtonInput;
use bevy::prelude::*;
use bevy_egui::{EguiInput, EguiPreUpdateSet, egui};

use crate::frame::{FrameRequests, FrameStart};

pub(super) fn plugin(app: &mut App) {
    let correct_window_input = delay_late_modifiers.before(EguiPreUpdateSet::ProcessInput);
    let correct_egui_input = (drop_unchanged_modifiers, set_input_time)
        .after(EguiPreUpdateSet::ProcessInput)
        .before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, (correct_window_input, correct_egui_input));
}

/// Holds back a modifier key that changes after a key or click, and every key after it, until the next frame.
///
/// bevy_egui gives every event of a frame the modifiers that are held at the frame's end. On a slow frame, a
/// quick Ctrl+Z would otherwise arrive as Z.
fn delay_late_modifiers(
    mut keys: ResMut<Messages<KeyboardInput>>,
    mut clicks: MessageReader<MouseButtonInput>,
    mut key_cursor: Local<MessageCursor<KeyboardInput>>,
    mut queued_keys: Local<VecDeque<KeyboardInput>>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    queued_keys.extend(key_cursor.read(&keys).cloned());
    let has_clicked = clicks.read().count() > 0;
    let due_count = count_keys_before_late_modifier(&queued_keys, has_clicked);

    // The frame's key events are replaced by those that are due, which this system must not read a second
    // time.
    keys.clear();
    keys.write_batch(queued_keys.drain(..due_count));
    key_cursor.clear(&keys);

    if !queued_keys.is_empty() {
        frame_requests.run_another_frame();
    }
}

/// A modifier is late if it changes after another key, or if it is released in a frame that has a click.
fn count_keys_before_late_modifier(keys: &VecDeque<KeyboardInput>, has_clicked: bool) -> usize {
    let mut has_typed = false;
    for (index, event) in keys.iter().enumerate() {
        if !is_modifier(&event.logical_key) {
            has_typed = true;
        } else if has_typed || (has_clicked && !event.state.is_pressed()) {
            return index;
        }
    }
    keys.len()
}

fn is_modifier(key: &Key) -> bool {
    matches!(key, Key::Shift | Key::Control | Key::Alt | Key::Super | Key::Meta)
}

/// Dates this frame's events by the start of this frame.
///
/// bevy_egui dates them by the end of the frame before. After the pointer has rested, a press would seem
/// seconds older than its release, and egui would not take the two for a click.
fn set_input_time(mut inputs: Query<&mut EguiInput>, now: Res<FrameStart>, time: Res<Time<Real>>) {
    for mut input in &mut inputs {
        input.time = Some(now.saturating_duration_since(time.startup()).as_secs_f64());
    }
}

/// Drops the announcement of the modifier keys unless they have changed.
///
/// bevy_egui makes one in every frame, and egui answers any event with another frame, so the window would
/// never sleep.
fn drop_unchanged_modifiers(mut inputs: Query<&mut EguiInput>, mut held: Local<egui::Modifiers>) {
    for mut input in &mut inputs {
        input.events.retain(|event| {
            let egui::Event::ModifiersChanged(modifiers) = *event else { return true };
            let has_changed = modifiers != *held;
            *held = modifiers;
            has_changed
        });
    }
}
