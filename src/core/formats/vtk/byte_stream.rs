//! Hands out the bytes of a binary XML array from the front, whether the file stores them raw or as base64.

use std::borrow::Cow;
use std::mem;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;

use crate::formats::error::{ReadError, Result};
use crate::formats::scanner::is_blank;

/// Base64 writes each group of three bytes as four symbols.
const BYTES_PER_GROUP: usize = 3;
const SYMBOLS_PER_GROUP: usize = 4;

/// The most groups that are decoded at once.
const MAX_GROUPS_PER_STEP: usize = 1 << 14;

pub(super) enum ByteStream<'a> {
    Raw {
        rest: &'a [u8],
    },
    Base64 {
        /// The text that has not been decoded yet.
        rest: &'a [u8],
        /// The bytes that have been decoded and not yet taken.
        decoded: Vec<u8>,
    },
}

impl<'a> ByteStream<'a> {
    pub(super) fn raw(bytes: &'a [u8]) -> Self {
        Self::Raw { rest: bytes }
    }

    pub(super) fn base64(text: &'a [u8]) -> Self {
        Self::Base64 { rest: text, decoded: Vec::new() }
    }

    /// Takes the next `length` bytes.
    pub(super) fn take(&mut self, length: usize) -> Result<Cow<'a, [u8]>> {
        match self {
            Self::Raw { rest } => {
                let taken = rest.split_off(..length).ok_or_else(cut_short_error)?;
                Ok(Cow::Borrowed(taken))
            }
            Self::Base64 { rest, decoded } => {
                decode_until(length, rest, decoded)?;
                let left_over = decoded.split_off(length);
                Ok(Cow::Owned(mem::replace(decoded, left_over)))
            }
        }
    }
}

fn cut_short_error() -> ReadError {
    ReadError::new("an array ends before its header says").suspecting_cut()
}

/// Decodes base64 from the front of `text`, until `decoded` has at least `length` bytes.
fn decode_until(length: usize, text: &mut &[u8], decoded: &mut Vec<u8>) -> Result<()> {
    while decoded.len() < length {
        let groups = (length - decoded.len()).div_ceil(BYTES_PER_GROUP).min(MAX_GROUPS_PER_STEP);
        let symbols = take_symbols(text, groups * SYMBOLS_PER_GROUP);
        if symbols.is_empty() {
            return Err(cut_short_error());
        }
        if STANDARD_PAD_INDIFFERENT.decode_vec(&symbols, decoded).is_err() {
            return Err(ReadError::new("an array's base64 is damaged").suspecting_cut());
        }
    }
    Ok(())
}

/// Takes up to `wanted` symbols from the front of `text`, without the blanks between them.
///
/// It stops at a tag, and after padding. Padding stands in the middle of an array if the writer has encoded
/// the header and the data apart.
fn take_symbols<'a>(text: &mut &'a [u8], wanted: usize) -> Cow<'a, [u8]> {
    if let Some((symbols, rest)) = text.split_at_checked(wanted)
        && has_only_data_symbols(symbols)
    {
        *text = rest;
        return Cow::Borrowed(symbols);
    }

    let mut symbols = Vec::with_capacity(wanted);
    while symbols.len() < wanted && text.first() != Some(&b'<') {
        let Some(&symbol) = text.split_off_first() else { break };
        if !is_blank(symbol) {
            symbols.push(symbol);
        }
        if symbol == b'=' && symbols.len().is_multiple_of(SYMBOLS_PER_GROUP) {
            break;
        }
    }
    Cow::Owned(symbols)
}

/// Whether `text` has no blank, no tag and no padding. It never stops early, so that it can be vectorised.
fn has_only_data_symbols(text: &[u8]) -> bool {
    text.iter().fold(true, |all, &symbol| all & !is_blank(symbol) & !matches!(symbol, b'<' | b'='))
}
