//! Computes the plots that the panels are showing. Each is an entity, with its job as a child.

use bevy::prelude::*;
use dualvol_pictures::plots::{Plot, Track};
use dualvol_pictures::scene::{Scene, SceneError};

use super::solving::PanelNeeds;
use crate::document::lesson::ControlValue;
use crate::document::{Document, DocumentStage};
use crate::frame::Phase;
use crate::jobs::{Finished, Job, aside};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(start_lesson)
        .add_observer(end_lesson)
        .add_observer(finish_lesson)
        .add_observer(finish_track)
        .add_systems(Last, start_track.in_set(Phase::Start));
}

#[derive(Component, Default)]
pub(crate) struct LessonPlots(pub Vec<Plot>);

/// The mass of one vertex against its displacement.
#[derive(Component)]
pub(crate) struct MassPlot {
    pub latest: Option<(Track, Plot)>,
    /// The last track that was begun, and everything else that its curves depend on.
    begun: (Track, Scene),
}

fn start_lesson(event: On<Add, ControlValue>, mut commands: Commands, documents: Query<&Document>) {
    if let Ok(Document { lesson: Some(lesson), scene, .. }) = documents.get(event.entity) {
        let (lesson, scene) = (*lesson, scene.clone());
        let job = Job::new(move |progress| aside(|| lesson.plots(&scene, progress)));
        commands.spawn((LessonPlots::default(), ChildOf(event.entity), children![job]));
    }
}

fn end_lesson(_: On<Remove, ControlValue>, mut commands: Commands, plots: Query<Entity, With<LessonPlots>>) {
    plots.iter().for_each(|plots| commands.entity(plots).try_despawn());
}

fn finish_lesson(mut event: On<Finished<Vec<Plot>>>, mut plots: Single<&mut LessonPlots>) {
    plots.0 = event.value.take().unwrap_or_default();
}

fn start_track(
    mut commands: Commands,
    open: Single<(Entity, &Document, &DocumentStage)>,
    plot: Option<Single<(Entity, &mut MassPlot, Has<Children>)>>,
    wanted: Res<PanelNeeds>,
) {
    let (owner, Document { scene, .. }, stage) = *open;
    let Some(vertex) = wanted.plotted_vertex.filter(|_| stage.has_shape_of(scene)) else { return };
    let track = Track::new(stage, vertex);
    let rest = scene.around(vertex);
    let job = |rest: Scene| {
        let stage = stage.0.clone();
        Job::new(move |progress| {
            Ok((track, aside(|| track.plot(&stage, &rest, progress)).map_err(SceneError::new)?))
        })
    };
    if let Some((entity, mut plot, is_running)) = plot.map(Single::into_inner) {
        if plot.begun.0.vertex == vertex && plot.begun.1.mesh == rest.mesh {
            // A job for an earlier direction runs to its end, so that curves keep arriving during a drag.
            if !(is_running || plot.begun.0.serves(&track) && plot.begun.1 == rest) {
                plot.begun = (track, rest.clone());
                commands.spawn((job(rest), ChildOf(entity)));
            }
            return;
        }
        commands.entity(entity).despawn();
    }
    commands.spawn((
        MassPlot { latest: None, begun: (track, rest.clone()) },
        ChildOf(owner),
        children![job(rest)],
    ));
}

fn finish_track(mut event: On<Finished<(Track, Plot)>>, mut plot: Single<&mut MassPlot>) {
    plot.latest = event.value.take().or(plot.latest.take());
}
