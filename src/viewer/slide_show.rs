//! The state of a slide show, which outlasts the document of each slide.

use std::path::PathBuf;

use bevy::prelude::*;
use dualvol_pictures::scene::slides::StyleOverrides;

/// What lasts from one slide to the next.
#[derive(Resource, Default)]
pub(crate) struct SlideShow {
    /// The slide that was asked for last. It may have failed to open, and the next step then goes past it.
    pub slide: Option<PathBuf>,
    /// The changes of style that the presenter has made, which every later slide gets too.
    pub style_overrides: StyleOverrides,
}
