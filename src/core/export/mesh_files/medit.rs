//! Writes a mesh as Medit text, with the boundary's triangles, which Medit draws and libigl expects.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::{FaceSelection, Triangle, renumber_labels, triangles};
use crate::export::losses::{Losses, in_quotes};
use crate::mesh::TetMesh;
use crate::mesh::attributes::Attributes;
use crate::mesh::labels::LabelsExt;
use crate::mesh::tet_mesh::TetMeshExt;

const LABEL_RANGE: RangeInclusive<i64> = i32::MIN as i64..=i32::MAX as i64;

pub(in crate::export) fn write(out: &mut dyn Write, mesh: &TetMesh, losses: &mut Losses) -> io::Result<()> {
    let Attributes { regions, face_labels, point_labels, .. } = mesh.attributes();
    let region_numbers = renumber_labels(regions, LABEL_RANGE, "regions", losses);
    let face_numbers = renumber_labels(face_labels, LABEL_RANGE, "boundary labels", losses);
    let point_numbers = renumber_labels(point_labels, LABEL_RANGE, "point labels", losses);
    report_names_and_fields(mesh.attributes(), losses);

    // Version 2 declares double precision.
    writeln!(out, "MeshVersionFormatted 2\nDimension 3")?;
    writeln!(out, "Vertices\n{}", mesh.points().len())?;
    for (index, point) in mesh.points().iter().enumerate() {
        let label = point_numbers[&point_labels.label_at(index)];
        writeln!(out, "{:?} {:?} {:?} {label}", point.x, point.y, point.z)?;
    }

    let triangles = triangles(mesh, FaceSelection::LabeledAndBoundary);
    writeln!(out, "Triangles\n{}", triangles.len())?;
    for Triangle { corners: [a, b, c], label, .. } in triangles {
        writeln!(out, "{} {} {} {}", a + 1, b + 1, c + 1, face_numbers[&label])?;
    }

    writeln!(out, "Tetrahedra\n{}", mesh.tets().len())?;
    for (tet, [a, b, c, d]) in mesh.tets().iter().enumerate() {
        let region = region_numbers[&regions.label_at(tet)];
        writeln!(out, "{} {} {} {} {region}", a + 1, b + 1, c + 1, d + 1)?;
    }
    writeln!(out, "End")
}

/// Warns that the labels' names and the fields are left out. libMeshb has sections for both, but libigl and meshio
/// refuse a mesh that has them.
fn report_names_and_fields(attributes: &Attributes, losses: &mut Losses) {
    let names = attributes.regions.names.values().chain(attributes.face_labels.names.values());
    losses.add_cases(
        ".mesh keeps labels as numbers; write .msh or .vtu to keep their names",
        names.map(|name| in_quotes(name)),
    );
    losses.add_cases(
        "fields were left out, since .mesh holds none; write .vtu or .msh to keep them",
        attributes.fields.iter().map(|field| in_quotes(field.name())),
    );
}
