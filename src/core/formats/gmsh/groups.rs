//! Physical groups: their names, and the entities of the model that are in them.

use std::collections::{HashMap, HashSet};

use super::Version;
use super::blocks::count_type;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::{encoding, number};
use crate::mesh::attributes::Attributes;

/// Stands for a set of groups, counted from 1. 0 is the empty set.
pub(super) type Membership = i64;

/// An element in more groups than this is labelled by one of the first.
const MAX_GROUPS: usize = 64;

#[derive(Default)]
pub(super) struct Groups {
    sets: Vec<Vec<i64>>,
    memberships: HashMap<Vec<i64>, Membership>,
    /// The last group that was asked for, which spares nearly every element the map.
    latest: (i64, Membership),
    /// By dimension and tag.
    entities: HashMap<(i64, i64), Membership>,
    ghost_entities: HashSet<i64>,
    /// By dimension, which the oldest files leave out, and tag.
    names: HashMap<(Option<i64>, i64), String>,
    /// Whether the model has a volume, if the file lists its entities.
    pub has_volumes: Option<bool>,
}

impl Groups {
    /// Being in this one group. A minus sign only turns a group's elements over.
    #[inline]
    pub(super) fn single(&mut self, group: i64) -> Membership {
        if self.latest.0 != group {
            self.latest = (group, self.membership(vec![group]));
        }
        self.latest.1
    }

    pub(super) fn union(&mut self, first: Membership, second: Membership) -> Membership {
        self.membership([self.set(first), self.set(second)].concat())
    }

    pub(super) fn of_entity(&self, dimension: i64, tag: i64) -> Membership {
        self.entities.get(&(dimension, tag)).copied().unwrap_or(0)
    }

    pub(super) fn is_ghost(&self, dimension: i64, tag: i64) -> bool {
        dimension == 3 && self.ghost_entities.contains(&tag)
    }

    /// Whether there are groups, and no volume is in any.
    pub(super) fn has_only_lower_groups(&self) -> bool {
        let is_grouped_volume =
            |(&(dimension, _), &membership): (&(i64, i64), &Membership)| dimension == 3 && membership != 0;
        !self.sets.is_empty() && !self.entities.iter().any(is_grouped_volume)
    }

    /// Replaces each membership by its smallest group, since a group of everything says nothing.
    /// Returns whether there was any choice.
    pub(super) fn choose(&self, labels: &mut [Membership]) -> bool {
        let mut counts = vec![0_usize; self.sets.len() + 1];
        labels.iter().for_each(|&membership| counts[membership as usize] += 1);
        let mut sizes: HashMap<i64, usize> = HashMap::new();
        for (set, count) in self.sets.iter().zip(&counts[1..]) {
            set.iter().for_each(|&group| *sizes.entry(group).or_default() += count);
        }
        let smallest =
            |membership| self.set(membership).iter().copied().min_by_key(|group| sizes[group]).unwrap_or(0);
        let chosen: Vec<i64> = (0..counts.len() as i64).map(smallest).collect();
        labels.iter_mut().for_each(|label| *label = chosen[*label as usize]);
        self.sets.iter().zip(&counts[1..]).any(|(set, &count)| set.len() > 1 && count > 0)
    }

    pub(super) fn name(&self, attributes: &mut Attributes) {
        for (wanted, labels) in [(3, &mut attributes.regions), (2, &mut attributes.face_labels)] {
            for dimension in [None, Some(wanted)] {
                let named = self.names.iter().filter(|((given, _), _)| *given == dimension);
                labels.names.extend(named.map(|(&(_, tag), name)| (tag, name.clone())));
            }
        }
    }

    pub(super) fn read_names(&mut self, scanner: &mut Scanner) -> Result<()> {
        scanner.text_integer("the number of names")?;
        while scanner.peek_byte().is_some_and(|byte| byte != b'$') {
            let first = scanner.text_integer("a group's number")?;
            let second = scanner.peek_word().and_then(number::integer).inspect(|_| _ = scanner.word());
            let key = second.map_or((None, first), |tag| (Some(first), tag));
            self.names.insert(key, encoding::unquoted(scanner.rest_of_line()));
        }
        Ok(())
    }

    pub(super) fn read_entities(
        &mut self,
        scanner: &mut Scanner,
        version: Version,
        is_partitioned: bool,
    ) -> Result<()> {
        const EXPECTED: &str = "an entity's number";
        scanner.start_data();
        let size = count_type(scanner, version);
        if is_partitioned {
            scanner.skip(1, size, "the number of partitions")?;
            for _ in 0..scanner.count(size, "ghost entities", 2)? {
                let [tag, _partition] = scanner.integers(Scalar::INT, EXPECTED)?;
                self.ghost_entities.insert(tag);
            }
        }
        let counts: [i64; 4] = scanner.integers(size, "a number of entities")?;
        self.has_volumes = Some(counts[3] > 0 || self.has_volumes == Some(true));
        let read_list = |scanner: &mut Scanner| -> Result<Vec<i64>> {
            (0..scanner.count(size, "tags", 1)?).map(|_| scanner.integer(Scalar::INT, "a tag")).collect()
        };
        for (dimension, count) in (0..).zip(counts) {
            for _ in 0..scanner.check_count(count, "entities", 5)? {
                let tag = scanner.integer(Scalar::INT, EXPECTED)?;
                let mut parent_dimension = dimension;
                if is_partitioned {
                    [parent_dimension, _] = scanner.integers(Scalar::INT, EXPECTED)?;
                    read_list(scanner)?;
                }
                let is_point = dimension == 0 && version != Version::Four;
                scanner.skip(if is_point { 3 } else { 6 }, Scalar::DOUBLE, "an entity's bounds")?;
                let groups = read_list(scanner)?;
                if dimension > 0 {
                    read_list(scanner)?;
                }
                // A cut between two partitions may list the groups of the volume that it runs through.
                if parent_dimension == dimension {
                    let membership = self.membership(groups);
                    self.entities.insert((dimension, tag), membership);
                }
            }
        }
        Ok(())
    }

    fn set(&self, membership: Membership) -> &[i64] {
        if membership == 0 { &[] } else { &self.sets[membership as usize - 1] }
    }

    fn membership(&mut self, groups: Vec<i64>) -> Membership {
        let mut set: Vec<i64> =
            groups.into_iter().filter(|&group| group != 0).map(i64::saturating_abs).collect();
        set.sort_unstable();
        set.dedup();
        set.truncate(MAX_GROUPS);
        if set.is_empty() {
            return 0;
        }
        *self.memberships.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as Membership
        })
    }
}
