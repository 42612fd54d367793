//! Chooses one label for an element that is in several groups.

use crate::formats::names::NameLabels;

/// Where a group of elements comes from. A kind that is listed earlier makes the better label.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum GroupKind {
    /// The elements of a `*SOLID SECTION` or a `*FLUID SECTION`.
    Section,
    /// An `*ELSET`.
    Set,
    /// What one `*ELEMENT` lists, which says more of the mesher than of the model.
    Block,
    /// An `*ELSET` that holds all the tets, and so tells none of them apart.
    SetOfAll,
    /// An `*ELEMENT` that lists all the tets.
    BlockOfAll,
    /// The tets of a part.
    Part,
}

impl GroupKind {
    /// The kind of a group like this one that holds all the tets.
    pub(super) fn holding_all_tets(self) -> Self {
        match self {
            Self::Set => Self::SetOfAll,
            Self::Block => Self::BlockOfAll,
            other => other,
        }
    }
}

/// How good a label a group makes. The least rank is the best: the kind decides, and then the smaller size.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    kind: GroupKind,
    size: usize,
}

struct RankedGroup {
    rank: Rank,
    name: String,
}

/// Keeps the best group so far for each tet, or for each triangle. Of two groups of one rank, the earlier is
/// the better.
pub(super) struct BestGroups {
    groups: Vec<RankedGroup>,
    /// For each element, the index of its best group.
    best: Vec<Option<u32>>,
}

impl BestGroups {
    pub(super) fn new(element_count: usize) -> Self {
        Self { groups: Vec::new(), best: vec![None; element_count] }
    }

    pub(super) fn element_count(&self) -> usize {
        self.best.len()
    }

    /// Adds a group that holds these `elements`, none of which is listed twice.
    pub(super) fn add_group(&mut self, kind: GroupKind, name: String, elements: &[usize]) {
        if elements.is_empty() {
            return;
        }
        let index = self.groups.len() as u32;
        let rank = Rank { kind, size: elements.len() };
        for &element in elements {
            let best = &mut self.best[element];
            if best.is_none_or(|rival| rank < self.groups[rival as usize].rank) {
                *best = Some(index);
            }
        }
        self.groups.push(RankedGroup { rank, name });
    }

    /// The label of each element, which is 0 if it is in no group. Only the groups that are the best for some
    /// element get a label, in the order in which they were added.
    pub(super) fn element_labels(&self, labels: &mut NameLabels) -> Vec<i64> {
        let mut is_used = vec![false; self.groups.len()];
        for &group in self.best.iter().flatten() {
            is_used[group as usize] = true;
        }

        let mut group_labels = Vec::new();
        for (group, is_used) in self.groups.iter().zip(is_used) {
            group_labels.push(if is_used { labels.label_for(&group.name) } else { 0 });
        }
        self.best.iter().map(|best| best.map_or(0, |group| group_labels[group as usize])).collect()
    }
}
