//! What a drawing depends on. A view's fields count unless they are set aside here, so a new one is never missed.

use crate::scene::Scene;
use crate::scene::camera::UpAxis;
use crate::scene::view::{Eigenvector, View};
use crate::stage::{Recipe, Stage};

/// Equal bases give equal drawings.
#[derive(Clone, PartialEq)]
pub struct DrawingKey {
    pub(super) records: RecordsKey,
    pub(super) lists: (View, UpAxis),
}

#[derive(Clone, PartialEq)]
pub(super) struct RecordsKey {
    pub revision: u64,
    recipes: Vec<Recipe>,
    view: View,
}

impl DrawingKey {
    /// Whether they differ at most in how far the stage had come.
    pub fn asks_the_same(&self, other: &Self) -> bool {
        self.records.recipes == other.records.recipes && self.lists == other.lists
    }

    pub fn new(stage: &Stage, scene: &Scene) -> Self {
        let (plain, mut reduced) = (Scene::default(), Scene { view: scene.view.clone(), ..Scene::default() });
        for setting in Scene::settings().filter(|setting| setting.is_cosmetic) {
            (setting.set)(&mut reduced, (setting.get)(&plain));
        }
        let mut view = reduced.view;
        // The stage's revision stands for the rest of the eigenproblem.
        view.eigenvector = Eigenvector { mode: view.eigenvector.mode, ..Eigenvector::default() };
        // A selected vertex is marked without a list.
        view.selection =
            view.selection.filter(|_| view.isolate.is_some() || view.selected_vertex().is_none());
        let View { filter, cut, layers, selection, isolate, hidden_regions, .. } = plain.view;
        let whole = View { filter, cut, layers, selection, isolate, hidden_regions, ..view.clone() };
        Self {
            records: RecordsKey { revision: stage.revision, recipes: scene.recipes(), view: whole },
            lists: (view, scene.camera.up),
        }
    }
}
