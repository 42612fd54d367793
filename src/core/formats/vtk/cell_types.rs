//! VTK's codes for the types of cells.

use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::shape::CellShape;

/// The code of the tet with four points.
pub(super) const LINEAR_TET: u8 = 10;

/// The shape of the cells with this type, which is a code of VTK's `vtkCellType.h`.
pub(super) fn shape_of(cell_type: u8) -> CellShape {
    match cell_type {
        LINEAR_TET | 24 | 64 | 71 | 78 => CellShape::Tet,
        0..=4 | 21 | 35 | 51 | 60 | 68 | 75 => CellShape::Curve,
        5 | 22 | 34 | 61 | 69 | 76 => CellShape::Triangle,
        6..=9 | 23 | 28 | 30 | 36 | 52..=54 | 62 | 63 | 70 | 77 => CellShape::Surface,
        11 | 12 | 25 | 29 | 33 | 67 | 72 | 79 => CellShape::Hexahedron,
        13 | 15 | 16 | 26 | 31 | 32 | 65 | 73 | 80 => CellShape::Prism,
        14 | 27 | 37 | 66 | 74 | 81 => CellShape::Pyramid,
        41 | 42 => CellShape::Polyhedron,
        _ => CellShape::Unknown,
    }
}

/// Reads the types of `count` cells.
pub(super) fn read_types(scanner: &mut Scanner, count: usize, scalar: Scalar) -> Result<Vec<u8>> {
    let mut types = Vec::with_capacity(count);
    for _ in 0..count {
        let code = scanner.integer(scalar, "a cell type")?;
        let Ok(cell_type) = u8::try_from(code) else {
            return Err(scanner.error(format!("{code} is not one of VTK's cell types")));
        };
        types.push(cell_type);
    }
    Ok(types)
}
