//! The egui interface: the menu bar, the side panels, the status bar, and everything laid over the picture.
//!
//! Each part is a system that takes the `Ui` to fill, and only the data that it reads and writes. A part
//! edits the scene directly, and asks for everything else by an event or a message.

mod cards;
mod fields;
mod floating;
mod highlighted_piece;
mod keys;
mod layout;
mod lesson_control;
mod mass_map;
mod menu;
mod modals;
mod overlays;
mod plots;
mod pointer_input;
mod presentation;
mod readouts;
mod sections;
mod settings;
mod status_bar;
mod theme;
mod viewport;
pub(super) mod widget_rects;
mod widgets;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::frame::{Gui, Phase};
use super::states::{Modal, WindowLayout};

pub(super) fn plugin(app: &mut App) {
    let panels = (
        layout::begin_frame,
        keys::run_shortcuts.run_if(in_state(Modal::None)),
        layout::show.run_if(in_state(WindowLayout::Working)),
        presentation::show.run_if(in_state(WindowLayout::Presenting)),
        cards::show,
        floating::show,
        modals::confirm_overwrite.run_if(in_state(Modal::OverwritePrompt)),
        modals::ask_for_path.run_if(in_state(Modal::PathPrompt)),
        modals::ask_about_unsaved_nudges.run_if(in_state(Modal::UnsavedNudges)),
    );
    // These show the state of things after this frame's edits and drags have taken effect.
    let reports = (
        overlays::mark_leading_pane,
        highlighted_piece::paint,
        overlays::paint_handles,
        status_bar::show.run_if(in_state(WindowLayout::Working)),
    );

    app.init_resource::<status_bar::StatusBarRect>()
        .init_resource::<sections::HasAllControls>()
        .configure_sets(EguiPrimaryContextPass, (Phase::Panels, Phase::Report).run_if(resource_exists::<Gui>))
        .add_systems(Update, theme::follow_scene.in_set(Phase::Animate).run_if(resource_exists::<Gui>))
        .add_systems(
            EguiPrimaryContextPass,
            (panels.chain().in_set(Phase::Panels), reports.chain().in_set(Phase::Report)),
        );
}
