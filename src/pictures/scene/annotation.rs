//! Lines and labels that are laid over a picture, at places in the mesh.

use dualvol_core::centers::Method;
use dualvol_core::mesh::Point;
use serde::{Deserialize, Serialize};

use super::choice::choice;
use super::{ORDINARY, SceneError, require, require_all};

/// More points than these, in all, would take too long to draw.
const MOST_POINTS: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Annotation {
    pub stroke: Stroke,
    /// In the mesh's coordinates.
    pub points: Vec<[f64; 3]>,
    /// Of the line or the dots, in thousandths of the picture's size.
    pub width: f64,
    /// sRGB; by default that of the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<[u8; 3]>,
    /// It points at the last of the points.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub label: String,
    /// From that point to the label, right and up, in ems.
    pub label_offset: [f64; 2],
    /// Whose pane it is in; by default in all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
}

choice! {
    enum Stroke {
        Solid = "solid": "",
        Dashed = "dashed": "",
        Dots = "dots": "",
    }
}

impl Default for Annotation {
    fn default() -> Self {
        Self {
            stroke: Stroke::Solid,
            points: Vec::new(),
            width: 3.0,
            color: None,
            label: String::new(),
            label_offset: [2.5, 2.5],
            method: None,
        }
    }
}

impl Annotation {
    pub fn through(stroke: Stroke, points: impl IntoIterator<Item = Point>, width: f64) -> Self {
        Self { stroke, points: points.into_iter().map(Point::into).collect(), width, ..Self::default() }
    }

    pub(crate) fn labelled(self, label: impl Into<String>, label_offset: [f64; 2]) -> Self {
        Self { label: label.into(), label_offset, ..self }
    }

    pub(crate) fn colored(self, color: [u8; 3]) -> Self {
        Self { color: Some(color), ..self }
    }

    pub(crate) fn only_under(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    pub(super) fn validate(all: &[Self]) -> Result<(), SceneError> {
        let count: usize =
            all.iter().map(|annotation| annotation.points.len() + annotation.label.len()).sum();
        require(
            "the number of points and letters in the annotations",
            count as f64,
            0.0..=MOST_POINTS as f64,
        )?;
        all.iter().try_for_each(|annotation| {
            require("an annotation's width", annotation.width, 0.5..=100.0)?;
            require_all("a label's offset", &annotation.label_offset, -100.0..=100.0)?;
            require_all("an annotation's point", annotation.points.as_flattened(), ORDINARY)
        })
    }
}
