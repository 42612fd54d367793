//! Stepping through the lessons, or through a folder of scenes.

use std::path::PathBuf;

use bevy::prelude::*;

use super::document::{Document, Opened};
use super::files::departure::{Depart, Departure, Destination};
use super::states::Stance;
use super::work::playback::TogglePlay;
use crate::scene::lecture::{Attire, is_slide, slides_around};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Lecture>().add_observer(arrive).add_observer(step);
}

#[derive(Resource, Default)]
pub(crate) struct Lecture {
    /// The last one that was asked for. It may have failed to open, and the next step then passes it.
    pub slide: Option<PathBuf>,
    pub attire: Attire,
}

/// To the lesson or slide this many places on.
#[derive(Event)]
pub(crate) struct Step(pub isize);

fn arrive(
    event: On<Opened>,
    mut commands: Commands,
    documents: Query<&Document>,
    (mut lecture, stance): (ResMut<Lecture>, Res<State<Stance>>),
) {
    if documents.get(event.entity).is_ok_and(|document| document.lesson.is_none()) {
        lecture.slide = event.input.clone().filter(|input| is_slide(input));
    } else if *stance == Stance::Presenting {
        // A clicker has no key for Play.
        commands.trigger(TogglePlay);
    }
}

fn step(
    event: On<Step>,
    mut commands: Commands,
    document: Option<Single<&Document>>,
    departure: Option<Single<&Departure>>,
    mut lecture: ResMut<Lecture>,
) {
    if let Some(open) = document.as_ref().and_then(|document| document.lesson) {
        // Quick presses count from the lesson that is on its way.
        let lesson = departure.and_then(|departure| departure.lesson()).unwrap_or(open);
        return lesson
            .after(event.0)
            .into_iter()
            .for_each(|next| commands.trigger(Depart(Destination::Lesson(next))));
    }
    let Some((slides, place)) = lecture.slide.as_deref().and_then(slides_around) else { return };
    let Some(next) = place.checked_add_signed(event.0).and_then(|place| slides.get(place)) else { return };
    if let Some(document) = document {
        lecture.attire = lecture.attire.with_changes(&document.saved.style, &document.scene.style);
    }
    lecture.slide = Some(next.clone());
    commands.trigger(Depart(Destination::Slide(next.clone(), lecture.attire)));
}
