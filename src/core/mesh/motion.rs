//! Moves vertices without inverting a tet.

use super::simplex::{area_vectors, signed_volume};
use super::tet_mesh::TetMeshExt;
use super::topology::TopologyExt;
use super::{Geometry, Point, TetMesh};
use crate::noise::signed_noise;

/// A move leaves a vertex at least this far from an opposite face, in units of the square root of the face's area.
const MIN_HEIGHT: f64 = 0.01;

/// Where the move of a vertex ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MoveEnd {
    /// The target, or the point on the way to it where the vertex was stopped.
    pub position: Point,
    /// The tet that stopped the vertex short of its target, if one did.
    pub blocking_tet: Option<usize>,
}

/// How far `vertex` can go in a straight line toward `target` before one of its tets becomes nearly flat.
pub fn limit_move(mesh: &TetMesh, vertex: usize, target: Point) -> MoveEnd {
    let start = mesh.points()[vertex];
    let step = target - start;
    let mut fraction = 1.0;
    let mut blocking_tet = None;
    for &tet in mesh.topology().vertex_tets(vertex) {
        let corners = mesh.tet_corners(tet);
        let opposite_area = area_vectors(&corners)[mesh.topology().corner_of(tet, vertex)];

        // A tet's volume is linear in the vertex's position, so a fraction of the step costs that fraction of this.
        let volume_lost = opposite_area.dot(&step) / 3.0;
        let least_volume = MIN_HEIGHT * opposite_area.norm().powf(1.5) / 3.0;
        let spare_volume = (signed_volume(&corners) - least_volume).max(0.0);
        if volume_lost * fraction > spare_volume {
            fraction = spare_volume / volume_lost;
            blocking_tet = Some(tet);
        }
    }

    let position = if blocking_tet.is_some() { start + step * fraction } else { target };
    MoveEnd { position, blocking_tet }
}

/// The length of the shortest edge at a vertex, or 0 for a point in no tet.
pub fn shortest_edge(mesh: &TetMesh, vertex: usize) -> f64 {
    let points = mesh.points();
    let tets = mesh.topology().vertex_tets(vertex);
    let neighbors = tets.iter().flat_map(|&tet| mesh.tets()[tet]).filter(|&other| other != vertex);
    let lengths = neighbors.map(|neighbor| (points[neighbor] - points[vertex]).norm());
    lengths.reduce(f64::min).unwrap_or(0.0)
}

/// A mesh after a jitter.
pub struct Jittered {
    /// The mesh with its vertices moved.
    pub mesh: TetMesh,
    /// How many vertices stopped short, so as not to invert a tet.
    pub stopped_count: usize,
}

/// The mesh that [`jittered`](crate::mesh::jittered) gives, and how many vertices a tet stopped short.
pub fn jitter(mesh: &TetMesh, seed: u64, amplitude: f64) -> Jittered {
    let mut moved = mesh.clone();
    let mut stopped_count = 0;
    for vertex in mesh.topology().used_vertices() {
        let direction = Point::from_fn(|axis, _| signed_noise(seed, (3 * vertex + axis) as u64));
        let target = mesh.points()[vertex] + direction * (amplitude * shortest_edge(mesh, vertex));
        if !target.iter().all(|value| value.is_finite()) {
            continue;
        }

        let end = limit_move(&moved, vertex, target);
        moved.set_point(vertex, end.position);
        if end.blocking_tet.is_some() {
            stopped_count += 1;
        }
    }
    Jittered { mesh: moved, stopped_count }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::grid;

    #[test]
    fn a_move_stops_before_it_inverts_a_tet() {
        let mut mesh = grid(2).unwrap();
        let middle = 13;
        let near_target = Point::new(0.55, 0.5, 0.5);
        assert_eq!(
            limit_move(&mesh, middle, near_target),
            MoveEnd { position: near_target, blocking_tet: None }
        );

        for _ in 0..100 {
            let end = limit_move(&mesh, middle, Point::new(3.0, 0.4, 0.7));
            assert!(end.blocking_tet.is_some());
            mesh.set_point(middle, end.position);
        }
        assert!(mesh.points()[middle].x > 0.8);
        assert!(mesh.with_points(mesh.points().to_vec()).is_ok());
    }

    #[test]
    fn a_large_jitter_keeps_every_tet_positive() {
        let mesh = grid(4).unwrap();
        let Jittered { mesh: moved, stopped_count } = jitter(&mesh, 7, 2.0);
        assert!(stopped_count > 0);
        assert!(mesh.with_points(moved.points().to_vec()).is_ok());
    }
}
