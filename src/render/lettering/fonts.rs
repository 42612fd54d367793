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

/// The system font that was found for each letter that ours lack, or `None` if there is none.
static FALLBACKS: LazyLock<Mutex<HashMap<char, Option<FontArc>>>> = LazyLock::new(Mutex::default);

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
    if let Some(known) = fallbacks.get(&letter) {
        return known.clone();
    }
    let font = match fallbacks.values().flatten().find(|&font| has_letter(font, letter)) {
        Some(loaded) => Some(loaded.clone()),
        None => load_system_font(letter),
    };
    fallbacks.insert(letter, font.clone());
    font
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
