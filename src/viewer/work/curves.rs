//! Computes the line plots that the panels are showing: those of a lesson, and that of one vertex's mass.

use bevy::prelude::*;
use dualvol_pictures::plots::{MassTrack, Plot};
use dualvol_pictures::scene::{Scene, SceneError};
use dualvol_pictures::stage::Stage;

use super::solving::PanelNeeds;
use crate::document::lesson::LessonControlValue;
use crate::document::{Document, DocumentStage};
use crate::frame::Phase;
use crate::jobs::{Finished, Job, on_separate_threads};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(start_lesson_plots)
        .add_observer(despawn_lesson_plots)
        .add_observer(receive_lesson_plots)
        .add_observer(receive_mass_plot)
        .add_systems(Last, start_mass_plot.in_set(Phase::StartJobs));
}

/// The plots of a lesson. Its entity is a child of the document for as long as that is a lesson.
///
/// The list is empty until the job that computes it, which is this entity's child, has ended.
#[derive(Component, Default)]
pub(crate) struct LessonPlots(pub Vec<Plot>);

/// The plot of one vertex's mass against its displacement. Its entity is a child of the document, and is
/// replaced when another vertex or mesh is plotted.
///
/// The job that computes the next curves is its child, so despawning it cancels the job.
#[derive(Component)]
pub(crate) struct MassPlot {
    /// The curves that arrived last.
    pub latest: Option<MassCurves>,
    /// The inputs of the job that was started last.
    inputs: MassPlotInputs,
}

/// The curves of a vertex's mass, with the line that the vertex is displaced along in them.
pub(crate) struct MassCurves {
    pub track: MassTrack,
    pub plot: Plot,
}

/// Everything that the curves of a [`MassPlot`] depend on.
#[derive(Clone)]
struct MassPlotInputs {
    track: MassTrack,
    /// The scene, cut down to what affects the vertex's mass.
    scene: Scene,
}

impl MassPlotInputs {
    fn is_of_same_vertex(&self, other: &Self) -> bool {
        self.track.vertex == other.track.vertex && self.scene.mesh == other.scene.mesh
    }

    /// Whether curves for these inputs will also do for `other`.
    fn covers(&self, other: &Self) -> bool {
        self.track.covers(&other.track) && self.scene == other.scene
    }
}

fn start_lesson_plots(
    event: On<Add, LessonControlValue>,
    mut commands: Commands,
    documents: Query<&Document>,
) {
    let Ok(document) = documents.get(event.entity) else { return };
    let Some(lesson) = document.lesson else { return };
    let scene = document.scene.clone();
    let job = Job::new(move |progress| on_separate_threads(|| lesson.plots(&scene, progress)));
    commands.spawn((LessonPlots::default(), ChildOf(event.entity), children![job]));
}

fn despawn_lesson_plots(
    _: On<Remove, LessonControlValue>,
    mut commands: Commands,
    lesson_plots: Query<Entity, With<LessonPlots>>,
) {
    for entity in &lesson_plots {
        commands.entity(entity).try_despawn();
    }
}

fn receive_lesson_plots(mut event: On<Finished<Vec<Plot>>>, mut plots: Single<&mut LessonPlots>) {
    plots.0 = event.value.take().unwrap_or_default();
}

fn start_mass_plot(
    mut commands: Commands,
    open: Single<(Entity, &Document, &DocumentStage)>,
    existing: Option<Single<(Entity, &mut MassPlot, Has<Children>)>>,
    panel_needs: Res<PanelNeeds>,
) {
    let (document_entity, Document { scene, .. }, stage) = *open;
    let Some(vertex) = panel_needs.plotted_vertex else { return };
    if !stage.has_shape_of(scene) {
        return;
    }
    let inputs =
        MassPlotInputs { track: MassTrack::new(stage, vertex), scene: scene.reduced_for_mass_of(vertex) };

    let Some(existing) = existing else {
        spawn_mass_plot(&mut commands, document_entity, stage, inputs);
        return;
    };
    let (plot_entity, mut plot, has_running_job) = existing.into_inner();
    if !plot.inputs.is_of_same_vertex(&inputs) {
        commands.entity(plot_entity).despawn();
        spawn_mass_plot(&mut commands, document_entity, stage, inputs);
        return;
    }
    // A job for an earlier direction runs to its end, so that curves keep arriving during a drag.
    if !has_running_job && !plot.inputs.covers(&inputs) {
        plot.inputs = inputs.clone();
        commands.spawn((mass_plot_job(stage, inputs), ChildOf(plot_entity)));
    }
}

fn spawn_mass_plot(commands: &mut Commands, document: Entity, stage: &Stage, inputs: MassPlotInputs) {
    let job = mass_plot_job(stage, inputs.clone());
    commands.spawn((MassPlot { latest: None, inputs }, ChildOf(document), children![job]));
}

fn mass_plot_job(stage: &Stage, inputs: MassPlotInputs) -> Job {
    let MassPlotInputs { track, scene } = inputs;
    let stage = stage.clone();
    Job::new(move |progress| {
        let plot = on_separate_threads(|| track.plot(&stage, &scene, progress)).map_err(SceneError::new)?;
        Ok(MassCurves { track, plot })
    })
}

/// Takes a job's curves. If the job failed, the previous ones stay.
fn receive_mass_plot(mut event: On<Finished<MassCurves>>, mut plot: Single<&mut MassPlot>) {
    let previous = plot.latest.take();
    plot.latest = event.value.take().or(previous);
}
