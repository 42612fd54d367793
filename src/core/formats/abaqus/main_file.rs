//! The main file of a deck, and the survey of it that is made on demand.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use super::includes::find_included;
use super::survey::Survey;
use crate::formats::Reading;
use crate::formats::inclusions::FileContext;
use crate::progress::Progress;

/// The file that the user opened, and how it is to be read.
pub(super) struct MainFile<'a> {
    pub reading: Reading,
    pub progress: &'a Progress,
    /// The file as it was saved, before any parameter is replaced by its value.
    bytes: &'a [u8],
    path: Option<&'a Path>,
    /// A survey costs a pass through all the files, and few decks need one.
    survey: OnceCell<Survey>,
}

impl<'a> MainFile<'a> {
    pub(super) fn new(
        bytes: &'a [u8],
        path: Option<&'a Path>,
        reading: Reading,
        progress: &'a Progress,
    ) -> Self {
        Self { reading, progress, bytes, path, survey: OnceCell::new() }
    }

    pub(super) fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| Survey::of_deck(self.bytes, self.path, self.progress))
    }

    /// The `bytes` of this file or an included one, with each `<name>` replaced by its value.
    pub(super) fn substitute_parameters<'b>(&self, bytes: &'b [u8]) -> Cow<'b, [u8]> {
        if self.reading.is_corrected() && memchr::memchr(b'<', bytes).is_some() {
            self.survey().substitute_parameters(bytes)
        } else {
            Cow::Borrowed(bytes)
        }
    }

    /// The file that `referrer` means by `name`, if it exists.
    pub(super) fn find_included(&self, referrer: FileContext, name: &str) -> Option<PathBuf> {
        find_included(self.path?, referrer.path?, name, self.reading)
    }
}
