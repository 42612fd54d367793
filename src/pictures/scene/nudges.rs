//! The user's changes to the mesh.

use std::collections::BTreeMap;

use dualvol_core::centers::Centers;
use dualvol_core::internal::centers::CentersExt;
use dualvol_core::internal::mesh::{TetMeshExt, reach};
use dualvol_core::mesh::{Point, TetMesh};
use serde::{Deserialize, Serialize};

use super::{SceneError, require, require_all};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Nudges {
    pub jitter: Option<Jitter>,
    /// Each moved vertex's offset from its jittered place.
    pub moves: BTreeMap<usize, [f64; 3]>,
    /// Barycentric coordinates that replace the method's.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub face_centers: BTreeMap<usize, [f64; 3]>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub tet_centers: BTreeMap<usize, [f64; 4]>,
}

/// The arguments of [`dualvol_core::mesh::jittered`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Jitter {
    pub seed: u64,
    pub amplitude: f64,
}

impl Nudges {
    pub fn offset(&self, vertex: usize) -> Point {
        self.moves.get(&vertex).map_or(Point::zeros(), |&offset| offset.into())
    }

    pub fn set_offset(&mut self, vertex: usize, offset: Point) {
        if offset == Point::zeros() {
            self.moves.remove(&vertex);
        } else {
            self.moves.insert(vertex, offset.into());
        }
    }

    pub(crate) fn has_centers(&self) -> bool {
        !self.face_centers.is_empty() || !self.tet_centers.is_empty()
    }

    /// The vertex whose offset is all that tells these nudges from `other`.
    pub(crate) fn single_change(&self, other: &Self) -> Option<usize> {
        if self.jitter != other.jitter || self.has_centers() || other.has_centers() {
            return None;
        }
        let vertices = self.moves.keys().chain(other.moves.keys()).copied();
        let mut changed = vertices.filter(|vertex| self.moves.get(vertex) != other.moves.get(vertex));
        let first = changed.next()?;
        changed.all(|vertex| vertex == first).then_some(first)
    }

    /// Applies the moves to the jittered mesh, and returns the nudges as they came out: where the moves
    /// together would invert a tet, they are made one by one and stop short.
    pub(crate) fn move_vertices(&self, jittered: &TetMesh) -> (TetMesh, Self) {
        let mut points = jittered.points().to_vec();
        self.moves.keys().for_each(|&vertex| points[vertex] += self.offset(vertex));
        if let Ok(mesh) = jittered.with_points(points) {
            return (mesh, self.clone());
        }
        let (mut mesh, mut applied) = (jittered.clone(), self.clone());
        for &vertex in self.moves.keys() {
            let start = jittered.points()[vertex];
            let end = reach(&mesh, vertex, start + self.offset(vertex));
            if end.blocking_tet.is_some() {
                applied.set_offset(vertex, end.position - start);
            }
            mesh.set_point(vertex, start + applied.offset(vertex));
        }
        (mesh, applied)
    }

    pub fn place_centers(&self, centers: &mut Centers) {
        self.face_centers.iter().for_each(|(&face, &center)| centers.set_face(face, center));
        self.tet_centers.iter().for_each(|(&tet, &center)| centers.set_tet(tet, center));
    }

    pub(super) fn validate(&self) -> Result<(), SceneError> {
        self.jitter.map_or(Ok(()), |jitter| require("the jitter", jitter.amplitude, 0.0..=1.0))?;
        self.moves.values().try_for_each(|offset| require_all("a vertex's offset", offset, -1e44..=1e44))?;
        let faces = self.face_centers.values().map(|center| &center[..]);
        faces.chain(self.tet_centers.values().map(|center| &center[..])).try_for_each(|center| {
            require_all("a centre's coordinate", center, -1e3..=1e3)?;
            require("the sum of a centre's coordinates", center.iter().sum(), 0.999_999..=1.000_001)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moves_that_would_invert_a_tet_stop_short() {
        let grid = dualvol_core::mesh::grid(2).unwrap();
        let mut nudges = Nudges::default();
        nudges.set_offset(13, Point::new(5.0, 0.0, 0.0));
        let (mesh, applied) = nudges.move_vertices(&grid);
        assert!((0.4..0.5).contains(&applied.offset(13).x));
        assert_eq!(applied.move_vertices(&grid).0.points(), mesh.points());
        assert_eq!(applied.single_change(&nudges), Some(13));
        nudges.set_offset(2, Point::x());
        assert_eq!(applied.single_change(&nudges), None);
    }
}
