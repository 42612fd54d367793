//! Medit's `.mesh` and its binary twin `.meshb`, as libMeshb defines them.

mod binary;
mod high_order;
mod text;

pub(super) use binary::read as read_binary;
pub(super) use text::read as read_text;

use super::content::{Shape, two_dimensional};
use super::error::Result;
use super::scanner::Scanner;

/// A kind of cell: its keyword, its code in binary files, its shape and its number of points.
type CellKind = (&'static str, i64, Shape, usize);

const CELL_KINDS: &[CellKind] = &[
    ("Edges", 5, Shape::Curve, 2),
    ("Triangles", 6, Shape::Surface, 3),
    ("Quadrilaterals", 7, Shape::Surface, 4),
    ("Tetrahedra", 8, Shape::Tet, 4),
    ("Prisms", 9, Shape::Prism, 6),
    ("Pentahedra", 9, Shape::Prism, 6),
    ("Hexahedra", 10, Shape::Hexahedron, 8),
    ("Hexaedra", 10, Shape::Hexahedron, 8),
    ("TrianglesP2", 24, Shape::Surface, 6),
    ("QuadrilateralsQ2", 27, Shape::Surface, 9),
    ("TetrahedraP2", 30, Shape::Tet, 10),
    ("HexahedraQ2", 33, Shape::Hexahedron, 27),
    ("Pyramids", 49, Shape::Pyramid, 5),
    ("PrismsP2", 86, Shape::Prism, 18),
    ("PyramidsP2", 87, Shape::Pyramid, 14),
    ("QuadrilateralsQ3", 88, Shape::Surface, 16),
    ("QuadrilateralsQ4", 89, Shape::Surface, 25),
    ("TrianglesP3", 90, Shape::Surface, 10),
    ("TrianglesP4", 91, Shape::Surface, 15),
    ("TetrahedraP3", 96, Shape::Tet, 20),
    ("TetrahedraP4", 97, Shape::Tet, 35),
    ("HexahedraQ3", 98, Shape::Hexahedron, 64),
    ("HexahedraQ4", 99, Shape::Hexahedron, 125),
    ("PyramidsP3", 100, Shape::Pyramid, 30),
    ("PyramidsP4", 101, Shape::Pyramid, 55),
    ("PrismsP3", 102, Shape::Prism, 40),
    ("PrismsP4", 103, Shape::Prism, 75),
];

fn check_dimension(scanner: &Scanner, dimension: i64) -> Result<()> {
    match dimension {
        3 => Ok(()),
        2 => Err(scanner.error(two_dimensional())),
        _ => Err(scanner.error(format!("the dimension is {dimension} instead of 3"))),
    }
}
