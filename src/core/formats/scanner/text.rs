//! Splits and compares text that is held as bytes.

/// Whether a byte is a space or a control character, such as a line break or the end-of-file mark of DOS.
#[inline]
pub(in crate::formats) fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

/// The text without the blanks at its ends.
pub(in crate::formats) fn trim(bytes: &[u8]) -> &[u8] {
    let start = bytes.iter().position(|&byte| !is_blank(byte)).unwrap_or(bytes.len());
    let end = bytes.iter().rposition(|&byte| !is_blank(byte)).map_or(start, |last| last + 1);
    &bytes[start..end]
}

/// The stretches of text between blanks. None of them is empty.
pub(in crate::formats) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty())
}

/// The fields of a text, which commas or blanks separate. None of them is empty.
pub(in crate::formats) fn comma_or_blank_fields(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b',' || is_blank(byte)).filter(|field| !field.is_empty())
}

/// The lines that have something on them, trimmed.
pub(in crate::formats) fn lines(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split(|byte| matches!(byte, b'\n' | b'\r')).map(trim).filter(|line| !line.is_empty())
}

#[inline]
pub(in crate::formats) fn equals_any_case(bytes: &[u8], text: &str) -> bool {
    bytes.eq_ignore_ascii_case(text.as_bytes())
}

pub(in crate::formats) fn starts_with_any_case(bytes: &[u8], start: &str) -> bool {
    bytes.get(..start.len()).is_some_and(|head| equals_any_case(head, start))
}
