//! The kinds of file that the window writes: their names, their extensions, and how each is written.

use std::path::{Path, PathBuf};

use dualvol_core::export::{self, Kind};
use dualvol_core::internal::export::{KindExt, ProvenanceExt, SourceExt, check_path};
use dualvol_core::internal::formats::{check_destination, extension_of};
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::Drawing;
use dualvol_pictures::plots::Plot;
use dualvol_pictures::scene::animation::Animation;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::scene::{Scene, SceneError, file};
use dualvol_pictures::stage::Stage;
use dualvol_render::{
    FIGURE_EXTENSIONS, FigureRenderer, MOVIE_EXTENSIONS, frame_path, is_single_file, save_plot,
};

/// How many eigenvectors an export for ParaView holds, unless the scene shows a later one.
const EXPORTED_MODES: usize = 10;

/// A kind of file that the user can save.
#[derive(Clone)]
pub(crate) enum Output {
    Scene,
    /// The picture at its size in the window.
    Screenshot,
    /// The picture at the scene's image size.
    Figure,
    Animation(Animation),
    Export(Kind),
    /// A plot, and the extensions that its file may have. The first of them is suggested.
    Plot(Plot, &'static [&'static str]),
}

impl Output {
    /// What a file dialog calls this kind of file.
    pub(crate) fn label(&self) -> &'static str {
        match self {
            Self::Scene => "Scene",
            Self::Screenshot | Self::Figure => "Figure",
            Self::Animation(_) => "Animation",
            Self::Export(kind) => kind.label(),
            Self::Plot(..) => "Plot",
        }
    }

    /// The extensions that the file may have. The first is the default.
    pub(crate) fn extensions(&self) -> &'static [&'static str] {
        match self {
            Self::Scene => &[file::EXTENSION],
            Self::Screenshot | Self::Figure => FIGURE_EXTENSIONS,
            Self::Animation(_) => MOVIE_EXTENSIONS,
            Self::Export(kind) => kind.extensions(),
            Self::Plot(_, extensions) => extensions,
        }
    }

    pub(super) fn default_extension(&self) -> &'static str {
        self.extensions()[0]
    }

    /// The name that a file dialog suggests: the mesh's own, with a suffix for this kind of file.
    pub(super) fn suggested_name(&self, scene: &Scene) -> String {
        let suffix = match self {
            Self::Scene | Self::Screenshot | Self::Figure => String::new(),
            Self::Animation(animation) => format!("-{}", animation.motion.name()),
            Self::Export(Kind::Mesh) => "-nudged".to_owned(),
            Self::Export(kind) => {
                let first_word = kind.label().split(' ').next().unwrap_or_default();
                format!("-{}", first_word.to_lowercase())
            }
            Self::Plot(..) => "-plot".to_owned(),
        };
        format!("{}{suffix}.{}", scene.mesh.stem(), self.default_extension())
    }

    /// Whether saving under this name would overwrite a file. An animation may be one numbered file per
    /// frame.
    pub(super) fn would_replace(&self, path: &Path) -> bool {
        match self {
            Self::Animation(animation) if !is_single_file(path) => {
                (0..animation.frames).any(|frame| frame_path(path, frame).exists())
            }
            _ => path.is_file(),
        }
    }

    /// The first file that is written under this name. Messages name it in place of them all.
    pub(super) fn first_file(&self, path: &Path) -> PathBuf {
        match self {
            Self::Animation(_) if !is_single_file(path) => frame_path(path, 0),
            _ => path.to_owned(),
        }
    }

    /// Computes whatever the file needs and writes it. This can take long, so it belongs in a job.
    pub(super) fn write(
        &self,
        path: &Path,
        scene: &Scene,
        stage: Stage,
        progress: &Progress,
    ) -> Result<(), SceneError> {
        progress.report("starting", 0.0).map_err(SceneError::new)?;
        self.check_extension(path)?;
        check_destination(path).map_err(|cause| SceneError(format!("{}: {cause}", path.display())))?;

        match self {
            Self::Scene => file::write(&stage.scene_for_saving(scene), path),
            Self::Screenshot | Self::Figure => {
                let stage = stage.finished_for_files(scene, progress)?;
                FigureRenderer::new(stage)?.save_figure(scene, path, progress)
            }
            Self::Animation(animation) => {
                let stage = stage.finished_for_files(scene, progress)?;
                FigureRenderer::new(stage)?.save_animation(scene, animation, path, progress)
            }
            Self::Plot(plot, _) => save_plot(plot, path),
            Self::Export(kind) => write_export(*kind, path, scene, stage, progress),
        }
    }

    fn check_extension(&self, path: &Path) -> Result<(), SceneError> {
        // An export has a check of its own, in `write_export`.
        if matches!(self, Self::Export(_)) || self.extensions().contains(&extension_of(path).as_str()) {
            return Ok(());
        }
        let allowed = self.extensions().join(" or .");
        Err(SceneError(format!("{}: the name must end in .{allowed}", path.display())))
    }
}

/// Exports the results of the scene's leading method, with the colours and explosion of its picture.
fn write_export(
    kind: Kind,
    path: &Path,
    scene: &Scene,
    stage: Stage,
    progress: &Progress,
) -> Result<(), SceneError> {
    check_path(kind, path).map_err(SceneError::new)?;
    let stage = stage.finished_for_files(scene, progress)?;

    let mut drawing = None;
    Drawing::update(&mut drawing, &stage, scene);
    let drawing = drawing.expect("a finished stage can be drawn");
    let dual = stage.dual(scene.recipe(scene.leading_method())).expect("a finished stage can be drawn");

    let provenance = export::Provenance::new(scene.mesh.name(), dual.recipe.method, dual.recipe.options)
        .with_change_if("welded", stage.mesh.is_welded())
        .with_change_if("nudged", scene.nudges != Nudges::default());
    let colors = drawing.cell_colors(&stage, scene);
    let pinned = stage.eigen_problem(&scene.view.eigenvector, 1).pinned;

    let mut source = export::Source::new(&stage.mesh, &dual.centers);
    source.provenance = provenance;
    source.explode = scene.view.explode;
    source.set_cell_colors(&colors);
    source.mode_count = scene.view.eigenvector.mode.max(EXPORTED_MODES);
    source.pinned = &pinned;
    export::write(kind, path, &source, progress).map_err(SceneError::new)
}
