//! The picture in the window: where it lies among the panels, when it is drawn again, and its panes.

mod panes;
mod redraw;
mod viewport;

use bevy::prelude::*;

#[cfg(test)]
pub(crate) use self::panes::Pane;
pub(crate) use self::panes::{PaneView, PaneViews, ScreenPoint};
pub(crate) use self::redraw::PictureInputs;
pub(crate) use self::viewport::Viewport;
use crate::frame::Phase;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Viewport>()
        .add_observer(redraw::remove_picture_with_geometry)
        .add_systems(Last, (redraw::request_redraw, panes::update_panes).chain().in_set(Phase::PlanRedraw));
}
