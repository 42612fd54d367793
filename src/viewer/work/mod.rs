//! Keeps everything that is computed for the open document up to date with its scene.

pub(super) mod curves;
pub(super) mod geometry;
pub(super) mod maps;
pub(super) mod playback;
pub(super) mod solving;
pub(super) mod status;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        solving::plugin,
        geometry::plugin,
        status::plugin,
        playback::plugin,
        curves::plugin,
        maps::plugin,
    ));
}
