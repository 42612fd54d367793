//! What a front hands on: the Schur complement of the unknowns that it has not eliminated.

/// One side of a symmetric matrix's diagonal.
pub(super) enum Remainder {
    /// Each entry's column, row and value.
    Sparse(Vec<(u32, u32, f64)>),
    /// The columns one after another, each from its diagonal down.
    Full(Vec<f64>),
}

impl Remainder {
    pub(super) fn entry_count(&self) -> usize {
        match self {
            Self::Sparse(entries) => entries.len(),
            Self::Full(values) => values.len(),
        }
    }

    /// Gives `add` each entry's column, row and value, with the unknowns numbered anew in the same order.
    #[inline(always)]
    pub(super) fn for_each(self, numbers: &[u32], mut add: impl FnMut(u32, u32, f64)) {
        match self {
            Self::Sparse(entries) => {
                for (column, row, value) in entries {
                    add(numbers[column as usize], numbers[row as usize], value);
                }
            }
            Self::Full(values) => {
                let mut values = &values[..];
                for rows in (0..numbers.len()).map(|column| &numbers[column..]) {
                    rows.iter().zip(values).for_each(|(&row, &value)| add(rows[0], row, value));
                    values = &values[rows.len()..];
                }
            }
        }
    }
}
