//! Parses a keyword line, such as `*ELEMENT, TYPE=C3D4, ELSET=body`.

use super::lines::next_line;
use crate::formats::error::{ReadError, Result};
use crate::formats::scanner::{Scanner, is_blank, starts_with_any_case};
use crate::formats::{Reading, encoding};

/// The keywords that are understood when abbreviated, and how many letters tell each from Abaqus's others.
const ABBREVIATIONS: &[(&str, usize)] = &[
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

/// The keywords by which a file is known to be a deck.
const IDENTIFYING_KEYWORDS: &[&str] =
    &["HEADING", "NODE", "ELEMENT", "PART", "ASSEMBLY", "INSTANCE", "INCLUDE"];

/// Whether only a deck would have this line.
pub(in crate::formats) fn identifies_deck(line: &[u8]) -> bool {
    let Some(keyword) = Keyword::parse(line, Reading::Corrected) else { return false };
    IDENTIFYING_KEYWORDS.contains(&keyword.name.as_str())
}

/// A keyword with its parameters. All names are [`normalized`].
pub(super) struct Keyword {
    pub name: String,
    parameters: Vec<KeywordParameter>,
    reading: Reading,
}

/// `NAME=value`, or only `NAME`, whose value is then empty.
struct KeywordParameter {
    name: String,
    value: String,
}

impl Keyword {
    /// Parses one line. `None` if it is a comment or data.
    pub(super) fn parse(line: &[u8], reading: Reading) -> Option<Self> {
        if !is_keyword_line(line) {
            return None;
        }
        let text = &line[1..];
        let (name, parameters) = text.split_at(name_length(text, reading));

        let mut name = normalized(&encoding::text(name));
        if reading.is_corrected()
            && let Some(full_name) = expand_abbreviation(&name)
        {
            name = full_name.to_owned();
        }
        Some(Self { name, parameters: parse_parameters(parameters, reading), reading })
    }

    /// Parses the `line` that `scanner` has just read, together with any later lines that continue it. `None`
    /// if it is a comment or data.
    pub(super) fn read(line: &[u8], scanner: &mut Scanner, reading: Reading) -> Option<Self> {
        if !is_keyword_line(line) {
            return None;
        }
        let mut text = line.to_vec();
        while let Some(continuation) = take_continuation(&text, scanner) {
            text.extend(continuation);
        }
        Self::parse(&text, reading)
    }

    /// The value of the parameter `name`. The deck may cut that name to its first letters, except in the
    /// reading of version 1 scenes.
    pub(super) fn parameter(&self, name: &str) -> Option<&str> {
        let parameter = match self.reading {
            Reading::Version1 => self.parameters.iter().find(|parameter| parameter.name == name)?,
            Reading::Corrected => self.longest_abbreviation_of(name)?,
        };
        Some(&parameter.value)
    }

    pub(super) fn required_parameter(&self, name: &str) -> Result<&str> {
        self.parameter(name).ok_or_else(|| ReadError::new(format!("*{} needs a {name}", self.name)))
    }

    pub(super) fn has_parameter(&self, name: &str) -> bool {
        self.parameter(name).is_some()
    }

    /// The parameter that spells out most of `name`. Of several that spell out as much, it is the first.
    fn longest_abbreviation_of(&self, name: &str) -> Option<&KeywordParameter> {
        let abbreviations = self
            .parameters
            .iter()
            .filter(|parameter| !parameter.name.is_empty() && name.starts_with(&parameter.name));
        abbreviations.min_by_key(|parameter| name.len() - parameter.name.len())
    }
}

/// A name in upper case and without blanks, since neither case nor blanks mean anything in it.
pub(super) fn normalized(name: &str) -> String {
    name.split_whitespace().collect::<String>().to_ascii_uppercase()
}

fn is_keyword_line(line: &[u8]) -> bool {
    line.starts_with(b"*") && !line.starts_with(b"**")
}

/// Takes the next line, if a comma or `=` at the end of a keyword's `text` carries the keyword on to it.
fn take_continuation<'a>(text: &[u8], scanner: &mut Scanner<'a>) -> Option<&'a [u8]> {
    let awaits_value = text.ends_with(b"=");
    if !awaits_value && !text.ends_with(b",") {
        return None;
    }

    let mut ahead = scanner.clone();
    let line = next_line(&mut ahead)?;
    // A stray comma before the data is common. Data begins with a number, and a parameter with a letter.
    let continues = if awaits_value { line[0] != b'*' } else { line[0].is_ascii_alphabetic() };
    if !continues {
        return None;
    }
    scanner.seek(ahead.position());
    Some(line)
}

/// How much of the `text` after the `*` is the keyword's name. The name ends at a comma, or before a first
/// parameter that lacks one, as CalculiX allows.
fn name_length(text: &[u8], reading: Reading) -> usize {
    if reading == Reading::Version1 {
        return memchr::memchr(b',', text).unwrap_or(text.len());
    }
    let Some(separator) = memchr::memchr2(b',', b'=', text) else { return text.len() };
    if text[separator] == b',' {
        return separator;
    }

    // The word before the `=` is a parameter's name. After `INCLUDE`, even the blank before it may be
    // missing.
    if starts_with_any_case(text, "INCLUDE") {
        return "INCLUDE".len();
    }
    let last_blank = text[..separator].trim_ascii_end().iter().rposition(|&byte| is_blank(byte));
    last_blank.unwrap_or(separator)
}

fn expand_abbreviation(name: &str) -> Option<&'static str> {
    for &(full_name, least_letters) in ABBREVIATIONS {
        if name.len() >= least_letters && full_name.starts_with(name) {
            return Some(full_name);
        }
    }
    None
}

/// Parses the parameters after a keyword's name. Commas separate them, except within double quotes.
fn parse_parameters(bytes: &[u8], reading: Reading) -> Vec<KeywordParameter> {
    let text = match reading {
        Reading::Version1 => String::from_utf8_lossy(bytes).into_owned(),
        Reading::Corrected => encoding::text(bytes),
    };
    let mut in_quotes = false;
    let is_separator = |character| {
        if character == '"' {
            in_quotes = !in_quotes;
        }
        character == ',' && !in_quotes
    };
    text.split(is_separator).map(parse_parameter).collect()
}

fn parse_parameter(text: &str) -> KeywordParameter {
    let (name, value) = text.split_once('=').unwrap_or((text, ""));
    KeywordParameter { name: normalized(name), value: value.trim().trim_matches('"').to_owned() }
}
