//! `dualvol [INPUT]`: open the viewer.

use std::path::{Path, PathBuf};

use dualvol_pictures::lessons::LESSONS;
use dualvol_pictures::scene::slides::{StyleOverrides, first_slide};
use dualvol_pictures::scene::{Scene, file};
use dualvol_viewer::Destination;

use super::outcome::Outcome;
use super::view_flags::ViewFlags;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A mesh, a scene, a figure that dualvol made, a folder of scenes, or builtin:NAME [default: builtin:heart]
    pub input: Option<PathBuf>,
    /// Go full screen, and step through the folder's scenes; with no INPUT, through the lessons
    #[arg(long)]
    pub present: bool,
    #[command(flatten)]
    pub view: ViewFlags,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let input = arguments.input.as_deref().map(first_slide).transpose()?;
    let scene = arguments.view.scene(input.as_deref())?;
    let presenting = if arguments.present { Some(style_overrides(input.as_deref(), &scene)?) } else { None };
    let start = if arguments.present && input.is_none() {
        Destination::Lesson(&LESSONS[0])
    } else {
        Destination::Scene { scene: Box::new(scene), input }
    };
    Ok(dualvol_viewer::run(start, presenting)?)
}

/// What the flags changed in the first slide's style, which then holds for all slides.
fn style_overrides(input: Option<&Path>, with_flags: &Scene) -> Outcome<StyleOverrides> {
    let saved = match input {
        Some(path) => file::read(path)?.unwrap_or_default(),
        None => Scene::default(),
    };
    Ok(StyleOverrides::default().with_changes(&saved.style, &with_flags.style))
}
