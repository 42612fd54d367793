//! Which way is up: the way in which a shape has a flat base, would not tip over, and is not its own mirror image.

use dualvol_core::internal::numbers::{quantiles, smooth_step};
use dualvol_core::mesh::Point;

use super::Hull;
use super::relief::Relief;
use crate::scene::camera::UpAxis;
use crate::scene::choice::Choice;

/// What lies within this share of the height touches the ground.
const CONTACT: f64 = 0.03;
/// A face is level if its normal is within this cosine of straight down.
const LEVEL: f64 = 0.97;
/// A face within this cosine was cut or machined, and is not merely the bottom of a belly.
const PLANAR: f64 = 0.9999;
/// Graphics meshes are y-up and CAD parts z-up, so another axis needs this much more evidence.
const CUSTOM: f64 = 0.6;
const DIRECTIONS: usize = 32;

pub(super) fn up_axis(hull: &Hull) -> UpAxis {
    let merit = |&up: &UpAxis| {
        let Footing { flat_share, has_base, tipping_angle } = footing(hull, up);
        let stands = smooth_step([-3.0, 4.0], tipping_angle);
        let custom = match up {
            UpAxis::Y => CUSTOM,
            // What stands either way is a machined part, and what stands no way is a figure.
            UpAxis::Z => CUSTOM + 0.1 * (stands - 0.5),
            _ => 0.0,
        };
        let steadiness =
            stands * (1.0 + flat_share.sqrt() + 0.5 * f64::from(has_base) + tipping_angle / 90.0);
        (steadiness + custom - 0.5 * mirror_likeness(hull, up), up)
    };
    UpAxis::ALL.iter().map(merit).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(UpAxis::Z, |(_, up)| up)
}

struct Footing {
    /// Of the underside, that lies about flat on the ground.
    flat_share: f64,
    has_base: bool,
    /// How many degrees the shape can be tilted before it falls: negative if it falls at once.
    tipping_angle: f64,
}

fn footing(hull: &Hull, up: UpAxis) -> Footing {
    let [right, up, front] = up.axes();
    let corners = || hull.triangles.iter().flatten();
    let [ground, top] = quantiles(corners().map(|corner| corner.dot(&up)), [0.0, 1.0]).unwrap_or([0.0, 1.0]);
    let touches = |corner: &Point| corner.dot(&up) - ground <= CONTACT * (top - ground);
    let (mut flat, mut planar, mut underside) = (0.0, 0.0, f64::MIN_POSITIVE);
    for triangle @ [a, b, c] in &hull.triangles {
        let area = (b - a).cross(&(c - a));
        let downward = (-area.dot(&up)).max(0.0);
        underside += downward;
        let lying = |cosine: f64| {
            if downward > cosine * area.norm() && triangle.iter().all(touches) { downward } else { 0.0 }
        };
        (flat, planar) = (flat + lying(LEVEL), planar + lying(PLANAR));
    }
    let feet: Vec<Point> =
        corners().filter(|corner| touches(corner)).map(|foot| foot - hull.center_of_mass).collect();
    let support = |step: usize| {
        let (sine, cosine) = (std::f64::consts::TAU * step as f64 / DIRECTIONS as f64).sin_cos();
        feet.iter().map(|foot| foot.dot(&(right * cosine + front * sine))).fold(f64::MIN, f64::max)
    };
    let margin = (0..DIRECTIONS).map(support).fold(f64::MAX, f64::min);
    Footing {
        flat_share: flat / underside,
        has_base: planar > 0.2 * flat && planar > 0.05 * underside,
        tipping_angle: margin.atan2(hull.center_of_mass.dot(&up) - ground).to_degrees(),
    }
}

/// 1 if the shape looks the same from below as from above, and 0 if it clearly does not. A plane of symmetry
/// nearly always stands upright.
fn mirror_likeness(hull: &Hull, up: UpAxis) -> f64 {
    let [right, up, front] = up.axes();
    let [above, below] = [up, -up].map(|toward| Relief::of(hull, [right, front, toward]));
    let pairs = above.heights.iter().zip(&below.heights).filter(|(above, _)| above.is_finite());
    let gaps: Vec<f64> = pairs.map(|(above, below)| (above - below).abs()).collect();
    1.0 - smooth_step([0.01, 0.08], gaps.iter().sum::<f64>() / gaps.len().max(1) as f64)
}
