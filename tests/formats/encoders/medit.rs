//! Writes Medit's `.mesh` and `.meshb`.

use dualvol::mesh::TetMesh;

use super::writer::{FLOAT32, FLOAT64, INT32, INT64, Mode, Writer, one_based};

// The codes that stand for keywords in a binary file.
const DIMENSION: usize = 3;
const VERTICES: usize = 4;
const TETRAHEDRA: usize = 8;
const END: usize = 54;
const UNKNOWN_KEYWORD: usize = 999;

pub fn text(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line(format!("MeshVersionFormatted 2\nDimension\n3\nVertices\n{}", mesh.points().len()));
    for point in mesh.points() {
        out.point(FLOAT64, point).integers(INT32, [0]).end_record();
    }
    out.line(format!("Corners 1 1\nTetrahedra {}", mesh.tets().len()));
    for tet in mesh.tets() {
        out.integers(INT32, one_based(tet)).integers(INT32, [7]).end_record();
    }
    out.line("End");
    out.bytes
}

/// Each version from 2 to 4 doubles the width of one more kind of number.
pub fn binary(mesh: &TetMesh, mode: Mode, version: usize) -> Vec<u8> {
    let real_width = if version >= 2 { FLOAT64 } else { FLOAT32 };
    let offset_width = if version >= 3 { INT64 } else { INT32 };
    let integer_width = if version >= 4 { INT64 } else { INT32 };

    let mut dimension = Writer::new(mode);
    dimension.integers(INT32, [3]);

    let mut points = Writer::new(mode);
    points.integers(integer_width, [mesh.points().len()]);
    for point in mesh.points() {
        points.point(real_width, point).integers(integer_width, [0]);
    }

    // A reader must skip this section by its offset, because its content looks like keywords.
    let mut unknown = Writer::new(mode);
    unknown.integers(INT32, [TETRAHEDRA, VERTICES, END]);

    let mut tets = Writer::new(mode);
    tets.integers(integer_width, [mesh.tets().len()]);
    for tet in mesh.tets() {
        tets.integers(integer_width, one_based(tet)).integers(integer_width, [0]);
    }

    let mut out = Writer::new(mode);
    out.integers(INT32, [1, version]);
    for (code, section) in
        [(DIMENSION, dimension), (VERTICES, points), (UNKNOWN_KEYWORD, unknown), (TETRAHEDRA, tets)]
    {
        let next_section = out.bytes.len() + INT32 + offset_width + section.bytes.len();
        out.integers(INT32, [code]).integers(offset_width, [next_section]);
        out.bytes.extend(section.bytes);
    }
    out.integers(INT32, [END]).integers(offset_width, [0]);
    out.bytes
}
