//! The user's changes to the mesh: a jitter of all vertices, moves of single ones, and centres placed directly.

use std::collections::BTreeMap;

use dualvol_core::centers::Centers;
use dualvol_core::internal::centers::CentersExt;
use dualvol_core::internal::mesh::{TetMeshExt, limit_move};
use dualvol_core::mesh::{Point, TetMesh};
use serde::{Deserialize, Serialize};

use super::{SceneError, require_all_within, require_within};

/// All of a scene's changes to its mesh. The jitter is applied first, and the moves after it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Nudges {
    pub jitter: Option<Jitter>,
    /// Each moved vertex's offset from its jittered position.
    pub moves: BTreeMap<usize, [f64; 3]>,
    /// Barycentric coordinates that replace the method's centres of these faces.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub face_centers: BTreeMap<usize, [f64; 3]>,
    /// Barycentric coordinates that replace the method's centres of these tets.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub tet_centers: BTreeMap<usize, [f64; 4]>,
}

/// A random move of every vertex, given by the arguments of [`dualvol_core::mesh::jittered`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Jitter {
    pub seed: u64,
    pub amplitude: f64,
}

/// A vertex, and a line that it can move along.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Walk {
    pub vertex: usize,
    /// The offset at a displacement of 1. It is as long as the vertex's shortest edge.
    pub unit_offset: Point,
}

impl Nudges {
    /// How far a vertex is moved from its jittered position.
    pub fn offset(&self, vertex: usize) -> Point {
        match self.moves.get(&vertex) {
            Some(&offset) => offset.into(),
            None => Point::zeros(),
        }
    }

    /// Moves a vertex. An offset of zero is not stored, so that equal shapes have equal nudges.
    pub fn set_offset(&mut self, vertex: usize, offset: Point) {
        if offset == Point::zeros() {
            self.moves.remove(&vertex);
        } else {
            self.moves.insert(vertex, offset.into());
        }
    }

    fn overrides_centers(&self) -> bool {
        !self.face_centers.is_empty() || !self.tet_centers.is_empty()
    }

    /// The one vertex whose offset is all that tells these nudges from `other`. It is `None` if there is no such
    /// vertex, or if either overrides a centre.
    pub(crate) fn only_changed_vertex(&self, other: &Self) -> Option<usize> {
        if self.jitter != other.jitter || self.overrides_centers() || other.overrides_centers() {
            return None;
        }
        // A vertex that both have moved is listed twice.
        let moved = self.moves.keys().chain(other.moves.keys()).copied();
        let mut changed = moved.filter(|vertex| self.moves.get(vertex) != other.moves.get(vertex));
        let first = changed.next()?;
        changed.all(|vertex| vertex == first).then_some(first)
    }

    /// Applies the moves to the jittered mesh. It returns the moved mesh and the nudges as they came out, which
    /// differ from these where a move had to stop short of inverting a tet.
    pub(crate) fn move_vertices(&self, jittered: &TetMesh) -> (TetMesh, Self) {
        let mut points = jittered.points().to_vec();
        for &vertex in self.moves.keys() {
            points[vertex] += self.offset(vertex);
        }
        match jittered.with_points(points) {
            Ok(mesh) => (mesh, self.clone()),
            Err(_) => self.move_vertices_one_by_one(jittered),
        }
    }

    /// Makes each move in turn, and only as far as it inverts no tet.
    fn move_vertices_one_by_one(&self, jittered: &TetMesh) -> (TetMesh, Self) {
        let mut mesh = jittered.clone();
        let mut applied = self.clone();
        for &vertex in self.moves.keys() {
            let start = jittered.points()[vertex];
            let end = limit_move(&mesh, vertex, start + self.offset(vertex));
            if end.blocking_tet.is_some() {
                applied.set_offset(vertex, end.position - start);
            }
            mesh.set_point(vertex, start + applied.offset(vertex));
        }
        (mesh, applied)
    }

    /// Replaces a method's centres with those that the user has placed.
    pub fn override_centers(&self, centers: &mut Centers) {
        for (&face, &center) in &self.face_centers {
            centers.set_face(face, center);
        }
        for (&tet, &center) in &self.tet_centers {
            centers.set_tet(tet, center);
        }
    }

    pub(super) fn validate(&self) -> Result<(), SceneError> {
        if let Some(jitter) = self.jitter {
            require_within("the jitter", jitter.amplitude, 0.0..=1.0)?;
        }
        for offset in self.moves.values() {
            require_all_within("a vertex's offset", offset, -1e44..=1e44)?;
        }
        for center in self.face_centers.values() {
            require_barycentric(center)?;
        }
        for center in self.tet_centers.values() {
            require_barycentric(center)?;
        }
        Ok(())
    }
}

fn require_barycentric(coordinates: &[f64]) -> Result<(), SceneError> {
    require_all_within("a centre's coordinate", coordinates, -1e3..=1e3)?;
    require_within("the sum of a centre's coordinates", coordinates.iter().sum(), 0.999_999..=1.000_001)
}

#[cfg(test)]
mod tests {
    use dualvol_core::mesh::grid;

    use super::*;

    #[test]
    fn moves_that_would_invert_a_tet_stop_short() {
        let grid = grid(2).unwrap();
        let mut nudges = Nudges::default();
        nudges.set_offset(13, Point::new(5.0, 0.0, 0.0));
        let (mesh, applied) = nudges.move_vertices(&grid);
        assert!((0.4..0.5).contains(&applied.offset(13).x));

        let (moved_again, _) = applied.move_vertices(&grid);
        assert_eq!(moved_again.points(), mesh.points());

        assert_eq!(applied.only_changed_vertex(&nudges), Some(13));
        nudges.set_offset(2, Point::x());
        assert_eq!(applied.only_changed_vertex(&nudges), None);
    }
}
