//! VTK's unstructured grids: legacy `.vtk`, XML `.vtu`, and `.pvtu` lists of pieces.

mod binary_array;
mod document;
mod grid;
mod legacy;
mod partition;
mod xml;

pub(super) use legacy::read as read_legacy;
pub(super) use xml::{piece_files, read as read_xml, read_pieces};

use super::content::FILL_ADVICE;
use super::error::{Result, quoted};
use super::scanner::{Scalar, Scanner};
use super::shape::Shape;

/// The shape of one of VTK's cell types.
fn shape_of(cell_type: u8) -> Shape {
    match cell_type {
        10 | 24 | 64 | 71 | 78 => Shape::Tet,
        0..=4 | 21 | 35 | 51 | 60 | 68 | 75 => Shape::Curve,
        5 | 22 | 34 | 61 | 69 | 76 => Shape::Triangle,
        6..=9 | 23 | 28 | 30 | 36 | 52..=54 | 62 | 63 | 70 | 77 => Shape::Surface,
        11 | 12 | 25 | 29 | 33 | 67 | 72 | 79 => Shape::Hexahedron,
        13 | 15 | 16 | 26 | 31 | 32 | 65 | 73 | 80 => Shape::Prism,
        14 | 27 | 37 | 66 | 74 | 81 => Shape::Pyramid,
        41 | 42 => Shape::Polyhedron,
        _ => Shape::Unknown,
    }
}

fn read_types(scanner: &mut Scanner, count: usize, scalar: Scalar) -> Result<Vec<u8>> {
    let mut types = Vec::with_capacity(count);
    for _ in 0..count {
        let cell_type = scanner.integer(scalar, "a cell type")?;
        let unknown = |_| scanner.error(format!("{cell_type} is not one of VTK's cell types"));
        types.push(u8::try_from(cell_type).map_err(unknown)?);
    }
    Ok(types)
}

/// The first `count` bits of these bytes, the highest of each first.
fn unpack_bits(bytes: &[f64], count: usize) -> Vec<f64> {
    let bits = bytes.iter().flat_map(|&byte| (0..8).rev().map(move |bit| f64::from(byte as u8 >> bit & 1)));
    bits.take(count).collect()
}

/// A type of number by its legacy or its XML name.
fn scalar_named(name: &[u8]) -> Option<Scalar> {
    let name = name.to_ascii_lowercase();
    Some(match name.strip_prefix(b"vtktype").unwrap_or(&name) {
        b"int8" | b"char" | b"signed_char" => Scalar::Signed(1),
        b"uint8" | b"unsigned_char" | b"bit" => Scalar::Unsigned(1),
        b"int16" | b"short" => Scalar::Signed(2),
        b"uint16" | b"unsigned_short" => Scalar::Unsigned(2),
        // Legacy files store ids in four bytes, whatever their size in memory.
        b"int32" | b"int" | b"vtkidtype" => Scalar::Signed(4),
        b"uint32" | b"unsigned_int" => Scalar::Unsigned(4),
        b"int64" | b"long" | b"long_long" => Scalar::Signed(8),
        b"uint64" | b"unsigned_long" | b"unsigned_long_long" => Scalar::Unsigned(8),
        b"float32" | b"float" => Scalar::Float(4),
        b"float64" | b"double" => Scalar::Float(8),
        _ => return None,
    })
}

/// Why a data set that is not an unstructured grid is refused.
fn describe_other_data_set(kind: &[u8]) -> String {
    let (lower, kind) = (String::from_utf8_lossy(kind).to_ascii_lowercase(), quoted(kind));
    if lower.ends_with("polydata") {
        format!("this is a surface (VTK {kind}), with no tets; {FILL_ADVICE}")
    } else if lower.contains("collection") || lower.contains("multiblock") {
        format!("this is a VTK {kind}, which only lists other files; open one of those")
    } else {
        format!(
            "this is a VTK {kind}, not an unstructured grid of tets; apply ParaView's Tetrahedralize filter and \
             save that as .vtu"
        )
    }
}
