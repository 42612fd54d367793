//! A lesson's words, its one control, and its plots.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui, vec2};
use dualvol_core::internal::operators::laplacian_row;
use dualvol_pictures::lessons::{LESSONS, Lesson};

use super::details::matrix;
use crate::document::lesson::{ControlValue, MoveControl};
use crate::document::{Document, DocumentStage};
use crate::files::navigation::{Destination, Navigate};
use crate::jobs::{Cancel, Job};
use crate::panels::fields::{bare_slider, whole};
use crate::panels::places::Named;
use crate::panels::widgets::{button, check, choose, fill, hint, offer, progress_bar};
use crate::panels::{mass_map, plots, theme};
use crate::picture::Viewport;
use crate::work::curves::LessonPlots;
use crate::work::playback::{Playing, TogglePlay};

/// Whether the usual panels show beside a lesson.
#[derive(Resource, Default)]
pub(crate) struct HasAllControls(pub bool);

pub(crate) fn show(world: &mut World, ui: &mut Ui) {
    fill(world, ui, words);
    fill(world, ui, control);
    fill(world, ui, operators);
    if world.query::<&Document>().single(world).is_ok_and(Document::has_mass_map) {
        fill(world, ui, mass_map::show);
    }
    fill(world, ui, curves);
}

/// The hand takes the control from Play.
pub(crate) fn take_control(commands: &mut Commands, lesson: Entity, value: f64) {
    commands.entity(lesson).remove::<Playing>();
    commands.trigger(MoveControl(value));
}

fn words(InMut(ui): InMut<Ui>, mut commands: Commands, mut document: Single<&mut Document>) {
    let Some(lesson) = document.lesson else { return };
    navigation(ui, &mut commands, lesson);
    ui.heading(lesson.title);
    for paragraph in lesson.text {
        ui.label(RichText::new(*paragraph).size(13.5).line_height(Some(18.5)));
    }
    let mut show = document.scene.view.show;
    if lesson.shows.len() > 1 && choose(ui, lesson.shows.len(), lesson.shows, &mut show) {
        lesson.turn_to(&mut document.scene, show);
    }
    ui.add_space(4.0);
}

/// Its sizes follow the style of `ui`.
pub(crate) fn control(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(Entity, &Document, &ControlValue, Has<Playing>)>,
    viewport: Res<Viewport>,
) {
    let (entity, document, &ControlValue(before), is_playing) = *open;
    let Some(Lesson { control, .. }) = document.lesson else { return };
    let scale = ui.spacing().interact_size.y / theme::ROW_HEIGHT;
    let name = RichText::new(control.label).font(theme::bold(12.5 * scale));
    if !viewport.is_projected {
        ui.label(name.clone());
    }
    ui.horizontal(|ui| {
        let label = RichText::new(if is_playing { "Pause" } else { "Play" }).color(egui::Color32::WHITE);
        let play = ui.add_sized(vec2(58.0, 25.0) * scale, egui::Button::new(label).fill(theme::ACCENT));
        if play.on_hover_text("Space").named("Play").clicked() {
            commands.trigger(TogglePlay);
        }
        if viewport.is_projected {
            ui.label(name);
        }
        ui.spacing_mut().slider_width = ui.available_width() - 62.0 * scale;
        let (mut value, format) =
            (before, if control.is_whole() { whole } else { |value| format!("{value:.3}") });
        let slider = bare_slider(ui, &mut value, control.range.clone(), format);
        ui.add(slider.step_by(control.step).max_decimals(3)).named("control");
        if value != before {
            take_control(&mut commands, entity, value);
        }
    });
    ui.add_space(2.0);
}

fn navigation(ui: &mut Ui, commands: &mut Commands, lesson: &Lesson) {
    let index = lesson.number();
    ui.horizontal(|ui| {
        hint(ui, format!("Lesson {} of {}", index + 1, LESSONS.len()));
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if button(ui, "Close", "Leave the lessons, and go back to what was open before them") {
                commands.trigger(Navigate(Destination::Back));
            }
            for (label, steps) in [("Next", 1), ("Previous", -1)] {
                let other = lesson.after(steps);
                let button = offer(ui, label, other.is_some()).named(label);
                if let Some(other) = other.filter(|other| button.on_hover_text(other.title).clicked()) {
                    commands.trigger(Navigate(Destination::Lesson(other)));
                }
            }
        });
    });
}

/// The whole of `L` and `M`, for a mesh of one tet.
fn operators(InMut(ui): InMut<Ui>, open: Single<(&Document, &DocumentStage)>) {
    let (document, stage) = *open;
    let Some(dual) = stage.dual(document.scene.recipes()[0]).filter(|_| document.has_center_handles()) else {
        return;
    };
    let row = |vertex: usize| {
        let values = laplacian_row(&*stage.mesh, &dual.centers, vertex).into_iter().map(|(_, value)| value);
        (if vertex == 0 { "L" } else { "" }.to_owned(), values.collect())
    };
    let shares = dual.masses.iter().map(|mass| mass / stage.mesh.volume()).collect();
    let rows: Vec<_> = (0..dual.masses.len()).map(row).chain([("M ÷ volume".to_owned(), shares)]).collect();
    matrix(ui, "operators", &rows);
}

fn curves(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(Entity, &Document, &ControlValue)>,
    computed: Single<(&LessonPlots, Option<&Children>)>,
    jobs: Query<(Entity, &Job)>,
    mut has_all_controls: ResMut<HasAllControls>,
) {
    let ((owner, document, &ControlValue(value)), (plots, children)) = (*open, *computed);
    let Some(lesson) = document.lesson else { return };
    for (entity, job) in jobs.iter_many(children.into_iter().flatten()) {
        if ui.horizontal(|ui| progress_bar(ui, "Computing the plot: ", &job.progress)).inner {
            commands.trigger(Cancel { entity });
        }
    }
    for plot in &plots.0 {
        let height = if lesson.has_center_handles || lesson.has_mass_map { 110.0 } else { 180.0 };
        let pointed = plots::show(ui, &mut commands, plot, lesson.place_on(plot, value), height);
        if let Some(pointed) = pointed.filter(|&pointed| !lesson.control.is_whole() && pointed != value) {
            take_control(&mut commands, owner, pointed);
        }
    }
    ui.separator();
    check(ui, "Show all controls", "The viewer's usual panels work on a lesson too", &mut has_all_controls.0);
}
