//! Runs the actions whose keyboard shortcuts were pressed.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, KeyboardShortcut, Modifiers};

use crate::actions::{ALL_ACTIONS, Action, FloatingWindows, REDO};
use crate::frame::{FrameRequests, Gui};
use crate::states::WindowLayout;

pub(super) fn run_shortcuts(
    mut commands: Commands,
    gui: Res<Gui>,
    mut floating: ResMut<FloatingWindows>,
    mut frame_requests: ResMut<FrameRequests>,
    window_layout: Res<State<WindowLayout>>,
    mut had_text_focus: Local<bool>,
) {
    if gui.any_popup_open() {
        return;
    }
    // The last frame counts too, because Escape takes a text field's focus before this system sees the key.
    let has_text_focus = gui.text_edit_focused();
    let is_typing = has_text_focus || *had_text_focus;
    *had_text_focus = has_text_focus;
    let is_presenting = *window_layout == WindowLayout::Presenting;

    for press in gui.input(key_presses) {
        let has_floating_window = *floating != FloatingWindows::default();
        if press.logical_key == Key::Escape && has_floating_window {
            *floating = FloatingWindows::default();
            continue;
        }

        let mut shortcut = resolve_alias(press);
        if is_presenting && !is_typing {
            shortcut.logical_key = slide_show_key(shortcut.logical_key);
        }
        if is_typing && belongs_to_text_field(shortcut) {
            continue;
        }
        if let Some(action) = action_for(shortcut) {
            commands.queue(action.run);
            gui.input_mut(|input| input.consume_key(shortcut.modifiers, shortcut.logical_key));
            frame_requests.run_another_frame();
        }
    }
}

/// The keys that went down in this frame, each with its modifiers.
fn key_presses(input: &egui::InputState) -> Vec<KeyboardShortcut> {
    let mut presses = Vec::new();
    for event in &input.events {
        if let egui::Event::Key { key, pressed: true, modifiers, .. } = *event {
            presses.push(KeyboardShortcut::new(modifiers, key));
        }
    }
    presses
}

/// Turns a second way to type a shortcut into the one that the table of actions lists.
fn resolve_alias(press: KeyboardShortcut) -> KeyboardShortcut {
    match press.logical_key {
        Key::Y if press.modifiers.command_only() => REDO.shortcut,
        // Presentation clickers differ in the modifiers that they send with F5.
        Key::F5 => KeyboardShortcut::new(Modifiers::NONE, Key::F5),
        Key::Plus => KeyboardShortcut::new(Modifiers { shift: false, ..press.modifiers }, Key::Equals),
        _ => press,
    }
}

/// In a slide show the arrows turn the slides, since some clickers send those, and Escape
/// ends the show as F5 does.
fn slide_show_key(key: Key) -> Key {
    match key {
        Key::ArrowRight | Key::ArrowDown => Key::PageDown,
        Key::ArrowLeft | Key::ArrowUp => Key::PageUp,
        Key::Escape => Key::F5,
        _ => key,
    }
}

/// A text field that has the keyboard keeps the plain keys, and has its own undo and redo.
fn belongs_to_text_field(shortcut: KeyboardShortcut) -> bool {
    match shortcut.logical_key {
        Key::Z => true,
        Key::F1 | Key::F5 | Key::F12 => false,
        _ => !shortcut.modifiers.command,
    }
}

fn action_for(shortcut: KeyboardShortcut) -> Option<&'static Action> {
    ALL_ACTIONS.into_iter().flatten().find(|action| {
        action.shortcut.logical_key == shortcut.logical_key
            && shortcut.modifiers.matches_exact(action.shortcut.modifiers)
    })
}
