//! The mesh as Medit or Gmsh text, or as edge lengths. Points keep their order, unused ones too.

use std::io::{self, Write};

use crate::formats::LENGTHS_KEYWORD;
use crate::mesh::TetMesh;
use crate::mesh::simplex::FACE_CORNERS;

/// With the boundary's triangles, which Medit draws and libigl expects.
pub(super) fn write_medit(out: &mut dyn Write, mesh: &TetMesh) -> io::Result<()> {
    // Version 2 declares double precision.
    writeln!(out, "MeshVersionFormatted 2\nDimension 3\nVertices\n{}", mesh.points().len())?;
    for point in mesh.points() {
        writeln!(out, "{:?} {:?} {:?} 0", point.x, point.y, point.z)?;
    }
    let triangles = outward_boundary(mesh);
    writeln!(out, "Triangles\n{}", triangles.len())?;
    for [a, b, c] in triangles {
        writeln!(out, "{} {} {} 0", a + 1, b + 1, c + 1)?;
    }
    writeln!(out, "Tetrahedra\n{}", mesh.tets().len())?;
    for [a, b, c, d] in mesh.tets() {
        writeln!(out, "{} {} {} {} 0", a + 1, b + 1, c + 1, d + 1)?;
    }
    writeln!(out, "End")
}

/// In version 2.2, which more programs read than any other.
pub(super) fn write_gmsh(out: &mut dyn Write, mesh: &TetMesh) -> io::Result<()> {
    writeln!(out, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}", mesh.points().len())?;
    for (tag, point) in (1_usize..).zip(mesh.points()) {
        writeln!(out, "{tag} {:?} {:?} {:?}", point.x, point.y, point.z)?;
    }
    writeln!(out, "$EndNodes\n$Elements\n{}", mesh.tets().len())?;
    for (tag, [a, b, c, d]) in (1_usize..).zip(mesh.tets()) {
        // Type 4, with two tags: physical group 1 and entity 1.
        writeln!(out, "{tag} 4 2 1 1 {} {} {} {}", a + 1, b + 1, c + 1, d + 1)?;
    }
    writeln!(out, "$EndElements")
}

pub(super) fn write_lengths(out: &mut dyn Write, mesh: &TetMesh) -> io::Result<()> {
    let (points, edges) = (mesh.points(), mesh.topology().edges());
    writeln!(out, "{LENGTHS_KEYWORD} 1\nVertices {}\nTetrahedra {}", points.len(), mesh.tets().len())?;
    mesh.tets().iter().try_for_each(|[a, b, c, d]| writeln!(out, "{a} {b} {c} {d}"))?;
    writeln!(out, "Edges {}", edges.len())?;
    edges.iter().try_for_each(|&[a, b]| writeln!(out, "{a} {b} {:?}", (points[a] - points[b]).norm()))
}

fn outward_boundary(mesh: &TetMesh) -> Vec<[usize; 3]> {
    let topology = mesh.topology();
    let sides = mesh.tets().iter().zip(topology.tet_faces()).flat_map(|(tet, faces)| {
        FACE_CORNERS.iter().zip(faces).map(|(corners, &face)| (corners.map(|corner| tet[corner]), face))
    });
    sides.filter(|&(_, face)| topology.is_boundary_face(face)).map(|(triangle, _)| triangle).collect()
}
