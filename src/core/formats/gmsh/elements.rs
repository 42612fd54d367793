//! Collects the elements of a Gmsh file, and keeps each only once.
//!
//! A file can list an element several times. Version 2 repeats it, on the spot, for each further physical
//! group that it is in. And each view that is appended to a file brings another section with all the
//! elements.

use std::collections::HashMap;
use std::mem;

use super::group_sets::{GroupSetId, GroupSets, NO_GROUPS};
use crate::formats::cells::{Cells, ParsedCell};
use crate::formats::numbering::Numbering;
use crate::formats::reading::Reading;
use crate::formats::remarks::Remarks;

#[derive(Default)]
pub(super) struct GmshElements {
    reading: Reading,
    pub group_sets: GroupSets,
    /// The cells. Until they are taken, each has a [`GroupSetId`] in place of its label.
    cells: Cells,
    /// The tag under which each tet was first listed.
    tet_tags: Vec<i64>,
    /// Each further tag under which a tet is listed, with the index of that tet.
    tet_aliases: Vec<(i64, usize)>,
    /// The index of each tet of the earlier sections, by its corners.
    earlier_tets: HashMap<[i64; 4], usize>,
    /// The section in which each other element with volume was first listed, by its tag.
    first_section_of_solid: HashMap<i64, usize>,
    /// The number of the section being read, counted from 1.
    section: usize,
    previous: Option<PreviousElement>,
    ghost_count: usize,
}

/// The element that was added last, which the next one may repeat.
#[derive(Clone, Copy)]
struct PreviousElement {
    cell: ParsedCell,
    groups: GroupSetId,
}

impl GmshElements {
    pub(super) fn new(reading: Reading) -> Self {
        Self { reading, ..Self::default() }
    }

    pub(super) fn has_tets(&self) -> bool {
        !self.tet_tags.is_empty()
    }

    /// Whether ghost elements, which another partition owns, are to be counted instead of added.
    #[inline]
    pub(super) fn leaves_out_ghosts(&self) -> bool {
        self.reading != Reading::Version1
    }

    /// Counts a ghost element that was left out.
    pub(super) fn count_ghost(&mut self) {
        self.ghost_count += 1;
    }

    /// Begins a section of elements, which may repeat those of the sections before it.
    pub(super) fn start_section(&mut self) {
        let already_indexed = self.earlier_tets.len();
        let indexed_tets = self.cells.tets.iter().copied().zip(0..);
        self.earlier_tets.extend(indexed_tets.skip(already_indexed));
        self.section += 1;
        self.previous = None;
    }

    /// Adds the element at `offset` in the file, unless it repeats an earlier one.
    #[inline]
    pub(super) fn add(&mut self, tag: i64, cell: ParsedCell, groups: GroupSetId, offset: usize) {
        if let Some(previous) = self.previous
            && previous.cell == cell
            && previous.groups != groups
            && self.try_add_groups_to_previous(previous, tag, groups)
        {
            return;
        }
        self.previous = Some(PreviousElement { cell, groups });

        match cell {
            ParsedCell::Tet(corners) => {
                if let Some(&tet) = self.earlier_tets.get(&corners) {
                    self.tet_aliases.push((tag, tet));
                    self.previous = None;
                    return;
                }
                self.tet_tags.push(tag);
            }
            ParsedCell::Other(shape) if shape.may_have_volume() => {
                let first_section = *self.first_section_of_solid.entry(tag).or_insert(self.section);
                if first_section != self.section {
                    return;
                }
            }
            ParsedCell::Triangle(_) | ParsedCell::Other(_) => {}
        }
        self.cells.add(cell, groups, offset);
    }

    /// Puts the `previous` element, which is now listed again under `tag`, into further `groups`. Returns
    /// `false` if that element was not stored, as only tets and labelled triangles are.
    fn try_add_groups_to_previous(
        &mut self,
        previous: PreviousElement,
        tag: i64,
        groups: GroupSetId,
    ) -> bool {
        let all_groups = self.group_sets.union(previous.groups, groups);
        match previous.cell {
            ParsedCell::Tet(_) => {
                let tet = self.tet_tags.len() - 1;
                self.cells.regions.set(tet, all_groups);
                self.tet_aliases.push((tag, tet));
            }
            ParsedCell::Triangle(_) if previous.groups != NO_GROUPS => {
                let Some(triangle) = self.cells.triangles.last_mut() else { return false };
                triangle.label = all_groups;
            }
            ParsedCell::Triangle(_) | ParsedCell::Other(_) => return false,
        }
        self.previous = Some(PreviousElement { groups: all_groups, ..previous });
        true
    }

    /// Takes the cells, each now labelled by one of its physical groups.
    pub(super) fn take_cells(&mut self, remarks: &mut Remarks) -> Cells {
        let ghosts = self.ghost_count;
        if ghosts > 0 {
            remarks.warn(format!("left out ghost elements, which belong to other partitions: {ghosts}"));
        }

        let mut cells = mem::take(&mut self.cells);
        self.choose_labels(&mut cells.regions.values, "tets", remarks);

        let mut face_labels: Vec<GroupSetId> =
            cells.triangles.iter().map(|triangle| triangle.label).collect();
        self.choose_labels(&mut face_labels, "faces", remarks);
        for (triangle, chosen) in cells.triangles.iter_mut().zip(face_labels) {
            triangle.label = chosen;
        }
        cells
    }

    fn choose_labels(&self, labels: &mut [GroupSetId], what: &str, remarks: &mut Remarks) {
        let had_choice = self.group_sets.replace_by_smallest_group(labels);
        if had_choice {
            remarks.note(format!(
                "some {what} are in several physical groups; each is labelled by its smallest"
            ));
        }
    }

    pub(super) fn tet_numbering(&self) -> TetNumbering {
        TetNumbering {
            first_tags: Numbering::from_tags(&self.tet_tags),
            aliases: self.tet_aliases.iter().copied().collect(),
        }
    }
}

/// Finds a tet by any of the tags under which it was listed.
pub(super) struct TetNumbering {
    first_tags: Numbering,
    aliases: HashMap<i64, usize>,
}

impl TetNumbering {
    pub(super) fn index_of(&self, tag: i64) -> Option<usize> {
        if let Some(index) = self.first_tags.index_of(tag) {
            return Some(index);
        }
        self.aliases.get(&tag).copied()
    }
}
