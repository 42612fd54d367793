//! The symmetric centres that no values on edges give: one more unknown for each handle of the mesh.
//!
//! Each tet may see the edge values with a constant of its own added, so they may jump across a face, as
//! long as the jumps around every closed fan cancel. Jumps across a spanning tree of the tets can be
//! taken as zero, and what freedom then remains belongs to the handles.

use std::collections::{BTreeMap, VecDeque};

use rayon::prelude::*;

use super::face::levels;
use super::fans::{Blade, Fans};
use crate::mesh::Geometry;
use crate::mesh::topology::{TopologyExt, sorted_unique};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// A linear combination of unknowns. The weights start as integers, and nearly always stay so.
type Combination = BTreeMap<usize, f64>;

/// For `(face, handle)`, what a unit of the handle adds to the edge opposite each corner.
pub(super) type Offsets = BTreeMap<(usize, usize), [f64; 3]>;

#[derive(Default)]
pub(super) struct Handles {
    pub count: usize,
    pub offsets: Offsets,
    /// For each face that a handle's cut passes, the jump from its first tet to its second.
    pub cuts: BTreeMap<usize, Combination>,
}

impl Handles {
    pub(super) fn new(mesh: &dyn Geometry, fans: &Fans, progress: &Progress) -> Result<Self, Cancelled> {
        let mut jumps = Jumps::propagate(fans, spanning_forest(mesh, progress)?, progress)?;
        let count = jumps.keep_independent(fans, progress)?;
        let mut offsets = BTreeMap::new();
        for fan in jumps.cut_fans(fans) {
            progress.check()?;
            let mut offset = Combination::new();
            for blade in fans.blades(fan) {
                // A face sees its edges as its first tet does.
                if !blade.is_forward() {
                    jumps.cross(blade, &mut offset);
                }
                for (&handle, &weight) in &offset {
                    offsets.entry((blade.face(), handle)).or_insert([0.0; 3])[blade.corner()] = weight;
                }
                if blade.is_forward() {
                    jumps.cross(blade, &mut offset);
                }
            }
        }
        Ok(Self { count, offsets, cuts: jumps.of_face })
    }
}

/// Which faces are on the boundary or in a breadth-first forest of the tets.
///
/// It passes through much smaller faces first, so the cuts keep to the coarse parts of a graded mesh. In a
/// fine part the jump would swamp the differences beside it.
fn spanning_forest(mesh: &dyn Geometry, progress: &Progress) -> Result<Vec<bool>, Cancelled> {
    let topology = mesh.topology();
    let size = |face: usize| {
        let [a, b, c] = mesh.face_corners(face);
        (b - a).norm_squared() + (c - a).norm_squared()
    };
    let levels = levels(&(0..topology.faces().len()).into_par_iter().map(size).collect::<Vec<_>>());
    let mut is_known: Vec<bool> = (0..levels.len()).map(|face| topology.is_boundary_face(face)).collect();
    let mut is_reached = vec![false; topology.tets().len()];
    let mut queues = BTreeMap::<u8, VecDeque<(usize, Option<usize>)>>::new();
    for root in 0..is_reached.len() {
        let mut next = Some((root, None));
        while let Some((tet, entrance)) = next {
            progress.check()?;
            if !std::mem::replace(&mut is_reached[tet], true) {
                entrance.into_iter().for_each(|face| is_known[face] = true);
                for face in topology.tet_faces()[tet] {
                    for &neighbor in topology.face_tets(face).iter().filter(|&&other| !is_reached[other]) {
                        queues.entry(levels[face]).or_default().push_back((neighbor, Some(face)));
                    }
                }
            }
            next = queues.values_mut().find_map(VecDeque::pop_front);
        }
    }
    Ok(is_known)
}

/// The jump from each face's first tet to its second, where there is one.
#[derive(Default)]
struct Jumps {
    of_face: BTreeMap<usize, Combination>,
    unknown_count: usize,
}

impl Jumps {
    /// A closed fan with one unknown jump fixes it. Where no fan does, a jump becomes a new unknown.
    fn propagate(fans: &Fans, mut is_known: Vec<bool>, progress: &Progress) -> Result<Self, Cancelled> {
        let mut jumps = Self::default();
        let count_missing = |fan| fans.blades(fan).iter().filter(|blade| !is_known[blade.face()]).count();
        let mut missing: Vec<usize> = (0..fans.len()).into_par_iter().map(count_missing).collect();
        let mut is_cut = vec![false; fans.len()];
        let mut ready: VecDeque<usize> =
            (fans.open_count..fans.len()).filter(|&fan| missing[fan] == 1).collect();
        let mut candidates = 0..is_known.len();
        loop {
            progress.check()?;
            let (face, jump) = if let Some(fan) = ready.pop_front() {
                let Some(last) = fans.blades(fan).iter().find(|blade| !is_known[blade.face()]) else {
                    continue;
                };
                let mut jump = Combination::new();
                if is_cut[fan] {
                    add(
                        &mut jump,
                        &jumps.around(fans.blades(fan)),
                        if last.is_forward() { -1.0 } else { 1.0 },
                    );
                }
                (last.face(), jump)
            } else if let Some(face) = candidates.find(|&face| !is_known[face]) {
                jumps.unknown_count += 1;
                (face, Combination::from([(jumps.unknown_count - 1, 1.0)]))
            } else {
                return Ok(jumps);
            };
            is_known[face] = true;
            let own_fans = fans.of_face[face].map(|fan| fan as usize);
            if !jump.is_empty() {
                own_fans.iter().for_each(|&fan| is_cut[fan] = true);
                jumps.of_face.insert(face, jump);
            }
            for fan in own_fans {
                missing[fan] -= 1;
                if missing[fan] == 1 && fan >= fans.open_count {
                    ready.push_back(fan);
                }
            }
        }
    }

    /// Propagation can stall without a handle, as it does around a knot. The fans it did not use then tie
    /// unknowns together; this eliminates those, renumbers the rest and counts them.
    fn keep_independent(&mut self, fans: &Fans, progress: &Progress) -> Result<usize, Cancelled> {
        // Each relation is zero, and is filed under its highest unknown, whose weight is 1.
        let mut relations: Vec<Option<Combination>> = vec![None; self.unknown_count];
        for fan in self.cut_fans(fans).into_iter().filter(|&fan| fan >= fans.open_count) {
            progress.check()?;
            let mut sum = self.around(fans.blades(fan));
            reduce(&mut sum, &relations);
            if let Some((&highest, &pivot)) = sum.last_key_value() {
                sum.values_mut().for_each(|weight| *weight /= pivot);
                relations[highest] = Some(sum);
            }
        }
        let kept: Vec<usize> =
            (0..self.unknown_count).filter(|&unknown| relations[unknown].is_none()).collect();
        for jump in self.of_face.values_mut() {
            reduce(jump, &relations);
            *jump = jump
                .iter()
                .map(|(old, &weight)| (kept.partition_point(|other| other < old), weight))
                .collect();
        }
        self.of_face.retain(|_, jump| !jump.is_empty());
        Ok(kept.len())
    }

    /// The fans with a jump in them, ascending.
    fn cut_fans(&self, fans: &Fans) -> Vec<usize> {
        sorted_unique(self.of_face.keys().flat_map(|&face| fans.of_face[face]).map(|fan| fan as usize))
    }

    fn cross(&self, blade: &Blade, sum: &mut Combination) {
        if let Some(jump) = self.of_face.get(&blade.face()) {
            add(sum, jump, if blade.is_forward() { 1.0 } else { -1.0 });
        }
    }

    fn around(&self, blades: &[Blade]) -> Combination {
        let mut sum = Combination::new();
        blades.iter().for_each(|blade| self.cross(blade, &mut sum));
        sum
    }
}

fn add(sum: &mut Combination, term: &Combination, factor: f64) {
    for (&unknown, &weight) in term {
        let total = sum.entry(unknown).or_default();
        *total += factor * weight;
        if total.abs() < 1e-9 {
            sum.remove(&unknown);
        }
    }
}

/// Substitutes away every unknown that has a relation.
fn reduce(sum: &mut Combination, relations: &[Option<Combination>]) {
    while let Some((relation, weight)) =
        sum.iter().rev().find_map(|(&unknown, &weight)| Some((relations[unknown].as_ref()?, weight)))
    {
        add(sum, relation, -weight);
    }
}
