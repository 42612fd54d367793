//! Works out where nodes end up: the coordinate systems of `*NODE` and `*SYSTEM`, and the move of an
//! `*INSTANCE`.

use nalgebra::{Matrix3, Rotation3, Unit};

use crate::formats::error::{ReadError, Result};
use crate::mesh::Point;

/// The map from `point` to `rotation · point + shift`.
#[derive(Clone, Copy)]
pub(super) struct RigidMotion {
    rotation: Matrix3<f64>,
    shift: Point,
}

impl RigidMotion {
    pub(super) fn apply(&self, point: Point) -> Point {
        self.rotation * point + self.shift
    }

    /// The motion that the data `lines` of an `*INSTANCE` give, or `None` if there are no lines. The first
    /// line is a translation, and the second a rotation that follows it.
    pub(super) fn of_instance(lines: &[Vec<f64>]) -> Result<Option<Self>> {
        let motion = match lines {
            [] => return Ok(None),
            // The line for the translation was left blank.
            [rotation] if rotation.len() > 3 => Self::translate_then_rotate(Point::zeros(), rotation)?,
            [translation] => Self::translation(point_at(translation, 0)),
            [translation, rotation] => Self::translate_then_rotate(point_at(translation, 0), rotation)?,
            _ => return Err(ReadError::new("an instance has at most two data lines")),
        };
        Ok(Some(motion))
    }

    /// The motion that the data `lines` of a `*SYSTEM` give, or `None` if there are no lines. The first line
    /// is the origin and a point on the x axis, and the second a point in the xy plane. Without the second,
    /// the z axis stays as it is.
    pub(super) fn of_system(lines: &[Vec<f64>]) -> Result<Option<Self>> {
        let Some(first_line) = lines.first() else { return Ok(None) };
        let origin = point_at(first_line, 0);
        if first_line.len() <= 3 {
            return Ok(Some(Self::translation(origin)));
        }

        let along_x = point_at(first_line, 3) - origin;
        let z_axis = match lines.get(1) {
            Some(second_line) => {
                let in_xy_plane = point_at(second_line, 0) - origin;
                unit_axis(along_x.cross(&in_xy_plane))?.into_inner()
            }
            None => Point::z(),
        };
        let y_axis = unit_axis(z_axis.cross(&along_x))?.into_inner();
        let x_axis = y_axis.cross(&z_axis);
        Ok(Some(Self { rotation: Matrix3::from_columns(&[x_axis, y_axis, z_axis]), shift: origin }))
    }

    fn translation(shift: Point) -> Self {
        Self { rotation: Matrix3::identity(), shift }
    }

    /// `rotation_line` holds two points of an axis, and then an angle in degrees.
    fn translate_then_rotate(translation: Point, rotation_line: &[f64]) -> Result<Self> {
        let degrees = rotation_line.get(6).copied().unwrap_or(0.0);
        if degrees == 0.0 {
            return Ok(Self::translation(translation));
        }
        let pivot = point_at(rotation_line, 0);
        let axis = unit_axis(point_at(rotation_line, 3) - pivot)?;
        let rotation = Rotation3::from_axis_angle(&axis, degrees.to_radians()).into_inner();
        Ok(Self { rotation, shift: rotation * (translation - pivot) + pivot })
    }
}

/// What the three numbers of a node mean. Angles are in degrees.
#[derive(Clone, Copy)]
pub(super) enum CoordinateSystem {
    Rectangular,
    /// The distance from the z axis, the angle around it, and z.
    Cylindrical,
    /// The distance from the origin, the angle around the z axis, and the angle up from the xy plane.
    Spherical,
}

impl CoordinateSystem {
    /// The system that the parameter `SYSTEM` of a `*NODE` names by its first letter.
    pub(super) fn from_parameter(value: Option<&str>) -> Self {
        match value.and_then(|name| name.chars().next()) {
            Some('C' | 'c') => Self::Cylindrical,
            Some('S' | 's') => Self::Spherical,
            _ => Self::Rectangular,
        }
    }

    pub(super) fn to_point(self, coordinates: [f64; 3]) -> Point {
        match self {
            Self::Rectangular => Point::from(coordinates),
            Self::Cylindrical => {
                let [radius, azimuth, z] = coordinates;
                cylindrical_point(radius, azimuth, z)
            }
            Self::Spherical => {
                let [radius, azimuth, elevation] = coordinates;
                let elevation = elevation.to_radians();
                cylindrical_point(radius * elevation.cos(), azimuth, radius * elevation.sin())
            }
        }
    }
}

fn cylindrical_point(radius: f64, azimuth_degrees: f64, z: f64) -> Point {
    let (sine, cosine) = azimuth_degrees.to_radians().sin_cos();
    Point::new(radius * cosine, radius * sine, z)
}

/// The three numbers of a `line` from `start` on. Those that are left out are zero.
fn point_at(line: &[f64], start: usize) -> Point {
    Point::from_fn(|axis, _| line.get(start + axis).copied().unwrap_or(0.0))
}

fn unit_axis(direction: Point) -> Result<Unit<Point>> {
    Unit::try_new(direction, 0.0).ok_or_else(|| ReadError::new("the points given do not define an axis"))
}
