//! Gmsh text in version 2.2, which more programs read than any other. Labels are physical groups, and
//! fields are views.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::{Losses, Triangle, in_quotes, renumbering, report, triangles};
use crate::formats::POINT_LABEL_ARRAY;
use crate::mesh::attributes::UniqueNames;
use crate::mesh::labels::LabelsExt;
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::{Field, Location, TetMesh};

/// Gmsh cuts longer names short.
const MAX_NAME_BYTES: usize = 127;

pub(in crate::export) fn write(out: &mut dyn Write, mesh: &TetMesh, losses: &mut Losses) -> io::Result<()> {
    let (regions, faces) = (&mesh.attributes().regions, &mesh.attributes().face_labels);
    // Gmsh takes a negative group for a positive one that is turned over.
    let region_groups = renumbering(regions, 0..=i32::MAX.into(), "regions", losses);
    let face_groups = renumbering(faces, 0..=i32::MAX.into(), "boundary labels", losses);
    writeln!(out, "$MeshFormat\n2.2 0 8\n$EndMeshFormat")?;
    let mut names = Names::default();
    if !regions.names.is_empty() || !faces.names.is_empty() {
        writeln!(out, "$PhysicalNames\n{}", regions.names.len() + faces.names.len())?;
        for (dimension, labels, groups) in [(2, faces, &face_groups), (3, regions, &region_groups)] {
            for (label, name) in &labels.names {
                writeln!(out, "{dimension} {} \"{}\"", groups[label], names.fit(name))?;
            }
        }
        writeln!(out, "$EndPhysicalNames")?;
    }

    writeln!(out, "$Nodes\n{}", mesh.points().len())?;
    for (tag, point) in (1_usize..).zip(mesh.points()) {
        writeln!(out, "{tag} {:?} {:?} {:?}", point.x, point.y, point.z)?;
    }
    let triangles = triangles(mesh, false);
    writeln!(out, "$EndNodes\n$Elements\n{}", mesh.tets().len() + triangles.len())?;
    // An element has its type and two tags: its group, and an entity that only that group may have.
    let tags = |groups: &BTreeMap<i64, i64>| -> BTreeMap<i64, String> {
        groups.iter().zip(1..).map(|((&label, group), entity)| (label, format!("{group} {entity}"))).collect()
    };
    // Many solvers take only elements that are in a group.
    let region_tags = if mesh.regions().is_some() { tags(&region_groups) } else { tags(&[(0, 1)].into()) };
    for (tet, [a, b, c, d]) in mesh.tets().iter().enumerate() {
        let tags = &region_tags[&regions.of(tet)];
        writeln!(out, "{} 4 2 {tags} {} {} {} {}", tet + 1, a + 1, b + 1, c + 1, d + 1)?;
    }
    let face_tags = tags(&face_groups);
    for (tag, Triangle { corners: [a, b, c], label, .. }) in (mesh.tets().len() + 1..).zip(&triangles) {
        writeln!(out, "{tag} 2 2 {} {} {} {}", face_tags[label], a + 1, b + 1, c + 1)?;
    }
    writeln!(out, "$EndElements")?;

    write_fields(out, mesh, &mut names, losses)?;
    let loss = "names were changed, since Gmsh's hold no double quote and at most 127 bytes";
    report(losses, loss, names.changed.into_iter());
    Ok(())
}

fn write_fields(
    out: &mut dyn Write,
    mesh: &TetMesh,
    names: &mut Names,
    losses: &mut Losses,
) -> io::Result<()> {
    let point_labels = mesh.point_labels().map(|labels| {
        Field::new(
            POINT_LABEL_ARRAY,
            Location::Points,
            1,
            labels.values().iter().map(|&label| label as f64).collect(),
        )
    });
    let (mut views, mut split) = (UniqueNames::default(), Vec::new());
    for field in point_labels.iter().chain(mesh.fields()) {
        let section = if field.location() == Location::Points { "NodeData" } else { "ElementData" };
        let rows = field.values().chunks(field.components());
        let is_whole = matches!(field.components(), 1 | 3 | 9);
        let width = if is_whole { field.components() } else { 1 };
        split.extend((!is_whole).then(|| in_quotes(field.name())));
        let name = names.fit(field.name());
        for first in (0..field.components()).step_by(width) {
            let name = views.claim(&if is_whole { name.clone() } else { format!("{name}_{first}") }, "field");
            // One string, the name; one real, the time; three integers: the step, the width and the length.
            writeln!(out, "${section}\n1\n\"{name}\"\n1\n0\n3\n0\n{width}\n{}", rows.len())?;
            for (tag, row) in (1_usize..).zip(rows.clone()) {
                write!(out, "{tag}")?;
                row[first..][..width].iter().try_for_each(|value| write!(out, " {value:?}"))?;
                writeln!(out)?;
            }
            writeln!(out, "$End{section}")?;
        }
    }
    report(
        losses,
        "fields were split into scalars, since a view has 1, 3 or 9 components",
        split.into_iter(),
    );
    Ok(())
}

/// The format has no escapes, so a name that it cannot hold must change.
#[derive(Default)]
struct Names {
    changed: Vec<String>,
}

impl Names {
    fn fit(&mut self, name: &str) -> String {
        let mut fitted = name[..name.floor_char_boundary(MAX_NAME_BYTES)].replace('"', "'");
        // meshio would take the closing quote for an escaped one.
        if fitted.ends_with('\\') {
            fitted.replace_range(fitted.len() - 1.., "/");
        }
        self.changed.extend((fitted != name).then(|| in_quotes(&fitted)));
        fitted
    }
}
