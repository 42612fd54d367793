//! The order of elimination that keeps a Cholesky factor sparse: METIS's nested dissection, and then a postorder of
//! its elimination tree.

use std::cmp::Reverse;
use std::mem;

use faer::perm::Perm;
use feral_metis::{CscPattern, metis_order};

use super::error::CholeskyError;
use crate::groups::Groups;

/// The nested dissection of a graph with `size` nodes. Each edge joins two different nodes, and is given once.
pub(super) fn nested_dissection(size: usize, edges: &[[usize; 2]]) -> Result<Perm<usize>, CholeskyError> {
    let order = order_by_metis(size, edges).ok_or(CholeskyError::OutOfMemory)?;
    let mut positions = vec![0; size];
    for (position, node) in order.into_iter().enumerate() {
        positions[node as usize] = position;
    }
    Ok(postordered(&positions, edges))
}

/// The nodes in METIS's order, unless the graph is too large for it.
fn order_by_metis(size: usize, edges: &[[usize; 2]]) -> Option<Vec<i32>> {
    if i32::try_from(size.max(2 * edges.len())).is_err() {
        return None;
    }
    let both_ways = edges.iter().flat_map(|&[first, second]| [(first, second), (second, first)]);
    let graph = Groups::new(size, both_ways);

    let mut starts = vec![0];
    let mut neighbors = Vec::with_capacity(2 * edges.len());
    for node in 0..size {
        neighbors.extend(graph.get(node).iter().map(|&neighbor| neighbor as i32));
        neighbors[starts[node] as usize..].sort_unstable();
        starts.push(neighbors.len() as i32);
    }
    let pattern = CscPattern::new(size, &starts, &neighbors)?;
    metis_order(&pattern).ok()
}

/// An order with the same fill as `positions` that keeps each subtree of the elimination tree together, with the
/// largest child next to its parent. That matters because faer merges only adjacent columns into supernodes.
fn postordered(positions: &[usize], edges: &[[usize; 2]]) -> Perm<usize> {
    let size = positions.len();
    let new_columns = postorder(&elimination_tree(positions, edges));
    let new_positions: Box<[usize]> = positions.iter().map(|&column| new_columns[column]).collect();
    let mut order = vec![0; size].into_boxed_slice();
    for (node, &position) in new_positions.iter().enumerate() {
        order[position] = node;
    }
    Perm::new_checked(order, new_positions, size)
}

/// The position of each column in a postorder of the [`elimination_tree`] that visits larger subtrees later.
fn postorder(parents: &[usize]) -> Vec<usize> {
    let size = parents.len();
    let mut subtree_sizes = vec![1; size + 1];
    for (column, &parent) in parents.iter().enumerate() {
        subtree_sizes[parent] += subtree_sizes[column];
    }
    let mut largest_first: Vec<usize> = (0..size).collect();
    largest_first.sort_by_key(|&column| Reverse(subtree_sizes[column]));

    // Each subtree takes a range of positions, which its root and then its children fill from the end.
    let mut positions = vec![0; size];
    let mut free_ends = vec![size; size + 1];
    for column in largest_first {
        let parent = parents[column];
        positions[column] = free_ends[parent] - 1;
        free_ends[column] = positions[column];
        free_ends[parent] -= subtree_sizes[column];
    }
    positions
}

/// The parent of each column of the ordered matrix, or the matrix's size for a root. This is Liu's algorithm, with
/// path compression.
fn elimination_tree(positions: &[usize], edges: &[[usize; 2]]) -> Vec<usize> {
    let size = positions.len();
    let entries =
        edges.iter().map(|&[a, b]| (positions[a].max(positions[b]), positions[a].min(positions[b])));
    let rows = Groups::new(size, entries);

    let mut parents = vec![size; size];
    let mut ancestors = vec![size; size];
    for row in 0..size {
        for mut column in rows.get(row).iter().copied() {
            while column < row {
                let ancestor = mem::replace(&mut ancestors[column], row);
                if ancestor == size {
                    parents[column] = row;
                }
                column = ancestor;
            }
        }
    }
    parents
}
