//! The compiled-in font, and the system's for letters that it lacks.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use ab_glyph::{Font, FontArc, FontRef, FontVec};
use usvg::fontdb::{Database, FaceInfo, Style, Weight};

use crate::embedded::{BOLD_FONT, REGULAR_FONT};

static OWN: LazyLock<[FontArc; 2]> = LazyLock::new(|| {
    [REGULAR_FONT, BOLD_FONT].map(|font| FontArc::try_from_slice(font).expect("the font is compiled in"))
});

/// Reading their list takes a moment, so it waits for the first letter that needs it.
pub(crate) static SYSTEM_FONTS: LazyLock<Arc<Database>> = LazyLock::new(|| {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    Arc::new(fonts)
});

pub(crate) fn has_own(letter: char) -> bool {
    OWN[0].glyph_id(letter).0 != 0
}

pub(super) fn font_for(letter: char, is_bold: bool) -> FontArc {
    static BORROWED: LazyLock<Mutex<HashMap<char, Option<FontArc>>>> = LazyLock::new(Mutex::default);
    let borrowed = (!has_own(letter)).then(|| {
        let mut known = BORROWED.lock().unwrap_or_else(PoisonError::into_inner);
        let at_hand = known.values().flatten().find(|font| font.glyph_id(letter).0 != 0).cloned();
        known.entry(letter).or_insert_with(|| at_hand.or_else(|| from_system(letter))).clone()
    });
    borrowed.flatten().unwrap_or_else(|| OWN[usize::from(is_bold)].clone())
}

fn from_system(letter: char) -> Option<FontArc> {
    let mut faces: Vec<&FaceInfo> = SYSTEM_FONTS.faces().collect();
    faces.sort_by_key(|face| {
        (face.style != Style::Normal, face.weight != Weight::NORMAL, &face.post_script_name)
    });
    faces.into_iter().find_map(|face| {
        SYSTEM_FONTS.with_face_data(face.id, |bytes, index| {
            FontRef::try_from_slice_and_index(bytes, index)
                .ok()
                .filter(|font| font.glyph_id(letter).0 != 0)?;
            FontVec::try_from_vec_and_index(bytes.to_vec(), index).ok().map(FontArc::new)
        })?
    })
}

pub(super) fn em(font: &FontArc) -> f32 {
    font.units_per_em().unwrap_or(1000.0)
}

/// In ems.
pub(super) fn width(words: &str, is_bold: bool) -> f32 {
    let advance = |letter: char| {
        let font = font_for(letter, is_bold);
        font.h_advance_unscaled(font.glyph_id(letter)) / em(&font)
    };
    words.chars().map(advance).sum()
}
