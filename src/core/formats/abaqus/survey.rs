//! A first pass through a deck, for what a later line decides about an earlier one.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

use super::expression::{Value, evaluate, is_name_character};
use super::find_included;
use super::syntax::{self, Keyword, next_line};
use crate::formats::inclusions::Inclusions;
use crate::formats::scanner::Scanner;
use crate::formats::{Reading, encoding};
use crate::progress::Progress;

#[derive(Default)]
pub(super) struct Survey {
    /// Abaqus works out all parameters before it puts any in, so each has its last value everywhere.
    parameters: HashMap<String, Value>,
    has_flow_step: bool,
    has_structure: bool,
}

impl Survey {
    /// What cannot be read is passed over, and left for the second pass to report.
    pub(super) fn of(bytes: &[u8], path: Option<&Path>, progress: &Progress) -> Self {
        let mut survey = Self::default();
        survey.read_file(bytes, path.map(|path| [path; 2]), 0, &mut Inclusions::beside(bytes), progress);
        survey
    }

    /// Whether the `F3D` elements are a fluid's volume, as in CalculiX, and not the lining of a structure.
    pub(super) fn is_flow_model(&self) -> bool {
        self.has_flow_step || !self.has_structure
    }

    /// Replaces each `<name>` by its value. No line is added or lost.
    pub(super) fn substitute<'a>(&self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        let (mut text, mut copied) = (Vec::new(), 0);
        for open in memchr::memchr_iter(b'<', bytes) {
            let rest = &bytes[open + 1..];
            let length =
                rest.iter().take_while(|&&byte| byte == b' ' || is_name_character(byte.into())).count();
            let name = encoding::text(&rest[..length]);
            if let Some(value) = self.parameters.get(name.trim()).filter(|_| rest.get(length) == Some(&b'>'))
            {
                text.extend(&bytes[copied..open]);
                text.extend(value.to_string().as_bytes());
                copied = open + length + 2;
            }
        }
        if copied == 0 {
            return Cow::Borrowed(bytes);
        }
        text.extend(&bytes[copied..]);
        Cow::Owned(text)
    }

    /// `paths` are the main deck's and this file's.
    fn read_file(
        &mut self,
        bytes: &[u8],
        paths: Option<[&Path; 2]>,
        depth: usize,
        files: &mut Inclusions,
        progress: &Progress,
    ) {
        let scanner = &mut Scanner::new(bytes, progress);
        // A file that `*PARAMETER` includes holds only definitions.
        let mut is_defining = depth > 0;
        while let Some(line) = next_line(scanner).filter(|_| scanner.report().is_ok()) {
            let Some(keyword) = Keyword::read(line, scanner, Reading::Corrected) else {
                if is_defining && !line[0].is_ascii_digit() {
                    self.define(line, scanner);
                }
                continue;
            };
            is_defining = keyword.name == "PARAMETER" || (is_defining && keyword.name == "INCLUDE");
            self.has_flow_step |= keyword.name == "CFD";
            if let Some(name) =
                keyword.parameter("TYPE").filter(|_| keyword.name == "ELEMENT").map(syntax::normalized)
            {
                self.has_structure |= name == "F3D3" || !(name.starts_with("F3D") || name == "D");
            }
            if let (Some([deck, own]), "INCLUDE") = (paths, keyword.name.as_str())
                && let Some(path) = keyword
                    .parameter("INPUT")
                    .and_then(|name| find_included(deck, own, name, Reading::Corrected))
                && let Ok(bytes) = files.read(&path, depth, progress)
            {
                self.read_file(&bytes, Some([deck, &path]), depth + 1, files, progress);
            }
        }
    }

    fn define(&mut self, line: &[u8], scanner: &mut Scanner) {
        let mut text = encoding::text(line);
        while text.ends_with('\\') {
            text.pop();
            text += &encoding::text(scanner.line().unwrap_or_default());
        }
        let (name, rest) = text.split_at(text.find(|next| !is_name_character(next)).unwrap_or(text.len()));
        // A definition that is not understood must not leave an earlier value standing.
        match rest.trim_start().strip_prefix('=').and_then(|given| evaluate(given, &self.parameters)) {
            Some(value) => drop(self.parameters.insert(name.to_owned(), value)),
            None if rest.contains('=') => drop(self.parameters.remove(name)),
            None => {}
        }
    }
}
