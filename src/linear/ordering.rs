//! Nested dissection, by METIS.

use std::sync::{Mutex, PoisonError};

use faer::perm::Perm;
use metis_sys::{METIS_NOPTIONS, METIS_NodeND, idx_t, rstatus_et_METIS_OK};

use super::CholeskyError;

/// METIS seeds and draws from the C library's one random generator, so calls that overlap would change
/// each other's results.
static METIS: Mutex<()> = Mutex::new(());

/// A fill-reducing order for the symmetric matrix with this lower triangle.
pub(super) fn nested_dissection(offsets: &[usize], columns: &[usize]) -> Result<Perm<usize>, CholeskyError> {
    let size = offsets.len() - 1;
    if idx_t::try_from(size.max(2 * columns.len())).is_err() {
        return Err(CholeskyError::OutOfMemory);
    }
    let links = (0..size).flat_map(|row| {
        let below = columns[offsets[row]..offsets[row + 1]].iter().filter(move |&&column| column < row);
        below.flat_map(move |&column| [(row, column), (column, row)])
    });
    let mut starts: Vec<idx_t> = vec![0; size + 1];
    links.clone().for_each(|(node, _)| starts[node + 1] += 1);
    (0..size).for_each(|node| starts[node + 1] += starts[node]);
    let (mut neighbors, mut next) = (vec![0; starts[size] as usize], starts.clone());
    links.for_each(|(node, neighbor)| {
        neighbors[next[node] as usize] = neighbor as idx_t;
        next[node] += 1;
    });
    let mut order: Vec<idx_t> = (0..size as idx_t).collect();
    let mut places = order.clone();
    if !neighbors.is_empty() {
        let mut options = [-1; METIS_NOPTIONS as usize];
        let _turn = METIS.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: `starts` and `neighbors` are a symmetric graph on `size` nodes without loops, both
        // outputs hold `size` numbers, and null stands for unit weights.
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
    }
    let widen = |numbers: Vec<idx_t>| numbers.into_iter().map(|number| number as usize).collect();
    Ok(Perm::new_checked(widen(order), widen(places), size))
}
