//! Asks for a file: in the desktop's own dialog, or by a typed path where the desktop has none.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bevy::prelude::*;

use super::Phase;
use super::document::Document;
use super::jobs::{Job, Pace};
use super::opening::{Departure, Opening};
use super::saving::{Output, Saving};
use crate::formats;
use crate::scene::file;

/// rfd answers a missing dialog as it does Cancel, but no person cancels this fast.
const TOO_QUICK: Duration = Duration::from_millis(900);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Dialogs>().add_systems(Last, ask.before(Phase::Start));
}

#[derive(Clone)]
pub(super) enum Purpose {
    Open,
    Save(Output),
}

/// The window's own stand-in for a file dialog.
pub(super) struct Prompt {
    pub purpose: Purpose,
    pub text: String,
}

#[derive(Resource, Default)]
pub(super) struct Dialogs {
    pub wanted: Option<Purpose>,
    pub prompt: Option<Prompt>,
    /// The user's choice, which is acted on in this frame.
    pub answer: Option<(Purpose, PathBuf)>,
    /// A choice that would replace a file, and waits for the user's word.
    pub replacement: Option<(Output, PathBuf)>,
    native: Option<(Purpose, Job<Option<PathBuf>>)>,
}

impl Dialogs {
    pub(super) fn is_asking(&self) -> bool {
        self.wanted.is_some()
            || self.prompt.is_some()
            || self.answer.is_some()
            || self.replacement.is_some()
            || self.native.is_some()
    }
}

/// A path as people paste it: with quotes, spaces around it, `~` or `file://`.
pub(super) fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let text = text.strip_prefix("file://").unwrap_or(text);
    text.strip_prefix("~/").zip(dirs::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

/// On Linux a dialog comes from a portal on the session bus, or from zenity.
fn may_have_native_dialog() -> bool {
    let has_bus = std::env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some()
        || dirs::runtime_dir().is_some_and(|folder| folder.join("bus").exists());
    let has_zenity = std::env::var_os("PATH")
        .is_some_and(|path| std::env::split_paths(&path).any(|folder| folder.join("zenity").exists()));
    !cfg!(target_os = "linux") || has_bus || has_zenity
}

fn native_dialog(purpose: &Purpose, suggestion: &Path) -> Option<PathBuf> {
    let dialog = rfd::AsyncFileDialog::new().set_directory(suggestion.parent().unwrap_or(Path::new(".")));
    let chosen = match purpose {
        Purpose::Open => {
            let mut extensions: Vec<String> = formats::EXTENSIONS
                .iter()
                .chain(&[file::EXTENSION, "png"])
                .map(|&name| name.to_owned())
                .collect();
            extensions.extend(extensions.clone().iter().map(|name| name.to_uppercase()));
            let dialog =
                dialog.add_filter("Meshes, scenes and figures", &extensions).add_filter("All files", &["*"]);
            bevy::tasks::block_on(dialog.set_title("Open").pick_file())
        }
        Purpose::Save(output) => {
            let dialog = dialog
                .set_file_name(suggestion.file_name()?.to_string_lossy())
                .add_filter(output.label(), output.extensions());
            bevy::tasks::block_on(dialog.set_title(output.label()).save_file())
        }
    };
    Some(chosen?.path().to_owned())
}

fn suggestion(purpose: &Purpose, document: &Document) -> PathBuf {
    let folder = document
        .path
        .as_deref()
        .and_then(Path::parent)
        .map(Path::to_owned)
        .or_else(|| std::env::current_dir().ok());
    let name = match purpose {
        Purpose::Open => "mesh".to_owned(),
        Purpose::Save(output) => output.file_name(&document.scene),
    };
    folder.unwrap_or_default().join(name)
}

fn ask(
    mut dialogs: ResMut<Dialogs>,
    mut opening: ResMut<Opening>,
    mut saving: ResMut<Saving>,
    document: Res<Document>,
    mut pace: ResMut<Pace>,
) {
    let prompt = |purpose: Purpose| {
        let text = if matches!(purpose, Purpose::Open) {
            String::new()
        } else {
            suggestion(&purpose, &document).display().to_string()
        };
        Some(Prompt { purpose, text })
    };
    let mut is_changed = false;
    if let Some(purpose) = dialogs.wanted.take().filter(|_| dialogs.native.is_none()) {
        is_changed = true;
        if may_have_native_dialog() {
            let (asked, suggestion) = (purpose.clone(), suggestion(&purpose, &document));
            dialogs.native = Some((purpose, pace.spawn(move |_| Ok(native_dialog(&asked, &suggestion)))));
        } else {
            dialogs.prompt = prompt(purpose);
        }
    }
    let mut is_approved = false;
    if let Some(((purpose, job), result)) = dialogs
        .native
        .as_ref()
        .and_then(|(_, job)| job.poll())
        .and_then(|result| Some((dialogs.native.take()?, result)))
    {
        is_changed = true;
        match result {
            Ok(Some(path)) => (dialogs.answer, is_approved) = (Some((purpose, path)), true),
            Ok(None) if job.started.elapsed() > TOO_QUICK => {}
            _ => dialogs.prompt = prompt(purpose),
        }
    }
    match dialogs.answer.take() {
        None if !is_changed => return,
        None => {}
        Some((Purpose::Open, path)) => opening.request(Departure::Open(path)),
        Some((Purpose::Save(output), chosen)) => {
            let path = if chosen.extension().is_some() {
                chosen.clone()
            } else {
                chosen.with_extension(output.extensions()[0])
            };
            // The desktop's dialog has asked about the very name it returned, and knows nothing of inputs.
            let is_input =
                document.scene.mesh.files().iter().any(|input| formats::is_same_file(input, &path));
            if output.would_replace(&path) && (is_input || !is_approved || path != chosen || !path.exists()) {
                dialogs.replacement = Some((output, path));
            } else {
                saving.request(output, path);
            }
        }
    }
    pace.run_another_frame();
}
