//! The three kinds of line: `**` comments, keywords and comma-separated data.

use crate::formats::error::{ReadError, Result};
use crate::formats::scanner::{Scanner, is_blank, starts_with_any_case, trim};
use crate::formats::{Reading, encoding, number};

/// The keywords that we follow, and how many letters tell each from Abaqus's others.
const KEYWORDS: &[(&str, usize)] = &[
    ("ELEMENT", 4),
    ("ELSET", 3),
    ("INCLUDE", 4),
    ("INSTANCE", 4),
    ("PARAMETER", 4),
    ("SYSTEM", 3),
    ("SOLIDSECTION", 5),
    ("SURFACE", 4),
    ("ENDPART", 4),
    ("ENDINSTANCE", 4),
    ("ENDASSEMBLY", 4),
];

/// Names are in upper case and without blanks, which mean nothing in them.
pub(super) struct Keyword {
    pub name: String,
    parameters: Vec<(String, String)>,
    reading: Reading,
}

impl Keyword {
    /// `None` for a comment or data.
    pub(super) fn parse(line: &[u8], reading: Reading) -> Option<Self> {
        let line = line.strip_prefix(b"*").filter(|rest| !rest.starts_with(b"*"))?;
        let (name, parameters) = line.split_at(name_length(line, reading));
        let name = normalized(&encoding::text(name));
        let whole = KEYWORDS.iter().find(|(keyword, least)| {
            reading.is_corrected() && name.len() >= *least && keyword.starts_with(&name)
        });
        let mut keyword = Self {
            name: whole.map_or(name, |(keyword, _)| (*keyword).to_owned()),
            parameters: Vec::new(),
            reading,
        };
        keyword.add_parameters(parameters);
        Some(keyword)
    }

    /// Parses `line`, and the lines that a comma or `=` at its end carries it on to.
    pub(super) fn read(line: &[u8], scanner: &mut Scanner, reading: Reading) -> Option<Self> {
        Self::parse(line, reading)?;
        let mut whole = line.to_vec();
        while let Some(&last @ (b',' | b'=')) = whole.last() {
            let mut ahead = scanner.clone();
            // A stray comma before the data is common, and data begins with a number.
            let continues = |next: &&[u8]| next[0].is_ascii_alphabetic() || (last == b'=' && next[0] != b'*');
            let Some(next) = next_line(&mut ahead).filter(continues) else { break };
            whole.extend(next);
            scanner.seek(ahead.position());
        }
        Self::parse(&whole, reading)
    }

    /// A parameter's name may be cut to its first letters.
    pub(super) fn parameter(&self, name: &str) -> Option<&str> {
        if self.reading == Reading::Version1 {
            return self.parameters.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str());
        }
        let fitting =
            self.parameters.iter().rev().filter(|(key, _)| !key.is_empty() && name.starts_with(key));
        fitting.max_by_key(|(key, _)| key.len()).map(|(_, value)| value.as_str())
    }

    fn add_parameters(&mut self, text: &[u8]) {
        let mut in_quotes = false;
        let is_separator = |character| {
            in_quotes ^= character == '"';
            character == ',' && !in_quotes
        };
        let text = match self.reading {
            Reading::Version1 => String::from_utf8_lossy(text).into_owned(),
            Reading::Corrected => encoding::text(text),
        };
        for parameter in text.split(is_separator) {
            let (name, value) = parameter.split_once('=').unwrap_or((parameter, ""));
            self.parameters.push((normalized(name), value.trim().trim_matches('"').to_owned()));
        }
    }
}

/// Where a keyword's name ends: at a comma, or before a first parameter that lacks one, as CalculiX allows.
fn name_length(line: &[u8], reading: Reading) -> usize {
    if reading == Reading::Version1 {
        return memchr::memchr(b',', line).unwrap_or(line.len());
    }
    let end = memchr::memchr2(b',', b'=', line).unwrap_or(line.len());
    if line.get(end) != Some(&b'=') {
        return end;
    }
    let joined = starts_with_any_case(line, "INCLUDE").then_some("INCLUDE".len());
    joined.or_else(|| line[..end].trim_ascii_end().iter().rposition(|&byte| is_blank(byte))).unwrap_or(end)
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
    number::integer(field).ok_or_else(|| explain(scanner.unexpected(expected, field), field))
}

/// An empty field is zero.
pub(super) fn coordinate(field: &[u8], scanner: &Scanner) -> Result<f64> {
    let value = if field.is_empty() { Some(0.0) } else { number::real(field) };
    scanner.finite(value.ok_or_else(|| explain(scanner.unexpected("a coordinate", field), field))?)
}

/// Says why a `field` that names a parameter has no value.
pub(super) fn explain(error: ReadError, field: &[u8]) -> ReadError {
    if !field.contains(&b'<') {
        return error;
    }
    error
        .advising("no *PARAMETER gives that a value which can be worked out, so write the value in its place")
}
