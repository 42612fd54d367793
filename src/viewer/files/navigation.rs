//! Leaving the open document for another, or for good.
//!
//! What is open stays, and can be worked on, until its successor has been read. Unsaved nudges are therefore
//! looked for twice: before the reading, and again before anything is closed.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;

pub use super::loading::Destination;
use dualvol_pictures::lessons::Lesson;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::scene::style::Style;

use super::loading::Loaded;
use super::saving::{SaveFailed, SaveRequest};
use crate::document::history::History;
use crate::document::lesson::ControlValue;
use crate::document::{Closing, Document, DocumentStage, Opened, Suspended};
use crate::frame::{FrameRequests, Phase};
use crate::jobs::{Cancel, Finished, Job, ProgressBar};
use crate::notices::{Notice, Notify, Severity};
use crate::presenting::SlideShow;
use crate::work::playback::Playing;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<AppExit>()
        .add_observer(set_out)
        .add_observer(finish_loading)
        .add_observer(cancel_loading)
        // The user must get to read why, before the window closes or the scene is replaced.
        .add_observer(
            |_: On<SaveFailed>, mut commands: Commands, navigation: Single<Entity, With<Navigation>>| {
                commands.entity(*navigation).despawn();
            },
        )
        .add_systems(PreUpdate, advance.in_set(Phase::Navigate));
}

/// It takes the place of any departure that is under way.
#[derive(Event)]
pub(crate) struct Navigate(pub Destination);

/// Despawn it to stay. The job that reads its destination is its child.
#[derive(Component)]
pub(crate) struct Navigation {
    destination: Destination,
    loaded: Option<Loaded>,
    /// The document whose unsaved nudges it is waiting on.
    pub at_risk: Option<Entity>,
    /// The nudges that the user has agreed to lose.
    forfeited: Vec<(Entity, Nudges)>,
}

impl Navigation {
    pub(crate) fn lesson(&self) -> Option<&'static Lesson> {
        if let Destination::Lesson(lesson) = self.destination { Some(lesson) } else { None }
    }

    pub(crate) fn forfeit(&mut self, document: Entity, nudges: Nudges) {
        self.forfeited.push((document, nudges));
    }
}

fn set_out(
    event: On<Navigate>,
    mut commands: Commands,
    earlier: Query<Entity, With<Navigation>>,
    mut frame_requests: ResMut<FrameRequests>,
) {
    earlier.iter().for_each(|navigation| commands.entity(navigation).despawn());
    commands.spawn(Navigation {
        destination: event.0.clone(),
        loaded: None,
        at_risk: None,
        forfeited: Vec::new(),
    });
    frame_requests.run_another_frame();
}

fn finish_loading(
    mut event: On<Finished<Loaded>>,
    mut commands: Commands,
    mut navigation: Single<(Entity, &mut Navigation)>,
) {
    navigation.1.loaded = event.value.take();
    if navigation.1.loaded.is_none() {
        commands.entity(navigation.0).despawn();
    }
}

fn cancel_loading(
    event: On<Cancel>,
    mut commands: Commands,
    navigation: Single<(Entity, &Children), With<Navigation>>,
) {
    if navigation.1.contains(&event.entity) {
        commands.entity(navigation.0).despawn();
    }
}

fn advance(
    mut commands: Commands,
    navigation: Single<(Entity, &mut Navigation), Without<Children>>,
    documents: Query<(Entity, &Document, Has<Disabled>)>,
    save_requests: Query<(), With<SaveRequest>>,
    (mut frame_requests, slide_show): (ResMut<FrameRequests>, Res<SlideShow>),
) {
    let (entity, mut navigation) = navigation.into_inner();
    let find =
        |is_shelved| documents.iter().find(|found| found.2 == is_shelved).map(|found| (found.0, found.1));
    let (open, shelved) = (find(false), find(true));
    let open_lesson = open.filter(|(_, document)| document.lesson.is_some());
    let closing: Vec<_> = match navigation.destination {
        ref destination if destination.is_lesson() => open_lesson.into_iter().collect(),
        Destination::Back => open_lesson.filter(|_| shelved.is_some()).into_iter().collect(),
        _ => open.into_iter().chain(shelved).collect(),
    };
    let is_at_risk = |&&(entity, document): &&(Entity, &Document)| {
        let is_forfeited =
            |(other, nudges): &(Entity, Nudges)| *other == entity && *nudges == document.scene.nudges;
        document.has_unsaved_nudges() && !navigation.forfeited.iter().any(is_forfeited)
    };
    navigation.at_risk = closing.iter().find(is_at_risk).map(|&(entity, _)| entity);
    // A file that is being written is finished first.
    if navigation.at_risk.is_some()
        || (matches!(navigation.destination, Destination::Quit) && !save_requests.is_empty())
    {
        return;
    }
    if navigation.destination.needs_loading() && navigation.loaded.is_none() {
        let destination = navigation.destination.clone();
        let mut usual = Style::default();
        slide_show.style_overrides.dress(&mut usual);
        let style = open.map_or(usual, |(_, document)| document.scene.style.clone());
        let job = Job::new(move |progress| destination.load(style, progress));
        commands.spawn((job, ProgressBar { label: "Opening: ".to_owned(), rank: 2 }, ChildOf(entity)));
        return;
    }

    commands.entity(entity).despawn();
    frame_requests.run_another_frame();
    for &(entity, _) in &closing {
        commands.trigger(Closing { entity });
        commands.entity(entity).despawn();
    }
    match (&navigation.destination, open.filter(|_| closing.is_empty()), shelved) {
        (Destination::Quit, ..) => _ = commands.write_message(AppExit::Success),
        (Destination::Back, _, Some((shelved, _))) => _ = commands.entity(shelved).remove::<Disabled>(),
        // With nothing to go back to, the lesson's scene stays.
        (Destination::Back, Some((open, _)), None) => {
            let mut open = commands.entity(open);
            open.remove::<(ControlValue, Playing)>()
                .entry::<Document>()
                .and_modify(|mut document| document.lesson = None);
        }
        (destination, Some((entity, _)), _) if destination.is_lesson() => {
            commands.trigger(Suspended { entity });
            commands.entity(entity).despawn_related::<Children>().insert(Disabled);
        }
        _ => {}
    }
    if let Some(loaded) = navigation.loaded.take() {
        commands.run_system_cached_with(arrive, loaded);
    }
}

fn arrive(In(loaded): In<Loaded>, mut commands: Commands, notices: Query<Entity, With<Notice>>) {
    let Loaded { document, stage, input } = loaded;
    notices.iter().for_each(|notice| commands.entity(notice).despawn());
    for finding in stage.mesh.findings().iter().filter(|finding| finding.is_warning()) {
        commands.trigger(Notify(Severity::Warning, finding.to_string()));
    }
    let control = document.lesson.map(|lesson| ControlValue(lesson.control.start));
    let entity =
        commands.spawn((History::new(document.scene.nudges.clone()), document, DocumentStage(stage))).id();
    if let Some(control) = control {
        commands.entity(entity).insert(control);
    }
    commands.trigger(Opened { entity, input });
}
