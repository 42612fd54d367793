//! Undoes what editors and shells do to text. Readers work on bytes and need only ASCII, so UTF-8 and
//! the single-byte code pages pass as they are.

use std::borrow::Cow;

use super::scanner::trim;

const UTF8_BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The characters that web pages, word processors and the joining of files leave in a text, each with the
/// ASCII that it stands for.
const LOOKALIKES: [(char, &str); 5] = [
    ('\u{FEFF}', ""),  // byte-order mark
    ('\u{200B}', ""),  // zero-width space
    ('\u{A0}', " "),   // no-break space
    ('\u{202F}', " "), // narrow no-break space
    ('\u{2212}', "-"), // minus sign
];

/// Drops byte-order marks, turns UTF-16 and UTF-32 into UTF-8, and replaces characters that only look like
/// ASCII. Binary formats pass unchanged.
pub fn decode_text(bytes: &[u8]) -> Cow<'_, [u8]> {
    let utf8 = if let Some(rest) = bytes.strip_prefix(UTF8_BYTE_ORDER_MARK) {
        Cow::Borrowed(rest)
    } else if let Some(text) = from_wide_encoding(bytes) {
        Cow::Owned(text.into_bytes())
    } else {
        Cow::Borrowed(bytes)
    };
    replace_lookalikes(utf8)
}

/// Turns a name into a string. A name that is not UTF-8 is taken for Latin-1, the likeliest code page.
pub(super) fn text(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}

/// As [`text`], without the blanks around the name. If it opens with a double quote, the name is what stands
/// between that quote and the last one.
pub(super) fn unquoted(bytes: &[u8]) -> String {
    let bytes = trim(bytes);
    if let Some(after_quote) = bytes.strip_prefix(b"\"")
        && let Some(last_quote) = memchr::memrchr(b'"', after_quote)
    {
        return text(&after_quote[..last_quote]);
    }
    text(bytes)
}

/// Decodes UTF-32 or UTF-16, and gives `None` for anything else. Each shows itself by its byte-order mark, or
/// by the zero bytes around two opening ASCII characters.
fn from_wide_encoding(bytes: &[u8]) -> Option<String> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [b'\t'..=b'~', 0, 0, 0, b'\t'..=b'~', 0, 0, 0, ..] => {
            Some(from_utf32(bytes, u32::from_le_bytes))
        }
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, b'\t'..=b'~', 0, 0, 0, b'\t'..=b'~', ..] => {
            Some(from_utf32(bytes, u32::from_be_bytes))
        }
        [0xFF, 0xFE, ..] | [b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..] => {
            Some(from_utf16(bytes, u16::from_le_bytes))
        }
        [0xFE, 0xFF, ..] | [0, b'\t'..=b'~', 0, b'\t'..=b'~', ..] => {
            Some(from_utf16(bytes, u16::from_be_bytes))
        }
        _ => None,
    }
}

fn from_utf16(bytes: &[u8], to_code_unit: fn([u8; 2]) -> u16) -> String {
    let (chunks, _incomplete) = bytes.as_chunks();
    let code_units = chunks.iter().copied().map(to_code_unit);
    char::decode_utf16(code_units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn from_utf32(bytes: &[u8], to_code_unit: fn([u8; 4]) -> u32) -> String {
    let (chunks, _incomplete) = bytes.as_chunks();
    let code_units = chunks.iter().copied().map(to_code_unit);
    code_units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Replaces the [`LOOKALIKES`] in a text, and leaves binary data and bytes that are not UTF-8 alone.
fn replace_lookalikes(bytes: Cow<'_, [u8]>) -> Cow<'_, [u8]> {
    // Binary data always has zero bytes, and in UTF-8 every lookalike begins with one of these three bytes.
    if memchr::memchr(0, &bytes).is_some() || memchr::memchr3(0xC2, 0xE2, 0xEF, &bytes).is_none() {
        return bytes;
    }

    let mut text = Vec::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match LOOKALIKES.iter().find(|(lookalike, _)| *lookalike == character) {
                Some((_, ascii)) => text.extend(ascii.as_bytes()),
                None => text.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        text.extend(chunk.invalid());
    }
    Cow::Owned(text)
}
