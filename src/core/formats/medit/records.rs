//! Describes the records of Medit's sections, for both the text and the binary reader.

use crate::formats::scanner::Scalar;

/// How a binary file stores the numbers in its records.
#[derive(Clone, Copy)]
pub(super) struct NumberTypes {
    pub real: Scalar,
    pub integer: Scalar,
}

impl NumberTypes {
    /// The types to pass for a text file, whose scanner takes no notice of them.
    pub(super) const TEXT: Self = Self { real: Scalar::DOUBLE, integer: Scalar::INT };
}

/// The size of a list of cells, and what each of its records holds.
#[derive(Clone, Copy)]
pub(super) struct CellRecords {
    pub count: usize,
    /// How many point numbers a record begins with.
    pub node_count: usize,
    /// Whether a reference number, which is Medit's word for a label, follows them.
    pub has_reference: bool,
}

impl CellRecords {
    /// How many numbers each record has.
    pub(super) fn width(self) -> usize {
        self.node_count + usize::from(self.has_reference)
    }
}

/// A record of the section `ReferenceStrings`, which names a label or a field.
pub(super) struct ReferenceString {
    /// The code of the keyword whose section has the label or the field.
    pub code: i64,
    /// A reference number, or the number of a field within its solution, counted from 1.
    pub number: i64,
    pub name: String,
}
