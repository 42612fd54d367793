//! A folder of scenes as slides.

use std::path::{Path, PathBuf};

use dualvol_core::internal::formats::extension_of;

use super::style::{Style, Theme};
use super::{SceneError, file};

/// A figure often lies beside its scene, so a folder's slides are all of the first kind that it has.
const KINDS: [&str; 3] = [file::EXTENSION, "png", "svg"];

/// What the presenter has chosen over the slides' own style.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct StyleOverrides {
    theme: Option<Theme>,
    text_size: Option<f64>,
}

impl StyleOverrides {
    /// With what was changed on one slide.
    pub fn with_changes(self, before: &Style, after: &Style) -> Self {
        Self {
            theme: (before.theme != after.theme).then_some(after.theme).or(self.theme),
            text_size: (before.text_size != after.text_size).then_some(after.text_size).or(self.text_size),
        }
    }

    pub fn dress(self, style: &mut Style) {
        style.theme = self.theme.unwrap_or(style.theme);
        style.text_size = self.text_size.unwrap_or(style.text_size);
    }
}

/// So that 2 comes before 10.
fn natural_order(path: &Path) -> Vec<(usize, String)> {
    let name: Vec<char> =
        path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase().chars().collect();
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    let key = |run: String| match run.trim_start_matches('0') {
        digits if run.starts_with(|first: char| first.is_ascii_digit()) => (digits.len(), digits.to_owned()),
        _ => (usize::MAX, run),
    };
    runs.map(key).collect()
}

pub fn is_slide(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
    KINDS.contains(&extension_of(path).as_str()) && !is_hidden && path.is_file()
}

fn slides_of_kind(folder: &Path, kind: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let paths = entries.map(|entry| entry.path());
    let mut slides: Vec<PathBuf> =
        paths.filter(|path| extension_of(path) == kind && is_slide(path)).collect();
    slides.sort_by_cached_key(|path| (natural_order(path), path.clone()));
    slides
}

/// A folder stands for its first slide, and anything else for itself.
pub fn first_slide(input: &Path) -> Result<PathBuf, SceneError> {
    if !input.is_dir() {
        return Ok(input.to_owned());
    }
    KINDS.iter().find_map(|kind| slides_of_kind(input, kind).into_iter().next()).ok_or_else(|| {
        SceneError(format!(
            "{}: this folder holds no scene (.dualvol) and no figure (.png, .svg)",
            input.display()
        ))
    })
}

/// The slides in the folder of `slide`, and its own place among them. `None` if it is no slide.
pub fn slides_around(slide: &Path) -> Option<(Vec<PathBuf>, usize)> {
    let (slide, kind) = (std::path::absolute(slide).ok()?, extension_of(slide));
    let slides = slides_of_kind(slide.parent()?, &kind);
    let place = slides.iter().position(|other| *other == slide)?;
    Some((slides, place))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slides_are_of_one_kind_and_in_the_order_of_their_numbers() {
        let folder = tempfile::tempdir().unwrap();
        assert!(first_slide(folder.path()).unwrap_err().0.contains("holds no scene"));
        for name in ["10 end.dualvol", "2 Middle.dualvol", "01.dualvol", "00.png", "._1.dualvol", "a.dualvol"]
        {
            std::fs::write(folder.path().join(name), "").unwrap();
        }
        let (slides, place) = slides_around(&first_slide(folder.path()).unwrap()).unwrap();
        let names: Vec<_> = slides.iter().map(|slide| slide.file_stem().unwrap()).collect();
        assert!(place == 0 && names == ["01", "2 Middle", "10 end", "a"], "{names:?}");
    }
}
