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

use dualvol_core::progress::Progress;

use crate::plots::Plot;
use crate::scene::view::Show;
use crate::scene::{MeshReference, Scene, SceneError};
pub use continuity::{CONTINUITY_ON_ANY_MESH, continuity_plots_on_stage, continuity_scene_on_mesh};

/// Every lesson, in the order in which they are taught.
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

/// The result of an experiment, which can fail wherever the library can.
type ExperimentResult<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// A scene with one control, the text that explains it, and the plots of its experiment.
pub struct Lesson {
    /// The lesson's name on the command line.
    pub name: &'static str,
    pub title: &'static str,
    /// The explanation, in paragraphs.
    pub text: &'static [&'static str],
    pub control: Control,
    /// The pictures that the user can switch between. The lesson opens on the first.
    pub shows: &'static [Show],
    /// Whether the user can drag the centres of the lesson's one tet.
    pub has_center_handles: bool,
    /// Whether the user can drag the lesson's vertex, beside a map of that vertex's mass.
    pub has_mass_map: bool,
    /// Sets the parts of the scene that stay the same while the control moves.
    set_up: fn(&mut Scene),
    /// Sets the colours, limits and camera that go with the one of `shows` that the scene has.
    adjust: fn(&mut Scene),
    /// Makes the scene follow a value of the control.
    pub apply: fn(&mut Scene, f64),
    /// Runs the experiment. The x axis of each plot is the control's.
    experiment: fn(&Scene, &Progress) -> ExperimentResult<Vec<Plot>>,
}

/// A lesson's slider.
pub struct Control {
    pub label: &'static str,
    pub range: RangeInclusive<f64>,
    /// The value at which the lesson opens, and its figure is drawn.
    pub start: f64,
    /// The distance between the values that the control can take, or 0 if it can take any.
    pub step: f64,
}

impl Control {
    /// A control that takes any value from 0 to 1.
    const fn fraction(label: &'static str, start: f64) -> Self {
        Self::continuous(label, 0.0..=1.0, start)
    }

    const fn continuous(label: &'static str, range: RangeInclusive<f64>, start: f64) -> Self {
        Self { label, range, start, step: 0.0 }
    }

    /// A control that takes whole numbers.
    const fn count(label: &'static str, range: &RangeInclusive<usize>, start: f64) -> Self {
        Self { label, range: *range.start() as f64..=*range.end() as f64, start, step: 1.0 }
    }

    /// Whether the control takes only whole numbers.
    pub fn is_discrete(&self) -> bool {
        self.step > 0.0
    }

    /// The nearest value that the control can take.
    pub fn nearest_value(&self, value: f64) -> f64 {
        let least = *self.range.start();
        let value = value.clamp(least, *self.range.end());
        if !self.is_discrete() {
            return value;
        }
        let steps = ((value - least) / self.step).round();
        least + steps * self.step
    }
}

impl Lesson {
    /// The values of the fields that a lesson does not set itself.
    const DEFAULTS: Self = Self {
        name: "",
        title: "",
        text: &[],
        control: Control::fraction("", 0.0),
        shows: &[Show::Cells],
        has_center_handles: false,
        has_mass_map: false,
        set_up: |_| {},
        adjust: |_| {},
        apply: |_, _| {},
        experiment: |_, _| Ok(Vec::new()),
    };

    /// The lesson of this name, in upper or lower case.
    pub fn named(name: &str) -> Option<&'static Self> {
        LESSONS.iter().find(|lesson| lesson.name.eq_ignore_ascii_case(name))
    }

    /// The lesson's index in [`LESSONS`].
    pub fn index(&self) -> usize {
        LESSONS.iter().position(|other| other.name == self.name).unwrap_or(0)
    }

    /// The lesson so many further on, or further back if `steps` is negative. It is `None` beyond either end.
    pub fn after(&self, steps: isize) -> Option<&'static Self> {
        LESSONS.get(self.index().checked_add_signed(steps)?)
    }

    /// The scene that the lesson opens on.
    pub fn scene(&self) -> Scene {
        let mut scene = Scene::default();
        (self.set_up)(&mut scene);
        self.switch_to(&mut scene, self.shows[0]);
        scene.title = Some(self.title.to_owned());
        (self.apply)(&mut scene, self.control.start);
        scene
    }

    /// Switches the lesson's scene to another of its pictures.
    pub fn switch_to(&self, scene: &mut Scene, show: Show) {
        scene.view.switch_to(show);
        (self.adjust)(scene);
    }

    /// Runs the experiment. The first plot is the one to watch, and later ones are named by their y label.
    pub fn plots(&self, scene: &Scene, progress: &Progress) -> Result<Vec<Plot>, SceneError> {
        (self.experiment)(scene, progress).map_err(SceneError::new)
    }

    /// The x at which a value of the control lies in one of the lesson's plots.
    pub fn x_in_plot(&self, plot: &Plot, value: f64) -> Option<f64> {
        if !plot.log_x {
            return Some(value);
        }
        // A plot with a logarithmic x axis has one point for each value of a control that takes whole numbers.
        let index = (value - self.control.range.start()) as usize;
        let [x, _] = *plot.series.first()?.points.get(index)?;
        Some(x)
    }
}

/// The built-in mesh `FAMILY:PARAMETER`. The parameter is rounded to four decimals, so that the name stays short.
fn family_member(family: &str, parameter: f64) -> MeshReference {
    let rounded = (parameter * 1e4).round() / 1e4;
    MeshReference::builtin(&format!("{family}:{rounded}"))
}

/// The parameter of a scene's mesh, if that is a [`family_member`], and otherwise 0.
fn family_parameter(scene: &Scene) -> f64 {
    let parts = scene.mesh.builtin_name().and_then(|name| name.split_once(':'));
    parts.and_then(|(_, parameter)| parameter.parse().ok()).unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stage::Stage;

    /// The lesson's scene at a value of its control, which must be valid and have no move that is stopped short.
    fn checked_scene(lesson: &Lesson, value: f64) -> Scene {
        let mut scene = lesson.scene();
        (lesson.apply)(&mut scene, value);
        scene.validate().unwrap();
        let stage = Stage::load(&scene, &Progress::default()).unwrap();
        assert_eq!(stage.applied_nudges, scene.nudges, "{}", lesson.name);
        scene
    }

    #[test]
    fn every_control_gives_a_valid_scene_at_both_ends() {
        for lesson in LESSONS {
            assert!(lesson.control.range.contains(&lesson.control.start), "{}", lesson.name);
            let at_least = checked_scene(lesson, *lesson.control.range.start());
            let at_greatest = checked_scene(lesson, *lesson.control.range.end());
            assert_ne!(at_least, at_greatest, "{}", lesson.name);
        }
    }
}
