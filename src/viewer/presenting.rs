//! Steps through the lessons, or through a slide show, which is a folder of scenes.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use dualvol_pictures::scene::slides::{SlidePosition, is_slide, slides_around};

use crate::document::{Document, Opened};
use crate::files::navigation::{Destination, Navigate, Navigation};
use crate::slide_show::SlideShow;
use crate::states::WindowLayout;
use crate::work::playback::TogglePlay;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<SlideShow>().add_observer(enter_slide_or_lesson).add_observer(step_slides);
}

/// Goes this many lessons or slides forward, or back if the number is negative.
#[derive(Event)]
pub(crate) struct StepSlides(pub isize);

/// Notes which slide has opened, if any. A lesson that opens during a presentation starts to play.
fn enter_slide_or_lesson(
    event: On<Opened>,
    mut commands: Commands,
    documents: Query<&Document>,
    mut slide_show: ResMut<SlideShow>,
    window_layout: Res<State<WindowLayout>>,
) {
    if documents.get(event.entity).is_ok_and(|document| document.lesson.is_none()) {
        slide_show.slide = event.input.clone().filter(|input| is_slide(input));
    } else if *window_layout == WindowLayout::Presenting {
        // A presenter's remote control has no key for Play.
        commands.trigger(TogglePlay);
    }
}

fn step_slides(
    event: On<StepSlides>,
    mut commands: Commands,
    document: Option<Single<&Document>>,
    navigation: Option<Single<&Navigation>>,
    mut slide_show: ResMut<SlideShow>,
) {
    let StepSlides(steps) = *event;
    let document = document.map(Single::into_inner);

    if let Some(open_lesson) = document.and_then(|document| document.lesson) {
        // If the key is pressed again before a lesson has opened, the steps count from that lesson.
        let opening_lesson = navigation.and_then(|navigation| navigation.lesson());
        if let Some(next) = opening_lesson.unwrap_or(open_lesson).after(steps) {
            commands.trigger(Navigate(Destination::Lesson(next)));
        }
    } else if let Some(current) = &slide_show.slide
        && let Some(next) = slide_after(current, steps)
    {
        if let Some(document) = document {
            slide_show.style_overrides =
                slide_show.style_overrides.with_changes(&document.saved.style, &document.scene.style);
        }
        slide_show.slide = Some(next.clone());
        commands.trigger(Navigate(Destination::Slide(next, slide_show.style_overrides)));
    }
}

/// The slide that is `steps` places after `current` in its folder, if there is one.
fn slide_after(current: &Path, steps: isize) -> Option<PathBuf> {
    let SlidePosition { slides, index } = slides_around(current)?;
    slides.get(index.checked_add_signed(steps)?).cloned()
}
