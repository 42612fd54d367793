//! Finds where Gmsh's sections, and the lists in them, begin and end.

use crate::formats::error::Result;
use crate::formats::scanner::{Scanner, starts_with_any_case};

/// What the keyword that closes a section begins with.
const END: &str = "$End";

/// The name of the section that `word` opens, such as `Nodes` for `$Nodes`.
pub(super) fn name_opened_by(word: &[u8]) -> Option<&[u8]> {
    let name = word.strip_prefix(b"$")?;
    name.first()?.is_ascii_alphabetic().then_some(name)
}

pub(super) fn closing_keyword(name: &[u8]) -> String {
    format!("{END}{}", String::from_utf8_lossy(name))
}

/// The offset in the file of the next `keyword`, in any case. The keyword must begin with `$`.
pub(super) fn find_keyword(scanner: &Scanner, keyword: &str) -> Option<usize> {
    let rest = scanner.rest();
    let distance = memchr::memchr_iter(b'$', rest).find(|&at| starts_with_any_case(&rest[at..], keyword))?;
    Some(scanner.position() + distance)
}

/// Moves past the keyword that closes a section whose records have all been read. That keyword may be
/// missing, provided that the last number is known to be whole.
pub(super) fn close(scanner: &mut Scanner, name: &[u8]) -> Result<()> {
    let is_harmlessly_unclosed = match scanner.peek_word() {
        Some(next) => next.starts_with(b"$") && !starts_with_any_case(next, END),
        None => scanner.is_binary() || !scanner.ends_in_word(),
    };
    if is_harmlessly_unclosed {
        return Ok(());
    }

    let keyword = closing_keyword(name);
    let word = scanner.expect_word(&keyword)?;
    if !word.starts_with(b"$") {
        return Err(scanner.unexpected(&format!("{keyword} after as many records as announced"), word));
    }
    Ok(())
}

/// Whether a list has another record. `is_announced` tells whether it should, by its count.
///
/// A binary list goes by its count. In text the section's end decides, since scripts that edit a list forget
/// its count.
#[inline]
pub(super) fn has_another_record(scanner: &mut Scanner, is_announced: bool) -> bool {
    if scanner.is_binary() {
        return is_announced;
    }
    match scanner.skip_to_next_byte() {
        // A keyword ends the list, but the stump of one in a cut file does not show that the list was whole.
        Some(b'$') => is_announced && scanner.rest().len() < END.len(),
        Some(b'0'..=b'9') => true,
        _ => is_announced,
    }
}
