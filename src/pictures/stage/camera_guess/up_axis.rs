//! Guesses which way is up: the way in which a shape has a flat base, would not tip over, and is not its own mirror
//! image from top to bottom.

use std::f64::consts::TAU;

use dualvol_core::internal::numbers::smooth_step;
use dualvol_core::mesh::Point;

use super::boundary::Boundary;
use super::height_map::HeightMap;
use crate::scene::camera::UpAxis;
use crate::scene::choice::Choice;

/// What lies within this fraction of the shape's height from the ground touches it.
const CONTACT_FRACTION: f64 = 0.03;
/// A face is level if its normal is within this cosine of straight down.
const LEVEL_COSINE: f64 = 0.97;
/// A face within this cosine was cut or machined, and is not merely the bottom of a belly.
const MACHINED_COSINE: f64 = 0.9999;
/// Graphics meshes are y-up and CAD parts z-up, so another axis needs this much more evidence.
const CONVENTION_BONUS: f64 = 0.6;
/// The shape is tipped in this many directions, to find the one in which it falls first.
const TIPPING_DIRECTIONS: usize = 32;

pub(super) fn best_up_axis(boundary: &Boundary) -> UpAxis {
    let scored = UpAxis::ALL.iter().map(|&up| (up, score(boundary, up)));
    let best = scored.max_by(|(_, a), (_, b)| a.total_cmp(b));
    best.map_or(UpAxis::Z, |(up, _)| up)
}

/// How much speaks for `up` as the up axis.
fn score(boundary: &Boundary, up: UpAxis) -> f64 {
    let Footing { level_fraction, has_machined_base, tipping_angle } = Footing::of(boundary, up);
    // This goes from 0 for a shape that falls over to 1 for one that stands.
    let stability = smooth_step([-3.0, 4.0], tipping_angle);
    let base_quality =
        1.0 + level_fraction.sqrt() + 0.5 * f64::from(has_machined_base) + tipping_angle / 90.0;

    let convention = match up {
        UpAxis::Y => CONVENTION_BONUS,
        // What stands along both y and z is a machined part, and what stands along neither is a figure.
        UpAxis::Z => CONVENTION_BONUS + 0.1 * (stability - 0.5),
        _ => 0.0,
    };
    stability * base_quality + convention - 0.5 * mirror_likeness(boundary, up)
}

/// How a shape rests on the ground.
struct Footing {
    /// The fraction of the underside that lies about level on the ground.
    level_fraction: f64,
    /// Whether a good part of the underside lies exactly in the ground's plane.
    has_machined_base: bool,
    /// How many degrees the shape can be tilted before it falls. It is negative if the shape falls at once.
    tipping_angle: f64,
}

impl Footing {
    fn of(boundary: &Boundary, up_axis: UpAxis) -> Self {
        let [_, up, _] = up_axis.axes();
        let [ground, top] = boundary.extent_along(up).unwrap_or([0.0, 1.0]);
        let touches_ground = |corner: &Point| corner.dot(&up) - ground <= CONTACT_FRACTION * (top - ground);

        // These are twice the areas as seen from below. The underside's is never zero, so that it can divide.
        let mut underside_area = f64::MIN_POSITIVE;
        let mut level_area = 0.0;
        let mut machined_area = 0.0;
        for triangle @ [a, b, c] in &boundary.triangles {
            let area_vector = (b - a).cross(&(c - a));
            let downward_area = (-area_vector.dot(&up)).max(0.0);
            underside_area += downward_area;
            if downward_area > LEVEL_COSINE * area_vector.norm() && triangle.iter().all(touches_ground) {
                level_area += downward_area;
                if downward_area > MACHINED_COSINE * area_vector.norm() {
                    machined_area += downward_area;
                }
            }
        }

        let feet = boundary.corners().filter(|corner| touches_ground(corner));
        let foot_offsets: Vec<Point> = feet.map(|foot| foot - boundary.center_of_mass).collect();
        let center_height = boundary.center_of_mass.dot(&up) - ground;
        Self {
            level_fraction: level_area / underside_area,
            has_machined_base: machined_area > 0.2 * level_area && machined_area > 0.05 * underside_area,
            tipping_angle: support_margin(&foot_offsets, up_axis).atan2(center_height).to_degrees(),
        }
    }
}

/// How far the feet reach beyond the centre of mass, in the horizontal direction in which they reach least. It is
/// negative if the centre of mass overhangs them. `foot_offsets` are measured from the centre of mass.
fn support_margin(foot_offsets: &[Point], up: UpAxis) -> f64 {
    let [right, _, front] = up.axes();
    let mut margin = f64::MAX;
    for step in 0..TIPPING_DIRECTIONS {
        let (sine, cosine) = (TAU * step as f64 / TIPPING_DIRECTIONS as f64).sin_cos();
        let direction = right * cosine + front * sine;
        let reach = foot_offsets.iter().map(|offset| offset.dot(&direction)).fold(f64::MIN, f64::max);
        margin = margin.min(reach);
    }
    margin
}

/// This is 1 if the shape looks the same from below as from above, and 0 if it clearly does not. Likeness speaks
/// against an axis, because a plane of symmetry nearly always stands upright.
fn mirror_likeness(boundary: &Boundary, up: UpAxis) -> f64 {
    let [right, up, front] = up.axes();
    let from_above = HeightMap::of(boundary, [right, front, up]);
    let from_below = HeightMap::of(boundary, [right, front, -up]);

    let pairs = from_above.heights.iter().zip(&from_below.heights).filter(|(above, _)| above.is_finite());
    let gaps: Vec<f64> = pairs.map(|(above, below)| (above - below).abs()).collect();
    let mean_gap = gaps.iter().sum::<f64>() / gaps.len().max(1) as f64;
    1.0 - smooth_step([0.01, 0.08], mean_gap)
}
