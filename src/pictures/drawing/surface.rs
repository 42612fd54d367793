//! Triangulates the surface of a set of tets, cut exactly along level sets.
//!
//! Each tet contributes convex polygons: its faces that have no solid tet behind them, and the cross-section of each
//! level set that passes through it. Every polygon is clipped by the other level sets, and split into a fan.

use dualvol_core::internal::mesh::{FACE_CORNERS, TopologyExt, area_vectors, point_at};
use dualvol_core::mesh::{Geometry, Point, TetMesh};
use nalgebra::Vector4;

use super::records::{SurfaceRecord, to_f32};
use super::visibility::LevelSet;

/// Boundary faces whose normals differ by more than 40°, of which this is the cosine, keep a crease between them.
const CREASE_COSINE: f64 = 0.766;

/// A polygon's corner within one tet.
#[derive(Clone, Copy)]
struct PolygonCorner {
    /// Its barycentric coordinates.
    weights: Vector4<f64>,
    normal: Point,
}

/// The triangles around the part of the `solid` tets where every level set is positive, three corners each.
pub(super) fn surface_triangles(
    mesh: &TetMesh,
    solid: &[bool],
    level_sets: &[LevelSet],
) -> Vec<SurfaceRecord> {
    let topology = mesh.topology();
    let mut records = Vec::new();
    // For each level set, its values at the four corners of the present tet.
    let mut levels: Vec<Vector4<f64>> = Vec::new();

    for tet in (0..solid.len()).filter(|&tet| solid[tet]) {
        levels.clear();
        for level_set in level_sets {
            levels.push(Vector4::from(mesh.tets()[tet].map(|vertex| level_set.values[vertex])));
        }
        let is_cut_away = levels.iter().any(|level| level.max() <= 0.0);
        if is_cut_away {
            continue;
        }

        for (opposite, face) in topology.tet_faces()[tet].into_iter().enumerate() {
            let is_outer = topology.face_tets(face).iter().all(|&other| other == tet || !solid[other]);
            if is_outer {
                let polygon = clip_by_all(face_polygon(mesh, tet, opposite), &levels, None);
                push_fan(&mut records, &polygon, tet);
            }
        }
        for (index, level) in levels.iter().enumerate().filter(|(_, level)| level.min() <= 0.0) {
            let section = cross_section(&mesh.tet_corners(tet), level, level_sets[index].sphere_center);
            let polygon = clip_by_all(section, &levels, Some(index));
            push_fan(&mut records, &polygon, tet);
        }
    }
    records
}

/// Where a corner of a surface triangle lies.
pub(super) fn corner_position(mesh: &TetMesh, corner: &SurfaceRecord) -> Point {
    point_at(&mesh.tet_corners(corner.tet as usize), &corner.weights.map(f64::from))
}

/// Appends a convex polygon as a fan of triangles.
fn push_fan(records: &mut Vec<SurfaceRecord>, polygon: &[PolygonCorner], tet: usize) {
    for last in 2..polygon.len() {
        let triangle = [polygon[0], polygon[last - 1], polygon[last]];
        records.extend(triangle.map(|corner| SurfaceRecord {
            weights: corner.weights.cast::<f32>().into(),
            normal: to_f32(corner.normal),
            tet: tet as u32,
        }));
    }
}

/// The face of `tet` opposite a corner. It has smooth normals on the mesh's boundary, and is flat elsewhere.
fn face_polygon(mesh: &TetMesh, tet: usize, opposite: usize) -> Vec<PolygonCorner> {
    let topology = mesh.topology();
    let flat_normal = area_vectors(&mesh.tet_corners(tet))[opposite].normalize();
    let is_boundary = topology.is_boundary_face(topology.tet_faces()[tet][opposite]);
    let polygon_corner = |corner: usize| {
        let vertex = mesh.tets()[tet][corner];
        let normal = if is_boundary { smooth_normal(mesh, vertex, flat_normal) } else { flat_normal };
        PolygonCorner { weights: Vector4::ith(corner, 1.0), normal }
    };
    FACE_CORNERS[opposite].map(polygon_corner).into()
}

/// The mean normal of those boundary faces around a vertex that make no crease with a face of `face_normal`.
fn smooth_normal(mesh: &TetMesh, vertex: usize, face_normal: Point) -> Point {
    let topology = mesh.topology();
    let mut sum = Point::zeros();
    for &tet in topology.vertex_tets(vertex) {
        // The faces at a corner are those opposite the other three.
        for opposite in FACE_CORNERS[topology.corner_of(tet, vertex)] {
            if !topology.is_boundary_face(topology.tet_faces()[tet][opposite]) {
                continue;
            }
            let area = area_vectors(&mesh.tet_corners(tet))[opposite];
            if area.dot(&face_normal) > CREASE_COSINE * area.norm() {
                sum += area;
            }
        }
    }
    sum.try_normalize(0.0).unwrap_or(face_normal)
}

/// The triangle or quad in a tet where `level` is zero. Its normals point to the side that is cut away.
fn cross_section(
    corners: &[Point; 4],
    level: &Vector4<f64>,
    sphere_center: Option<Point>,
) -> Vec<PolygonCorner> {
    let (kept, removed): (Vec<usize>, Vec<usize>) = (0..4).partition(|&corner| level[corner] > 0.0);
    let mut crossed_edges = Vec::new();
    for &from in &kept {
        for &to in &removed {
            crossed_edges.push([from, to]);
        }
    }
    // A quad's corners must follow each other around it.
    if crossed_edges.len() == 4 {
        crossed_edges.swap(2, 3);
    }

    let areas = area_vectors(corners);
    let downhill = (0..4).map(|corner| areas[corner] * level[corner]).sum::<Point>().normalize();
    let crossing = |[from, to]: [usize; 2]| {
        let fraction = level[from] / (level[from] - level[to]);
        let weights = Vector4::ith(from, 1.0).lerp(&Vector4::ith(to, 1.0), fraction);
        let normal = match sphere_center {
            Some(center) => sphere_normal(point_at(corners, &weights.into()) - center, downhill),
            None => downhill,
        };
        PolygonCorner { weights, normal }
    };
    crossed_edges.into_iter().map(crossing).collect()
}

/// A sphere's exact normal at this offset from its centre, turned to the same side as `flat_normal`.
fn sphere_normal(offset: Point, flat_normal: Point) -> Point {
    match offset.try_normalize(0.0) {
        Some(radial) => radial * radial.dot(&flat_normal).signum(),
        None => flat_normal,
    }
}

/// Clips a polygon by all `levels`, except the one whose cross-section it is.
fn clip_by_all(
    mut polygon: Vec<PolygonCorner>,
    levels: &[Vector4<f64>],
    own_level: Option<usize>,
) -> Vec<PolygonCorner> {
    for (index, level) in levels.iter().enumerate() {
        if Some(index) != own_level {
            polygon = clip(&polygon, level);
        }
    }
    polygon
}

/// The part of a convex polygon where `level` is positive.
fn clip(polygon: &[PolygonCorner], level: &Vector4<f64>) -> Vec<PolygonCorner> {
    let mut kept = Vec::new();
    let successors = polygon.iter().cycle().skip(1);
    for (from, to) in polygon.iter().zip(successors) {
        let start = from.weights.dot(level);
        let end = to.weights.dot(level);
        if start > 0.0 {
            kept.push(*from);
        }
        if (start > 0.0) != (end > 0.0) {
            let fraction = start / (start - end);
            kept.push(PolygonCorner {
                weights: from.weights.lerp(&to.weights, fraction),
                normal: from.normal.lerp(&to.normal, fraction),
            });
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::grid;

    use super::*;

    #[test]
    fn a_slab_of_the_cube_has_the_area_of_a_box() {
        let mesh = grid(3).unwrap();
        let level_set = |value_at_y: fn(f64) -> f64| LevelSet {
            values: mesh.points().iter().map(|point| value_at_y(point.y)).collect(),
            sphere_center: None,
        };
        let slab = [level_set(|y| y - 0.1), level_set(|y| 0.6 - y)];
        let triangles = surface_triangles(&mesh, &[true; 162], &slab);

        let area = |corners: &[SurfaceRecord]| {
            let [a, b, c] = [0, 1, 2].map(|corner| corner_position(&mesh, &corners[corner]));
            (b - a).cross(&(c - a)).norm() / 2.0
        };
        let total_area: f64 = triangles.chunks(3).map(area).sum();
        assert!((total_area - 4.0).abs() < 1e-5);
    }
}
