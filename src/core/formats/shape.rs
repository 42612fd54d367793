//! The shapes of cells, and the count of those that are no tets.

use std::collections::BTreeMap;

/// The shape of a cell, of any order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    Tet,
    Hexahedron,
    Prism,
    Pyramid,
    Polyhedron,
    /// It may label a tet's face.
    Triangle,
    /// A quadrilateral or a polygon.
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
            Self::Tet | Self::Triangle | Self::Surface | Self::Curve => return None,
        };
        Some(if count == 1 { one } else { many })
    }

    pub(super) fn may_have_volume(self) -> bool {
        self == Self::Tet || self.volume_name(1).is_some()
    }
}

/// How many cells of each shape were not kept as tets.
#[derive(Clone, Default)]
pub(super) struct Tally(BTreeMap<Shape, usize>);

impl Tally {
    pub(super) fn add(&mut self, shape: Shape, count: usize) {
        if count > 0 {
            *self.0.entry(shape).or_default() += count;
        }
    }

    pub(super) fn add_all(&mut self, other: &Self) {
        other.0.iter().for_each(|(&shape, &count)| self.add(shape, count));
    }

    pub(super) fn faces(&self) -> usize {
        [Shape::Triangle, Shape::Surface].iter().filter_map(|shape| self.0.get(shape)).sum()
    }

    /// Each count with its name.
    pub(super) fn volume_cells(&self) -> Vec<(usize, &'static str)> {
        self.0.iter().filter_map(|(shape, &count)| Some((count, shape.volume_name(count)?))).collect()
    }
}
