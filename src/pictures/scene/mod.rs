//! What the user chose, as plain data: a [`Scene`] says everything about a picture, and is what files hold.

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
pub mod settings;
pub mod slides;
pub mod style;
pub mod view;

use std::ops::RangeInclusive;

use dualvol_core::centers::{Method, Options, Solver};
use dualvol_core::mesh::Point;
use serde::{Deserialize, Serialize};

use annotation::Annotation;
use camera::Camera;
use cut::Cut;
pub use mesh_reference::MeshReference;
use nudges::Nudges;
use settings::Setting;
use style::{ImageFormat, Style};
use view::View;

/// The most methods that fit side by side.
pub const MAX_PANES: usize = 4;

/// One picture. Every default here and below is part of the file format: files may leave fields out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    pub mesh: MeshReference,
    pub nudges: Nudges,
    pub method: Method,
    /// Methods shown side by side in place of `method`.
    pub compare: Vec<Method>,
    pub solver: Solver,
    pub blend: Option<f64>,
    pub view: View,
    pub camera: Camera,
    pub style: Style,
    pub image: ImageFormat,
    /// The headline when it is presented.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub title: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub annotations: Vec<Annotation>,
    /// The vertex that a lesson's control moves, and its offset when the control is at 1.
    #[serde(skip)]
    pub walker: Option<(usize, Point)>,
    /// Only between opening a bare mesh file and reading it.
    #[serde(skip)]
    pub guess: Option<CameraGuess>,
}

/// The camera is to be guessed from the mesh's shape. These follow it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CameraGuess {
    pub cut_normal: bool,
    pub pin_side: bool,
}

/// Why a scene cannot be read or shown, as a sentence for the user.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct SceneError(pub String);

impl SceneError {
    pub fn new(cause: impl std::fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

impl Scene {
    pub fn of(mesh: MeshReference) -> Self {
        Self { mesh, ..Self::default() }
    }

    /// Only what a vertex's mass at other places depends on, so that two of these compare equal when that is the same.
    pub fn around(&self, vertex: usize) -> Self {
        let mut rest = Self { nudges: self.nudges.clone(), blend: self.blend, ..Self::of(self.mesh.clone()) };
        rest.nudges.moves.remove(&vertex);
        rest
    }

    /// The method of each panel.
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
        self.blend.map_or(Ok(()), |share| require("blend", share, 0.0..=1.0))?;
        self.nudges.validate()?;
        self.view.validate()?;
        Annotation::validate(&self.annotations)?;
        self.camera.validate()?;
        self.image.validate()?;
        Self::settings().try_for_each(|setting| {
            let [low, high] = setting.limits;
            require(&setting.flag.replace('-', " "), (setting.get)(self), low..=high)
        })
    }

    pub fn settings() -> impl Iterator<Item = &'static Setting> {
        [View::SETTINGS, Cut::SETTINGS, Camera::SETTINGS, Style::SETTINGS, ImageFormat::SETTINGS]
            .into_iter()
            .flatten()
    }
}

/// Any value that the numerics can square without overflow.
const ORDINARY: RangeInclusive<f64> = -1e100..=1e100;

fn require(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), SceneError> {
    if range.contains(&value) {
        return Ok(());
    }
    let [low, high, value] =
        [*range.start(), *range.end(), value].map(dualvol_core::internal::numbers::short);
    Err(SceneError(format!("{name} must be from {low} to {high}, not {value}")))
}

fn require_all(name: &str, values: &[f64], range: RangeInclusive<f64>) -> Result<(), SceneError> {
    values.iter().try_for_each(|&value| require(name, value, range.clone()))
}
