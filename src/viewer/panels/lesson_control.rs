//! A lesson's one control, as the side panel and a slide both show it: a Play button and a slider.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui, vec2};
use dualvol_pictures::lessons::Lesson;

use super::fields::{bare_slider, no_decimals};
use super::theme;
use super::widget_rects::Named;
use crate::document::Document;
use crate::document::lesson::{LessonControlValue, MoveControl};
use crate::picture::Viewport;
use crate::work::playback::{Playing, TogglePlay};

/// The room that the slider leaves for its number, before enlargement.
const NUMBER_WIDTH: f32 = 62.0;

/// Shows the control. Its sizes follow the style of `ui`, which a slide enlarges.
pub(super) fn show(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(Entity, &Document, &LessonControlValue, Has<Playing>)>,
    viewport: Res<Viewport>,
) {
    let (entity, document, &LessonControlValue(before), is_playing) = *open;
    let Some(Lesson { control, .. }) = document.lesson else { return };
    let scale = ui.spacing().interact_size.y / theme::ROW_HEIGHT;

    // The control's name stands above the row in a side panel, and within the row on a slide.
    let name = RichText::new(control.label).font(theme::bold(12.5 * scale));
    if !viewport.is_presenting {
        ui.label(name.clone());
    }
    ui.horizontal(|ui| {
        if play_button(ui, is_playing, scale) {
            commands.trigger(TogglePlay);
        }
        if viewport.is_presenting {
            ui.label(name);
        }

        ui.spacing_mut().slider_width = ui.available_width() - NUMBER_WIDTH * scale;
        let format = if control.is_discrete() { no_decimals } else { three_decimals };
        let mut value = before;
        let slider = bare_slider(ui, &mut value, control.range.clone(), format);
        ui.add(slider.step_by(control.step).max_decimals(3)).named("control");
        if value != before {
            pause_and_move(&mut commands, entity, value);
        }
    });
    ui.add_space(2.0);
}

/// Moves the control from its `present` value to the one that the user `pressed` in one of
/// the lesson's plots.
/// A control that takes only whole numbers does not follow its plots.
pub(super) fn follow_plot(
    commands: &mut Commands,
    document: Entity,
    lesson: &Lesson,
    present: f64,
    pressed: f64,
) {
    if !lesson.control.is_discrete() && pressed != present {
        pause_and_move(commands, document, pressed);
    }
}

/// Moves the control for the user, and stops any playback, which would move it straight back.
fn pause_and_move(commands: &mut Commands, document: Entity, value: f64) {
    commands.entity(document).remove::<Playing>();
    commands.trigger(MoveControl(value));
}

/// Returns whether the button was clicked.
fn play_button(ui: &mut Ui, is_playing: bool, scale: f32) -> bool {
    let label = RichText::new(if is_playing { "Pause" } else { "Play" }).color(egui::Color32::WHITE);
    let button = ui.add_sized(vec2(58.0, 25.0) * scale, egui::Button::new(label).fill(theme::ACCENT));
    button.on_hover_text("Space").named("Play").clicked()
}

fn three_decimals(value: f64) -> String {
    format!("{value:.3}")
}
