//! `dualvol [INPUT]`: open the viewer.

use std::path::PathBuf;

use dualvol_pictures::lessons::LESSONS;
use dualvol_pictures::scene::file;
use dualvol_pictures::scene::slides::{StyleOverrides, first_slide};
use dualvol_viewer::Destination;

use super::Outcome;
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
    let saved = input.as_deref().filter(|_| arguments.present).map(file::read).transpose()?.flatten();
    let style_overrides =
        StyleOverrides::default().with_changes(&saved.unwrap_or_default().style, &scene.style);
    let start = match input {
        None if arguments.present => Destination::Lesson(&LESSONS[0]),
        input => Destination::Scene { scene: Box::new(scene), input },
    };
    Ok(dualvol_viewer::run(start, arguments.present.then_some(style_overrides))?)
}
