//! What the user chose, as plain data: a [`Scene`] says everything about a picture, and is what files hold.
//!
//! The names and the order of the saved fields and variants are a released file format. So is every default,
//! because a file may leave fields out.

pub mod animation;
pub mod annotation;
pub mod camera;
pub mod carriers;
pub mod choice;
pub mod colormap;
pub mod cut;
pub mod file;
mod mesh_reference;
pub mod nudges;
pub mod requests;
pub mod settings;
pub mod slides;
pub mod style;
pub mod view;

use std::fmt::Display;
use std::ops::RangeInclusive;

use dualvol_core::centers::{Method, Options, Solver};
use dualvol_core::internal::numbers::four_digits;
use serde::{Deserialize, Serialize};

use annotation::Annotation;
use camera::Camera;
use cut::Cut;
pub use mesh_reference::MeshReference;
use nudges::{Nudges, Walk};
use requests::Requests;
use settings::Setting;
use style::{ImageFormat, Style};
use view::View;

/// The most methods that fit side by side.
pub const MAX_PANES: usize = 4;

/// The most text that is read as one scene, whether from a scene file or from a figure.
const MAX_SCENE_BYTES: usize = 64 << 20;

/// The values that the numerics can square without overflow.
const COORDINATE_RANGE: RangeInclusive<f64> = -1e100..=1e100;

/// Everything that decides one picture.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    pub mesh: MeshReference,
    pub nudges: Nudges,
    pub method: Method,
    /// Methods shown side by side in place of `method`.
    pub compare: Vec<Method>,
    /// The solver of the `optimized` method.
    pub solver: Solver,
    /// How far the `blend` method goes from centroids (0) to circumcentres (1). With `None` it chooses for itself.
    pub blend: Option<f64>,
    pub view: View,
    pub camera: Camera,
    pub style: Style,
    pub image: ImageFormat,
    /// The scene's headline in a slide show.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub annotations: Vec<Annotation>,
    /// The vertex that a lesson's control moves, and the line that it moves along.
    #[serde(skip)]
    pub lesson_walk: Option<Walk>,
    /// What is still to be chosen. It is set only between opening a file and reading its mesh.
    #[serde(skip)]
    pub requests: Requests,
}

/// Why a scene cannot be read or shown, as a sentence for the user.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct SceneError(pub String);

impl SceneError {
    pub fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }
}

impl Scene {
    /// The default scene of a mesh.
    pub fn of(mesh: MeshReference) -> Self {
        Self { mesh, ..Self::default() }
    }

    /// A scene that keeps only what decides the mass that `vertex` would have at other positions. While two
    /// such scenes compare equal, a plot of that mass stays valid.
    pub fn reduced_for_mass_of(&self, vertex: usize) -> Self {
        let mut reduced = Self::of(self.mesh.clone());
        reduced.blend = self.blend;
        reduced.nudges = self.nudges.clone();
        reduced.nudges.moves.remove(&vertex);
        reduced
    }

    /// The method of each pane.
    pub fn panes(&self) -> Vec<Method> {
        if self.compare.is_empty() { vec![self.method] } else { self.compare.clone() }
    }

    /// The method whose numbers are listed and exported: the chosen one, unless a comparison leaves it out.
    pub fn leading_method(&self) -> Method {
        if self.panes().contains(&self.method) { self.method } else { self.compare[0] }
    }

    /// The options that `method` reads; the rest keep their defaults, so that equal work compares equal.
    pub fn options(&self, method: Method) -> Options {
        let mut options = Options::default();
        match method {
            Method::Optimized => options.solver = self.solver,
            Method::Blend => options.blend = self.blend,
            _ => {}
        }
        options
    }

    /// Refuses values that a file or flag can hold and a picture cannot.
    pub fn validate(&self) -> Result<(), SceneError> {
        if self.compare.len() > MAX_PANES {
            return Err(SceneError(format!("at most {MAX_PANES} methods can be compared")));
        }
        if let Some(blend) = self.blend {
            require_within("blend", blend, 0.0..=1.0)?;
        }
        self.nudges.validate()?;
        self.view.validate()?;
        Annotation::validate_all(&self.annotations)?;
        self.camera.validate()?;
        self.image.validate()?;

        for setting in Self::settings() {
            let name = setting.flag.replace('-', " ");
            let [low, high] = setting.limits;
            require_within(&name, (setting.get)(self), low..=high)?;
        }
        Ok(())
    }

    /// Every setting of every part of a scene, in the order in which the help and the panels list them.
    pub fn settings() -> impl Iterator<Item = &'static Setting> {
        [View::SETTINGS, Cut::SETTINGS, Camera::SETTINGS, Style::SETTINGS, ImageFormat::SETTINGS]
            .into_iter()
            .flatten()
    }
}

/// Refuses a value outside `range`. `name` is the subject of the message, such as "the azimuth".
fn require_within(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), SceneError> {
    if range.contains(&value) {
        return Ok(());
    }
    let low = four_digits(*range.start());
    let high = four_digits(*range.end());
    let value = four_digits(value);
    Err(SceneError(format!("{name} must be from {low} to {high}, not {value}")))
}

fn require_all_within(name: &str, values: &[f64], range: RangeInclusive<f64>) -> Result<(), SceneError> {
    for &value in values {
        require_within(name, value, range.clone())?;
    }
    Ok(())
}
