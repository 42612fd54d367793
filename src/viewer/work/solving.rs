//! Keeps the stage up with the scene: in place for one moving vertex, in a job for the rest.
//!
//! A document has one such job at a time. One that the scene has left behind is cancelled, and its successor
//! starts when it has ended, so neither tasks nor memory pile up.

use std::time::{Duration, Instant};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::stage::{AnalysisLevel, Stage, StageChanges, Step};

use crate::document::{Document, DocumentStage};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::jobs::{Cancel, Finished, Job, ProgressBar, Published};

/// How long a vertex must be still before the whole mesh is solved.
const REST: Duration = Duration::from_millis(200);
/// Work that takes less than this shows only its end: passing iterates would flicker under a slider.
const GLIMPSE: Duration = Duration::from_millis(400);
/// Above this many tets no solve is that quick.
const LARGE_MESH: usize = 6000;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PanelNeeds>()
        .register_required_components::<DocumentStage, Trail>()
        .add_observer(|event: On<Published<Stage>>, mut adopter: Adopter| {
            adopter.adopt(event.entity, &event.value)
        })
        .add_observer(finish)
        .add_observer(decline)
        .add_systems(EguiPrimaryContextPass, follow.in_set(Phase::Follow))
        .add_systems(Last, (cancel_outdated, start).chain().in_set(Phase::Start));
}

/// What the panels are showing beyond the picture. They say so anew on every frame.
#[derive(Resource, Default)]
pub(crate) struct PanelNeeds {
    pub analysis_level: AnalysisLevel,
    /// The vertex whose mass is plotted.
    pub plotted_vertex: Option<usize>,
    /// The vertex whose mass is mapped.
    pub mapped_vertex: Option<usize>,
    /// Whether the picture takes the proportions of the figure.
    pub has_figure_frame: bool,
    /// The tet whose piece of the selected cell is lit.
    pub lit_piece: Option<usize>,
}

/// On a document: the moves that its stage has followed in place.
#[derive(Component, Default)]
pub(crate) struct Trail {
    /// In order, as far back as the geometry may need them.
    pub steps: Vec<StageChanges>,
    last_move: Option<Instant>,
}

impl Trail {
    pub(crate) fn is_resting(&self, now: &FrameStart) -> bool {
        self.last_move.is_none_or(|moved| now.duration_since(moved) >= REST)
    }

    /// Nobody's hand is on the vertex, so there is nothing to wait for.
    pub(crate) fn rest(&mut self) {
        self.last_move = None;
    }
}

/// On a document: a scene whose work was cancelled or failed, and is not begun again unasked.
#[derive(Component)]
pub(crate) struct PausedWork(Scene);

/// On a job.
#[derive(Component)]
pub(crate) struct Solve {
    scene: Scene,
    /// The stage has moved on without it, so nothing that it finds may be used.
    is_abandoned: bool,
}

/// Whether two scenes have the same centres.
pub(super) fn has_same_duals(first: &Scene, second: &Scene) -> bool {
    first.mesh.is_same_mesh(&second.mesh)
        && first.nudges == second.nudges
        && first.recipes() == second.recipes()
}

fn has_same_work(first: &Scene, second: &Scene) -> bool {
    has_same_duals(first, second)
        && (first.view.show, &first.view.color) == (second.view.show, &second.view.color)
        && first.view.eigenvector == second.view.eigenvector
}

#[derive(SystemParam)]
struct Adopter<'w, 's> {
    solves: Query<'w, 's, (&'static Solve, &'static ChildOf)>,
    documents: Query<'w, 's, (&'static mut Document, &'static mut DocumentStage, &'static mut Trail)>,
}

impl Adopter<'_, '_> {
    fn adopt(&mut self, job: Entity, newer: &Stage) {
        let Some((_, owner)) = self.solves.get(job).ok().filter(|(solve, _)| !solve.is_abandoned) else {
            return;
        };
        let Ok((mut document, mut stage, mut trail)) = self.documents.get_mut(owner.parent()) else { return };
        // An undo can bring the scene back to the shape on screen, which the job has left.
        if newer.has_shape_of(&document.scene) || !stage.has_shape_of(&document.scene) {
            stage.0 = newer.clone();
            trail.steps.clear();
        }
        if stage.is_ready(&document.scene) {
            // The saved signs have been taken up; from here on each result follows the last.
            document.scene.view.eigenvector.samples.clear();
        }
    }
}

fn finish(event: On<Finished<Stage>>, mut commands: Commands, mut adopter: Adopter) {
    match (&event.value, adopter.solves.get(event.entity)) {
        (Some(stage), _) => adopter.adopt(event.entity, stage),
        (None, Ok((solve, owner))) if !event.is_cancelled => {
            commands.entity(owner.parent()).insert(PausedWork(solve.scene.clone()));
        }
        _ => {}
    }
}

fn decline(
    event: On<Cancel>,
    mut commands: Commands,
    mut solves: Query<&mut Solve>,
    open: Single<(Entity, &Document)>,
) {
    if let Ok(mut solve) = solves.get_mut(event.entity) {
        solve.is_abandoned = true;
        commands.entity(open.0).insert(PausedWork(open.1.scene.clone()));
    }
}

pub(super) fn follow(
    open: Single<(&Document, &mut DocumentStage, &mut Trail)>,
    mut solves: Query<(&mut Solve, &Job)>,
    now: Res<FrameStart>,
) {
    let (document, mut stage, mut trail) = open.into_inner();
    let Some(touched) = stage.follow(&document.scene) else { return };
    trail.steps.push(touched);
    trail.last_move = Some(now.0);
    for (mut solve, job) in &mut solves {
        solve.is_abandoned = true;
        job.progress.cancel();
    }
}

pub(super) fn is_large(stage: &Stage) -> bool {
    stage.mesh.tets().len() > LARGE_MESH
}

fn cancel_outdated(
    mut commands: Commands,
    open: Single<(Entity, &Document, &DocumentStage, Option<&PausedWork>)>,
    solves: Query<(&Solve, &Job)>,
    now: Res<FrameStart>,
) {
    let (entity, Document { scene, .. }, stage, declined) = *open;
    if declined.is_some_and(|declined| !has_same_work(&declined.0, scene)) {
        commands.entity(entity).remove::<PausedWork>();
    }
    let is_placing = matches!(stage.next_step(scene, AnalysisLevel::PictureOnly), Some(Step::Centers(_)));
    for (solve, job) in &solves {
        let is_outdated =
            !has_same_duals(&solve.scene, scene) || (!has_same_work(&solve.scene, scene) && !is_placing);
        if is_outdated && (is_large(stage) || job.age(&now) > GLIMPSE) {
            job.progress.cancel();
        }
    }
}

fn start(
    mut commands: Commands,
    open: Single<(Entity, &Document, &DocumentStage, &Trail), Without<PausedWork>>,
    solves: Query<(), With<Solve>>,
    (wanted, now, mut frame_requests): (Res<PanelNeeds>, Res<FrameStart>, ResMut<FrameRequests>),
) {
    let ((entity, document, stage, trail), analysis_level) = (*open, wanted.analysis_level);
    if !solves.is_empty() || stage.next_step(&document.scene, analysis_level).is_none() {
        return;
    }
    if !trail.is_resting(&now) {
        return frame_requests.keep_waiting();
    }
    let (mut stage, scene, is_large) = (stage.0.clone(), document.scene.clone(), is_large(stage));
    let job = Job::publishing(move |progress, publish| {
        let started = Instant::now();
        let mut watcher = |stage: &Stage| {
            let is_surveying = stage.is_ready(&scene) && analysis_level > AnalysisLevel::ShownProperties;
            if is_large || is_surveying || started.elapsed() > GLIMPSE / 2 {
                publish(stage.clone());
            }
        };
        stage.advance(&scene, analysis_level, progress, Some(&mut watcher))?;
        Ok(stage)
    });
    let solve = Solve { scene: document.scene.clone(), is_abandoned: false };
    commands.spawn((job, solve, ProgressBar { label: String::new(), rank: 0 }, ChildOf(entity)));
}
