//! Makes labels for the formats that know their groups only by name.

use std::collections::{BTreeMap, HashMap};

/// Numbers names from 1, in the order in which they are first asked for.
#[derive(Default)]
pub(super) struct NameLabels {
    by_name: HashMap<String, i64>,
}

impl NameLabels {
    /// The label of `name`. A name that is new gets the next free one.
    pub(super) fn label_for(&mut self, name: &str) -> i64 {
        let next_label = self.by_name.len() as i64 + 1;
        *self.by_name.entry(name.to_owned()).or_insert(next_label)
    }

    /// The name of each label.
    pub(super) fn into_names(self) -> BTreeMap<i64, String> {
        self.by_name.into_iter().map(|(name, label)| (label, name)).collect()
    }
}
