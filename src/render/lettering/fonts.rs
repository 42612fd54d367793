//! Chooses the font for each letter: the compiled-in one, or one of the system's if that lacks the letter.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use ab_glyph::{Font, FontArc, FontRef, FontVec, GlyphId};
use usvg::fontdb::{Database, FaceInfo, Style, Weight};

use crate::embedded::{BOLD_FONT, REGULAR_FONT};

/// The glyph that a font gives for a letter that it lacks.
const MISSING_GLYPH: GlyphId = GlyphId(0);

static REGULAR: LazyLock<FontArc> = LazyLock::new(|| parse_embedded(REGULAR_FONT));
static BOLD: LazyLock<FontArc> = LazyLock::new(|| parse_embedded(BOLD_FONT));

/// The system's fonts. Reading their list takes a moment, so it waits for the first letter that needs it.
pub(crate) static SYSTEM_FONTS: LazyLock<Database> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    fonts
});

static FALLBACKS: LazyLock<Mutex<Fallbacks>> = LazyLock::new(Mutex::default);

/// The system fonts that stand in for the letters that ours lack.
#[derive(Default)]
struct Fallbacks {
    /// The fonts in the order in which they were loaded, so that every run chooses among them alike.
    loaded: Vec<FontArc>,
    /// The font that was found for each letter, or `None` if there is none.
    by_letter: HashMap<char, Option<FontArc>>,
}

impl Fallbacks {
    /// The earliest loaded font that has the letter, or else the one that `load` finds.
    fn font_for(&mut self, letter: char, load: impl FnOnce(char) -> Option<FontArc>) -> Option<FontArc> {
        if let Some(known) = self.by_letter.get(&letter) {
            return known.clone();
        }
        let mut font = self.loaded.iter().find(|&font| has_letter(font, letter)).cloned();
        if font.is_none() {
            font = load(letter);
            self.loaded.extend(font.clone());
        }
        self.by_letter.insert(letter, font.clone());
        font
    }
}

fn parse_embedded(bytes: &'static [u8]) -> FontArc {
    FontArc::try_from_slice(bytes).expect("the font is compiled in")
}

fn has_letter(font: &impl Font, letter: char) -> bool {
    font.glyph_id(letter) != MISSING_GLYPH
}

pub(crate) fn is_in_embedded_font(letter: char) -> bool {
    has_letter(&*REGULAR, letter)
}

/// The font to set a letter in. If no font has the letter, it is ours, which draws its missing glyph.
pub(super) fn font_for(letter: char, is_bold: bool) -> FontArc {
    if !is_in_embedded_font(letter)
        && let Some(font) = fallback_font(letter)
    {
        return font;
    }
    if is_bold { BOLD.clone() } else { REGULAR.clone() }
}

/// A system font that has the letter. One that is loaded already is preferred.
fn fallback_font(letter: char) -> Option<FontArc> {
    let mut fallbacks = FALLBACKS.lock().unwrap_or_else(PoisonError::into_inner);
    fallbacks.font_for(letter, load_system_font)
}

/// Loads the first system font that has the letter, trying upright faces of normal weight first.
fn load_system_font(letter: char) -> Option<FontArc> {
    let mut faces: Vec<&FaceInfo> = SYSTEM_FONTS.faces().collect();
    faces.sort_by_key(|face| {
        (face.style != Style::Normal, face.weight != Weight::NORMAL, &face.post_script_name)
    });
    faces.into_iter().find_map(|face| {
        SYSTEM_FONTS.with_face_data(face.id, |bytes, index| load_if_it_has(letter, bytes, index))?
    })
}

/// The face with this index in a font file. The file is copied only if the face has the letter.
fn load_if_it_has(letter: char, bytes: &[u8], index: u32) -> Option<FontArc> {
    let borrowed = FontRef::try_from_slice_and_index(bytes, index).ok()?;
    if !has_letter(&borrowed, letter) {
        return None;
    }
    let owned = FontVec::try_from_vec_and_index(bytes.to_vec(), index).ok()?;
    Some(FontArc::new(owned))
}

pub(super) fn units_per_em(font: &FontArc) -> f32 {
    font.units_per_em().unwrap_or(1000.0)
}

pub(super) fn width_in_ems(words: &str, is_bold: bool) -> f32 {
    let advance = |letter: char| {
        let font = font_for(letter, is_bold);
        font.h_advance_unscaled(font.glyph_id(letter)) / units_per_em(&font)
    };
    words.chars().map(advance).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_earliest_loaded_font_that_has_a_letter_is_chosen() {
        // No font has these, so each makes another font load.
        const NONCHARACTERS: [char; 2] = ['\u{fdd0}', '\u{fdd1}'];

        for fonts in [[&*REGULAR, &*BOLD], [&*BOLD, &*REGULAR]] {
            let mut fallbacks = Fallbacks::default();
            for (letter, font) in NONCHARACTERS.into_iter().zip(fonts) {
                fallbacks.font_for(letter, |_| Some(font.clone()));
            }
            assert_eq!(fallbacks.loaded.len(), 2);

            let chosen = fallbacks.font_for('a', |_| None).unwrap();
            assert!(chosen.font_data() == fonts[0].font_data());
        }
    }
}
