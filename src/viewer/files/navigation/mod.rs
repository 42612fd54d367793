//! Navigation: leaving the open document, for another one or to quit. Documents close only here.
//!
//! The open document stays, and can be edited, until its successor has been read. Unsaved nudges are
//! therefore looked for twice: before the reading, and again before anything is closed. [`decision`] chooses
//! each step, and this file carries it out.

mod decision;

use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use dualvol_pictures::lessons::Lesson;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::scene::style::Style;

use self::decision::{AfterClosing, DocumentSummary, NavigationStep, Situation, next_step};
pub use super::loading::Destination;
use super::loading::LoadedDocument;
use super::saving::{SaveFailed, SaveRequest};
use crate::document::history::History;
use crate::document::lesson::LessonControlValue;
use crate::document::{Closing, Document, DocumentStage, Opened, Suspended};
use crate::frame::{FrameRequests, Phase};
use crate::jobs::{CancelJob, Finished, Job, ProgressBar};
use crate::notices::{Notice, Notify, Severity};
use crate::slide_show::SlideShow;
use crate::work::playback::Playing;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<AppExit>()
        .add_observer(start_navigation)
        .add_observer(finish_loading)
        .add_observer(cancel_loading)
        .add_observer(stay_after_failed_save)
        .add_systems(PreUpdate, advance.in_set(Phase::Navigate));
}

/// Starts a navigation, in place of any that is under way.
#[derive(Event)]
pub(crate) struct Navigate(pub Destination);

/// A navigation that is under way. It is an entity of its own, and there is at most one.
///
/// While its destination is being read, the job that reads it is its child. Despawning the entity calls the
/// navigation off, and the open document stays.
#[derive(Component)]
pub(crate) struct Navigation {
    destination: Destination,
    /// The destination, once it has been read.
    loaded: Option<LoadedDocument>,
    /// The document whose unsaved nudges the user must save or discard before the navigation can go on.
    /// While it is set, `states.rs` shows the question about them.
    pub document_at_risk: Option<Entity>,
    discardable: Vec<DiscardableNudges>,
}

/// Nudges that the user has agreed to lose. The agreement lapses if the document's nudges change again.
struct DiscardableNudges {
    document: Entity,
    nudges: Nudges,
}

impl Navigation {
    /// The lesson that this navigation leads to, if it is one from the Lessons menu. The continuity lesson on the
    /// user's own mesh does not count.
    pub(crate) fn lesson(&self) -> Option<&'static Lesson> {
        match self.destination {
            Destination::Lesson(lesson) => Some(lesson),
            _ => None,
        }
    }

    /// Records that the user has agreed to lose these nudges of a document.
    pub(crate) fn allow_discarding(&mut self, document: Entity, nudges: Nudges) {
        self.discardable.push(DiscardableNudges { document, nudges });
    }

    fn may_discard(&self, document: Entity, nudges: &Nudges) -> bool {
        self.discardable
            .iter()
            .any(|discardable| discardable.document == document && discardable.nudges == *nudges)
    }

    fn summarize(&self, entity: Entity, document: &Document) -> DocumentSummary {
        DocumentSummary {
            entity,
            is_lesson: document.lesson.is_some(),
            is_at_risk: document.has_unsaved_nudges() && !self.may_discard(entity, &document.scene.nudges),
        }
    }
}

/// The document on screen, and the one that is suspended behind a lesson.
#[derive(SystemParam)]
struct Documents<'w, 's> {
    /// Bevy's queries skip disabled entities unless they mention `Disabled`, as this one does.
    all: Query<'w, 's, (Entity, &'static Document, Has<Disabled>)>,
}

impl Documents<'_, '_> {
    fn on_screen(&self) -> Option<(Entity, &Document)> {
        let (entity, document, _) = self.all.iter().find(|&(_, _, is_suspended)| !is_suspended)?;
        Some((entity, document))
    }

    fn suspended(&self) -> Option<(Entity, &Document)> {
        let (entity, document, _) = self.all.iter().find(|&(_, _, is_suspended)| is_suspended)?;
        Some((entity, document))
    }
}

fn start_navigation(
    event: On<Navigate>,
    mut commands: Commands,
    earlier_navigations: Query<Entity, With<Navigation>>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    for earlier in &earlier_navigations {
        commands.entity(earlier).despawn();
    }
    let Navigate(destination) = &*event;
    commands.spawn(Navigation {
        destination: destination.clone(),
        loaded: None,
        document_at_risk: None,
        discardable: Vec::new(),
    });
    frame_requests.run_another_frame();
}

/// Keeps the destination that a job has read, or calls the navigation off if the job failed. `jobs.rs` has then
/// shown the error already.
fn finish_loading(
    mut event: On<Finished<LoadedDocument>>,
    mut commands: Commands,
    navigation: Single<(Entity, &mut Navigation)>,
) {
    let (entity, mut navigation) = navigation.into_inner();
    navigation.loaded = event.value.take();
    if navigation.loaded.is_none() {
        commands.entity(entity).despawn();
    }
}

/// Calls the navigation off when the user cancels the job that reads its destination.
fn cancel_loading(
    event: On<CancelJob>,
    mut commands: Commands,
    navigation: Single<(Entity, &Children), With<Navigation>>,
) {
    let (entity, jobs) = *navigation;
    if jobs.contains(&event.entity) {
        commands.entity(entity).despawn();
    }
}

/// The user must be able to read why a save failed, so the window must not close, nor the scene be replaced.
fn stay_after_failed_save(
    _: On<SaveFailed>,
    mut commands: Commands,
    navigation: Single<Entity, With<Navigation>>,
) {
    commands.entity(*navigation).despawn();
}

/// Takes the navigation's next step. It does not run while a child job is reading the destination, and goes on
/// once `jobs.rs` has despawned the finished job.
fn advance(
    mut commands: Commands,
    navigation: Single<(Entity, &mut Navigation), Without<Children>>,
    documents: Documents,
    save_requests: Query<(), With<SaveRequest>>,
    mut frame_requests: ResMut<FrameRequests>,
    slide_show: Res<SlideShow>,
) {
    let (navigation_entity, mut navigation) = navigation.into_inner();
    let situation = Situation {
        open: documents.on_screen().map(|(entity, document)| navigation.summarize(entity, document)),
        suspended: documents.suspended().map(|(entity, document)| navigation.summarize(entity, document)),
        is_loaded: navigation.loaded.is_some(),
        is_saving: !save_requests.is_empty(),
    };

    navigation.document_at_risk = None;
    match next_step(&navigation.destination, &situation) {
        NavigationStep::AskAboutNudges(document) => navigation.document_at_risk = Some(document),
        NavigationStep::WaitForSaves => {}
        NavigationStep::Load => {
            let style = inherited_style(&documents, &slide_show);
            start_loading(&mut commands, navigation_entity, navigation.destination.clone(), style);
        }
        NavigationStep::Complete { closing, after_closing } => {
            commands.entity(navigation_entity).despawn();
            frame_requests.run_another_frame();
            complete(&mut commands, &closing, after_closing, navigation.loaded.take());
        }
    }
}

/// The style that the next document takes over, as far as it has none of its own.
fn inherited_style(documents: &Documents, slide_show: &SlideShow) -> Style {
    if let Some((_, document)) = documents.on_screen() {
        return document.scene.style.clone();
    }
    // No document is open at the start, where `--present` may have come with flags for the style of all slides.
    let mut style = Style::default();
    slide_show.style_overrides.apply_to(&mut style);
    style
}

fn start_loading(commands: &mut Commands, navigation: Entity, destination: Destination, style: Style) {
    let job = Job::new(move |progress| destination.load(style, progress));
    let bar = ProgressBar { label: "Opening: ".to_owned(), rank: ProgressBar::LOADING_RANK };
    commands.spawn((job, bar, ChildOf(navigation)));
}

fn complete(
    commands: &mut Commands,
    closing: &[Entity],
    after_closing: Option<AfterClosing>,
    loaded: Option<LoadedDocument>,
) {
    for &document in closing {
        close_document(commands, document);
    }
    match after_closing {
        Some(AfterClosing::Quit) => quit(commands),
        Some(AfterClosing::Suspend(document)) => suspend_document(commands, document),
        Some(AfterClosing::Resume(document)) => resume_document(commands, document),
        Some(AfterClosing::EndLesson(document)) => end_lesson(commands, document),
        None => {}
    }
    if let Some(loaded) = loaded {
        commands.run_system_cached_with(spawn_document, loaded);
    }
}

fn close_document(commands: &mut Commands, entity: Entity) {
    commands.trigger(Closing { entity });
    commands.entity(entity).despawn();
}

fn quit(commands: &mut Commands) {
    commands.write_message(AppExit::Success);
}

/// Hides a document from ordinary queries, and despawns its panes, jobs and other children.
fn suspend_document(commands: &mut Commands, entity: Entity) {
    commands.trigger(Suspended { entity });
    commands.entity(entity).despawn_related::<Children>().insert(Disabled);
}

fn resume_document(commands: &mut Commands, entity: Entity) {
    commands.entity(entity).remove::<Disabled>();
}

/// Turns a lesson into an ordinary document with the same scene.
fn end_lesson(commands: &mut Commands, entity: Entity) {
    commands
        .entity(entity)
        .remove::<(LessonControlValue, Playing)>()
        .entry::<Document>()
        .and_modify(|mut document| document.lesson = None);
}

/// Spawns the new document, and replaces the notices about the old one with the warnings about its mesh.
fn spawn_document(
    In(loaded): In<LoadedDocument>,
    mut commands: Commands,
    notices: Query<Entity, With<Notice>>,
) {
    let LoadedDocument { document, stage, input } = loaded;
    for notice in &notices {
        commands.entity(notice).despawn();
    }
    for finding in stage.mesh.findings().iter().filter(|finding| finding.is_warning()) {
        commands.trigger(Notify(Severity::Warning, finding.to_string()));
    }

    let lesson = document.lesson;
    let history = History::new(document.scene.nudges.clone());
    let entity = commands.spawn((history, document, DocumentStage(stage))).id();
    if let Some(lesson) = lesson {
        commands.entity(entity).insert(LessonControlValue(lesson.control.start));
    }
    commands.trigger(Opened { entity, input });
}
