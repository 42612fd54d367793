//! Keeps the drawing and the card's buffers up with the stage: by a patch for one moving vertex, and in a job
//! for the rest, so that no frame's work grows with the mesh.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;
use dualvol_core::internal::mesh::sorted_unique;
use dualvol_pictures::drawing::{Drawing, DrawingKey};
use dualvol_pictures::quantities::{Need, need_of};
use dualvol_pictures::scene::Scene;
use dualvol_pictures::stage::{Freshness, StageChanges};
use dualvol_render::{Geometry, Gpu};

use super::solving::{self, Trail};
use crate::document::{Document, DocumentStage, Suspended};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::jobs::{Finished, Job};

/// More tets than this are no patch.
const MOST_PATCHED_TETS: usize = 8000;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Graphics>()
        .init_resource::<PatchTime>()
        .insert_resource(Builders(rayon::ThreadPoolBuilder::new().build().ok().map(Arc::new)))
        .add_observer(finish)
        .add_observer(forget)
        .add_observer(|event: On<Suspended>, mut commands: Commands| {
            commands.entity(event.entity).remove::<DocumentGeometry>();
        })
        .add_systems(EguiPrimaryContextPass, patch.in_set(Phase::Follow).after(solving::follow))
        .add_systems(Last, start.in_set(Phase::Start));
}

#[derive(Resource, Default)]
pub(crate) enum Graphics {
    /// There is no window, and drawings go nowhere.
    #[default]
    Absent,
    Ready(Gpu),
    /// Until a new device has been found.
    Lost,
}

impl Graphics {
    pub(crate) fn gpu(&self) -> Option<&Gpu> {
        if let Self::Ready(gpu) = self { Some(gpu) } else { None }
    }
}

/// The device has failed, and all buffers with it.
#[derive(Event)]
pub(crate) struct GraphicsLost {
    /// Whether the same picture should be tried again.
    pub is_worth_retrying: bool,
}

/// On a document: the geometry that its picture is drawn from.
#[derive(Component, Clone)]
pub(crate) struct DocumentGeometry {
    pub drawing: Drawing,
    pub geometry: Geometry,
    /// The scene that it was made for, and how far the stage had come with that.
    pub scene: Scene,
    pub freshness: Freshness,
}

/// On a document: what could not be drawn. Anything else is tried.
#[derive(Component)]
pub(crate) struct Undrawable(pub DrawingKey);

/// What following the last move cost this thread.
#[derive(Resource, Default)]
pub(crate) struct PatchTime(pub Duration);

/// On a job.
#[derive(Component)]
pub(crate) struct Build(DrawingKey);

/// The geometry's own threads: rayon's usual ones may be deep in a factorization.
#[derive(Resource)]
struct Builders(Option<Arc<rayon::ThreadPool>>);

fn patch(
    open: Single<(&Document, &DocumentStage, &mut Trail, Option<&mut DocumentGeometry>)>,
    builds: Query<(), With<Build>>,
    graphics: Res<Graphics>,
    mut time: ResMut<PatchTime>,
) {
    let (Document { scene, .. }, stage, mut trail, drawn) = open.into_inner();
    if let Some(mut drawn) = drawn
        && let Some(first) =
            trail.steps.iter().position(|step| step.from_revision == drawn.drawing.revision())
        && trail.steps[first..].iter().all(|step| step.tets.len() <= MOST_PATCHED_TETS)
    {
        let (started, steps): (_, &[StageChanges]) = (Instant::now(), &trail.steps[first..]);
        let tets = sorted_unique(steps.iter().flat_map(|step| step.tets.iter().copied()));
        if let Some(patches) = drawn.drawing.follow(stage, scene, &tets) {
            graphics.gpu().into_iter().for_each(|gpu| drawn.geometry.patch(gpu, &patches));
            (drawn.scene, drawn.freshness) = (scene.clone(), stage.freshness(scene));
            time.0 = started.elapsed() + steps[steps.len() - 1].time;
        }
    }
    // What a running job delivers will be behind the stage by these steps.
    if builds.is_empty() {
        trail.steps.clear();
    }
}

type Drawable<'a> = (
    Entity,
    &'a Document,
    &'a DocumentStage,
    &'a Trail,
    Option<&'a DocumentGeometry>,
    Option<&'a Undrawable>,
);

fn start(
    mut commands: Commands,
    open: Single<Drawable>,
    builds: Query<(), With<Build>>,
    (graphics, builders): (Res<Graphics>, Res<Builders>),
    (now, mut frame_requests): (Res<FrameStart>, ResMut<FrameRequests>),
) {
    let (entity, document, stage, trail, drawn, undrawable) = *open;
    let Some(scene) = stage.nearest_drawable(&document.scene) else { return };
    // A lesson keeps its last picture until the next has its colours and labels, or they would blink.
    let lacks_values =
        || !matches!(need_of(&scene.view), Need::Centers) && stage.freshness(&scene) != Freshness::Exact;
    if document.lesson.is_some() && drawn.is_some() && lacks_values() {
        return;
    }
    let key = DrawingKey::new(stage, &scene);
    if !builds.is_empty()
        || matches!(*graphics, Graphics::Lost)
        || undrawable.is_some_and(|failed| failed.0 == key)
    {
        return;
    }
    let mut before = drawn;
    if let Some(drawn) = drawn.filter(|drawn| drawn.drawing.key == key) {
        // Patches leave the colour scale and the lists behind. A solve that is still to come renews those too.
        if !(drawn.drawing.is_patched && stage.is_ready(&scene)) {
            return;
        }
        if !trail.is_resting(&now) {
            return frame_requests.keep_waiting();
        }
        before = None;
    }
    let (mut drawing, geometry) = before.map(|drawn| (drawn.drawing.clone(), drawn.geometry.clone())).unzip();
    let (stage, gpu, threads) = (stage.0.clone(), graphics.gpu().cloned(), builders.0.clone());
    let job = Job::new(move |_| {
        let mut update = || Drawing::update(&mut drawing, &stage, &scene);
        let changes = if let Some(threads) = threads { threads.install(update) } else { update() };
        let mut geometry = geometry.unwrap_or_default();
        gpu.iter().try_for_each(|gpu| geometry.take(gpu, &changes))?;
        let drawing = drawing.expect("the scene was chosen to be drawable");
        Ok(DocumentGeometry { drawing, geometry, freshness: stage.freshness(&scene), scene })
    });
    commands.spawn((job, Build(key), ChildOf(entity)));
}

fn finish(
    mut event: On<Finished<DocumentGeometry>>,
    mut commands: Commands,
    builds: Query<(&Build, &ChildOf)>,
) {
    let Ok((Build(key), owner)) = builds.get(event.entity) else { return };
    let mut document = commands.entity(owner.parent());
    match event.value.take() {
        Some(drawn) => document.insert(drawn).remove::<Undrawable>(),
        None => document.insert(Undrawable(key.clone())).remove::<DocumentGeometry>(),
    };
}

fn forget(
    event: On<GraphicsLost>,
    mut commands: Commands,
    documents: Query<(Entity, &Document, &DocumentStage), Allow<Disabled>>,
    builds: Query<Entity, With<Build>>,
    mut graphics: ResMut<Graphics>,
) {
    *graphics = Graphics::Lost;
    builds.iter().for_each(|build| commands.entity(build).despawn());
    for (entity, document, stage) in &documents {
        let undrawable = Undrawable(DrawingKey::new(stage, &document.scene));
        commands
            .entity(entity)
            .remove::<DocumentGeometry>()
            .insert_if(undrawable, || !event.is_worth_retrying);
    }
}
