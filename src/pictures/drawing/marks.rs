//! Finds which warning marks a picture has, so that its key can explain them.

use dualvol_core::internal::palette::{ALARM, NO_VALUE};

use super::notes::{KeyEntry, Swatch};
use crate::scene::view::Shape;

/// What is wrong in one tet.
#[derive(Clone, Copy)]
pub(super) struct TetFaults {
    /// For each corner, whether part of its cell's piece in this tet is inside out.
    pub inside_out: [bool; 4],
    /// Whether a centre lies outside the tet, so that its pieces may reach out of the mesh.
    pub is_folded: bool,
    /// Whether its tensor is indefinite. It is known only while ellipsoids are drawn.
    pub is_indefinite: bool,
    /// Whether its tensor is asymmetric. It is known only while ellipsoids are drawn.
    pub is_asymmetric: bool,
}

/// Which kinds of warning mark appear.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    /// A cell of negative mass, which is crimson.
    pub negative_cell: bool,
    /// An inside-out piece of a cell, which is striped.
    pub inside_out_piece: bool,
    /// The ellipsoid of an indefinite tensor, which is crimson.
    pub indefinite_tensor: bool,
    /// The ellipsoid of an asymmetric tensor, which is banded.
    pub asymmetric_tensor: bool,
    /// Something at which the quantity has no value.
    pub no_value: bool,
    /// In a section, the wall across an edge of negative weight, which is crimson.
    pub negative_weight: bool,
}

impl Marks {
    /// The marks of one tet, apart from those of values and weights. `masses` has the mass of each corner whose cell is drawn, and
    /// `is_drawn` says whether the tet itself is.
    pub(super) fn of_tet(shape: Shape, faults: TetFaults, masses: [Option<f64>; 4], is_drawn: bool) -> Self {
        let has_cells = shape == Shape::Cells;
        let has_ellipsoid = shape == Shape::Ellipsoids && is_drawn;
        // A negative cell is crimson all over, and has no stripes.
        let is_striped =
            |corner: usize| faults.inside_out[corner] && masses[corner].is_some_and(|mass| mass >= 0.0);
        Self {
            negative_cell: has_cells && masses.into_iter().flatten().any(|mass| mass < 0.0),
            inside_out_piece: has_cells && (0..4).any(is_striped),
            indefinite_tensor: has_ellipsoid && faults.is_indefinite,
            asymmetric_tensor: has_ellipsoid && faults.is_asymmetric,
            ..Self::default()
        }
    }

    /// The marks that either has.
    pub(super) fn or(self, other: Self) -> Self {
        Self {
            negative_cell: self.negative_cell || other.negative_cell,
            inside_out_piece: self.inside_out_piece || other.inside_out_piece,
            indefinite_tensor: self.indefinite_tensor || other.indefinite_tensor,
            asymmetric_tensor: self.asymmetric_tensor || other.asymmetric_tensor,
            no_value: self.no_value || other.no_value,
            negative_weight: self.negative_weight || other.negative_weight,
        }
    }

    /// The key's entry for each mark that appears.
    pub(super) fn key_entries(self) -> Vec<KeyEntry> {
        let all = [
            (self.negative_cell, Swatch::Square(ALARM), "negative cell"),
            (self.inside_out_piece, Swatch::Stripes, "inside-out piece"),
            (self.indefinite_tensor, Swatch::Disc(ALARM), "indefinite"),
            (self.asymmetric_tensor, Swatch::Bands, "asymmetric"),
            (self.no_value, Swatch::Square(NO_VALUE), "no value"),
            (self.negative_weight, Swatch::Line(ALARM), "negative weight"),
        ];
        let appearing = all.into_iter().filter(|&(appears, _, _)| appears);
        appearing.map(|(_, swatch, name)| KeyEntry { swatch, name: name.to_owned() }).collect()
    }
}
