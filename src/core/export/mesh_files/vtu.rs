//! Writes a mesh with its labels and fields, and perhaps a method's results, as a VTK XML unstructured grid.
//!
//! In this file a *cell* is what VTK calls so: a tet or a triangle. The tets come first.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::iter::repeat_n;

use quick_xml::escape::escape;

use super::vtu_arrays::{write_bytes, write_integers, write_reals};
use super::{FaceSelection, Triangle, triangles};
use crate::export::losses::{Losses, in_quotes};
use crate::export::provenance::Entry;
use crate::formats::{FACE_LABEL_ARRAY, POINT_LABEL_ARRAY, REGION_ARRAY};
use crate::mesh::attributes::UniqueNames;
use crate::mesh::field::FieldExt;
use crate::mesh::labels::LabelsExt;
use crate::mesh::{Field, Labels, Location, TetMesh};

const VTK_TRIANGLE: u8 = 5;
const VTK_TETRA: u8 = 10;

/// VTK hides cells by an array of this name, so no field may have it.
const GHOST_ARRAY: &str = "vtkGhostType";

/// What a method computed on the mesh.
#[derive(Default)]
pub(in crate::export) struct MethodResults<'a> {
    pub provenance: &'a [Entry],
    pub lists: Vec<NamedList>,
    pub fields: Vec<Field>,
}

/// Numbers that belong to the whole mesh and to no point or tet, such as eigenvalues.
pub(in crate::export) struct NamedList {
    pub name: String,
    pub values: Vec<f64>,
}

/// Writes the mesh alone, with its labelled faces as triangles.
pub(in crate::export) fn write_mesh(
    out: &mut dyn Write,
    mesh: &TetMesh,
    losses: &mut Losses,
) -> io::Result<()> {
    let triangles = triangles(mesh, FaceSelection::Labeled);
    write_grid(out, mesh, &triangles, &MethodResults::default(), losses)
}

/// Writes the mesh with a method's results. It has no triangles, since whoever reads results counts on one cell for
/// each tet.
pub(in crate::export) fn write_results(
    out: &mut dyn Write,
    mesh: &TetMesh,
    results: &MethodResults,
    losses: &mut Losses,
) -> io::Result<()> {
    if mesh.face_labels().is_some() {
        losses.add(
            "the boundary labels were left out, since this file has only tets; exporting the mesh keeps them",
        );
    }
    write_grid(out, mesh, &[], results, losses)
}

fn write_grid(
    out: &mut dyn Write,
    mesh: &TetMesh,
    triangles: &[Triangle],
    results: &MethodResults,
    losses: &mut Losses,
) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0"?>"#)?;
    write!(
        out,
        r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64""#
    )?;
    for Entry { key, value } in results.provenance {
        write!(out, r#" dualvol_{key}="{}""#, escape(value))?;
    }
    writeln!(out, ">\n<UnstructuredGrid>")?;
    write_field_data(out, &results.lists, label_name_arrays(mesh, triangles))?;

    let point_count = mesh.points().len();
    let cell_count = mesh.tets().len() + triangles.len();
    writeln!(out, r#"<Piece NumberOfPoints="{point_count}" NumberOfCells="{cell_count}">"#)?;
    write_point_and_cell_data(out, mesh, triangles, &results.fields, losses)?;

    writeln!(out, "<Points>")?;
    write_reals(out, "Points", 3, mesh.points().iter().flatten().copied())?;
    writeln!(out, "</Points>")?;
    write_cells(out, mesh.tets(), triangles)?;
    writeln!(out, "</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

fn write_cells(out: &mut dyn Write, tets: &[[usize; 4]], triangles: &[Triangle]) -> io::Result<()> {
    writeln!(out, "<Cells>")?;
    let triangle_corners = triangles.iter().flat_map(|triangle| &triangle.corners);
    let corners = tets.as_flattened().iter().chain(triangle_corners);
    write_integers(out, "connectivity", corners.map(|&point| point as i64))?;

    // A cell's offset is where its corners end in the connectivity.
    let tet_ends = (1..=tets.len()).map(|count| 4 * count);
    let triangle_ends = (1..=triangles.len()).map(|count| 4 * tets.len() + 3 * count);
    write_integers(out, "offsets", tet_ends.chain(triangle_ends).map(|end| end as i64))?;

    let types = repeat_n(VTK_TETRA, tets.len()).chain(repeat_n(VTK_TRIANGLE, triangles.len()));
    write_bytes(out, "types", types)?;
    writeln!(out, "</Cells>")
}

/// The arrays that record the labels' names, by their own names.
///
/// meshio cannot open a file with strings. So a label's name goes into the name of an array that holds the label.
fn label_name_arrays(mesh: &TetMesh, triangles: &[Triangle]) -> BTreeMap<String, Vec<i64>> {
    let mut arrays: BTreeMap<String, Vec<i64>> = BTreeMap::new();
    let mut add_names = |label_array: &str, labels: &Labels| {
        for (&label, name) in &labels.names {
            arrays.entry(format!("{label_array}:{name}")).or_default().push(label);
        }
    };
    if let Some(regions) = mesh.regions() {
        add_names(REGION_ARRAY, regions);
    }
    if let Some(face_labels) = mesh.face_labels()
        && !triangles.is_empty()
    {
        add_names(FACE_LABEL_ARRAY, face_labels);
    }
    arrays
}

/// Writes the arrays that belong to the whole mesh, if there are any.
fn write_field_data(
    out: &mut dyn Write,
    lists: &[NamedList],
    label_names: BTreeMap<String, Vec<i64>>,
) -> io::Result<()> {
    if lists.is_empty() && label_names.is_empty() {
        return Ok(());
    }
    writeln!(out, "<FieldData>")?;
    for NamedList { name, values } in lists {
        write_reals(out, name, 1, values.iter().copied())?;
    }
    for (name, labels) in label_names {
        write_integers(out, &name, labels.into_iter())?;
    }
    writeln!(out, "</FieldData>")
}

/// The arrays of the points, or those of the cells.
struct DataSection<'a> {
    tag: &'static str,
    /// For each point or cell, the row of a field that it shows.
    rows: Vec<usize>,
    fields: Vec<FieldArray<'a>>,
    labels: Vec<LabelArray>,
}

/// A field, with the name that it has in the file.
struct FieldArray<'a> {
    name: String,
    field: &'a Field,
}

/// A label for each point or cell.
struct LabelArray {
    name: &'static str,
    values: Vec<i64>,
}

/// Writes the labels, the `computed` fields and the mesh's own fields. Where names clash, they are kept in that order.
fn write_point_and_cell_data(
    out: &mut dyn Write,
    mesh: &TetMesh,
    triangles: &[Triangle],
    computed: &[Field],
    losses: &mut Losses,
) -> io::Result<()> {
    let mut point_data = DataSection::of_points(mesh);
    let mut cell_data = DataSection::of_cells(mesh, triangles);

    let mut names = UniqueNames::default();
    for labels in cell_data.labels.iter().chain(&point_data.labels) {
        names.claim(labels.name, "");
    }
    names.claim(GHOST_ARRAY, "");
    for field in computed.iter().chain(mesh.fields()) {
        let array = FieldArray { name: names.claim(field.name(), "input"), field };
        match field.location() {
            Location::Points => point_data.fields.push(array),
            Location::Tets => cell_data.fields.push(array),
        }
    }

    point_data.write(out)?;
    cell_data.write(out)?;

    let arrays = point_data.fields.iter().chain(&cell_data.fields);
    let renamed = arrays.filter(|array| array.name != array.field.name()).map(|array| in_quotes(&array.name));
    losses.add_cases("fields were renamed, since other arrays have their names", renamed);
    Ok(())
}

impl DataSection<'_> {
    /// The section of the points, with their labels and no fields yet.
    fn of_points(mesh: &TetMesh) -> Self {
        let mut labels = Vec::new();
        if let Some(point_labels) = mesh.point_labels() {
            labels.push(LabelArray { name: POINT_LABEL_ARRAY, values: point_labels.values().to_vec() });
        }
        Self { tag: "PointData", rows: (0..mesh.points().len()).collect(), fields: Vec::new(), labels }
    }

    /// The section of the cells, with their labels and no fields yet. A triangle shows the values of its tet.
    fn of_cells(mesh: &TetMesh, triangles: &[Triangle]) -> Self {
        let tet_count = mesh.tets().len();
        let rows: Vec<usize> = (0..tet_count).chain(triangles.iter().map(|triangle| triangle.tet)).collect();

        let mut labels = Vec::new();
        if let Some(regions) = mesh.regions() {
            labels.push(LabelArray {
                name: REGION_ARRAY,
                values: rows.iter().map(|&tet| regions.label_at(tet)).collect(),
            });
        }
        if !triangles.is_empty() {
            let values = repeat_n(0, tet_count).chain(triangles.iter().map(|triangle| triangle.label));
            labels.push(LabelArray { name: FACE_LABEL_ARRAY, values: values.collect() });
        }
        Self { tag: "CellData", rows, fields: Vec::new(), labels }
    }

    /// Writes the section, unless it is empty.
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.fields.is_empty() && self.labels.is_empty() {
            return Ok(());
        }
        writeln!(out, "<{}{}>", self.tag, self.active_attribute())?;
        for FieldArray { name, field } in &self.fields {
            let values = self.rows.iter().flat_map(|&row| field.row(row)).copied();
            write_reals(out, name, field.components(), values)?;
        }
        for LabelArray { name, values } in &self.labels {
            write_integers(out, name, values.iter().copied())?;
        }
        writeln!(out, "</{}>", self.tag)
    }

    /// The XML attribute that makes the first field the active one, or nothing if VTK has no role for it. ParaView
    /// shows the active array first, and its tensor glyphs need one.
    fn active_attribute(&self) -> String {
        let Some(FieldArray { name, field }) = self.fields.first() else {
            return String::new();
        };
        let role = match field.components() {
            1 => "Scalars",
            3 => "Vectors",
            9 => "Tensors",
            _ => return String::new(),
        };
        format!(r#" {role}="{}""#, escape(name))
    }
}
