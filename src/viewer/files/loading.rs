//! From where the user wants to go to a document that is ready to be spawned.

use std::path::{Path, PathBuf};

use dualvol_core::progress::Progress;
use dualvol_pictures::lessons::{self, Lesson};
use dualvol_pictures::scene::slides::{StyleOverrides, first_slide};
use dualvol_pictures::scene::style::Style;
use dualvol_pictures::scene::{Scene, SceneError, file};
use dualvol_pictures::stage::Stage;

use crate::document::Document;

#[derive(Clone)]
pub enum Destination {
    /// A mesh, a scene, a figure that dualvol made, a folder of those, or `builtin:NAME`.
    File(PathBuf),
    /// A scene that is at hand, and the file that it came from.
    Scene {
        scene: Box<Scene>,
        input: Option<PathBuf>,
    },
    /// A file of work that was never saved.
    Unsaved(PathBuf),
    /// A scene of a lecture.
    Slide(PathBuf, StyleOverrides),
    Lesson(&'static Lesson),
    /// The `continuity` lesson, on the mesh of this scene.
    Continuity(Box<Scene>),
    /// From a lesson to what was open before it.
    Back,
    Quit,
}

pub(super) struct Loaded {
    pub document: Document,
    pub stage: Stage,
    pub input: Option<PathBuf>,
}

impl Destination {
    pub(super) fn needs_loading(&self) -> bool {
        !matches!(self, Self::Back | Self::Quit)
    }

    pub(super) fn is_lesson(&self) -> bool {
        matches!(self, Self::Lesson(_) | Self::Continuity(_))
    }

    /// A bare mesh says nothing of style, and gets `style`. A lesson gets its theme and text size.
    pub(super) fn load(&self, style: Style, progress: &Progress) -> Result<Loaded, SceneError> {
        let (style_overrides, mut staged) =
            (StyleOverrides::default().with_changes(&Style::default(), &style), None);
        let (mut scene, input, lesson) = match self {
            Self::File(input) | Self::Unsaved(input) => {
                let input = &first_slide(input)?;
                let scene = file::open(input, None)?;
                let style =
                    if file::read(input)?.is_some() { scene.style.clone() } else { style.for_another_mesh() };
                (Scene { style, ..scene }, Some(input.clone()), None)
            }
            Self::Scene { scene, input } => (Scene::clone(scene), input.clone(), None),
            Self::Slide(input, _) => (file::open(input, None)?, Some(input.clone()), None),
            Self::Lesson(lesson) => (lesson.scene(), None, Some(*lesson)),
            Self::Continuity(seen) => {
                let (scene, stage) = lessons::on_mesh(seen, progress)?;
                staged = Some(stage);
                (scene, None, Some(&lessons::ON_ANY_MESH))
            }
            Self::Back | Self::Quit => return Err(SceneError::new("there is nothing to open")),
        };
        match self {
            Self::Slide(_, style_overrides) => style_overrides.dress(&mut scene.style),
            _ if lesson.is_some() => style_overrides.dress(&mut scene.style),
            _ => {}
        }
        let stage = staged.map_or_else(|| Stage::load(&scene, progress), Ok).map_err(|cause| match self {
            Self::Unsaved(kept) => SceneError(format!("{}: {cause}", kept.display())),
            _ => cause,
        })?;
        stage.pose(&mut scene);
        let is_scene_file =
            |path: &&Path| path.extension().is_some_and(|extension| extension == file::EXTENSION);
        let (saved, path) = match self {
            Self::Unsaved(_) => (Scene::of(scene.mesh.clone()), None),
            _ => (scene.clone(), input.as_deref().filter(is_scene_file).map(Path::to_owned)),
        };
        Ok(Loaded { document: Document { scene, saved, path, lesson }, stage, input })
    }

    /// Why it cannot be opened.
    pub(crate) fn problem(&self) -> Option<SceneError> {
        self.load(Style::default(), &Progress::default()).err()
    }
}
