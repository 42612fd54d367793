//! Makes a first pass through a deck, for the things that a later line decides about an earlier one: the
//! values of the parameters, and whether the deck is a flow model.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

use super::expression::{evaluate, is_name_character, split_name};
use super::includes::find_included;
use super::keyword::{Keyword, normalized};
use super::lines::next_line;
use super::value::Value;
use crate::formats::inclusions::Inclusions;
use crate::formats::scanner::Scanner;
use crate::formats::{Reading, encoding};
use crate::progress::Progress;

/// What the first pass finds.
#[derive(Default)]
pub(super) struct Survey {
    /// Abaqus works out all parameters before it puts any in, so each has its last value everywhere.
    parameters: HashMap<String, Value>,
    /// Whether the deck has `*CFD`.
    has_flow_step: bool,
    has_structural_elements: bool,
}

impl Survey {
    /// Surveys the deck that has these `bytes`, and the files that it includes. What cannot be read is passed
    /// over, and left for the second pass to report.
    pub(super) fn of_deck(bytes: &[u8], path: Option<&Path>, progress: &Progress) -> Self {
        let mut surveyor = Surveyor {
            survey: Self::default(),
            deck_path: path,
            inclusions: Inclusions::for_main_file(bytes),
            progress,
        };
        surveyor.read_file(bytes, path, 0);
        surveyor.survey
    }

    /// Whether the `F3D` elements are a fluid's volume, as in CalculiX, and not the lining of a structure.
    pub(super) fn is_flow_model(&self) -> bool {
        self.has_flow_step || !self.has_structural_elements
    }

    /// Replaces each `<name>` that has a value by that value. No line is added or lost, so errors keep their
    /// line numbers.
    pub(super) fn substitute_parameters<'a>(&self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        let mut substituted = Vec::new();
        let mut copied_up_to = 0;
        for open in memchr::memchr_iter(b'<', bytes) {
            let Some(name) = name_before_closing_bracket(&bytes[open + 1..]) else { continue };
            let Some(value) = self.parameters.get(encoding::text(name).trim()) else { continue };
            substituted.extend(&bytes[copied_up_to..open]);
            substituted.extend(value.to_string().as_bytes());
            copied_up_to = open + name.len() + "<>".len();
        }

        if copied_up_to == 0 {
            return Cow::Borrowed(bytes);
        }
        substituted.extend(&bytes[copied_up_to..]);
        Cow::Owned(substituted)
    }

    fn note_keyword(&mut self, keyword: &Keyword) {
        if keyword.name == "CFD" {
            self.has_flow_step = true;
        }
        if keyword.name == "ELEMENT"
            && let Some(type_name) = keyword.parameter("TYPE")
            && !may_be_flow_element(&normalized(type_name))
        {
            self.has_structural_elements = true;
        }
    }

    /// Takes a line of `*PARAMETER`, such as `width = 2 * height`.
    fn define_parameter(&mut self, definition: &str) {
        let (name, rest) = split_name(definition);
        if let Some(expression) = rest.trim_start().strip_prefix('=')
            && let Some(value) = evaluate(expression, &self.parameters)
        {
            self.parameters.insert(name.to_owned(), value);
        } else if rest.contains('=') {
            // A definition that is not understood must not leave an earlier value standing.
            self.parameters.remove(name);
        }
    }
}

/// The name that opens `text`, with any spaces around it, if a `>` follows.
fn name_before_closing_bracket(text: &[u8]) -> Option<&[u8]> {
    let length = text.iter().position(|&byte| byte != b' ' && !is_name_character(byte.into()))?;
    if text[length] == b'>' { Some(&text[..length]) } else { None }
}

/// Whether a flow model of CalculiX may have elements of this type. `D` is a link in a network, and `F3D3`
/// can only line a cavity.
fn may_be_flow_element(type_name: &str) -> bool {
    type_name == "D" || (type_name.starts_with("F3D") && type_name != "F3D3")
}

/// Walks through the files of a deck to fill a [`Survey`].
struct Surveyor<'a> {
    survey: Survey,
    deck_path: Option<&'a Path>,
    inclusions: Inclusions,
    progress: &'a Progress,
}

impl Surveyor<'_> {
    /// Surveys one file, which is `depth` inclusions deep.
    fn read_file(&mut self, bytes: &[u8], path: Option<&Path>, depth: usize) {
        let mut scanner = Scanner::new(bytes, self.progress);
        // A file that is included under `*PARAMETER` holds only definitions, with no keyword before them.
        let mut expects_definitions = depth > 0;

        while let Some(line) = next_line(&mut scanner) {
            if scanner.report_progress().is_err() {
                return;
            }
            if let Some(keyword) = Keyword::read(line, &mut scanner, Reading::Corrected) {
                self.survey.note_keyword(&keyword);
                if keyword.name == "INCLUDE" {
                    self.include(&keyword, path, depth);
                } else {
                    expects_definitions = keyword.name == "PARAMETER";
                }
            } else if expects_definitions && !line[0].is_ascii_digit() {
                self.survey.define_parameter(&join_continued_lines(line, &mut scanner));
            }
        }
    }

    fn include(&mut self, keyword: &Keyword, referrer: Option<&Path>, depth: usize) {
        if let Some(deck) = self.deck_path
            && let Some(referrer) = referrer
            && let Some(name) = keyword.parameter("INPUT")
            && let Some(path) = find_included(deck, referrer, name, Reading::Corrected)
            && let Ok(bytes) = self.inclusions.load(&path, depth, self.progress)
        {
            self.read_file(&bytes, Some(&path), depth + 1);
        }
    }
}

/// The text of `line`, and of each line that a backslash at the end carries it on to.
fn join_continued_lines(line: &[u8], scanner: &mut Scanner) -> String {
    let mut text = encoding::text(line);
    while text.ends_with('\\') {
        text.pop();
        text += &encoding::text(scanner.line().unwrap_or_default());
    }
    text
}
