//! Whole numbers that sort a mesh's tets, faces or points into groups.

use std::collections::BTreeMap;

/// A whole number for each tet, face or point, such as its region, and the names that some of those numbers have.
///
/// The label 0 stands where the file gave none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Labels {
    pub(crate) values: Vec<i64>,
    pub(crate) names: BTreeMap<i64, String>,
}

impl Labels {
    /// The label of each tet, face or point, in the mesh's order.
    #[inline]
    pub fn values(&self) -> &[i64] {
        &self.values
    }

    /// A label's name, if the file gave it one. It is one line of text.
    #[inline]
    pub fn name(&self, label: i64) -> Option<&str> {
        self.names.get(&label).map(String::as_str)
    }

    /// For each label in use, how many tets, faces or points have it.
    pub fn counts(&self) -> BTreeMap<i64, usize> {
        let mut counts = BTreeMap::new();
        for run in self.values.chunk_by(i64::eq) {
            *counts.entry(run[0]).or_default() += run.len();
        }
        counts
    }

    /// Sets one label. The list grows only for a label that is not 0, so a mesh without labels spends no memory.
    #[inline]
    pub(crate) fn set(&mut self, index: usize, label: i64) {
        if index < self.values.len() {
            self.values[index] = label;
        } else if label != 0 {
            self.values.resize(index, 0);
            self.values.push(label);
        }
    }

    /// Makes the list `count` labels long, or empty if all labels are 0. Keeps only the names of labels in use, as
    /// one line each.
    pub(super) fn normalize(&mut self, count: usize) {
        if self.values.iter().all(|&label| label == 0) {
            *self = Self::default();
            return;
        }
        self.values.resize(count, 0);
        if self.names.is_empty() {
            return;
        }

        for name in self.names.values_mut() {
            *name = one_line(name);
        }
        let used = self.counts();
        self.names.retain(|label, name| used.contains_key(label) && !name.is_empty());
    }
}

/// The text, trimmed, with a space for each character that would break a line of a file or steer a terminal.
pub fn one_line(text: &str) -> String {
    // XML forbids the last two.
    let is_unfit = |character: char| character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}');
    text.replace(is_unfit, " ").trim().to_owned()
}

/// The methods of [`Labels`] that only dualvol's own crates use.
pub trait LabelsExt {
    /// Makes labels from a value for each tet, face or point, and the names of some values.
    fn from_parts(values: Vec<i64>, names: BTreeMap<i64, String>) -> Self;

    /// The names of those labels that have one.
    fn names(&self) -> &BTreeMap<i64, String>;

    /// These labels, or `None` if the list is empty.
    fn non_empty(&self) -> Option<&Self>;

    /// The label of one tet, face or point. It is 0 beyond the end of the list, and so everywhere in an empty one.
    fn label_at(&self, index: usize) -> i64;
}

impl LabelsExt for Labels {
    #[inline]
    fn from_parts(values: Vec<i64>, names: BTreeMap<i64, String>) -> Self {
        Self { values, names }
    }

    #[inline]
    fn names(&self) -> &BTreeMap<i64, String> {
        &self.names
    }

    #[inline]
    fn non_empty(&self) -> Option<&Self> {
        if self.values.is_empty() { None } else { Some(self) }
    }

    #[inline]
    fn label_at(&self, index: usize) -> i64 {
        self.values.get(index).copied().unwrap_or(0)
    }
}
