//! The symmetric centres that no values on edges give: one more unknown for each handle of the mesh.
//!
//! Each tet may see the edge values with a constant of its own added, so they may jump across a face, as
//! long as the jumps around every closed fan cancel. Jumps across a spanning tree of the tets can be
//! taken as zero, and what freedom then remains belongs to the handles.

use std::collections::{BTreeMap, VecDeque};

use super::fans::{Blade, Fans};
use crate::mesh::Topology;

/// A linear combination of unknowns. The weights start as integers, and nearly always stay so.
type Combination = BTreeMap<usize, f64>;

pub(super) struct Handles {
    pub count: usize,
    /// A face of each piece, where pieces join through faces.
    pub piece_faces: Vec<usize>,
    /// For `(face, handle)`, what a unit of the handle adds to the edge opposite each corner.
    pub offsets: BTreeMap<(usize, usize), [f64; 3]>,
}

impl Handles {
    pub(super) fn new(topology: &Topology, fans: &Fans) -> Self {
        let (is_known, piece_faces) = spanning_forest(topology);
        let mut jumps = Jumps::propagate(fans, is_known);
        let count = jumps.keep_independent(fans);
        let mut offsets = BTreeMap::new();
        for fan in (0..fans.len()).filter(|_| count > 0) {
            let mut offset = Combination::new();
            for blade in fans.blades(fan) {
                // A face sees its edges as its first tet does.
                if !blade.is_forward {
                    jumps.cross(blade, &mut offset);
                }
                for (&handle, &weight) in &offset {
                    offsets.entry((blade.face, handle)).or_insert([0.0; 3])[usize::from(blade.corner)] =
                        weight;
                }
                if blade.is_forward {
                    jumps.cross(blade, &mut offset);
                }
            }
        }
        Self { count, piece_faces, offsets }
    }
}

/// Which faces are on the boundary or in a breadth-first forest of the tets, and a face of each tree.
fn spanning_forest(topology: &Topology) -> (Vec<bool>, Vec<usize>) {
    let mut is_known: Vec<bool> =
        (0..topology.faces().len()).map(|face| topology.is_boundary_face(face)).collect();
    let mut is_reached = vec![false; topology.tets().len()];
    let (mut piece_faces, mut queue) = (Vec::new(), VecDeque::new());
    for root in 0..is_reached.len() {
        if !std::mem::replace(&mut is_reached[root], true) {
            piece_faces.push(topology.tet_faces()[root][0]);
            queue.push_back(root);
        }
        while let Some(tet) = queue.pop_front() {
            for face in topology.tet_faces()[tet] {
                for &neighbor in topology.face_tets(face) {
                    if !std::mem::replace(&mut is_reached[neighbor], true) {
                        is_known[face] = true;
                        queue.push_back(neighbor);
                    }
                }
            }
        }
    }
    (is_known, piece_faces)
}

/// The jump from each face's first tet to its second.
struct Jumps {
    of_face: Vec<Combination>,
    unknown_count: usize,
}

impl Jumps {
    /// A closed fan with one unknown jump fixes it. Where no fan does, a jump becomes a new unknown.
    fn propagate(fans: &Fans, mut is_known: Vec<bool>) -> Self {
        let mut jumps = Self { of_face: vec![Combination::new(); is_known.len()], unknown_count: 0 };
        let count_missing = |fan| fans.blades(fan).iter().filter(|blade| !is_known[blade.face]).count();
        let mut missing: Vec<usize> = (0..fans.len()).map(count_missing).collect();
        let mut ready: VecDeque<usize> =
            (fans.open_count..fans.len()).filter(|&fan| missing[fan] == 1).collect();
        let mut candidates = 0..is_known.len();
        loop {
            let face = if let Some(fan) = ready.pop_front() {
                let Some(last) = fans.blades(fan).iter().find(|blade| !is_known[blade.face]) else {
                    continue;
                };
                let others = jumps.around(fans.blades(fan));
                add(&mut jumps.of_face[last.face], &others, if last.is_forward { -1.0 } else { 1.0 });
                last.face
            } else if let Some(face) = candidates.find(|&face| !is_known[face]) {
                jumps.of_face[face].insert(jumps.unknown_count, 1.0);
                jumps.unknown_count += 1;
                face
            } else {
                return jumps;
            };
            is_known[face] = true;
            for fan in fans.of_face[face] {
                missing[fan] -= 1;
                if missing[fan] == 1 && fan >= fans.open_count {
                    ready.push_back(fan);
                }
            }
        }
    }

    /// Propagation can stall without a handle, as it does around a knot. The fans it did not use then tie
    /// unknowns together; this eliminates those, renumbers the rest and counts them.
    fn keep_independent(&mut self, fans: &Fans) -> usize {
        if self.unknown_count == 0 {
            return 0;
        }
        // Each relation is zero, and is filed under its highest unknown, whose weight is 1.
        let mut relations: Vec<Option<Combination>> = vec![None; self.unknown_count];
        for fan in fans.open_count..fans.len() {
            let mut sum = self.around(fans.blades(fan));
            reduce(&mut sum, &relations);
            if let Some((&highest, &pivot)) = sum.last_key_value() {
                sum.values_mut().for_each(|weight| *weight /= pivot);
                relations[highest] = Some(sum);
            }
        }
        let kept: Vec<usize> =
            (0..self.unknown_count).filter(|&unknown| relations[unknown].is_none()).collect();
        for jump in self.of_face.iter_mut().filter(|jump| !jump.is_empty()) {
            reduce(jump, &relations);
            *jump = jump
                .iter()
                .map(|(old, &weight)| (kept.partition_point(|other| other < old), weight))
                .collect();
        }
        kept.len()
    }

    fn cross(&self, blade: &Blade, sum: &mut Combination) {
        add(sum, &self.of_face[blade.face], if blade.is_forward { 1.0 } else { -1.0 });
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
