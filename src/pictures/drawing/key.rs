//! What a drawing depends on, as a value that can be compared to see whether it must be rebuilt.
//!
//! Every field of the view counts unless it is reset here, so a new field is never missed.

use crate::scene::Scene;
use crate::scene::camera::UpAxis;
use crate::scene::view::{Eigenvector, View};
use crate::stage::{Recipe, Stage};

/// Equal keys give equal drawings.
#[derive(Clone, PartialEq)]
pub struct DrawingKey {
    pub(super) records: RecordsKey,
    lists: ListsKey,
}

/// What the records depend on.
#[derive(Clone, PartialEq)]
pub(super) struct RecordsKey {
    /// The stage's revision.
    pub revision: u64,
    recipes: Vec<Recipe>,
    view: View,
}

/// What the visible lists and the shadow depend on, beside the records.
#[derive(Clone, PartialEq)]
struct ListsKey {
    view: View,
    up: UpAxis,
}

impl DrawingKey {
    pub fn new(stage: &Stage, scene: &Scene) -> Self {
        let defaults = Scene::default();
        let lists_view = view_for_lists(&scene.view, &defaults);

        // These fields only choose what is visible, and the records describe everything.
        let View { filter, cut, layers, selection, isolate, hidden_regions, .. } = defaults.view;
        let records_view =
            View { filter, cut, layers, selection, isolate, hidden_regions, ..lists_view.clone() };

        Self {
            records: RecordsKey { revision: stage.revision, recipes: scene.recipes(), view: records_view },
            lists: ListsKey { view: lists_view, up: scene.camera.up },
        }
    }

    /// Whether the two keys differ at most in the stage's revision.
    pub fn equals_except_revision(&self, other: &Self) -> bool {
        self.records.recipes == other.records.recipes && self.lists == other.lists
    }
}

/// A copy of `view` in which the fields that change neither a record nor a list have their defaults.
fn view_for_lists(view: &View, defaults: &Scene) -> View {
    let mut scene = Scene { view: view.clone(), ..Scene::default() };
    for setting in Scene::settings().filter(|setting| setting.is_cosmetic) {
        (setting.set)(&mut scene, (setting.get)(defaults));
    }
    let mut view = scene.view;

    // The stage's revision stands for the rest of the eigenproblem.
    view.eigenvector = Eigenvector { mode: view.eigenvector.mode, ..Eigenvector::default() };

    // The shaders mark a selected vertex without a list, so it matters only if it is isolated.
    if view.isolate.is_none() && view.selected_vertex().is_some() {
        view.selection = None;
    }
    view
}
