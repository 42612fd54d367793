//! Writes a mesh as Gmsh text in version 2.2, which more programs read than any other.
//!
//! Labels become physical groups, and fields become views.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::{Range, RangeInclusive};

use super::{FaceSelection, LabelNumbers, Triangle, renumber_labels, triangles};
use crate::export::losses::{Losses, in_quotes};
use crate::formats::POINT_LABEL_ARRAY;
use crate::mesh::attributes::{Attributes, UniqueNames};
use crate::mesh::labels::LabelsExt;
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::{Field, Location, TetMesh};

/// Gmsh cuts longer names short.
const MAX_NAME_BYTES: usize = 127;

/// The numbers that a physical group can have. Gmsh takes a negative group for a positive one that is turned over.
const GROUP_RANGE: RangeInclusive<i64> = 0..=i32::MAX as i64;

/// The physical group that stands for each label.
struct PhysicalGroups {
    of_regions: LabelNumbers,
    of_faces: LabelNumbers,
}

pub(in crate::export) fn write(out: &mut dyn Write, mesh: &TetMesh, losses: &mut Losses) -> io::Result<()> {
    let attributes = mesh.attributes();
    let groups = PhysicalGroups {
        of_regions: renumber_labels(&attributes.regions, GROUP_RANGE, "regions", losses),
        of_faces: renumber_labels(&attributes.face_labels, GROUP_RANGE, "boundary labels", losses),
    };
    let mut names = NameFitter::default();

    writeln!(out, "$MeshFormat\n2.2 0 8\n$EndMeshFormat")?;
    write_physical_names(out, attributes, &groups, &mut names)?;
    write_nodes(out, mesh)?;
    write_elements(out, mesh, &groups)?;
    write_fields(out, mesh, &mut names, losses)?;

    losses.add_cases(
        "names were changed, since Gmsh's hold no double quote and at most 127 bytes",
        names.changed,
    );
    Ok(())
}

fn write_physical_names(
    out: &mut dyn Write,
    attributes: &Attributes,
    groups: &PhysicalGroups,
    names: &mut NameFitter,
) -> io::Result<()> {
    let Attributes { regions, face_labels, .. } = attributes;
    let count = regions.names.len() + face_labels.names.len();
    if count == 0 {
        return Ok(());
    }

    // Each line starts with the group's dimension.
    writeln!(out, "$PhysicalNames\n{count}")?;
    for (label, name) in &face_labels.names {
        writeln!(out, "2 {} \"{}\"", groups.of_faces[label], names.fit(name))?;
    }
    for (label, name) in &regions.names {
        writeln!(out, "3 {} \"{}\"", groups.of_regions[label], names.fit(name))?;
    }
    writeln!(out, "$EndPhysicalNames")
}

fn write_nodes(out: &mut dyn Write, mesh: &TetMesh) -> io::Result<()> {
    writeln!(out, "$Nodes\n{}", mesh.points().len())?;
    for (index, point) in mesh.points().iter().enumerate() {
        writeln!(out, "{} {:?} {:?} {:?}", index + 1, point.x, point.y, point.z)?;
    }
    writeln!(out, "$EndNodes")
}

/// Writes the tets and then the labelled faces. A line holds an element's number, its type (4 for a tet and 2 for a
/// triangle), its number of tags, which is 2, those tags, and its nodes.
fn write_elements(out: &mut dyn Write, mesh: &TetMesh, groups: &PhysicalGroups) -> io::Result<()> {
    let tet_count = mesh.tets().len();
    let triangles = triangles(mesh, FaceSelection::Labeled);
    writeln!(out, "$Elements\n{}", tet_count + triangles.len())?;

    // Many solvers take only elements that are in a group, so a mesh without regions is written as group 1.
    let region_tags = match mesh.regions() {
        Some(_) => element_tags(&groups.of_regions),
        None => element_tags(&LabelNumbers::from([(0, 1)])),
    };
    let regions = &mesh.attributes().regions;
    for (tet, [a, b, c, d]) in mesh.tets().iter().enumerate() {
        let tags = &region_tags[&regions.label_at(tet)];
        writeln!(out, "{} 4 2 {tags} {} {} {} {}", tet + 1, a + 1, b + 1, c + 1, d + 1)?;
    }

    let face_tags = element_tags(&groups.of_faces);
    for (index, Triangle { corners: [a, b, c], label, .. }) in triangles.iter().enumerate() {
        let tags = &face_tags[label];
        writeln!(out, "{} 2 2 {tags} {} {} {}", tet_count + index + 1, a + 1, b + 1, c + 1)?;
    }
    writeln!(out, "$EndElements")
}

/// For each label, the two tags of its elements: their group, and a geometric entity that only that group may have.
fn element_tags(groups: &LabelNumbers) -> BTreeMap<i64, String> {
    let mut tags = BTreeMap::new();
    for (index, (&label, group)) in groups.iter().enumerate() {
        let entity = index + 1;
        tags.insert(label, format!("{group} {entity}"));
    }
    tags
}

/// Writes the point labels and the fields as views.
fn write_fields(
    out: &mut dyn Write,
    mesh: &TetMesh,
    names: &mut NameFitter,
    losses: &mut Losses,
) -> io::Result<()> {
    let label_field = point_labels_as_field(mesh);
    let mut fields = Vec::new();
    if let Some(field) = &label_field {
        fields.push(field);
    }
    fields.extend(mesh.fields());

    let mut view_names = UniqueNames::default();
    let mut split_fields = Vec::new();
    for field in fields {
        let name = names.fit(field.name());
        if matches!(field.components(), 1 | 3 | 9) {
            write_view(out, &view_names.claim(&name, "field"), field, 0..field.components())?;
            continue;
        }
        split_fields.push(in_quotes(field.name()));
        for component in 0..field.components() {
            let name = view_names.claim(&format!("{name}_{component}"), "field");
            write_view(out, &name, field, component..component + 1)?;
        }
    }
    losses.add_cases("fields were split into scalars, since a view has 1, 3 or 9 components", split_fields);
    Ok(())
}

fn point_labels_as_field(mesh: &TetMesh) -> Option<Field> {
    let values = mesh.point_labels()?.values().iter().map(|&label| label as f64).collect();
    Some(Field::new(POINT_LABEL_ARRAY, Location::Points, 1, values))
}

/// Writes some of a field's components as one view.
fn write_view(out: &mut dyn Write, name: &str, field: &Field, components: Range<usize>) -> io::Result<()> {
    let section = match field.location() {
        Location::Points => "NodeData",
        Location::Tets => "ElementData",
    };
    let rows = field.values().chunks(field.components());

    // The header has one string, the name; one real, the time; and three integers: the step, the width and the length.
    writeln!(out, "${section}")?;
    writeln!(out, "1\n\"{name}\"")?;
    writeln!(out, "1\n0")?;
    writeln!(out, "3\n0\n{}\n{}", components.len(), rows.len())?;

    for (index, row) in rows.enumerate() {
        write!(out, "{}", index + 1)?;
        for value in &row[components.clone()] {
            write!(out, " {value:?}")?;
        }
        writeln!(out)?;
    }
    writeln!(out, "$End{section}")
}

/// Changes the names that the format cannot hold, since it has no escapes, and remembers which those were.
#[derive(Default)]
struct NameFitter {
    /// The new form of each name that was changed, in quotes.
    changed: Vec<String>,
}

impl NameFitter {
    fn fit(&mut self, name: &str) -> String {
        let mut fitted = name[..name.floor_char_boundary(MAX_NAME_BYTES)].replace('"', "'");
        // After a backslash, meshio would take the closing quote for an escaped one.
        if fitted.ends_with('\\') {
            fitted.pop();
            fitted.push('/');
        }
        if fitted != name {
            self.changed.push(in_quotes(&fitted));
        }
        fitted
    }
}
