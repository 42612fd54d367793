//! A whole solve, kept so that the mesh with a few vertices moved can be solved around those alone.
//!
//! A move disturbs the centres as a dipole does, less by the cube of the distance. Holding the far ones leaves
//! an error about as large as the change beside them, so the patch grows until that change is negligible.
//! Every answer starts from the whole solve and none from another patch, so errors do not add up.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, OnceLock};

use super::STAGE;
use super::fans::Fans;
use super::handles::Handles;
use super::patch::{MARGIN, Patch, nearest_vertices};
use crate::centers::Centers;
use crate::linear::tiled::Interrupted;
use crate::mesh::topology::{TopologyExt, sorted_unique};
use crate::mesh::{TetMesh, Topology};
use crate::noise::signed_noise;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// How many vertices around each moved one the first patch has.
const FIRST_SIZE: usize = 1200;

/// The most that a face on the patch's rim may move, in its own edge lengths.
const MAX_RIM_CHANGE: f64 = 2e-4;

/// With more than this share of the vertices in the patch, a whole solve is the better buy.
const MAX_SHARE: f64 = 0.4;

pub struct Baseline {
    mesh: Arc<TetMesh>,
    centers: Centers,
    oddities: OnceLock<Oddities>,
}

impl Baseline {
    /// `centers` must be the optimized ones of `mesh`.
    pub fn new(mesh: Arc<TetMesh>, centers: Centers) -> Self {
        Self { mesh, centers, oddities: OnceLock::new() }
    }

    /// Its own centres, if `mesh` has the very same points.
    pub fn centers_of(&self, mesh: &TetMesh) -> Option<&Centers> {
        (self.has_tets_of(mesh) && self.mesh.points() == mesh.points()).then_some(&self.centers)
    }

    fn has_tets_of(&self, mesh: &TetMesh) -> bool {
        std::ptr::eq(self.mesh.topology(), mesh.topology())
    }

    /// The optimized centres of `mesh`, unless a whole solve would be about as quick. They are within a few 1e-4
    /// edge lengths of a whole solve's, and so are not the same bits.
    pub fn resolve(&self, mesh: &TetMesh, progress: &Progress) -> Result<Option<Centers>, Cancelled> {
        if !self.has_tets_of(mesh) {
            return Ok(None);
        }
        match rayon::scope(|_| self.grow_patch(mesh, progress)) {
            Ok(centers) => Ok(centers),
            Err(Interrupted::Cancelled(cancelled)) => Err(cancelled),
            Err(Interrupted::TooLarge(_)) => Ok(None),
        }
    }

    fn grow_patch(&self, mesh: &TetMesh, progress: &Progress) -> Result<Option<Centers>, Interrupted> {
        let topology = mesh.topology();
        let previous =
            |vertex: usize| Some(self.mesh.points()[vertex]).filter(|old| *old != mesh.points()[vertex]);
        let moved: Vec<usize> =
            topology.used_vertices().filter(|&vertex| previous(vertex).is_some()).collect();
        let budget = MAX_SHARE * topology.used_vertices().count() as f64;
        let mut size = FIRST_SIZE;
        while !moved.is_empty() && (moved.len() * size) as f64 <= budget {
            progress.report(STAGE, 0.0)?;
            let vertices =
                sorted_unique(moved.iter().flat_map(|&vertex| nearest_vertices(topology, vertex, size)));
            let solve = || {
                let patch = Patch::new(mesh, &vertices, previous, &self.centers);
                let solved = patch.solve(|method| method.has_converged(patch.scale(), MARGIN), progress);
                solved.map(|solved| Some((solved?, patch)))
            };
            let (solved, oddities) = rayon::join(solve, || self.oddities(progress));
            let (Some((solved, patch)), oddities) = (solved?, oddities?) else { break };
            if oddities.lie_among(topology, &vertices) {
                break;
            }
            let excess = patch.change_on_rim(&solved) / (MAX_RIM_CHANGE * patch.scale());
            if excess <= 1.0 {
                let mut centers = self.centers.clone();
                patch.apply(&solved, mesh, &moved, &mut centers);
                return Ok(Some(centers));
            }
            // The change falls about as one over the number of vertices.
            size = (size as f64 * (1.5 * excess).max(2.0)).min(budget + 1.0) as usize + 1;
        }
        Ok(None)
    }

    fn oddities(&self, progress: &Progress) -> Result<&Oddities, Cancelled> {
        if let Some(known) = self.oddities.get() {
            return Ok(known);
        }
        Oddities::new(&self.mesh, progress).map(|found| self.oddities.get_or_init(|| found))
    }
}

/// Where the mesh has unknowns that a patch, with its one for each edge, would lack.
struct Oddities {
    /// The edges with several fans.
    pinches: Vec<[u32; 2]>,
    /// For each face on a handle's cut, a random mix of the handles' jumps from its first tet to its second.
    jumps: BTreeMap<usize, f64>,
}

impl Oddities {
    fn new(mesh: &TetMesh, progress: &Progress) -> Result<Self, Cancelled> {
        let fans = Fans::new(mesh.topology(), progress)?;
        let mix = |(&handle, weight): (&usize, &f64)| weight * signed_noise(1, handle as u64);
        let cuts = Handles::new(mesh, &fans, progress)?.cuts;
        let jumps = cuts.into_iter().map(|(face, jump)| (face, jump.iter().map(mix).sum())).collect();
        let mut edges = if fans.len() > mesh.topology().edges().len() { fans.ends } else { Vec::new() };
        edges.iter_mut().for_each(|ends| ends.sort_unstable());
        edges.sort_unstable();
        Ok(Self {
            pinches: edges.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0]).collect(),
            jumps,
        })
    }

    /// Whether the tets around these ascending vertices have a pinch, or close a loop around a hole.
    fn lie_among(&self, topology: &Topology, vertices: &[usize]) -> bool {
        let is_free =
            |ends: &[u32; 2]| ends.iter().all(|&end| vertices.binary_search(&(end as usize)).is_ok());
        self.pinches.iter().any(is_free) || (!self.jumps.is_empty() && self.has_loop(topology, vertices))
    }

    /// Around such a loop the jumps do not cancel.
    fn has_loop(&self, topology: &Topology, vertices: &[usize]) -> bool {
        let tets = topology.tets_around(vertices);
        let mut sums: HashMap<usize, Option<f64>> = tets.iter().map(|&tet| (tet, None)).collect();
        for root in tets {
            let mut open = vec![(root, sums[&root].unwrap_or(0.0))];
            while let Some((tet, sum)) = open.pop() {
                match sums.get_mut(&tet).map(|known| known.replace(sum)) {
                    Some(Some(known)) if (known - sum).abs() > 1e-9 => return true,
                    Some(None) => open.extend(topology.tet_faces()[tet].into_iter().filter_map(|face| {
                        let &[first, second] = topology.face_tets(face) else { return None };
                        let jump = self.jumps.get(&face).unwrap_or(&0.0);
                        Some(if tet == first { (second, sum + jump) } else { (first, sum - jump) })
                    })),
                    _ => {}
                }
            }
        }
        false
    }
}
