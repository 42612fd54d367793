//! The Bevy states that decide which panels are shown and which keys work.

use bevy::prelude::*;

use crate::document::Document;
use crate::files::dialogs::{FileDialog, OverwritePrompt, PathPrompt};
use crate::files::navigation::Navigation;
use crate::files::saving::SaveRequest;
use crate::frame::Phase;

pub(super) fn plugin(app: &mut App) {
    app.init_state::<DocumentMode>()
        .init_state::<Modal>()
        .init_state::<SidePanels>()
        .init_state::<WindowLayout>()
        .add_systems(PreUpdate, (derive_mode, derive_modal).in_set(Phase::DeriveStates));
}

/// The kind of document that is open. It is derived from the document in every frame.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum DocumentMode {
    /// No document is open.
    #[default]
    Empty,
    /// The document is an ordinary mesh or scene.
    Exploring,
    Lesson,
}

/// The question that the user must answer before anything else. It is derived in every frame from the
/// entities that wait for an answer.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Modal {
    #[default]
    None,
    /// An [`OverwritePrompt`] asks whether to replace a file.
    OverwritePrompt,
    /// A [`PathPrompt`] asks for a path to be typed.
    PathPrompt,
    /// A [`Navigation`] asks whether to save the nudges that it would lose.
    UnsavedNudges,
}

/// Whether the panels beside the picture are shown.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum SidePanels {
    #[default]
    Shown,
    Hidden,
}

/// Whether the window is laid out for one user, or for an audience.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum WindowLayout {
    #[default]
    Working,
    /// The window fills the screen and shows the document as a slide.
    Presenting,
}

fn derive_mode(document: Option<Single<&Document>>, mut next_mode: ResMut<NextState<DocumentMode>>) {
    let mode = match document {
        None => DocumentMode::Empty,
        Some(document) if document.lesson.is_some() => DocumentMode::Lesson,
        Some(_) => DocumentMode::Exploring,
    };
    NextState::set_if_neq(&mut next_mode, mode);
}

fn derive_modal(
    overwrite_prompts: Query<(), With<OverwritePrompt>>,
    file_dialogs: Query<Has<PathPrompt>, With<FileDialog>>,
    save_requests: Query<(), With<SaveRequest>>,
    navigations: Query<&Navigation>,
    mut next_modal: ResMut<NextState<Modal>>,
) {
    let are_nudges_at_risk = navigations.iter().any(|navigation| navigation.document_at_risk.is_some());
    let modal = if !overwrite_prompts.is_empty() {
        Modal::OverwritePrompt
    } else if let Some(has_prompt) = file_dialogs.iter().next() {
        // A dialog with no prompt is shown by the desktop, outside the window.
        if has_prompt { Modal::PathPrompt } else { Modal::None }
    } else if are_nudges_at_risk && save_requests.is_empty() {
        // The question waits for any save that is under way, which may be saving those very nudges.
        Modal::UnsavedNudges
    } else {
        Modal::None
    };
    NextState::set_if_neq(&mut next_modal, modal);
}
