//! Keeps the stage up to date with the scene.
//!
//! One moving vertex is followed in place, on the window's thread. Everything else is solved in a job, on a
//! clone of the stage. A document has one such job at a time. A job that the scene has left behind is
//! cancelled, and its successor starts only when it has ended, so that neither tasks nor memory pile up.

use std::time::{Duration, Instant};

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::stage::{AnalysisLevel, Stage, StageChanges, Step};

use crate::document::{Document, DocumentStage};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::jobs::{CancelJob, Finished, Job, ProgressBar, Published};

/// How long a vertex must be still before the whole mesh is solved.
const REST_TIME: Duration = Duration::from_millis(200);
/// A solve that is younger than this is left to finish even if the scene has changed. For the first half of
/// this time it shows no iterates, which would flicker under a slider.
const QUICK_SOLVE_TIME: Duration = Duration::from_millis(400);
/// No solve is quick on a mesh with more tets than this.
const LARGE_MESH_TETS: usize = 6000;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PanelNeeds>()
        .register_required_components::<DocumentStage, FollowedMoves>()
        .add_observer(receive_iterate)
        .add_observer(finish_solve)
        .add_observer(pause_cancelled_work)
        .add_systems(EguiPrimaryContextPass, follow_moved_vertex.in_set(Phase::FollowVertex))
        .add_systems(Last, (cancel_outdated_work, start_solve).chain().in_set(Phase::StartJobs));
}

/// What the panels are showing beyond the picture, and so need to have computed. They set it anew in every
/// frame.
#[derive(Resource, Default)]
pub(crate) struct PanelNeeds {
    pub analysis_level: AnalysisLevel,
    /// The vertex whose mass is plotted against its displacement.
    pub plotted_vertex: Option<usize>,
    /// The vertex whose mass is mapped over a plane.
    pub mapped_vertex: Option<usize>,
    /// Whether the picture takes the proportions of the figure.
    pub has_figure_frame: bool,
    /// The tet whose piece of the selected cell is highlighted.
    pub highlighted_piece: Option<usize>,
}

/// The moves of a vertex that a document's stage has followed in place. Every document gets one with its
/// stage.
#[derive(Component, Default)]
pub(super) struct FollowedMoves {
    /// What each move changed, oldest first, as far back as the geometry may need it for a patch.
    pub changes: Vec<StageChanges>,
    last_move: Option<Instant>,
}

impl FollowedMoves {
    /// Whether the vertex has been still for long enough that work on the whole mesh may start.
    pub(super) fn is_resting(&self, now: &FrameStart) -> bool {
        self.last_move.is_none_or(|moved| now.duration_since(moved) >= REST_TIME)
    }

    /// Ends the wait for the vertex to rest. There is no need for it when the user is not dragging the
    /// vertex.
    pub(super) fn mark_as_resting(&mut self) {
        self.last_move = None;
    }
}

/// The scene whose solve was cancelled by the user, or failed.
///
/// While it sits on a document, no solve starts. It is removed when the user resumes the work, or when the
/// scene comes to need other work.
#[derive(Component)]
pub(crate) struct PausedWork(Scene);

/// Marks the job that advances a document's stage, which is a child of the document. No other such job starts
/// while it exists.
#[derive(Component)]
pub(crate) struct SolveJob {
    /// The scene that is being solved.
    scene: Scene,
    /// Whether the job's results must be ignored, because the stage has moved on or the user has cancelled
    /// it.
    is_abandoned: bool,
}

/// Whether two scenes have the same centres.
pub(super) fn has_same_duals(first: &Scene, second: &Scene) -> bool {
    first.mesh.is_same_mesh(&second.mesh)
        && first.nudges == second.nudges
        && first.recipes() == second.recipes()
}

/// Whether two scenes have the same centres, and need the same values computed from them.
fn needs_same_work(first: &Scene, second: &Scene) -> bool {
    has_same_duals(first, second)
        && first.view.show == second.view.show
        && first.view.color == second.view.color
        && first.view.eigenvector == second.view.eigenvector
}

pub(super) fn is_large(stage: &Stage) -> bool {
    stage.mesh.tets().len() > LARGE_MESH_TETS
}

/// Hands the stage that a [`SolveJob`] has computed to its document.
#[derive(SystemParam)]
struct SolveReceiver<'w, 's> {
    solves: Query<'w, 's, (&'static SolveJob, &'static ChildOf)>,
    documents: Query<'w, 's, (&'static mut Document, &'static mut DocumentStage, &'static mut FollowedMoves)>,
}

impl SolveReceiver<'_, '_> {
    fn receive(&mut self, job: Entity, solved: &Stage) {
        let Ok((solve, child_of)) = self.solves.get(job) else { return };
        if solve.is_abandoned {
            return;
        }
        let Ok((mut document, mut stage, mut moves)) = self.documents.get_mut(child_of.parent()) else {
            return;
        };

        // An undo can bring the scene back to the shape on screen while the job works on another. The stage
        // on screen is then the better one, and stays.
        if solved.has_shape_of(&document.scene) || !stage.has_shape_of(&document.scene) {
            *stage = DocumentStage(solved.clone());
            moves.changes.clear();
        }
        if stage.is_ready(&document.scene) {
            // The eigenvector now has the sign that the scene saved. From here on, each result follows the
            // last.
            document.scene.view.eigenvector.samples.clear();
        }
    }
}

fn receive_iterate(event: On<Published<Stage>>, mut receiver: SolveReceiver) {
    receiver.receive(event.entity, &event.value);
}

/// Takes the result of a solve. If the solve failed, the work is paused, so that it does not fail again and
/// again.
fn finish_solve(event: On<Finished<Stage>>, mut commands: Commands, mut receiver: SolveReceiver) {
    if let Some(solved) = &event.value {
        receiver.receive(event.entity, solved);
    } else if !event.is_cancelled
        && let Ok((solve, child_of)) = receiver.solves.get(event.entity)
    {
        commands.entity(child_of.parent()).insert(PausedWork(solve.scene.clone()));
    }
}

/// Keeps a solve that the user has cancelled from starting again at once.
fn pause_cancelled_work(
    event: On<CancelJob>,
    mut commands: Commands,
    mut solves: Query<&mut SolveJob>,
    open: Single<(Entity, &Document)>,
) {
    let Ok(mut solve) = solves.get_mut(event.entity) else { return };
    solve.is_abandoned = true;
    let (entity, document) = *open;
    commands.entity(entity).insert(PausedWork(document.scene.clone()));
}

/// Updates the stage in place if the scene differs from it by the move of one vertex.
pub(super) fn follow_moved_vertex(
    open: Single<(&Document, &mut DocumentStage, &mut FollowedMoves)>,
    mut solves: Query<(&mut SolveJob, &Job)>,
    now: Res<FrameStart>,
) {
    let (document, mut stage, mut moves) = open.into_inner();
    let Some(change) = stage.follow_vertex_move(&document.scene) else { return };
    moves.changes.push(change);
    moves.last_move = Some(now.0);

    // A running solve began before this move, so its result would take the move back.
    for (mut solve, job) in &mut solves {
        solve.is_abandoned = true;
        job.progress.cancel();
    }
}

/// Cancels a slow solve, and ends a pause, if they are for work that the scene no longer needs.
fn cancel_outdated_work(
    mut commands: Commands,
    open: Single<(Entity, &Document, &DocumentStage, Option<&PausedWork>)>,
    solves: Query<(&SolveJob, &Job)>,
    now: Res<FrameStart>,
) {
    let (entity, Document { scene, .. }, stage, paused_work) = *open;
    if let Some(PausedWork(paused_scene)) = paused_work
        && !needs_same_work(paused_scene, scene)
    {
        commands.entity(entity).remove::<PausedWork>();
    }

    let lacks_centers = matches!(stage.next_step(scene, AnalysisLevel::PictureOnly), Some(Step::Centers(_)));
    for (solve, job) in &solves {
        // A solve that is still placing the right centres is useful, whatever is to be computed from them.
        let is_useful = if lacks_centers {
            has_same_duals(&solve.scene, scene)
        } else {
            needs_same_work(&solve.scene, scene)
        };
        let is_slow = is_large(stage) || job.age(&now) > QUICK_SOLVE_TIME;
        if !is_useful && is_slow {
            job.progress.cancel();
        }
    }
}

fn start_solve(
    mut commands: Commands,
    open: Single<(Entity, &Document, &DocumentStage, &FollowedMoves), Without<PausedWork>>,
    solves: Query<(), With<SolveJob>>,
    panel_needs: Res<PanelNeeds>,
    now: Res<FrameStart>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let (entity, Document { scene, .. }, stage, moves) = *open;
    let analysis_level = panel_needs.analysis_level;
    if !solves.is_empty() || stage.next_step(scene, analysis_level).is_none() {
        return;
    }
    if !moves.is_resting(&now) {
        frame_requests.keep_waiting();
        return;
    }

    let job = solve_job(Stage::clone(stage), scene.clone(), analysis_level);
    let solve = SolveJob { scene: scene.clone(), is_abandoned: false };
    let bar = ProgressBar { label: String::new(), rank: ProgressBar::SOLVING_RANK };
    commands.spawn((job, solve, bar, ChildOf(entity)));
}

/// A job that advances the stage to the scene, and publishes its iterates unless it is about to finish
/// anyway.
fn solve_job(mut stage: Stage, scene: Scene, analysis_level: AnalysisLevel) -> Job {
    let is_large_mesh = is_large(&stage);
    Job::publishing(move |progress, publish| {
        let started = Instant::now();
        let mut publish_iterate = |iterate: &Stage| {
            // The picture is complete, and must not wait for the analysis that the panels have asked for.
            let has_only_analysis_left =
                iterate.is_ready(&scene) && analysis_level > AnalysisLevel::ShownProperties;
            if is_large_mesh || has_only_analysis_left || started.elapsed() > QUICK_SOLVE_TIME / 2 {
                publish(iterate.clone());
            }
        };
        stage.advance_interactively(&scene, analysis_level, progress, &mut publish_iterate)?;
        Ok(stage)
    })
}
