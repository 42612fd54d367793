//! What is shown, as plain data, and the geometry to draw.
//!
//! A [`Scene`] says everything about a picture. A [`stage::Stage`] holds the numbers computed for it, and
//! a [`drawing::Drawing`] what the graphics card needs.

pub(crate) mod animation;
pub(crate) mod camera;
pub(crate) mod coloring;
pub(crate) mod colormap;
pub(crate) mod drawing;
pub(crate) mod file;
mod framing;
pub(crate) mod inspection;
pub(crate) mod layout;
pub(crate) mod lessons;
pub(crate) mod nudges;
pub(crate) mod numbers;
pub(crate) mod palette;
pub(crate) mod plot_files;
pub(crate) mod source;
pub(crate) mod stage;
pub(crate) mod style;
pub(crate) mod view;

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::centers::{Method, Options, Solver};
use camera::Camera;
use nudges::Nudges;
use source::MeshReference;
use style::{ImageFormat, Style};
use view::View;

/// The most methods that fit side by side.
pub(crate) const MAX_PANELS: usize = 4;

/// One picture. Every default here and below is part of the file format: files may leave fields out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Scene {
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
}

/// Why a scene cannot be read or shown, as a sentence for the user.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct SceneError(pub String);

impl SceneError {
    pub(crate) fn new(cause: impl std::fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

impl Scene {
    pub(crate) fn of(mesh: MeshReference) -> Self {
        Self { mesh, ..Self::default() }
    }

    /// The method of each panel.
    pub(crate) fn panels(&self) -> Vec<Method> {
        if self.compare.is_empty() { vec![self.method] } else { self.compare.clone() }
    }

    /// The method whose numbers are listed and exported: the chosen one, unless a comparison leaves it out.
    pub(crate) fn leading_method(&self) -> Method {
        if self.panels().contains(&self.method) { self.method } else { self.compare[0] }
    }

    /// The options that `method` reads; the rest keep their defaults, so that equal work compares equal.
    pub(crate) fn options(&self, method: Method) -> Options {
        Options {
            solver: if method == Method::Optimized { self.solver } else { Solver::default() },
            blend: self.blend.filter(|_| method == Method::Blend),
        }
    }

    /// Refuses values that a file or flag can hold and a picture cannot.
    pub(crate) fn validate(&self) -> Result<(), SceneError> {
        if self.compare.len() > MAX_PANELS {
            return Err(SceneError(format!("at most {MAX_PANELS} methods can be compared")));
        }
        self.blend.map_or(Ok(()), |share| require("blend", share, 0.0..=1.0))?;
        self.nudges.validate()?;
        self.view.validate()?;
        self.camera.validate()?;
        self.style.validate()?;
        self.image.validate()
    }
}

/// Any value that the numerics can square without overflow.
const ORDINARY: RangeInclusive<f64> = -1e100..=1e100;

fn require(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), SceneError> {
    if range.contains(&value) {
        return Ok(());
    }
    let [low, high, value] = [*range.start(), *range.end(), value].map(numbers::short);
    Err(SceneError(format!("{name} must be from {low} to {high}, not {value}")))
}

fn require_all(name: &str, values: &[f64], range: RangeInclusive<f64>) -> Result<(), SceneError> {
    values.iter().try_for_each(|&value| require(name, value, range.clone()))
}

/// The name that files and flags use for a choice.
pub(crate) fn name_of(choice: &impl clap::ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
