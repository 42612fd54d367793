//! The mesh and fields on it as VTK XML. Arrays are base64, which is exact and still well-formed XML.

use std::collections::BTreeMap;
use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use quick_xml::escape::escape;

use super::{Losses, Triangle, in_quotes, report, triangles};
use crate::export::provenance::Record;
use crate::formats::{FACE_LABEL_ARRAY, POINT_LABEL_ARRAY, REGION_ARRAY};
use crate::mesh::attributes::UniqueNames;
use crate::mesh::field::FieldExt;
use crate::mesh::labels::LabelsExt;
use crate::mesh::{Field, Location, TetMesh};

const TRIANGLE: u8 = 5;
const TETRA: u8 = 10;

/// What a method computed on the mesh.
pub(in crate::export) struct Results<'a> {
    pub record: &'a Record,
    /// Lists that belong to no point or tet, by name.
    pub of_mesh: Vec<(String, Vec<f64>)>,
    pub fields: Vec<Field>,
}

pub(in crate::export) fn write(
    out: &mut dyn Write,
    mesh: &TetMesh,
    results: Option<&Results>,
    losses: &mut Losses,
) -> io::Result<()> {
    // Whoever reads results counts on one cell for each tet.
    let triangles = if results.is_none() { triangles(mesh, false) } else { Vec::new() };
    if results.is_some() && mesh.face_labels().is_some() {
        losses.push(
            "the boundary labels were left out, since this file has only tets; exporting the mesh keeps them"
                .into(),
        );
    }
    writeln!(out, r#"<?xml version="1.0"?>"#)?;
    write!(
        out,
        r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64""#
    )?;
    for (key, value) in results.map_or(&[][..], |results| results.record) {
        write!(out, r#" dualvol_{key}="{}""#, escape(value))?;
    }
    writeln!(out, ">\n<UnstructuredGrid>")?;
    write_field_data(out, mesh, !triangles.is_empty(), results)?;
    let (points, tets) = (mesh.points().len(), mesh.tets().len());
    writeln!(out, r#"<Piece NumberOfPoints="{points}" NumberOfCells="{}">"#, tets + triangles.len())?;
    write_attributes(out, mesh, &triangles, results.map_or(&[], |results| &results.fields), losses)?;

    writeln!(out, "<Points>")?;
    write_reals(out, "Points", 3, mesh.points().iter().flatten().copied())?;
    writeln!(out, "</Points>\n<Cells>")?;
    let corners =
        mesh.tets().as_flattened().iter().chain(triangles.iter().flat_map(|triangle| &triangle.corners));
    write_integers(out, "connectivity", corners.map(|&point| point as i64))?;
    let ends = (1..=tets).map(|tet| 4 * tet).chain((1..=triangles.len()).map(|face| 4 * tets + 3 * face));
    write_integers(out, "offsets", ends.map(|end| end as i64))?;
    let types = std::iter::repeat_n([TETRA], tets).chain(std::iter::repeat_n([TRIANGLE], triangles.len()));
    write_array(out, "UInt8", "types", 1, types)?;
    writeln!(out, "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

/// A label's name is that of an array which holds the label, because meshio cannot open a file with strings.
fn write_field_data(
    out: &mut dyn Write,
    mesh: &TetMesh,
    has_triangles: bool,
    results: Option<&Results>,
) -> io::Result<()> {
    let mut named: BTreeMap<String, Vec<i64>> = BTreeMap::new();
    for (array, labels) in
        [(REGION_ARRAY, mesh.regions()), (FACE_LABEL_ARRAY, mesh.face_labels().filter(|_| has_triangles))]
    {
        for (&label, name) in labels.iter().flat_map(|labels| &labels.names) {
            named.entry(format!("{array}:{name}")).or_default().push(label);
        }
    }
    let lists = results.map_or(&[][..], |results| &results.of_mesh);
    if named.is_empty() && lists.is_empty() {
        return Ok(());
    }
    writeln!(out, "<FieldData>")?;
    lists.iter().try_for_each(|(name, values)| write_reals(out, name, 1, values.iter().copied()))?;
    named.into_iter().try_for_each(|(name, labels)| write_integers(out, &name, labels.into_iter()))?;
    writeln!(out, "</FieldData>")
}

fn write_attributes(
    out: &mut dyn Write,
    mesh: &TetMesh,
    triangles: &[Triangle],
    computed: &[Field],
    losses: &mut Losses,
) -> io::Result<()> {
    let tets = mesh.tets().len();
    let cell_rows: Vec<usize> = (0..tets).chain(triangles.iter().map(|triangle| triangle.tet)).collect();
    let point_rows: Vec<usize> = (0..mesh.points().len()).collect();
    let mut labels: Vec<(Location, &str, Vec<i64>)> = Vec::new();
    if let Some(regions) = mesh.regions() {
        labels.push((Location::Tets, REGION_ARRAY, cell_rows.iter().map(|&tet| regions.of(tet)).collect()));
    }
    if !triangles.is_empty() {
        let values = std::iter::repeat_n(0, tets).chain(triangles.iter().map(|triangle| triangle.label));
        labels.push((Location::Tets, FACE_LABEL_ARRAY, values.collect()));
    }
    labels.extend(
        mesh.point_labels().map(|points| (Location::Points, POINT_LABEL_ARRAY, points.values().to_vec())),
    );

    let (mut names, mut renamed) = (UniqueNames::default(), Vec::new());
    // VTK would hide cells by an array of this name.
    labels
        .iter()
        .map(|(_, name, _)| *name)
        .chain(["vtkGhostType"])
        .for_each(|name| drop(names.claim(name, "")));
    let claim = |field| (names.claim(Field::name(field), "input"), field);
    let fields: Vec<(String, &Field)> = computed.iter().chain(mesh.fields()).map(claim).collect();
    for (tag, location, rows) in
        [("PointData", Location::Points, point_rows), ("CellData", Location::Tets, cell_rows)]
    {
        let fields: Vec<_> = fields.iter().filter(|(_, field)| field.location() == location).collect();
        let labels: Vec<_> = labels.iter().filter(|(place, ..)| *place == location).collect();
        if fields.is_empty() && labels.is_empty() {
            continue;
        }
        // ParaView shows the active array first, and its tensor glyphs need one.
        let active = match fields.first().map(|(name, field)| (escape(name), field.components())) {
            Some((name, 1)) => format!(r#" Scalars="{name}""#),
            Some((name, 3)) => format!(r#" Vectors="{name}""#),
            Some((name, 9)) => format!(r#" Tensors="{name}""#),
            _ => String::new(),
        };
        writeln!(out, "<{tag}{active}>")?;
        for (name, field) in fields {
            renamed.extend((name != field.name()).then(|| in_quotes(name)));
            write_reals(out, name, field.components(), rows.iter().flat_map(|&row| field.row(row)).copied())?;
        }
        labels.iter().try_for_each(|(_, name, values)| write_integers(out, name, values.iter().copied()))?;
        writeln!(out, "</{tag}>")?;
    }
    report(losses, "fields were renamed, since other arrays have their names", renamed.into_iter());
    Ok(())
}

fn write_reals(
    out: &mut dyn Write,
    name: &str,
    components: usize,
    values: impl Iterator<Item = f64>,
) -> io::Result<()> {
    write_array(out, "Float64", name, components, values.map(f64::to_le_bytes))
}

fn write_integers(out: &mut dyn Write, name: &str, values: impl Iterator<Item = i64>) -> io::Result<()> {
    write_array(out, "Int64", name, 1, values.map(i64::to_le_bytes))
}

fn write_array<const WIDTH: usize>(
    out: &mut dyn Write,
    kind: &str,
    name: &str,
    components: usize,
    values: impl Iterator<Item = [u8; WIDTH]>,
) -> io::Result<()> {
    let values: Vec<_> = values.collect();
    let (bytes, tuples) = (values.as_flattened(), values.len() / components);
    write!(out, r#"<DataArray type="{kind}" Name="{}" NumberOfTuples="{tuples}""#, escape(name))?;
    if components > 1 {
        write!(out, r#" NumberOfComponents="{components}""#)?;
    }
    write!(out, r#" format="binary">"#)?;
    let mut encoder = EncoderWriter::new(out, &STANDARD);
    encoder.write_all(&(bytes.len() as u64).to_le_bytes())?;
    encoder.write_all(bytes)?;
    writeln!(encoder.finish()?, "</DataArray>")
}
