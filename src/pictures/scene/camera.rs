//! Where the picture is seen from.

use dualvol_core::mesh::Point;
use serde::{Deserialize, Serialize};

use super::choice::choice;
use super::settings::{Section, settings};
use super::{ORDINARY, SceneError, require, require_all};

/// The tangent of half the field of view across the framing's longer side: a long lens, as figures want.
/// The panel's shape plays no part, so a figure has the window's perspective.
const PERSPECTIVE: f64 = 0.22;

/// The room that framing leaves around the mesh.
const MARGIN: f64 = 1.14;

settings! {
    struct Camera at camera {
        up: UpAxis = UpAxis::Z,
        /// Degrees around the up axis; 0 looks at the front.
        azimuth: f64 = 28.0,
        /// Degrees above the horizon.
        elevation: f64 = 20.0,
        orthographic: bool = false
            => Setting::new(Section::Camera, "orthographic", "Orthographic", "Draw without perspective"),
        /// By default the whole mesh.
        framing: Option<Framing> = None,
    }
}

/// A rectangle that faces the camera and fits inside a panel of any shape, in the mesh's units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Framing {
    pub target: [f64; 3],
    pub half_size: [f64; 2],
}

choice! {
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
    /// Right, up and toward the viewer, in the front view.
    pub fn axes(self) -> [Point; 3] {
        let (right, up) = match self {
            Self::X => (Point::y(), Point::x()),
            Self::Y => (Point::x(), Point::y()),
            Self::Z => (Point::x(), Point::z()),
            Self::MinusX => (Point::y(), -Point::x()),
            Self::MinusY => (Point::x(), -Point::y()),
            Self::MinusZ => (Point::x(), -Point::z()),
        };
        [right, up, right.cross(&up)]
    }
}

choice! {
    enum AxisView {
        Front = "front": "",
        Back = "back": "",
        Left = "left": "",
        Right = "right": "",
        Top = "top": "",
        Bottom = "bottom": "",
    }
}

/// A camera at work in a panel. View coordinates run right, up and toward the viewer from the target,
/// in units of half the panel's shorter side.
#[derive(Clone, Copy, Debug)]
pub struct Projection {
    pub axes: [Point; 3],
    pub target: Point,
    /// One view unit in the mesh's units.
    pub unit: f64,
    /// One over the eye's distance in view units; 0 is orthographic.
    pub convergence: f64,
}

impl Camera {
    pub fn look_from(&mut self, side: AxisView) {
        (self.azimuth, self.elevation) = match side {
            AxisView::Front => (0.0, 0.0),
            AxisView::Back => (180.0, 0.0),
            AxisView::Left => (-90.0, 0.0),
            AxisView::Right => (90.0, 0.0),
            AxisView::Top => (0.0, 90.0),
            AxisView::Bottom => (0.0, -90.0),
        };
    }

    pub fn orbit(&mut self, [across, upward]: [f64; 2]) {
        self.azimuth = (self.azimuth + across + 180.0).rem_euclid(360.0) - 180.0;
        self.elevation = (self.elevation + upward).clamp(-90.0, 90.0);
    }

    /// Turns so that `direction` points at the viewer.
    pub fn face(&mut self, direction: Point) {
        let [right, up, front] = self.up.axes().map(|axis| axis.dot(&direction));
        self.azimuth = right.atan2(front).to_degrees();
        self.elevation = up.atan2(right.hypot(front)).to_degrees();
    }

    /// Right, up and toward the viewer.
    pub fn axes(&self) -> [Point; 3] {
        let [right, up, front] = self.up.axes();
        let (across, upward) = (self.azimuth.to_radians(), self.elevation.to_radians());
        let level = front * across.cos() + right * across.sin();
        let right = right * across.cos() - front * across.sin();
        [right, up * upward.cos() - level * upward.sin(), level * upward.cos() + up * upward.sin()]
    }

    /// The level axis that shows the viewer the largest cut through a box of this size.
    pub fn facing_axis(&self, size: Point) -> Point {
        let toward = Self { elevation: 0.0, ..self.clone() }.axes()[2];
        let axis = toward.component_div(&size.map(f64::sqrt)).iamax();
        Point::ith(axis, toward[axis].signum())
    }

    fn convergence(&self) -> f64 {
        if self.orthographic { 0.0 } else { PERSPECTIVE }
    }

    pub fn projection(&self, framing: Framing, pane_size: [f64; 2]) -> Projection {
        let ([width, height], [across, upward]) = (half_pane(pane_size), framing.half_size);
        let unit = (across / width).max(upward / height);
        let convergence = self.convergence() * unit / across.max(upward);
        Projection { axes: self.axes(), target: framing.target.into(), unit, convergence }
    }

    /// The framing that just holds `points`, of which there must be some.
    pub fn fit(&self, points: &[Point]) -> Framing {
        let mut target = points[0];
        // The first round centres the points in space, and the others their outline under perspective.
        for round in 0..3 {
            let nearness = if round == 0 { 0.0 } else { self.convergence() / self.reach(target, points) };
            let seen = self.seen(target, nearness, points);
            let (low, high) = seen
                .fold((Point::repeat(f64::MAX), Point::repeat(f64::MIN)), |(low, high), place| {
                    (low.inf(&place), high.sup(&place))
                });
            target +=
                self.axes().iter().zip(&(low + high)).map(|(axis, sum)| axis * *sum / 2.0).sum::<Point>();
        }
        self.fit_around(target, points)
    }

    /// The framing about `target` that just holds `points`.
    pub fn fit_around(&self, target: Point, points: &[Point]) -> Framing {
        let seen = self.seen(target, self.convergence() / self.reach(target, points), points);
        let extent = seen.fold(Point::repeat(1e-100), |extent, place| extent.sup(&place.abs())) * MARGIN;
        Framing { target: target.into(), half_size: [extent.x, extent.y] }
    }

    /// The longer half side of the framing that holds `points`.
    fn reach(&self, target: Point, points: &[Point]) -> f64 {
        let needed = |place: Point| MARGIN * place.xy().amax() + self.convergence() * place.z;
        self.seen(target, 0.0, points).map(needed).fold(1e-100, f64::max)
    }

    /// Each point's place on screen and its height toward an eye at `1 / nearness`, in the mesh's units.
    fn seen(&self, target: Point, nearness: f64, points: &[Point]) -> impl Iterator<Item = Point> {
        let axes = self.axes();
        points.iter().map(move |point| {
            let [x, y, z] = axes.map(|axis| axis.dot(&(point - target)));
            let shrink = (1.0 - nearness * z).max(1e-6);
            Point::new(x / shrink, y / shrink, z)
        })
    }

    pub(super) fn validate(&self) -> Result<(), SceneError> {
        require("the azimuth", self.azimuth, -3600.0..=3600.0)?;
        require("the elevation", self.elevation, -90.0..=90.0)?;
        let Some(framing) = self.framing else { return Ok(()) };
        require_all("the camera's target", &framing.target, ORDINARY)?;
        require_all("the camera's half_size", &framing.half_size, 1e-100..=1e100)
    }
}

/// Half the panel's width and height in view units.
pub fn half_pane([width, height]: [f64; 2]) -> [f64; 2] {
    [width, height].map(|side| side / width.min(height))
}

impl Framing {
    /// Magnifies by `factor`, keeping `anchor` where it is on screen.
    pub fn zoomed(self, factor: f64, anchor: Point) -> Self {
        let target = anchor + (Point::from(self.target) - anchor) / factor;
        Self { target: target.into(), half_size: self.half_size.map(|side| side / factor) }
    }

    /// The same rectangle `share` of the way to another.
    pub fn toward(self, other: Self, share: f64) -> Self {
        let target = Point::from(self.target).lerp(&other.target.into(), share).into();
        let side = |i: usize| self.half_size[i] * (other.half_size[i] / self.half_size[i]).powf(share);
        Self { target, half_size: [side(0), side(1)] }
    }
}

impl Projection {
    /// `None` without perspective.
    pub fn eye(&self) -> Option<Point> {
        (self.convergence > 0.0).then(|| self.target + self.axes[2] * (self.unit / self.convergence))
    }

    /// A point's place on screen and its height toward the viewer; `None` behind the eye.
    pub fn project(&self, point: Point) -> Option<([f64; 2], f64)> {
        let [x, y, z] = self.axes.map(|axis| axis.dot(&(point - self.target)) / self.unit);
        let shrink = 1.0 - self.convergence * z;
        (shrink > 0.01).then(|| ([x / shrink, y / shrink], z))
    }

    /// The point seen at a place on screen that stands `toward` the viewer from the target.
    pub fn unproject(&self, [x, y]: [f64; 2], toward: f64) -> Point {
        let shrink = 1.0 - self.convergence * toward;
        self.target
            + (self.axes[0] * (x * shrink) + self.axes[1] * (y * shrink) + self.axes[2] * toward) * self.unit
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::choice::Choice;

    #[test]
    fn a_fitted_mesh_fills_the_pane_and_stays_inside() {
        let points: Vec<Point> = dualvol_core::mesh::grid(1)
            .unwrap()
            .points()
            .iter()
            .map(|p| p * 3.0 + Point::repeat(1e6))
            .collect();
        for &up in UpAxis::ALL {
            for size in [[800.0, 300.0], [300.0, 800.0]] {
                let camera = Camera { up, ..Camera::default() };
                let projection = camera.projection(camera.fit(&points), size);
                let reach = |point: &Point| {
                    let (place, toward) = projection.project(*point).unwrap();
                    assert!((projection.unproject(place, toward) - point).norm() < 1e-8);
                    (place[0].abs() / half_pane(size)[0]).max(place[1].abs() / half_pane(size)[1])
                };
                assert!((0.85..1.0).contains(&points.iter().map(reach).fold(0.0, f64::max)));
            }
        }
    }

    #[test]
    fn facing_a_direction_points_it_at_the_viewer() {
        let mut camera = Camera { up: UpAxis::Y, ..Camera::default() };
        let direction = Point::new(-1.0, 2.0, -3.0).normalize();
        camera.face(direction);
        assert!((camera.axes()[2] - direction).norm() < 1e-14);
    }
}
