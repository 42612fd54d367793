//! Writes the `DataArray` elements of VTK XML. Their values are base64, which is exact and still well-formed XML.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use quick_xml::escape::escape;

/// Writes an array whose tuples have `components` values each.
pub(super) fn write_reals(
    out: &mut dyn Write,
    name: &str,
    components: usize,
    values: impl Iterator<Item = f64>,
) -> io::Result<()> {
    write_array(out, "Float64", name, components, values.map(f64::to_le_bytes))
}

pub(super) fn write_integers(
    out: &mut dyn Write,
    name: &str,
    values: impl Iterator<Item = i64>,
) -> io::Result<()> {
    write_array(out, "Int64", name, 1, values.map(i64::to_le_bytes))
}

pub(super) fn write_bytes(
    out: &mut dyn Write,
    name: &str,
    values: impl Iterator<Item = u8>,
) -> io::Result<()> {
    write_array(out, "UInt8", name, 1, values.map(u8::to_le_bytes))
}

/// Writes an array of values that are given as `WIDTH` little-endian bytes each.
fn write_array<const WIDTH: usize>(
    out: &mut dyn Write,
    value_type: &str,
    name: &str,
    components: usize,
    values: impl Iterator<Item = [u8; WIDTH]>,
) -> io::Result<()> {
    let values: Vec<_> = values.collect();
    let tuples = values.len() / components;
    write!(out, r#"<DataArray type="{value_type}" Name="{}" NumberOfTuples="{tuples}""#, escape(name))?;
    if components > 1 {
        write!(out, r#" NumberOfComponents="{components}""#)?;
    }
    write!(out, r#" format="binary">"#)?;

    // The bytes follow their count, in the same run of base64.
    let bytes = values.as_flattened();
    let mut encoder = EncoderWriter::new(out, &STANDARD);
    encoder.write_all(&(bytes.len() as u64).to_le_bytes())?;
    encoder.write_all(bytes)?;
    let out = encoder.finish()?;
    writeln!(out, "</DataArray>")
}
