//! Where nodes end up: the coordinate systems of `*NODE` and `*SYSTEM`, and the move of an `*INSTANCE`.

use nalgebra::{Matrix3, Rotation3, Unit};

use crate::formats::error::{ReadError, Result};
use crate::mesh::Point;

/// `rotation · point + shift`.
#[derive(Clone, Copy)]
pub(super) struct Motion {
    rotation: Matrix3<f64>,
    shift: Point,
}

impl Motion {
    pub(super) fn apply(&self, point: Point) -> Point {
        self.rotation * point + self.shift
    }

    /// From the data lines of `*INSTANCE`: a translation, then two points of an axis and an angle in
    /// degrees. The rotation comes second.
    pub(super) fn of_instance(lines: &[Vec<f64>]) -> Result<Option<Self>> {
        let (translation, turn) = match lines {
            [] => return Ok(None),
            // The line for the translation was left blank.
            [turn] if turn.len() > 3 => (Point::zeros(), turn.as_slice()),
            [translation] => (point_in(translation, 0), &[][..]),
            [translation, turn] => (point_in(translation, 0), turn.as_slice()),
            _ => return Err(ReadError::new("an instance has at most two data lines")),
        };
        let (origin, degrees) = (point_in(turn, 0), turn.get(6).copied().unwrap_or(0.0));
        if degrees == 0.0 {
            return Ok(Some(Self { rotation: Matrix3::identity(), shift: translation }));
        }
        let axis = direction(point_in(turn, 3) - origin)?;
        let rotation = Rotation3::from_axis_angle(&axis, degrees.to_radians()).into_inner();
        Ok(Some(Self { rotation, shift: rotation * (translation - origin) + origin }))
    }

    /// From the data lines of `*SYSTEM`: the origin and a point on the x axis, then a point in the xy
    /// plane. Without the last, z stays as it is.
    pub(super) fn of_system(lines: &[Vec<f64>]) -> Result<Option<Self>> {
        let Some(first) = lines.first() else { return Ok(None) };
        let shift = point_in(first, 0);
        if first.len() <= 3 {
            return Ok(Some(Self { rotation: Matrix3::identity(), shift }));
        }
        let along = point_in(first, 3) - shift;
        let z = match lines.get(1) {
            Some(second) => *direction(along.cross(&(point_in(second, 0) - shift)))?,
            None => Point::z(),
        };
        let y = *direction(z.cross(&along))?;
        Ok(Some(Self { rotation: Matrix3::from_columns(&[y.cross(&z), y, z]), shift }))
    }
}

/// What the three numbers of a node mean. Angles are in degrees.
#[derive(Clone, Copy)]
pub(super) enum Coordinates {
    Rectangular,
    Cylindrical,
    Spherical,
}

impl Coordinates {
    pub(super) fn named(system: Option<&str>) -> Self {
        match system.and_then(|name| name.chars().next()) {
            Some('C' | 'c') => Self::Cylindrical,
            Some('S' | 's') => Self::Spherical,
            _ => Self::Rectangular,
        }
    }

    pub(super) fn point(self, [first, second, third]: [f64; 3]) -> Point {
        let around_z = |radius: f64, z| {
            let (sine, cosine) = second.to_radians().sin_cos();
            Point::new(radius * cosine, radius * sine, z)
        };
        match self {
            Self::Rectangular => Point::new(first, second, third),
            Self::Cylindrical => around_z(first, third),
            // The second angle rises from the xy plane.
            Self::Spherical => around_z(first * third.to_radians().cos(), first * third.to_radians().sin()),
        }
    }
}

fn point_in(values: &[f64], start: usize) -> Point {
    Point::from_fn(|axis, _| values.get(start + axis).copied().unwrap_or(0.0))
}

fn direction(vector: Point) -> Result<Unit<Point>> {
    Unit::try_new(vector, 0.0).ok_or_else(|| ReadError::new("the points given do not define an axis"))
}
