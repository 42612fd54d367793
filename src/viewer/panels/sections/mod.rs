//! The sections of the side panels, in their order.
//! A part that needs a document is skipped while none is open.

mod causes;
mod color;
mod cut;
mod details;
mod eigenvector;
mod figure;
mod findings;
mod histogram;
mod lesson;
mod mesh;
mod method;
mod nudges;
mod properties;
mod regions;
mod selection;
mod show;
mod worst;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

pub(super) use self::lesson::{HasAllControls, show as lesson};
pub(super) use self::properties::method_table;
use super::mass_map;
use super::widgets::Initially::{Folded, Open};
use super::widgets::{run_on, section};
use crate::states::DocumentMode;

fn has_document(world: &World) -> bool {
    *world.resource::<State<DocumentMode>>() != DocumentMode::Empty
}

/// The sections that choose what is drawn, and how.
pub(super) fn picture_controls(world: &mut World, ui: &mut Ui) {
    section(ui, "Mesh", Open, |ui| {
        run_on(world, ui, mesh::name_and_size);
        run_on(world, ui, worst::summary);
        run_on(world, ui, mesh::ways_to_open);
        run_on(world, ui, findings::show);
        run_on(world, ui, mesh::weld_button);
    });
    if !has_document(world) {
        return;
    }
    section(ui, "Method", Open, |ui| run_on(world, ui, method::show));
    section(ui, "Show", Open, |ui| run_on(world, ui, show::show));
    section(ui, "Cut", Open, |ui| run_on(world, ui, cut::show));
    section(ui, "Colour", Open, |ui| run_on(world, ui, color::show));
    // This adds a section only for a mesh that has several regions.
    run_on(world, ui, regions::show);
    section(ui, "Layers", Folded, |ui| run_on(world, ui, show::layers));
    section(ui, "Camera", Folded, |ui| run_on(world, ui, figure::camera));
    section(ui, "Style", Folded, |ui| run_on(world, ui, figure::style));
    section(ui, "Figure", Folded, |ui| run_on(world, ui, figure::image));
    section(ui, "Animation", Folded, |ui| run_on(world, ui, figure::animation));
}

/// The sections that show the mesh's numbers, and that nudge it.
pub(super) fn inspector(world: &mut World, ui: &mut Ui) {
    if !has_document(world) {
        return;
    }
    section(ui, "Properties", Open, |ui| run_on(world, ui, properties::show));
    section(ui, "Worst", Open, |ui| run_on(world, ui, worst::list));
    section(ui, "Selection", Open, |ui| {
        run_on(world, ui, selection::by_index);
        run_on(world, ui, selection::isolation);
        run_on(world, ui, causes::show);
        run_on(world, ui, selection::position);
    });
    section(ui, "Nudges", Open, |ui| {
        run_on(world, ui, nudges::show);
        run_on(world, ui, selection::mass_plot);
    });
    section(ui, "Map of mass", Folded, |ui| run_on(world, ui, mass_map::show));
    section(ui, "Details", Open, |ui| run_on(world, ui, details::show));
}
