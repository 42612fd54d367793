//! The keywords of Medit's sections. A text file has a keyword's name, and a binary file its code.

use crate::formats::scanner::equals_any_case;
use crate::formats::shape::CellShape;
use crate::mesh::Location;

/// A keyword that opens a list of cells.
pub(super) struct CellKeyword {
    pub name: &'static str,
    pub code: i64,
    pub shape: CellShape,
    /// How many points each cell has.
    pub node_count: usize,
}

/// A keyword that opens an ordering, which says where each point of a tet of higher order lies.
pub(super) struct OrderingKeyword {
    name: &'static str,
    code: i64,
    /// How many points the tets have that it is for.
    pub node_count: usize,
}

/// A keyword that opens a solution, which is Medit's word for a group of fields.
pub(super) struct SolutionKeyword {
    pub name: &'static str,
    pub code: i64,
    pub location: Location,
}

const CELL_KEYWORDS: &[CellKeyword] = &[
    CellKeyword::new("Edges", 5, CellShape::Curve, 2),
    CellKeyword::new("Triangles", 6, CellShape::Triangle, 3),
    CellKeyword::new("Quadrilaterals", 7, CellShape::Surface, 4),
    CellKeyword::new("Tetrahedra", 8, CellShape::Tet, 4),
    CellKeyword::new("Prisms", 9, CellShape::Prism, 6),
    CellKeyword::new("Pentahedra", 9, CellShape::Prism, 6),
    CellKeyword::new("Hexahedra", 10, CellShape::Hexahedron, 8),
    CellKeyword::new("Hexaedra", 10, CellShape::Hexahedron, 8),
    CellKeyword::new("TrianglesP2", 24, CellShape::Triangle, 6),
    CellKeyword::new("QuadrilateralsQ2", 27, CellShape::Surface, 9),
    CellKeyword::new("TetrahedraP2", 30, CellShape::Tet, 10),
    CellKeyword::new("HexahedraQ2", 33, CellShape::Hexahedron, 27),
    CellKeyword::new("Pyramids", 49, CellShape::Pyramid, 5),
    CellKeyword::new("PrismsP2", 86, CellShape::Prism, 18),
    CellKeyword::new("PyramidsP2", 87, CellShape::Pyramid, 14),
    CellKeyword::new("QuadrilateralsQ3", 88, CellShape::Surface, 16),
    CellKeyword::new("QuadrilateralsQ4", 89, CellShape::Surface, 25),
    CellKeyword::new("TrianglesP3", 90, CellShape::Triangle, 10),
    CellKeyword::new("TrianglesP4", 91, CellShape::Triangle, 15),
    CellKeyword::new("TetrahedraP3", 96, CellShape::Tet, 20),
    CellKeyword::new("TetrahedraP4", 97, CellShape::Tet, 35),
    CellKeyword::new("HexahedraQ3", 98, CellShape::Hexahedron, 64),
    CellKeyword::new("HexahedraQ4", 99, CellShape::Hexahedron, 125),
    CellKeyword::new("PyramidsP3", 100, CellShape::Pyramid, 30),
    CellKeyword::new("PyramidsP4", 101, CellShape::Pyramid, 55),
    CellKeyword::new("PrismsP3", 102, CellShape::Prism, 40),
    CellKeyword::new("PrismsP4", 103, CellShape::Prism, 75),
    CellKeyword::new("Polyhedra", 46, CellShape::Polyhedron, 32),
    CellKeyword::new("Prisms9", 200, CellShape::Prism, 9),
    CellKeyword::new("Hexahedra12", 201, CellShape::Hexahedron, 12),
    CellKeyword::new("Quadrilaterals6", 202, CellShape::Surface, 6),
    // A record of these says where one polygon's list of vertices, or one polyhedron's list of faces, begins.
    CellKeyword::new("BoundaryPolygonHeaders", 203, CellShape::Surface, 1),
    CellKeyword::new("PolyhedraHeaders", 207, CellShape::Polyhedron, 1),
];

const ORDERING_KEYWORDS: &[OrderingKeyword] = &[
    OrderingKeyword { name: "TetrahedraP2Ordering", code: 133, node_count: 10 },
    OrderingKeyword { name: "TetrahedraP3Ordering", code: 134, node_count: 20 },
    OrderingKeyword { name: "TetrahedraP4Ordering", code: 148, node_count: 35 },
];

const SOLUTION_KEYWORDS: &[SolutionKeyword] = &[
    SolutionKeyword { name: "SolAtVertices", code: 62, location: Location::Points },
    SolutionKeyword { name: "SolAtTetrahedra", code: 66, location: Location::Tets },
];

impl CellKeyword {
    const fn new(name: &'static str, code: i64, shape: CellShape, node_count: usize) -> Self {
        Self { name, code, shape, node_count }
    }

    pub(super) fn from_word(word: &[u8]) -> Option<&'static Self> {
        CELL_KEYWORDS.iter().find(|keyword| equals_any_case(word, keyword.name))
    }

    pub(super) fn from_code(code: i64) -> Option<&'static Self> {
        CELL_KEYWORDS.iter().find(|keyword| keyword.code == code)
    }

    /// What messages call the cells, such as "tetrahedra".
    pub(super) fn noun(&self) -> String {
        self.name.to_lowercase()
    }

    pub(super) fn is_high_order_tet(&self) -> bool {
        self.shape == CellShape::Tet && self.node_count > 4
    }
}

impl OrderingKeyword {
    pub(super) fn from_word(word: &[u8]) -> Option<&'static Self> {
        ORDERING_KEYWORDS.iter().find(|keyword| equals_any_case(word, keyword.name))
    }

    pub(super) fn from_code(code: i64) -> Option<&'static Self> {
        ORDERING_KEYWORDS.iter().find(|keyword| keyword.code == code)
    }
}

impl SolutionKeyword {
    pub(super) fn from_word(word: &[u8]) -> Option<&'static Self> {
        SOLUTION_KEYWORDS.iter().find(|keyword| equals_any_case(word, keyword.name))
    }

    pub(super) fn from_code(code: i64) -> Option<&'static Self> {
        SOLUTION_KEYWORDS.iter().find(|keyword| keyword.code == code)
    }
}
