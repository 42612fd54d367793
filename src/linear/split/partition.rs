//! Cuts an elimination tree into two parts that share nothing, and the separator above them.

use std::collections::BinaryHeap;

use crate::mesh::topology::Groups;

/// What an entry of the factor costs in memory traffic and solves, in multiplications.
const ENTRY_COST: u64 = 100;

/// Halves that leave more than this share of the time are not worth a second thread.
const MAX_TIME_SHARE: f64 = 0.85;

/// A column of a Cholesky factor.
#[derive(Clone, Copy)]
pub(in crate::linear) struct Column {
    pub unknown: usize,
    /// The row of its first entry below the diagonal, or the matrix's size if there is none.
    pub parent: usize,
    pub length: usize,
}

/// Unknowns, each list in the order of elimination.
pub(super) struct Partition {
    pub parts: [Vec<usize>; 2],
    pub separator: Vec<usize>,
}

fn column_cost(length: usize) -> u64 {
    length as u64 * (length as u64 / 2 + ENTRY_COST)
}

impl Partition {
    /// The cut that should be quickest on two threads, or `None` if none pays.
    pub(super) fn new(columns: &[Column]) -> Option<Self> {
        let size = columns.len();
        let mut costs = vec![0; size + 1];
        for (index, column) in columns.iter().enumerate() {
            costs[index] += column_cost(column.length);
            costs[column.parent] += costs[index];
        }
        let children = Groups::new(size + 1, (0..size).map(|index| (columns[index].parent, index)));
        let subtrees = |parent: usize| children.get(parent).iter().map(|&child| (costs[child], child));

        // The separator grows down the heaviest subtree, for as long as its own cost leaves room to gain.
        let (mut heap, mut below) = (subtrees(size).collect::<BinaryHeap<_>>(), costs[size]);
        let (mut descent, mut best) = (Vec::new(), (MAX_TIME_SHARE * costs[size] as f64, None));
        let mut separator_cost = 0.0;
        while let Some((heaviest, top)) = heap.pop().filter(|_| separator_cost < best.0) {
            let time = heaviest.max(below / 2) as f64 + separator_cost;
            if time < best.0 {
                best = (time, Some(descent.len()));
            }
            descent.push(top);
            // Three dense steps in turn: a half's factor of it, that factor's square, and the joint factor.
            separator_cost += 3.0 * column_cost(descent.len()) as f64;
            heap.extend(subtrees(top));
            below = below - heaviest + subtrees(top).map(|(cost, _)| cost).sum::<u64>();
        }
        descent.truncate(best.1?);

        const SEPARATOR: usize = 2;
        let mut owners = vec![None; size];
        descent.iter().for_each(|&column| owners[column] = Some(SEPARATOR));
        let roots = descent.iter().chain([&size]).flat_map(|&parent| subtrees(parent));
        let mut roots: Vec<_> = roots.filter(|&(_, root)| owners[root].is_none()).collect();
        roots.sort_unstable();
        let mut loads = [0; 2];
        for (cost, root) in roots.into_iter().rev() {
            let lighter = usize::from(loads[1] < loads[0]);
            loads[lighter] += cost;
            owners[root] = Some(lighter);
        }
        for index in (0..size).rev() {
            owners[index] = owners[index].or_else(|| owners[columns[index].parent]);
        }
        let owned_by = |owner| {
            let owned = columns.iter().zip(&owners).filter(|&(_, &found)| found == Some(owner));
            owned.map(|(column, _)| column.unknown).collect()
        };
        Some(Self { parts: [0, 1].map(owned_by), separator: owned_by(SEPARATOR) })
    }
}
