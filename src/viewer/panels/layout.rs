//! Divides the working window among the menu bar, the status bar, the side panels and the picture.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::sections::{self, HasAllControls};
use super::widget_rects::{clear_rects, record_rect};
use super::widgets::{background_ui, run_on};
use super::{fields, menu, status_bar, viewport};
use crate::frame::Gui;
use crate::states::{DocumentMode, SidePanels};
use crate::work::solving::PanelNeeds;

const PANEL_WIDTH: f32 = 300.0;
const LESSON_PANEL_WIDTH: f32 = 372.0;
/// A window that is narrower than this has one side panel in place of two.
const MIN_WIDTH_FOR_TWO_PANELS: f32 = 1100.0;

/// Resets everything that the panels state anew on each frame.
pub(super) fn begin_frame(gui: Res<Gui>, mut needs: ResMut<PanelNeeds>) {
    clear_rects(&gui);
    fields::watch_typing(&gui);
    *needs = PanelNeeds::default();
}

pub(super) fn show(world: &mut World) {
    let gui = world.resource::<Gui>();
    let mut root = background_ui(gui, "root", gui.viewport_rect());

    egui::Panel::top("menu").show(&mut root, |ui| run_on(world, ui, menu::show));
    egui::Panel::bottom("status").show(&mut root, |ui| run_on(world, ui, status_bar::reserve_space));
    if *world.resource::<State<SidePanels>>() == SidePanels::Shown {
        side_panels(world, &mut root);
    }
    egui::CentralPanel::no_frame().show(&mut root, |ui| viewport::show(world, ui));
}

/// Deals the sections out to one or two side panels.
///
/// A narrow window has them all on the left. A wide one has the inspector on the right, and there a lesson
/// takes the whole left panel, which moves the picture's controls to the right too.
fn side_panels(world: &mut World, root: &mut Ui) {
    let is_wide = root.available_width() >= MIN_WIDTH_FOR_TWO_PANELS;
    let is_lesson = *world.resource::<State<DocumentMode>>() == DocumentMode::Lesson;
    let has_controls = !is_lesson || world.resource::<HasAllControls>().0;
    let lesson_has_own_panel = is_lesson && is_wide;

    let left_width = if lesson_has_own_panel { LESSON_PANEL_WIDTH } else { PANEL_WIDTH };
    side_panel(root, egui::Panel::left("left"), left_width, "left panel", |ui| {
        sections::lesson(world, ui);
        if has_controls && !lesson_has_own_panel {
            sections::picture_controls(world, ui);
        }
        if has_controls && !is_wide {
            sections::inspector(world, ui);
        }
    });

    if has_controls && is_wide {
        side_panel(root, egui::Panel::right("right"), PANEL_WIDTH, "right panel", |ui| {
            if lesson_has_own_panel {
                sections::picture_controls(world, ui);
            }
            sections::inspector(world, ui);
        });
    }
}

/// A panel of fixed width whose contents scroll.
fn side_panel(root: &mut Ui, panel: egui::Panel, width: f32, name: &str, add_contents: impl FnOnce(&mut Ui)) {
    let frame = egui::Frame::side_top_panel(root.style()).inner_margin(0);
    let shown = panel.resizable(false).exact_size(width).frame(frame).show(root, |ui| {
        egui::ScrollArea::vertical().id_salt(name).auto_shrink(false).show(ui, |ui| {
            egui::Frame::NONE.inner_margin(egui::Margin::symmetric(12, 6)).show(ui, add_contents);
        });
    });
    record_rect(root.ctx(), name, shown.response.rect);
}
