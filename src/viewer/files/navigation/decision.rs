//! Decides the next step of a navigation. Nothing here touches the world.

use bevy::prelude::Entity;

use crate::files::loading::Destination;

/// Everything that the next step depends on, apart from the destination.
#[derive(Clone, Copy, Default)]
pub(super) struct Situation {
    /// The document on screen.
    pub open: Option<DocumentSummary>,
    /// The document that waits behind a lesson.
    pub suspended: Option<DocumentSummary>,
    /// Whether the destination has been read.
    pub is_loaded: bool,
    /// Whether a file is being written, or is queued to be.
    pub is_saving: bool,
}

/// What the decision needs to know about one document.
#[derive(Clone, Copy)]
pub(super) struct DocumentSummary {
    pub entity: Entity,
    pub is_lesson: bool,
    /// Whether it has nudges that the user has neither saved nor agreed to lose.
    pub is_at_risk: bool,
}

/// What a navigation does in this frame.
#[derive(Debug, PartialEq)]
pub(super) enum NavigationStep {
    /// Wait until the user has saved or discarded the nudges of this document.
    AskAboutNudges(Entity),
    /// Wait until every file has been written.
    WaitForSaves,
    /// Start to read the destination.
    Load,
    /// End the navigation: close these documents in order, and then do what `after_closing` says.
    Complete { closing: Vec<Entity>, after_closing: Option<AfterClosing> },
}

/// What happens after a navigation has closed its documents, and before it opens a new one.
#[derive(Debug, PartialEq)]
pub(super) enum AfterClosing {
    Quit,
    /// Put this document aside, behind the lesson that is about to open.
    Suspend(Entity),
    /// Bring this suspended document back on screen.
    Resume(Entity),
    /// Turn this lesson into an ordinary document, since there is nothing to go back to.
    EndLesson(Entity),
}

pub(super) fn next_step(destination: &Destination, situation: &Situation) -> NavigationStep {
    let closing = documents_to_close(destination, situation);
    if let Some(document) = closing.iter().find(|document| document.is_at_risk) {
        return NavigationStep::AskAboutNudges(document.entity);
    }
    if matches!(destination, Destination::Quit) && situation.is_saving {
        return NavigationStep::WaitForSaves;
    }
    if destination.needs_loading() && !situation.is_loaded {
        return NavigationStep::Load;
    }
    NavigationStep::Complete {
        closing: closing.iter().map(|document| document.entity).collect(),
        after_closing: after_closing(destination, situation),
    }
}

fn documents_to_close(destination: &Destination, situation: &Situation) -> Vec<DocumentSummary> {
    let open_lesson = situation.open.filter(|document| document.is_lesson);
    match destination {
        // A lesson replaces another lesson, but only suspends any other document.
        Destination::Lesson(_) | Destination::ContinuityLesson(_) => Vec::from_iter(open_lesson),
        Destination::Back if situation.suspended.is_some() => Vec::from_iter(open_lesson),
        Destination::Back => Vec::new(),
        _ => [situation.open, situation.suspended].into_iter().flatten().collect(),
    }
}

fn after_closing(destination: &Destination, situation: &Situation) -> Option<AfterClosing> {
    match destination {
        Destination::Quit => Some(AfterClosing::Quit),
        Destination::Back => match situation.suspended {
            Some(suspended) => Some(AfterClosing::Resume(suspended.entity)),
            None => Some(AfterClosing::EndLesson(situation.open?.entity)),
        },
        Destination::Lesson(_) | Destination::ContinuityLesson(_) => {
            let open = situation.open?;
            if open.is_lesson { None } else { Some(AfterClosing::Suspend(open.entity)) }
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use dualvol_pictures::lessons::LESSONS;

    use super::NavigationStep::{AskAboutNudges, Load, WaitForSaves};
    use super::*;

    const MESH: DocumentSummary =
        DocumentSummary { entity: Entity::from_raw_u32(1).unwrap(), is_lesson: false, is_at_risk: false };
    const LESSON: DocumentSummary =
        DocumentSummary { entity: Entity::from_raw_u32(2).unwrap(), is_lesson: true, is_at_risk: false };
    const NUDGED_MESH: DocumentSummary = DocumentSummary { is_at_risk: true, ..MESH };
    const NUDGED_LESSON: DocumentSummary = DocumentSummary { is_at_risk: true, ..LESSON };

    fn another_mesh() -> Destination {
        Destination::File("builtin:tet".into())
    }

    fn another_lesson() -> Destination {
        Destination::Lesson(&LESSONS[0])
    }

    fn showing(open: DocumentSummary) -> Situation {
        Situation { open: Some(open), ..Situation::default() }
    }

    fn in_front_of(open: DocumentSummary, suspended: DocumentSummary) -> Situation {
        Situation { suspended: Some(suspended), ..showing(open) }
    }

    fn loaded(situation: Situation) -> Situation {
        Situation { is_loaded: true, ..situation }
    }

    fn complete(closing: &[Entity], after_closing: Option<AfterClosing>) -> NavigationStep {
        NavigationStep::Complete { closing: closing.to_vec(), after_closing }
    }

    #[test]
    fn nothing_closes_until_the_destination_has_been_read() {
        assert_eq!(next_step(&another_mesh(), &Situation::default()), Load);
        assert_eq!(next_step(&another_mesh(), &loaded(Situation::default())), complete(&[], None));

        let situation = in_front_of(LESSON, MESH);
        assert_eq!(next_step(&another_mesh(), &situation), Load);
        assert_eq!(
            next_step(&another_mesh(), &loaded(situation)),
            complete(&[LESSON.entity, MESH.entity], None)
        );
    }

    #[test]
    fn nudges_are_asked_about_both_before_and_after_reading() {
        let situation = showing(NUDGED_MESH);
        assert_eq!(next_step(&another_mesh(), &situation), AskAboutNudges(MESH.entity));
        assert_eq!(next_step(&another_mesh(), &loaded(situation)), AskAboutNudges(MESH.entity));
    }

    #[test]
    fn the_open_document_is_asked_about_first_and_the_suspended_one_next() {
        let both_nudged = in_front_of(NUDGED_LESSON, NUDGED_MESH);
        assert_eq!(next_step(&Destination::Quit, &both_nudged), AskAboutNudges(LESSON.entity));

        let only_mesh_nudged = in_front_of(LESSON, NUDGED_MESH);
        assert_eq!(next_step(&Destination::Quit, &only_mesh_nudged), AskAboutNudges(MESH.entity));
    }

    #[test]
    fn only_quitting_waits_for_saves() {
        let saving = Situation { is_saving: true, ..showing(MESH) };
        assert_eq!(next_step(&Destination::Quit, &saving), WaitForSaves);
        assert_eq!(next_step(&another_mesh(), &loaded(saving)), complete(&[MESH.entity], None));
        assert_eq!(
            next_step(&Destination::Quit, &showing(MESH)),
            complete(&[MESH.entity], Some(AfterClosing::Quit))
        );
    }

    #[test]
    fn a_lesson_suspends_a_mesh_without_asking() {
        assert_eq!(
            next_step(&another_lesson(), &loaded(showing(NUDGED_MESH))),
            complete(&[], Some(AfterClosing::Suspend(MESH.entity)))
        );
    }

    #[test]
    fn a_lesson_closes_only_the_lesson_before_it() {
        assert_eq!(
            next_step(&another_lesson(), &loaded(in_front_of(LESSON, NUDGED_MESH))),
            complete(&[LESSON.entity], None)
        );
        assert_eq!(next_step(&another_lesson(), &showing(NUDGED_LESSON)), AskAboutNudges(LESSON.entity));
    }

    #[test]
    fn going_back_closes_the_lesson_and_resumes_the_suspended_document() {
        assert_eq!(
            next_step(&Destination::Back, &in_front_of(LESSON, NUDGED_MESH)),
            complete(&[LESSON.entity], Some(AfterClosing::Resume(MESH.entity)))
        );
        assert_eq!(
            next_step(&Destination::Back, &in_front_of(NUDGED_LESSON, MESH)),
            AskAboutNudges(LESSON.entity)
        );
    }

    #[test]
    fn with_nothing_to_go_back_to_the_scene_of_the_lesson_stays() {
        assert_eq!(
            next_step(&Destination::Back, &showing(NUDGED_LESSON)),
            complete(&[], Some(AfterClosing::EndLesson(LESSON.entity)))
        );
    }
}
