//! Finds the points that welding merges: those with equal keys, where a key is usually the position.

use rayon::prelude::*;

use super::Point;

/// A key that is equal for points that coincide exactly.
pub(crate) fn position_bits(point: &Point) -> [u64; 3] {
    // Adding zero gives −0 the bits of +0.
    [0, 1, 2].map(|axis| (point[axis] + 0.0).to_bits())
}

/// Pairs each of these vertices with its [`position_bits`].
pub(super) fn keyed_by_position(
    points: &[Point],
    vertices: impl Iterator<Item = usize>,
) -> Vec<([u64; 3], usize)> {
    vertices.map(|vertex| (position_bits(&points[vertex]), vertex)).collect()
}

/// For each of `count` points, the point that stands for it after welding: the first one that has its key.
///
/// `keyed` holds `(key, point)` pairs, and a point that is not among them stands for itself. `may_merge` is shown
/// each group of several points with one key, in ascending order, and can keep them apart.
pub(crate) fn survivors<Key: Ord + Send>(
    count: usize,
    mut keyed: Vec<(Key, usize)>,
    mut may_merge: impl FnMut(&[(Key, usize)]) -> bool,
) -> Vec<usize> {
    keyed.par_sort_unstable();
    let mut survivors: Vec<usize> = (0..count).collect();
    for group in keyed.chunk_by(have_equal_keys) {
        if group.len() > 1 && may_merge(group) {
            let (_, first) = group[0];
            for &(_, point) in group {
                survivors[point] = first;
            }
        }
    }
    survivors
}

/// Of these `(key, index)` pairs, the indices whose key a lower index has too, ascending.
pub(super) fn later_copies<Key: Ord + Send>(mut keyed: Vec<(Key, usize)>) -> Vec<usize> {
    keyed.par_sort_unstable();
    let mut copies = Vec::new();
    for group in keyed.chunk_by(have_equal_keys) {
        for &(_, index) in &group[1..] {
            copies.push(index);
        }
    }
    copies.sort_unstable();
    copies
}

fn have_equal_keys<Key: Eq>((first, _): &(Key, usize), (second, _): &(Key, usize)) -> bool {
    first == second
}
