//! Walks through the records of a TetGen file, and gathers the attributes at the end of each.

use crate::formats::error::Result;
use crate::formats::number;
use crate::formats::scanner::{Scalar, Scanner, words};
use crate::mesh::{Field, Labels, Location};

/// What a header says about each record of its file.
#[derive(Clone, Copy)]
pub(super) struct RecordLayout {
    /// What messages call the records, such as "points".
    pub what: &'static str,
    /// How many numbers each record must have.
    pub required: usize,
    /// How many attributes and markers follow those. A damaged header may give any number.
    pub extra: i64,
}

impl RecordLayout {
    /// How many numbers a record has if it has all that the header announces.
    fn full_width(self) -> usize {
        self.required.saturating_add(self.extra.max(0) as usize)
    }
}

/// The attributes and markers of a list, in columns with a value for each record. NaN stands for a value
/// that a line leaves out.
pub(super) struct AttributeColumns {
    columns: Vec<Vec<f64>>,
}

impl AttributeColumns {
    pub(super) fn count(&self) -> usize {
        self.columns.len()
    }

    /// Removes the last column and returns it as labels, if it holds only whole numbers. Otherwise the
    /// column stays, and there are no labels.
    pub(super) fn take_last_as_labels(&mut self) -> Labels {
        let Some(values) = self.columns.last().and_then(|column| as_labels(column)) else {
            return Labels::default();
        };
        self.columns.pop();
        Labels { values, ..Labels::default() }
    }

    /// Makes a field of each column. One alone is called `stem`, and several are `stem_1`, `stem_2` and so
    /// on.
    pub(super) fn into_fields(self, stem: &str, location: Location) -> Vec<Field> {
        let is_alone = self.columns.len() == 1;
        let mut fields = Vec::new();
        for (index, values) in self.columns.into_iter().enumerate() {
            let name = if is_alone { stem.to_owned() } else { format!("{stem}_{}", index + 1) };
            fields.push(Field::new(name, location, 1, values));
        }
        fields
    }

    /// Reads a value for every column, from this line or later ones.
    fn read_row(&mut self, scanner: &mut Scanner) -> Result<()> {
        for column in &mut self.columns {
            column.push(scanner.real(Scalar::DOUBLE, "an attribute")?);
        }
        Ok(())
    }

    /// Adds a row from the rest of a line, with NaN for each value that is missing or is no number.
    fn push_row<'a>(&mut self, mut row: impl Iterator<Item = &'a [u8]>) {
        for column in &mut self.columns {
            column.push(row.next().and_then(number::real).unwrap_or(f64::NAN));
        }
    }
}

/// The column as whole numbers, with 0 for a missing value. `None` if any value is not whole.
fn as_labels(column: &[f64]) -> Option<Vec<i64>> {
    column.iter().map(|&value| if value.is_nan() { Some(0) } else { number::whole(value) }).collect()
}

/// Reads `count` records. `read_required` takes the required numbers of each, and the attributes after them
/// are returned.
pub(super) fn read_records(
    scanner: &mut Scanner,
    count: i64,
    layout: RecordLayout,
    mut read_required: impl FnMut(&mut Scanner) -> Result<()>,
) -> Result<AttributeColumns> {
    let RecordLayout { what, required, .. } = layout;
    let count = scanner.check_count(count, what, required)?;
    let full_width = layout.full_width();
    let first_line_width = words(scanner.clone().line().unwrap_or_default()).count();
    let words_left = scanner.word_count();

    // The file's own length bounds the number of columns, whatever the header claims.
    let column_count = full_width.min(words_left.div_ceil(count.max(1))).saturating_sub(required);
    let mut attributes = AttributeColumns { columns: vec![Vec::new(); column_count] };

    // Records may wrap if the header accounts for every number. Otherwise each is a line, as in TetGen.
    let may_wrap = words_left == count.saturating_mul(full_width);
    for _ in 0..count {
        if may_wrap {
            read_required(scanner)?;
            attributes.read_row(scanner)?;
        } else {
            let mut ahead = scanner.clone();
            let Some(line) = ahead.line() else {
                return Err(scanner.cut_short_error(&format!("the rest of the {count} {what}")));
            };
            check_line_width(line, &ahead, layout, first_line_width)?;
            read_required(scanner)?;
            attributes.push_row(words(line).skip(required));
            scanner.seek(ahead.position());
        }
    }
    scanner.check_list_end(count, what)?;
    Ok(attributes)
}

/// Checks that the `line` which `scanner` has just read has enough numbers for a record.
fn check_line_width(
    line: &[u8],
    scanner: &Scanner,
    layout: RecordLayout,
    first_line_width: usize,
) -> Result<()> {
    // A last line that lacks both its line end and its attributes may lack a digit too. So a line without an
    // end must have the attributes that the first line has.
    let is_unfinished = scanner.last_word_may_be_cut();
    let least = if is_unfinished {
        first_line_width.clamp(layout.required, layout.full_width())
    } else {
        layout.required
    };

    let found = words(line).count();
    if found < least {
        let error = scanner.error(format!("this line has {found} numbers instead of {least}"));
        return Err(if is_unfinished { error.suspecting_cut() } else { error });
    }
    Ok(())
}
