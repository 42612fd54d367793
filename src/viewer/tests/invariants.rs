//! What must be true of the world after any frame.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::quantities::needs_spectrum;
use dualvol_pictures::scene::Scene;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::stage::{AnalysisLevel, Stage};

use super::rig::Rig;
use crate::document::lesson::MoveControl;
use crate::document::{Closing, Document, DocumentStage, Opened};
use crate::files::navigation::Navigation;
use crate::picture::PictureInputs;
use crate::states::Modal;
use crate::work::geometry::{Build, DocumentGeometry};
use crate::work::solving::Solve;

/// What `render` would compute, knowing nothing of how the scene came about.
pub(super) fn from_scratch(scene: &Scene) -> Stage {
    let mut stage = Stage::load(scene, &Progress::default()).unwrap();
    stage.advance(scene, AnalysisLevel::PictureOnly, &Progress::default(), None).unwrap();
    stage
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], what: &str) {
    let size = expected.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
    let is_close =
        found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= 1e-4 * size);
    assert!(is_close && found.len() == expected.len(), "{what}: {found:?} for {expected:?}");
}

impl Rig {
    pub(super) fn assert_sound(&mut self) {
        let counts = [
            self.count::<With<Document>>(),
            self.count::<With<Navigation>>(),
            self.count::<With<Solve>>(),
            self.count::<With<Build>>(),
        ];
        assert!(counts.iter().all(|&count| count <= 1), "{counts:?}");
        let world = self.app.world();
        for waiting in &self.waiting {
            assert!(
                world.get_entity(waiting.job).is_ok() || waiting.progress.is_cancelled(),
                "a task has no owner"
            );
        }
        self.the::<Document>().iter().for_each(|document| document.scene.validate().unwrap());
        let notices = self.notices();
        assert!(!notices.contains("internal error") && !notices.contains("(counting from 0)"), "{notices}");
    }

    /// The picture on screen is of the present scene, and its numbers are those of a fresh start.
    pub(super) fn assert_exact(&mut self) {
        let (scene, stage) = (self.scene(), self.the::<DocumentStage>().unwrap().0.clone());
        assert_eq!(self.the::<PictureInputs>().unwrap().scene, scene);

        let (drawn, mut redrawn) = (self.the::<DocumentGeometry>().unwrap().drawing.clone(), None);
        Drawing::update(&mut redrawn, &stage, &scene);
        let redrawn = redrawn.unwrap();
        assert!(
            drawn.key == redrawn.key
                && drawn.scale == redrawn.scale
                && drawn.panes.len() == redrawn.panes.len()
        );
        for (pane, again) in drawn.panes.iter().zip(&redrawn.panes) {
            assert_eq!((pane.method, &pane.note, pane.marks), (again.method, &again.note, again.marks));
            assert!(
                pane.values
                    .iter()
                    .map(|value| value.to_bits())
                    .eq(again.values.iter().map(|value| value.to_bits()))
            );
        }

        let fresh = from_scratch(&scene);
        assert_eq!(stage.mesh.points(), fresh.mesh.points());
        for recipe in scene.recipes() {
            let [own, other] = [&stage, &fresh].map(|stage| stage.dual(recipe).unwrap());
            assert_close(&own.masses, &other.masses, "masses");
            if needs_spectrum(&scene.view) {
                let [own, other] = [own, other].map(|dual| {
                    let modes = dual.spectrum.as_ref().unwrap().modes.as_ref();
                    modes.map_or(Vec::new(), |modes| modes.values.iter().copied().take(20).collect())
                });
                assert_close(&own, &other, "eigenvalues");
            }
        }
    }
}

/// On a document: the nudges that it was opened with.
#[derive(Component)]
pub(super) struct First(pub Nudges);

/// The nudges that the user has been asked about.
#[derive(Resource, Default)]
struct Asked(Vec<Nudges>);

/// Notes how each document began, and that none closes with nudges that its user was not asked about.
pub(super) fn watch(app: &mut App) {
    let note_first = |event: On<Opened>, mut commands: Commands, documents: Query<&Document>| {
        let document = documents.get(event.entity).unwrap();
        commands.entity(event.entity).insert(First(document.scene.nudges.clone()));
    };
    // What a lesson's control does is no step of undo.
    let follow_control = |event: On<MoveControl>, open: Single<(&Document, &mut First)>| {
        let (document, mut first) = open.into_inner();
        let mut scene = Scene { nudges: first.0.clone(), walker: document.scene.walker, ..default() };
        let control = &document.lesson.unwrap().control;
        (document.lesson.unwrap().apply)(
            &mut scene,
            event.0.clamp(*control.range.start(), *control.range.end()),
        );
        first.0 = scene.nudges;
    };
    let note_question = |navigation: Single<&Navigation>,
                         documents: Query<&Document, Allow<Disabled>>,
                         mut asked: ResMut<Asked>| {
        asked.0.extend(documents.iter_many(navigation.at_risk).map(|document| document.scene.nudges.clone()));
    };
    let check_closing =
        |event: On<Closing>, documents: Query<&Document, Allow<Disabled>>, asked: Res<Asked>| {
            let document = documents.get(event.entity).unwrap();
            assert!(
                !document.has_unsaved_nudges() || asked.0.contains(&document.scene.nudges),
                "nudges were lost"
            );
        };
    app.init_resource::<Asked>()
        .add_observer(note_first)
        .add_observer(follow_control)
        .add_observer(check_closing)
        .add_systems(Last, note_question.run_if(in_state(Modal::Unsaved)));
}
