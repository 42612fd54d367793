//! The paper's experiments as scenes with one control each.

mod catalog;
mod construction;

use std::ops::RangeInclusive;

pub(crate) use catalog::LESSONS;

use super::view::Show;
use super::{Scene, SceneError};
use crate::analysis::Plot;
use crate::progress::Progress;

pub(crate) struct Lesson {
    pub name: &'static str,
    pub title: &'static str,
    /// Paragraphs.
    pub text: &'static [&'static str],
    pub control: Control,
    /// The ways to look at it; the first is where it opens.
    pub shows: &'static [Show],
    /// Whether the user drags the centres of its one tet.
    pub has_center_handles: bool,
    /// What stays the same while the control moves.
    set_up: fn(&mut Scene),
    pub apply: fn(&mut Scene, f64),
    /// The first is the one to watch; later ones are named by their y label.
    pub plots: fn(&Progress) -> Result<Vec<Plot>, SceneError>,
}

pub(crate) struct Control {
    pub label: &'static str,
    pub range: RangeInclusive<f64>,
    /// Where the lesson opens, and its figure is drawn.
    pub start: f64,
    pub is_whole: bool,
}

impl Lesson {
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        LESSONS.iter().find(|lesson| lesson.name.eq_ignore_ascii_case(name))
    }

    pub(crate) fn scene(&self) -> Scene {
        let mut scene = Scene::default();
        scene.view.show = self.shows[0];
        (self.set_up)(&mut scene);
        (self.apply)(&mut scene, self.control.start);
        scene
    }

    /// Where a value of the control lies on a plot's x axis. A whole control counts the plot's points.
    pub(crate) fn place_on(&self, plot: &Plot, value: f64) -> Option<f64> {
        if !self.control.is_whole {
            return Some(value);
        }
        Some(plot.series.first()?.points.get((value - self.control.range.start()) as usize)?[0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::stage::Stage;

    #[test]
    fn every_control_gives_a_valid_scene_at_both_ends() {
        for lesson in LESSONS {
            assert!(lesson.control.range.contains(&lesson.control.start), "{}", lesson.name);
            let ends = [lesson.control.range.start(), lesson.control.range.end()].map(|&value| {
                let mut scene = lesson.scene();
                (lesson.apply)(&mut scene, value);
                scene.validate().unwrap();
                assert_eq!(
                    Stage::load(&scene, &Progress::default()).unwrap().applied,
                    scene.nudges,
                    "{}",
                    lesson.name
                );
                scene
            });
            assert_ne!(ends[0], ends[1], "{}", lesson.name);
        }
    }
}
