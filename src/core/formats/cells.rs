//! Cells that still name their points by the file's own numbers, which are called tags.
//!
//! A reader collects them in [`Cells`]. Once it has the points too, it resolves the tags to indices.

use super::content::Content;
use super::error::{ReadError, Result};
use super::numbering::Numbering;
use super::scanner::{Scalar, Scanner};
use super::shape::{CellShape, ShapeCounts};
use crate::mesh::attributes::{Attributes, LabeledTriangle};
use crate::mesh::{Labels, Point};

/// One cell as it was read. Only a tet and a triangle keep the tags of their corners.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ParsedCell {
    Tet([i64; 4]),
    Triangle([i64; 3]),
    Other(CellShape),
}

impl ParsedCell {
    /// Reads the tags of a cell with so many `nodes`, of which the first are its corners.
    #[inline]
    pub(super) fn read(
        scanner: &mut Scanner,
        shape: CellShape,
        nodes: usize,
        scalar: Scalar,
    ) -> Result<Self> {
        const EXPECTED: &str = "a point number";
        scanner.report_progress()?;
        if shape == CellShape::Tet && nodes < 4 {
            return Err(scanner.error(format!("a tet has {nodes} points instead of 4 or more")));
        }

        let (cell, nodes_read) = match shape {
            CellShape::Tet => (Self::Tet(scanner.integers(scalar, EXPECTED)?), 4),
            CellShape::Triangle if nodes >= 3 => (Self::Triangle(scanner.integers(scalar, EXPECTED)?), 3),
            _ => (Self::Other(shape), 0),
        };
        if nodes > nodes_read {
            scanner.skip(nodes - nodes_read, scalar, EXPECTED)?;
        }
        Ok(cell)
    }

    /// Makes a cell from tags that were read already. It gives `None` for a tet or a triangle with too few.
    pub(super) fn from_tags(shape: CellShape, nodes: &[i64]) -> Option<Self> {
        match shape {
            CellShape::Tet => Some(Self::Tet(*nodes.first_chunk()?)),
            CellShape::Triangle => Some(Self::Triangle(*nodes.first_chunk()?)),
            _ => Some(Self::Other(shape)),
        }
    }
}

/// The cells that a reader has found so far.
#[derive(Default)]
pub(super) struct Cells {
    /// The tags of each tet's corners.
    pub tets: Vec<[i64; 4]>,
    /// The offset of each tet in the file, for error messages.
    tet_offsets: Vec<usize>,
    /// The region of each tet.
    pub regions: Labels,
    /// The triangles whose label is not 0, with the tags of their corners.
    pub triangles: Vec<LabeledTriangle<i64>>,
    /// The counts of all cells that are not tets, triangles included.
    pub other_cells: ShapeCounts,
}

impl Cells {
    /// Adds the cell at `offset` in the file. `label` is a tet's region or a triangle's boundary label, and 0
    /// if it has none.
    #[inline]
    pub(super) fn add(&mut self, cell: ParsedCell, label: i64, offset: usize) {
        match cell {
            ParsedCell::Tet(corners) => {
                self.regions.set(self.tets.len(), label);
                self.tets.push(corners);
                self.tet_offsets.push(offset);
            }
            ParsedCell::Triangle(corners) => {
                self.other_cells.add(CellShape::Triangle, 1);
                if label != 0 {
                    self.triangles.push(LabeledTriangle { corners, label });
                }
            }
            ParsedCell::Other(shape) => self.other_cells.add(shape, 1),
        }
    }

    /// Reads and adds a cell whose label is known.
    #[inline]
    pub(super) fn read(
        &mut self,
        scanner: &mut Scanner,
        shape: CellShape,
        nodes: usize,
        scalar: Scalar,
        label: i64,
    ) -> Result<()> {
        let cell = ParsedCell::read(scanner, shape, nodes, scalar)?;
        self.add(cell, label, scanner.last_read_offset());
        Ok(())
    }

    /// Joins the cells to their points, by turning tags into indices. `locate` gives an error the place of an
    /// offset in the file.
    pub(super) fn resolve(
        self,
        points: Vec<Point>,
        numbering: &Numbering,
        locate: impl Fn(ReadError, usize) -> ReadError,
    ) -> Result<Content> {
        let mut content = Content { other_cells: self.other_cells, ..Content::default() };

        let mut rebased = None;
        if let Some(first) = numbering.other_base_used_by(&self.tets) {
            content.warn(format!("the tets count points from {first} instead of {}", 1 - first));
            rebased = Some(Numbering::Consecutive { first, count: points.len() });
        }
        let numbering = rebased.as_ref().unwrap_or(numbering);

        // Collecting from `into_iter` lets the indices take over the memory of the tags.
        let tets = self.tets.into_iter().zip(self.tet_offsets);
        content.tets = tets
            .map(|(tags, offset)| resolve_tet(tags, numbering).map_err(|error| locate(error, offset)))
            .collect::<Result<_>>()?;

        // A triangle only carries a label, which is not worth refusing the mesh for.
        let triangles = resolve_triangles(&self.triangles, numbering);
        let lost = self.triangles.len() - triangles.len();
        if lost > 0 {
            content.warn(format!("labelled triangles whose points do not exist were left out: {lost}"));
        }

        content.attributes = Attributes { regions: self.regions, triangles, ..Attributes::default() };
        content.points = points;
        Ok(content)
    }

    /// As [`resolve`](Self::resolve), for cells that were all read from `scanner`. It also warns if the file
    /// seems to be cut within its last tet.
    pub(super) fn resolve_in(
        self,
        scanner: &Scanner,
        points: Vec<Point>,
        numbering: &Numbering,
    ) -> Result<Content> {
        let may_be_cut = self.last_tag_may_be_cut(scanner, points.len());
        let mut content =
            self.resolve(points, numbering, |error, offset| error.at(scanner.place_of(offset)))?;
        if may_be_cut {
            content.warn_if_last_corner_misfits();
        }
        Ok(content)
    }

    /// As [`resolve_in`](Self::resolve_in), for points whose tags count up from `first`.
    pub(super) fn resolve_consecutive(
        self,
        scanner: &Scanner,
        points: Vec<Point>,
        first: i64,
    ) -> Result<Content> {
        let numbering = Numbering::Consecutive { first, count: points.len() };
        self.resolve_in(scanner, points, &numbering)
    }

    /// Whether the last tet's last tag may have lost digits to a cut. That is so if the text ends in that
    /// tag, and there are enough points for the tag to have one more digit.
    pub(super) fn last_tag_may_be_cut(&self, scanner: &Scanner, point_count: usize) -> bool {
        let Some(&[.., last_tag]) = self.tets.last() else { return false };
        let Some(&offset) = self.tet_offsets.last() else { return false };

        let mut at_last_tag = scanner.clone();
        at_last_tag.seek(offset);
        let rest = at_last_tag.rest();
        let ends_in_tag = !rest.is_empty() && rest.iter().all(u8::is_ascii_digit);
        let has_room_for_digit = (1..=point_count as i64 / 10).contains(&last_tag);
        scanner.is_text() && ends_in_tag && has_room_for_digit
    }
}

#[inline]
fn resolve_tet(tags: [i64; 4], numbering: &Numbering) -> Result<[usize; 4]> {
    let mut corners = [0; 4];
    for (corner, tag) in corners.iter_mut().zip(tags) {
        *corner = numbering.index_of(tag).ok_or_else(|| numbering.missing_point_error(tag))?;
    }
    Ok(corners)
}

/// Resolves the corners of labelled triangles, and leaves out those with a corner that does not exist.
fn resolve_triangles(triangles: &[LabeledTriangle<i64>], numbering: &Numbering) -> Vec<LabeledTriangle> {
    let mut resolved = Vec::new();
    for &LabeledTriangle { corners: tags, label } in triangles {
        if let [Some(a), Some(b), Some(c)] = tags.map(|tag| numbering.index_of(tag)) {
            resolved.push(LabeledTriangle { corners: [a, b, c], label });
        }
    }
    resolved
}
