//! A folder of scenes as the slides of a slide show.

use std::fs;
use std::path::{self, Path, PathBuf};

use dualvol_core::internal::formats::extension_of;

use super::style::{Style, Theme};
use super::{SceneError, file};

/// The extensions that a slide can have. A figure often lies beside its scene, so a folder's slides all have the
/// first of these that occurs in it.
const SLIDE_EXTENSIONS: [&str; 3] = [file::EXTENSION, "png", "svg"];

/// What the presenter has chosen in place of the slides' own style. It lasts from one slide to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StyleOverrides {
    theme: Option<Theme>,
    text_size: Option<f64>,
}

impl StyleOverrides {
    /// These overrides, together with whatever the presenter has changed on one slide.
    pub fn with_changes(mut self, before: &Style, after: &Style) -> Self {
        if before.theme != after.theme {
            self.theme = Some(after.theme);
        }
        if before.text_size != after.text_size {
            self.text_size = Some(after.text_size);
        }
        self
    }

    /// Applies the overrides to a slide's style.
    pub fn apply_to(self, style: &mut Style) {
        if let Some(theme) = self.theme {
            style.theme = theme;
        }
        if let Some(text_size) = self.text_size {
            style.text_size = text_size;
        }
    }
}

/// A run of digits, or of other characters, in a file's name. Numbers sort by their value, and before any text.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum NameRun {
    /// The digits have no leading zeros, so the longer number is the greater.
    Number {
        length: usize,
        digits: String,
    },
    Text(String),
}

impl NameRun {
    fn new(characters: &[char]) -> Self {
        let run = String::from_iter(characters);
        if !run.starts_with(|first: char| first.is_ascii_digit()) {
            return Self::Text(run);
        }
        let digits = run.trim_start_matches('0').to_owned();
        Self::Number { length: digits.len(), digits }
    }
}

/// A key that sorts file names as people do: "2" comes before "10", and case does not count.
fn natural_sort_key(path: &Path) -> Vec<NameRun> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let characters: Vec<char> = stem.to_lowercase().chars().collect();
    characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(NameRun::new).collect()
}

/// Whether `path` is a file that is not hidden and has a slide's extension.
pub fn is_slide(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
    SLIDE_EXTENSIONS.contains(&extension_of(path).as_str()) && !is_hidden && path.is_file()
}

/// The slides in `folder` that have this extension, in order. A folder that cannot be read has none.
fn slides_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else {
        return Vec::new();
    };
    let paths = entries.filter_map(Result::ok).map(|entry| entry.path());
    let mut slides: Vec<PathBuf> =
        paths.filter(|path| extension_of(path) == extension && is_slide(path)).collect();
    slides.sort_by_cached_key(|path| (natural_sort_key(path), path.clone()));
    slides
}

/// The file to open for `input`: a folder's first slide, or else `input` itself.
pub fn first_slide(input: &Path) -> Result<PathBuf, SceneError> {
    if !input.is_dir() {
        return Ok(input.to_owned());
    }
    for extension in SLIDE_EXTENSIONS {
        if let Some(first) = slides_in(input, extension).first() {
            return Ok(first.clone());
        }
    }
    Err(SceneError(format!(
        "{}: this folder holds no scene (.dualvol) and no figure (.png, .svg)",
        input.display()
    )))
}

/// Where a slide stands in its slide show.
pub struct SlidePosition {
    /// All the slides, in order.
    pub slides: Vec<PathBuf>,
    /// The slide's index among them.
    pub index: usize,
}

/// The slides in the folder of `slide`, and its own index among them. It is `None` if `slide` is not a slide.
pub fn slides_around(slide: &Path) -> Option<SlidePosition> {
    let absolute = path::absolute(slide).ok()?;
    let slides = slides_in(absolute.parent()?, &extension_of(slide));
    let index = slides.iter().position(|other| *other == absolute)?;
    Some(SlidePosition { slides, index })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slides_are_of_one_kind_and_in_the_order_of_their_numbers() {
        let folder = tempfile::tempdir().unwrap();
        assert!(first_slide(folder.path()).unwrap_err().to_string().contains("holds no scene"));

        let files =
            ["10 end.dualvol", "2 Middle.dualvol", "01.dualvol", "00.png", "._1.dualvol", "a.dualvol"];
        for name in files {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let first = first_slide(folder.path()).unwrap();
        let SlidePosition { slides, index } = slides_around(&first).unwrap();
        let names: Vec<_> = slides.iter().map(|slide| slide.file_stem().unwrap()).collect();
        assert_eq!(index, 0);
        assert_eq!(names, ["01", "2 Middle", "10 end", "a"]);
    }
}
