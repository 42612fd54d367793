//! The window, as a Bevy app of small plugins.
//!
//! The open scene is a [`Document`](document::Document) entity. Whatever belongs to it, such as its panes, jobs
//! and gestures, is its descendant and goes when it does. [`Phase`](frame::Phase) orders a frame, and between
//! events no frame runs at all.
//!
//! Only [`window`] needs a display and a graphics card. Tests and benchmarks put [`headless`] in its place.
//!
//! This crate serves `dualvol` alone, and may change in any release.
#![doc(hidden)]

mod commands;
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
mod states;
#[cfg(test)]
mod tests;
mod window;
mod work;

use bevy::prelude::*;

use dualvol_pictures::scene::SceneError;
use dualvol_pictures::scene::slides::StyleOverrides;
pub use files::navigation::Destination;
use files::navigation::Navigate;

use files::folders::Folders;

/// Opens the window, and returns when it closes.
/// With `presenting` it opens full screen, and the slides that follow get that attire.
pub fn run(start: Destination, presenting: Option<StyleOverrides>) -> Result<(), SceneError> {
    // With no window to say so in, a mesh that cannot be read is the first thing to tell.
    let mut app = window::app().map_err(|problem| start.problem().unwrap_or(problem))?;
    app.insert_resource(Folders::of_user()).add_plugins((core, jobs::launcher, window::plugin));
    if let Some(style_overrides) = presenting {
        app.insert_resource(presenting::SlideShow { slide: None, style_overrides })
            .insert_resource(NextState::Pending(states::WindowLayout::Presenting));
    }
    app.world_mut().trigger(Navigate(start));
    window::run(app)
}

/// The whole viewer but for its window.
fn core(app: &mut App) {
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
        commands::plugin,
        panels::plugin,
    ));
}
