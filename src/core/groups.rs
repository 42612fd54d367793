//! Many short lists in one allocation.

/// A list of numbers for each of some groups, such as the tets around each vertex.
#[derive(Debug)]
pub(crate) struct Groups {
    /// Where each group begins in `members`, and at the end, where the last one stops.
    starts: Vec<usize>,
    members: Vec<usize>,
}

impl Groups {
    /// Sorts `(group, member)` pairs into `count` groups, keeping their order within each.
    pub(crate) fn new(count: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        // The pairs come from `flat_map`, which compiles to tight nested loops under `for_each` but not under `for`.
        let mut starts = vec![0; count + 1];
        pairs.clone().for_each(|(group, _)| starts[group + 1] += 1);
        for group in 0..count {
            starts[group + 1] += starts[group];
        }

        let mut next_free = starts.clone();
        let mut members = vec![0; starts[count]];
        pairs.for_each(|(group, member)| {
            members[next_free[group]] = member;
            next_free[group] += 1;
        });
        Self { starts, members }
    }

    /// The members of one group.
    #[inline]
    pub(crate) fn get(&self, group: usize) -> &[usize] {
        &self.members[self.starts[group]..self.starts[group + 1]]
    }

    /// The number of groups.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }
}
