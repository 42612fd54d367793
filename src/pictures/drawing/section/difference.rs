//! Finds the plane through a vertex in which its cell differs most from one method to another.

use dualvol_core::centers::Centers;
use dualvol_core::mesh::{Point, TetMesh};
use dualvol_core::operators::{CellTriangle, cell_surface};

use super::polylines::{PlanePoint, Segment};
use super::winding::winding_number;
use crate::stage::CutPlane;

/// Two sections are compared at the points of a square grid with this many to each side of the vertex.
const SAMPLES_TO_EACH_SIDE: i32 = 14;
/// A later plane must be this many times as good as an earlier one, so that a plane along the axes is preferred.
const CLEAR_ADVANTAGE: f64 = 1.1;

/// The normals that are tried: the axes, and the diagonals of a cube's faces and of the cube.
const NORMALS: [[i8; 3]; 13] = [
    [0, 1, 0],
    [1, 0, 0],
    [0, 0, 1],
    [1, 1, 0],
    [1, -1, 0],
    [1, 0, 1],
    [1, 0, -1],
    [0, 1, 1],
    [0, 1, -1],
    [1, 1, 1],
    [1, 1, -1],
    [1, -1, 1],
    [-1, 1, 1],
];

/// The unit normal of the plane in which the methods disagree over the largest area, within `reach` of the vertex.
pub(in crate::drawing) fn plane_of_greatest_difference(
    mesh: &TetMesh,
    centers: &[&Centers],
    vertex: usize,
    reach: f64,
) -> Point {
    let surfaces: Vec<_> = centers.iter().map(|centers| cell_surface(mesh, centers, vertex)).collect();
    let mut best_normal = Point::y();
    let mut best_count = 0;
    for normal in NORMALS {
        let normal = Point::from(normal.map(f64::from)).normalize();
        let plane = CutPlane::new(mesh.points()[vertex] + normal * (1e-7 * reach), normal);
        let outlines: Vec<_> = surfaces.iter().map(|surface| outline_in(&plane, surface)).collect();
        let count = count_disputed_samples(&outlines, reach);
        if count as f64 > CLEAR_ADVANTAGE * best_count as f64 {
            best_count = count;
            best_normal = normal;
        }
    }
    best_normal
}

fn outline_in(plane: &CutPlane, surface: &[CellTriangle]) -> Vec<Segment> {
    let cut = |triangle: &CellTriangle| {
        CutPlane::cut_triangle(triangle.corners.map(|corner| plane.coordinates(corner)))
    };
    surface.iter().filter_map(cut).collect()
}

/// At how many samples around the origin the outlines do not all wind alike.
fn count_disputed_samples(outlines: &[Vec<Segment>], reach: f64) -> usize {
    let steps = -SAMPLES_TO_EACH_SIDE..SAMPLES_TO_EACH_SIDE;
    let coordinate = |step: i32| reach * (f64::from(step) + 0.43) / f64::from(SAMPLES_TO_EACH_SIDE);
    let mut count = 0;
    for row in steps.clone() {
        for column in steps.clone() {
            let sample = PlanePoint::new(coordinate(column), coordinate(row));
            let windings: Vec<i32> = outlines.iter().map(|outline| winding_number(outline, sample)).collect();
            count += usize::from(windings.array_windows().any(|[first, second]| first != second));
        }
    }
    count
}
