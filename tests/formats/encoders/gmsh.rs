//! Writes every version of Gmsh's `.msh`. No binary data is followed by a line end.

use dualvol::mesh::TetMesh;

use super::writer::{FLOAT64, INT32, LARGEST_TAG, Mode, Writer, point_tag};

/// Gmsh's element type for a tet with four nodes.
const TET_TYPE: usize = 4;

// In version 4, one block holds all the nodes and one all the elements. Both belong to the same volume.
const BLOCK_COUNT: usize = 1;
const VOLUME_TAG: usize = 1;
const VOLUME_DIMENSION: usize = 3;
const NOT_PARAMETRIC: usize = 0;

pub fn version_1(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line(format!("$NOD\n{}", mesh.points().len()));
    write_tagged_points(&mut out, mesh);

    out.line(format!("$ENDNOD\n$ELM\n{}", mesh.tets().len()));
    for (number, tet) in (1..).zip(mesh.tets()) {
        // After the type come the physical group, the entity and the number of nodes.
        out.integers(INT32, [number, TET_TYPE, 1, 1, 4]).integers(INT32, tet.map(point_tag)).end_record();
    }
    out.line("$ENDELM");
    out.bytes
}

pub fn version_2_2(mesh: &TetMesh, mode: Mode) -> Vec<u8> {
    let mut out = start_file(mode, "2.2", FLOAT64);
    out.line(format!("$Nodes\n{}", mesh.points().len()));
    write_tagged_points(&mut out, mesh);

    let tag_count = 1;
    let physical_group = 99;
    out.line(format!("$EndNodes\n$Elements\n{}", mesh.tets().len()));
    for (number, tet) in (1..).zip(mesh.tets()) {
        if mode == Mode::Text {
            out.integers(INT32, [number, TET_TYPE, tag_count, physical_group]);
        } else {
            // Binary elements come in runs of one type, and each run here has one element.
            out.integers(INT32, [TET_TYPE, 1, tag_count]).integers(INT32, [number, physical_group]);
        }
        out.integers(INT32, tet.map(point_tag)).end_record();
    }
    out.line("$EndElements");
    out.bytes
}

/// Counts have the given width, which the header of this version does not state.
pub fn version_4_0(mesh: &TetMesh, mode: Mode, width: usize) -> Vec<u8> {
    let start_block = |out: &mut Writer, kind: usize, count: usize| {
        out.integers(width, [BLOCK_COUNT, count]).end_record();
        out.integers(INT32, [VOLUME_TAG, VOLUME_DIMENSION, kind]).integers(width, [count]).end_record();
    };

    let mut out = start_file(mode, "4", FLOAT64);
    out.line("$Nodes");
    start_block(&mut out, NOT_PARAMETRIC, mesh.points().len());
    write_tagged_points(&mut out, mesh);

    out.line("$EndNodes\n$Elements");
    start_block(&mut out, TET_TYPE, mesh.tets().len());
    write_numbered_tets(&mut out, mesh, INT32);
    out.line("$EndElements");
    out.bytes
}

/// Counts and tags have the given width.
pub fn version_4_1(mesh: &TetMesh, mode: Mode, width: usize) -> Vec<u8> {
    let start_block = |out: &mut Writer, kind: usize, count: usize| {
        out.integers(width, [BLOCK_COUNT, count, 1, LARGEST_TAG]).end_record();
        out.integers(INT32, [VOLUME_DIMENSION, VOLUME_TAG, kind]).integers(width, [count]).end_record();
    };

    let mut out = start_file(mode, "4.1", width);
    out.line("$Nodes");
    start_block(&mut out, NOT_PARAMETRIC, mesh.points().len());
    for index in 0..mesh.points().len() {
        out.integers(width, [point_tag(index)]).end_record();
    }
    for point in mesh.points() {
        out.point(FLOAT64, point).end_record();
    }

    out.line("$EndNodes\n$Elements");
    start_block(&mut out, TET_TYPE, mesh.tets().len());
    write_numbered_tets(&mut out, mesh, width);
    out.line("$EndElements");
    out.bytes
}

/// Writes the header, and then a section that no reader knows and whose content looks like the start of
/// another.
fn start_file(mode: Mode, version: &str, data_size: usize) -> Writer {
    let is_binary = mode != Mode::Text;
    let mut out = Writer::new(mode);
    out.line(format!("$MeshFormat\n{version} {} {data_size}", u8::from(is_binary)));
    if is_binary {
        // This 1 shows the byte order.
        out.integers(INT32, [1]);
    }
    out.line("$EndMeshFormat\n$Private\n$Nodes");
    // In binary, the first number holds a `$` between two line ends.
    out.integers(INT32, [0x0A24_0A00, 0xFFFF]).end_record();
    out.line("$EndPrivate");
    out
}

fn write_tagged_points(out: &mut Writer, mesh: &TetMesh) {
    for (index, point) in mesh.points().iter().enumerate() {
        out.integers(INT32, [point_tag(index)]).point(FLOAT64, point).end_record();
    }
}

fn write_numbered_tets(out: &mut Writer, mesh: &TetMesh, width: usize) {
    for (number, tet) in (1..).zip(mesh.tets()) {
        out.integers(width, [number]).integers(width, tet.map(point_tag)).end_record();
    }
}
