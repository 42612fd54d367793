//! `dualvol render`: a figure or an animation, with no display.

use std::path::{Path, PathBuf};

use dualvol_core::internal::formats::{check_destination, extension_of, is_same_file};
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::progress::Progress;
use dualvol_pictures::scene::animation::{Animation, Motion};
use dualvol_pictures::scene::{Scene, file};
use dualvol_pictures::stage::Stage;
use dualvol_render::{FIGURE_EXTENSIONS, FigureRenderer, MOVIE_EXTENSIONS};

use super::terminal::with_progress;
use super::values::{choice, length, numbers, size};
use super::view_flags::settings::ImageSettings;
use super::view_flags::{ViewFlags, set};
use super::{Outcome, wrong_call};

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

/// A call that makes sense, with its mesh.
pub(super) struct RenderPlan {
    scene: Scene,
    animation: Option<Animation>,
    stage: Stage,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let order = with_progress(|progress| order(arguments, progress))?;
    with_progress(|progress| deliver(arguments, order, progress))
}

pub(super) fn order(arguments: &Arguments, progress: &Progress) -> Outcome<RenderPlan> {
    let output = &arguments.output;
    let extensions = if arguments.animate.is_some() { MOVIE_EXTENSIONS } else { FIGURE_EXTENSIONS };
    if !extensions.contains(&extension_of(output).as_str()) {
        let cause = "the output must be a .png, .pdf or .svg, or with --animate a .gif, .mp4 or .png";
        return Err(wrong_call(format!("{}: {cause}", output.display())));
    }
    let mut scene = arguments.view.scene(Some(&arguments.input))?;
    set(&mut scene.image.size, arguments.size);
    scene.image.width = arguments.width.or(scene.image.width);
    arguments.image.apply(&mut scene);
    let animation = arguments.animate.map(|motion| Animation {
        motion,
        frames: arguments.frames,
        frames_per_second: arguments.fps,
        path: arguments.path.clone(),
    });
    animation.iter().try_for_each(|animation| animation.check(&scene)).map_err(wrong_call)?;
    if arguments.save_scene.as_ref().is_some_and(|path| is_same_file(path, output)) {
        return Err(wrong_call("--save-scene and --output name the same file"));
    }
    [output]
        .into_iter()
        .chain(&arguments.save_scene)
        .try_for_each(|path| check_output(arguments, &scene, path))?;

    let stage = Stage::load(&scene, progress)?;
    stage.pose(&mut scene);
    let findings = stage.mesh.findings().iter().filter(|finding| finding.is_warning());
    findings.for_each(|finding| progress.warn(format!("{}: {finding}", scene.mesh.name())));
    if stage.applied != scene.nudges {
        progress.warn("a move was stopped short, before it would invert a tet");
    }
    Ok(RenderPlan { scene, animation, stage })
}

pub(super) fn deliver(
    arguments: &Arguments,
    RenderPlan { scene, animation, stage }: RenderPlan,
    progress: &Progress,
) -> Outcome {
    let mut figure_renderer = FigureRenderer::new(stage)?;
    match &animation {
        Some(animation) => figure_renderer.save_animation(&scene, animation, &arguments.output, progress)?,
        None => figure_renderer.save_figure(&scene, &arguments.output, progress)?,
    }
    Ok(arguments
        .save_scene
        .iter()
        .try_for_each(|path| file::write(&figure_renderer.stage.pinned_down(&scene), path))?)
}

fn check_output(arguments: &Arguments, scene: &Scene, path: &Path) -> Outcome {
    check_destination(path).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let is_input =
        scene.mesh.all_files().iter().chain([&arguments.input]).any(|input| is_same_file(input, path));
    if is_input && !arguments.force {
        return Err(
            format!("{}: this is the input; name another file, or pass --force", path.display()).into()
        );
    }
    Ok(())
}
