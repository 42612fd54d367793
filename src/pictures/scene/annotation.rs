//! Lines and labels that are laid over a picture, at positions in the mesh.

use dualvol_core::centers::Method;
use dualvol_core::mesh::Point;
use serde::{Deserialize, Serialize};

use super::choice::choice;
use super::{COORDINATE_RANGE, SceneError, require_all_within, require_within};

/// The most points and letters that a scene's annotations may have in all. More would take too long to draw.
const MAX_POINTS_AND_LETTERS: usize = 20_000;

/// A line or a row of dots, with an optional label.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Annotation {
    pub stroke: Stroke,
    /// The points that the stroke passes through, in the mesh's coordinates.
    pub points: Vec<[f64; 3]>,
    /// The width of the line or the dots, in thousandths of the picture's size.
    pub width: f64,
    /// The sRGB colour. With `None` it is that of the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<[u8; 3]>,
    /// Text that points at the last of the points.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub label: String,
    /// A second line under the label, in lighter type.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub detail: String,
    /// How far the label is from the last point, to the right and up, in ems.
    pub label_offset: [f64; 2],
    /// Whether the label moves to the nearest place that is clear of the subject and of other labels. Its offset
    /// then only says which side it prefers.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keeps_clear: bool,
    /// What the picture's key calls the stroke.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub key: String,
    /// The method in whose pane the annotation is drawn. With `None` it is drawn in all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<Method>,
}

choice! {
    /// How an annotation's points are drawn.
    enum Stroke {
        Solid = "solid": "",
        Dashed = "dashed": "",
        Dots = "dots": "",
        Arrow = "arrow": "",
        None = "none": "",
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
            detail: String::new(),
            label_offset: [2.5, 2.5],
            keeps_clear: false,
            key: String::new(),
            method: None,
        }
    }
}

impl Annotation {
    /// A stroke through `points` that has no label, in the colour of the text and in every pane.
    pub fn through(stroke: Stroke, points: impl IntoIterator<Item = Point>, width: f64) -> Self {
        Self { stroke, points: points.into_iter().map(Point::into).collect(), width, ..Self::default() }
    }

    pub(crate) fn with_label(self, label: impl Into<String>, label_offset: [f64; 2]) -> Self {
        Self { label: label.into(), label_offset, ..self }
    }

    /// A label with no stroke, which points at `target` from a clear place on about this side of it.
    pub(crate) fn pointing_at(target: Point, label: impl Into<String>, side: [f64; 2]) -> Self {
        Self::through(Stroke::Solid, [target], 1.0).with_clear_label(label, side)
    }

    pub(crate) fn with_clear_label(self, label: impl Into<String>, side: [f64; 2]) -> Self {
        Self { keeps_clear: true, ..self.with_label(label, side) }
    }

    pub(crate) fn with_detail(self, detail: impl Into<String>) -> Self {
        Self { detail: detail.into(), ..self }
    }

    pub(crate) fn with_key(self, key: impl Into<String>) -> Self {
        Self { key: key.into(), ..self }
    }

    pub(crate) fn with_color(self, color: [u8; 3]) -> Self {
        Self { color: Some(color), ..self }
    }

    pub(crate) fn in_pane_of(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    pub(super) fn validate_all(annotations: &[Self]) -> Result<(), SceneError> {
        let size = |Self { points, label, detail, key, .. }: &Self| {
            points.len() + label.len() + detail.len() + key.len()
        };
        let count: usize = annotations.iter().map(size).sum();
        require_within(
            "the number of points and letters in the annotations",
            count as f64,
            0.0..=MAX_POINTS_AND_LETTERS as f64,
        )?;

        for annotation in annotations {
            require_within("an annotation's width", annotation.width, 0.5..=100.0)?;
            require_all_within("a label's offset", &annotation.label_offset, -100.0..=100.0)?;
            require_all_within("an annotation's point", annotation.points.as_flattened(), COORDINATE_RANGE)?;
        }
        Ok(())
    }
}
