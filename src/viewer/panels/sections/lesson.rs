//! A lesson in the side panel: its text, its one control, and its plots.

use bevy::prelude::*;
use bevy_egui::egui::{RichText, Ui};
use dualvol_core::internal::operators::laplacian_row;
use dualvol_pictures::lessons::{LESSONS, Lesson};

use crate::document::lesson::{DrawnControlValue, LessonControlValue};
use crate::document::{Document, DocumentStage};
use crate::files::navigation::{Destination, Navigate};
use crate::jobs::{CancelJob, Job};
use crate::panels::plots::PlotView;
use crate::panels::readouts::{MatrixRow, matrix};
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{
    button, button_enabled_if, checkbox, choice_buttons, hint, progress_bar, right_aligned, run_on,
};
use crate::panels::{lesson_control, mass_map};
use crate::work::curves::LessonPlots;

const PLOT_HEIGHT: f32 = 180.0;
/// The height of a plot that shares the panel with the operators' matrices or a map of mass.
const SHORT_PLOT_HEIGHT: f32 = 110.0;

/// Whether the usual sections are shown beside a lesson.
#[derive(Resource, Default)]
pub(in crate::panels) struct HasAllControls(pub bool);

/// Shows the open lesson. It adds nothing if the document is not a lesson.
pub(in crate::panels) fn show(world: &mut World, ui: &mut Ui) {
    run_on(world, ui, text);
    run_on(world, ui, lesson_control::show);
    run_on(world, ui, operators);
    if world.query::<&Document>().single(world).is_ok_and(Document::has_mass_map) {
        run_on(world, ui, mass_map::show);
    }
    run_on(world, ui, plots);
}

/// The lesson's title and paragraphs, and the ways to look at its mesh.
fn text(InMut(ui): InMut<Ui>, mut commands: Commands, mut document: Single<&mut Document>) {
    let Some(lesson) = document.lesson else { return };
    navigation_row(ui, &mut commands, lesson);
    ui.heading(lesson.title);
    for paragraph in lesson.text {
        ui.label(RichText::new(*paragraph).size(13.5).line_height(Some(18.5)));
    }

    let mut show = document.scene.view.show;
    if lesson.shows.len() > 1 && choice_buttons(ui, lesson.shows.len(), lesson.shows, &mut show) {
        lesson.switch_to(&mut document.scene, show);
    }
    ui.add_space(4.0);
}

fn navigation_row(ui: &mut Ui, commands: &mut Commands, lesson: &Lesson) {
    ui.horizontal(|ui| {
        hint(ui, format!("Lesson {} of {}", lesson.index() + 1, LESSONS.len()));
        right_aligned(ui, |ui| {
            if button(ui, "Close", "Leave the lessons, and go back to what was open before them") {
                commands.trigger(Navigate(Destination::Back));
            }
            lesson_button(ui, commands, "Next", lesson.after(1));
            lesson_button(ui, commands, "Previous", lesson.after(-1));
        });
    });
}

/// A button that opens another lesson, and is disabled if there is none.
fn lesson_button(ui: &mut Ui, commands: &mut Commands, label: &str, target: Option<&'static Lesson>) {
    let button = button_enabled_if(ui, label, target.is_some()).named(label);
    if let Some(target) = target
        && button.on_hover_text(target.title).clicked()
    {
        commands.trigger(Navigate(Destination::Lesson(target)));
    }
}

/// The whole Laplacian `L` and mass matrix `M`, in the lesson whose mesh is one tet.
fn operators(InMut(ui): InMut<Ui>, open: Single<(&Document, &DocumentStage)>) {
    let (document, stage) = *open;
    if !document.has_center_handles() {
        return;
    }
    let Some(dual) = stage.dual(document.scene.recipes()[0]) else { return };

    let mut rows = Vec::new();
    for vertex in 0..dual.masses.len() {
        let name = if vertex == 0 { "L" } else { "" };
        let entries = laplacian_row(&*stage.mesh, &dual.centers, vertex);
        rows.push(MatrixRow::new(name, entries.into_iter().map(|(_, value)| value)));
    }
    rows.push(MatrixRow::new("M ÷ volume", dual.masses.iter().map(|mass| mass / stage.mesh.volume())));
    matrix(ui, "operators", &rows);
}

/// The lesson's plots, or the progress of the job that computes them, and then the switch
/// for the usual sections.
fn plots(
    InMut(ui): InMut<Ui>,
    mut commands: Commands,
    open: Single<(Entity, &Document, &LessonControlValue, &DrawnControlValue)>,
    computed: Single<(&LessonPlots, Option<&Children>)>,
    jobs: Query<(Entity, &Job)>,
    mut has_all_controls: ResMut<HasAllControls>,
) {
    let (document_entity, document, &LessonControlValue(value), drawn) = *open;
    let (LessonPlots(plots), children) = *computed;
    let Some(lesson) = document.lesson else { return };

    if let Some(children) = children {
        for (entity, job) in jobs.iter_many(children) {
            let is_cancelled =
                ui.horizontal(|ui| progress_bar(ui, "Computing the plot: ", &job.progress)).inner;
            if is_cancelled {
                commands.trigger(CancelJob { entity });
            }
        }
    }

    let height =
        if lesson.has_center_handles || lesson.has_mass_map { SHORT_PLOT_HEIGHT } else { PLOT_HEIGHT };
    for plot in plots {
        let view =
            PlotView { plot, cursor: lesson.x_in_plot(plot, drawn.0.unwrap_or(value)), height, scale: 1.0 };
        if let Some(pressed) = view.show_with_header(ui, &mut commands) {
            lesson_control::follow_plot(&mut commands, document_entity, lesson, value, pressed);
        }
    }

    ui.separator();
    let tip = "The viewer's usual panels work on a lesson too";
    checkbox(ui, "Show all controls", tip, &mut has_all_controls.0);
}
