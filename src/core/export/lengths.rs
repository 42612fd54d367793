//! The mesh as its connectivity and edge lengths.

use std::io::{self, Write};

use crate::formats::LENGTHS_KEYWORD;
use crate::mesh::TetMesh;

pub(super) fn write(out: &mut dyn Write, mesh: &TetMesh) -> io::Result<()> {
    let (points, edges) = (mesh.points(), mesh.topology().edges());
    writeln!(out, "{LENGTHS_KEYWORD} 1\nVertices {}\nTetrahedra {}", points.len(), mesh.tets().len())?;
    mesh.tets().iter().try_for_each(|[a, b, c, d]| writeln!(out, "{a} {b} {c} {d}"))?;
    writeln!(out, "Edges {}", edges.len())?;
    edges.iter().try_for_each(|&[a, b]| writeln!(out, "{a} {b} {:?}", (points[a] - points[b]).norm()))
}
