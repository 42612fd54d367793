//! Runs the commands whose keys were pressed.

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers};

use crate::commands::{ALL, Action, Floating, REDO};
use crate::frame::{FrameRequests, Gui};
use crate::states::WindowLayout;

pub(super) fn listen(
    mut commands: Commands,
    gui: Res<Gui>,
    mut floating: ResMut<Floating>,
    (mut frame_requests, stance): (ResMut<FrameRequests>, Res<State<WindowLayout>>),
    mut was_typing: Local<bool>,
) {
    if gui.any_popup_open() {
        return;
    }
    // A text field keeps its plain keys and its own undo. Escape has taken its focus before we see the key.
    let is_typing = std::mem::replace(&mut *was_typing, gui.text_edit_focused()) || *was_typing;
    let pressed: Vec<(Key, Modifiers)> = gui.input(|input| {
        let presses = input.events.iter().filter_map(|event| match *event {
            egui::Event::Key { key, pressed: true, modifiers, .. } => Some((key, modifiers)),
            _ => None,
        });
        presses.collect()
    });
    for (key, modifiers) in pressed {
        let is_redo = key == Key::Y && modifiers.command_only();
        let (key, modifiers) =
            if is_redo { (REDO.shortcut.logical_key, REDO.shortcut.modifiers) } else { (key, modifiers) };
        // Clickers differ in the keys that they send.
        let is_presenting = *stance == WindowLayout::Presenting && !is_typing;
        let (key, modifiers) = match key {
            Key::ArrowRight | Key::ArrowDown if is_presenting => (Key::PageDown, modifiers),
            Key::ArrowLeft | Key::ArrowUp if is_presenting => (Key::PageUp, modifiers),
            Key::Escape if is_presenting && *floating == Floating::default() => (Key::F5, modifiers),
            Key::F5 => (key, Modifiers::NONE),
            Key::Plus => (Key::Equals, Modifiers { shift: false, ..modifiers }),
            _ => (key, modifiers),
        };
        let is_text = !(modifiers.command || matches!(key, Key::F1 | Key::F5 | Key::F12)) || key == Key::Z;
        let is_it = |action: &&Action| {
            action.shortcut.logical_key == key && modifiers.matches_exact(action.shortcut.modifiers)
        };
        if key == Key::Escape && *floating != Floating::default() {
            *floating = Floating::default();
        } else if let Some(action) = ALL.into_iter().flatten().find(is_it).filter(|_| !(is_typing && is_text))
        {
            commands.queue(action.run);
            gui.input_mut(|input| input.consume_key(modifiers, key));
            frame_requests.run_another_frame();
        }
    }
}
