//! Makes Cmd+Q ask about unsaved nudges.
//!
//! The Quit item of winit's menu sends `terminate:`, which ends the process without asking. It is changed to
//! close the window, which starts the same navigation as on every other system.

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use objc2::{MainThreadMarker, sel};
use objc2_app_kit::NSApplication;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Startup, close_instead_of_terminating);
}

/// The marker keeps this system on the main thread, which AppKit requires.
fn close_instead_of_terminating(_: NonSendMarker) {
    let Some(bar) =
        MainThreadMarker::new().and_then(|main| NSApplication::sharedApplication(main).mainMenu())
    else {
        return;
    };
    for menu in bar.itemArray().to_vec().into_iter().filter_map(|item| item.submenu()) {
        for item in
            menu.itemArray().to_vec().into_iter().filter(|item| item.action() == Some(sel!(terminate:)))
        {
            // SAFETY: `performClose:` is an action that takes only its sender, as `terminate:` is.
            unsafe { item.setAction(Some(sel!(performClose:))) };
        }
    }
}
