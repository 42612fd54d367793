//! Tets of higher order. Their corners come first unless an `…Ordering` section, which may stand
//! anywhere in the file, says otherwise; so they are read last.

use std::collections::HashMap;

use crate::formats::cells::{Cell, Cells};
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};

/// Each ordering's keyword, its code in binary files, and the number of points that it orders.
pub(super) const ORDERINGS: &[(&str, i64, usize)] = &[
    ("TetrahedraP2Ordering", 133, 10),
    ("TetrahedraP3Ordering", 134, 20),
    ("TetrahedraP4Ordering", 148, 35),
];

struct Section<'a> {
    start: Scanner<'a>,
    count: usize,
    nodes: usize,
    width: usize,
}

pub(super) struct HighOrderTets<'a> {
    integer: Scalar,
    sections: Vec<Section<'a>>,
    /// Where the corners stand among so many points.
    corners: HashMap<usize, [usize; 4]>,
}

impl<'a> HighOrderTets<'a> {
    pub(super) fn new(integer: Scalar) -> Self {
        Self { integer, sections: Vec::new(), corners: HashMap::new() }
    }

    /// Notes `count` records of `width` numbers, and moves past them.
    pub(super) fn pass(
        &mut self,
        scanner: &mut Scanner<'a>,
        count: usize,
        nodes: usize,
        width: usize,
    ) -> Result<()> {
        self.sections.push(Section { start: scanner.clone(), count, nodes, width });
        scanner.skip(count * width, self.integer, "a point number")
    }

    /// An ordering gives each point's barycentric indices, of which a corner has only one.
    pub(super) fn read_ordering(&mut self, scanner: &mut Scanner, nodes: usize) -> Result<()> {
        let mut corners = [None; 4];
        for place in 0..scanner.count(self.integer, "points of a tet", 4)? {
            let indices = scanner.integers::<4>(self.integer, "a barycentric index")?;
            if let [corner] = (0..4).filter(|&corner| indices[corner] != 0).collect::<Vec<_>>()[..] {
                corners[corner] = Some(place).filter(|&place| place < nodes);
            }
        }
        let [Some(a), Some(b), Some(c), Some(d)] = corners else {
            return Err(scanner.error("the ordering does not name all four corners"));
        };
        self.corners.insert(nodes, [a, b, c, d]);
        Ok(())
    }

    pub(super) fn add_to(self, cells: &mut Cells) -> Result<()> {
        for Section { start: mut scanner, count, nodes, width } in self.sections {
            let corners = self.corners.get(&nodes).unwrap_or(&[0, 1, 2, 3]);
            let mut record = vec![0; width];
            for _ in 0..count {
                scanner.report()?;
                for number in &mut record {
                    *number = scanner.integer(self.integer, "a point number")?;
                }
                let label = record.get(nodes).copied().unwrap_or(0);
                cells.add(Cell::Tet(corners.map(|place| record[place])), label, scanner.mark());
            }
        }
        Ok(())
    }
}
