//! The sections that turn a picture into a figure: Camera, Style, Figure and Animation.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use dualvol_core::internal::numbers::four_digits;
use dualvol_pictures::scene::SceneError;
use dualvol_pictures::scene::animation::{Animation, Motion};
use dualvol_pictures::scene::camera::{AxisView, UpAxis};
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::settings::Section;
use dualvol_pictures::scene::style::{MAX_IMAGE_SIDE, PRINTED_WIDTHS};

use crate::actions::SAVE_FIGURE;
use crate::document::Document;
use crate::files::dialogs::ask_to_save;
use crate::files::output::Output;
use crate::notices::{Notify, Severity};
use crate::panels::fields::{no_decimals, number_field, slider};
use crate::panels::settings::setting_controls;
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{GridButton, button, button_grid, checkbox, choice_buttons, hint, labeled_row};
use crate::picture::Viewport;
use crate::pointer::flight::Fly;
use crate::work::solving::PanelNeeds;

/// The printed width that a figure gets at first, in centimetres.
/// It is that of a column in a two-column paper.
const DEFAULT_PRINTED_WIDTH: f64 = 8.5;

pub(super) fn camera(InMut(ui): InMut<Ui>, mut commands: Commands, mut document: Single<&mut Document>) {
    let scene = &mut document.scene;
    let describe = |side: AxisView| GridButton {
        label: side.name().to_owned(),
        tip: format!("Look from the {}", side.name()),
        is_selected: false,
    };
    if let Some(side) = button_grid(ui, 3, AxisView::ALL, describe) {
        commands.trigger(Fly::ToSide(side));
    }

    let tip = "The axis that points up, and stands on the ground (U)";
    if labeled_row(ui, "Up", tip, |ui| choice_buttons(ui, 6, UpAxis::ALL, &mut scene.camera.up)) {
        scene.camera.framing = None;
    }

    ui.horizontal(|ui| {
        setting_controls(ui, scene, Section::Camera);
        if button(ui, "Frame", "Fit what is shown into the picture (F)") {
            commands.trigger(Fly::ToFrame);
        }
    });
}

pub(super) fn style(InMut(ui): InMut<Ui>, mut document: Single<&mut Document>) {
    let scene = &mut document.scene;
    setting_controls(ui, scene, Section::Style);

    let mut title = scene.title.clone().unwrap_or_default();
    let tip = "Shown over the picture when it is presented (F5)";
    let field = labeled_row(ui, "Headline", tip, |ui| ui.text_edit_singleline(&mut title));
    if field.named("headline").changed() {
        scene.title = if title.is_empty() { None } else { Some(title) };
    }
}

/// The Figure section. While it is open, the picture takes the figure's proportions.
pub(super) fn image(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    mut document: Single<&mut Document>,
    viewport: Res<Viewport>,
    mut needs: ResMut<PanelNeeds>,
) {
    needs.has_figure_frame = true;
    let scene = &mut document.scene;
    pixel_size_row(ui, &mut scene.image.size, viewport.available_rect.size());
    printed_width_row(ui, &mut scene.image.width);
    setting_controls(ui, scene, Section::Figure);

    let tip =
        "A PNG, PDF or SVG, as the name ends. A PNG or SVG carries its scene, and so can be opened again.";
    if ui.button("Save figure…").on_hover_text(tip).named("Save figure button").clicked() {
        commands.queue(SAVE_FIGURE.run);
    }
}

/// `room` is the size of the part of the window that the panels leave.
fn pixel_size_row(ui: &mut Ui, [width, height]: &mut [u32; 2], room: egui::Vec2) {
    labeled_row(ui, "Pixels", "Up to 8192 a side, whatever the window's size", |ui| {
        ui.add(number_field(ui, width, 8.0, no_decimals).range(1..=MAX_IMAGE_SIDE)).named("width");
        ui.add(number_field(ui, height, 8.0, no_decimals).range(1..=MAX_IMAGE_SIDE)).named("height");
        if button(ui, "As seen", "Keep the width, and take the window's proportions") {
            let room_width = (room.x as u32).max(1);
            let room_height = room.y as u32;
            *height = (*width * room_height / room_width).clamp(1, MAX_IMAGE_SIDE);
        }
    });
}

fn printed_width_row(ui: &mut Ui, printed_width: &mut Option<f64>) {
    labeled_row(ui, "On paper", "With a width, the text has a size in points", |ui| {
        let mut has_width = printed_width.is_some();
        if checkbox(ui, "Width", "State how wide it is printed", &mut has_width) {
            *printed_width = has_width.then_some(DEFAULT_PRINTED_WIDTH);
        }
        if let Some(width) = printed_width {
            let field = number_field(ui, width, 0.05, four_digits).range(PRINTED_WIDTHS).suffix(" cm");
            ui.add(field).named("printed width");
        }
    });
}

/// The Animation section. Its choices are no part of the scene, so it keeps them itself.
pub(super) fn animation(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    document: Single<&Document>,
    mut chosen: Local<Option<Animation>>,
) {
    let animation = chosen.get_or_insert(Animation {
        motion: Motion::Turntable,
        frames: 60,
        frames_per_second: 25,
        path: Vec::new(),
    });
    choice_buttons(ui, 4, Motion::ALL, &mut animation.motion);
    slider(ui, "Frames", "One loop has this many", &mut animation.frames, 8..=240);
    slider(ui, "A second", "A movie's frames a second", &mut animation.frames_per_second, 5..=50);
    hint(ui, "At the figure's size. The name ends in .gif, .mp4 (with ffmpeg), or .png for numbered PNGs.");

    if button(ui, "Save animation…", "It is drawn in the background") {
        match animation.check(&document.scene) {
            Ok(()) => commands.queue(ask_to_save(Output::Animation(animation.clone()))),
            Err(SceneError(problem)) => commands.trigger(Notify(Severity::Caution, problem)),
        }
    }
}
