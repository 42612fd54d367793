//! Whole numbers that sort a mesh's tets, faces or points into groups.

use std::collections::BTreeMap;

/// A label for each tet, face or point, and the names that some labels have. 0 stands where the file
/// gave none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Labels {
    pub(crate) values: Vec<i64>,
    pub(crate) names: BTreeMap<i64, String>,
}

impl Labels {
    /// The label of each tet, face or point, in the mesh's order.
    pub fn values(&self) -> &[i64] {
        &self.values
    }

    /// A label's name, if the file gave it one. It is one line of text.
    pub fn name(&self, label: i64) -> Option<&str> {
        self.names.get(&label).map(String::as_str)
    }

    /// How many have each label.
    pub fn counts(&self) -> BTreeMap<i64, usize> {
        let mut counts = BTreeMap::new();
        self.values.chunk_by(i64::eq).for_each(|run| *counts.entry(run[0]).or_default() += run.len());
        counts
    }

    /// Takes no memory until a label is not 0, so that meshes without labels pay nothing.
    pub(crate) fn set(&mut self, index: usize, label: i64) {
        if index < self.values.len() {
            self.values[index] = label;
        } else if label != 0 {
            self.values.resize(index, 0);
            self.values.push(label);
        }
    }

    /// Gives each of `count` a label, or none of them if all are 0, and keeps only the names in use.
    pub(super) fn settle(&mut self, count: usize) {
        if self.values.iter().all(|&label| label == 0) {
            *self = Self::default();
            return;
        }
        self.values.resize(count, 0);
        if !self.names.is_empty() {
            let used = self.counts();
            self.names.values_mut().for_each(|name| *name = one_line(name));
            self.names.retain(|label, name| used.contains_key(label) && !name.is_empty());
        }
    }
}

/// Text without what would break a line of a file or steer a terminal.
pub fn one_line(text: &str) -> String {
    let is_unfit = |character: char| character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}');
    text.replace(is_unfit, " ").trim().to_owned()
}

/// The part of [`Labels`] that only dualvol's own crates use.
pub trait LabelsExt {
    /// From a label for each tet, face or point, and the names of some labels.
    fn from_parts(values: Vec<i64>, names: BTreeMap<i64, String>) -> Self;

    /// The names of those labels that have one.
    fn names(&self) -> &BTreeMap<i64, String>;

    /// `None` if there are no labels.
    fn present(&self) -> Option<&Self>;

    /// 0 if there are no labels.
    fn of(&self, index: usize) -> i64;
}

impl LabelsExt for Labels {
    fn from_parts(values: Vec<i64>, names: BTreeMap<i64, String>) -> Self {
        Self { values, names }
    }

    fn names(&self) -> &BTreeMap<i64, String> {
        &self.names
    }

    fn present(&self) -> Option<&Self> {
        (!self.values.is_empty()).then_some(self)
    }

    fn of(&self, index: usize) -> i64 {
        self.values.get(index).copied().unwrap_or(0)
    }
}
