//! How a picture is dressed, and the image that it becomes.

use super::choice::choice;
use super::settings::{Section, settings};
use super::{SceneError, require, require_all};

pub const MAX_IMAGE_SIDE: u32 = 8192;
pub const TEXT_SIZES: [f64; 2] = [0.5, 3.0];
/// In centimetres.
pub const PRINTED_WIDTHS: std::ops::RangeInclusive<f64> = 1.0..=500.0;
pub const POINTS_PER_CENTIMETRE: f64 = 72.0 / 2.54;

settings! {
    struct Style at style {
        theme: Theme = Theme::Light => Setting::new(Section::Style, "theme", "Theme", "The background"),
        outlines: bool = true
            => Setting::new(Section::Style, "no-outlines", "Outlines", "Lines along the cells' real edges")
                .negated("Leave out the outlines"),
        adaptive: bool = true
            => Setting::new(Section::Style, "no-adapt", "Adapt to size", "Close, calm and thinly outline cells that are small on screen")
                .negated("Explode, colour and outline cells alike, however small they are on screen"),
        line_width: f64 = 1.0
            => Setting::new(Section::Style, "line-width", "Line width", "A factor on lines, which also scale with the image")
                .within(0.1, 5.0)
                .slider(0.3, 3.0),
        text_size: f64 = 1.0
            => Setting::new(Section::Style, "text-size", "Text size", "A factor on text, which also scales with the image")
                .within(TEXT_SIZES[0], TEXT_SIZES[1])
                .slider(0.5, 2.5),
        gutter: f64 = 24.0
            => Setting::new(Section::Style, "gutter", "Gutter", "The gap between compared panes, in thousandths of the picture's size")
                .within(0.0, 200.0)
                .slider(0.0, 100.0)
                .offered_if(|scene| !scene.compare.is_empty()),
        inset: bool = false
            => Setting::new(Section::Style, "inset", "Inset", "Magnify the selection in a corner of the picture")
                .offered_if(|scene| scene.view.selection.is_some()),
        inset_reach: f64 = 2.0
            => Setting::new(Section::Style, "inset-reach", "Inset's reach", "How many cell widths the inset shows to each side")
                .within(0.2, 50.0)
                .slider(0.5, 8.0)
                .offered_if(|scene| scene.style.inset),
        ambient_occlusion: bool = true
            => Setting::new(Section::Style, "no-occlusion", "Ambient occlusion", "Darken gaps and folds")
                .negated("Leave out ambient occlusion"),
        shadow: bool = true
            => Setting::new(Section::Style, "no-shadow", "Ground shadow", "A soft shadow under the mesh")
                .negated("Leave out the shadow on the ground"),
        colorbar: bool = true
            => Setting::new(Section::Style, "no-colorbar", "Colorbar", "Draw the colorbar into the picture")
                .negated("Leave out the colorbar"),
        labels: bool = true
            => Setting::new(Section::Style, "no-labels", "Labels", "The methods' names, and the key to the marks")
                .negated("Leave out the methods' names and the key"),
    }
}

impl Style {
    /// Without what was right only for the picture that had it.
    pub fn for_another_mesh(self) -> Self {
        let usual = Self::default();
        Self { adaptive: usual.adaptive, gutter: usual.gutter, inset: usual.inset, ..self }
    }
}

choice! {
    enum Theme {
        Light = "light": "On white, for paper",
        Dark = "dark": "On near black, for slides",
    }
}

impl Theme {
    pub fn background(self) -> [u8; 3] {
        match self {
            Self::Light => [255, 255, 255],
            Self::Dark => [24, 26, 31],
        }
    }

    pub fn ink(self) -> [u8; 3] {
        match self {
            Self::Light => [44, 49, 60],
            Self::Dark => [222, 226, 233],
        }
    }
}

settings! {
    struct ImageFormat at image {
        size: [u32; 2] = [1600, 1200],
        transparent: bool = false
            => Setting::new(Section::Figure, "transparent", "Transparent background", "Give the image an alpha channel and no background"),
        crop: bool = false
            => Setting::new(Section::Figure, "crop", "Crop tightly", "Cut off the empty margins"),
        /// On paper, in centimetres, after any crop.
        width: Option<f64> = None,
        font_size: f64 = 9.0
            => Setting::new(Section::Figure, "font-size", "Points", "The size of the text on paper, in points")
                .within(2.0, 200.0)
                .slider(5.0, 14.0)
                .offered_if(|scene| scene.image.width.is_some()),
        mark_selection: bool = false
            => Setting::new(Section::Figure, "mark-selection", "Mark the selection", "Outline the selection in the figure, as --select does"),
        supersampling: u32 = 2
            => Setting::new(Section::Figure, "supersampling", "Samples", "Samples along each side of a pixel; more give smoother edges")
                .within(1.0, 4.0),
    }
}

impl ImageFormat {
    pub(super) fn validate(&self) -> Result<(), SceneError> {
        self.width.map_or(Ok(()), |width| require("the width in centimetres", width, PRINTED_WIDTHS))?;
        require_all("each side of the image", &self.size.map(f64::from), 1.0..=MAX_IMAGE_SIDE.into())
    }
}
