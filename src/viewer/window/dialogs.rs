//! The desktop's own file dialogs.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::tasks::block_on;
use bevy::window::{PrimaryWindow, RawHandleWrapper};
use dualvol_pictures::scene::file;
use rfd::AsyncFileDialog;

use crate::files::dialogs::{Answer, DesktopDialogs, FileDialog, Prompt, Purpose};
use crate::frame::{FrameRequests, FrameStart, Phase};
use crate::jobs::{Finished, Job};

/// rfd answers a missing dialog as it does Cancel, but no person cancels this fast.
const TOO_QUICK: Duration = Duration::from_millis(900);

pub(super) fn plugin(app: &mut App) {
    if may_have_dialogs() {
        app.insert_resource(DesktopDialogs).add_observer(finish).add_systems(Last, show.in_set(Phase::Start));
    }
}

/// On Linux a dialog comes from a portal on the session bus, or from zenity.
fn may_have_dialogs() -> bool {
    let has_bus = std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some()
        || dirs::runtime_dir().is_some_and(|folder| folder.join("bus").exists());
    let has_zenity = std::env::var_os("PATH")
        .is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join("zenity").exists()));
    !cfg!(target_os = "linux") || has_bus || has_zenity
}

struct Chosen(Option<PathBuf>);

type Unasked = (Without<Prompt>, Without<Children>);

fn show(
    mut commands: Commands,
    questions: Query<(Entity, &FileDialog), Unasked>,
    window: Single<&RawHandleWrapper, With<PrimaryWindow>>,
    _: NonSendMarker,
) {
    for (entity, question) in &questions {
        // SAFETY: the marker keeps this system on the main thread, and rfd uses the handle only where each
        // platform allows. The job holds the window, so that the handle stays valid.
        let dialog = AsyncFileDialog::new().set_parent(&unsafe { window.get_handle() });
        let (purpose, suggestion, window) =
            (question.purpose.clone(), question.suggestion.clone(), window.clone());
        let job = Job::new(move |_| {
            let chosen = choose(dialog, &purpose, &suggestion);
            drop(window);
            Ok(Chosen(chosen))
        });
        commands.spawn((job, ChildOf(entity)));
    }
}

fn choose(dialog: AsyncFileDialog, purpose: &Purpose, suggestion: &Path) -> Option<PathBuf> {
    let dialog = dialog.set_directory(suggestion.parent().unwrap_or(Path::new(".")));
    let chosen = match purpose {
        Purpose::Open => {
            let known =
                dualvol_core::internal::formats::EXTENSIONS.iter().chain(&[file::EXTENSION, "png", "svg"]);
            let extensions: Vec<String> =
                known.flat_map(|name| [name.to_lowercase(), name.to_uppercase()]).collect();
            let dialog =
                dialog.add_filter("Meshes, scenes and figures", &extensions).add_filter("All files", &["*"]);
            block_on(dialog.set_title("Open").pick_file())
        }
        Purpose::Save { output, .. } => {
            let dialog = dialog.set_file_name(suggestion.file_name()?.to_string_lossy());
            block_on(
                dialog.add_filter(output.label(), output.extensions()).set_title(output.label()).save_file(),
            )
        }
    };
    Some(chosen?.path().to_owned())
}

fn finish(
    mut event: On<Finished<Chosen>>,
    mut commands: Commands,
    jobs: Query<(&Job, &ChildOf)>,
    questions: Query<&FileDialog>,
    (now, mut frame_requests): (Res<FrameStart>, ResMut<FrameRequests>),
) -> Result {
    let (job, owner) = jobs.get(event.entity)?;
    let entity = owner.parent();
    match event.value.take() {
        Some(Chosen(Some(path))) => commands.trigger(Answer { entity, path, is_approved: true }),
        Some(Chosen(None)) if job.age(&now) > TOO_QUICK => commands.entity(entity).despawn(),
        _ => _ = commands.entity(entity).insert(questions.get(entity)?.prompt()),
    }
    frame_requests.run_another_frame();
    Ok(())
}
