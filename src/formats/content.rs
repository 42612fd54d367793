//! What every reader gathers, and how that becomes a mesh.

use std::collections::BTreeMap;

use super::error::{ReadError, Result};
use super::limits;
use super::numbering::Numbering;
use super::scanner::{Scalar, Scanner};
use crate::mesh::{Finding, Point, TetMesh};
use crate::progress::Progress;

pub(super) const FILL_ADVICE: &str = "fill it with TetGen or fTetWild";

/// The shape of a cell, of any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    Tet,
    Hexahedron,
    Prism,
    Pyramid,
    Polyhedron,
    /// A triangle, a quadrilateral or a polygon.
    Surface,
    /// A line or a point.
    Curve,
    /// A type that the format's specification does not list.
    Unknown,
}

impl Shape {
    /// The name for `count` of them, if leaving them out may leave out volume.
    fn volume_name(self, count: usize) -> Option<&'static str> {
        let (one, many) = match self {
            Self::Hexahedron => ("hexahedron", "hexahedra"),
            Self::Prism => ("prism", "prisms"),
            Self::Pyramid => ("pyramid", "pyramids"),
            Self::Polyhedron => ("polyhedron", "polyhedra"),
            Self::Unknown => ("cell of unknown type", "cells of unknown type"),
            Self::Tet | Self::Surface | Self::Curve => return None,
        };
        Some(if count == 1 { one } else { many })
    }
}

/// Cells that still name their points as the file does.
#[derive(Default)]
pub(super) struct Cells {
    tets: Vec<[i64; 4]>,
    /// Where each tet stands in the file.
    offsets: Vec<usize>,
    others: BTreeMap<Shape, usize>,
}

impl Cells {
    pub(super) fn add_tet(&mut self, corners: [i64; 4], offset: usize) {
        self.tets.push(corners);
        self.offsets.push(offset);
    }

    pub(super) fn add_others(&mut self, shape: Shape, count: usize) {
        if count > 0 {
            *self.others.entry(shape).or_default() += count;
        }
    }

    /// Reads the point numbers of one cell, of which a tet's first four are its corners.
    pub(super) fn read(
        &mut self,
        scanner: &mut Scanner,
        shape: Shape,
        nodes: usize,
        scalar: Scalar,
    ) -> Result<()> {
        const EXPECTED: &str = "a point number";
        scanner.report()?;
        if shape != Shape::Tet {
            self.add_others(shape, 1);
            return scanner.skip(nodes, scalar, EXPECTED);
        }
        if nodes < 4 {
            return Err(scanner.error(format!("a tet has {nodes} points instead of 4 or more")));
        }
        let corners = scanner.integers(scalar, EXPECTED)?;
        self.add_tet(corners, scanner.mark());
        scanner.skip(nodes - 4, scalar, EXPECTED)
    }

    /// Joins the cells to their points. `locate` places an error at an offset of the file.
    pub(super) fn resolve(
        self,
        points: Vec<Point>,
        mut numbering: Numbering,
        locate: impl Fn(ReadError, usize) -> ReadError,
    ) -> Result<Content> {
        let mut assumptions = Vec::new();
        if let Some(first) = numbering.other_base(&self.tets) {
            assumptions.push(format!("the tets count points from {first} instead of {}", 1 - first));
            numbering = Numbering::Consecutive { first, count: points.len() };
        }
        let mut tets = vec![[0; 4]; self.tets.len()];
        for ((tet, tags), offset) in tets.iter_mut().zip(self.tets).zip(self.offsets) {
            for (corner, tag) in tet.iter_mut().zip(tags) {
                let missing = || locate(ReadError::new(numbering.describe_missing(tag)), offset);
                *corner = numbering.index_of(tag).ok_or_else(missing)?;
            }
        }
        Ok(Content { points, tets, others: self.others, assumptions })
    }

    /// As [`resolve`](Self::resolve), for cells that were all read from `scanner`.
    pub(super) fn resolve_in(
        self,
        scanner: &Scanner,
        points: Vec<Point>,
        numbering: Numbering,
    ) -> Result<Content> {
        self.resolve(points, numbering, |error, offset| error.at(scanner.place_of(offset)))
    }
}

/// Everything that a file holds, or one part of it.
#[derive(Clone, Default)]
pub(super) struct Content {
    pub points: Vec<Point>,
    pub tets: Vec<[usize; 4]>,
    others: BTreeMap<Shape, usize>,
    pub assumptions: Vec<String>,
}

impl Content {
    /// Adds a part with points of its own.
    pub(super) fn append(&mut self, part: Self) -> Result<()> {
        let shift = self.points.len();
        limits::check_count(shift + part.points.len(), "points")?;
        limits::check_count(self.tets.len() + part.tets.len(), "tets")?;
        self.points.extend(part.points);
        self.tets.extend(part.tets.into_iter().map(|tet| tet.map(|point| point + shift)));
        part.others.into_iter().for_each(|(shape, count)| *self.others.entry(shape).or_default() += count);
        self.assumptions.extend(part.assumptions);
        self.assumptions.dedup();
        Ok(())
    }

    pub(super) fn into_mesh(self, progress: &Progress) -> Result<TetMesh> {
        if self.tets.is_empty() {
            return Err(ReadError::new(self.why_no_tets()));
        }
        limits::check_count(self.points.len(), "points")?;
        limits::check_count(self.tets.len(), "tets")?;
        progress.report("connecting the tets", 1.0)?;
        let left_out = self.volume_cells();
        let mut mesh = TetMesh::new(self.points, self.tets)?;
        for (count, kind) in left_out {
            mesh.add_finding(Finding::OtherCells { kind: kind.to_owned(), count });
        }
        self.assumptions.into_iter().for_each(|assumption| mesh.add_finding(Finding::Assumed(assumption)));
        Ok(mesh)
    }

    fn volume_cells(&self) -> Vec<(usize, &'static str)> {
        self.others.iter().filter_map(|(shape, &count)| Some((count, shape.volume_name(count)?))).collect()
    }

    fn why_no_tets(&self) -> String {
        let volume_cells: Vec<_> =
            self.volume_cells().iter().map(|(count, kind)| format!("{count} {kind}")).collect();
        let is_planar =
            !self.points.is_empty() && self.points.iter().all(|point| point.z == self.points[0].z);
        match self.others.get(&Shape::Surface) {
            _ if !volume_cells.is_empty() => format!(
                "there are no tets, only {}; split them into tets (ParaView's Tetrahedralize filter does), or \
                 remesh with Gmsh or TetGen",
                volume_cells.join(" and ")
            ),
            Some(_) if is_planar => two_dimensional(),
            Some(faces) => format!("this is a surface of {faces} faces, with no tets; {FILL_ADVICE}"),
            None if self.points.is_empty() => {
                "there are no points and no tets; the file may be cut short".into()
            }
            None => format!(
                "there are {} points but no tets; the file may be cut short, or saved before the volume was meshed",
                self.points.len()
            ),
        }
    }
}

pub(super) fn two_dimensional() -> String {
    "this is a 2D mesh, with no tets; extrude it to a solid and mesh that with Gmsh or TetGen".into()
}
