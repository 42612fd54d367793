//! Orders of elimination that keep the factor sparse.

use std::cmp::Reverse;
use std::sync::{Mutex, PoisonError};

use faer::perm::Perm;
use metis_sys::{METIS_NOPTIONS, METIS_NodeND, idx_t, rstatus_et_METIS_OK};

use super::CholeskyError;
use crate::mesh::topology::Groups;

/// METIS seeds and draws from the C library's one random generator, so calls that overlap would change
/// each other's results.
static METIS: Mutex<()> = Mutex::new(());

/// The place of each node in METIS's nested dissection of a graph. Each link joins two different nodes,
/// and is given once.
pub(crate) fn nested_dissection(size: usize, links: &[[usize; 2]]) -> Result<Vec<usize>, CholeskyError> {
    if links.is_empty() {
        return Ok((0..size).collect());
    }
    if idx_t::try_from(size.max(2 * links.len())).is_err() {
        return Err(CholeskyError::OutOfMemory);
    }
    let graph =
        Groups::new(size, links.iter().flat_map(|&[first, second]| [(first, second), (second, first)]));
    let (mut starts, mut neighbors) = (vec![0], Vec::with_capacity(2 * links.len()));
    for node in 0..size {
        neighbors.extend(graph.get(node).iter().map(|&neighbor| neighbor as idx_t));
        starts.push(neighbors.len() as idx_t);
    }
    let (mut order, mut places) = (vec![0; size], vec![0; size]);
    let mut options = [-1; METIS_NOPTIONS as usize];
    let _turn = METIS.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: `starts` and `neighbors` are a symmetric graph on `size` nodes without loops, both outputs
    // hold `size` numbers, and null stands for unit weights.
    let status = unsafe {
        METIS_NodeND(
            &mut (size as idx_t),
            starts.as_mut_ptr(),
            neighbors.as_mut_ptr(),
            std::ptr::null_mut(),
            options.as_mut_ptr(),
            order.as_mut_ptr(),
            places.as_mut_ptr(),
        )
    };
    if status != rstatus_et_METIS_OK {
        return Err(CholeskyError::OutOfMemory);
    }
    Ok(places.into_iter().map(|place| place as usize).collect())
}

/// An order with the same fill as `places` that keeps each subtree of the elimination tree together, with
/// the largest child next to its parent. faer merges only adjacent columns into supernodes.
pub(super) fn postordered(places: &[usize], links: &[[usize; 2]]) -> Perm<usize> {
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
