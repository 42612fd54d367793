//! Undoes what editors and shells do to text. Readers work on bytes and need only ASCII, so UTF-8 and
//! the single-byte code pages pass as they are.

use std::borrow::Cow;

/// Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8. Binary formats pass unchanged.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => return decode_marked(rest),
        [0xFF, 0xFE, 0, 0, ..] | [b'\t'..=b'~', 0, 0, 0, b'\t'..=b'~', 0, 0, 0, ..] => {
            from_utf32(bytes, u32::from_le_bytes)
        }
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, b'\t'..=b'~', 0, 0, 0, b'\t'..=b'~', ..] => {
            from_utf32(bytes, u32::from_be_bytes)
        }
        [0xFF, 0xFE, ..] | [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => return Cow::Borrowed(bytes),
    };
    Cow::Owned(text.into_bytes())
}

/// A tool that takes the mark for text writes a second one before it.
fn decode_marked(mut bytes: &[u8]) -> Cow<'_, [u8]> {
    while let Some(rest) = bytes.strip_prefix("\u{FEFF}".as_bytes()) {
        bytes = rest;
    }
    Cow::Borrowed(bytes)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    collect(char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit)).map(Result::ok))
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    collect(bytes.as_chunks().0.iter().copied().map(unit).map(char::from_u32))
}

fn collect(characters: impl Iterator<Item = Option<char>>) -> String {
    let characters = characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER));
    characters.filter(|&character| character != '\u{FEFF}').collect()
}
