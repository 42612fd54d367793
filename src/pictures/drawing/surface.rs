//! The surface of a set of tets, cut exactly along level sets.

use dualvol_core::internal::mesh::{FACE_CORNERS, TopologyExt, area_vectors, point_at};
use dualvol_core::mesh::{Geometry, Point, TetMesh};
use nalgebra::Vector4;

use super::records::{SurfaceRecord, narrow};
use super::visibility::Level;

/// Boundary faces that meet at a sharper angle than this cosine (40°) keep a crease between them.
const CREASE: f64 = 0.766;

/// A polygon's corner within one tet.
#[derive(Clone, Copy)]
struct Corner {
    weights: Vector4<f64>,
    normal: Point,
}

/// Triangles around the part of the `solid` tets where every level is positive.
pub(super) fn surface(mesh: &TetMesh, solid: &[bool], levels: &[Level]) -> Vec<SurfaceRecord> {
    let topology = mesh.topology();
    let mut records = Vec::new();
    let mut heights: Vec<Vector4<f64>> = Vec::new();
    for tet in (0..solid.len()).filter(|&tet| solid[tet]) {
        heights.clear();
        heights.extend(
            levels.iter().map(|level| Vector4::from(mesh.tets()[tet].map(|vertex| level.values[vertex]))),
        );
        if heights.iter().any(|height| height.max() <= 0.0) {
            continue;
        }
        let mut add = |mut polygon: Vec<Corner>, own_level: Option<usize>| {
            for (_, height) in heights.iter().enumerate().filter(|&(level, _)| Some(level) != own_level) {
                polygon = clip(&polygon, height);
            }
            let fan = (2..polygon.len()).flat_map(|last| [polygon[0], polygon[last - 1], polygon[last]]);
            records.extend(fan.map(|corner| SurfaceRecord {
                weights: corner.weights.cast::<f32>().into(),
                normal: narrow(corner.normal),
                tet: tet as u32,
            }));
        };
        for (opposite, face) in topology.tet_faces()[tet].into_iter().enumerate() {
            if topology.face_tets(face).iter().all(|&other| other == tet || !solid[other]) {
                add(face_polygon(mesh, tet, opposite), None);
            }
        }
        for (level, height) in heights.iter().enumerate().filter(|(_, height)| height.min() <= 0.0) {
            add(section(&mesh.tet_corners(tet), height, levels[level].center), Some(level));
        }
    }
    records
}

fn face_polygon(mesh: &TetMesh, tet: usize, opposite: usize) -> Vec<Corner> {
    let flat = area_vectors(&mesh.tet_corners(tet))[opposite].normalize();
    let is_boundary = mesh.topology().is_boundary_face(mesh.topology().tet_faces()[tet][opposite]);
    let corner = |corner: usize| Corner {
        weights: Vector4::ith(corner, 1.0),
        normal: if is_boundary { smooth_normal(mesh, mesh.tets()[tet][corner], flat) } else { flat },
    };
    FACE_CORNERS[opposite].map(corner).into()
}

/// The mean normal of the boundary around a vertex, as far as it runs smoothly from a face with `own`.
fn smooth_normal(mesh: &TetMesh, vertex: usize, own: Point) -> Point {
    let topology = mesh.topology();
    let mut sum = Point::zeros();
    for &tet in topology.vertex_tets(vertex) {
        for opposite in FACE_CORNERS[topology.corner_of(tet, vertex)] {
            if topology.is_boundary_face(topology.tet_faces()[tet][opposite]) {
                let area = area_vectors(&mesh.tet_corners(tet))[opposite];
                sum += if area.dot(&own) > CREASE * area.norm() { area } else { Point::zeros() };
            }
        }
    }
    sum.try_normalize(0.0).unwrap_or(own)
}

/// The triangle or quad where `height` is zero.
fn section(corners: &[Point; 4], height: &Vector4<f64>, center: Option<Point>) -> Vec<Corner> {
    let (kept, lost): (Vec<usize>, Vec<usize>) = (0..4).partition(|&corner| height[corner] > 0.0);
    let mut edges: Vec<[usize; 2]> =
        kept.iter().flat_map(|&from| lost.iter().map(move |&to| [from, to])).collect();
    if edges.len() == 4 {
        edges.swap(2, 3);
    }
    let areas = area_vectors(corners);
    let downhill = (0..4).map(|corner| areas[corner] * height[corner]).sum::<Point>().normalize();
    let crossing = |[from, to]: [usize; 2]| {
        let weights =
            Vector4::ith(from, 1.0).lerp(&Vector4::ith(to, 1.0), height[from] / (height[from] - height[to]));
        let radial =
            center.and_then(|center| (point_at(corners, &weights.into()) - center).try_normalize(0.0));
        Corner { weights, normal: radial.map_or(downhill, |radial| radial * radial.dot(&downhill).signum()) }
    };
    edges.into_iter().map(crossing).collect()
}

/// The part of a convex polygon where `height` is positive.
fn clip(polygon: &[Corner], height: &Vector4<f64>) -> Vec<Corner> {
    let mut kept = Vec::new();
    for (from, to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let (start, end) = (from.weights.dot(height), to.weights.dot(height));
        kept.extend((start > 0.0).then_some(*from));
        if (start > 0.0) != (end > 0.0) {
            let share = start / (start - end);
            kept.push(Corner {
                weights: from.weights.lerp(&to.weights, share),
                normal: from.normal.lerp(&to.normal, share),
            });
        }
    }
    kept
}

/// Where a surface's corner lies.
pub(super) fn position(mesh: &TetMesh, corner: &SurfaceRecord) -> Point {
    point_at(&mesh.tet_corners(corner.tet as usize), &corner.weights.map(f64::from))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slab_of_the_cube_has_the_area_of_a_box() {
        let mesh = dualvol_core::mesh::grid(3).unwrap();
        let level = |value: fn(f64) -> f64| Level {
            values: mesh.points().iter().map(|point| value(point.y)).collect(),
            center: None,
        };
        let triangles = surface(&mesh, &[true; 162], &[level(|y| y - 0.1), level(|y| 0.6 - y)]);
        let area = |corners: &[SurfaceRecord]| {
            let [a, b, c] = [0, 1, 2].map(|corner| position(&mesh, &corners[corner]));
            (b - a).cross(&(c - a)).norm() / 2.0
        };
        assert!((triangles.chunks(3).map(area).sum::<f64>() - 4.0).abs() < 1e-5);
    }
}
