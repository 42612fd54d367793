//! The states that decide which panels and keys are live.

use bevy::prelude::*;

use super::document::Document;
use super::files::dialogs::{FileDialog, OverwritePrompt, Prompt};
use super::files::navigation::Navigation;
use super::files::saving::SaveRequest;
use super::frame::Phase;

pub(super) fn plugin(app: &mut App) {
    app.init_state::<Mode>()
        .init_state::<Modal>()
        .init_state::<SidePanels>()
        .init_state::<WindowLayout>()
        .add_systems(PreUpdate, (derive_mode, derive_modal).in_set(Phase::Derive));
}

/// It follows the open document.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    #[default]
    Empty,
    Exploring,
    Lesson,
}

/// The question that must be answered before anything else. It follows the entities that ask.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Modal {
    #[default]
    None,
    OverwritePrompt,
    Path,
    Unsaved,
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum SidePanels {
    #[default]
    Shown,
    Hidden,
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum WindowLayout {
    #[default]
    Working,
    Presenting,
}

fn derive_mode(document: Option<Single<&Document>>, mut next: ResMut<NextState<Mode>>) {
    let mode = match document.map(|document| document.lesson) {
        None => Mode::Empty,
        Some(None) => Mode::Exploring,
        Some(Some(_)) => Mode::Lesson,
    };
    NextState::set_if_neq(&mut next, mode);
}

fn derive_modal(
    replacements: Query<(), With<OverwritePrompt>>,
    questions: Query<Has<Prompt>, With<FileDialog>>,
    save_requests: Query<(), With<SaveRequest>>,
    navigations: Query<&Navigation>,
    mut next: ResMut<NextState<Modal>>,
) {
    let is_at_risk = navigations.iter().any(|navigation| navigation.at_risk.is_some());
    let modal = match questions.iter().next() {
        _ if !replacements.is_empty() => Modal::OverwritePrompt,
        Some(true) => Modal::Path,
        // A save that is under way may be the answer.
        None if is_at_risk && save_requests.is_empty() => Modal::Unsaved,
        _ => Modal::None,
    };
    NextState::set_if_neq(&mut next, modal);
}
