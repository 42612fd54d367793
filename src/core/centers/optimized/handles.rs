//! The symmetric centres that no values on edges give: one more unknown for each handle of the mesh. See "The edge
//! form" in `docs/methods.md`.
//!
//! Each tet may see the edge values with a constant of its own added. The values may therefore *jump* across a face, as
//! long as the jumps around every closed fan cancel. The handles are found in three steps:
//!
//! 1. The jumps across a spanning forest of the tets are taken as zero, which loses nothing.
//! 2. [`Jumps`] solves for the other jumps. What freedom remains belongs to the handles, and the faces where a
//!    handle's jump is not zero form a surface that *cuts* it.
//! 3. A walk around each fan that a cut passes sums the jumps into *offsets* of the values that its faces see.

use std::collections::{BTreeMap, VecDeque};

use rayon::prelude::*;

use super::fans::Fans;
use super::jumps::{Combination, Jumps};
use super::size_levels::size_levels;
use crate::mesh::Geometry;
use crate::mesh::topology::TopologyExt;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// For `(face, handle)`, what a unit of the handle adds to the value on the edge opposite each corner.
type Offsets = BTreeMap<(usize, usize), [f64; 3]>;

/// The handles of a mesh. The default is none.
#[derive(Default)]
pub(super) struct Handles {
    pub count: usize,
    offsets: Offsets,
    /// For each face on a handle's cut, the jump from its first tet to its second.
    pub cuts: BTreeMap<usize, Combination>,
}

impl Handles {
    pub(super) fn new(mesh: &dyn Geometry, fans: &Fans, progress: &Progress) -> Result<Self, Cancelled> {
        let jumps = Jumps::solve(fans, faces_without_jumps(mesh, progress)?, progress)?;
        let mut offsets = Offsets::new();
        for fan in jumps.cut_fans(fans) {
            progress.check()?;
            add_offsets_around(fan, fans, &jumps, &mut offsets);
        }
        Ok(Self { count: jumps.unknown_count, offsets, cuts: jumps.of_face })
    }

    /// Each handle that this face depends on, and what a unit of it adds to the value on the edge opposite each corner.
    pub(super) fn offsets_in(&self, face: usize) -> impl Iterator<Item = (usize, [f64; 3])> {
        self.offsets.range((face, 0)..(face + 1, 0)).map(|(&(_, handle), &offsets)| (handle, offsets))
    }
}

/// Walks around a fan, and records for each face the sum of the jumps so far.
fn add_offsets_around(fan: usize, fans: &Fans, jumps: &Jumps, offsets: &mut Offsets) {
    let mut sum = Combination::new();
    for &fan_face in fans.faces(fan) {
        // A face sees its edges as its first tet does, which a backward walk enters only by crossing the face.
        if !fan_face.is_forward() {
            jumps.add_crossing(fan_face, &mut sum);
        }
        for (&handle, &weight) in &sum {
            offsets.entry((fan_face.face(), handle)).or_insert([0.0; 3])[fan_face.corner()] = weight;
        }
        if fan_face.is_forward() {
            jumps.add_crossing(fan_face, &mut sum);
        }
    }
}

/// A tet that the search for a spanning forest has found.
struct Visit {
    tet: usize,
    /// The face through which it was found. A root has none.
    entrance: Option<usize>,
}

/// For each face, whether it is on the boundary or in a breadth-first spanning forest of the tets.
///
/// The search passes through much smaller faces first, so the cuts keep to the coarse parts of a graded mesh. In a
/// fine part the jump would swamp the differences beside it.
fn faces_without_jumps(mesh: &dyn Geometry, progress: &Progress) -> Result<Vec<bool>, Cancelled> {
    let topology = mesh.topology();
    let levels = face_levels(mesh);
    let mut has_no_jump: Vec<bool> = (0..levels.len()).map(|face| topology.is_boundary_face(face)).collect();
    let mut is_reached = vec![false; topology.tets().len()];
    let mut queues_by_level = BTreeMap::<u8, VecDeque<Visit>>::new();
    for root in 0..is_reached.len() {
        let mut next = Some(Visit { tet: root, entrance: None });
        while let Some(Visit { tet, entrance }) = next {
            progress.check()?;
            if !is_reached[tet] {
                is_reached[tet] = true;
                if let Some(face) = entrance {
                    has_no_jump[face] = true;
                }
                for face in topology.tet_faces()[tet] {
                    for &neighbor in topology.face_tets(face).iter().filter(|&&other| !is_reached[other]) {
                        let queue = queues_by_level.entry(levels[face]).or_default();
                        queue.push_back(Visit { tet: neighbor, entrance: Some(face) });
                    }
                }
            }
            next = queues_by_level.values_mut().find_map(VecDeque::pop_front);
        }
    }
    Ok(has_no_jump)
}

/// The level of each face's size, which is lower for smaller faces.
fn face_levels(mesh: &dyn Geometry) -> Vec<u8> {
    let size_of_face = |face: usize| {
        let [a, b, c] = mesh.face_corners(face);
        (b - a).norm_squared() + (c - a).norm_squared()
    };
    let sizes: Vec<f64> = (0..mesh.topology().faces().len()).into_par_iter().map(size_of_face).collect();
    size_levels(&sizes)
}
