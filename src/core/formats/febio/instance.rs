//! An `<Instance>`: a copy of a part, which may be scaled, rotated and translated.

use nalgebra::{Quaternion, UnitQuaternion};

use super::regions::Domain;
use super::values::parse_reals;
use crate::formats::error::Result;
use crate::formats::xml::XmlElement;
use crate::mesh::Point;

#[derive(Default)]
pub(super) struct PartInstance {
    /// The name of the part that it copies.
    pub part: Option<String>,
    /// The global offset of its tag.
    pub offset: usize,
    /// The domains that it gives another material than they have in the part.
    pub material_overrides: Vec<Domain>,
    scale: Option<Point>,
    rotation: Option<UnitQuaternion<f64>>,
    translation: Option<Point>,
}

impl PartInstance {
    /// An instance that leaves its part as it stands.
    pub(super) fn unmoved(part: Option<String>, offset: usize) -> Self {
        Self { part, offset, ..Self::default() }
    }

    /// Takes a tag that stands directly inside the `<Instance>`, with its `text`.
    pub(super) fn add_tag(&mut self, element: &XmlElement, text: &[u8]) -> Result<()> {
        match element.name.as_str() {
            "elements" => self.material_overrides.push(Domain::from_tag(element)),
            "scale" => self.scale = Some(Point::from(parse_reals(text)?)),
            "rotate" => self.rotation = parse_rotation(element, text)?,
            "translate" => self.translation = Some(Point::from(parse_reals(text)?)),
            _ => {}
        }
        Ok(())
    }

    /// Scales, rotates and then translates a point of the part, whatever the order of the tags.
    pub(super) fn transform(&self, mut point: Point) -> Point {
        if let Some(scale) = self.scale {
            point = point.component_mul(&scale);
        }
        if let Some(rotation) = self.rotation {
            point = rotation * point;
        }
        if let Some(translation) = self.translation {
            point += translation;
        }
        point
    }
}

/// A `<rotate>` holds a rotation vector or Euler angles, both in degrees, or else a quaternion. A quaternion
/// of zero is no rotation.
fn parse_rotation(element: &XmlElement, text: &[u8]) -> Result<Option<UnitQuaternion<f64>>> {
    if element.has_attribute_value("type", "vector") {
        let axis_times_angle = Point::from(parse_reals(text)?.map(f64::to_radians));
        return Ok(Some(UnitQuaternion::new(axis_times_angle)));
    }
    if element.has_attribute_value("type", "Euler") {
        let [roll, pitch, yaw] = parse_reals(text)?.map(f64::to_radians);
        return Ok(Some(UnitQuaternion::from_euler_angles(roll, pitch, yaw)));
    }
    let [x, y, z, w] = parse_reals(text)?;
    Ok(UnitQuaternion::try_new(Quaternion::new(w, x, y, z), 0.0))
}
