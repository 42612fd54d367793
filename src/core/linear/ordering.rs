//! Orders of elimination that keep the factor sparse.

use std::cmp::Reverse;

use faer::perm::Perm;
use feral_metis::{CscPattern, metis_order};

use super::CholeskyError;
use crate::groups::Groups;

/// The nested dissection of a graph. Each link joins two different nodes, and is given once.
pub(super) fn dissected(size: usize, links: &[[usize; 2]]) -> Result<Perm<usize>, CholeskyError> {
    if i32::try_from(size.max(2 * links.len())).is_err() {
        return Err(CholeskyError::OutOfMemory);
    }
    let graph =
        Groups::new(size, links.iter().flat_map(|&[first, second]| [(first, second), (second, first)]));
    let (mut starts, mut neighbors) = (vec![0], Vec::with_capacity(2 * links.len()));
    for node in 0..size {
        neighbors.extend(graph.get(node).iter().map(|&neighbor| neighbor as i32));
        neighbors[starts[node] as usize..].sort_unstable();
        starts.push(neighbors.len() as i32);
    }
    let order = CscPattern::new(size, &starts, &neighbors).and_then(|pattern| metis_order(&pattern).ok());
    let mut places = vec![0; size];
    for (place, node) in order.ok_or(CholeskyError::OutOfMemory)?.into_iter().enumerate() {
        places[node as usize] = place;
    }
    Ok(postordered(&places, links))
}

/// An order with the same fill as `places` that keeps each subtree of the elimination tree together, with
/// the largest child next to its parent. faer merges only adjacent columns into supernodes.
fn postordered(places: &[usize], links: &[[usize; 2]]) -> Perm<usize> {
    let size = places.len();
    let parents = elimination_tree(places, links);
    let mut subtree_sizes = vec![1; size + 1];
    (0..size).for_each(|column| subtree_sizes[parents[column]] += subtree_sizes[column]);
    let mut largest_first: Vec<usize> = (0..size).collect();
    largest_first.sort_by_key(|&column| Reverse(subtree_sizes[column]));
    let (mut moved, mut free_ends) = (vec![0; size], vec![size; size + 1]);
    for column in largest_first {
        moved[column] = free_ends[parents[column]] - 1;
        free_ends[column] = moved[column];
        free_ends[parents[column]] -= subtree_sizes[column];
    }
    let places: Box<[usize]> = places.iter().map(|&place| moved[place]).collect();
    let mut order = places.clone();
    places.iter().enumerate().for_each(|(node, &place)| order[place] = node);
    Perm::new_checked(order, places, size)
}

/// The parent of each column of the ordered matrix, or the matrix's size for a root.
fn elimination_tree(places: &[usize], links: &[[usize; 2]]) -> Vec<usize> {
    let size = places.len();
    let entries = links.iter().map(|&[a, b]| (places[a].max(places[b]), places[a].min(places[b])));
    let rows = Groups::new(size, entries);
    let (mut parents, mut ancestors) = (vec![size; size], vec![size; size]);
    for row in 0..size {
        for mut column in rows.get(row).iter().copied() {
            while column < row {
                let next = std::mem::replace(&mut ancestors[column], row);
                if next == size {
                    parents[column] = row;
                }
                column = next;
            }
        }
    }
    parents
}
