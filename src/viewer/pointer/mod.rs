//! What the pointer does in the picture, and the moves of the camera that keys and panels ask for.

pub(super) mod flight;
pub(super) mod gestures;
pub(super) mod handles;
pub(super) mod nudging;
pub(super) mod picking;
pub(super) mod visits;

use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((flight::plugin, visits::plugin, nudging::plugin, picking::plugin, gestures::plugin));
}
