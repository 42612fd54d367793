//! Where a mesh's edge form has more unknowns than one for each edge: at edges with several fans, and at handles.
//!
//! A patch has just one unknown for each edge. One that would need more cannot reach the optimum, and a whole solve
//! must take its place.

use std::collections::{BTreeMap, HashMap};

use super::fans::Fans;
use super::handles::Handles;
use super::jumps::Combination;
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Geometry, Topology};
use crate::noise::signed_noise;
use crate::progress::{Cancelled, Progress};

/// The jumps around a loop of tets cancel if their sum is no larger than this.
const CANCELLED_SUM: f64 = 1e-9;

/// The little of a mesh's fans and handles that tells whether a patch needs them. On most meshes it is empty.
#[derive(Default)]
pub(super) struct ExtraUnknowns {
    /// The edges with several fans, each as its two vertices.
    pinched_edges: Vec<[u32; 2]>,
    /// For each face on a handle's cut, the jump from its first tet to its second, when every handle has a random
    /// value.
    jumps: BTreeMap<usize, f64>,
}

impl ExtraUnknowns {
    pub(super) fn new(topology: &Topology, fans: &Fans, handles: &Handles) -> Self {
        let jumps = handles.cuts.iter().map(|(&face, jump)| (face, at_random_values(jump))).collect();
        Self { pinched_edges: pinched_edges(topology, fans), jumps }
    }

    /// Finds the fans and the handles first, for a caller that does not have them.
    pub(super) fn of_mesh(mesh: &dyn Geometry, progress: &Progress) -> Result<Self, Cancelled> {
        let fans = Fans::new(mesh.topology(), progress)?;
        let handles = Handles::new(mesh, &fans, progress)?;
        Ok(Self::new(mesh.topology(), &fans, &handles))
    }

    /// Whether a patch of these ascending vertices would free a pinched edge, or close a loop around a hole.
    pub(super) fn are_needed_by(&self, topology: &Topology, vertices: &[usize]) -> bool {
        let is_free =
            |ends: &[u32; 2]| ends.iter().all(|&end| vertices.binary_search(&(end as usize)).is_ok());
        if self.pinched_edges.iter().any(is_free) {
            return true;
        }
        !self.jumps.is_empty() && self.has_loop_around_hole(topology, vertices)
    }

    /// Whether the tets around these vertices hold a loop along which the jumps do not cancel. A depth-first search
    /// sums the jumps on its way to each tet, and looks for two ways that disagree.
    fn has_loop_around_hole(&self, topology: &Topology, vertices: &[usize]) -> bool {
        let tets = topology.tets_around(vertices);
        let mut sums: HashMap<usize, Option<f64>> = tets.iter().map(|&tet| (tet, None)).collect();
        for root in tets {
            let mut stack = vec![(root, sums[&root].unwrap_or(0.0))];
            while let Some((tet, sum)) = stack.pop() {
                // A tet outside the patch has no entry.
                let Some(known_sum) = sums.get_mut(&tet) else { continue };
                match known_sum.replace(sum) {
                    Some(earlier) if (earlier - sum).abs() > CANCELLED_SUM => return true,
                    Some(_) => {}
                    None => self.push_neighbors(topology, tet, sum, &mut stack),
                }
            }
        }
        false
    }

    /// Pushes each neighbour of `tet`, together with `sum` plus the jump on the way there.
    fn push_neighbors(&self, topology: &Topology, tet: usize, sum: f64, stack: &mut Vec<(usize, f64)>) {
        for face in topology.tet_faces()[tet] {
            let &[first, second] = topology.face_tets(face) else { continue };
            let jump = self.jumps.get(&face).copied().unwrap_or(0.0);
            stack.push(if tet == first { (second, sum + jump) } else { (first, sum - jump) });
        }
    }
}

/// The value of a jump when each handle has a fixed random value. The jumps of different handles then do not cancel.
fn at_random_values(jump: &Combination) -> f64 {
    jump.iter().map(|(&handle, weight)| weight * signed_noise(1, handle as u64)).sum()
}

/// The edges with several fans. One with more than two is listed more than once.
fn pinched_edges(topology: &Topology, fans: &Fans) -> Vec<[u32; 2]> {
    if fans.len() <= topology.edges().len() {
        return Vec::new();
    }
    let mut edges: Vec<[u32; 2]> = fans.edge_ends.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    edges.sort_unstable();
    edges.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect()
}
