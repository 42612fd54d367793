//! Medit text, with the boundary's triangles, which Medit draws and libigl expects.

use std::io::{self, Write};

use super::{Losses, in_quotes, renumbering, report, triangles};
use crate::mesh::labels::LabelsExt;
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::{Labels, TetMesh};

pub(in crate::export) fn write(out: &mut dyn Write, mesh: &TetMesh, losses: &mut Losses) -> io::Result<()> {
    let attributes = mesh.attributes();
    let (regions, faces, points) = (&attributes.regions, &attributes.face_labels, &attributes.point_labels);
    let mut fit =
        |labels: &Labels, what| renumbering(labels, i32::MIN.into()..=i32::MAX.into(), what, losses);
    let (region_numbers, face_numbers) = (fit(regions, "regions"), fit(faces, "boundary labels"));
    let point_numbers = fit(points, "point labels");
    // libMeshb has sections for both, but libigl and meshio refuse a mesh that has them.
    let names = regions.names.values().chain(faces.names.values()).map(|name| in_quotes(name));
    report(losses, ".mesh keeps labels as numbers; write .msh or .vtu to keep their names", names);
    let fields = mesh.fields().iter().map(|field| in_quotes(field.name()));
    report(losses, "fields were left out, since .mesh holds none; write .vtu or .msh to keep them", fields);

    // Version 2 declares double precision.
    writeln!(out, "MeshVersionFormatted 2\nDimension 3\nVertices\n{}", mesh.points().len())?;
    for (index, point) in mesh.points().iter().enumerate() {
        writeln!(out, "{:?} {:?} {:?} {}", point.x, point.y, point.z, point_numbers[&points.of(index)])?;
    }
    let triangles = triangles(mesh, true);
    writeln!(out, "Triangles\n{}", triangles.len())?;
    for triangle in triangles {
        let [a, b, c] = triangle.corners;
        writeln!(out, "{} {} {} {}", a + 1, b + 1, c + 1, face_numbers[&triangle.label])?;
    }
    writeln!(out, "Tetrahedra\n{}", mesh.tets().len())?;
    for (tet, [a, b, c, d]) in mesh.tets().iter().enumerate() {
        writeln!(out, "{} {} {} {} {}", a + 1, b + 1, c + 1, d + 1, region_numbers[&regions.of(tet)])?;
    }
    writeln!(out, "End")
}
