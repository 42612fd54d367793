//! Reads tets of higher order. Their corners come first in each record, unless an `…Ordering` section says
//! otherwise. That section may stand anywhere in the file, so these tets are read after everything else.

use std::collections::HashMap;

use super::records::CellRecords;
use crate::formats::cells::{Cells, ParsedCell};
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};

/// Where the corners stand among a tet's points if no ordering says otherwise.
const DEFAULT_CORNERS: [usize; 4] = [0, 1, 2, 3];

/// A list of tets that has been passed over, to be read later.
struct DeferredList<'a> {
    /// A scanner that stands before the first record.
    scanner: Scanner<'a>,
    records: CellRecords,
}

/// The lists of tets of higher order in a file, and their orderings.
pub(super) struct HighOrderTets<'a> {
    integer: Scalar,
    lists: Vec<DeferredList<'a>>,
    /// Where the corners stand among a tet's points, by the number of those points.
    corners_by_node_count: HashMap<usize, [usize; 4]>,
}

impl<'a> HighOrderTets<'a> {
    pub(super) fn new(integer: Scalar) -> Self {
        Self { integer, lists: Vec::new(), corners_by_node_count: HashMap::new() }
    }

    /// Notes that a list begins where `scanner` stands, and moves past it.
    pub(super) fn defer(&mut self, scanner: &mut Scanner<'a>, records: CellRecords) -> Result<()> {
        self.lists.push(DeferredList { scanner: scanner.clone(), records });
        scanner.skip(records.count * records.width(), self.integer, "a point number")
    }

    /// Reads the ordering for tets of `node_count` points, which gives four barycentric indices for each
    /// point.
    pub(super) fn read_ordering(&mut self, scanner: &mut Scanner, node_count: usize) -> Result<()> {
        let mut corners = [None; 4];
        for node in 0..scanner.count(self.integer, "points of a tet", 4)? {
            let indices = scanner.integers(self.integer, "a barycentric index")?;
            if let Some(corner) = corner_at(indices) {
                corners[corner] = if node < node_count { Some(node) } else { None };
            }
        }

        let [Some(a), Some(b), Some(c), Some(d)] = corners else {
            return Err(scanner.error("the ordering does not name all four corners"));
        };
        self.corners_by_node_count.insert(node_count, [a, b, c, d]);
        Ok(())
    }

    /// Reads the deferred lists, and adds their tets to `cells`.
    pub(super) fn read_deferred(self, cells: &mut Cells) -> Result<()> {
        for DeferredList { mut scanner, records } in self.lists {
            let corners = self.corners_by_node_count.get(&records.node_count).unwrap_or(&DEFAULT_CORNERS);
            let mut record = vec![0; records.width()];
            for _ in 0..records.count {
                scanner.report_progress()?;
                for number in &mut record {
                    *number = scanner.integer(self.integer, "a point number")?;
                }
                let tet = ParsedCell::Tet(corners.map(|node| record[node]));
                let label = record.get(records.node_count).copied().unwrap_or(0);
                cells.add(tet, label, scanner.last_read_offset());
            }
        }
        Ok(())
    }
}

/// Which corner a point is, if any. A corner has only one barycentric index that is not zero.
fn corner_at(barycentric_indices: [i64; 4]) -> Option<usize> {
    let mut nonzero = (0..4).filter(|&corner| barycentric_indices[corner] != 0);
    let corner = nonzero.next()?;
    if nonzero.next().is_none() { Some(corner) } else { None }
}
