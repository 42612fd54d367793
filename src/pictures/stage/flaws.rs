//! Ranks the worst cells, tensors, weights, tets and faces of a dual, so that the user can step through them.

use std::cmp::Ordering;
use std::sync::Arc;

use dualvol_core::centers::Centers;
use dualvol_core::internal::analysis::{EdgeWeight, edge_weights};
use dualvol_core::internal::centers::{CentersExt, is_inside};
use dualvol_core::internal::mesh::{TetMeshExt, TopologyExt};
use dualvol_core::internal::operators::TetDual;
use dualvol_core::internal::quality::dihedral_angles;
use dualvol_core::mesh::{Geometry, TetMesh};
use dualvol_core::operators::laplacian;
use rayon::prelude::*;

use crate::quantities::Tensor;
use crate::scene::requests::Flaw;
use crate::scene::view::Element;

/// A tet is poor if two of its faces meet at less than this many degrees.
pub const POOR_ANGLE: f64 = 10.0;
/// The length of each list. Nobody steps further down one.
pub(super) const MAX_RANKED: usize = 1000;

/// An element of a [`Ranking`], with the measure that it is ranked by.
pub struct RankedElement {
    pub element: Element,
    pub measure: f64,
}

/// The worst elements by one measure.
pub struct Ranking {
    /// The elements from the worst on.
    pub worst: Vec<RankedElement>,
    /// How many elements of the whole mesh have the flaw. They lead the list.
    pub flawed_count: usize,
}

/// One dual's ranking for each kind of flaw.
pub struct Flaws {
    cells: Ranking,
    tensors: Ranking,
    weights: Ranking,
    /// This one depends on the mesh alone, so the duals of one shape share it.
    tets: Arc<Ranking>,
    faces: Ranking,
}

impl Flaws {
    /// Ranks the elements of one dual. `of_same_shape` may give another dual's flaws on the same mesh, which saves
    /// ranking the tets again.
    pub(super) fn find(
        mesh: &TetMesh,
        centers: &Centers,
        masses: &[f64],
        of_same_shape: Option<&Self>,
    ) -> Self {
        let tets = match of_same_shape {
            Some(other) => other.tets.clone(),
            None => Arc::new(rank_tets(mesh)),
        };
        Self {
            cells: rank_cells(mesh, masses),
            tensors: rank_tensors(mesh, centers),
            weights: rank_weights(mesh, centers),
            tets,
            faces: rank_faces(mesh, centers),
        }
    }

    /// The ranking for a flaw, or `None` for a difference, which belongs to no single dual.
    pub(super) fn of(&self, flaw: Flaw) -> Option<&Ranking> {
        match flaw {
            Flaw::Cell => Some(&self.cells),
            Flaw::Tensor => Some(&self.tensors),
            Flaw::Weight => Some(&self.weights),
            Flaw::Tet => Some(&self.tets),
            Flaw::Face => Some(&self.faces),
            Flaw::Difference => None,
        }
    }
}

/// How bad one element is.
struct Score {
    index: usize,
    /// The lower the measure is, the worse is the element.
    measure: f64,
    is_flawed: bool,
}

impl Score {
    /// Flawed elements come first, then those of lower measure. The index settles ties.
    fn worst_first(&self, other: &Self) -> Ordering {
        let by_flaw = other.is_flawed.cmp(&self.is_flawed);
        by_flaw.then(self.measure.total_cmp(&other.measure)).then(self.index.cmp(&other.index))
    }
}

/// A cell is flawed if its mass is negative.
fn rank_cells(mesh: &TetMesh, masses: &[f64]) -> Ranking {
    let topology = mesh.topology();
    let score = |vertex: usize| {
        let mass = masses[vertex];
        Score { index: vertex, measure: mass / mesh.barycentric_mass(vertex), is_flawed: mass < 0.0 }
    };
    let used_vertices =
        (0..topology.vertex_count()).into_par_iter().filter(|&vertex| topology.is_used(vertex));
    rank(used_vertices.map(score).collect(), Element::Vertex)
}

/// A tensor is flawed if it is indefinite.
fn rank_tensors(mesh: &TetMesh, centers: &Centers) -> Ranking {
    let score = |tet: usize| {
        let tensor = Tensor::new(TetDual::new(mesh, centers, tet).tensor());
        Score { index: tet, measure: tensor.least_eigenvalue(), is_flawed: tensor.is_indefinite() }
    };
    rank((0..mesh.tets().len()).into_par_iter().map(score).collect(), Element::Tet)
}

/// An edge is flawed if its weight is negative. A weight is a length, so it is measured against the edge's own.
fn rank_weights(mesh: &TetMesh, centers: &Centers) -> Ranking {
    let edges = edge_weights(&laplacian(mesh, centers));
    let score = |(index, &EdgeWeight { vertices: [from, to], weight, is_negative })| {
        let length = (mesh.points()[to] - mesh.points()[from]).norm();
        Score { index, measure: weight / length, is_flawed: is_negative }
    };
    rank(edges.iter().enumerate().map(score).collect(), |index| Element::Edge(edges[index].vertices))
}

fn rank_tets(mesh: &TetMesh) -> Ranking {
    let score = |tet: usize| {
        let [least_angle, _] = dihedral_angles(&mesh.tet_corners(tet));
        Score { index: tet, measure: least_angle, is_flawed: least_angle < POOR_ANGLE }
    };
    rank((0..mesh.tets().len()).into_par_iter().map(score).collect(), Element::Tet)
}

/// A face is flawed if its centre lies outside it. It is ranked by how far that is, and by how far the centre lies
/// from the circumcentre.
fn rank_faces(mesh: &TetMesh, centers: &Centers) -> Ranking {
    let score = |face: usize| {
        let [a, b, c] = mesh.face_corners(face);
        let perimeter = (b - a).norm() + (c - b).norm() + (a - c).norm();
        let relative_shift = centers.offset_from_circumcenter(mesh, face).norm() / perimeter;

        let center = centers.faces()[face];
        // This is the most negative barycentric coordinate, or 0 for a centre inside the face.
        let outside = center.into_iter().fold(0.0, f64::min);
        Score { index: face, measure: outside - relative_shift, is_flawed: !is_inside(&center) }
    };
    let face_count = mesh.topology().faces().len();
    let mut ranking = rank((0..face_count).into_par_iter().map(score).collect(), Element::Face);

    // The measure is a distance that was negated for the ranking. The user sees the distance itself.
    for ranked in &mut ranking.worst {
        ranked.measure = ranked.measure.abs();
    }
    ranking
}

/// Sorts the worst of `scores`. `element` turns a score's index into its element.
fn rank(mut scores: Vec<Score>, element: impl Fn(usize) -> Element) -> Ranking {
    let flawed_count = scores.iter().filter(|score| score.is_flawed).count();
    if scores.len() > MAX_RANKED {
        scores.select_nth_unstable_by(MAX_RANKED, Score::worst_first);
        scores.truncate(MAX_RANKED);
    }
    scores.sort_unstable_by(Score::worst_first);
    Ranking {
        worst: scores
            .iter()
            .map(|score| RankedElement { element: element(score.index), measure: score.measure })
            .collect(),
        flawed_count,
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::centers::Method;
    use dualvol_core::{builtin, operators};

    use super::*;

    fn flaws_of_heart(method: Method) -> Flaws {
        let mesh = builtin::mesh("heart").unwrap();
        let centers = Centers::compute(&mesh, method).unwrap();
        Flaws::find(&mesh, &centers, &operators::masses(&mesh, &centers), None)
    }

    #[test]
    fn the_flawed_lead_each_list() {
        let flaws = flaws_of_heart(Method::Circumcentric);
        assert_eq!(flaws.of(Flaw::Cell).unwrap().flawed_count, 16);
        for (flaw, limit) in
            [(Flaw::Cell, 0.0), (Flaw::Tensor, -1e-6), (Flaw::Weight, -1e-7), (Flaw::Tet, POOR_ANGLE)]
        {
            let Ranking { worst, flawed_count } = flaws.of(flaw).unwrap();
            assert!(worst.is_sorted_by_key(|ranked| ranked.measure), "{flaw:?}");
            assert!(*flawed_count > 0, "{flaw:?}");
            assert_eq!(worst.partition_point(|ranked| ranked.measure < limit), MAX_RANKED.min(*flawed_count));
        }

        // `dualvol check` reports that 25.7% of the 5,568 face centres lie outside.
        assert_eq!((flaws.of(Flaw::Face).unwrap().flawed_count * 1000 + 2784) / 5568, 257);
    }

    #[test]
    fn only_the_tets_themselves_are_flawed_under_optimized() {
        let flaws = flaws_of_heart(Method::Optimized);
        for flaw in [Flaw::Cell, Flaw::Tensor, Flaw::Face] {
            assert_eq!(flaws.of(flaw).unwrap().flawed_count, 0, "{flaw:?}");
        }
        let least_angle = flaws.of(Flaw::Tet).unwrap().worst[0].measure;
        assert!(least_angle <= 2.025);
    }
}
