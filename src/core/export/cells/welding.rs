//! Joins the separate triangles of a cell's surface at their corners, and drops those that enclose nothing.

use std::f64::consts::PI;
use std::iter::repeat_n;

use crate::mesh::Point;
use crate::mesh::simplex::{ascending, winding};

/// A corner, with its position along the direction of the sweep.
#[derive(Clone, Copy)]
struct SweptCorner {
    height: f64,
    index: usize,
}

/// For each corner, the one that stands for it and for all others within `tolerance`.
///
/// It sweeps through the corners along one direction, and compares each only with those just behind it.
pub(super) fn weld_corners(corners: &[Point], tolerance: f64) -> Vec<usize> {
    // The direction is skew, so that even on a grid only near corners have nearly equal heights.
    let direction = Point::new(1.0, 2.0_f64.sqrt(), PI).normalize();
    let mut sweep: Vec<SweptCorner> = (0..corners.len())
        .map(|index| SweptCorner { height: corners[index].dot(&direction), index })
        .collect();
    sweep.sort_by(|a, b| a.height.total_cmp(&b.height));

    let mut distinct: Vec<SweptCorner> = Vec::new();
    let mut survivors = vec![0; corners.len()];
    for corner in sweep {
        let mut just_behind =
            distinct.iter().rev().take_while(|other| corner.height - other.height <= tolerance);
        match just_behind.find(|other| (corners[other.index] - corners[corner.index]).norm() <= tolerance) {
            Some(twin) => survivors[corner.index] = twin.index,
            None => {
                survivors[corner.index] = corner.index;
                distinct.push(corner);
            }
        }
    }
    survivors
}

/// A triangle in a form that sorts next to its copies, whichever way they face.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SortedTriangle {
    ascending_corners: [usize; 3],
    winding: isize,
}

/// Drops the triangles that welding collapsed, and the pairs that lie back to back. The rest is still closed.
pub(super) fn without_degenerate_triangles(triangles: &[[usize; 3]]) -> Vec<[usize; 3]> {
    let mut sorted = Vec::new();
    for &corners in triangles {
        let [a, b, c] = corners;
        if a != b && b != c && c != a {
            sorted.push(SortedTriangle {
                ascending_corners: ascending(corners),
                winding: winding(corners).into(),
            });
        }
    }
    sorted.sort_unstable();

    let mut kept = Vec::new();
    for copies in sorted.chunk_by(|first, second| first.ascending_corners == second.ascending_corners) {
        let [a, b, c] = copies[0].ascending_corners;
        let net_winding: isize = copies.iter().map(|copy| copy.winding).sum();
        let oriented = if net_winding > 0 { [a, b, c] } else { [a, c, b] };
        kept.extend(repeat_n(oriented, net_winding.unsigned_abs()));
    }
    kept
}
