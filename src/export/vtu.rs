//! The mesh and fields on it as VTK XML. Arrays are base64, which is exact and still well-formed XML.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;

use crate::mesh::TetMesh;

const TETRA: u8 = 10;

pub(super) struct Field {
    /// One of our own names, which need no escaping.
    pub name: String,
    pub components: usize,
    pub values: Vec<f64>,
}

#[derive(Default)]
pub(super) struct Fields {
    pub of_mesh: Vec<Field>,
    pub of_points: Vec<Field>,
    pub of_tets: Vec<Field>,
}

pub(super) fn write(out: &mut dyn Write, mesh: &TetMesh, fields: &Fields) -> io::Result<()> {
    let (points, tets) = (mesh.points().len(), mesh.tets().len());
    writeln!(out, r#"<?xml version="1.0"?>"#)?;
    writeln!(
        out,
        r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">"#
    )?;
    writeln!(out, "<UnstructuredGrid>")?;
    write_fields(out, "FieldData", &fields.of_mesh)?;
    writeln!(out, r#"<Piece NumberOfPoints="{points}" NumberOfCells="{tets}">"#)?;
    write_fields(out, "PointData", &fields.of_points)?;
    write_fields(out, "CellData", &fields.of_tets)?;

    writeln!(out, "<Points>")?;
    let coordinates = mesh.points().iter().flatten().map(|value| value.to_le_bytes());
    write_array(out, r#"type="Float64" Name="Points" NumberOfComponents="3""#, coordinates)?;
    writeln!(out, "</Points>\n<Cells>")?;
    let wide = |index: usize| (index as u64).to_le_bytes();
    write_array(
        out,
        r#"type="Int64" Name="connectivity""#,
        mesh.tets().as_flattened().iter().copied().map(wide),
    )?;
    write_array(out, r#"type="Int64" Name="offsets""#, (1..=tets).map(|tet| wide(4 * tet)))?;
    write_array(out, r#"type="UInt8" Name="types""#, std::iter::repeat_n([TETRA], tets))?;
    writeln!(out, "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

fn write_fields(out: &mut dyn Write, tag: &str, fields: &[Field]) -> io::Result<()> {
    let Some(first) = fields.first() else { return Ok(()) };
    // ParaView shows the active array first, and its tensor glyphs need one.
    let role = if first.components == 9 { "Tensors" } else { "Scalars" };
    let active = if tag == "FieldData" { String::new() } else { format!(r#" {role}="{}""#, first.name) };
    writeln!(out, "<{tag}{active}>")?;
    for Field { name, components, values } in fields {
        let mut attributes =
            format!(r#"type="Float64" Name="{name}" NumberOfTuples="{}""#, values.len() / components);
        if *components > 1 {
            attributes += &format!(r#" NumberOfComponents="{components}""#);
        }
        write_array(out, &attributes, values.iter().map(|value| value.to_le_bytes()))?;
    }
    writeln!(out, "</{tag}>")
}

fn write_array<const WIDTH: usize>(
    out: &mut dyn Write,
    attributes: &str,
    values: impl Iterator<Item = [u8; WIDTH]>,
) -> io::Result<()> {
    let values: Vec<_> = values.collect();
    let bytes = values.as_flattened();
    write!(out, r#"<DataArray {attributes} format="binary">"#)?;
    let mut encoder = EncoderWriter::new(out, &STANDARD);
    encoder.write_all(&(bytes.len() as u64).to_le_bytes())?;
    encoder.write_all(bytes)?;
    writeln!(encoder.finish()?, "</DataArray>")
}
