//! Gmsh's codes for the types of elements.

use crate::formats::cells::ParsedCell;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner};
use crate::formats::shape::CellShape;

/// The code of the tet with four nodes.
pub(super) const LINEAR_TET: i64 = 4;

/// The types of each shape, as `(code, number of nodes)`. The complete orders come before the incomplete
/// ones.
#[rustfmt::skip]
const TYPES: &[(CellShape, &[(i64, usize)])] = &[
    (CellShape::Tet, &[
        (4, 4), (11, 10), (29, 20), (30, 35), (31, 56), (71, 84), (72, 120), (73, 165), (74, 220), (75, 286),
        (137, 16), (32, 22), (33, 28), (79, 34), (80, 40), (81, 46), (82, 52), (83, 58),
    ]),
    (CellShape::Triangle, &[
        (2, 3), (9, 6), (21, 10), (23, 15), (25, 21), (42, 28), (43, 36), (44, 45), (45, 55), (46, 66),
        (20, 9), (22, 12), (24, 15), (52, 18), (53, 21), (54, 24), (55, 27), (56, 30),
    ]),
    (CellShape::Surface, &[
        (3, 4), (10, 9), (36, 16), (37, 25), (38, 36), (47, 49), (48, 64), (49, 81), (50, 100), (51, 121),
        (16, 8), (39, 12), (40, 16), (41, 20), (57, 24), (58, 28), (59, 32), (60, 36), (61, 40),
        // The trihedron, which joins a quadrilateral to two triangles and has no volume.
        (140, 4),
    ]),
    (CellShape::Curve, &[
        (15, 1), (1, 2), (8, 3), (26, 4), (27, 5), (28, 6), (62, 7), (63, 8), (64, 9), (65, 10), (66, 11),
    ]),
    (CellShape::Hexahedron, &[
        (5, 8), (12, 27), (92, 64), (93, 125), (94, 216), (95, 343), (96, 512), (97, 729), (98, 1000),
        (17, 20), (99, 32), (100, 44), (101, 56), (102, 68), (103, 80), (104, 92), (105, 104),
    ]),
    (CellShape::Prism, &[
        (6, 6), (13, 18), (90, 40), (91, 75), (106, 126), (107, 196), (108, 288), (109, 405), (110, 550),
        (18, 15), (111, 24), (112, 33), (113, 42), (114, 51), (115, 60), (116, 69), (117, 78),
    ]),
    (CellShape::Pyramid, &[
        (7, 5), (14, 14), (118, 30), (119, 55), (120, 91), (121, 140), (122, 204), (123, 285), (124, 385),
        (19, 13), (125, 21), (126, 29), (127, 37), (128, 45), (129, 53), (130, 61), (131, 69),
    ]),
];

/// The type of an element.
#[derive(Clone, Copy)]
pub(super) enum ElementType {
    Known {
        shape: CellShape,
        nodes: usize,
    },
    /// A type that is not in the table.
    Unknown {
        code: i64,
    },
}

impl ElementType {
    pub(super) fn from_code(code: i64) -> Self {
        for &(shape, types) in TYPES {
            for &(known_code, nodes) in types {
                if known_code == code {
                    return Self::Known { shape, nodes };
                }
            }
        }
        Self::Unknown { code }
    }

    pub(super) fn shape(self) -> CellShape {
        match self {
            Self::Known { shape, .. } => shape,
            Self::Unknown { .. } => CellShape::Unknown,
        }
    }

    /// Reads the nodes of an element of this type. If the type is unknown, only the end of a line of text can
    /// tell where they end.
    #[inline]
    pub(super) fn read_cell(self, scanner: &mut Scanner, tag_type: Scalar) -> Result<ParsedCell> {
        match self {
            Self::Known { shape, nodes } => ParsedCell::read(scanner, shape, nodes, tag_type),
            Self::Unknown { code } if scanner.is_binary() => {
                Err(scanner.error(format!("{code} is not one of Gmsh's element types")))
            }
            Self::Unknown { .. } => {
                scanner.rest_of_line();
                Ok(ParsedCell::Other(CellShape::Unknown))
            }
        }
    }
}
