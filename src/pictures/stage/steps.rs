//! What a stage lacks for a scene, and the work that supplies it.

use std::sync::Arc;

use dualvol_core::analysis::Properties;
use dualvol_core::centers::Method;
use dualvol_core::internal::analysis::poisson_error;
use dualvol_core::internal::mesh::jitter;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::{Cancelled, Progress};

use super::flaws::Flaws;
use super::{Accuracy, Dual, Latest, Recipe, Stage, fresh_revision};
use crate::quantities::{self, Need};
use crate::scene::{Scene, SceneError};

/// How much is wanted beyond the picture. Each level includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum AnalysisLevel {
    PictureOnly,
    #[default]
    ShownProperties,
    AllCenters,
    AllProperties,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Load,
    Reshape,
    Centers(Recipe),
    Spectrum(Recipe),
    /// The solve that the view's quantity asks for.
    Solution(Recipe),
    Properties(Recipe),
    Flaws(Recipe),
    PoissonError(Recipe),
}

/// Sees the stage whenever it has something new to show.
pub(crate) type Watcher<'a> = &'a mut dyn FnMut(&Stage);

impl Stage {
    /// The most urgent work that is left, if any.
    pub fn next_step(&self, scene: &Scene, analysis_level: AnalysisLevel) -> Option<Step> {
        if !self.has_source_of(scene) {
            return Some(Step::Load);
        }
        if self.requested != scene.nudges {
            return Some(Step::Reshape);
        }
        let mut shown = scene.recipes();
        // The quick methods come first, so that no panel waits for the slow one.
        shown.sort_by_key(|recipe| recipe.method == Method::Optimized);
        let all: Vec<Recipe> = Method::ALL.iter().map(|&method| scene.recipe(method)).collect();
        let lacking = |recipes: &[Recipe], has: &dyn Fn(&Dual) -> bool| {
            recipes.iter().copied().find(|&recipe| !self.dual(recipe).is_some_and(has))
        };
        let centers = |recipes| lacking(recipes, &|dual| dual.accuracy == Accuracy::Exact).map(Step::Centers);
        let properties = |recipes| lacking(recipes, &|dual| dual.properties.is_current).map(Step::Properties);
        let flaws = || lacking(&shown, &|dual| dual.flaws.is_current).map(Step::Flaws);
        let errors = || lacking(&all, &|dual| dual.poisson_error.is_current).map(Step::PoissonError);
        let function = || match quantities::need_of(&scene.view) {
            Need::Spectrum => {
                let answers = |dual: &Dual| {
                    dual.spectrum.as_ref().is_some_and(|found| found.answers(&scene.view.eigenvector))
                };
                lacking(&scene.recipes(), &answers).map(Step::Spectrum)
            }
            Need::Solve(_) => lacking(&shown, &|dual| dual.solved(&scene.view).is_some()).map(Step::Solution),
            Need::Centers => None,
        };
        (centers(&shown).or_else(function))
            .or_else(|| {
                flaws()
                    .or_else(|| properties(&shown))
                    .filter(|_| analysis_level >= AnalysisLevel::ShownProperties)
            })
            .or_else(|| centers(&all).filter(|_| analysis_level >= AnalysisLevel::AllCenters))
            .or_else(|| {
                properties(&all).or_else(errors).filter(|_| analysis_level >= AnalysisLevel::AllProperties)
            })
    }

    /// Whether the picture is final.
    pub fn is_ready(&self, scene: &Scene) -> bool {
        self.next_step(scene, AnalysisLevel::PictureOnly).is_none()
    }

    /// The finished stage that a figure, a movie or an export is made from. Every file that the window
    /// computes gets its numbers here, and never from an iterate, a patch or the baseline.
    pub fn for_files(mut self, scene: &Scene, progress: &Progress) -> Result<Self, SceneError> {
        self.duals
            .iter_mut()
            .filter(|dual| dual.is_from_baseline)
            .for_each(|dual| dual.outdate(Accuracy::Stale));
        self.advance(scene, AnalysisLevel::PictureOnly, progress, None)?;
        Ok(self)
    }

    /// Does all the work that is left. With a watcher someone is waiting, and the baseline is used to save time.
    pub fn advance(
        &mut self,
        scene: &Scene,
        analysis_level: AnalysisLevel,
        progress: &Progress,
        mut watcher: Option<Watcher>,
    ) -> Result<(), SceneError> {
        while let Some(step) = self.next_step(scene, analysis_level) {
            progress.report("starting", 0.0).map_err(SceneError::new)?;
            let failure = |recipe: Recipe, cause: &dyn std::fmt::Display| {
                SceneError(format!("{}: {}: {cause}", scene.mesh.name(), recipe.method))
            };
            match step {
                Step::Load => {
                    let latest_modes = self.latest_modes.take();
                    let count = self.mesh.points().len();
                    *self = Self::load(scene, progress)?;
                    // The meshes of one family, such as a lesson's, keep their colours.
                    self.latest_modes = latest_modes.filter(|_| count == self.mesh.points().len());
                }
                Step::Reshape => self.reshape(scene)?,
                Step::Centers(recipe) => {
                    let watcher = watcher.as_mut().map(|watcher| &mut **watcher as Watcher);
                    self.place_centers(scene, recipe, progress, watcher)
                        .map_err(|cause| failure(recipe, &cause))?;
                }
                Step::Spectrum(recipe) => {
                    self.solve_spectrum(scene, recipe, progress).map_err(SceneError::new)?
                }
                Step::Solution(recipe) => {
                    self.solve_quantity(scene, recipe, progress).map_err(SceneError::new)?
                }
                Step::Properties(recipe) => {
                    let centers = self.dual_mut(recipe).centers.clone();
                    let measured = Properties::measure(&*self.mesh, &centers, progress)
                        .map_err(|cause| failure(recipe, &cause))?;
                    self.dual_mut(recipe).properties = Latest::of(measured);
                }
                Step::Flaws(recipe) => {
                    let Dual { centers, masses, .. } = self.dual_mut(recipe).clone();
                    self.dual_mut(recipe).flaws =
                        Latest::of(Flaws::find(&self.mesh, &centers, &masses).into());
                }
                Step::PoissonError(recipe) => {
                    let centers = self.dual_mut(recipe).centers.clone();
                    let error = poisson_error(&self.mesh, &centers, progress);
                    progress.check().map_err(SceneError::new)?;
                    self.dual_mut(recipe).poisson_error = Latest::of(error);
                }
            }
            watcher.iter_mut().for_each(|watcher| watcher(self));
        }
        Ok(())
    }

    /// A problem with no answer is a result too, so that the other panels keep theirs.
    fn solve_quantity(
        &mut self,
        scene: &Scene,
        recipe: Recipe,
        progress: &Progress,
    ) -> Result<(), Cancelled> {
        let wanted = quantities::of(&scene.view).map(|quantity| (quantity.name(), quantity.need()));
        if let (Some((name, Need::Solve(solve))), Some(dual)) = (wanted, self.dual(recipe)) {
            let solution = solve(&self.inputs(dual, &scene.view), progress).map(Arc::new);
            progress.check()?;
            self.dual_mut(recipe).solved = Some((name, solution));
            self.revision = fresh_revision();
        }
        Ok(())
    }

    pub(super) fn reshape(&mut self, scene: &Scene) -> Result<(), SceneError> {
        self.source.check(scene)?;
        if self.requested.jitter != scene.nudges.jitter {
            let rest = &self.source.mesh;
            let (mesh, stopped) = scene
                .nudges
                .jitter
                .map_or_else(|| (rest.clone(), 0), |by| jitter(rest, by.seed, by.amplitude));
            (self.jittered, self.stopped_by_jitter) = (Arc::new(mesh), stopped);
        }
        let (mesh, applied) = scene.nudges.move_vertices(&self.jittered);
        (self.mesh, self.applied, self.requested) = (Arc::new(mesh), applied, scene.nudges.clone());
        self.duals.iter_mut().for_each(|dual| dual.outdate(Accuracy::Stale));
        self.revision = fresh_revision();
        Ok(())
    }
}
