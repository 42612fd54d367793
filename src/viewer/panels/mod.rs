//! The egui panels. Each part is a system that takes the `Ui` to fill, and only what it reads and writes. It edits
//! the scene, and asks for everything else by an event or a message.

mod cards;
mod fields;
mod keys;
mod layout;
mod mass_map;
mod menu;
mod modals;
mod overlays;
pub(super) mod places;
mod plots;
mod presentation;
mod sections;
mod status_bar;
mod theme;
mod viewport;
mod widgets;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use super::frame::{Gui, Phase};
use super::states::{Modal, WindowLayout};

pub(super) fn plugin(app: &mut App) {
    let panels = (
        layout::begin,
        keys::listen.run_if(in_state(Modal::None)),
        layout::show.run_if(in_state(WindowLayout::Working)),
        presentation::show.run_if(in_state(WindowLayout::Presenting)),
        cards::show,
        modals::floating_windows,
        modals::replacement.run_if(in_state(Modal::OverwritePrompt)),
        modals::prompt.run_if(in_state(Modal::Path)),
        modals::unsaved.run_if(in_state(Modal::Unsaved)),
    );
    app.init_resource::<status_bar::Place>()
        .init_resource::<sections::HasAllControls>()
        .configure_sets(EguiPrimaryContextPass, (Phase::Panels, Phase::Report).run_if(resource_exists::<Gui>))
        .add_systems(Update, theme::dress.in_set(Phase::Animate).run_if(resource_exists::<Gui>))
        .add_systems(
            EguiPrimaryContextPass,
            (
                panels.chain().in_set(Phase::Panels),
                (
                    overlays::mark_leading_pane,
                    overlays::light_piece,
                    viewport::paint_handles,
                    status_bar::show.run_if(in_state(WindowLayout::Working)),
                )
                    .chain()
                    .in_set(Phase::Report),
            ),
        );
}
