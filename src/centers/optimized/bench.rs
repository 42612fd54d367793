//! What the benchmark needs beyond the public interface.

use super::{centers_by, follow_vertex, paper_form};
use crate::centers::{Centers, CentersError};
use crate::mesh::motion::{reach, shortest_edge, signed_noise};
use crate::mesh::{Point, TetMesh};
use crate::progress::Progress;

/// Clarabel with the factorization that it calls `back_end`.
pub fn clarabel(mesh: &TetMesh, back_end: &str, progress: &Progress) -> Result<Centers, CentersError> {
    centers_by(mesh, |start, _| paper_form::solve(mesh, start, back_end, progress))
}

/// Moves a vertex in a direction drawn from `seed`, each coordinate by up to `amplitude` times its
/// shortest edge, and solves the patch. A move that cannot be followed is undone.
pub fn nudge(
    mesh: &mut TetMesh,
    centers: &mut Centers,
    vertex: usize,
    seed: u64,
    amplitude: f64,
) -> Result<Vec<usize>, CentersError> {
    let previous = mesh.points()[vertex];
    let direction = Point::from_fn(|axis, _| signed_noise(seed, axis as u64));
    let target = previous + direction * (amplitude * shortest_edge(mesh, vertex));
    mesh.set_point(vertex, reach(mesh, vertex, target).position);
    follow_vertex(mesh, vertex, previous, centers).inspect_err(|_| mesh.set_point(vertex, previous))
}
