//! The places that the user can navigate to, and how each is read into a document that is ready to be
//! spawned.

use std::path::{Path, PathBuf};

use dualvol_core::progress::Progress;
use dualvol_pictures::lessons::{self, Lesson};
use dualvol_pictures::scene::slides::{StyleOverrides, first_slide};
use dualvol_pictures::scene::style::Style;
use dualvol_pictures::scene::{Scene, SceneError, file};
use dualvol_pictures::stage::Stage;

use crate::document::Document;

/// Where a navigation leads.
#[derive(Clone)]
pub enum Destination {
    /// A mesh, a scene, a figure that dualvol made, a folder of those, or `builtin:NAME`.
    File(PathBuf),
    /// A scene that is already in memory.
    Scene {
        scene: Box<Scene>,
        /// The file that the scene came from.
        input: Option<PathBuf>,
    },
    /// An autosave file that an earlier run left behind.
    Recovered(PathBuf),
    /// A scene of a slide show, and the changes of style that last from slide to slide.
    Slide(PathBuf, StyleOverrides),
    Lesson(&'static Lesson),
    /// The `continuity` lesson, on the mesh of this scene.
    ContinuityLesson(Box<Scene>),
    /// The document that was open before the current lesson.
    Back,
    Quit,
}

/// A destination that has been read, mesh and all.
pub(super) struct LoadedDocument {
    pub document: Document,
    pub stage: Stage,
    /// The file that it was read from.
    pub input: Option<PathBuf>,
}

/// The scene of a destination, whose mesh has usually not been read yet.
struct DestinationScene {
    scene: Scene,
    input: Option<PathBuf>,
    lesson: Option<&'static Lesson>,
    /// The stage, if the mesh had to be read to make the scene.
    stage: Option<Stage>,
}

impl Destination {
    pub(super) fn needs_loading(&self) -> bool {
        !matches!(self, Self::Back | Self::Quit)
    }

    /// Reads the scene and its mesh. A mesh file has no style of its own, so it gets `inherited_style`. A
    /// lesson gets only the theme and text size of that style.
    pub(super) fn load(
        &self,
        inherited_style: Style,
        progress: &Progress,
    ) -> Result<LoadedDocument, SceneError> {
        let DestinationScene { mut scene, input, lesson, stage } =
            self.read_scene(inherited_style, progress)?;
        let mut stage = match stage {
            Some(stage) => stage,
            None => Stage::load(&scene, progress).map_err(|cause| self.explain_mesh_error(cause))?,
        };
        stage.complete_scene(&mut scene, progress)?;

        let document = if matches!(self, Self::Recovered(_)) {
            // Recovered work still counts as unsaved, and Save must not write to the autosave file.
            Document { saved: Scene::of(scene.mesh.clone()), scene, path: None, lesson }
        } else {
            let path = input.clone().filter(|input| is_scene_file(input));
            Document { saved: scene.clone(), scene, path, lesson }
        };
        Ok(LoadedDocument { document, stage, input })
    }

    /// Tries to load the destination, and returns the error if that fails.
    pub(crate) fn load_error(&self) -> Option<SceneError> {
        self.load(Style::default(), &Progress::default()).err()
    }

    fn read_scene(
        &self,
        inherited_style: Style,
        progress: &Progress,
    ) -> Result<DestinationScene, SceneError> {
        match self {
            Self::File(input) | Self::Recovered(input) => {
                let input = first_slide(input)?;
                let scene = open_scene_or_mesh(&input, inherited_style)?;
                Ok(DestinationScene::plain(scene, Some(input)))
            }
            Self::Scene { scene, input } => Ok(DestinationScene::plain(Scene::clone(scene), input.clone())),
            Self::Slide(input, style_overrides) => {
                let mut scene = file::open(input, None)?;
                style_overrides.apply_to(&mut scene.style);
                Ok(DestinationScene::plain(scene, Some(input.clone())))
            }
            Self::Lesson(lesson) => Ok(DestinationScene::of_lesson(lesson, lesson.scene(), &inherited_style)),
            Self::ContinuityLesson(original) => {
                let (scene, stage) = lessons::continuity_scene_on_mesh(original, progress)?;
                let lesson =
                    DestinationScene::of_lesson(&lessons::CONTINUITY_ON_ANY_MESH, scene, &inherited_style);
                Ok(DestinationScene { stage: Some(stage), ..lesson })
            }
            Self::Back | Self::Quit => Err(SceneError::new("there is nothing to open")),
        }
    }

    /// Names the autosave file in an error about its mesh, since the user did not choose that file by name.
    fn explain_mesh_error(&self, cause: SceneError) -> SceneError {
        match self {
            Self::Recovered(path) => SceneError(format!("{}: {cause}", path.display())),
            _ => cause,
        }
    }
}

impl DestinationScene {
    fn plain(scene: Scene, input: Option<PathBuf>) -> Self {
        Self { scene, input, lesson: None, stage: None }
    }

    fn of_lesson(lesson: &'static Lesson, mut scene: Scene, inherited_style: &Style) -> Self {
        let style_overrides = StyleOverrides::default().with_changes(&Style::default(), inherited_style);
        style_overrides.apply_to(&mut scene.style);
        Self { scene, input: None, lesson: Some(lesson), stage: None }
    }
}

fn open_scene_or_mesh(input: &Path, inherited_style: Style) -> Result<Scene, SceneError> {
    let mut scene = file::open(input, None)?;
    let is_bare_mesh = file::read(input)?.is_none();
    if is_bare_mesh {
        scene.style = inherited_style.for_another_mesh();
    }
    Ok(scene)
}

fn is_scene_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == file::EXTENSION)
}
