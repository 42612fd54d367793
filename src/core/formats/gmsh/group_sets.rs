//! Sets of Gmsh's physical groups.
//!
//! An element can be in several groups, but gets only one label. Which one depends on the sizes of the
//! groups, so until the whole file is read, each element holds the id of its set of groups.

use std::collections::HashMap;

/// Stands for a set of physical groups. It has the type of a label, so that it can be stored in a label's
/// place.
pub(super) type GroupSetId = i64;

/// The id of the empty set. The other ids count from 1.
pub(super) const NO_GROUPS: GroupSetId = 0;

/// An element that is in more groups than this is labelled by one of those with the lowest numbers.
const MAX_GROUPS_PER_SET: usize = 64;

/// Every set of groups that has occurred, each with its id.
#[derive(Default)]
pub(super) struct GroupSets {
    /// The sorted groups of each set, at the index of its id minus 1.
    sets: Vec<Vec<i64>>,
    ids: HashMap<Vec<i64>, GroupSetId>,
    /// The last group that [`single`](Self::single) was asked for. Nearly every element is in the same group
    /// as the one before it, and so needs no look-up.
    cached_group: i64,
    cached_id: GroupSetId,
}

impl GroupSets {
    /// The id of the set of these groups. The group 0 means none. A minus sign only turns a group's elements
    /// over, and is ignored.
    pub(super) fn id_of(&mut self, groups: Vec<i64>) -> GroupSetId {
        let mut set: Vec<i64> =
            groups.into_iter().filter(|&group| group != 0).map(i64::saturating_abs).collect();
        set.sort_unstable();
        set.dedup();
        set.truncate(MAX_GROUPS_PER_SET);
        if set.is_empty() {
            return NO_GROUPS;
        }

        if let Some(&id) = self.ids.get(&set) {
            return id;
        }
        self.sets.push(set.clone());
        let id = self.sets.len() as GroupSetId;
        self.ids.insert(set, id);
        id
    }

    /// The id of the set that has only this group.
    #[inline]
    pub(super) fn single(&mut self, group: i64) -> GroupSetId {
        if self.cached_group != group {
            self.cached_group = group;
            self.cached_id = self.id_of(vec![group]);
        }
        self.cached_id
    }

    pub(super) fn union(&mut self, first: GroupSetId, second: GroupSetId) -> GroupSetId {
        self.id_of([self.groups_in(first), self.groups_in(second)].concat())
    }

    /// Whether any physical group has occurred.
    pub(super) fn has_groups(&self) -> bool {
        !self.sets.is_empty()
    }

    /// Replaces each id in `labels` by that group of its set which has the fewest of these elements, since a
    /// group of everything says nothing. Returns whether any element had several groups to choose from.
    pub(super) fn replace_by_smallest_group(&self, labels: &mut [GroupSetId]) -> bool {
        let mut elements_per_id = vec![0_usize; self.sets.len() + 1];
        for &id in labels.iter() {
            elements_per_id[id as usize] += 1;
        }

        let mut elements_per_group: HashMap<i64, usize> = HashMap::new();
        let mut had_choice = false;
        for (set, &count) in self.sets.iter().zip(&elements_per_id[1..]) {
            for &group in set {
                *elements_per_group.entry(group).or_default() += count;
            }
            had_choice |= set.len() > 1 && count > 0;
        }

        // The empty set, which has the first id, gives no label.
        let mut label_of_id = vec![0];
        for set in &self.sets {
            let smallest = set.iter().copied().min_by_key(|group| elements_per_group[group]);
            label_of_id.push(smallest.unwrap_or(0));
        }
        for label in labels {
            *label = label_of_id[*label as usize];
        }
        had_choice
    }

    fn groups_in(&self, id: GroupSetId) -> &[i64] {
        if id == NO_GROUPS { &[] } else { &self.sets[id as usize - 1] }
    }
}
