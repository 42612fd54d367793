//! The warning marks that a picture has, for its key.

use crate::scene::view::Shape;

/// What is wrong in one tet.
#[derive(Clone, Copy)]
pub(super) struct TetFaults {
    /// For each corner, whether part of its piece is.
    pub inside_out: [bool; 4],
    /// Whether a centre lies outside the tet, so that its pieces may reach out of the mesh.
    pub is_folded: bool,
    pub is_indefinite: bool,
    pub is_asymmetric: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    pub negative_cell: bool,
    pub inside_out_piece: bool,
    pub indefinite_tensor: bool,
    pub asymmetric_tensor: bool,
    pub no_value: bool,
}

impl Marks {
    /// Of one tet, given the mass of each corner whose cell is drawn, and whether the tet itself is.
    pub(super) fn of(shape: Shape, faults: TetFaults, masses: [Option<f64>; 4], is_drawn: bool) -> Self {
        let (has_cells, has_ellipsoid) = (shape == Shape::Cells, shape == Shape::Ellipsoids && is_drawn);
        // A negative cell is crimson all over, and has no stripes.
        let is_striped =
            |corner: usize| faults.inside_out[corner] && masses[corner].is_some_and(|mass| mass >= 0.0);
        Self {
            negative_cell: has_cells && masses.into_iter().flatten().any(|mass| mass < 0.0),
            inside_out_piece: has_cells && (0..4).any(is_striped),
            indefinite_tensor: has_ellipsoid && faults.is_indefinite,
            asymmetric_tensor: has_ellipsoid && faults.is_asymmetric,
            no_value: false,
        }
    }

    pub fn or(self, other: Self) -> Self {
        Self {
            negative_cell: self.negative_cell || other.negative_cell,
            inside_out_piece: self.inside_out_piece || other.inside_out_piece,
            indefinite_tensor: self.indefinite_tensor || other.indefinite_tensor,
            asymmetric_tensor: self.asymmetric_tensor || other.asymmetric_tensor,
            no_value: self.no_value || other.no_value,
        }
    }
}
