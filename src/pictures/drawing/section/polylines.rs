//! Joins segments into polylines, and straightens those.

use nalgebra::Vector2;

/// A position in a section's plane.
pub type PlanePoint = Vector2<f64>;
/// A directed segment in that plane.
pub(super) type Segment = [PlanePoint; 2];

/// Joins segments wherever one ends exactly where another starts. A closed polyline repeats its first point.
pub(super) fn join(mut segments: Vec<Segment>) -> Vec<Vec<PlanePoint>> {
    let mut polylines = Vec::new();
    while let Some([start, end]) = segments.pop() {
        let mut ahead = vec![end];
        while let Some(next) = segments.iter().position(|[from, _]| Some(from) == ahead.last()) {
            let [_, to] = segments.swap_remove(next);
            ahead.push(to);
        }
        let mut behind = vec![start];
        while let Some(previous) = segments.iter().position(|[_, to]| Some(to) == behind.last()) {
            let [from, _] = segments.swap_remove(previous);
            behind.push(from);
        }
        behind.reverse();
        behind.extend(ahead);
        polylines.push(behind);
    }
    polylines
}

/// Drops each point that lies within `tolerance` of a straight line with its neighbours.
///
/// That includes the tip where a line doubles back on itself. A Voronoi cell's flat wall does so wherever a
/// circumcentre lies outside its face, and the two ways cancel.
pub(super) fn straighten(points: Vec<PlanePoint>, tolerance: f64) -> Vec<PlanePoint> {
    let mut kept: Vec<PlanePoint> = Vec::with_capacity(points.len());
    for point in points {
        while let [.., before, last] = kept[..]
            && height_of_triangle([before, last, point]) <= tolerance
        {
            kept.pop();
        }
        kept.push(point);
    }
    kept
}

/// A triangle's height over its longest side.
fn height_of_triangle([a, b, c]: [PlanePoint; 3]) -> f64 {
    let longest = (b - a).norm_squared().max((c - b).norm_squared()).max((a - c).norm_squared()).sqrt();
    (b - a).perp(&(c - a)).abs() / longest.max(f64::MIN_POSITIVE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shuffled_segments_give_one_line_without_its_spur() {
        let points = [[0.0, 0.0], [3.0, 0.0], [2.0, 0.0], [2.0, 1.0], [2.0, 2.0]].map(PlanePoint::from);
        let segments = [0, 3, 1, 2].map(|index| [points[index], points[index + 1]]);
        let polylines = join(segments.to_vec());
        assert_eq!(polylines, [points]);
        assert_eq!(straighten(points.to_vec(), 1e-9), [points[0], points[2], points[4]]);
    }
}
