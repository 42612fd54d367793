//! Works out which tets and triangles of the assembled mesh a set holds.
//!
//! A set lists tags and other sets. What those mean depends on the instance in which the set is looked at,
//! and a name such as `instance.set` reaches into another instance.

use std::collections::{HashMap, HashSet};

use super::sets::{ScopeSets, SetMember, TagRange};
use crate::formats::number;
use crate::formats::numbering::Numbering;

/// Sets may name each element this many times over. Sets of sets could otherwise take for ever.
const VISITS_PER_ELEMENT: usize = 256;

/// Every mesh is allowed this many more visits, however small it is.
const SPARE_VISITS: usize = 1 << 22;

/// The error for sets that name their elements more often than the limit allows.
pub(super) struct TooManyVisits;

/// What is kept of a scope in order to label its copies.
pub(super) struct ScopeCatalog {
    /// A part's name as the deck spells it. It is empty for any other scope.
    pub part_name: String,
    pub sets: ScopeSets,
    /// The tags of the scope's tets, followed by those of its triangles.
    pub element_tags: Vec<i64>,
    pub tet_count: usize,
}

/// A stretch of the assembled mesh: an instance, a part of a deck that has no instances, or the top level.
pub(super) struct Occurrence {
    /// The instance's name, in upper case.
    pub instance: Option<String>,
    /// The part's name, if there are several parts to tell apart.
    pub part: Option<String>,
    pub copies: Vec<ScopeCopy>,
}

impl Occurrence {
    /// The name that a label gets for one of this occurrence's sets or surfaces.
    pub(super) fn qualified_name(&self, name: &str) -> String {
        match &self.part {
            Some(part) => format!("{part}.{name}"),
            None => name.to_owned(),
        }
    }
}

/// Says where the elements of one copy of a scope begin in the assembled mesh.
#[derive(Clone, Copy)]
pub(super) struct ScopeCopy {
    pub scope: usize,
    pub first_tet: usize,
    pub first_triangle: usize,
}

/// An element by its index in the assembled mesh.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MeshElement {
    Tet(usize),
    Triangle(usize),
}

/// Finds the elements of sets, within one limit on the work for all of them. Its methods take an occurrence
/// by its index.
pub(super) struct SetResolver<'a> {
    /// The catalogue of each scope.
    catalogs: &'a [ScopeCatalog],
    /// For each scope, the way from a tag to its index in [`ScopeCatalog::element_tags`].
    numberings: Vec<Numbering>,
    occurrences: &'a [Occurrence],
    occurrence_by_instance: HashMap<&'a str, usize>,
    visits_left: usize,
}

impl<'a> SetResolver<'a> {
    /// `element_count` is the number of tets and triangles in the assembled mesh.
    pub(super) fn new(
        catalogs: &'a [ScopeCatalog],
        occurrences: &'a [Occurrence],
        element_count: usize,
    ) -> Self {
        let mut occurrence_by_instance = HashMap::new();
        for (index, occurrence) in occurrences.iter().enumerate() {
            if let Some(instance) = &occurrence.instance {
                occurrence_by_instance.insert(instance.as_str(), index);
            }
        }
        Self {
            catalogs,
            numberings: catalogs.iter().map(|catalog| Numbering::from_tags(&catalog.element_tags)).collect(),
            occurrences,
            occurrence_by_instance,
            visits_left: SPARE_VISITS + VISITS_PER_ELEMENT * element_count,
        }
    }

    pub(super) fn occurrences(&self) -> &'a [Occurrence] {
        self.occurrences
    }

    /// The sets of each scope that an occurrence copies.
    pub(super) fn sets_of(&self, occurrence: usize) -> impl Iterator<Item = &'a ScopeSets> + use<'a> {
        let catalogs = self.catalogs;
        self.occurrences[occurrence].copies.iter().map(move |copy| &catalogs[copy.scope].sets)
    }

    /// The indices of all tets of an occurrence.
    pub(super) fn tets_of(&self, occurrence: usize) -> impl Iterator<Item = usize> {
        let copies = &self.occurrences[occurrence].copies;
        copies.iter().flat_map(|copy| copy.first_tet..copy.first_tet + self.catalogs[copy.scope].tet_count)
    }

    /// The elements that `members` stand for in an occurrence, in ascending order and each once.
    ///
    /// Sets within sets are followed depth first. Each is expanded only once, which also ends any loop.
    pub(super) fn elements_of(
        &mut self,
        occurrence: usize,
        members: &[SetMember],
    ) -> Result<Vec<MeshElement>, TooManyVisits> {
        let mut elements = Vec::new();
        let mut expanded_sets = HashSet::new();
        let mut stack: Vec<_> = members.iter().rev().map(|member| (occurrence, member)).collect();

        while let Some((occurrence, member)) = stack.pop() {
            self.spend_visits(1)?;
            match member {
                SetMember::Elements { instance, range } => {
                    if let Some(owner) = self.owner_of_tags(occurrence, instance.as_deref()) {
                        self.add_range(owner, *range, &mut elements)?;
                    }
                }
                SetMember::Named(name) => {
                    let (owner, name) = self.split_off_instance(occurrence, name);
                    if let Some(tag) = number::integer(name.as_bytes()) {
                        self.add_range(owner, TagRange::single(tag), &mut elements)?;
                    } else if expanded_sets.insert((owner, name)) {
                        for set in self.sets_of(owner).filter_map(|sets| sets.find(name)) {
                            stack.extend(set.members.iter().rev().map(|member| (owner, member)));
                        }
                    }
                }
            }
        }

        elements.sort_unstable();
        elements.dedup();
        Ok(elements)
    }

    /// The occurrence whose tags a set of `occurrence` lists. `None` if it names an `instance` that there is
    /// not.
    fn owner_of_tags(&self, occurrence: usize, instance: Option<&str>) -> Option<usize> {
        match instance {
            Some(instance) => self.occurrence_by_instance.get(instance).copied(),
            None => Some(occurrence),
        }
    }

    /// The occurrence that a `name` within `occurrence` refers to, and the name there. `instance.rest` refers
    /// to that instance, unless the occurrence has a set of just that name. Either half may have dots of its
    /// own.
    fn split_off_instance<'n>(&self, occurrence: usize, name: &'n str) -> (usize, &'n str) {
        let is_own_set = self.sets_of(occurrence).any(|sets| sets.find(name).is_some());
        if !is_own_set {
            for (dot, _) in name.match_indices('.') {
                if let Some(&owner) = self.occurrence_by_instance.get(&name[..dot]) {
                    return (owner, &name[dot + 1..]);
                }
            }
        }
        (occurrence, name)
    }

    /// Adds the elements of an occurrence whose tags are in `range`.
    fn add_range(
        &mut self,
        occurrence: usize,
        range: TagRange,
        elements: &mut Vec<MeshElement>,
    ) -> Result<(), TooManyVisits> {
        let step_count = range.step_count();
        for copy in &self.occurrences[occurrence].copies {
            let ScopeCatalog { element_tags, tet_count, .. } = &self.catalogs[copy.scope];
            let element_at = |index: usize| match index.checked_sub(*tet_count) {
                None => MeshElement::Tet(copy.first_tet + index),
                Some(triangle) => MeshElement::Triangle(copy.first_triangle + triangle),
            };

            // A range may be far longer than the scope has elements, so the shorter of the two is walked.
            self.spend_visits(step_count.min(element_tags.len()))?;
            if step_count < element_tags.len() {
                let numbering = &self.numberings[copy.scope];
                elements.extend(range.tags().filter_map(|tag| numbering.index_of(tag)).map(element_at));
            } else {
                let indices = (0..element_tags.len()).filter(|&index| range.contains(element_tags[index]));
                elements.extend(indices.map(element_at));
            }
        }
        Ok(())
    }

    fn spend_visits(&mut self, count: usize) -> Result<(), TooManyVisits> {
        self.visits_left = self.visits_left.checked_sub(count).ok_or(TooManyVisits)?;
        Ok(())
    }
}
