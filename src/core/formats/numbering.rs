//! Maps tags to indices. A tag is the number by which a file names a point or a cell, and an index is its
//! position in the order of the file, counted from 0.

use std::collections::HashMap;

use super::error::{ReadError, Result};
use super::scanner::Scanner;
use crate::mesh::Point;

/// Tags get a table instead of a hash map if the table needs no more than this many entries for each.
const MAX_TABLE_ENTRIES_PER_TAG: u64 = 8;

/// Points that carry their own tags, in the order of the file.
#[derive(Default)]
pub(super) struct TaggedPoints {
    pub points: Vec<Point>,
    pub tags: Vec<i64>,
    /// The offset of each tag in the file, for error messages.
    offsets: Vec<usize>,
}

impl TaggedPoints {
    /// Adds the tag that `scanner` has just read.
    pub(super) fn add_tag(&mut self, tag: i64, scanner: &Scanner) {
        self.tags.push(tag);
        self.offsets.push(scanner.last_read_offset());
    }

    /// Adds all the `later` points. One whose tag is known already takes that tag over.
    pub(super) fn append(&mut self, later: Self) {
        self.points.extend(later.points);
        self.tags.extend(later.tags);
        self.offsets.extend(later.offsets);
    }

    /// Adds those of the `later` points whose tags are new. If a known tag has moved to another position, it
    /// adds nothing and returns `false`.
    pub(super) fn try_merge(&mut self, later: Self) -> bool {
        if self.tags.is_empty() {
            *self = later;
            return true;
        }

        let known = Numbering::from_tags(&self.tags);
        for (&tag, point) in later.tags.iter().zip(&later.points) {
            if known.index_of(tag).is_some_and(|index| self.points[index] != *point) {
                return false;
            }
        }

        for (index, &tag) in later.tags.iter().enumerate() {
            if known.index_of(tag).is_none() {
                self.points.push(later.points[index]);
                self.tags.push(tag);
                self.offsets.push(later.offsets[index]);
            }
        }
        true
    }

    /// The map from these tags to the points. Partitions repeat the points that they share, so a tag may be
    /// given twice, but one tag at two positions is an error.
    pub(super) fn numbering(&self, scanner: &Scanner) -> Result<Numbering> {
        let numbering = Numbering::from_tags(&self.tags);
        for (&tag, point) in self.tags.iter().zip(&self.points) {
            if let Some(last_with_tag) = numbering.index_of(tag)
                && self.points[last_with_tag] != *point
            {
                let error = ReadError::new(format!("two different points have the number {tag}"));
                return Err(error.at(scanner.place_of(self.offsets[last_with_tag])));
            }
        }
        Ok(numbering)
    }
}

/// A map from tags to indices.
pub(super) enum Numbering {
    /// The tags are `first`, `first + 1` and so on.
    Consecutive { first: i64, count: usize },
    /// The tags are out of order or have small gaps. Their indices are in a table that starts at the `lowest`
    /// tag, which is several times faster than a hash map.
    Dense { lowest: i64, indices: Vec<Option<u32>> },
    /// The tags lie too far apart for a table.
    Sparse(HashMap<i64, usize>),
}

impl Numbering {
    /// Maps each tag to its index in `tags`. A tag that is given twice gets the later index.
    pub(super) fn from_tags(tags: &[i64]) -> Self {
        let is_consecutive = tags.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
        if is_consecutive {
            return Self::Consecutive { first: tags.first().copied().unwrap_or(1), count: tags.len() };
        }

        let mut lowest = i64::MAX;
        let mut highest = i64::MIN;
        for &tag in tags {
            lowest = lowest.min(tag);
            highest = highest.max(tag);
        }
        let max_span = (MAX_TABLE_ENTRIES_PER_TAG * tags.len() as u64).min(u32::MAX.into());
        if highest.abs_diff(lowest) > max_span {
            return Self::Sparse(tags.iter().copied().zip(0..).collect());
        }

        let mut indices = vec![None; (highest - lowest) as usize + 1];
        for (tag, index) in tags.iter().zip(0..) {
            indices[(tag - lowest) as usize] = Some(index);
        }
        Self::Dense { lowest, indices }
    }

    pub(super) fn index_of(&self, tag: i64) -> Option<usize> {
        match self {
            Self::Consecutive { first, count } => {
                let index = steps_from(*first, tag)?;
                (index < *count).then_some(index)
            }
            Self::Dense { lowest, indices } => {
                let entry = indices.get(steps_from(*lowest, tag)?)?;
                entry.map(|index| index as usize)
            }
            Self::Sparse(indices) => indices.get(&tag).copied(),
        }
    }

    /// The number that `tets` count their points from, if they count from 0 while the points count from 1, or
    /// the reverse.
    ///
    /// The tets must span exactly that other range. One wrong tag does not pass for this, because the other
    /// end of the range gives it away.
    pub(super) fn other_base_used_by(&self, tets: &[[i64; 4]]) -> Option<i64> {
        let &Self::Consecutive { first, count } = self else { return None };
        let other_base = match first {
            0 => 1,
            1 => 0,
            _ => return None,
        };

        let tags = tets.as_flattened();
        let lowest = *tags.iter().min()?;
        let highest = *tags.iter().max()?;
        let spans_other_range = lowest == other_base && highest == other_base + count as i64 - 1;
        spans_other_range.then_some(other_base)
    }

    /// The error for a tet that uses a `tag` which no point has.
    pub(super) fn missing_point_error(&self, tag: i64) -> ReadError {
        let message = match *self {
            Self::Consecutive { count: 0, .. } => {
                format!("a tet uses point {tag}, but the file has no points")
            }
            Self::Consecutive { first, count } => {
                let last = first + (count as i64 - 1);
                format!(
                    "a tet uses point {tag}, which is out of range: the points are numbered {first} to {last}"
                )
            }
            Self::Dense { .. } | Self::Sparse(_) => {
                format!("a tet uses point {tag}, but no point has that number")
            }
        };
        ReadError::new(message)
    }
}

/// How far `tag` lies above `start`, or `None` if it lies below.
#[inline]
fn steps_from(start: i64, tag: i64) -> Option<usize> {
    usize::try_from(tag.checked_sub(start)?).ok()
}
