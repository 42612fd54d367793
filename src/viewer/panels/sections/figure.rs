//! The camera, the style, and the files that a picture becomes.

use bevy::prelude::*;
use bevy_egui::egui::Ui;
use dualvol_core::internal::numbers::short;
use dualvol_pictures::scene::animation::{Animation, Motion};
use dualvol_pictures::scene::camera::{AxisView, UpAxis};
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::settings::Section;
use dualvol_pictures::scene::style::{MAX_IMAGE_SIDE, PRINTED_WIDTHS};

use crate::commands::SAVE_FIGURE;
use crate::document::Document;
use crate::files::dialogs::ask_to_save;
use crate::files::output::Output;
use crate::notices::{Notify, Severity};
use crate::panels::fields::{number, settings, slider, whole};
use crate::panels::places::Named;
use crate::panels::widgets::{button, check, choose, hint, row, tiles};
use crate::picture::Viewport;
use crate::pointer::flight::Fly;
use crate::work::solving::PanelNeeds;

/// Of a two-column paper, in centimetres.
const COLUMN_WIDTH: f64 = 8.5;

pub(super) fn camera(InMut(ui): InMut<Ui>, mut commands: Commands, mut document: Single<&mut Document>) {
    let describe = |side: AxisView| (side.name().to_owned(), format!("Look from the {}", side.name()), false);
    if let Some(side) = tiles(ui, 3, AxisView::ALL, describe) {
        commands.trigger(Fly::ToSide(side));
    }
    let camera = &mut document.scene.camera;
    let tip = "The axis that points up, and stands on the ground (U)";
    if row(ui, "Up", tip, |ui| choose(ui, 6, UpAxis::ALL, &mut camera.up)) {
        camera.framing = None;
    }
    ui.horizontal(|ui| {
        settings(ui, &mut document.scene, Section::Camera);
        if button(ui, "Frame", "Fit what is shown into the picture (F)") {
            commands.trigger(Fly::ToFrame);
        }
    });
}

pub(super) fn style(InMut(ui): InMut<Ui>, mut document: Single<&mut Document>) {
    settings(ui, &mut document.scene, Section::Style);
    let mut title = document.scene.title.clone().unwrap_or_default();
    let field = row(ui, "Headline", "Shown over the picture when it is presented (F5)", |ui| {
        ui.text_edit_singleline(&mut title)
    });
    if field.named("headline").changed() {
        document.scene.title = Some(title).filter(|title| !title.is_empty());
    }
}

pub(super) fn image(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    mut document: Single<&mut Document>,
    (viewport, mut wanted): (Res<Viewport>, ResMut<PanelNeeds>),
) {
    wanted.has_figure_frame = true;
    let (size, room) = (&mut document.scene.image.size, viewport.room.size());
    let [width, height] = [room.x as u32, room.y as u32];
    row(ui, "Pixels", "Up to 8192 a side, whatever the window's size", |ui| {
        for (side, name) in size.iter_mut().zip(["width", "height"]) {
            ui.add(number(ui, side, 8.0, whole).range(1..=MAX_IMAGE_SIDE)).named(name);
        }
        if button(ui, "As seen", "Keep the width, and take the window's proportions") {
            size[1] = (size[0] * height / width.max(1)).clamp(1, MAX_IMAGE_SIDE);
        }
    });
    let printed = &mut document.scene.image.width;
    row(ui, "On paper", "With a width, the text has a size in points", |ui| {
        if check(ui, "Width", "State how wide it is printed", &mut printed.is_some()) {
            *printed = printed.xor(Some(COLUMN_WIDTH));
        }
        if let Some(width) = printed {
            ui.add(number(ui, width, 0.05, short).range(PRINTED_WIDTHS).suffix(" cm")).named("printed width");
        }
    });
    settings(ui, &mut document.scene, Section::Figure);
    let tip =
        "A PNG, PDF or SVG, as the name ends. A PNG or SVG carries its scene, and so can be opened again.";
    if ui.button("Save figure…").on_hover_text(tip).named("Save figure button").clicked() {
        commands.queue(SAVE_FIGURE.run);
    }
}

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
    choose(ui, 4, Motion::ALL, &mut animation.motion);
    slider(ui, "Frames", "One loop has this many", &mut animation.frames, 8..=240);
    slider(ui, "A second", "A movie's frames a second", &mut animation.frames_per_second, 5..=50);
    hint(ui, "At the figure's size. The name ends in .gif, .mp4 (with ffmpeg), or .png for numbered PNGs.");
    if button(ui, "Save animation…", "It is drawn in the background") {
        match animation.check(&document.scene) {
            Ok(()) => commands.queue(ask_to_save(Output::Animation(animation.clone()))),
            Err(problem) => commands.trigger(Notify(Severity::Caution, problem.0)),
        }
    }
}
