//! How an entry of a visible list names a part of a tet in one `u32`. The vertex shaders in `shaders/` decode it.
//!
//! An entry is `stride · tet + part`, where the stride depends on the kind of part. Its top bit is [`PALE`].

/// The bit of an entry that has it drawn pale, as the ring around an isolated selection is.
pub const PALE: u32 = 1 << 31;

/// The stride of entries that name a whole tet or its ellipsoid.
pub const TET_STRIDE: u32 = 1;
/// The stride of entries that name a cell's piece in a tet.
pub const PIECE_STRIDE: u32 = 4;
/// The stride of entries that name one side of such a piece.
pub const PIECE_SIDE_STRIDE: u32 = 16;
/// The stride of entries that name a tet's face.
pub const FACE_STRIDE: u32 = 4;
/// The stride of entries that name a tet's edge.
pub const EDGE_STRIDE: u32 = 16;
/// The stride of entries that name the centre of a tet or of one of its faces.
pub const CENTER_STRIDE: u32 = 8;

/// A tet's own centre has this number. Those from 0 to 3 lie on the faces opposite those corners.
pub const TET_CENTER: usize = 4;

/// The tet that an entry of this stride lies in.
#[inline]
pub fn tet_of(entry: u32, stride: u32) -> u32 {
    (entry & !PALE) / stride
}

pub(super) fn pale_if(is_pale: bool, entry: u32) -> u32 {
    if is_pale { entry | PALE } else { entry }
}

/// The piece of a corner's cell that lies in `tet`.
pub(super) fn piece(tet: usize, corner: usize) -> u32 {
    (PIECE_STRIDE as usize * tet + corner) as u32
}

/// A wall of a piece, or its part of a boundary face. `side` is an index into `CORNER_ORDERS[corner][0]`, and
/// names the corner that lies beyond the wall, or opposite the face.
pub(super) fn piece_side(tet: usize, corner: usize, side: usize) -> u32 {
    (PIECE_SIDE_STRIDE as usize * tet + 4 * corner + side) as u32
}

/// The face of `tet` that lies opposite a corner.
pub(super) fn face(tet: usize, opposite: usize) -> u32 {
    (FACE_STRIDE as usize * tet + opposite) as u32
}

/// The edge of `tet` between two corners.
pub(super) fn edge(tet: usize, [first, second]: [usize; 2]) -> u32 {
    (EDGE_STRIDE as usize * tet + 4 * first + second) as u32
}

/// One of the five centres of `tet`, numbered as [`TET_CENTER`] says.
pub(super) fn center(tet: usize, center: usize) -> u32 {
    (CENTER_STRIDE as usize * tet + center) as u32
}
