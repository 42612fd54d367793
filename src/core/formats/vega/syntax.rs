//! Takes apart single lines of a `.veg` file.

use crate::formats::error::Result;
use crate::formats::scanner::{Scanner, comma_or_blank_fields, starts_with_any_case};
use crate::formats::{encoding, limits, number};

/// What follows `keyword`, if the line begins with it.
pub(super) fn argument_of(keyword: &str, line: &[u8]) -> Option<String> {
    if !starts_with_any_case(line, keyword) {
        return None;
    }
    Some(encoding::unquoted(&line[keyword.len()..]))
}

/// Vega drops the blanks of a name.
pub(super) fn without_blanks(text: &str) -> String {
    text.split_whitespace().collect()
}

/// The count that opens `line`, which says how many `what` follow.
pub(super) fn read_count(line: &[u8], what: &str, scanner: &Scanner) -> Result<usize> {
    let first_number = comma_or_blank_fields(line).next().and_then(number::integer);
    let Some(count) = first_number.and_then(|count| usize::try_from(count).ok()) else {
        return Err(scanner.unexpected(&format!("the number of {what}"), line));
    };
    limits::check_count(count, what).map_err(|error| scanner.locate(error))
}

/// The first `N` numbers of a line. Whatever follows them, such as TetGen's attributes, is passed over.
pub(super) fn read_record<T: Copy + Default, const N: usize>(
    line: &[u8],
    scanner: &Scanner,
    parse: fn(&[u8]) -> Option<T>,
    expected: &str,
) -> Result<[T; N]> {
    let mut record = [T::default(); N];
    let mut remaining = comma_or_blank_fields(line);
    for (found, value) in record.iter_mut().enumerate() {
        let Some(field) = remaining.next() else {
            let error = scanner.error(format!("this line has {found} numbers instead of {N}"));
            return Err(if scanner.last_word_may_be_cut() { error.suspecting_cut() } else { error });
        };
        *value = parse(field).ok_or_else(|| scanner.unexpected(expected, field))?;
    }
    Ok(record)
}
