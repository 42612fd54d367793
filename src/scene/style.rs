//! How a picture is dressed, and the image that it becomes.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::{SceneError, require, require_all};

pub(crate) const MAX_IMAGE_SIDE: u32 = 8192;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Style {
    pub theme: Theme,
    pub outlines: bool,
    /// A factor on widths that already scale with the image.
    pub line_width: f64,
    pub text_size: f64,
    pub ambient_occlusion: bool,
    pub shadow: bool,
    pub colorbar: bool,
    /// The methods' names and the key to the marks.
    pub labels: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            theme: Theme::Light,
            outlines: true,
            line_width: 1.0,
            text_size: 1.0,
            ambient_occlusion: true,
            shadow: true,
            colorbar: true,
            labels: true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Theme {
    /// On white, for paper
    Light,
    /// On near black, for slides
    Dark,
}

impl Theme {
    pub(crate) fn background(self) -> [u8; 3] {
        match self {
            Self::Light => [255, 255, 255],
            Self::Dark => [24, 26, 31],
        }
    }

    pub(crate) fn ink(self) -> [u8; 3] {
        match self {
            Self::Light => [44, 49, 60],
            Self::Dark => [222, 226, 233],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ImageFormat {
    pub size: [u32; 2],
    pub transparent: bool,
    /// Samples along each side of a pixel.
    pub supersampling: u32,
}

impl Default for ImageFormat {
    fn default() -> Self {
        Self { size: [1600, 1200], transparent: false, supersampling: 2 }
    }
}

impl Style {
    pub(super) fn validate(&self) -> Result<(), SceneError> {
        require("the line width", self.line_width, 0.1..=5.0)?;
        require("the text size", self.text_size, 0.5..=3.0)
    }
}

impl ImageFormat {
    pub(super) fn validate(&self) -> Result<(), SceneError> {
        require_all("each side of the image", &self.size.map(f64::from), 1.0..=MAX_IMAGE_SIDE.into())?;
        require("supersampling", self.supersampling.into(), 1.0..=4.0)
    }
}
