//! Colormaps whose lightness changes evenly.

use colorous::Gradient;

use super::choice::choice;

choice! {
    /// The colours that a quantity's values are drawn in.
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
    /// The sRGB colour at `position`, which runs from 0 to 1.
    pub fn color(self, position: f64) -> [u8; 3] {
        let (gradient, [start, end]) = self.gradient_and_span();
        gradient.eval_continuous(start + (end - start) * position.clamp(0.0, 1.0)).into_array()
    }

    /// The gradient, and the part of it that is used. The darkest ends are left off where shading would turn
    /// them black.
    fn gradient_and_span(self) -> (Gradient, [f64; 2]) {
        match self {
            Self::Viridis => (colorous::VIRIDIS, [0.0, 1.0]),
            Self::Ocean => (colorous::YELLOW_GREEN_BLUE, [0.06, 0.88]),
            Self::Magma => (colorous::MAGMA, [0.12, 1.0]),
            Self::Cividis => (colorous::CIVIDIS, [0.0, 1.0]),
            Self::BlueRed => (colorous::RED_BLUE, [0.93, 0.07]),
            Self::PurpleOrange => (colorous::PURPLE_ORANGE, [0.07, 0.93]),
            Self::BrownTeal => (colorous::BROWN_GREEN, [0.07, 0.93]),
        }
    }
}
