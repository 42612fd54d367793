//! The shapes of cells, and the counts of the cells that are not tets.

use std::collections::BTreeMap;

/// The shape of a cell, of any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CellShape {
    Tet,
    Hexahedron,
    Prism,
    Pyramid,
    Polyhedron,
    /// A triangle, which may give its label to a tet's face.
    Triangle,
    /// A quadrilateral or a polygon.
    Surface,
    /// A line or a point.
    Curve,
    /// A type that the format's specification does not list.
    Unknown,
}

impl CellShape {
    /// The noun for `count` cells of this shape, if they are not tets and leaving them out may lose volume.
    fn volume_name(self, count: usize) -> Option<&'static str> {
        let (singular, plural) = match self {
            Self::Hexahedron => ("hexahedron", "hexahedra"),
            Self::Prism => ("prism", "prisms"),
            Self::Pyramid => ("pyramid", "pyramids"),
            Self::Polyhedron => ("polyhedron", "polyhedra"),
            Self::Unknown => ("cell of unknown type", "cells of unknown type"),
            Self::Tet | Self::Triangle | Self::Surface | Self::Curve => return None,
        };
        Some(if count == 1 { singular } else { plural })
    }

    pub(super) fn may_have_volume(self) -> bool {
        self == Self::Tet || self.volume_name(1).is_some()
    }
}

/// How many cells of each shape were not kept as tets.
#[derive(Clone, Default)]
pub(super) struct ShapeCounts {
    counts: BTreeMap<CellShape, usize>,
}

impl ShapeCounts {
    pub(super) fn add(&mut self, shape: CellShape, count: usize) {
        if count > 0 {
            *self.counts.entry(shape).or_default() += count;
        }
    }

    pub(super) fn add_all(&mut self, other: &Self) {
        for (&shape, &count) in &other.counts {
            self.add(shape, count);
        }
    }

    /// The number of triangles, quadrilaterals and polygons.
    pub(super) fn face_count(&self) -> usize {
        [CellShape::Triangle, CellShape::Surface].iter().filter_map(|shape| self.counts.get(shape)).sum()
    }

    /// The count and the noun of each shape that may have volume, such as `(2, "prisms")`.
    pub(super) fn volume_cells(&self) -> Vec<(usize, &'static str)> {
        let mut cells = Vec::new();
        for (shape, &count) in &self.counts {
            if let Some(name) = shape.volume_name(count) {
                cells.push((count, name));
            }
        }
        cells
    }
}
