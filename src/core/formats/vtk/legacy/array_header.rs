//! Reads what stands before the values of a data array in a legacy VTK file.
//!
//! An array is either an attribute, which opens with a keyword such as `SCALARS`, or a member of a `FIELD`,
//! which opens with its own name.

use crate::formats::error::Result;
use crate::formats::scanner::Scanner;
use crate::formats::vtk::data_types::scalar_named;
use crate::formats::{encoding, number};

pub(super) struct ArrayHeader<'a> {
    /// The name as the file writes it, with its escapes.
    escaped_name: &'a [u8],
    /// The number of components, which has not been checked yet.
    pub components: i64,
    pub rows: usize,
    /// The name of the values' type, in lower case.
    pub type_name: Vec<u8>,
}

impl<'a> ArrayHeader<'a> {
    /// Reads the header of an attribute with so many `rows`, after its `keyword`, which is in upper case. If
    /// that is not the keyword of an attribute, it reads nothing and returns `None`.
    pub(super) fn read_attribute(
        scanner: &mut Scanner<'a>,
        keyword: &[u8],
        rows: usize,
    ) -> Result<Option<Self>> {
        if !is_attribute_keyword(keyword) {
            return Ok(None);
        }
        let escaped_name = scanner.name().ok_or_else(|| scanner.cut_short_error("an array's name"))?;
        let mut components = match implied_components(keyword) {
            Some(components) => components,
            None => scanner.text_integer("the number of components")?,
        };
        let type_name = if keyword == b"COLOR_SCALARS" {
            b"unsigned_char".to_vec()
        } else {
            scanner.expect_word("an array's type")?.to_ascii_lowercase()
        };

        // Scalars may go on with their number of components, and then with the name of their lookup table.
        if keyword == b"SCALARS" {
            if let Some(given) = scanner.peek_word_on_line().and_then(number::integer) {
                scanner.word();
                components = given;
            }
            if scanner.accept("LOOKUP_TABLE") && scanner.peek_word_on_line().is_some() {
                scanner.word();
            }
        }
        Ok(Some(Self { escaped_name, components, rows, type_name }))
    }

    /// Reads the header of a member of a `FIELD`: its name, its components, its rows and its type. If the
    /// next words are anything else, it returns `None` and leaves `scanner` somewhere among them.
    pub(super) fn read_field_member(scanner: &mut Scanner<'a>) -> Option<Self> {
        let escaped_name = scanner.name()?;
        let components = number::integer(scanner.word()?)?;
        let rows = usize::try_from(number::integer(scanner.word()?)?).ok()?;
        let type_name = scanner.word()?.to_ascii_lowercase();

        let header = Self { escaped_name, components, rows, type_name };
        let has_known_type = scalar_named(&header.type_name).is_some() || header.holds_strings();
        has_known_type.then_some(header)
    }

    /// Whether `scanner` is at the header of a member of a `FIELD`.
    pub(super) fn is_field_member_next(scanner: &Scanner<'a>) -> bool {
        Self::read_field_member(&mut scanner.clone()).is_some()
    }

    pub(super) fn holds_strings(&self) -> bool {
        matches!(self.type_name.as_slice(), b"string" | b"utf8_string" | b"variant")
    }

    pub(super) fn value_count(&self) -> usize {
        self.rows.saturating_mul(self.components.max(0) as usize)
    }

    /// The array's name. VTK writes a blank or another awkward byte in it as an escape, such as `%20`.
    pub(super) fn name(&self) -> String {
        let mut bytes = Vec::new();
        let mut rest = self.escaped_name;
        while let Some(&first) = rest.first() {
            if let Some(escaped) = leading_escape(rest) {
                bytes.push(escaped);
                rest = &rest["%20".len()..];
            } else {
                bytes.push(first);
                rest = &rest[1..];
            }
        }
        encoding::text(&bytes)
    }
}

/// Whether `word`, which is in upper case, opens an attribute.
pub(super) fn is_attribute_keyword(word: &[u8]) -> bool {
    implied_components(word).is_some() || matches!(word, b"COLOR_SCALARS" | b"TEXTURE_COORDINATES")
}

/// The number of components of an attribute that does not give it right after its name.
fn implied_components(keyword: &[u8]) -> Option<i64> {
    match keyword {
        b"SCALARS" | b"GLOBAL_IDS" | b"PEDIGREE_IDS" | b"EDGE_FLAGS" => Some(1),
        b"VECTORS" | b"NORMALS" => Some(3),
        b"TENSORS6" => Some(6),
        b"TENSORS" => Some(9),
        _ => None,
    }
}

/// The byte that `text` begins with an escape for, if it begins with `%` and two hexadecimal digits.
fn leading_escape(text: &[u8]) -> Option<u8> {
    let &[b'%', high, low, ..] = text else { return None };
    let high = char::from(high).to_digit(16)?;
    let low = char::from(low).to_digit(16)?;
    Some((16 * high + low) as u8)
}
