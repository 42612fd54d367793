//! The paper's experiments as scenes with one control each. A lesson is one file: its words, its scene, its
//! experiment and the tests of its claim.

mod construction;
mod continuity;
mod design;
mod grid_bias;
mod jumps;
mod morph;
mod negative_energy;
mod negative_mass;
mod shells;
mod sweep;
mod tensors;

use std::error::Error;
use std::ops::RangeInclusive;

pub use continuity::{ON_ANY_MESH, on_mesh};

use dualvol_core::progress::Progress;

use crate::plots::Plot;
use crate::scene::view::{Show, View};
use crate::scene::{MeshReference, Scene, SceneError};

/// In the order in which they are taught.
pub static LESSONS: &[Lesson] = &[
    construction::LESSON,
    grid_bias::LESSON,
    continuity::LESSON,
    morph::LESSON,
    tensors::LESSON,
    negative_mass::LESSON,
    negative_energy::LESSON,
    shells::LESSON,
    design::LESSON,
];

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

pub struct Lesson {
    pub name: &'static str,
    pub title: &'static str,
    /// Paragraphs.
    pub text: &'static [&'static str],
    pub control: Control,
    /// The ways to look at it; the first is where it opens.
    pub shows: &'static [Show],
    /// Whether the user drags the centres of its one tet.
    pub has_center_handles: bool,
    /// Whether the user drags its vertex, beside a map of that vertex's mass.
    pub has_mass_map: bool,
    /// What stays the same while the control moves.
    set_up: fn(&mut Scene),
    /// The colours and limits that go with the present one of `shows`.
    dress: fn(&mut View),
    pub apply: fn(&mut Scene, f64),
    /// Each x axis is the control's.
    plots: fn(&Scene, &Progress) -> Outcome<Vec<Plot>>,
}

pub struct Control {
    pub label: &'static str,
    pub range: RangeInclusive<f64>,
    /// Where the lesson opens, and its figure is drawn.
    pub start: f64,
    /// Between its values; 0 if it is smooth.
    pub step: f64,
}

impl Control {
    const fn share(label: &'static str, start: f64) -> Self {
        Self::smooth(label, 0.0..=1.0, start)
    }

    const fn smooth(label: &'static str, range: RangeInclusive<f64>, start: f64) -> Self {
        Self { label, range, start, step: 0.0 }
    }

    pub fn is_whole(&self) -> bool {
        self.step > 0.0
    }

    /// The nearest value that it can take.
    pub fn settled(&self, value: f64) -> f64 {
        let (start, value) = (*self.range.start(), value.clamp(*self.range.start(), *self.range.end()));
        if self.is_whole() { start + ((value - start) / self.step).round() * self.step } else { value }
    }

    const fn count(label: &'static str, range: &RangeInclusive<usize>, start: f64) -> Self {
        Self { label, range: *range.start() as f64..=*range.end() as f64, start, step: 1.0 }
    }
}

impl Lesson {
    /// What most lessons leave as it is.
    const PLAIN: Self = Self {
        name: "",
        title: "",
        text: &[],
        control: Control::share("", 0.0),
        shows: &[Show::Cells],
        has_center_handles: false,
        has_mass_map: false,
        set_up: |_| {},
        dress: |_| {},
        apply: |_, _| {},
        plots: |_, _| Ok(Vec::new()),
    };

    pub fn turn_to(&self, scene: &mut Scene, show: Show) {
        scene.view.turn_to(show);
        (self.dress)(&mut scene.view);
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        LESSONS.iter().find(|lesson| lesson.name.eq_ignore_ascii_case(name))
    }

    /// Counting from 0.
    pub fn number(&self) -> usize {
        LESSONS.iter().position(|other| other.name == self.name).unwrap_or(0)
    }

    pub fn after(&self, steps: isize) -> Option<&'static Self> {
        LESSONS.get(self.number().checked_add_signed(steps)?)
    }

    pub fn scene(&self) -> Scene {
        let mut scene = Scene::default();
        (self.set_up)(&mut scene);
        self.turn_to(&mut scene, self.shows[0]);
        scene.title = Some(self.title.to_owned());
        (self.apply)(&mut scene, self.control.start);
        scene
    }

    /// The first is the one to watch; later ones are named by their y label.
    pub fn plots(&self, scene: &Scene, progress: &Progress) -> Result<Vec<Plot>, SceneError> {
        (self.plots)(scene, progress).map_err(SceneError::new)
    }

    /// Where a value of the control lies on a plot's x axis. A logarithmic axis has one point for each
    /// value of a whole control.
    pub fn place_on(&self, plot: &Plot, value: f64) -> Option<f64> {
        if !plot.log_x {
            return Some(value);
        }
        Some(plot.series.first()?.points.get((value - self.control.range.start()) as usize)?[0])
    }
}

fn member(family: &str, parameter: f64) -> MeshReference {
    MeshReference::builtin(&format!("{family}:{}", (parameter * 1e4).round() / 1e4))
}

fn look(scene: &mut Scene, azimuth: f64, elevation: f64, size: [u32; 2]) {
    (scene.camera.azimuth, scene.camera.elevation, scene.image.size) = (azimuth, elevation, size);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stage::Stage;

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
