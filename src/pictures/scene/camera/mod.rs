//! Where the picture is seen from.
//!
//! A [`Camera`] gives the direction of the view, and its [`Framing`] says how much of the mesh is in it. Together
//! with the size of a pane they give a [`Projection`], which takes points to the screen.

mod fitting;
mod projection;

use dualvol_core::mesh::Point;
use serde::{Deserialize, Serialize};

use super::choice::choice;
use super::settings::{Section, settings};
use super::{COORDINATE_RANGE, SceneError, require_all_within, require_within};
pub use projection::{ProjectedPoint, Projection, half_pane};

/// The tangent of half the field of view across the framing's longer side. The view is narrow, as figures want.
/// The pane's shape plays no part, so a figure has the window's perspective.
const PERSPECTIVE: f64 = 0.22;

settings! {
    /// A camera that orbits a target and is always upright.
    struct Camera at camera {
        up: UpAxis = UpAxis::Z,
        /// Degrees around the up axis; 0 looks at the front.
        azimuth: f64 = 28.0,
        /// Degrees above the horizon.
        elevation: f64 = 20.0,
        orthographic: bool = false
            => Setting::new(Section::Camera, "orthographic", "Orthographic", "Draw without perspective"),
        /// What is in view. With `None`, all that the scene shows is.
        framing: Option<Framing> = None,
        /// Whether a camera with no framing of its own frames what a plane or slab leaves, and not the whole mesh.
        frames_cut: bool = true,
    }
}

/// A rectangle that faces the camera and fits inside a pane of any shape, in the mesh's units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Framing {
    /// The rectangle's centre, which the camera looks at.
    pub target: [f64; 3],
    /// Half the rectangle's width and height.
    pub half_size: [f64; 2],
}

choice! {
    /// The axis of the mesh that points up in the picture.
    enum UpAxis {
        X = "x": "",
        Y = "y": "",
        Z = "z": "",
        MinusX = "-x": "",
        MinusY = "-y": "",
        MinusZ = "-z": "",
    }
}

impl UpAxis {
    /// The directions to the right, up and toward the viewer, in the front view.
    pub fn axes(self) -> [Point; 3] {
        let up = match self {
            Self::X => Point::x(),
            Self::Y => Point::y(),
            Self::Z => Point::z(),
            Self::MinusX => -Point::x(),
            Self::MinusY => -Point::y(),
            Self::MinusZ => -Point::z(),
        };
        let right = if matches!(self, Self::X | Self::MinusX) { Point::y() } else { Point::x() };
        [right, up, right.cross(&up)]
    }
}

choice! {
    /// A view straight along an axis, named for the side that it is seen from.
    enum AxisView {
        Front = "front": "",
        Back = "back": "",
        Left = "left": "",
        Right = "right": "",
        Top = "top": "",
        Bottom = "bottom": "",
    }
}

impl Camera {
    pub fn look_from(&mut self, side: AxisView) {
        self.azimuth = match side {
            AxisView::Front | AxisView::Top | AxisView::Bottom => 0.0,
            AxisView::Back => 180.0,
            AxisView::Left => -90.0,
            AxisView::Right => 90.0,
        };
        self.elevation = match side {
            AxisView::Front | AxisView::Back | AxisView::Left | AxisView::Right => 0.0,
            AxisView::Top => 90.0,
            AxisView::Bottom => -90.0,
        };
    }

    /// Turns by so many degrees. The azimuth wraps around, and the elevation stops at the poles.
    pub fn orbit(&mut self, [across, upward]: [f64; 2]) {
        self.azimuth = (self.azimuth + across + 180.0).rem_euclid(360.0) - 180.0;
        self.elevation = (self.elevation + upward).clamp(-90.0, 90.0);
    }

    /// Turns so that `direction` points at the viewer.
    pub fn look_from_direction(&mut self, direction: Point) {
        let [right, up, front] = self.up.axes().map(|axis| axis.dot(&direction));
        self.azimuth = right.atan2(front).to_degrees();
        self.elevation = up.atan2(right.hypot(front)).to_degrees();
    }

    /// Turns straight to a plane with this normal, without perspective. From above or below it stays upright.
    pub fn look_square_on(&mut self, normal: Point) {
        self.look_from_direction(normal);
        if self.elevation.abs() == 90.0 {
            self.azimuth = 0.0;
        }
        self.orthographic = true;
    }

    /// The directions to the right, up and toward the viewer, in the mesh's coordinates.
    pub fn axes(&self) -> [Point; 3] {
        let [front_right, vertical, front] = self.up.axes();
        let azimuth = self.azimuth.to_radians();
        let elevation = self.elevation.to_radians();

        // The front view is turned about the vertical, and then tilted about its own right.
        let level_toward = front * azimuth.cos() + front_right * azimuth.sin();
        let right = front_right * azimuth.cos() - front * azimuth.sin();
        let up = vertical * elevation.cos() - level_toward * elevation.sin();
        let toward = level_toward * elevation.cos() + vertical * elevation.sin();
        [right, up, toward]
    }

    /// The horizontal axis that shows the viewer the largest cut through a box of this size.
    pub fn facing_axis(&self, size: Point) -> Point {
        let [_, _, toward] = Self { elevation: 0.0, ..self.clone() }.axes();
        let axis = toward.component_div(&size.map(f64::sqrt)).iamax();
        Point::ith(axis, toward[axis].signum())
    }

    /// The tangent of half the field of view, which is 0 for an orthographic camera.
    fn perspective(&self) -> f64 {
        if self.orthographic { 0.0 } else { PERSPECTIVE }
    }

    /// The projection that just fits `framing` into a pane of this size.
    pub fn projection(&self, framing: Framing, pane_size: [f64; 2]) -> Projection {
        let [pane_half_width, pane_half_height] = half_pane(pane_size);
        let [half_width, half_height] = framing.half_size;
        let unit = (half_width / pane_half_width).max(half_height / pane_half_height);
        let convergence = self.perspective() * unit / half_width.max(half_height);
        Projection { axes: self.axes(), target: framing.target.into(), unit, convergence }
    }

    pub(super) fn validate(&self) -> Result<(), SceneError> {
        require_within("the azimuth", self.azimuth, -3600.0..=3600.0)?;
        require_within("the elevation", self.elevation, -90.0..=90.0)?;
        if let Some(framing) = self.framing {
            require_all_within("the camera's target", &framing.target, COORDINATE_RANGE)?;
            require_all_within("the camera's half_size", &framing.half_size, 1e-100..=1e100)?;
        }
        Ok(())
    }
}

impl Framing {
    /// Magnifies by `factor`, keeping `anchor` where it is on screen.
    pub fn zoomed(self, factor: f64, anchor: Point) -> Self {
        let target = anchor + (Point::from(self.target) - anchor) / factor;
        Self { target: target.into(), half_size: self.half_size.map(|side| side / factor) }
    }

    /// The framing `fraction` of the way to `other`. The size changes geometrically, so that a zoom looks even.
    pub fn interpolated(self, other: Self, fraction: f64) -> Self {
        let target = Point::from(self.target).lerp(&other.target.into(), fraction);
        let half_side = |axis: usize| {
            let growth = other.half_size[axis] / self.half_size[axis];
            self.half_size[axis] * growth.powf(fraction)
        };
        Self { target: target.into(), half_size: [half_side(0), half_side(1)] }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn facing_a_direction_points_it_at_the_viewer() {
        let mut camera = Camera { up: UpAxis::Y, ..Camera::default() };
        let direction = Point::new(-1.0, 2.0, -3.0).normalize();
        camera.look_from_direction(direction);
        assert!((camera.axes()[2] - direction).norm() < 1e-14);
    }
}
