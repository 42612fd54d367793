//! What a drawing depends on, as a value that can be compared to see whether it must be rebuilt.
//!
//! Every field of the view counts unless it is reset here, so a new field is never missed.

use crate::scene::Scene;
use crate::scene::camera::UpAxis;
use crate::scene::style::Theme;
use crate::scene::view::{Eigenvector, Layer, Shape, View};
use crate::stage::{Recipe, Stage};

/// Equal keys give equal drawings.
#[derive(Clone, PartialEq)]
pub struct DrawingKey {
    pub(super) records: RecordsKey,
    lists: ListsKey,
    /// The stage's revision, if the picture has a sketch. A sketch has its own positions, which no patch reaches.
    sketch_revision: Option<u64>,
}

/// What the records depend on.
#[derive(Clone, PartialEq)]
pub(super) struct RecordsKey {
    /// The stage's revision.
    pub revision: u64,
    recipes: Vec<Recipe>,
    shape: Shape,
    view: View,
}

/// What the visible lists and the shadow depend on, beside the records.
#[derive(Clone, PartialEq)]
struct ListsKey {
    view: View,
    up: UpAxis,
    /// The theme, if the picture has a sketch. A sketch has its own colours.
    sketch_theme: Option<Theme>,
}

impl DrawingKey {
    pub fn new(stage: &Stage, scene: &Scene) -> Self {
        let defaults = Scene::default();
        let lists_view = view_for_lists(&scene.view, &defaults);

        // These fields only choose what is visible, and the records describe everything.
        let View { filter, cut, layers, selection, isolate, hidden_regions, .. } = defaults.view;
        let records_view =
            View { filter, cut, layers, selection, isolate, hidden_regions, ..lists_view.clone() };

        let shape = scene.view.shape();
        let has_sketch = has_sketch(&scene.view);
        Self {
            records: RecordsKey {
                revision: stage.revision,
                recipes: scene.recipes(),
                shape,
                view: records_view,
            },
            lists: ListsKey {
                view: lists_view,
                up: scene.camera.up,
                sketch_theme: has_sketch.then_some(scene.style.theme),
            },
            sketch_revision: has_sketch.then_some(stage.revision),
        }
    }

    /// Whether the two keys differ at most in the stage's revision.
    pub fn equals_except_revision(&self, other: &Self) -> bool {
        self.records.recipes == other.records.recipes && self.lists == other.lists
    }
}

fn has_sketch(view: &View) -> bool {
    let has_sketched_layer = view.has_layer(Layer::Glass) || view.has_layer(Layer::NegativeWeights);
    view.shape() == Shape::Section || view.explained().is_some() || has_sketched_layer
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

    // The shaders mark a selected vertex without a list, so it matters only if it is isolated or explained.
    if view.isolate.is_none() && view.explained().is_none() && view.selected_vertex().is_some() {
        view.selection = None;
    }
    view
}
