//! Abaqus's names for the types of elements: a family, `3D`, the number of nodes, and options.

use crate::formats::shape::Shape;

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

/// The shape, and for a solid the least number of nodes. `name` is in upper case. What is not known to
/// have no volume is [`Shape::Unknown`], and so is warned of.
///
/// `F3D4` is a tet in CalculiX's flow models, and in Abaqus a face that lines a cavity.
pub(super) fn describe(name: &str, is_flow_model: impl FnOnce() -> bool) -> (Shape, Option<usize>) {
    let has_prefix = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    // `D` is a link in one of CalculiX's networks.
    if has_prefix(CURVE_PREFIXES) || name == "D" {
        return (Shape::Curve, None);
    }
    let leading_number = |text: &str| text.split(|next: char| !next.is_ascii_digit()).next()?.parse().ok();
    let nodes = match name.split_once("3D") {
        Some((family, rest)) if SOLID_FAMILIES.contains(&family) || (family == "F" && is_flow_model()) => {
            leading_number(rest)
        }
        _ if name == "TETRA" => Some(4),
        _ => SOLID_PREFIXES.iter().find_map(|prefix| leading_number(name.strip_prefix(prefix)?)),
    };
    match nodes {
        Some(4 | 10) => (Shape::Tet, nodes),
        Some(5 | 13) => (Shape::Pyramid, nodes),
        Some(6 | 12 | 15) => (Shape::Prism, nodes),
        Some(8 | 18 | 20) => (Shape::Hexahedron, nodes),
        Some(27) => (Shape::Hexahedron, Some(21)),
        _ if has_prefix(TRIANGLE_PREFIXES) => (Shape::Triangle, None),
        _ if has_prefix(SURFACE_PREFIXES) => (Shape::Surface, None),
        // Cylindrical solids, whose records go on as any solid's do.
        _ => match name.strip_prefix("CCL").and_then(leading_number) {
            nodes @ Some(9 | 18) => (Shape::Prism, nodes),
            nodes @ Some(12 | 24) => (Shape::Hexahedron, nodes),
            _ => (Shape::Unknown, None),
        },
    }
}

/// As [`describe`], in the reading of version 1 scenes. It knew no plain names, and took `F3D4` for a tet
/// until the deck had a solid. `has_solids` keeps track of that.
pub(super) fn describe_for_version_1(name: &str, has_solids: &mut bool) -> (Shape, Option<usize>) {
    let (shape, nodes) = describe(name, || !*has_solids);
    if name.starts_with("TET") || (name.starts_with("GK3D4") && shape == Shape::Tet) {
        return (Shape::Unknown, None);
    }
    let is_solid = nodes.is_some() && !name.starts_with("F3D") && !name.starts_with("CCL");
    *has_solids |= is_solid || name.starts_with("GK3D6L");
    (shape, nodes)
}
