//! Abaqus's names for the types of elements: a family, `3D`, the number of nodes, and options.

use crate::formats::content::Shape;

/// Solids for stress, heat, acoustics, flow and electromagnetics, and cohesive and gasket layers.
/// Membranes (`M3D4`) and rigid faces (`R3D4`) are named alike, but are surfaces.
const SOLID_FAMILIES: &[&str] = &["C", "DC", "DCC", "AC", "FC", "EC", "EMC", "Q", "QEC", "COH", "COD", "GK"];

const SURFACE_PREFIXES: &[&str] =
    &["S", "M3D", "R3D", "DS", "CP", "CAX", "CGAX", "DC2D", "DCAX", "AC2D", "ACAX", "ACIN", "F3D", "COH2D"];

/// The shape, and for a solid the least number of nodes. `name` is in upper case.
///
/// `F3D4` is a tet in CalculiX's flow models, and in Abaqus a face that lines the cavity of a solid.
pub(super) fn describe(name: &str, follows_solids: bool) -> (Shape, Option<usize>) {
    let leading_number = |text: &str| text.split(|next: char| !next.is_ascii_digit()).next()?.parse().ok();
    let nodes = match name.split_once("3D") {
        Some((family, rest)) if SOLID_FAMILIES.contains(&family) || (family == "F" && !follows_solids) => {
            leading_number(rest).filter(|&nodes| family != "GK" || nodes > 4)
        }
        // Continuum shells.
        _ => name.strip_prefix("SC").or_else(|| name.strip_prefix("CSS")).and_then(leading_number),
    };
    let is_surface =
        SURFACE_PREFIXES.iter().any(|prefix| name.starts_with(prefix)) && !name.starts_with("SPRING");
    match nodes {
        Some(4 | 10) => (Shape::Tet, nodes),
        Some(5 | 13) => (Shape::Pyramid, nodes),
        Some(6 | 12 | 15) => (Shape::Prism, nodes),
        Some(8 | 18 | 20) => (Shape::Hexahedron, nodes),
        Some(27) => (Shape::Hexahedron, Some(21)),
        _ if is_surface => (Shape::Surface, None),
        // User elements and infinite ones.
        _ if name.starts_with('U')
            || name.starts_with("VU")
            || name.contains("C3D")
            || name.starts_with("CIN3D") =>
        {
            (Shape::Unknown, None)
        }
        // Beams, trusses, springs, masses and connectors.
        _ => (Shape::Curve, None),
    }
}
