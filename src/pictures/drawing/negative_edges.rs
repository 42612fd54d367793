//! Finds a dual's edges of negative weight, and picks out the worst.
//!
//! A fifth of a real mesh's edges can be negative, most of them barely. So the worst few are drawn heavy and through
//! everything, and the rest as pale hairlines.

use dualvol_core::centers::Centers;
use dualvol_core::internal::analysis::{EdgeWeight, edge_weights};
use dualvol_core::mesh::TetMesh;
use dualvol_core::operators::laplacian;

use super::visibility::Visibility;

/// How many edges are drawn heavy.
const HEAVY_EDGES: usize = 40;

/// The ends of each edge of negative weight.
pub(super) struct NegativeEdges {
    pub ascending: Vec<[usize; 2]>,
    /// By their weight divided by their length.
    worst_first: Vec<[usize; 2]>,
}

impl NegativeEdges {
    pub(super) fn find(mesh: &TetMesh, centers: &Centers) -> Self {
        let mut edges = edge_weights(&laplacian(mesh, centers));
        edges.retain(|edge| edge.is_negative);
        let ascending = edges.iter().map(|edge| edge.vertices).collect();

        let measure = |&EdgeWeight { vertices: [from, to], weight, .. }: &EdgeWeight| {
            weight / (mesh.points()[to] - mesh.points()[from]).norm()
        };
        edges.sort_by(|first, second| measure(first).total_cmp(&measure(second)));
        Self { ascending, worst_first: edges.iter().map(|edge| edge.vertices).collect() }
    }

    pub(super) fn contains(&self, ends: &[usize; 2]) -> bool {
        self.ascending.binary_search(ends).is_ok()
    }

    /// The worst of those that belong to a tet that is drawn in full colour.
    pub(super) fn heavy(&self, mesh: &TetMesh, visible: &Visibility) -> Vec<[usize; 2]> {
        let is_visible = |&[from, to]: &[usize; 2]| {
            let mut around_first = mesh.topology().vertex_tets(from).iter();
            around_first
                .any(|&tet| mesh.tets()[tet].contains(&to) && visible.tets[tet] && !visible.is_pale_tet(tet))
        };
        self.worst_first.iter().copied().filter(is_visible).take(HEAVY_EDGES).collect()
    }
}
