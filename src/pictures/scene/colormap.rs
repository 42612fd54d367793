//! Colormaps whose lightness changes evenly.

use super::choice::choice;

choice! {
    enum Colormap {
        Viridis = "viridis": "Purple through green to yellow",
        Ocean = "ocean": "Pale yellow through green to deep blue",
        Magma = "magma": "Black through magenta to cream",
        Cividis = "cividis": "Blue to yellow, the same with any colour vision",
        BlueRed = "blue-red": "Diverging: blue, white, red",
        PurpleOrange = "purple-orange": "Diverging: purple, white, orange",
        BrownTeal = "brown-teal": "Diverging: brown, white, teal",
    }
}

impl Colormap {
    /// The sRGB colour at `place`, from 0 to 1.
    pub fn color(self, place: f64) -> [u8; 3] {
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
