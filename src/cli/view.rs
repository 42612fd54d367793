//! `dualvol [INPUT]`: open the viewer.

use std::path::PathBuf;

use super::Outcome;
use super::view_flags::ViewFlags;
use crate::lessons::LESSONS;
use crate::scene::file;
use crate::scene::lecture::{Attire, first_slide};
use crate::viewer::{self, Destination};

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
    let attire = Attire::default().with_changes(&saved.unwrap_or_default().style, &scene.style);
    let start = match input {
        None if arguments.present => Destination::Lesson(&LESSONS[0]),
        input => Destination::Scene { scene: Box::new(scene), input },
    };
    Ok(viewer::run(start, arguments.present.then_some(attire))?)
}
