//! `dualvol render`: a figure or an animation, with no display.

use std::path::{Path, PathBuf};

use dualvol_core::internal::formats::{check_destination, extension_of, is_same_file};
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::Progress;
use dualvol_pictures::scene::animation::{Animation, Motion};
use dualvol_pictures::scene::{Scene, file};
use dualvol_pictures::stage::Stage;
use dualvol_render::{FIGURE_EXTENSIONS, FigureRenderer, MOVIE_EXTENSIONS};

use super::outcome::{Outcome, usage_error};
use super::terminal::with_progress;
use super::view_flags::ViewFlags;
use super::view_flags::settings::ImageSettings;
use super::view_flags::values::{choice, length, numbers, size};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A mesh, a scene, a PNG or SVG that dualvol made, or builtin:NAME
    input: PathBuf,
    /// The PNG, PDF or SVG to write; with --animate a GIF, an MP4, or the name that numbered PNGs are made from
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Also write the scene as text
    #[arg(long, value_name = "FILE")]
    save_scene: Option<PathBuf>,
    /// Allow the output to replace the input
    #[arg(long)]
    force: bool,
    /// In pixels, up to 8192x8192 [default: 1600x1200]
    #[arg(help_heading = "Image", long, value_name = "WxH", value_parser = size)]
    size: Option<[u32; 2]>,
    /// The width on paper, such as 8.5cm, 240pt or 3.3in; the text then has --font-size
    #[arg(help_heading = "Image", long, value_name = "LENGTH", value_parser = length)]
    width: Option<f64>,
    /// Make an animation
    #[arg(help_heading = "Animation", long, value_name = "MOTION", value_parser = choice::<Motion>())]
    animate: Option<Motion>,
    /// How many frames it has
    #[arg(help_heading = "Animation", long, value_name = "N", default_value_t = 60, requires = "animate")]
    #[arg(value_parser = clap::value_parser!(u32).range(2..=9999))]
    frames: u32,
    /// A movie's frames a second
    #[arg(help_heading = "Animation", long, value_name = "N", default_value_t = 25, requires = "animate")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=50))]
    fps: u32,
    /// An offset that the selected vertex walks through; repeat it for each point of the path
    #[arg(help_heading = "Animation", long, value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true)]
    #[arg(requires = "animate")]
    path: Vec<[f64; 3]>,
    #[command(flatten)]
    image: ImageSettings,
    #[command(flatten)]
    view: ViewFlags,
}

/// What is to be drawn, once the flags have been checked and the mesh has been read.
pub(super) struct RenderPlan {
    scene: Scene,
    animation: Option<Animation>,
    stage: Stage,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let plan = with_progress(|progress| plan(arguments, progress))?;
    with_progress(|progress| write_files(arguments, plan, progress))
}

/// Finds everything that is wrong with the call or its input, before any solve and without a GPU.
pub(super) fn plan(arguments: &Arguments, progress: &Progress) -> Outcome<RenderPlan> {
    arguments.check_extension()?;
    let scene = arguments.scene()?;
    let animation = arguments.animation();
    if let Some(animation) = &animation {
        animation.check(&scene).map_err(usage_error)?;
    }
    arguments.check_outputs(&scene)?;

    let stage = Stage::load(&scene, progress)?;
    for finding in stage.mesh.findings() {
        if finding.is_warning() {
            progress.warn(format!("{}: {finding}", scene.mesh.name()));
        }
    }
    if stage.applied_nudges != scene.nudges {
        progress.warn("a move was stopped short, before it would invert a tet");
    }
    Ok(RenderPlan { scene, animation, stage })
}

pub(super) fn write_files(arguments: &Arguments, plan: RenderPlan, progress: &Progress) -> Outcome {
    let RenderPlan { mut scene, animation, mut stage } = plan;
    stage.complete_scene(&mut scene, progress)?;
    let mut renderer = FigureRenderer::new(stage)?;
    match &animation {
        Some(animation) => renderer.save_animation(&scene, animation, &arguments.output, progress)?,
        None => renderer.save_figure(&scene, &arguments.output, progress)?,
    }
    if let Some(path) = &arguments.save_scene {
        file::write(&renderer.stage.scene_for_saving(&scene), path)?;
    }
    Ok(())
}

impl Arguments {
    /// The input's scene, with all flags applied.
    fn scene(&self) -> Outcome<Scene> {
        let mut scene = self.view.scene(Some(&self.input))?;
        scene.image.size = self.size.unwrap_or(scene.image.size);
        scene.image.width = self.width.or(scene.image.width);
        self.image.apply(&mut scene);
        Ok(scene)
    }

    fn animation(&self) -> Option<Animation> {
        let motion = self.animate?;
        Some(Animation { motion, frames: self.frames, frames_per_second: self.fps, path: self.path.clone() })
    }

    fn check_extension(&self) -> Outcome {
        let extensions = if self.animate.is_some() { MOVIE_EXTENSIONS } else { FIGURE_EXTENSIONS };
        if !extensions.contains(&extension_of(&self.output).as_str()) {
            let cause = "the output must be a .png, .pdf or .svg, or with --animate a .gif, .mp4 or .png";
            return Err(usage_error(format!("{}: {cause}", self.output.display())));
        }
        Ok(())
    }

    fn check_outputs(&self, scene: &Scene) -> Outcome {
        if self.save_scene.as_ref().is_some_and(|path| is_same_file(path, &self.output)) {
            return Err(usage_error("--save-scene and --output name the same file"));
        }
        self.check_writable(scene, &self.output)?;
        if let Some(path) = &self.save_scene {
            self.check_writable(scene, path)?;
        }
        Ok(())
    }

    /// Refuses a path that cannot be written, or that would replace the input without `--force`.
    fn check_writable(&self, scene: &Scene, path: &Path) -> Outcome {
        let name = path.display();
        check_destination(path).map_err(|cause| format!("{name}: {cause}"))?;
        let mut inputs = scene.mesh.all_files();
        inputs.push(self.input.clone());
        if !self.force && inputs.iter().any(|input| is_same_file(input, path)) {
            return Err(format!("{name}: this is the input; name another file, or pass --force").into());
        }
        Ok(())
    }
}
