//! The elements of a file, which may list one several times: for each of its groups, and with each view.

use std::collections::HashMap;

use super::groups::{Groups, Membership};
use crate::formats::Reading;
use crate::formats::cells::{Cell, Cells};
use crate::formats::content::Remarks;

#[derive(Default)]
pub(super) struct Elements {
    pub groups: Groups,
    /// Labelled by [`Membership`] until they are taken.
    cells: Cells,
    /// The number of each tet.
    pub tags: Vec<i64>,
    /// The other numbers under which a tet is listed.
    pub aliases: Vec<(i64, usize)>,
    /// The tets of earlier sections.
    known_tets: HashMap<[i64; 4], usize>,
    /// The section in which each other element with volume was first listed, by its number.
    known_solids: HashMap<i64, usize>,
    section: usize,
    previous: Option<(Cell, Membership)>,
    ghosts: usize,
    pub keeps_ghosts: bool,
}

impl Elements {
    pub(super) fn new(reading: Reading) -> Self {
        Self { keeps_ghosts: reading == Reading::Version1, ..Self::default() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.tags.is_empty()
    }

    pub(super) fn start_section(&mut self) {
        let known = self.known_tets.len();
        self.known_tets.extend(self.cells.tets.iter().copied().zip(0..).skip(known));
        self.section += 1;
        self.previous = None;
    }

    #[inline]
    pub(super) fn add(&mut self, tag: i64, cell: Cell, membership: Membership, offset: usize) {
        // Version 2 repeats an element on the spot for each further group.
        if let Some((_, earlier)) =
            self.previous.filter(|&(other, earlier)| other == cell && earlier != membership)
            && self.add_to_previous(tag, cell, earlier, membership)
        {
            return;
        }
        self.previous = Some((cell, membership));
        match cell {
            Cell::Tet(corners) => match self.known_tets.get(&corners) {
                Some(&tet) => {
                    self.aliases.push((tag, tet));
                    self.previous = None;
                    return;
                }
                None => self.tags.push(tag),
            },
            Cell::Other(shape)
                if shape.may_have_volume()
                    && *self.known_solids.entry(tag).or_insert(self.section) != self.section =>
            {
                return;
            }
            _ => {}
        }
        self.cells.add(cell, membership, offset);
    }

    /// Counts an element that another partition owns.
    pub(super) fn add_ghost(&mut self) {
        self.ghosts += 1;
    }

    /// The cells, each labelled by one of its groups.
    pub(super) fn take_cells(&mut self, remarks: &mut Remarks) -> Cells {
        if self.ghosts > 0 {
            remarks.assume(format!(
                "left out ghost elements, which belong to other partitions: {}",
                self.ghosts
            ));
        }
        let mut cells = std::mem::take(&mut self.cells);
        let triangles = &mut cells.triangles;
        let mut faces: Vec<Membership> = triangles.iter().map(|&(_, membership)| membership).collect();
        for (what, labels) in [("tets", &mut cells.regions.values), ("faces", &mut faces)] {
            if self.groups.choose(labels) {
                remarks.note(format!(
                    "some {what} are in several physical groups; each is labelled by its smallest"
                ));
            }
        }
        triangles.iter_mut().zip(faces).for_each(|(triangle, label)| triangle.1 = label);
        cells
    }

    fn add_to_previous(&mut self, tag: i64, cell: Cell, earlier: Membership, membership: Membership) -> bool {
        let joined = self.groups.union(earlier, membership);
        match (cell, self.cells.triangles.last_mut()) {
            (Cell::Tet(_), _) => {
                let tet = self.tags.len() - 1;
                self.cells.regions.set(tet, joined);
                self.aliases.push((tag, tet));
            }
            (Cell::Triangle(_), Some(triangle)) if earlier != 0 => triangle.1 = joined,
            _ => return false,
        }
        self.previous = Some((cell, joined));
        true
    }
}
