//! Writes VTK's legacy and XML formats.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use dualvol::mesh::TetMesh;
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::writer::{FLOAT32, FLOAT64, INT8, INT16, INT32, INT64, Mode, Writer};

/// VTK's cell type for a tet with four points.
const VTK_TETRA: usize = 10;

/// In this version, each cell begins with its number of points.
pub fn legacy_3_0(mesh: &TetMesh, mode: Mode) -> Vec<u8> {
    let count = mesh.tets().len();
    let mut out = start_legacy(mesh, mode, "3.0");
    out.line(format!("CELLS {count} {}", 5 * count));
    for &tet in mesh.tets() {
        out.integers(INT32, [4]).integers(INT32, tet).end_record();
    }
    write_cell_types(&mut out, count);
    out.bytes
}

/// In this version, an array of offsets says where each cell begins.
pub fn legacy_5_1(mesh: &TetMesh, mode: Mode) -> Vec<u8> {
    let count = mesh.tets().len();
    let mut out = start_legacy(mesh, mode, "5.1");
    out.line(format!("\nCELLS {} {}\nOFFSETS vtktypeint64", count + 1, 4 * count));
    out.integers(INT64, (0..=count).map(|tet| 4 * tet));
    out.line("\nCONNECTIVITY vtktypeint64");
    for &tet in mesh.tets() {
        out.integers(INT64, tet).end_record();
    }
    write_cell_types(&mut out, count);
    out.bytes
}

/// Writes the header, with a title that is made of keywords, and then the points.
fn start_legacy(mesh: &TetMesh, mode: Mode, version: &str) -> Writer {
    let mut out = Writer::new(mode);
    out.line(format!("# vtk DataFile Version {version}"));
    out.line("BINARY POINTS and CELLS");
    out.line(if mode == Mode::Text { "ASCII" } else { "BINARY" });
    out.line(format!("DATASET UNSTRUCTURED_GRID\nPOINTS {} float", mesh.points().len()));
    for point in mesh.points() {
        out.point(FLOAT32, point).end_record();
    }
    out
}

fn write_cell_types(out: &mut Writer, count: usize) {
    out.line(format!("CELL_TYPES {count}"));
    out.integers(INT32, vec![VTK_TETRA; count]).end_record();
}

/// Where a `.vtu` file keeps the values of its arrays.
#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    /// Inside each array's element, as text or as Base64.
    Inline,
    /// After the markup, compressed and raw. This needs a binary mode.
    AppendedZlib,
}

pub fn vtu(mesh: &TetMesh, mode: Mode, storage: Storage) -> Vec<u8> {
    let byte_order = if mode == Mode::Big { "BigEndian" } else { "LittleEndian" };
    let compressor = if storage == Storage::AppendedZlib { "vtkZLibDataCompressor" } else { "" };
    let mut arrays = ArrayEncoder { mode, storage, appended: Vec::new() };

    let mut out = Writer::new(mode);
    out.line("<?xml version='1.0'?>\n<!-- <AppendedData> <Piece> -->");
    out.line(format!(
        "<VTKFile type='UnstructuredGrid' byte_order='{byte_order}' compressor='{compressor}'>"
    ));
    out.line("<UnstructuredGrid>");
    out.line(piece_element(mesh, &mut arrays));
    out.line("</UnstructuredGrid>");
    if storage == Storage::AppendedZlib {
        out.bytes.extend(b"<AppendedData encoding='raw'>\n _");
        out.bytes.extend(arrays.appended);
        out.bytes.extend(b"\n</AppendedData>\n");
    }
    out.line("</VTKFile>");
    out.bytes
}

fn piece_element(mesh: &TetMesh, arrays: &mut ArrayEncoder) -> String {
    let mut points = Writer::new(arrays.mode);
    for point in mesh.points() {
        points.point(FLOAT64, point).end_record();
    }

    let mut types = Writer::new(arrays.mode);
    let mut connectivity = Writer::new(arrays.mode);
    let mut offsets = Writer::new(arrays.mode);
    for (index, &tet) in mesh.tets().iter().enumerate() {
        types.integers(INT8, [VTK_TETRA]).end_record();
        connectivity.integers(INT16, tet).end_record();
        offsets.integers(INT32, [4 * (index + 1)]).end_record();
    }

    let lines = [
        format!("<Piece NumberOfPoints='{}' NumberOfCells='{}'>", mesh.points().len(), mesh.tets().len()),
        format!("<Points>{}</Points>\n<Cells>", arrays.element("Float64", "Points", points.bytes)),
        arrays.element("UInt8", "types", types.bytes),
        arrays.element("UInt16", "connectivity", connectivity.bytes),
        arrays.element("Int32", "offsets", offsets.bytes),
        "</Cells>\n</Piece>".to_owned(),
    ];
    lines.join("\n")
}

/// Makes the `DataArray` elements of one file, and collects the data that is appended to it.
struct ArrayEncoder {
    mode: Mode,
    storage: Storage,
    appended: Vec<u8>,
}

impl ArrayEncoder {
    fn element(&mut self, value_type: &str, name: &str, values: Vec<u8>) -> String {
        let offset = self.appended.len();
        let element = |format: &str, content: String| {
            format!(
                "<DataArray type='{value_type}' Name='{name}' format='{format}' offset='{offset}'>\n\
                 {content}</DataArray>"
            )
        };

        match self.storage {
            Storage::Inline if self.mode == Mode::Text => {
                element("ascii", String::from_utf8(values).unwrap())
            }
            Storage::Inline => element("binary", base64_array(self.mode, &values)),
            Storage::AppendedZlib => {
                self.appended.extend(zlib_array(self.mode, &values, values.len()));
                element("appended", String::new())
            }
        }
    }
}

/// An array behind its length. The two are encoded apart, so there is padding between them.
fn base64_array(mode: Mode, values: &[u8]) -> String {
    let mut header = Writer::new(mode);
    header.integers(INT32, [values.len()]);
    STANDARD.encode(&header.bytes) + &STANDARD.encode(values)
}

/// An array as one zlib block, whose header claims that it expands to `claimed_size` bytes.
pub fn zlib_array(mode: Mode, values: &[u8], claimed_size: usize) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(values).unwrap();
    let block = encoder.finish().unwrap();

    let block_count = 1;
    let partial_block_size = 0;
    let mut out = Writer::new(mode);
    out.integers(INT32, [block_count, claimed_size, partial_block_size, block.len()]);
    out.bytes.extend(block);
    out.bytes
}
