//! Undoes what editors and shells do to text. Readers work on bytes and need only ASCII, so UTF-8 and
//! the single-byte code pages pass as they are.

use std::borrow::Cow;

/// What web pages and word processors put in place of ASCII, and marks left by joining files.
const LOOKALIKES: [(char, &str); 5] =
    [('\u{FEFF}', ""), ('\u{200B}', ""), ('\u{A0}', " "), ('\u{202F}', " "), ('\u{2212}', "-")];

/// Drops byte-order marks, and turns UTF-16 and UTF-32 into UTF-8. Binary formats pass unchanged.
pub fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => return plain(Cow::Borrowed(rest)),
        [0xFF, 0xFE, 0, 0, ..] | [b'\t'..=b'~', 0, 0, 0, b'\t'..=b'~', 0, 0, 0, ..] => {
            from_utf32(bytes, u32::from_le_bytes)
        }
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, b'\t'..=b'~', 0, 0, 0, b'\t'..=b'~', ..] => {
            from_utf32(bytes, u32::from_be_bytes)
        }
        [0xFF, 0xFE, ..] | [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => return plain(Cow::Borrowed(bytes)),
    };
    plain(Cow::Owned(text.into_bytes()))
}

/// A name as text. What is not UTF-8 is taken for Latin-1, the likeliest of the code pages.
pub(super) fn text(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned)
}

/// As [`text`], without blanks around it. If it opens with a double quote, it is what stands between that
/// and the last.
pub(super) fn unquoted(bytes: &[u8]) -> String {
    let bytes = super::scanner::trim(bytes);
    text(
        bytes
            .strip_prefix(b"\"")
            .and_then(|rest| Some(&rest[..memchr::memrchr(b'"', rest)?]))
            .unwrap_or(bytes),
    )
}

fn plain(bytes: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    // Binary data always has zero bytes, and every lookalike begins with one of these three.
    if memchr::memchr(0, &bytes).is_some() || memchr::memchr3(0xC2, 0xE2, 0xEF, &bytes).is_none() {
        return bytes;
    }
    let mut text = Vec::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match LOOKALIKES.iter().find(|(odd, _)| *odd == character) {
                Some((_, ascii)) => text.extend(ascii.as_bytes()),
                None => text.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        text.extend(chunk.invalid());
    }
    Cow::Owned(text)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    collect(char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit)).map(Result::ok))
}

fn from_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    collect(bytes.as_chunks().0.iter().copied().map(unit).map(char::from_u32))
}

fn collect(characters: impl Iterator<Item = Option<char>>) -> String {
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
