//! The sections of the side panels. One that needs a document is not run without one.

mod causes;
mod color;
mod cut;
mod details;
mod figure;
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

pub(super) use lesson::{HasAllControls, control as lesson_control, show as lesson, take_control};
pub(super) use properties::table;

use super::widgets::{fill, section};
use crate::states::Mode;

const OPEN: bool = true;
const FOLDED: bool = false;

fn is_empty(world: &World) -> bool {
    *world.resource::<State<Mode>>() == Mode::Empty
}

/// What is drawn, and how.
pub(super) fn picture(world: &mut World, ui: &mut Ui) {
    section(ui, "Mesh", OPEN, |ui| {
        fill(world, ui, mesh::name);
        fill(world, ui, worst::summary);
        fill(world, ui, mesh::ways_to_open);
        fill(world, ui, mesh::findings);
        fill(world, ui, mesh::welding);
    });
    if is_empty(world) {
        return;
    }
    section(ui, "Method", OPEN, |ui| fill(world, ui, method::show));
    section(ui, "Show", OPEN, |ui| fill(world, ui, show::show));
    section(ui, "Cut", OPEN, |ui| fill(world, ui, cut::show));
    section(ui, "Colour", OPEN, |ui| fill(world, ui, color::show));
    fill(world, ui, regions::show);
    section(ui, "Layers", FOLDED, |ui| fill(world, ui, show::layers));
    section(ui, "Camera", FOLDED, |ui| fill(world, ui, figure::camera));
    section(ui, "Style", FOLDED, |ui| fill(world, ui, figure::style));
    section(ui, "Figure", FOLDED, |ui| fill(world, ui, figure::image));
    section(ui, "Animation", FOLDED, |ui| fill(world, ui, figure::animation));
}

/// The numbers, and the means to change the mesh.
pub(super) fn inspector(world: &mut World, ui: &mut Ui) {
    if is_empty(world) {
        return;
    }
    section(ui, "Properties", OPEN, |ui| fill(world, ui, properties::show));
    section(ui, "Worst", OPEN, |ui| fill(world, ui, worst::list));
    section(ui, "Selection", OPEN, |ui| {
        fill(world, ui, selection::by_index);
        fill(world, ui, selection::isolation);
        fill(world, ui, causes::show);
        fill(world, ui, selection::position);
    });
    section(ui, "Nudges", OPEN, |ui| {
        fill(world, ui, nudges::show);
        fill(world, ui, selection::plot);
    });
    section(ui, "Map of mass", FOLDED, |ui| fill(world, ui, super::mass_map::show));
    section(ui, "Details", OPEN, |ui| fill(world, ui, details::show));
}
