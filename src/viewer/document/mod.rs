//! The open scene, as an entity.
//!
//! One document is open at a time. A lesson shelves the one before it by making it [`Disabled`], which hides it
//! from every query that does not ask for it.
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

#[derive(Component)]
pub(crate) struct Document {
    pub scene: Scene,
    /// The scene as it was opened, or last saved.
    pub saved: Scene,
    /// The scene file that Save writes to.
    pub path: Option<PathBuf>,
    pub lesson: Option<&'static Lesson>,
}

/// What has been computed for a document. It may be behind the scene, even by a whole mesh.
#[derive(Component, Deref, DerefMut)]
pub(crate) struct DocumentStage(pub Stage);

/// A document has been spawned.
#[derive(EntityEvent)]
pub(crate) struct Opened {
    pub entity: Entity,
    /// The file that it was read from.
    pub input: Option<PathBuf>,
}

/// A document is about to be despawned, with the user's consent to losing whatever is unsaved.
#[derive(EntityEvent)]
pub(crate) struct Closing {
    pub entity: Entity,
}

/// A document leaves the screen, and stays open behind a lesson.
#[derive(EntityEvent)]
pub(crate) struct Suspended {
    pub entity: Entity,
}

impl Document {
    pub(crate) fn has_unsaved_nudges(&self) -> bool {
        let nudges = &self.scene.nudges;
        // Dragging the centres, or the one vertex, is what such a lesson asks for, and nothing to lose.
        let is_asked_for = |&vertex: &usize| self.scene.walker.is_some_and(|(walker, _)| walker == vertex);
        let is_exercise = (self.has_center_handles() || self.has_mass_map())
            && nudges.moves.keys().all(is_asked_for)
            && nudges.jitter.is_none();
        *nudges != self.saved.nudges && *nudges != Nudges::default() && !is_exercise
    }

    pub(crate) fn has_center_handles(&self) -> bool {
        self.lesson.is_some_and(|lesson| lesson.has_center_handles)
    }

    pub(crate) fn has_mass_map(&self) -> bool {
        self.lesson.is_some_and(|lesson| lesson.has_mass_map)
    }

    /// Whether the stage numbers its vertices and tets as the scene does. It does not while a lesson's mesh of
    /// another size is on its way, and then none of its numbers may get into the scene.
    pub(crate) fn is_numbered_like(&self, stage: &Stage) -> bool {
        stage.has_source_of(&self.scene) || self.lesson.is_some_and(|lesson| !lesson.control.is_whole())
    }

    /// Whether numbers that were found on `source` some frames ago still hold.
    pub(crate) fn takes_numbers_from(&self, source: &SourceMesh, stage: &Stage) -> bool {
        let counts = |source: &SourceMesh| (source.mesh.points().len(), source.mesh.tets().len());
        self.is_numbered_like(stage) && counts(source) == counts(&stage.source)
    }

    /// The selection, if the stage has it.
    pub(crate) fn selection_on(&self, stage: &Stage) -> Option<Element> {
        let is_there = |&element: &Element| !stage.source.vertices_of(element).is_empty();
        self.scene.view.selection.filter(|element| self.is_numbered_like(stage) && is_there(element))
    }

    /// For titles.
    pub(crate) fn name(&self) -> String {
        self.lesson.map_or_else(|| self.scene.mesh.name(), |lesson| lesson.title.to_owned())
    }
}

/// The document on screen.
pub(super) fn open_document(world: &mut World) -> Option<Entity> {
    world.query_filtered::<Entity, With<Document>>().single(world).ok()
}
