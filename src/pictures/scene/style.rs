//! The look of a picture, and the format of the image that it is saved as.

use std::ops::RangeInclusive;

use super::choice::choice;
use super::settings::{Section, settings};
use super::{SceneError, require_all_within, require_within};

/// The longest side that an image may have, in pixels.
pub const MAX_IMAGE_SIDE: u32 = 8192;
/// The least and greatest factor on the size of text.
pub const TEXT_SIZES: [f64; 2] = [0.5, 3.0];
/// The widths that a figure may have on paper, in centimetres.
pub const PRINTED_WIDTHS: RangeInclusive<f64> = 1.0..=500.0;
pub const POINTS_PER_CENTIMETRE: f64 = 72.0 / 2.54;

settings! {
    /// The choices that change how a picture looks, and not which numbers it shows.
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
    /// This style for use on another mesh. The choices that suited only the present picture return to their
    /// defaults.
    pub fn for_another_mesh(self) -> Self {
        let defaults = Self::default();
        Self { adaptive: defaults.adaptive, gutter: defaults.gutter, inset: defaults.inset, ..self }
    }
}

choice! {
    /// The colours of the background and the text.
    enum Theme {
        Light = "light": "On white, for paper",
        Dark = "dark": "On near black, for slides",
    }
}

impl Theme {
    /// The sRGB colour of the background.
    pub fn background(self) -> [u8; 3] {
        match self {
            Self::Light => [255, 255, 255],
            Self::Dark => [24, 26, 31],
        }
    }

    /// The sRGB colour of text.
    pub fn text_color(self) -> [u8; 3] {
        match self {
            Self::Light => [44, 49, 60],
            Self::Dark => [222, 226, 233],
        }
    }
}

settings! {
    /// The size and kind of the image that a figure is saved as.
    struct ImageFormat at image {
        /// The width and height in pixels.
        size: [u32; 2] = [1600, 1200],
        transparent: bool = false
            => Setting::new(Section::Figure, "transparent", "Transparent background", "Give the image an alpha channel and no background"),
        crop: bool = false
            => Setting::new(Section::Figure, "crop", "Crop tightly", "Cut off the empty margins"),
        /// The width on paper after any crop, in centimetres.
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
        if let Some(width) = self.width {
            require_within("the width in centimetres", width, PRINTED_WIDTHS)?;
        }
        let sides = self.size.map(f64::from);
        require_all_within("each side of the image", &sides, 1.0..=f64::from(MAX_IMAGE_SIDE))
    }
}
