//! The open scene, as an entity.
//!
//! One document is on screen at a time. A lesson suspends the one before it by making it [`Disabled`], which
//! hides it from every query that does not ask for disabled entities.
//!
//! [`Disabled`]: bevy::ecs::entity_disabling::Disabled

pub(super) mod history;
pub(super) mod lesson;

use std::path::PathBuf;

use bevy::prelude::*;
use dualvol_pictures::lessons::Lesson;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::scene::view::Element;
use dualvol_pictures::stage::{SourceMesh, Stage};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(lesson::plugin);
}

/// A scene that the user has open. Its entity also holds what is computed for the scene, and is the ancestor
/// of its panes, jobs and gestures.
///
/// Only a navigation spawns or despawns a document, because it first asks about unsaved nudges.
#[derive(Component)]
pub(crate) struct Document {
    pub scene: Scene,
    /// The scene as it was opened, or last saved.
    pub saved: Scene,
    /// The scene file that Save writes to.
    pub path: Option<PathBuf>,
    /// The lesson that this document shows, if it is one.
    pub lesson: Option<&'static Lesson>,
}

/// What has been computed for a document. Every document has one, which may lag behind the scene, even by a
/// whole mesh.
#[derive(Component, Deref, DerefMut)]
pub(crate) struct DocumentStage(pub Stage);

/// A document has been spawned.
#[derive(EntityEvent)]
pub(crate) struct Opened {
    pub entity: Entity,
    /// The file that the document was read from.
    pub input: Option<PathBuf>,
}

/// A document is about to be despawned. The user has agreed to lose whatever is unsaved.
#[derive(EntityEvent)]
pub(crate) struct Closing {
    pub entity: Entity,
}

/// A document is about to leave the screen, and stays open behind a lesson.
#[derive(EntityEvent)]
pub(crate) struct Suspended {
    pub entity: Entity,
}

impl Document {
    /// Whether closing the document would lose nudges that the user may want to keep.
    pub(crate) fn has_unsaved_nudges(&self) -> bool {
        let nudges = &self.scene.nudges;
        *nudges != self.saved.nudges && *nudges != Nudges::default() && !self.has_only_exercise_nudges()
    }

    /// Some lessons ask the user to drag the centres, or one vertex. Such nudges are not worth saving.
    fn has_only_exercise_nudges(&self) -> bool {
        let nudges = &self.scene.nudges;
        let lesson_vertex = self.scene.lesson_walk.map(|walk| walk.vertex);
        let asks_for_dragging = self.has_center_handles() || self.has_mass_map();
        asks_for_dragging
            && nudges.moves.keys().all(|&vertex| Some(vertex) == lesson_vertex)
            && nudges.jitter.is_none()
    }

    /// Whether this is a lesson in which the centres can be dragged.
    pub(crate) fn has_center_handles(&self) -> bool {
        self.lesson.is_some_and(|lesson| lesson.has_center_handles)
    }

    /// Whether this is a lesson that maps the mass of a vertex.
    pub(crate) fn has_mass_map(&self) -> bool {
        self.lesson.is_some_and(|lesson| lesson.has_mass_map)
    }

    /// Whether the stage numbers its vertices and tets as the scene does.
    ///
    /// It does not while a lesson's mesh of another size is being made. None of the stage's indices may then
    /// get into the scene.
    pub(crate) fn is_numbered_like(&self, stage: &Stage) -> bool {
        stage.has_source_of(&self.scene) || self.lesson.is_some_and(|lesson| !lesson.control.is_discrete())
    }

    /// Whether indices of vertices and tets that were found on `source` some frames ago are still valid.
    pub(crate) fn accepts_indices_from(&self, source: &SourceMesh, stage: &Stage) -> bool {
        self.is_numbered_like(stage)
            && source.mesh.points().len() == stage.source.mesh.points().len()
            && source.mesh.tets().len() == stage.source.mesh.tets().len()
    }

    /// The selected element, if the stage's mesh has it.
    pub(crate) fn selection_on(&self, stage: &Stage) -> Option<Element> {
        let element = self.scene.view.selection?;
        let is_on_stage = self.is_numbered_like(stage) && !stage.source.vertices_of(element).is_empty();
        is_on_stage.then_some(element)
    }

    /// The name that titles show: the lesson's title, or else the mesh's name.
    pub(crate) fn name(&self) -> String {
        match self.lesson {
            Some(lesson) => lesson.title.to_owned(),
            None => self.scene.mesh.name(),
        }
    }
}

/// The entity of the document on screen.
pub(super) fn open_document(world: &mut World) -> Option<Entity> {
    world.query_filtered::<Entity, With<Document>>().single(world).ok()
}

/// Changes the scene of the document on screen, if there is one.
pub(super) fn edit_scene(world: &mut World, change: impl FnOnce(&mut Scene)) {
    if let Ok(mut document) = world.query::<&mut Document>().single_mut(world) {
        change(&mut document.scene);
    }
}
