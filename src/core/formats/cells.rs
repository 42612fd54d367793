//! Cells that still name their points as the file does.

use super::content::Content;
use super::error::{ReadError, Result};
use super::numbering::Numbering;
use super::scanner::{Scalar, Scanner};
use super::shape::{Shape, Tally};
use crate::mesh::attributes::Attributes;
use crate::mesh::{Labels, Point};

#[derive(Default)]
pub(super) struct Cells {
    pub tets: Vec<[i64; 4]>,
    /// Where each tet stands in the file.
    offsets: Vec<usize>,
    pub regions: Labels,
    /// With their labels, none of which is 0.
    pub triangles: Vec<([i64; 3], i64)>,
    pub others: Tally,
}

/// A cell as it was read, with its corners if they matter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Tet([i64; 4]),
    Triangle([i64; 3]),
    Other(Shape),
}

impl Cell {
    /// Reads the numbers of `nodes` points, of which the first are the corners.
    #[inline]
    pub(super) fn read(scanner: &mut Scanner, shape: Shape, nodes: usize, scalar: Scalar) -> Result<Self> {
        const EXPECTED: &str = "a point number";
        scanner.report()?;
        let (cell, corners) = match shape {
            Shape::Tet if nodes < 4 => {
                return Err(scanner.error(format!("a tet has {nodes} points instead of 4 or more")));
            }
            Shape::Tet => (Self::Tet(scanner.integers(scalar, EXPECTED)?), 4),
            Shape::Triangle if nodes >= 3 => (Self::Triangle(scanner.integers(scalar, EXPECTED)?), 3),
            _ => (Self::Other(shape), 0),
        };
        if nodes > corners {
            scanner.skip(nodes - corners, scalar, EXPECTED)?;
        }
        Ok(cell)
    }

    /// From point numbers that were read already. `None` for a tet or a triangle with too few.
    pub(super) fn of(shape: Shape, nodes: &[i64]) -> Option<Self> {
        match shape {
            Shape::Tet => nodes.first_chunk().copied().map(Self::Tet),
            Shape::Triangle => nodes.first_chunk().copied().map(Self::Triangle),
            _ => Some(Self::Other(shape)),
        }
    }
}

impl Cells {
    /// `label` is a tet's region or a triangle's boundary label, and 0 if it has none.
    #[inline]
    pub(super) fn add(&mut self, cell: Cell, label: i64, offset: usize) {
        match cell {
            Cell::Tet(corners) => {
                self.regions.set(self.tets.len(), label);
                self.tets.push(corners);
                self.offsets.push(offset);
            }
            Cell::Triangle(corners) => {
                self.others.add(Shape::Triangle, 1);
                self.triangles.extend((label != 0).then_some((corners, label)));
            }
            Cell::Other(shape) => self.others.add(shape, 1),
        }
    }

    /// Reads and adds a cell whose label is known.
    #[inline]
    pub(super) fn read(
        &mut self,
        scanner: &mut Scanner,
        shape: Shape,
        nodes: usize,
        scalar: Scalar,
        label: i64,
    ) -> Result<()> {
        let cell = Cell::read(scanner, shape, nodes, scalar)?;
        self.add(cell, label, scanner.mark());
        Ok(())
    }

    /// Joins the cells to their points. `locate` places an error at an offset of the file.
    pub(super) fn resolve(
        self,
        points: Vec<Point>,
        numbering: &Numbering,
        locate: impl Fn(ReadError, usize) -> ReadError,
    ) -> Result<Content> {
        let mut content = Content { others: self.others, ..Content::default() };
        let rebased = numbering.other_base(&self.tets).map(|first| {
            content.assume(format!("the tets count points from {first} instead of {}", 1 - first));
            Numbering::Consecutive { first, count: points.len() }
        });
        let numbering = rebased.as_ref().unwrap_or(numbering);
        let resolve_tet = |(tags, offset): ([i64; 4], usize)| {
            let mut tet = [0; 4];
            for (corner, tag) in tet.iter_mut().zip(tags) {
                let missing = || locate(ReadError::new(numbering.describe_missing(tag)), offset);
                *corner = numbering.index_of(tag).ok_or_else(missing)?;
            }
            Ok(tet)
        };
        content.tets = self.tets.into_iter().zip(self.offsets).map(resolve_tet).collect::<Result<_>>()?;

        // A label is not worth refusing the mesh for.
        let resolve_triangle = |&([a, b, c], label): &([i64; 3], i64)| {
            Some(([numbering.index_of(a)?, numbering.index_of(b)?, numbering.index_of(c)?], label))
        };
        let triangles: Vec<_> = self.triangles.iter().filter_map(resolve_triangle).collect();
        if let lost @ 1.. = self.triangles.len() - triangles.len() {
            content.assume(format!("labelled triangles whose points do not exist were left out: {lost}"));
        }
        content.attributes = Attributes { regions: self.regions, triangles, ..Attributes::default() };
        content.points = points;
        Ok(content)
    }

    /// As [`resolve`](Self::resolve), for cells that were all read from `scanner`.
    pub(super) fn resolve_in(
        self,
        scanner: &Scanner,
        points: Vec<Point>,
        numbering: &Numbering,
    ) -> Result<Content> {
        let could_go_on = self.could_go_on(scanner, points.len());
        let mut content =
            self.resolve(points, numbering, |error, offset| error.at(scanner.place_of(offset)))?;
        if could_go_on {
            content.doubt_last_corner();
        }
        Ok(content)
    }

    /// Whether the text ends in the last tet's last index, and there are enough `points` for another digit.
    pub(super) fn could_go_on(&self, scanner: &Scanner, points: usize) -> bool {
        let (Some(&[.., corner]), Some(&offset)) = (self.tets.last(), self.offsets.last()) else {
            return false;
        };
        let mut last = scanner.clone();
        last.seek(offset);
        let is_last_word = last.rest().iter().all(u8::is_ascii_digit) && !last.rest().is_empty();
        scanner.byte_order.is_none() && is_last_word && (1..=points as i64 / 10).contains(&corner)
    }

    /// As [`resolve_in`](Self::resolve_in), for points that are counted from `first`.
    pub(super) fn resolve_from(self, scanner: &Scanner, points: Vec<Point>, first: i64) -> Result<Content> {
        let numbering = Numbering::Consecutive { first, count: points.len() };
        self.resolve_in(scanner, points, &numbering)
    }
}
