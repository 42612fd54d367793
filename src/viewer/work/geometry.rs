//! Keeps the drawing and the GPU's buffers up to date with the stage.
//!
//! One moving vertex is followed by a small patch, on the window's thread. Everything else is built in a job,
//! so that no frame's work grows with the mesh.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use dualvol_core::internal::mesh::sorted_unique;
use dualvol_pictures::drawing::{Drawing, DrawingKey};
use dualvol_pictures::quantities::{Need, need_of};
use dualvol_pictures::scene::{Scene, SceneError};
use dualvol_pictures::stage::{Freshness, Stage, StageChanges};
use dualvol_render::{Gpu, GpuGeometry};
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::solving::{FollowedMoves, follow_moved_vertex};
use crate::document::{Document, DocumentStage, Suspended};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::jobs::{Finished, Job};

/// A move that changes more tets than this is too large for a patch, and is left to a job.
const MAX_PATCHED_TETS: usize = 8000;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<GpuState>()
        .init_resource::<PatchTime>()
        .insert_resource(BuildThreads::new())
        .add_observer(finish_build)
        .add_observer(drop_all_geometry)
        .add_observer(drop_suspended_geometry)
        .add_systems(
            EguiPrimaryContextPass,
            patch_geometry.in_set(Phase::FollowVertex).after(follow_moved_vertex),
        )
        .add_systems(Last, start_build.in_set(Phase::StartJobs));
}

/// The GPU that the geometry is uploaded to, if there is one.
#[derive(Resource, Default)]
pub(crate) enum GpuState {
    /// There is no window. Drawings are made, but not uploaded.
    #[default]
    Absent,
    Ready(Gpu),
    /// The device has failed. Nothing is built until a new one has been found.
    Lost,
}

impl GpuState {
    pub(crate) fn gpu(&self) -> Option<&Gpu> {
        match self {
            Self::Ready(gpu) => Some(gpu),
            Self::Absent | Self::Lost => None,
        }
    }
}

/// The GPU device has failed, and all of its buffers are gone.
#[derive(Event)]
pub(crate) struct GpuLost {
    /// Whether the same picture should be tried again on the next device.
    pub is_worth_retrying: bool,
}

/// The drawing that a document's picture is made from, and its copy on the GPU.
///
/// It sits on the document once a [`BuildJob`] has succeeded. Changing it redraws the picture, and removing it
/// removes the picture until the next build.
#[derive(Component, Clone)]
pub(crate) struct DocumentGeometry {
    pub drawing: Drawing,
    /// The GPU's buffers.
    pub buffers: GpuGeometry,
    /// The scene that the drawing was made for.
    pub scene: Scene,
    /// How far the stage had come with that scene.
    pub freshness: Freshness,
}

/// The key of a drawing that could not be built or shown.
///
/// While it sits on a document that drawing is not tried again, though any other is. Removing it allows a
/// retry.
#[derive(Component)]
pub(crate) struct Undrawable(pub DrawingKey);

/// The time that the window's thread spent on following the last move of a vertex, in the stage and the
/// geometry.
#[derive(Resource, Default)]
pub(crate) struct PatchTime(pub Duration);

/// Marks the job that builds a [`DocumentGeometry`], which is a child of the document. No other such job
/// starts while it exists.
#[derive(Component)]
pub(crate) struct BuildJob {
    key: DrawingKey,
}

/// The threads that build geometry. They are apart from rayon's global pool, which may be deep in a
/// factorization.
#[derive(Resource)]
struct BuildThreads {
    /// It is `None` if the threads could not be started, and the global pool is then used after all.
    pool: Option<Arc<ThreadPool>>,
}

impl BuildThreads {
    fn new() -> Self {
        Self { pool: ThreadPoolBuilder::new().build().ok().map(Arc::new) }
    }
}

fn patch_geometry(
    open: Single<(&Document, &DocumentStage, &mut FollowedMoves, Option<&mut DocumentGeometry>)>,
    builds: Query<(), With<BuildJob>>,
    graphics: Res<GpuState>,
    mut patch_time: ResMut<PatchTime>,
) {
    let (document, stage, mut moves, geometry) = open.into_inner();
    if let Some(mut geometry) = geometry
        && let Some(changes) = patchable_changes(&moves, &geometry.drawing)
        && let Some(time) = apply_patch(&mut geometry, changes, stage, &document.scene, graphics.gpu())
    {
        *patch_time = PatchTime(time);
    }
    // The result of a running build will lag behind the stage by these changes, so they are kept for it.
    if builds.is_empty() {
        moves.changes.clear();
    }
}

/// The stage's changes since the drawing was made, if there are any, all are known, and each is small enough.
fn patchable_changes<'a>(moves: &'a FollowedMoves, drawing: &Drawing) -> Option<&'a [StageChanges]> {
    let first = moves.changes.iter().position(|change| change.from_revision == drawing.revision())?;
    let changes = &moves.changes[first..];
    let are_small = changes.iter().all(|change| change.tets.len() <= MAX_PATCHED_TETS);
    are_small.then_some(changes)
}

/// Redraws the tets that have changed. Returns the [`PatchTime`], or `None` if the scene needs more than a
/// patch.
fn apply_patch(
    geometry: &mut DocumentGeometry,
    changes: &[StageChanges],
    stage: &Stage,
    scene: &Scene,
    gpu: Option<&Gpu>,
) -> Option<Duration> {
    let started = Instant::now();
    let tets = sorted_unique(changes.iter().flat_map(|change| change.tets.iter().copied()));
    let patches = geometry.drawing.patch(stage, scene, &tets)?;
    if let Some(gpu) = gpu {
        geometry.buffers.patch(gpu, &patches);
    }
    // A section or an explanation still shows the earlier scene, until a build has made its sketch anew.
    if geometry.drawing.key == DrawingKey::new(stage, scene) {
        geometry.scene = scene.clone();
        geometry.freshness = stage.freshness(scene);
    }

    let latest_change = &changes[changes.len() - 1];
    Some(started.elapsed() + latest_change.duration)
}

/// The components of the open document that decide whether its geometry is built again.
#[derive(QueryData)]
struct BuildableDocument {
    entity: Entity,
    document: &'static Document,
    stage: &'static DocumentStage,
    moves: &'static FollowedMoves,
    geometry: Option<&'static DocumentGeometry>,
    undrawable: Option<&'static Undrawable>,
}

/// Whether a build starts in this frame, and what it starts from.
enum BuildPlan {
    /// Make a whole new drawing.
    FromScratch,
    /// Update a copy of the current geometry.
    Update,
    /// Replace the patched drawing, but only once the vertex has come to rest.
    NotYet,
    Nothing,
}

fn start_build(
    mut commands: Commands,
    open: Single<BuildableDocument>,
    builds: Query<(), With<BuildJob>>,
    graphics: Res<GpuState>,
    threads: Res<BuildThreads>,
    now: Res<FrameStart>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    let Some(scene) = open.stage.nearest_drawable(&open.document.scene) else { return };
    if is_lesson_awaiting_values(&open, &scene) || !builds.is_empty() || matches!(*graphics, GpuState::Lost) {
        return;
    }
    let key = DrawingKey::new(open.stage, &scene);
    let previous = match plan_build(&open, &scene, &key, &now) {
        BuildPlan::FromScratch => None,
        BuildPlan::Update => open.geometry,
        BuildPlan::NotYet => {
            frame_requests.keep_waiting();
            return;
        }
        BuildPlan::Nothing => return,
    };

    let inputs = BuildInputs {
        previous_drawing: previous.map(|previous| previous.drawing.clone()),
        previous_buffers: previous.map(|previous| previous.buffers.clone()),
        stage: Stage::clone(open.stage),
        scene,
        gpu: graphics.gpu().cloned(),
        pool: threads.pool.clone(),
    };
    commands.spawn((Job::new(move |_| build_geometry(inputs)), BuildJob { key }, ChildOf(open.entity)));
}

/// A lesson keeps its last picture until the next one has its colours and labels, which would otherwise
/// blink.
fn is_lesson_awaiting_values(open: &BuildableDocumentItem, scene: &Scene) -> bool {
    open.document.lesson.is_some()
        && open.geometry.is_some()
        && !matches!(need_of(&scene.view), Need::Centers)
        && open.stage.freshness(scene) != Freshness::Exact
}

/// Decides what it takes to get the drawing with the key `wanted`.
fn plan_build(
    open: &BuildableDocumentItem,
    scene: &Scene,
    wanted: &DrawingKey,
    now: &FrameStart,
) -> BuildPlan {
    if open.undrawable.is_some_and(|Undrawable(failed)| failed == wanted) {
        return BuildPlan::Nothing;
    }
    let Some(DocumentGeometry { drawing, .. }) = open.geometry else { return BuildPlan::FromScratch };
    if drawing.key != *wanted {
        return BuildPlan::Update;
    }

    // Patches leave the colour scale and the lists out of date, so a patched drawing is made anew in the end.
    // If a solve is still to come, the build after it will do that.
    let needs_renewing = drawing.is_patched && open.stage.is_ready(scene);
    if !needs_renewing {
        BuildPlan::Nothing
    } else if open.moves.is_resting(now) {
        BuildPlan::FromScratch
    } else {
        BuildPlan::NotYet
    }
}

/// Everything that a build takes to its thread.
struct BuildInputs {
    previous_drawing: Option<Drawing>,
    previous_buffers: Option<GpuGeometry>,
    stage: Stage,
    scene: Scene,
    gpu: Option<Gpu>,
    pool: Option<Arc<ThreadPool>>,
}

/// Brings the drawing up to date, and uploads the parts of it that have changed.
fn build_geometry(inputs: BuildInputs) -> Result<DocumentGeometry, SceneError> {
    let BuildInputs { previous_drawing: mut drawing, previous_buffers, stage, scene, gpu, pool } = inputs;
    let mut update_drawing = || Drawing::update(&mut drawing, &stage, &scene);
    let changes = match pool {
        Some(pool) => pool.install(update_drawing),
        None => update_drawing(),
    };

    let mut buffers = previous_buffers.unwrap_or_default();
    if let Some(gpu) = &gpu {
        buffers.upload(gpu, &changes)?;
    }
    let drawing = drawing.expect("the scene was chosen to be drawable");
    Ok(DocumentGeometry { drawing, buffers, freshness: stage.freshness(&scene), scene })
}

fn finish_build(
    mut event: On<Finished<DocumentGeometry>>,
    mut commands: Commands,
    builds: Query<(&BuildJob, &ChildOf)>,
) {
    let Ok((build, child_of)) = builds.get(event.entity) else { return };
    let mut document = commands.entity(child_of.parent());
    if let Some(geometry) = event.value.take() {
        document.insert(geometry).remove::<Undrawable>();
    } else {
        document.insert(Undrawable(build.key.clone())).remove::<DocumentGeometry>();
    }
}

/// Drops everything that is on a failed device, or on its way there.
fn drop_all_geometry(
    event: On<GpuLost>,
    mut commands: Commands,
    documents: Query<(Entity, &Document, &DocumentStage), Allow<Disabled>>,
    builds: Query<Entity, With<BuildJob>>,
    mut graphics: ResMut<GpuState>,
) {
    *graphics = GpuState::Lost;
    for build in &builds {
        commands.entity(build).despawn();
    }
    for (entity, document, stage) in &documents {
        commands.entity(entity).remove::<DocumentGeometry>();
        if !event.is_worth_retrying {
            commands.entity(entity).insert(Undrawable(DrawingKey::new(stage, &document.scene)));
        }
    }
}

/// Frees the GPU's memory while a document waits behind a lesson.
fn drop_suspended_geometry(event: On<Suspended>, mut commands: Commands) {
    commands.entity(event.entity).remove::<DocumentGeometry>();
}
