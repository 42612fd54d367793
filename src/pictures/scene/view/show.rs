//! The kinds of picture that `--show` names, and the shapes that they draw.

use crate::scene::choice::choice;

choice! {
    /// A shape, with the quantity that it has unless another is chosen.
    enum Show {
        Cells = "cells": "Dual cells, each in a colour unlike its neighbours'",
        Mass = "mass": "Dual cells coloured by their volume",
        Tensors = "tensors": "One ellipsoid a tet, coloured by anisotropy",
        Eigenvector = "eigenvector": "An eigenvector of the Laplacian, painted on the surface",
        Tets = "tets": "Solid tets",
        Surface = "surface": "The boundary and the exact cut",
        Wireframe = "wireframe": "The tets' edges and the other layers alone",
        Harmonic = "harmonic": "The harmonic function between two spheres around the origin, as in the shells lesson",
    }
}

impl Show {
    pub(crate) fn shape(self) -> Shape {
        match self {
            Self::Cells | Self::Mass => Shape::Cells,
            Self::Tensors => Shape::Ellipsoids,
            Self::Tets => Shape::Tets,
            Self::Surface | Self::Eigenvector | Self::Harmonic => Shape::Surface,
            Self::Wireframe => Shape::Wireframe,
        }
    }

    /// The name of the quantity that colours the shape, or `None` if the shape is in its own colours.
    pub(super) fn quantity_name(self) -> Option<&'static str> {
        match self {
            Self::Mass => Some("mass"),
            Self::Tensors => Some("anisotropy"),
            Self::Eigenvector => Some("eigenvector"),
            Self::Harmonic => Some("harmonic"),
            Self::Cells | Self::Tets | Self::Surface | Self::Wireframe => None,
        }
    }
}

/// What is drawn for a quantity to colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Cells,
    Tets,
    Ellipsoids,
    /// The boundary and the exact cut.
    Surface,
    /// Only the layers, which take no colour.
    Wireframe,
    /// The diagram of the cells on a plane, and the mesh behind it.
    Section,
    /// A close-up of the selection that shows why it is as it is.
    Explanation,
}

impl Shape {
    pub fn can_explode(self) -> bool {
        matches!(self, Self::Cells | Self::Tets)
    }

    /// Whether a quantity can colour it.
    pub fn takes_color(self) -> bool {
        !matches!(self, Self::Wireframe | Self::Explanation)
    }

    /// Whether the shape consists of one part for each vertex or tet, so that some of them can be drawn pale.
    pub(super) fn has_separate_bodies(self) -> bool {
        matches!(self, Self::Cells | Self::Tets | Self::Ellipsoids | Self::Section)
    }
}
