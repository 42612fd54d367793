//! What goes where in the window.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::places::{forget_places, note_place};
use super::sections::{self, HasAllControls};
use super::widgets::{background, fill};
use super::{fields, menu, status_bar, viewport};
use crate::frame::Gui;
use crate::states::{Mode, SidePanels};
use crate::work::solving::PanelNeeds;

const PANEL_WIDTH: f32 = 300.0;
const LESSON_WIDTH: f32 = 372.0;
/// A narrower window has one panel in place of two.
const ROOM_FOR_TWO: f32 = 1100.0;

pub(super) fn begin(gui: Res<Gui>, mut wanted: ResMut<PanelNeeds>) {
    forget_places(&gui);
    fields::watch_typing(&gui);
    *wanted = PanelNeeds::default();
}

pub(super) fn show(world: &mut World) {
    let gui = world.resource::<Gui>();
    let mut root = background(gui, "root", gui.viewport_rect());
    egui::Panel::top("menu").show(&mut root, |ui| fill(world, ui, menu::show));
    egui::Panel::bottom("status").show(&mut root, |ui| fill(world, ui, status_bar::reserve));
    if *world.resource::<State<SidePanels>>() == SidePanels::Shown {
        side_panels(world, &mut root);
    }
    egui::CentralPanel::no_frame().show(&mut root, |ui| viewport::show(world, ui));
}

fn side_panels(world: &mut World, root: &mut Ui) {
    let is_wide = root.available_width() >= ROOM_FOR_TWO;
    let panel = |root: &mut Ui, side: egui::Panel, width: f32, name: &str, fill: &mut dyn FnMut(&mut Ui)| {
        let frame = egui::Frame::side_top_panel(root.style()).inner_margin(0);
        let shown = side.resizable(false).exact_size(width).frame(frame).show(root, |ui| {
            let contents =
                |ui: &mut Ui| egui::Frame::NONE.inner_margin(egui::Margin::symmetric(12, 6)).show(ui, fill);
            egui::ScrollArea::vertical().id_salt(name).auto_shrink(false).show(ui, contents);
        });
        note_place(root.ctx(), name, shown.response.rect);
    };
    let is_lesson = *world.resource::<State<Mode>>() == Mode::Lesson;
    let has_controls = !is_lesson || world.resource::<HasAllControls>().0;
    let width = if is_lesson && is_wide { LESSON_WIDTH } else { PANEL_WIDTH };
    panel(root, egui::Panel::left("left"), width, "left panel", &mut |ui| {
        sections::lesson(world, ui);
        if has_controls && !(is_lesson && is_wide) {
            sections::picture(world, ui);
        }
        if has_controls && !is_wide {
            sections::inspector(world, ui);
        }
    });
    if has_controls && is_wide {
        panel(root, egui::Panel::right("right"), PANEL_WIDTH, "right panel", &mut |ui| {
            if is_lesson {
                sections::picture(world, ui);
            }
            sections::inspector(world, ui);
        });
    }
}
