//! The window, as a Bevy app of small plugins.
//!
//! The open scene is a [`Document`](document::Document) entity. Whatever belongs to it, such as its panes,
//! jobs and gestures, is its descendant and is despawned with it. [`Phase`](frame::Phase) orders the systems
//! of a frame, and between events no frame runs at all.
//!
//! Only [`window`] needs a display and a GPU. Tests and benchmarks put [`headless`] in its place.
//!
//! This crate serves `dualvol` alone, and may change in any release.
#![doc(hidden)]

mod actions;
mod document;
mod files;
mod frame;
pub mod headless;
mod jobs;
mod notices;
mod panels;
mod picture;
mod pointer;
mod presenting;
mod slide_show;
mod states;
#[cfg(test)]
mod tests;
mod window;
mod work;

use bevy::prelude::*;
use dualvol_pictures::scene::SceneError;
use dualvol_pictures::scene::slides::StyleOverrides;

use crate::files::folders::Folders;
pub use crate::files::navigation::Destination;
use crate::files::navigation::Navigate;
use crate::slide_show::SlideShow;
use crate::states::WindowLayout;

/// Opens the window at `start`, and returns when it closes.
///
/// If `presenting` is given, the window opens full screen, and the slides that follow get those style
/// overrides.
pub fn run(start: Destination, presenting: Option<StyleOverrides>) -> Result<(), SceneError> {
    // If no window can open and the mesh cannot be read either, the user is told about the mesh first.
    let mut app = window::new_app().map_err(|window_error| start.load_error().unwrap_or(window_error))?;
    app.insert_resource(Folders::of_user());
    app.add_plugins((core_plugin, jobs::launcher_plugin, window::plugin));

    if let Some(style_overrides) = presenting {
        app.insert_resource(SlideShow { slide: None, style_overrides });
        app.insert_resource(NextState::Pending(WindowLayout::Presenting));
    }
    app.world_mut().trigger(Navigate(start));
    window::run(app)
}

/// The whole viewer except for its window, and for the launching of jobs.
fn core_plugin(app: &mut App) {
    app.add_plugins((
        frame::plugin,
        notices::plugin,
        jobs::plugin,
        document::plugin,
        work::plugin,
        picture::plugin,
        pointer::plugin,
        files::plugin,
        states::plugin,
        presenting::plugin,
        actions::plugin,
        panels::plugin,
    ));
}
