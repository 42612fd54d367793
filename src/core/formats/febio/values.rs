//! Parses the text inside FEBio's tags: lists of numbers, and the nodes of an element.

use crate::formats::cells::ParsedCell;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::number;
use crate::formats::scanner::{comma_or_blank_fields, starts_with_any_case};
use crate::formats::shape::CellShape;

/// How the names of the element types begin. A name is a shape, its number of nodes, and perhaps a rule of
/// integration, as in `tet4` and `TET10G8`.
const TYPE_PREFIXES: &[(&str, CellShape)] = &[
    ("tet", CellShape::Tet),
    ("ut4", CellShape::Tet),
    ("hex", CellShape::Hexahedron),
    ("penta", CellShape::Prism),
    ("pyra", CellShape::Pyramid),
    ("tri", CellShape::Triangle),
    ("quad", CellShape::Surface),
    ("q4", CellShape::Surface),
    ("line", CellShape::Curve),
    ("truss", CellShape::Curve),
    ("beam", CellShape::Curve),
];

/// Parses exactly `N` finite numbers.
pub(super) fn parse_reals<const N: usize>(text: &[u8]) -> Result<[f64; N]> {
    let parsed: Option<Vec<f64>> = comma_or_blank_fields(text).map(number::real).collect();
    let Some(values) = parsed.and_then(|values| <[f64; N]>::try_from(values).ok()) else {
        return Err(unexpected(&format!("{N} numbers"), text));
    };
    for value in values {
        number::check_finite(value)?;
    }
    Ok(values)
}

/// Parses the nodes of an element of this type. Only a damaged tet is an error, since the mesh can do without
/// any other element.
pub(super) fn parse_cell(type_name: &str, text: &[u8]) -> Result<ParsedCell> {
    let shape = shape_of(type_name);
    let corners: Option<Vec<i64>> = comma_or_blank_fields(text).take(4).map(number::integer).collect();
    if let Some(cell) = corners.and_then(|corners| ParsedCell::from_tags(shape, &corners)) {
        return Ok(cell);
    }
    if shape == CellShape::Tet {
        return Err(unexpected("the numbers of a tet's nodes", text));
    }
    Ok(ParsedCell::Other(shape))
}

fn shape_of(type_name: &str) -> CellShape {
    for &(prefix, shape) in TYPE_PREFIXES {
        if starts_with_any_case(type_name.as_bytes(), prefix) {
            return shape;
        }
    }
    CellShape::Unknown
}

fn unexpected(expected: &str, found: &[u8]) -> ReadError {
    ReadError::new(format!("expected {expected}, found {}", quoted(found.trim_ascii())))
}
