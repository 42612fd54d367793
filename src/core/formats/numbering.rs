//! From the numbers by which a file's cells name points to the points' places in the file.

use std::collections::HashMap;

use super::error::Result;
use super::scanner::Scanner;
use crate::mesh::Point;

/// Points that carry their own numbers, in the order of the file.
#[derive(Default)]
pub(super) struct TaggedPoints {
    pub points: Vec<Point>,
    pub tags: Vec<i64>,
    /// Where each tag stands in the file.
    offsets: Vec<usize>,
}

impl TaggedPoints {
    /// Adds the tag that `scanner` has just read.
    pub(super) fn add_tag(&mut self, tag: i64, scanner: &Scanner) {
        self.tags.push(tag);
        self.offsets.push(scanner.mark());
    }

    /// Adds all the points, so that those with a known tag take it over.
    pub(super) fn append(&mut self, later: Self) {
        self.points.extend(later.points);
        self.tags.extend(later.tags);
        self.offsets.extend(later.offsets);
    }

    /// Adds the points whose tags are new. `false`, with nothing added, if a known tag has another place.
    pub(super) fn merge(&mut self, later: Self) -> bool {
        if self.tags.is_empty() {
            *self = later;
            return true;
        }
        let known = Numbering::from_tags(&self.tags);
        let is_moved = |(&tag, point)| known.index_of(tag).is_some_and(|index| &self.points[index] != point);
        if later.tags.iter().zip(&later.points).any(is_moved) {
            return false;
        }
        for index in (0..later.tags.len()).filter(|&index| known.index_of(later.tags[index]).is_none()) {
            self.points.push(later.points[index]);
            self.tags.push(later.tags[index]);
            self.offsets.push(later.offsets[index]);
        }
        true
    }

    /// Partitions repeat the points that they share, but one tag in two places is an error.
    pub(super) fn numbering(&self, scanner: &Scanner) -> Result<Numbering> {
        let numbering = Numbering::from_tags(&self.tags);
        for (&tag, point) in self.tags.iter().zip(&self.points) {
            if let Some(later) = numbering.index_of(tag).filter(|&later| self.points[later] != *point) {
                let message = format!("two different points have the number {tag}");
                return Err(super::ReadError::new(message).at(scanner.place_of(self.offsets[later])));
            }
        }
        Ok(numbering)
    }
}

pub(super) enum Numbering {
    /// `first`, `first + 1` and so on.
    Consecutive {
        first: i64,
        count: usize,
    },
    /// Tags out of order or with small gaps, as a table from the lowest. It is several times faster than a map.
    Dense {
        lowest: i64,
        indices: Vec<Option<u32>>,
    },
    Sparse(HashMap<i64, usize>),
}

impl Numbering {
    /// Where a tag is given twice, the later point has it.
    pub(super) fn from_tags(tags: &[i64]) -> Self {
        if tags.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])) {
            return Self::Consecutive { first: tags.first().copied().unwrap_or(1), count: tags.len() };
        }
        let (lowest, highest) =
            tags.iter().fold((i64::MAX, i64::MIN), |(low, high), &tag| (low.min(tag), high.max(tag)));
        if highest.abs_diff(lowest) > (8 * tags.len() as u64).min(u32::MAX.into()) {
            return Self::Sparse(tags.iter().copied().zip(0..).collect());
        }
        let mut indices = vec![None; (highest - lowest) as usize + 1];
        tags.iter().zip(0..).for_each(|(tag, index)| indices[(tag - lowest) as usize] = Some(index));
        Self::Dense { lowest, indices }
    }

    pub(super) fn index_of(&self, tag: i64) -> Option<usize> {
        match self {
            &Self::Consecutive { first, count } => {
                usize::try_from(tag.checked_sub(first)?).ok().filter(|&index| index < count)
            }
            Self::Dense { lowest, indices } => {
                indices.get(usize::try_from(tag.checked_sub(*lowest)?).ok()?)?.map(|index| index as usize)
            }
            Self::Sparse(indices) => indices.get(&tag).copied(),
        }
    }

    /// The same points counted from 0 instead of 1 or the reverse, if `tets` span exactly that range.
    /// One wrong index does not pass for this, because the other end of the range gives it away.
    pub(super) fn other_base(&self, tets: &[[i64; 4]]) -> Option<i64> {
        let &Self::Consecutive { first: first @ (0 | 1), count } = self else { return None };
        let (lowest, highest) = (*tets.as_flattened().iter().min()?, *tets.as_flattened().iter().max()?);
        (lowest == 1 - first && highest == lowest + count as i64 - 1).then_some(lowest)
    }

    pub(super) fn describe_missing(&self, tag: i64) -> String {
        match *self {
            Self::Consecutive { count: 0, .. } => {
                format!("a tet uses point {tag}, but the file has no points")
            }
            Self::Consecutive { first, count } => format!(
                "a tet uses point {tag}, which is out of range: the points are numbered {first} to {}",
                first + (count as i64 - 1)
            ),
            Self::Dense { .. } | Self::Sparse(_) => {
                format!("a tet uses point {tag}, but no point has that number")
            }
        }
    }
}
