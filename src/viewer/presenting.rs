//! Stepping through the lessons, or through a folder of scenes.

use std::path::PathBuf;

use bevy::prelude::*;
use dualvol_pictures::scene::slides::{StyleOverrides, is_slide, slides_around};

use super::document::{Document, Opened};
use super::files::navigation::{Destination, Navigate, Navigation};
use super::states::WindowLayout;
use super::work::playback::TogglePlay;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<SlideShow>().add_observer(arrive).add_observer(step);
}

#[derive(Resource, Default)]
pub(crate) struct SlideShow {
    /// The last one that was asked for. It may have failed to open, and the next step then passes it.
    pub slide: Option<PathBuf>,
    pub style_overrides: StyleOverrides,
}

/// To the lesson or slide this many places on.
#[derive(Event)]
pub(crate) struct StepSlides(pub isize);

fn arrive(
    event: On<Opened>,
    mut commands: Commands,
    documents: Query<&Document>,
    (mut slide_show, stance): (ResMut<SlideShow>, Res<State<WindowLayout>>),
) {
    if documents.get(event.entity).is_ok_and(|document| document.lesson.is_none()) {
        slide_show.slide = event.input.clone().filter(|input| is_slide(input));
    } else if *stance == WindowLayout::Presenting {
        // A clicker has no key for Play.
        commands.trigger(TogglePlay);
    }
}

fn step(
    event: On<StepSlides>,
    mut commands: Commands,
    document: Option<Single<&Document>>,
    navigation: Option<Single<&Navigation>>,
    mut slide_show: ResMut<SlideShow>,
) {
    if let Some(open) = document.as_ref().and_then(|document| document.lesson) {
        // Quick presses count from the lesson that is on its way.
        let lesson = navigation.and_then(|navigation| navigation.lesson()).unwrap_or(open);
        return lesson
            .after(event.0)
            .into_iter()
            .for_each(|next| commands.trigger(Navigate(Destination::Lesson(next))));
    }
    let Some((slides, place)) = slide_show.slide.as_deref().and_then(slides_around) else { return };
    let Some(next) = place.checked_add_signed(event.0).and_then(|place| slides.get(place)) else { return };
    if let Some(document) = document {
        slide_show.style_overrides =
            slide_show.style_overrides.with_changes(&document.saved.style, &document.scene.style);
    }
    slide_show.slide = Some(next.clone());
    commands.trigger(Navigate(Destination::Slide(next.clone(), slide_show.style_overrides)));
}
