//! Chooses the vertices of a patch.

use std::cmp::Reverse;

use crate::mesh::Topology;
use crate::mesh::topology::TopologyExt;

/// `vertex`, all its neighbours, and further vertices ring by ring up to `count`, ascending. Of a ring that does not
/// fit, those in the most tets with the inner rings are taken.
pub(super) fn nearest_vertices(topology: &Topology, vertex: usize, count: usize) -> Vec<usize> {
    let mut chosen = topology.neighborhood(vertex, 1);
    while chosen.len() < count {
        let ring = next_ring(topology, &chosen);
        if ring.is_empty() {
            break;
        }
        chosen.extend(ring.into_iter().take(count - chosen.len()));
        chosen.sort_unstable();
    }
    chosen
}

/// The other vertices that share a tet with one of the ascending `inner` ones. Those that do so most often come first.
fn next_ring(topology: &Topology, inner: &[usize]) -> Vec<usize> {
    let tets = inner.iter().flat_map(|&vertex| topology.vertex_tets(vertex));
    let corners = tets.flat_map(|&tet| topology.tets()[tet]);
    let mut outer_corners: Vec<usize> =
        corners.filter(|corner| inner.binary_search(corner).is_err()).collect();
    outer_corners.sort_unstable();

    let mut runs: Vec<&[usize]> = outer_corners.chunk_by(|first, second| first == second).collect();
    runs.sort_by_key(|run| Reverse(run.len()));
    runs.into_iter().map(|run| run[0]).collect()
}
