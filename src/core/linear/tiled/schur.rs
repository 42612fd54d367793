//! What a front hands to its parent: the Schur complement on the unknowns that it has not eliminated.

/// An entry of a symmetric matrix, on or below the diagonal.
pub(super) struct SchurEntry {
    pub column: u32,
    pub row: u32,
    pub value: f64,
}

/// The lower triangle of a Schur complement, with its unknowns numbered from 0.
pub(super) enum SchurComplement {
    Sparse(Vec<SchurEntry>),
    /// The columns one after another, each from its diagonal down.
    Dense(Vec<f64>),
}

impl SchurComplement {
    pub(super) fn entry_count(&self) -> usize {
        match self {
            Self::Sparse(entries) => entries.len(),
            Self::Dense(values) => values.len(),
        }
    }

    /// Gives `add` each entry's column, row and value, with unknown `i` renumbered as `numbers[i]`. The numbers must
    /// ascend, so that the entries stay in the lower triangle.
    #[inline(always)]
    pub(super) fn scatter(self, numbers: &[u32], mut add: impl FnMut(u32, u32, f64)) {
        match self {
            Self::Sparse(entries) => {
                for SchurEntry { column, row, value } in entries {
                    add(numbers[column as usize], numbers[row as usize], value);
                }
            }
            Self::Dense(values) => {
                let mut remaining = &values[..];
                for (index, &column) in numbers.iter().enumerate() {
                    let rows = &numbers[index..];
                    for (&row, &value) in rows.iter().zip(remaining) {
                        add(column, row, value);
                    }
                    remaining = &remaining[rows.len()..];
                }
            }
        }
    }
}
