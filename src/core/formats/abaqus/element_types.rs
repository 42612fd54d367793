//! Tells the shape of an element from the name of its type. Such a name is mostly a family, `3D`, the number
//! of nodes, and options, as in `C3D10M`.

use crate::formats::shape::CellShape;

/// Solids for stress, heat, acoustics, flow and electromagnetics, and cohesive and gasket layers.
/// Membranes (`M3D4`) and rigid faces (`R3D4`) are named alike, but are surfaces.
const SOLID_FAMILIES: &[&str] = &["C", "DC", "DCC", "AC", "FC", "EC", "EMC", "Q", "QEC", "COH", "COD", "GK"];

/// Continuum shells, and the plain names that meshers such as Cubit write.
const SOLID_PREFIXES: &[&str] = &["SC", "CSS", "TETRA", "TET"];

const TRIANGLE_PREFIXES: &[&str] = &[
    "S3", "S6", "STRI", "DS3", "DS6", "CPS3", "CPS6", "CPE3", "CPE6", "M3D3", "M3D6", "R3D3", "SFM3D3",
    "SFM3D6", "TRI",
];

/// Shells, membranes, and plane and axisymmetric elements.
const SURFACE_PREFIXES: &[&str] = &[
    "S4", "S8", "S9", "SAX", "SFM", "SHELL", "QUAD", "M3D", "MCL", "R3D", "DS", "CP", "CAX", "CGAX", "CINP",
    "CINAX", "DC2D", "DCAX", "DCC2D", "DCCAX", "AC2D", "ACAX", "ACIN", "EMC2D", "WARP2D", "F3D", "COH2D",
    "COHAX", "COD2D", "CODAX", "GK2D", "GKPS", "GKPE", "GKAX", "ASI",
];

/// Beams, trusses, pipes, springs, masses, connectors and their like.
const CURVE_PREFIXES: &[&str] = &[
    "B2", "B3", "BEAM", "BAR", "T2D", "T3D", "PIPE", "ELBOW", "FRAME", "CONN", "SPRING", "DASHPOT", "MASS",
    "ROTARYI", "HEATCAP", "GAP", "DGAP", "JOINT", "DCOUP", "DC1D", "DCC1D", "AC1D", "R2D", "RAX", "RB",
    "MAX", "MGAX", "ITT", "ITS", "ISL", "IRS", "PSI", "DRAG", "LS3", "LS6", "FP", "FLINK", "F2D", "FAX",
    "GK3D2", "GK3D4L", "GK3D6L",
];

/// What the reader needs to know about a type of element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ElementType {
    /// A type that is not known to have no volume is [`CellShape::Unknown`], so that it gets a warning.
    pub shape: CellShape,
    /// The least number of nodes that a record has. It is known only for solids.
    pub node_count: Option<usize>,
}

impl ElementType {
    pub(super) const LINEAR_TET: Self = Self::solid(CellShape::Tet, 4);

    /// The type whose name, in upper case, is `name`.
    ///
    /// `F3D4` is a tet in CalculiX's flow models, and in Abaqus a face that lines a cavity. `is_flow_model`
    /// is called only for that family.
    pub(super) fn from_name(name: &str, is_flow_model: impl FnOnce() -> bool) -> Self {
        // `D` is a link in one of CalculiX's networks.
        if has_prefix(name, CURVE_PREFIXES) || name == "D" {
            return Self::without_node_count(CellShape::Curve);
        }
        if let Some(solid) = solid_node_count(name, is_flow_model).and_then(Self::solid_with_nodes) {
            return solid;
        }
        if has_prefix(name, TRIANGLE_PREFIXES) {
            return Self::without_node_count(CellShape::Triangle);
        }
        if has_prefix(name, SURFACE_PREFIXES) {
            return Self::without_node_count(CellShape::Surface);
        }
        // These are cylindrical solids, whose records go on as any solid's do.
        match name.strip_prefix("CCL").and_then(leading_number) {
            Some(node_count @ (9 | 18)) => Self::solid(CellShape::Prism, node_count),
            Some(node_count @ (12 | 24)) => Self::solid(CellShape::Hexahedron, node_count),
            _ => Self::without_node_count(CellShape::Unknown),
        }
    }

    /// As [`from_name`](Self::from_name), in the reading of version 1 scenes. That reading knows no plain
    /// names such as `TETRA`, and takes `F3D4` for a tet until the deck has had a solid. `has_seen_solid`
    /// keeps track of that from one call to the next.
    pub(super) fn from_name_in_version_1(name: &str, has_seen_solid: &mut bool) -> Self {
        let element_type = Self::from_name(name, || !*has_seen_solid);
        let is_gasket_tet = name.starts_with("GK3D4") && element_type.shape == CellShape::Tet;
        if name.starts_with("TET") || is_gasket_tet {
            return Self::without_node_count(CellShape::Unknown);
        }

        let is_solid = element_type.node_count.is_some() && !has_prefix(name, &["F3D", "CCL"]);
        if is_solid || name.starts_with("GK3D6L") {
            *has_seen_solid = true;
        }
        element_type
    }

    /// The solid whose name gives this number of nodes.
    fn solid_with_nodes(node_count: usize) -> Option<Self> {
        match node_count {
            4 | 10 => Some(Self::solid(CellShape::Tet, node_count)),
            5 | 13 => Some(Self::solid(CellShape::Pyramid, node_count)),
            6 | 12 | 15 => Some(Self::solid(CellShape::Prism, node_count)),
            8 | 18 | 20 => Some(Self::solid(CellShape::Hexahedron, node_count)),
            // This type may leave out the nodes on its six faces.
            27 => Some(Self::solid(CellShape::Hexahedron, 21)),
            _ => None,
        }
    }

    const fn solid(shape: CellShape, node_count: usize) -> Self {
        Self { shape, node_count: Some(node_count) }
    }

    fn without_node_count(shape: CellShape) -> Self {
        Self { shape, node_count: None }
    }
}

/// The number of nodes that `name` gives, if it is the name of a solid.
fn solid_node_count(name: &str, is_flow_model: impl FnOnce() -> bool) -> Option<usize> {
    if let Some((family, rest)) = name.split_once("3D")
        && (SOLID_FAMILIES.contains(&family) || (family == "F" && is_flow_model()))
    {
        return leading_number(rest);
    }
    if name == "TETRA" {
        return Some(4);
    }
    SOLID_PREFIXES.iter().find_map(|prefix| leading_number(name.strip_prefix(prefix)?))
}

fn has_prefix(name: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| name.starts_with(prefix))
}

fn leading_number(text: &str) -> Option<usize> {
    let digits = text.split(|character: char| !character.is_ascii_digit()).next()?;
    digits.parse().ok()
}
