//! The warnings and notes that a reader collects about a file.

use std::fmt::Display;

use super::error::{ReadError, ReadErrorExt, Result};
use crate::mesh::Finding;

/// A damaged file can have a fault in every record, and nobody reads that many warnings.
const MAX_REMARKS: usize = 32;

/// What a reader has to say about a file that it could read. Each remark is listed once.
#[derive(Clone, Default)]
pub(super) struct Remarks {
    findings: Vec<Finding>,
}

impl Remarks {
    /// Warns that the file departs from its format, or that something in it was not followed.
    pub(super) fn warn(&mut self, text: impl Into<String>) {
        self.add(Finding::Assumed(text.into()));
    }

    /// Adds a remark that is only information, and no warning.
    pub(super) fn note(&mut self, text: impl Into<String>) {
        self.add(Finding::Note(text.into()));
    }

    /// Warns that a field or a list of labels is damaged, which does not keep the mesh from opening.
    /// If `cause` is a cancellation, it is returned instead.
    pub(super) fn leave_out(&mut self, what: impl Display, cause: ReadError) -> Result<()> {
        if cause.is_cancelled() {
            return Err(cause);
        }
        self.warn(format!("left out {what}: {cause}"));
        Ok(())
    }

    /// Adds the remarks on another file, each as a warning that names that `file`.
    pub(super) fn add_from(&mut self, file: impl Display, other: Self) {
        for finding in other.findings {
            self.warn(format!("{file}: {finding}"));
        }
    }

    pub(super) fn add_all(&mut self, other: Self) {
        for finding in other.findings {
            self.add(finding);
        }
    }

    pub(super) fn into_findings(self) -> Vec<Finding> {
        self.findings
    }

    fn add(&mut self, mut finding: Finding) {
        if self.findings.len() >= MAX_REMARKS {
            finding = Finding::Assumed("the file has more faults than are listed".into());
        }
        if !self.findings.contains(&finding) {
            self.findings.push(finding);
        }
    }
}
