//! The numbers behind a scene: its nudged mesh, and each method's centres, masses and eigenvectors.
//!
//! A stage is a cache. [`Stage::next_step`] says what it still lacks for a scene, and [`Stage::advance`]
//! computes that; the window does so in the background, and `render` before it draws.

pub mod causes;
pub mod flaws;
mod freshness;
mod live;
mod placing;
mod pose;
mod source;
mod spectrum;
mod steps;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flaws::Flaws;
pub use freshness::Freshness;
pub use live::StageChanges;
pub use source::SourceMesh;
use spectrum::Spectrum;
pub use steps::{AnalysisLevel, Step};

use dualvol_core::analysis::{Modes, Properties};
use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::internal::analysis::AccuracyError;
use dualvol_core::internal::centers::{Baseline, largest_inside_blend};
use dualvol_core::mesh::TetMesh;
use dualvol_core::operators;
use dualvol_core::progress::Progress;

use crate::quantities::{self, Column, Inputs, Need};
use crate::scene::nudges::Nudges;
use crate::scene::view::View;
use crate::scene::{Scene, SceneError};

/// A clone shares the large arrays.
#[derive(Clone)]
pub struct Stage {
    pub source: Arc<SourceMesh>,
    /// The mesh before single vertices were moved.
    pub jittered: Arc<TetMesh>,
    pub mesh: Arc<TetMesh>,
    /// The nudges that `mesh` answers.
    requested: Nudges,
    /// The same after moves were stopped short.
    pub applied: Nudges,
    /// How many vertices the jitter stopped short.
    pub stopped_by_jitter: usize,
    duals: Vec<Dual>,
    /// The last whole solve of the optimized dual, from which a few moved vertices are solved quickly.
    baseline: Option<Arc<Baseline>>,
    /// What a method without eigenvectors of its own takes its signs from.
    latest_modes: Option<Arc<Modes>>,
    /// Changes whenever anything that could be drawn does, and never returns to an earlier value.
    pub revision: u64,
}

/// A method with the options that it reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    pub method: Method,
    pub options: Options,
}

/// One method's results.
#[derive(Clone)]
pub struct Dual {
    pub recipe: Recipe,
    pub centers: Arc<Centers>,
    pub masses: Arc<Vec<f64>>,
    pub accuracy: Accuracy,
    pub properties: Latest<Properties>,
    pub flaws: Latest<Arc<Flaws>>,
    pub poisson_error: Latest<Result<f64, AccuracyError>>,
    pub spectrum: Option<Spectrum>,
    /// The name and result of the last quantity that needed a solve of its own.
    solved: Option<(&'static str, Solution)>,
    /// The share that `blend` chose for itself.
    pub blend_share: Option<f64>,
    /// Whether the centres were solved from the baseline, so that their last digits depend on earlier shapes.
    is_from_baseline: bool,
    /// How long the centres took.
    pub seconds: f64,
}

type Solution = Result<Arc<Vec<f64>>, SceneError>;

/// A measurement that is kept while the next is made, so that the panels do not blink.
#[derive(Clone)]
pub struct Latest<T> {
    pub value: Option<T>,
    /// Whether it is of the present centres.
    pub is_current: bool,
}

impl<T> Latest<T> {
    const NONE: Self = Self { value: None, is_current: false };

    fn of(value: T) -> Self {
        Self { value: Some(value), is_current: true }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accuracy {
    Exact,
    /// A valid dual on the way to the optimum.
    Converging,
    /// Solved only near the vertex that moved.
    Patched,
    /// Of an earlier shape, and not to be shown.
    Stale,
}

impl Scene {
    pub fn recipe(&self, method: Method) -> Recipe {
        Recipe { method, options: self.options(method) }
    }

    /// The recipes that the picture needs.
    pub fn recipes(&self) -> Vec<Recipe> {
        self.panes().into_iter().chain(self.view.difference).map(|method| self.recipe(method)).collect()
    }
}

impl Dual {
    fn new(mesh: &TetMesh, recipe: Recipe, centers: Centers, accuracy: Accuracy) -> Self {
        Self {
            recipe,
            masses: Arc::new(operators::masses(mesh, &centers)),
            centers: Arc::new(centers),
            accuracy,
            properties: Latest::NONE,
            flaws: Latest::NONE,
            poisson_error: Latest::NONE,
            spectrum: None,
            solved: None,
            blend_share: (recipe.method == Method::Blend && recipe.options.blend.is_none())
                .then(|| largest_inside_blend(mesh)),
            is_from_baseline: false,
            seconds: 0.0,
        }
    }

    /// What the view's quantity needs beyond the centres, once it is there.
    fn solution(&self, view: &View) -> Option<&[f64]> {
        match quantities::need_of(view) {
            Need::Centers => None,
            Need::Spectrum => Some(self.spectrum.as_ref()?.mode(view.eigenvector.mode)?.1),
            Need::Solve(_) => Some(self.solved(view)?.as_ref().ok()?),
        }
    }

    /// How the solve of the view's quantity ended, once it has.
    pub fn solved(&self, view: &View) -> Option<&Solution> {
        let (name, solution) = self.solved.as_ref()?;
        (quantities::of(view)?.name() == *name).then_some(solution)
    }

    /// The shape has changed under everything that was derived from the centres.
    fn outdate(&mut self, accuracy: Accuracy) {
        (self.accuracy, self.solved) = (accuracy, None);
        [self.properties.is_current, self.flaws.is_current, self.poisson_error.is_current] = [false; 3];
        self.spectrum.iter_mut().for_each(|spectrum| spectrum.is_current = false);
    }
}

impl Stage {
    /// Reads the scene's mesh and nudges it.
    pub fn load(scene: &Scene, progress: &Progress) -> Result<Self, SceneError> {
        let source = Arc::new(SourceMesh::load(&scene.mesh, progress)?);
        source.check(scene)?;
        let mesh = Arc::new(source.mesh.clone());
        let mut stage = Self {
            source,
            jittered: mesh.clone(),
            mesh,
            requested: Nudges::default(),
            applied: Nudges::default(),
            stopped_by_jitter: 0,
            duals: Vec::new(),
            baseline: None,
            latest_modes: None,
            revision: fresh_revision(),
        };
        if scene.nudges != stage.requested {
            stage.reshape(scene)?;
        }
        Ok(stage)
    }

    /// The results for the present shape, final or not.
    pub fn dual(&self, recipe: Recipe) -> Option<&Dual> {
        self.any_dual(recipe).filter(|dual| dual.accuracy != Accuracy::Stale)
    }

    /// The latest results, even for an earlier shape.
    pub fn any_dual(&self, recipe: Recipe) -> Option<&Dual> {
        self.duals.iter().find(|dual| dual.recipe == recipe)
    }

    /// A dual of this stage as the view's quantity sees it.
    pub fn inputs<'a>(&'a self, dual: &'a Dual, view: &'a View) -> Inputs<'a> {
        Inputs {
            view,
            builtin: self.source.reference.builtin_name(),
            method: dual.recipe.method,
            options: dual.recipe.options,
            column: Column::of(view, &self.mesh),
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
        self.has_source_of(scene) && self.requested == scene.nudges
    }

    /// The scene as it must be saved to make the present picture again.
    pub fn pinned_down(&self, scene: &Scene) -> Scene {
        let mut scene = scene.clone();
        if self.has_source_of(&scene) {
            scene.mesh = self.source.reference.clone();
        }
        if let Some(samples) = self.mode_samples(&scene) {
            scene.view.eigenvector.samples = samples;
        }
        scene
    }

    /// Keeps one dual a method, with what its successor should follow.
    fn store(&mut self, mut dual: Dual) {
        // A final result where there was none to draw outdates no drawing, so a survey leaves the picture be.
        let was_drawable =
            |other: &Dual| other.recipe.method == dual.recipe.method && other.accuracy != Accuracy::Stale;
        if dual.accuracy != Accuracy::Exact || self.duals.iter().any(was_drawable) {
            self.revision = fresh_revision();
        }
        if let Some(place) = self.duals.iter().position(|other| other.recipe.method == dual.recipe.method) {
            let mut earlier = self.duals.swap_remove(place);
            earlier.outdate(Accuracy::Stale);
            (dual.spectrum, dual.properties) = (earlier.spectrum, earlier.properties);
            (dual.flaws, dual.poisson_error) = (earlier.flaws, earlier.poisson_error);
        }
        self.duals.push(dual);
    }

    fn dual_mut(&mut self, recipe: Recipe) -> &mut Dual {
        self.duals.iter_mut().find(|dual| dual.recipe == recipe).expect("centres come before all other steps")
    }
}

fn fresh_revision() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
