//! The record of how a file was made, without which two matrices cannot be told apart.

use crate::centers::{Method, Options, largest_inside_blend};
use crate::mesh::Geometry;
use crate::mesh::labels::one_line;

/// Matrix Market allows 1024 bytes a line, and a character may take four.
const MAX_SOURCE_CHARACTERS: usize = 200;

/// How a file was made, as its comments tell it.
#[derive(Clone, Debug, Default)]
pub struct Provenance {
    source: String,
    method: Option<Method>,
    options: Options,
    changes: Vec<&'static str>,
}

impl Provenance {
    /// `source` is the input as its user would name it.
    pub fn new(source: impl Into<String>, method: Method, options: Options) -> Self {
        Self { source: source.into(), method: Some(method), options, changes: Vec::new() }
    }

    /// Keys, and values of one line each. Only the options that the method reads are named.
    pub(super) fn entries(&self, mesh: &dyn Geometry) -> Vec<(&'static str, String)> {
        let mut entries = Vec::from_iter(self.method.map(|method| ("method", method.to_string())));
        match self.method {
            Some(Method::Optimized) => entries.push(("solver", self.options.solver.to_string())),
            Some(Method::Blend) => entries.push((
                "blend",
                self.options.blend.unwrap_or_else(|| largest_inside_blend(mesh)).to_string(),
            )),
            _ => {}
        }
        // The end of a long path is what tells it from others.
        let source = one_line(&self.source);
        let surplus = source.chars().count().saturating_sub(MAX_SOURCE_CHARACTERS);
        let ellipsis = (surplus > 0).then_some('…');
        let shown = ellipsis.into_iter().chain(source.chars().skip(surplus));
        entries.extend((!source.is_empty()).then(|| ("source", shown.collect())));
        if !self.changes.is_empty() {
            entries.push(("changes", self.changes.join(", ")));
        }
        entries.push(("generator", concat!("dualvol ", env!("CARGO_PKG_VERSION")).to_owned()));
        entries
    }
}

/// What [`Provenance::entries`] gives.
pub(super) type Record = [(&'static str, String)];

/// A line for each entry, behind the format's comment `mark`.
pub(super) fn as_comments(record: &Record, mark: &str) -> String {
    record.iter().map(|(key, value)| format!("{mark} {key}: {value}\n")).collect()
}

/// The part of [`Provenance`] that only dualvol's own crates use.
pub trait ProvenanceExt {
    /// Records a way in which the result departs from the source, such as "nudged", if it `applies`.
    fn noting(self, change: &'static str, applies: bool) -> Self;
}

impl ProvenanceExt for Provenance {
    fn noting(mut self, change: &'static str, applies: bool) -> Self {
        self.changes.extend(applies.then_some(change));
        self
    }
}
