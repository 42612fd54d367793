//! Writes a mesh as its connectivity and edge lengths, with no positions.

use std::io::{self, Write};

use crate::formats::LENGTHS_KEYWORD;
use crate::mesh::TetMesh;

pub(super) fn write(out: &mut dyn Write, mesh: &TetMesh) -> io::Result<()> {
    let points = mesh.points();
    writeln!(out, "{LENGTHS_KEYWORD} 1")?;
    writeln!(out, "Vertices {}", points.len())?;

    writeln!(out, "Tetrahedra {}", mesh.tets().len())?;
    for [a, b, c, d] in mesh.tets() {
        writeln!(out, "{a} {b} {c} {d}")?;
    }

    let edges = mesh.topology().edges();
    writeln!(out, "Edges {}", edges.len())?;
    for &[a, b] in edges {
        let length = (points[a] - points[b]).norm();
        writeln!(out, "{a} {b} {length:?}")?;
    }
    Ok(())
}
