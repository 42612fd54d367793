//! Many short lists in one allocation.

#[derive(Debug)]
pub(crate) struct Groups {
    starts: Vec<usize>,
    members: Vec<usize>,
}

impl Groups {
    /// Sorts `(group, member)` pairs into their groups, keeping their order within each.
    pub(crate) fn new(count: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        pairs.clone().for_each(|(group, _)| starts[group + 1] += 1);
        (0..count).for_each(|group| starts[group + 1] += starts[group]);
        let mut next = starts.clone();
        let mut members = vec![0; starts[count]];
        pairs.for_each(|(group, member)| {
            members[next[group]] = member;
            next[group] += 1;
        });
        Self { starts, members }
    }

    pub(crate) fn get(&self, group: usize) -> &[usize] {
        &self.members[self.starts[group]..self.starts[group + 1]]
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }
}
