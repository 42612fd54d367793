//! The record of how a file was made, without which two matrices cannot be told apart.

use crate::centers::{Method, Options, largest_inside_blend};
use crate::mesh::Geometry;
use crate::mesh::labels::one_line;

/// The longest name of an input that is recorded whole. Matrix Market allows 1024 bytes a line, and a character may
/// take four.
const MAX_SOURCE_CHARACTERS: usize = 200;

/// How a file was made: from which input, and by which method. Files record it in their comments or metadata.
///
/// The default names no input and no method.
#[derive(Clone, Debug, Default)]
pub struct Provenance {
    source: String,
    method: Option<Method>,
    options: Options,
    /// The ways in which the mesh departs from the input, such as "nudged".
    changes: Vec<&'static str>,
}

/// One fact of a [`Provenance`], as a file records it.
pub(super) struct Entry {
    pub key: &'static str,
    /// One line of text.
    pub value: String,
}

impl Provenance {
    /// Records that the centres were computed by `method` with `options`. `source` is the input as its user would
    /// name it, such as the path of a file.
    pub fn new(source: impl Into<String>, method: Method, options: Options) -> Self {
        Self { source: source.into(), method: Some(method), options, changes: Vec::new() }
    }

    /// The facts to record in a file that is made from `mesh`. Only the options that the method reads are among them.
    pub(super) fn entries(&self, mesh: &dyn Geometry) -> Vec<Entry> {
        let mut entries = Vec::new();
        if let Some(method) = self.method {
            entries.push(Entry { key: "method", value: method.to_string() });
        }
        if self.method == Some(Method::Optimized) {
            entries.push(Entry { key: "solver", value: self.options.solver.to_string() });
        }
        if self.method == Some(Method::Blend) {
            let blend = self.options.blend.unwrap_or_else(|| largest_inside_blend(mesh));
            entries.push(Entry { key: "blend", value: blend.to_string() });
        }

        let source = one_line(&self.source);
        if !source.is_empty() {
            entries.push(Entry { key: "source", value: shortened(source) });
        }
        if !self.changes.is_empty() {
            entries.push(Entry { key: "changes", value: self.changes.join(", ") });
        }
        entries.push(Entry {
            key: "generator",
            value: concat!("dualvol ", env!("CARGO_PKG_VERSION")).to_owned(),
        });
        entries
    }
}

/// Cuts the start off a name that is too long, since the end of a path is what tells it from others.
fn shortened(source: String) -> String {
    let surplus = source.chars().count().saturating_sub(MAX_SOURCE_CHARACTERS);
    if surplus == 0 {
        return source;
    }
    let end: String = source.chars().skip(surplus).collect();
    format!("…{end}")
}

/// A line for each entry, which starts with the format's `comment_mark`.
pub(super) fn as_comments(entries: &[Entry], comment_mark: &str) -> String {
    entries.iter().map(|Entry { key, value }| format!("{comment_mark} {key}: {value}\n")).collect()
}

/// The methods of [`Provenance`] that only dualvol's own crates use.
pub trait ProvenanceExt {
    /// Records a way in which the mesh departs from the input, such as "nudged", if it `applies`.
    fn with_change_if(self, change: &'static str, applies: bool) -> Self;
}

impl ProvenanceExt for Provenance {
    fn with_change_if(mut self, change: &'static str, applies: bool) -> Self {
        if applies {
            self.changes.push(change);
        }
        self
    }
}
