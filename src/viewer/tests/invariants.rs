//! Assertions of what must be true of the viewer after any frame, whatever the user has done.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::quantities::needs_spectrum;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::stage::{AnalysisLevel, Dual, Stage};

use super::harness::Harness;
use crate::document::lesson::MoveControl;
use crate::document::{Closing, Document, Opened};
use crate::files::navigation::Navigation;
use crate::picture::PictureInputs;
use crate::states::Modal;
use crate::work::geometry::{BuildJob, DocumentGeometry};
use crate::work::solving::SolveJob;

/// How far numbers may differ from those of a fresh start, as a fraction of the largest of them.
const TOLERANCE: f64 = 1e-4;
const COMPARED_EIGENVALUES: usize = 20;

/// The stage that `dualvol render` would compute, knowing nothing of how the scene came about.
pub(super) fn stage_from_scratch(scene: &Scene) -> Stage {
    let mut stage = Stage::load(scene, &Progress::default()).unwrap();
    stage.advance_by_whole_solves(scene, AnalysisLevel::PictureOnly, &Progress::default()).unwrap();
    stage
}

impl Harness {
    /// Asserts that nothing is doubled, no work is orphaned, the scene is valid, and no
    /// notice tells of a bug.
    pub(super) fn assert_sound(&mut self) {
        let counts = [
            self.count::<With<Document>>(),
            self.count::<With<Navigation>>(),
            self.count::<With<SolveJob>>(),
            self.count::<With<BuildJob>>(),
        ];
        assert!(counts.iter().all(|&count| count <= 1), "{counts:?}");

        for job in &self.pending_jobs {
            let has_entity = self.app.world().get_entity(job.entity).is_ok();
            assert!(has_entity || job.progress.is_cancelled(), "a task has no owner");
        }
        if let Some(document) = self.single::<Document>() {
            document.scene.validate().unwrap();
        }

        let notices = self.notices();
        assert!(!notices.contains("internal error"), "{notices}");
        assert!(!notices.contains("(counting from 0)"), "{notices}");
    }

    /// Asserts that the picture on screen is of the present scene, and that its numbers are
    /// those of a fresh start.
    pub(super) fn assert_exact(&mut self) {
        let scene = self.scene();
        let stage = self.stage();
        assert_eq!(self.single::<PictureInputs>().unwrap().scene, scene);

        let mut redrawn = None;
        Drawing::update(&mut redrawn, &stage, &scene);
        assert_same_drawing(&self.single::<DocumentGeometry>().unwrap().drawing, &redrawn.unwrap());
        assert_matches_fresh_start(&stage, &scene);
    }
}

fn assert_same_drawing(drawn: &Drawing, redrawn: &Drawing) {
    assert!(drawn.key == redrawn.key);
    assert_eq!(drawn.scale, redrawn.scale);
    assert_eq!(drawn.panes.len(), redrawn.panes.len());

    let bits = |values: &[f64]| values.iter().map(|value| value.to_bits()).collect::<Vec<_>>();
    for (pane, again) in drawn.panes.iter().zip(&redrawn.panes) {
        assert_eq!(pane.method, again.method);
        assert_eq!(pane.note, again.note);
        assert_eq!(pane.marks, again.marks);
        assert_eq!(bits(&pane.values), bits(&again.values));
    }
}

fn assert_matches_fresh_start(stage: &Stage, scene: &Scene) {
    let fresh = stage_from_scratch(scene);
    assert_eq!(stage.mesh.points(), fresh.mesh.points());
    for recipe in scene.recipes() {
        let found = stage.dual(recipe).unwrap();
        let expected = fresh.dual(recipe).unwrap();
        assert_close(&found.masses, &expected.masses, "masses");
        if needs_spectrum(&scene.view) {
            assert_close(&lowest_eigenvalues(found), &lowest_eigenvalues(expected), "eigenvalues");
        }
    }
}

/// There are none if the eigenproblem failed.
fn lowest_eigenvalues(dual: &Dual) -> Vec<f64> {
    match &dual.spectrum.as_ref().unwrap().modes {
        Ok(modes) => modes.values.iter().copied().take(COMPARED_EIGENVALUES).collect(),
        Err(_) => Vec::new(),
    }
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], what: &str) {
    let largest = expected.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let is_close =
        found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= TOLERANCE * largest);
    assert!(is_close && found.len() == expected.len(), "{what}: {found:?} for {expected:?}");
}

/// The nudges that a document was opened with, which undoing everything must bring back.
#[derive(Component)]
pub(super) struct InitialNudges(pub Nudges);

/// Every set of nudges that the user has been asked whether to save.
#[derive(Resource, Default)]
struct PromptedNudges(Vec<Nudges>);

/// Gives each document its [`InitialNudges`], and asserts that none closes with nudges that the user was not
/// asked about.
pub(super) fn watch_nudges(app: &mut App) {
    app.init_resource::<PromptedNudges>()
        .add_observer(record_initial_nudges)
        .add_observer(apply_control_to_initial_nudges)
        .add_observer(assert_no_nudges_lost)
        .add_systems(Last, record_prompted_nudges.run_if(in_state(Modal::UnsavedNudges)));
}

fn record_initial_nudges(event: On<Opened>, mut commands: Commands, documents: Query<&Document>) {
    let document = documents.get(event.entity).unwrap();
    commands.entity(event.entity).insert(InitialNudges(document.scene.nudges.clone()));
}

/// What a lesson's control does to the nudges cannot be undone, so it changes the initial ones too.
fn apply_control_to_initial_nudges(event: On<MoveControl>, open: Single<(&Document, &mut InitialNudges)>) {
    let (document, mut initial) = open.into_inner();
    let MoveControl(value) = *event;
    let lesson = document.lesson.unwrap();
    let range = &lesson.control.range;

    let mut scene = Scene { nudges: initial.0.clone(), lesson_walk: document.scene.lesson_walk, ..default() };
    (lesson.apply)(&mut scene, value.clamp(*range.start(), *range.end()));
    initial.0 = scene.nudges;
}

fn record_prompted_nudges(
    navigation: Single<&Navigation>,
    documents: Query<&Document, Allow<Disabled>>,
    mut prompted: ResMut<PromptedNudges>,
) {
    if let Some(entity) = navigation.document_at_risk
        && let Ok(document) = documents.get(entity)
    {
        prompted.0.push(document.scene.nudges.clone());
    }
}

fn assert_no_nudges_lost(
    event: On<Closing>,
    documents: Query<&Document, Allow<Disabled>>,
    prompted: Res<PromptedNudges>,
) {
    let document = documents.get(event.entity).unwrap();
    let was_asked = prompted.0.contains(&document.scene.nudges);
    assert!(!document.has_unsaved_nudges() || was_asked, "nudges were lost");
}
