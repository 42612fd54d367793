//! The three kinds of line: `**` comments, keywords and comma-separated data.

use crate::formats::error::Result;
use crate::formats::number;
use crate::formats::scanner::{Scanner, is_blank, trim};

/// Names are in upper case and without blanks, which mean nothing in them.
pub(super) struct Keyword {
    pub name: String,
    parameters: Vec<(String, String)>,
}

impl Keyword {
    /// `None` for a comment or data.
    pub(super) fn parse(line: &[u8]) -> Option<Self> {
        let line = line.strip_prefix(b"*").filter(|rest| !rest.starts_with(b"*"))?;
        let (name, parameters) = line.split_at(memchr::memchr(b',', line).unwrap_or(line.len()));
        let mut keyword = Self { name: normalized(&String::from_utf8_lossy(name)), parameters: Vec::new() };
        keyword.add_parameters(parameters);
        Some(keyword)
    }

    /// Parses `line`, and the lines that a comma or `=` at its end carries it on to.
    pub(super) fn read(line: &[u8], scanner: &mut Scanner) -> Option<Self> {
        Self::parse(line)?;
        let mut whole = line.to_vec();
        while let Some(&last @ (b',' | b'=')) = whole.last() {
            let mut ahead = scanner.clone();
            // A stray comma before the data is common, and data begins with a number.
            let continues = |next: &&[u8]| next[0].is_ascii_alphabetic() || (last == b'=' && next[0] != b'*');
            let Some(next) = next_line(&mut ahead).filter(continues) else { break };
            whole.extend(next);
            scanner.seek(ahead.position());
        }
        Self::parse(&whole)
    }

    pub(super) fn parameter(&self, name: &str) -> Option<&str> {
        self.parameters.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    fn add_parameters(&mut self, text: &[u8]) {
        let mut in_quotes = false;
        let is_separator = |character| {
            in_quotes ^= character == '"';
            character == ',' && !in_quotes
        };
        for parameter in String::from_utf8_lossy(text).split(is_separator) {
            let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
            self.parameters.push((normalized(name), value.trim().trim_matches('"').to_owned()));
        }
    }
}

pub(super) fn normalized(name: &str) -> String {
    name.split_whitespace().collect::<String>().to_ascii_uppercase()
}

/// The next line that is not blank or a comment.
pub(super) fn next_line<'a>(scanner: &mut Scanner<'a>) -> Option<&'a [u8]> {
    std::iter::from_fn(|| scanner.line()).find(|line| !line.starts_with(b"**"))
}

/// The fields of a data line, empty ones too. Commas at the end only say that the record may go on, and
/// a line with no comma is split at blanks.
pub(super) fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let line = &line[..memchr::memchr(b'*', line).unwrap_or(line.len())];
    let line =
        &line[..line.iter().rposition(|&byte| byte != b',' && !is_blank(byte)).map_or(0, |last| last + 1)];
    let has_commas = line.contains(&b',');
    let parts = line.split(move |&byte| if has_commas { byte == b',' } else { is_blank(byte) });
    parts.map(trim).filter(move |field| has_commas || !field.is_empty())
}

pub(super) fn integer(field: &[u8], expected: &str, scanner: &Scanner) -> Result<i64> {
    number::integer(field).ok_or_else(|| scanner.unexpected(expected, field))
}

/// An empty field is zero.
pub(super) fn coordinate(field: &[u8], scanner: &Scanner) -> Result<f64> {
    let value = if field.is_empty() { Some(0.0) } else { number::real(field) };
    scanner.finite(value.ok_or_else(|| scanner.unexpected("a coordinate", field))?)
}
