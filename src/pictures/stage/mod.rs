//! The numbers behind a scene: its nudged mesh, and each method's centres, masses and eigenvectors.
//!
//! A stage is a cache. [`Stage::next_step`] says what it still lacks for a scene, and the methods in `advance.rs`
//! compute that; the window does so in the background, and `render` before it draws. While one vertex is dragged,
//! [`Stage::follow_vertex_move`] updates the stage in place instead.

mod advance;
mod camera_guess;
pub mod causes;
mod differences;
mod dual;
pub mod flaws;
mod following;
mod freshness;
mod new_cut;
mod placing;
mod source;
mod spectrum;
mod steps;
mod work;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use dualvol_core::analysis::Modes;
use dualvol_core::centers::{Method, Options};
use dualvol_core::internal::centers::Baseline;
use dualvol_core::internal::mesh::{Jittered, jitter};
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;

use crate::quantities::{FieldColumn, QuantityInputs};
use crate::scene::nudges::{Jitter, Nudges};
use crate::scene::view::View;
use crate::scene::{Scene, SceneError};
use differences::Differences;
pub use dual::{Accuracy, Dual, Latest};
pub use following::StageChanges;
pub use freshness::Freshness;
pub(crate) use source::Neighborhood;
pub use source::{CutPlane, Lens, SourceMesh};
pub use steps::{AnalysisLevel, Step};

/// What has been computed for a scene so far. Cloning it is cheap, because a clone shares the large arrays.
#[derive(Clone)]
pub struct Stage {
    /// The mesh as it was read, without any nudges.
    pub source: Arc<SourceMesh>,
    /// The mesh after the jitter, and before single vertices were moved.
    pub jittered: Arc<TetMesh>,
    /// The mesh with all of its nudges. The duals are computed on it.
    pub mesh: Arc<TetMesh>,
    /// The nudges that the scene asked for when `mesh` was made.
    requested_nudges: Nudges,
    /// The nudges that `mesh` really has. They differ from the scene's where a move was stopped short.
    pub applied_nudges: Nudges,
    /// How many vertices the jitter stopped short.
    pub stopped_by_jitter: usize,
    /// The latest results, at most one for each method.
    duals: Vec<Dual>,
    /// Where the methods that were compared last differ most.
    differences: Latest<Arc<Differences>>,
    /// The last whole solve of the optimized dual, from which a few moved vertices are solved quickly.
    baseline: Option<Arc<Baseline>>,
    /// The eigenvectors that were found last, under any method. New ones take their signs from these.
    latest_modes: Option<Arc<Modes>>,
    /// A number that changes whenever anything that could be drawn does, and never returns to an earlier value.
    pub revision: u64,
}

/// A method with the options that it reads. On one shape, equal recipes give equal centres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    pub method: Method,
    pub options: Options,
}

impl Scene {
    pub fn recipe(&self, method: Method) -> Recipe {
        Recipe { method, options: self.options(method) }
    }

    /// The recipes that the picture needs: each pane's, and those of the methods that a difference is taken from or
    /// whose walls lie over a section.
    pub fn recipes(&self) -> Vec<Recipe> {
        let mut methods = self.panes();
        methods.extend(self.view.difference);
        methods.extend(self.view.other_walls());
        methods.into_iter().map(|method| self.recipe(method)).collect()
    }
}

impl Stage {
    /// Reads the scene's mesh and nudges it.
    pub fn load(scene: &Scene, progress: &Progress) -> Result<Self, SceneError> {
        let source = Arc::new(SourceMesh::load(&scene.mesh, progress)?);
        source.check_scene(scene)?;

        let mesh = Arc::new(source.mesh.clone());
        let mut stage = Self {
            source,
            jittered: mesh.clone(),
            mesh,
            requested_nudges: Nudges::default(),
            applied_nudges: Nudges::default(),
            stopped_by_jitter: 0,
            duals: Vec::new(),
            differences: Latest::NOT_MEASURED,
            baseline: None,
            latest_modes: None,
            revision: fresh_revision(),
        };
        if scene.nudges != stage.requested_nudges {
            stage.reshape(scene)?;
        }
        Ok(stage)
    }

    /// A recipe's results for the present shape, whether they are final or not.
    pub fn dual(&self, recipe: Recipe) -> Option<&Dual> {
        self.latest_dual(recipe).filter(|dual| dual.accuracy != Accuracy::Stale)
    }

    /// A recipe's latest results, even if they are for an earlier shape.
    pub fn latest_dual(&self, recipe: Recipe) -> Option<&Dual> {
        self.duals.iter().find(|dual| dual.recipe == recipe)
    }

    /// A dual of this stage as the view's quantity sees it.
    pub fn inputs<'a>(&'a self, dual: &'a Dual, view: &'a View) -> QuantityInputs<'a> {
        QuantityInputs {
            view,
            builtin: self.source.reference.builtin_name(),
            method: dual.recipe.method,
            options: dual.recipe.options,
            field_column: FieldColumn::of(view, &self.mesh),
            mesh: &self.mesh,
            centers: &dual.centers,
            masses: &dual.masses,
            solution: dual.solution(view),
        }
    }

    /// Whether the mesh is the scene's, however it is nudged.
    pub fn has_source_of(&self, scene: &Scene) -> bool {
        self.source.reference.is_same_mesh(&scene.mesh)
    }

    /// Whether the mesh is the scene's, with all of its nudges.
    pub fn has_shape_of(&self, scene: &Scene) -> bool {
        self.has_source_of(scene) && self.requested_nudges == scene.nudges
    }

    /// The scene as it must be saved to make the present picture again: with the hash of the mesh that was read,
    /// and with samples of the eigenvectors that are shown.
    pub fn scene_for_saving(&self, scene: &Scene) -> Scene {
        let mut scene = scene.clone();
        if self.has_source_of(&scene) {
            scene.mesh = self.source.reference.clone();
        }
        if let Some(samples) = self.mode_samples(&scene) {
            scene.view.eigenvector.samples = samples;
        }
        scene
    }

    /// Whether every one of `recipes` has results for the present shape.
    fn has_duals(&self, recipes: &[Recipe]) -> bool {
        recipes.iter().all(|&recipe| self.dual(recipe).is_some())
    }

    /// Gives the mesh the scene's nudges, which makes every dual stale.
    fn reshape(&mut self, scene: &Scene) -> Result<(), SceneError> {
        self.source.check_scene(scene)?;
        if self.requested_nudges.jitter != scene.nudges.jitter {
            self.set_jitter(scene.nudges.jitter);
        }

        let (mesh, applied) = scene.nudges.move_vertices(&self.jittered);
        self.mesh = Arc::new(mesh);
        self.applied_nudges = applied;
        self.requested_nudges = scene.nudges.clone();

        for dual in &mut self.duals {
            dual.outdate(Accuracy::Stale);
        }
        self.differences.is_current = false;
        self.revision = fresh_revision();
        Ok(())
    }

    fn set_jitter(&mut self, wanted: Option<Jitter>) {
        let Some(Jitter { seed, amplitude }) = wanted else {
            self.jittered = Arc::new(self.source.mesh.clone());
            self.stopped_by_jitter = 0;
            return;
        };
        let Jittered { mesh, stopped_count } = jitter(&self.source.mesh, seed, amplitude);
        self.jittered = Arc::new(mesh);
        self.stopped_by_jitter = stopped_count;
    }

    /// Keeps `dual` in place of the earlier one of its method.
    fn store(&mut self, mut dual: Dual) {
        let earlier_index = self.duals.iter().position(|other| other.recipe.method == dual.recipe.method);
        let earlier = earlier_index.map(|index| self.duals.swap_remove(index));

        // A final result outdates no drawing if there was none of its method to draw. So the picture is not
        // rebuilt while the methods that are not shown are computed for the panels.
        let was_drawable = earlier.as_ref().is_some_and(|earlier| earlier.accuracy != Accuracy::Stale);
        if was_drawable || dual.accuracy != Accuracy::Exact {
            self.revision = fresh_revision();
        }

        if let Some(earlier) = earlier {
            dual.inherit_measurements(earlier);
        }
        self.duals.push(dual);
    }

    /// The dual that a step after [`Step::Centers`] works from.
    fn placed_dual(&self, recipe: Recipe) -> &Dual {
        self.latest_dual(recipe).expect(CENTERS_COME_FIRST)
    }

    fn placed_dual_mut(&mut self, recipe: Recipe) -> &mut Dual {
        self.duals.iter_mut().find(|dual| dual.recipe == recipe).expect(CENTERS_COME_FIRST)
    }
}

const CENTERS_COME_FIRST: &str = "centres come before all other steps";

/// A revision that no stage has had before.
fn fresh_revision() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
