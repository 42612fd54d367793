//! Colormaps whose lightness changes evenly.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Colormap {
    /// Purple through green to yellow
    Viridis,
    /// Pale yellow through green to deep blue
    Ocean,
    /// Black through magenta to cream
    Magma,
    /// Blue to yellow, the same with any colour vision
    Cividis,
    /// Diverging: blue, white, red
    BlueRed,
    /// Diverging: purple, white, orange
    PurpleOrange,
    /// Diverging: brown, white, teal
    BrownTeal,
}

impl Colormap {
    /// The sRGB colour at `place`, from 0 to 1.
    pub(crate) fn color(self, place: f64) -> [u8; 3] {
        // The darkest ends are left off where shading would turn them black.
        let (gradient, start, end) = match self {
            Self::Viridis => (colorous::VIRIDIS, 0.0, 1.0),
            Self::Ocean => (colorous::YELLOW_GREEN_BLUE, 0.06, 0.88),
            Self::Magma => (colorous::MAGMA, 0.12, 1.0),
            Self::Cividis => (colorous::CIVIDIS, 0.0, 1.0),
            Self::BlueRed => (colorous::RED_BLUE, 0.93, 0.07),
            Self::PurpleOrange => (colorous::PURPLE_ORANGE, 0.07, 0.93),
            Self::BrownTeal => (colorous::BROWN_GREEN, 0.07, 0.93),
        };
        gradient.eval_continuous(start + (end - start) * place.clamp(0.0, 1.0)).into_array()
    }
}
