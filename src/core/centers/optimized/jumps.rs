//! Solves for the jumps of the edge values across faces, under the condition that those around each closed fan cancel.
//! Every jump comes out as a combination of a few free unknowns, one for each of the mesh's
//! [`handles`](super::handles).
//!
//! Propagation does nearly all the work: a closed fan with only one undetermined jump determines it. Where no fan is
//! in that state, a jump becomes a new unknown. Gaussian elimination then removes any unknowns that were not needed.

use std::collections::{BTreeMap, VecDeque};

use rayon::prelude::*;

use super::fans::{FanFace, Fans};
use crate::mesh::topology::sorted_unique;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// A weight that is smaller than this has cancelled.
const NEGLIGIBLE_WEIGHT: f64 = 1e-9;

/// A linear combination, as the weight of each unknown in it. The weights start as integers, and nearly always stay so.
pub(super) type Combination = BTreeMap<usize, f64>;

/// The jumps across all faces.
#[derive(Default)]
pub(super) struct Jumps {
    /// The jump from a face's first tet to its second, for the faces where it is not zero.
    pub of_face: BTreeMap<usize, Combination>,
    pub unknown_count: usize,
}

impl Jumps {
    /// The most general jumps that are zero on the faces that `has_no_jump` marks.
    pub(super) fn solve(fans: &Fans, has_no_jump: Vec<bool>, progress: &Progress) -> Result<Self, Cancelled> {
        let mut jumps = Propagation::new(fans, has_no_jump).run(progress)?;
        let relations = jumps.find_relations(fans, progress)?;
        jumps.eliminate_dependent_unknowns(&relations);
        Ok(jumps)
    }

    /// The fans with a jump in them, ascending.
    pub(super) fn cut_fans(&self, fans: &Fans) -> Vec<usize> {
        sorted_unique(self.of_face.keys().flat_map(|&face| fans.of_face[face]).map(|fan| fan as usize))
    }

    /// Adds to `sum` the jump that a walk makes as it crosses this face.
    pub(super) fn add_crossing(&self, fan_face: FanFace, sum: &mut Combination) {
        if let Some(jump) = self.of_face.get(&fan_face.face()) {
            add_multiple(sum, jump, crossing_sign(fan_face));
        }
    }

    /// The sum of the jumps on a walk through a fan's faces.
    fn sum_around(&self, fan_faces: &[FanFace]) -> Combination {
        let mut sum = Combination::new();
        for &fan_face in fan_faces {
            self.add_crossing(fan_face, &mut sum);
        }
        sum
    }

    /// Propagation can stall without a handle, as it does around a knot. The fans that it did not use then give
    /// *relations*: combinations of the unknowns that must be zero. Each relation is returned at the index of its
    /// highest unknown, whose weight is 1.
    fn find_relations(
        &self,
        fans: &Fans,
        progress: &Progress,
    ) -> Result<Vec<Option<Combination>>, Cancelled> {
        let mut relations = vec![None; self.unknown_count];
        for fan in self.cut_fans(fans).into_iter().filter(|&fan| fans.is_closed(fan)) {
            progress.check()?;
            let mut relation = self.sum_around(fans.faces(fan));
            substitute(&mut relation, &relations);
            if let Some((&highest, &pivot)) = relation.last_key_value() {
                for weight in relation.values_mut() {
                    *weight /= pivot;
                }
                relations[highest] = Some(relation);
            }
        }
        Ok(relations)
    }

    /// Substitutes away the unknowns that have a relation, and renumbers the rest.
    fn eliminate_dependent_unknowns(&mut self, relations: &[Option<Combination>]) {
        let independent: Vec<usize> =
            (0..self.unknown_count).filter(|&unknown| relations[unknown].is_none()).collect();
        let new_number = |unknown: usize| independent.partition_point(|&other| other < unknown);
        for jump in self.of_face.values_mut() {
            substitute(jump, relations);
            *jump = jump.iter().map(|(&unknown, &weight)| (new_number(unknown), weight)).collect();
        }
        self.of_face.retain(|_, jump| !jump.is_empty());
        self.unknown_count = independent.len();
    }
}

/// The state of the propagation, which determines the faces' jumps one by one.
struct Propagation<'a> {
    fans: &'a Fans,
    jumps: Jumps,
    /// For each face, whether its jump is determined.
    is_determined: Vec<bool>,
    /// For each fan, how many of its faces' jumps are not determined.
    undetermined_counts: Vec<usize>,
    /// For each fan, whether one of its faces has a jump that is not zero.
    is_cut: Vec<bool>,
    /// The closed fans that have come down to one undetermined jump.
    ready_fans: VecDeque<usize>,
}

impl<'a> Propagation<'a> {
    fn new(fans: &'a Fans, is_determined: Vec<bool>) -> Self {
        let count_undetermined =
            |fan| fans.faces(fan).iter().filter(|fan_face| !is_determined[fan_face.face()]).count();
        let undetermined_counts: Vec<usize> =
            (0..fans.len()).into_par_iter().map(count_undetermined).collect();
        let ready_fans =
            (0..fans.len()).filter(|&fan| fans.is_closed(fan) && undetermined_counts[fan] == 1).collect();
        Self {
            fans,
            jumps: Jumps::default(),
            is_determined,
            undetermined_counts,
            is_cut: vec![false; fans.len()],
            ready_fans,
        }
    }

    fn run(mut self, progress: &Progress) -> Result<Jumps, Cancelled> {
        let mut unscanned_faces = 0..self.is_determined.len();
        loop {
            progress.check()?;
            if let Some(fan) = self.ready_fans.pop_front() {
                self.complete_fan(fan);
            } else if let Some(face) = unscanned_faces.find(|&face| !self.is_determined[face]) {
                self.add_unknown(face);
            } else {
                return Ok(self.jumps);
            }
        }
    }

    /// Gives a fan's last undetermined face the jump that cancels the others, unless another fan has determined it.
    fn complete_fan(&mut self, fan: usize) {
        let fan_faces = self.fans.faces(fan);
        let Some(&last) = fan_faces.iter().find(|fan_face| !self.is_determined[fan_face.face()]) else {
            return;
        };
        let mut jump = Combination::new();
        if self.is_cut[fan] {
            add_multiple(&mut jump, &self.jumps.sum_around(fan_faces), -crossing_sign(last));
        }
        self.determine(last.face(), jump);
    }

    /// Makes this face's jump a new unknown.
    fn add_unknown(&mut self, face: usize) {
        let unknown = self.jumps.unknown_count;
        self.jumps.unknown_count += 1;
        self.determine(face, Combination::from([(unknown, 1.0)]));
    }

    /// Records a face's jump, and queues those of its fans that then have one undetermined jump left.
    #[inline]
    fn determine(&mut self, face: usize, jump: Combination) {
        self.is_determined[face] = true;
        let own_fans = self.fans.of_face[face].map(|fan| fan as usize);
        if !jump.is_empty() {
            for fan in own_fans {
                self.is_cut[fan] = true;
            }
            self.jumps.of_face.insert(face, jump);
        }
        for fan in own_fans {
            self.undetermined_counts[fan] -= 1;
            if self.undetermined_counts[fan] == 1 && self.fans.is_closed(fan) {
                self.ready_fans.push_back(fan);
            }
        }
    }
}

/// The sign with which a walk around a fan meets this face's jump.
fn crossing_sign(fan_face: FanFace) -> f64 {
    if fan_face.is_forward() { 1.0 } else { -1.0 }
}

/// Adds `factor` times `term` to `sum`, and removes the unknowns that cancel.
fn add_multiple(sum: &mut Combination, term: &Combination, factor: f64) {
    for (&unknown, &weight) in term {
        let total = sum.entry(unknown).or_default();
        *total += factor * weight;
        if total.abs() < NEGLIGIBLE_WEIGHT {
            sum.remove(&unknown);
        }
    }
}

/// Substitutes away every unknown that has a relation, the highest first.
fn substitute(combination: &mut Combination, relations: &[Option<Combination>]) {
    while let Some((relation, weight)) = highest_dependent(combination, relations) {
        add_multiple(combination, relation, -weight);
    }
}

/// The relation and the weight of the highest unknown in `combination` that has a relation.
fn highest_dependent<'a>(
    combination: &Combination,
    relations: &'a [Option<Combination>],
) -> Option<(&'a Combination, f64)> {
    for (&unknown, &weight) in combination.iter().rev() {
        if let Some(relation) = &relations[unknown] {
            return Some((relation, weight));
        }
    }
    None
}
