//! The kinds of file that the window writes.

use std::path::{Path, PathBuf};

use dualvol_core::export::{self, Kind};
use dualvol_core::internal::export::{KindExt, ProvenanceExt, SourceExt};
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
    FIGURE_EXTENSIONS, FigureRenderer, MOVIE_EXTENSIONS, frame_path, is_one_file, save_plot,
};

/// How many eigenvectors go to ParaView, unless a later one is shown.
const EXPORTED_MODES: usize = 10;

#[derive(Clone)]
pub(crate) enum Output {
    Scene,
    /// The picture at its size in the window.
    Screenshot,
    /// The picture at the scene's image size.
    Figure,
    Animation(Animation),
    Export(Kind),
    /// With the extension to suggest.
    Plot(Plot, &'static [&'static str]),
}

impl Output {
    pub(crate) fn label(&self) -> &'static str {
        match self {
            Self::Scene => "Scene",
            Self::Screenshot | Self::Figure => "Figure",
            Self::Animation(_) => "Animation",
            Self::Export(kind) => kind.label(),
            Self::Plot(..) => "Plot",
        }
    }

    pub(crate) fn extensions(&self) -> &'static [&'static str] {
        match self {
            Self::Scene => &[file::EXTENSION],
            Self::Screenshot | Self::Figure => FIGURE_EXTENSIONS,
            Self::Animation(_) => MOVIE_EXTENSIONS,
            Self::Export(kind) => kind.extensions(),
            Self::Plot(_, extensions) => extensions,
        }
    }

    pub(crate) fn file_name(&self, scene: &Scene) -> String {
        let detail = match self {
            Self::Scene | Self::Screenshot | Self::Figure => String::new(),
            Self::Animation(animation) => format!("-{}", animation.motion.name()),
            Self::Export(Kind::Mesh) => "-nudged".to_owned(),
            Self::Export(kind) => {
                format!("-{}", kind.label().split(' ').next().unwrap_or_default().to_lowercase())
            }
            Self::Plot(..) => "-plot".to_owned(),
        };
        format!("{}{detail}.{}", scene.mesh.stem(), self.extensions()[0])
    }

    pub(crate) fn would_replace(&self, path: &Path) -> bool {
        match self {
            Self::Animation(animation) if !is_one_file(path) => {
                (0..animation.frames).any(|frame| frame_path(path, frame).exists())
            }
            _ => path.is_file(),
        }
    }

    /// The file that stands for all that are written under this name.
    pub(super) fn first_file(&self, path: &Path) -> PathBuf {
        if matches!(self, Self::Animation(_)) && !is_one_file(path) {
            frame_path(path, 0)
        } else {
            path.to_owned()
        }
    }

    pub(super) fn write(
        &self,
        path: &Path,
        scene: &Scene,
        stage: Stage,
        progress: &Progress,
    ) -> Result<(), SceneError> {
        progress.report("starting", 0.0).map_err(SceneError::new)?;
        let extension = dualvol_core::internal::formats::extension_of(path);
        if !matches!(self, Self::Export(_)) && !self.extensions().contains(&extension.as_str()) {
            return Err(SceneError(format!(
                "{}: the name must end in .{}",
                path.display(),
                self.extensions().join(" or .")
            )));
        }
        dualvol_core::internal::formats::check_destination(path)
            .map_err(|cause| SceneError(format!("{}: {cause}", path.display())))?;
        match self {
            Self::Scene => file::write(&stage.pinned_down(scene), path),
            Self::Screenshot | Self::Figure => {
                FigureRenderer::new(stage.for_files(scene, progress)?)?.save_figure(scene, path, progress)
            }
            Self::Animation(animation) => FigureRenderer::new(stage.for_files(scene, progress)?)?
                .save_animation(scene, animation, path, progress),
            Self::Plot(plot, _) => save_plot(plot, path),
            Self::Export(kind) => {
                dualvol_core::internal::export::check_path(*kind, path).map_err(SceneError::new)?;
                let stage = stage.for_files(scene, progress)?;
                let mut drawing = None;
                Drawing::update(&mut drawing, &stage, scene);
                let (drawing, dual) = drawing
                    .zip(stage.dual(scene.recipe(scene.leading_method())))
                    .expect("a finished stage can be drawn");
                let provenance =
                    export::Provenance::new(scene.mesh.name(), dual.recipe.method, dual.recipe.options)
                        .noting("welded", stage.mesh.is_welded())
                        .noting("nudged", scene.nudges != Nudges::default());
                let colors = drawing.cell_colors(&stage, scene);
                let pinned = stage.eigen_problem(&scene.view.eigenvector, 1).pinned;
                let mut source = export::Source::new(&stage.mesh, &dual.centers);
                source.provenance = provenance;
                source.explode = scene.view.explode;
                source.set_cell_colors(&colors);
                source.mode_count = scene.view.eigenvector.mode.max(EXPORTED_MODES);
                source.pinned = &pinned;
                export::write(*kind, path, &source, progress).map_err(SceneError::new)
            }
        }
    }
}
