//! Reads the sections of a Medit text file that hold free text, whose words must not be taken for keywords.

use super::keywords::CellKeyword;
use super::records::ReferenceString;
use crate::formats::scanner::{Scanner, equals_any_case, is_blank, words};
use crate::formats::{encoding, number};

/// These keywords are followed by a count, and then by a line of text for each record.
const LIST_KEYWORDS: &[&str] = &["Comments", "IRefGroups", "ReferenceStrings"];

/// These older keywords are followed by one string.
const STRING_KEYWORDS: &[&str] = &["Identifier", "Geometry", "MeshSupportOfVertices", "IncludeFile"];

/// Whether `word` is a keyword whose data [`read_list`] reads.
pub(super) fn opens_list(word: &[u8]) -> bool {
    LIST_KEYWORDS.iter().any(|name| equals_any_case(word, name))
}

/// Whether `word` is a keyword whose data [`skip_string`] passes.
pub(super) fn opens_string(word: &[u8]) -> bool {
    STRING_KEYWORDS.iter().any(|name| equals_any_case(word, name))
}

/// Reads a count and that many lines. A count that is too large does not swallow the section after it.
pub(super) fn read_list<'a>(scanner: &mut Scanner<'a>) -> Vec<&'a [u8]> {
    let Some(count) = scanner.accept_integer() else { return Vec::new() };

    let mut lines = Vec::new();
    for _ in 0..count {
        let mut ahead = scanner.clone();
        let Some(line) = next_text_line(&mut ahead) else { break };
        if opens_mesh_section(line, &ahead) {
            break;
        }
        scanner.seek(ahead.position());
        lines.push(line);
    }
    lines
}

/// The next line that is not blank. Here a `#` is text like any other.
fn next_text_line<'a>(scanner: &mut Scanner<'a>) -> Option<&'a [u8]> {
    while !scanner.rest().is_empty() {
        let line = scanner.rest_of_line();
        if words(line).next().is_some() {
            return Some(line);
        }
    }
    None
}

/// Moves past a string without quotes, which runs to the end of its line. A string in quotes is left to be
/// passed as any data is, and nothing is passed if the string is missing.
pub(super) fn skip_string(scanner: &mut Scanner) {
    let mut ahead = scanner.clone();
    let Some(line) = ahead.line() else { return };

    let is_quoted = line[0] == b'"';
    let is_next_section = opens_mesh_section(line, &ahead) || line.starts_with(b"Dimension");
    if !is_quoted && !is_next_section {
        *scanner = ahead;
    }
}

/// Whether `line` is a keyword that the mesh needs, with a count and nothing but numbers after it. The count
/// may be on a later line, which is what `after_line` reads next.
fn opens_mesh_section(line: &[u8], after_line: &Scanner) -> bool {
    let mut line_words = words(line);
    let Some(first) = line_words.next() else { return false };
    if CellKeyword::from_word(first).is_none() && !equals_any_case(first, "Vertices") {
        return false;
    }

    let count = line_words.next().or_else(|| after_line.peek_word());
    count.and_then(number::integer).is_some() && line_words.all(|word| number::real(word).is_some())
}

/// Parses a line of `ReferenceStrings`: two integers, and then the name.
pub(super) fn parse_reference_string(line: &[u8]) -> Option<ReferenceString> {
    let (code, rest) = split_leading_integer(line)?;
    let (number, rest) = split_leading_integer(rest)?;
    Some(ReferenceString { code, number, name: encoding::unquoted(rest) })
}

/// The integer that opens `text`, and what follows it. A blank must follow it.
fn split_leading_integer(text: &[u8]) -> Option<(i64, &[u8])> {
    let text = text.trim_ascii_start();
    let length = text.iter().position(|&byte| is_blank(byte))?;
    let (word, rest) = text.split_at(length);
    Some((number::integer(word)?, rest))
}
