//! Moving vertices without inverting a tet.

use super::simplex::{area_vectors, signed_volume};
use super::{Geometry, Point, TetMesh};
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::topology::TopologyExt;
use crate::noise::signed_noise;

/// A move leaves a vertex at least this far from an opposite face, in units of the face's size.
const MIN_HEIGHT: f64 = 0.01;

/// Where a move ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reach {
    pub position: Point,
    /// The tet that stopped it short of its target.
    pub blocking_tet: Option<usize>,
}

/// How far `vertex` can go in a straight line toward `target`.
pub fn reach(mesh: &TetMesh, vertex: usize, target: Point) -> Reach {
    let start = mesh.points()[vertex];
    let step = target - start;
    let (mut fraction, mut blocking_tet) = (1.0, None);
    for &tet in mesh.topology().vertex_tets(vertex) {
        let corners = mesh.tet_corners(tet);
        let opposite = area_vectors(&corners)[mesh.topology().corner_of(tet, vertex)];
        // The volume is linear in the vertex.
        let loss = opposite.dot(&step) / 3.0;
        let spare = (signed_volume(&corners) - MIN_HEIGHT * opposite.norm().powf(1.5) / 3.0).max(0.0);
        if loss * fraction > spare {
            (fraction, blocking_tet) = (spare / loss, Some(tet));
        }
    }
    Reach { position: if blocking_tet.is_some() { start + step * fraction } else { target }, blocking_tet }
}

/// The length of the shortest edge at a vertex; 0 for an unused point.
pub fn shortest_edge(mesh: &TetMesh, vertex: usize) -> f64 {
    let others = mesh.topology().vertex_tets(vertex).iter().flat_map(|&tet| mesh.tets()[tet]);
    let lengths = others
        .filter(|&other| other != vertex)
        .map(|other| (mesh.points()[other] - mesh.points()[vertex]).norm());
    lengths.reduce(f64::min).unwrap_or(0.0)
}

/// The jittered mesh, and how many vertices a tet stopped short.
pub fn jitter(mesh: &TetMesh, seed: u64, amplitude: f64) -> (TetMesh, usize) {
    let mut moved = mesh.clone();
    let mut stopped = 0;
    for vertex in mesh.topology().used_vertices() {
        let direction = Point::from_fn(|axis, _| signed_noise(seed, (3 * vertex + axis) as u64));
        let target = mesh.points()[vertex] + direction * (amplitude * shortest_edge(mesh, vertex));
        if target.iter().all(|value| value.is_finite()) {
            let end = reach(&moved, vertex, target);
            moved.set_point(vertex, end.position);
            stopped += usize::from(end.blocking_tet.is_some());
        }
    }
    (moved, stopped)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::grid;

    #[test]
    fn a_move_stops_before_it_inverts_a_tet() {
        let mut mesh = grid(2).unwrap();
        let free = reach(&mesh, 13, Point::new(0.55, 0.5, 0.5));
        assert_eq!(free, Reach { position: Point::new(0.55, 0.5, 0.5), blocking_tet: None });
        for _ in 0..100 {
            let end = reach(&mesh, 13, Point::new(3.0, 0.4, 0.7));
            assert!(end.blocking_tet.is_some());
            mesh.set_point(13, end.position);
        }
        assert!(mesh.points()[13].x > 0.8);
        assert!(mesh.with_points(mesh.points().to_vec()).is_ok());
    }

    #[test]
    fn a_large_jitter_keeps_every_tet_positive() {
        let mesh = grid(4).unwrap();
        let (moved, stopped) = jitter(&mesh, 7, 2.0);
        assert!(stopped > 0);
        assert!(mesh.with_points(moved.points().to_vec()).is_ok());
    }
}
