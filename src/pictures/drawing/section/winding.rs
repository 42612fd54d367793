//! Splits what a tangled outline encloses into trapezoids, each of which it winds around a fixed number of times.
//!
//! Vertical lines through all corners and crossings cut the plane into strips. Within a strip no two segments meet, so
//! the winding number changes by one at each segment from the bottom up.

use super::polylines::{PlanePoint, Segment};

/// A trapezoid with two vertical sides.
pub(super) struct Trapezoid {
    /// How often the outline runs counterclockwise around it. It is never 0.
    pub winding: i32,
    pub corners: [PlanePoint; 4],
}

/// `outline` must consist of closed loops.
pub(super) fn trapezoids(outline: &[Segment]) -> Vec<Trapezoid> {
    let mut trapezoids = Vec::new();
    for &[left, right] in ascending(outline.iter().map(|[from, _]| from.x).collect()).array_windows() {
        let spans_strip = |[from, to]: &Segment| from.x.min(to.x) <= left && right <= from.x.max(to.x);
        let mut spanning: Vec<Segment> = outline.iter().copied().filter(spans_strip).collect();
        for &strip in split_at_crossings(&spanning, left, right).array_windows() {
            add_strip(&mut trapezoids, &mut spanning, strip);
        }
    }
    trapezoids
}

fn ascending(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values.dedup();
    values
}

fn y_at([from, to]: &Segment, x: f64) -> f64 {
    from.y + (to.y - from.y) * ((x - from.x) / (to.x - from.x))
}

/// The two ends of a strip, and between them each `x` at which two of its segments cross.
fn split_at_crossings(segments: &[Segment], left: f64, right: f64) -> Vec<f64> {
    let mut stops = vec![left, right];
    for (index, first) in segments.iter().enumerate() {
        for second in &segments[..index] {
            let [left_gap, right_gap] = [left, right].map(|x| y_at(first, x) - y_at(second, x));
            if left_gap * right_gap < 0.0 {
                stops.push(left + (right - left) * (left_gap / (left_gap - right_gap)));
            }
        }
    }
    ascending(stops)
}

fn add_strip(trapezoids: &mut Vec<Trapezoid>, segments: &mut [Segment], [left, right]: [f64; 2]) {
    let middle = f64::midpoint(left, right);
    segments.sort_unstable_by(|first, second| y_at(first, middle).total_cmp(&y_at(second, middle)));

    let mut winding = 0;
    for [lower @ [from, to], upper] in segments.array_windows() {
        winding += if from.x < to.x { 1 } else { -1 };
        if winding != 0 {
            let corner = |segment: &Segment, x: f64| PlanePoint::new(x, y_at(segment, x));
            let corners =
                [corner(lower, left), corner(lower, right), corner(upper, right), corner(upper, left)];
            trapezoids.push(Trapezoid { winding, corners });
        }
    }
}

/// How often an outline runs counterclockwise around a point.
pub(in crate::drawing) fn winding_number(outline: &[Segment], point: PlanePoint) -> i32 {
    let mut winding = 0;
    for [from, to] in outline {
        let side = (to - from).perp(&(point - from));
        if from.x <= point.x && point.x < to.x && side > 0.0 {
            winding += 1;
        } else if to.x <= point.x && point.x < from.x && side < 0.0 {
            winding -= 1;
        }
    }
    winding
}
