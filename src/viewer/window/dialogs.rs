//! Shows a [`FileDialog`] as the desktop's own dialog, and falls back to a text prompt if none appears.

use std::env;
use std::path::{Path, PathBuf};
use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::tasks::block_on;
use bevy::window::{PrimaryWindow, RawHandleWrapper};
use dualvol_core::internal::formats::EXTENSIONS as MESH_EXTENSIONS;
use dualvol_pictures::scene::file;
use rfd::AsyncFileDialog;

use crate::files::dialogs::{DesktopDialogs, DialogPurpose, FileDialog, PathChosen, PathPrompt};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::jobs::{Finished, Job};

/// rfd reports a dialog that could not be shown just as it reports Cancel. No person cancels within this
/// time, which tells the two apart.
const QUICKEST_CANCEL: Duration = Duration::from_millis(900);

pub(super) fn plugin(app: &mut App) {
    if may_have_dialogs() {
        app.insert_resource(DesktopDialogs)
            .add_observer(finish_dialog)
            .add_systems(Last, show_dialogs.in_set(Phase::StartJobs));
    }
}

/// On Linux a dialog comes from a portal on the session bus, or from zenity. Other systems always have
/// dialogs.
fn may_have_dialogs() -> bool {
    !cfg!(target_os = "linux") || has_session_bus() || has_zenity()
}

fn has_session_bus() -> bool {
    env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some()
        || dirs::runtime_dir().is_some_and(|folder| folder.join("bus").exists())
}

fn has_zenity() -> bool {
    let Some(search_path) = env::var_os("PATH") else { return false };
    env::split_paths(&search_path).any(|folder| folder.join("zenity").exists())
}

/// The result of a job that shows a dialog. It holds `None` if the dialog was cancelled or could not be
/// shown.
struct ChosenPath(Option<PathBuf>);

/// The dialogs that are not on screen yet: neither as a text prompt, nor by a child job.
type NotYetShown = (Without<PathPrompt>, Without<Children>);

/// Gives each new dialog a child job, which shows the desktop's dialog and waits for the user.
fn show_dialogs(
    mut commands: Commands,
    dialogs: Query<(Entity, &FileDialog), NotYetShown>,
    window: Single<&RawHandleWrapper, With<PrimaryWindow>>,
    _main_thread: NonSendMarker,
) {
    for (entity, dialog) in &dialogs {
        // SAFETY: the marker keeps this system on the main thread, and rfd uses the handle only where each
        // platform allows. The job holds the window, so that the handle stays valid.
        let desktop_dialog = AsyncFileDialog::new().set_parent(&unsafe { window.get_handle() });
        let purpose = dialog.purpose.clone();
        let suggestion = dialog.suggestion.clone();
        let held_window = RawHandleWrapper::clone(&window);
        let job = Job::new(move |_| {
            let path = ask_for_path(desktop_dialog, &purpose, &suggestion);
            drop(held_window);
            Ok(ChosenPath(path))
        });
        commands.spawn((job, ChildOf(entity)));
    }
}

/// Shows the dialog, and blocks until it closes.
fn ask_for_path(dialog: AsyncFileDialog, purpose: &DialogPurpose, suggestion: &Path) -> Option<PathBuf> {
    let dialog = dialog.set_directory(suggestion.parent().unwrap_or(Path::new(".")));
    let chosen = match purpose {
        DialogPurpose::Open => {
            let dialog = dialog
                .add_filter("Meshes, scenes and figures", &openable_extensions())
                .add_filter("All files", &["*"])
                .set_title("Open");
            block_on(dialog.pick_file())?
        }
        DialogPurpose::SaveFile { output, .. } => {
            let dialog = dialog
                .set_file_name(suggestion.file_name()?.to_string_lossy())
                .add_filter(output.label(), output.extensions())
                .set_title(output.label());
            block_on(dialog.save_file())?
        }
    };
    Some(chosen.path().to_owned())
}

/// The extensions of meshes, scenes and figures, each in lower and in upper case.
fn openable_extensions() -> Vec<String> {
    let extensions = MESH_EXTENSIONS.iter().chain(&[file::EXTENSION, "png", "svg"]);
    extensions.flat_map(|extension| [extension.to_lowercase(), extension.to_uppercase()]).collect()
}

fn finish_dialog(
    mut event: On<Finished<ChosenPath>>,
    mut commands: Commands,
    jobs: Query<(&Job, &ChildOf)>,
    dialogs: Query<&FileDialog>,
    now: Res<FrameStart>,
    mut frame_requests: ResMut<FrameRequests>,
) -> Result {
    let (job, child_of) = jobs.get(event.entity)?;
    let dialog = child_of.parent();
    match event.value.take() {
        Some(ChosenPath(Some(path))) => {
            commands.trigger(PathChosen { entity: dialog, path, is_overwrite_approved: true })
        }
        // The user has cancelled.
        Some(ChosenPath(None)) if job.age(&now) > QUICKEST_CANCEL => commands.entity(dialog).despawn(),
        // The desktop's dialog failed or never appeared, so the window asks for the path itself.
        Some(ChosenPath(None)) | None => {
            let prompt = dialogs.get(dialog)?.initial_prompt();
            commands.entity(dialog).insert(prompt);
        }
    }
    frame_requests.run_another_frame();
    Ok(())
}
