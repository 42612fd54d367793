//! A cursor over a file that reads words, lines and binary numbers, and knows where it is.
//!
//! Many methods take an `expected`, such as "a node's number". It names what is being read, for the error
//! message if that is missing or malformed.

mod binary;
mod numbers;
mod text;

use std::iter;

use super::error::{PlaceInFile, ReadError, Result, quoted};
use super::number;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;
pub(super) use binary::{ByteOrder, Scalar};
pub(super) use text::{
    comma_or_blank_fields, equals_any_case, is_blank, lines, starts_with_any_case, trim, words,
};

const REPORT_EVERY_BYTES: usize = 1 << 20;

/// A position in a file's bytes. It is cheap to clone, and readers look ahead by reading from a clone.
#[derive(Clone)]
pub(super) struct Scanner<'a> {
    bytes: &'a [u8],
    /// The offset of the next byte to read.
    position: usize,
    /// The offset at which the last thing read began, which is what an error points at.
    last_read_offset: usize,
    /// The byte that starts a comment, which runs to the end of the line.
    comment_start: Option<u8>,
    /// The byte order if the file's data is binary, and `None` if it is text.
    pub byte_order: Option<ByteOrder>,
    progress: &'a Progress,
    /// The position from which on progress is to be reported again.
    next_report: usize,
}

/// Where the scanner is.
impl<'a> Scanner<'a> {
    /// A scanner at the start of a text without comments.
    pub(super) fn new(bytes: &'a [u8], progress: &'a Progress) -> Self {
        Self {
            bytes,
            position: 0,
            last_read_offset: 0,
            comment_start: None,
            byte_order: None,
            progress,
            next_report: 0,
        }
    }

    /// Makes the scanner skip comments, which run from the byte `start` to the end of the line.
    pub(super) fn with_comments(self, start: u8) -> Self {
        Self { comment_start: Some(start), ..self }
    }

    #[inline]
    pub(super) fn is_text(&self) -> bool {
        self.byte_order.is_none()
    }

    #[inline]
    pub(super) fn is_binary(&self) -> bool {
        self.byte_order.is_some()
    }

    /// The offset of the next byte to read.
    pub(super) fn position(&self) -> usize {
        self.position
    }

    /// The offset at which the last thing read began.
    pub(super) fn last_read_offset(&self) -> usize {
        self.last_read_offset
    }

    /// The bytes that have not been read yet.
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    /// Whether the file stops with no blank after its last word, which may therefore have been longer.
    pub(super) fn ends_in_word(&self) -> bool {
        self.bytes.last().is_some_and(|&byte| !is_blank(byte))
    }

    /// Whether the word just read is the file's last and has no blank after it, so that it may have been cut.
    pub(super) fn last_word_may_be_cut(&self) -> bool {
        self.rest().is_empty() && self.ends_in_word()
    }

    /// Moves to `position`, or to the end of the file if that comes first.
    pub(super) fn seek(&mut self, position: usize) {
        self.position = position.min(self.bytes.len());
    }

    pub(super) fn seek_to_end(&mut self) {
        self.position = self.bytes.len();
    }

    /// Publishes progress now and then. Every long loop calls it, so that it can be cancelled.
    pub(super) fn report_progress(&mut self) -> Result<()> {
        if self.position >= self.next_report {
            self.next_report = self.position + REPORT_EVERY_BYTES;
            let fraction = self.position as f32 / self.bytes.len().max(1) as f32;
            self.progress.report("reading the mesh", fraction)?;
        }
        Ok(())
    }
}

/// Errors that say where they occurred.
impl Scanner<'_> {
    /// How a message names an offset: by its line in a text file, and as it is in a binary one.
    pub(super) fn place_of(&self, offset: usize) -> PlaceInFile {
        if self.is_binary() {
            return PlaceInFile::Byte(offset);
        }
        // Old Macs end lines with a carriage return alone.
        let line_end = if self.bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        let before = &self.bytes[..offset.min(self.bytes.len())];
        PlaceInFile::Line(1 + memchr::memchr_iter(line_end, before).count())
    }

    /// Places an error at the last thing read.
    pub(super) fn locate(&self, error: ReadError) -> ReadError {
        error.at(self.place_of(self.last_read_offset))
    }

    /// A new error at the last thing read.
    pub(super) fn error(&self, message: impl Into<String>) -> ReadError {
        self.locate(ReadError::new(message))
    }

    /// The error for a file that ends too soon, because it was cut or because it announces more than it has.
    pub(super) fn cut_short_error(&self, expected: &str) -> ReadError {
        let offset = if self.is_binary() { self.bytes.len() } else { self.last_read_offset };
        let error = ReadError::new(format!("the file ends where {expected} should be"));
        error.suspecting_cut().at(self.place_of(offset))
    }

    /// The error for having just read `found` where something else was expected.
    pub(super) fn unexpected(&self, expected: &str, found: &[u8]) -> ReadError {
        let advice = if has_decimal_comma(found) {
            "; numbers need a decimal point and spaces between them"
        } else {
            ""
        };
        let error = self.error(format!("expected {expected}, found {}{advice}", quoted(found)));

        // Only the last word can have been cut, and only if more letters could have made it right.
        let is_last_word = self.rest().is_empty() && self.bytes.ends_with(found);
        if is_last_word && could_be_completed(found, expected) { error.suspecting_cut() } else { error }
    }

    /// Refuses text that goes on after a list, since a count that is too small would silently lose the rest.
    pub(super) fn check_list_end(&self, count: usize, what: &str) -> Result<()> {
        let mut ahead = self.clone();
        if self.is_text() && ahead.word().and_then(number::real).is_some() {
            return Err(ahead.error(format!("more numbers follow the {count} {what} that were announced")));
        }
        Ok(())
    }
}

/// Whether `word` would be a number with a decimal point in place of its first comma.
fn has_decimal_comma(word: &[u8]) -> bool {
    if !word.contains(&b',') {
        return false;
    }
    let with_point = String::from_utf8_lossy(word).replacen(',', ".", 1);
    number::real(with_point.as_bytes()).is_some()
}

/// Whether `word` is the start of a number, such as `1e-`, or a part of the keyword that `expected` names.
fn could_be_completed(word: &[u8], expected: &str) -> bool {
    let with_digit = [word, b"0"].concat();
    number::real(&with_digit).is_some() || expected.contains(&*String::from_utf8_lossy(word))
}

/// Words, lines and raw bytes.
impl<'a> Scanner<'a> {
    fn skip_blanks_and_comments(&mut self) {
        while let Some(&byte) = self.bytes.get(self.position) {
            if is_blank(byte) {
                self.position += 1;
            } else if Some(byte) == self.comment_start {
                self.rest_of_line();
            } else {
                break;
            }
        }
    }

    /// Reads the next word, on this line or a later one.
    pub(super) fn word(&mut self) -> Option<&'a [u8]> {
        self.skip_blanks_and_comments();
        let rest = self.rest();
        if rest.is_empty() {
            return None;
        }
        let length = rest.iter().position(|&byte| is_blank(byte) || Some(byte) == self.comment_start);
        let word = &rest[..length.unwrap_or(rest.len())];
        self.last_read_offset = self.position;
        self.position += word.len();
        Some(word)
    }

    /// Reads the next word, and fails if the file has none left.
    pub(super) fn expect_word(&mut self, expected: &str) -> Result<&'a [u8]> {
        self.word().ok_or_else(|| self.cut_short_error(expected))
    }

    /// Reads the next word, and fails unless it is `keyword`, in any case.
    pub(super) fn expect_keyword(&mut self, keyword: &str) -> Result<()> {
        let word = self.expect_word(keyword)?;
        if !equals_any_case(word, keyword) {
            return Err(self.unexpected(keyword, word));
        }
        Ok(())
    }

    /// Reads the next word as a name, in which the byte that starts comments is a letter like any other. That
    /// byte starts a comment only at the beginning of a line.
    pub(super) fn name(&mut self) -> Option<&'a [u8]> {
        if self.peek_word_on_line().is_none() {
            self.skip_blanks_and_comments();
        }
        let comment_start = self.comment_start.take();
        let name = self.word();
        self.comment_start = comment_start;
        name
    }

    /// The next word, without moving past it.
    pub(super) fn peek_word(&self) -> Option<&'a [u8]> {
        self.clone().word()
    }

    /// The next word if it is on the current line, without moving past it. A comment counts as words here.
    pub(super) fn peek_word_on_line(&self) -> Option<&'a [u8]> {
        words(self.clone().rest_of_line()).next()
    }

    /// Moves up to the next word and returns its first byte, which is cheaper to find than the whole word.
    pub(super) fn skip_to_next_byte(&mut self) -> Option<u8> {
        self.skip_blanks_and_comments();
        self.rest().first().copied()
    }

    /// How many words are left.
    pub(super) fn word_count(&self) -> usize {
        let mut ahead = self.clone();
        iter::from_fn(|| ahead.word()).count()
    }

    /// Moves past the next word if it is `keyword`, in any case, and tells whether it was.
    pub(super) fn accept(&mut self, keyword: &str) -> bool {
        let is_next = self.peek_word().is_some_and(|word| equals_any_case(word, keyword));
        if is_next {
            self.word();
        }
        is_next
    }

    /// Moves past the next word if it is an integer, and returns its value.
    pub(super) fn accept_integer(&mut self) -> Option<i64> {
        let value = number::integer(self.peek_word()?)?;
        self.word();
        Some(value)
    }

    /// Moves up to the next word that begins with a letter, and counts the words before it.
    pub(super) fn skip_to_keyword(&mut self) -> usize {
        let mut count = 0;
        loop {
            let position = self.position;
            let last_read_offset = self.last_read_offset;
            if self.word().is_none_or(|word| word[0].is_ascii_alphabetic()) {
                self.position = position;
                self.last_read_offset = last_read_offset;
                return count;
            }
            count += 1;
        }
    }

    /// Moves to the start of the next line, and returns what it passed without the line break.
    pub(super) fn rest_of_line(&mut self) -> &'a [u8] {
        let rest = self.rest();
        let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let line_break_length = match rest[length..] {
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            [] => 0,
            _ => 1,
        };
        self.position += length + line_break_length;
        &rest[..length]
    }

    /// Reads the next line that has something on it, trimmed and without its comment.
    pub(super) fn line(&mut self) -> Option<&'a [u8]> {
        self.skip_blanks_and_comments();
        if self.rest().is_empty() {
            return None;
        }
        self.last_read_offset = self.position;
        let mut line = self.rest_of_line();
        if let Some(comment_start) = self.comment_start
            && let Some(comment) = memchr::memchr(comment_start, line)
        {
            line = &line[..comment];
        }
        Some(trim(line))
    }

    /// Moves to the start of binary data, which begins on the line after the text that announces it. It does
    /// nothing in a text file.
    pub(super) fn start_binary_data(&mut self) {
        if self.is_binary() {
            self.rest_of_line();
        }
    }

    /// Reads the next `length` bytes as they are.
    pub(super) fn take(&mut self, length: usize, expected: &str) -> Result<&'a [u8]> {
        let taken = self.rest().get(..length).ok_or_else(|| self.cut_short_error(expected))?;
        self.last_read_offset = self.position;
        self.position += length;
        Ok(taken)
    }
}
