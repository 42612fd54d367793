//! A cursor over a file that reads words, lines and binary numbers, and knows where it is.

mod numbers;

pub(super) use numbers::{ByteOrder, Scalar};

use super::error::{Place, ReadError, Result, quoted};
use super::number;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

const REPORT_EVERY_BYTES: usize = 1 << 20;

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    bytes: &'a [u8],
    position: usize,
    /// Where the last thing read began, which is what an error points at.
    mark: usize,
    /// Starts a comment that runs to the end of the line.
    comment: Option<u8>,
    /// `Some` where the file's data is binary.
    pub byte_order: Option<ByteOrder>,
    progress: &'a Progress,
    next_report: usize,
}

/// Spaces and control characters, such as the end-of-file mark of DOS.
pub(super) fn is_blank(byte: u8) -> bool {
    byte <= b' '
}

pub(super) fn trim(bytes: &[u8]) -> &[u8] {
    let start = bytes.iter().position(|&byte| !is_blank(byte)).unwrap_or(bytes.len());
    let end = bytes.iter().rposition(|&byte| !is_blank(byte)).map_or(start, |last| last + 1);
    &bytes[start..end]
}

pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty())
}

pub(super) fn starts_with_any_case(bytes: &[u8], start: &str) -> bool {
    bytes.get(..start.len()).is_some_and(|head| head.eq_ignore_ascii_case(start.as_bytes()))
}

impl<'a> Scanner<'a> {
    pub(super) fn new(bytes: &'a [u8], progress: &'a Progress) -> Self {
        Self { bytes, position: 0, mark: 0, comment: None, byte_order: None, progress, next_report: 0 }
    }

    pub(super) fn with_comments(self, start: u8) -> Self {
        Self { comment: Some(start), ..self }
    }

    pub(super) fn position(&self) -> usize {
        self.position
    }

    pub(super) fn mark(&self) -> usize {
        self.mark
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    /// Whether the file stops with no blank after its last word, which may therefore have been longer.
    pub(super) fn ends_in_word(&self) -> bool {
        self.bytes.last().is_some_and(|&byte| !is_blank(byte))
    }

    /// Whether such a word has just been read.
    pub(super) fn is_at_open_end(&self) -> bool {
        self.rest().is_empty() && self.ends_in_word()
    }

    pub(super) fn seek(&mut self, position: usize) {
        self.position = position.min(self.bytes.len());
    }

    pub(super) fn place_of(&self, offset: usize) -> Place {
        if self.byte_order.is_some() {
            return Place::Byte(offset);
        }
        // Old Macs end lines with a carriage return alone.
        let line_end = if self.bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        Place::Line(1 + memchr::memchr_iter(line_end, &self.bytes[..offset.min(self.bytes.len())]).count())
    }

    /// Places an error at the last thing read.
    pub(super) fn locate(&self, error: ReadError) -> ReadError {
        error.at(self.place_of(self.mark))
    }

    pub(super) fn error(&self, message: impl Into<String>) -> ReadError {
        self.locate(ReadError::new(message))
    }

    /// The file ends too soon, because it was cut or because it announces more than it has.
    pub(super) fn cut_short(&self, expected: &str) -> ReadError {
        let end = if self.byte_order.is_some() { self.bytes.len() } else { self.mark };
        ReadError::new(format!("the file ends where {expected} should be"))
            .suspecting_cut()
            .at(self.place_of(end))
    }

    pub(super) fn unexpected(&self, expected: &str, found: &[u8]) -> ReadError {
        let has_decimal_comma = found.contains(&b',')
            && number::real(String::from_utf8_lossy(found).replacen(',', ".", 1).as_bytes()).is_some();
        let advice =
            if has_decimal_comma { "; numbers need a decimal point and spaces between them" } else { "" };
        let error = self.error(format!("expected {expected}, found {}{advice}", quoted(found)));
        // Only the last word can have been cut, and only if more could have made it right.
        let could_go_on = number::real(&[found, b"0"].concat()).is_some()
            || expected.contains(&*String::from_utf8_lossy(found));
        if self.bytes.ends_with(found) && self.rest().is_empty() && could_go_on {
            error.suspecting_cut()
        } else {
            error
        }
    }

    /// Publishes progress now and then. Every long loop calls it, so that it can be cancelled.
    pub(super) fn report(&mut self) -> Result<()> {
        if self.position >= self.next_report {
            self.next_report = self.position + REPORT_EVERY_BYTES;
            self.progress
                .report("reading the mesh", self.position as f32 / self.bytes.len().max(1) as f32)?;
        }
        Ok(())
    }

    fn skip_blanks(&mut self) {
        while let Some(&byte) = self.bytes.get(self.position) {
            if is_blank(byte) {
                self.position += 1;
            } else if Some(byte) == self.comment {
                self.rest_of_line();
            } else {
                break;
            }
        }
    }

    /// The next word, on this line or a later one.
    pub(super) fn word(&mut self) -> Option<&'a [u8]> {
        self.skip_blanks();
        let rest = self.rest();
        if rest.is_empty() {
            return None;
        }
        let length = rest.iter().position(|&byte| is_blank(byte) || Some(byte) == self.comment);
        let word = &rest[..length.unwrap_or(rest.len())];
        self.mark = self.position;
        self.position += word.len();
        Some(word)
    }

    pub(super) fn peek_word(&self) -> Option<&'a [u8]> {
        self.clone().word()
    }

    /// The next word, in which the comment mark is a letter like any other. It begins a comment only where
    /// it begins a line.
    pub(super) fn name(&mut self) -> Option<&'a [u8]> {
        if words(self.clone().rest_of_line()).next().is_none() {
            self.skip_blanks();
        }
        let comment = self.comment.take();
        let name = self.word();
        self.comment = comment;
        name
    }

    /// The first byte of the next word, which is cheaper to tell than the word.
    pub(super) fn peek_byte(&mut self) -> Option<u8> {
        self.skip_blanks();
        self.rest().first().copied()
    }

    pub(super) fn expect_word(&mut self, expected: &str) -> Result<&'a [u8]> {
        self.word().ok_or_else(|| self.cut_short(expected))
    }

    /// How many words are left.
    pub(super) fn word_count(&self) -> usize {
        let mut ahead = self.clone();
        std::iter::from_fn(|| ahead.word()).count()
    }

    /// Moves past the next word if it is `keyword`, in any case.
    pub(super) fn accept(&mut self, keyword: &str) -> bool {
        let found = self.peek_word().is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes()));
        if found {
            self.word();
        }
        found
    }

    /// Moves to the start of the next line, and returns what it passed without the line's end.
    pub(super) fn rest_of_line(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let ending = match rest[length..] {
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            [] => 0,
            _ => 1,
        };
        self.position += length + ending;
        &rest[..length]
    }

    /// The next line that has something on it, trimmed and without its comment.
    pub(super) fn line(&mut self) -> Option<&'a [u8]> {
        self.skip_blanks();
        if self.rest().is_empty() {
            return None;
        }
        self.mark = self.position;
        let line = self.rest_of_line();
        let length = self.comment.and_then(|start| memchr::memchr(start, line));
        Some(trim(&line[..length.unwrap_or(line.len())]))
    }

    /// Binary data begins on the line after the text that announces it.
    pub(super) fn start_data(&mut self) {
        if self.byte_order.is_some() {
            self.rest_of_line();
        }
    }

    /// Moves up to the next word that begins with a letter, and counts the words before it.
    pub(super) fn skip_to_keyword(&mut self) -> usize {
        let mut count = 0;
        loop {
            let before = (self.position, self.mark);
            if self.word().is_none_or(|word| word[0].is_ascii_alphabetic()) {
                (self.position, self.mark) = before;
                return count;
            }
            count += 1;
        }
    }

    /// Refuses text that goes on after a list, since a count that is too small would silently lose the rest.
    pub(super) fn check_list_end(&self, count: usize, what: &str) -> Result<()> {
        let mut ahead = self.clone();
        if self.byte_order.is_none() && ahead.word().and_then(number::real).is_some() {
            return Err(ahead.error(format!("more numbers follow the {count} {what} that were announced")));
        }
        Ok(())
    }

    pub(super) fn take(&mut self, length: usize, expected: &str) -> Result<&'a [u8]> {
        let taken = self.rest().get(..length).ok_or_else(|| self.cut_short(expected))?;
        self.mark = self.position;
        self.position += length;
        Ok(taken)
    }
}

/// The lines that have something on them, trimmed.
pub(super) fn lines(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split(|byte| matches!(byte, b'\n' | b'\r')).map(trim).filter(|line| !line.is_empty())
}
