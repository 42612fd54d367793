//! Labels for the formats that know their groups only by name.

use std::collections::{BTreeMap, HashMap};

/// Numbers names from 1, in the order in which they are first asked for.
#[derive(Default)]
pub(super) struct Namer(HashMap<String, i64>);

impl Namer {
    pub(super) fn label(&mut self, name: &str) -> i64 {
        let next = self.0.len() as i64 + 1;
        *self.0.entry(name.to_owned()).or_insert(next)
    }

    pub(super) fn into_names(self) -> BTreeMap<i64, String> {
        self.0.into_iter().map(|(name, label)| (label, name)).collect()
    }
}
