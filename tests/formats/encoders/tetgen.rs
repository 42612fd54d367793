//! Writes TetGen's pair of files.

use dualvol::mesh::TetMesh;

use super::writer::{FLOAT64, INT32, Mode, Writer, point_tag};

/// Each point has a boundary marker.
pub fn node_file(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line(format!("# points\n{} 3 0 1", mesh.points().len()));
    for (index, point) in mesh.points().iter().enumerate() {
        out.integers(INT32, [point_tag(index)]).point(FLOAT64, point).line("1");
    }
    out.bytes
}

/// Each tet has an attribute.
pub fn ele_file(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line(format!("{} 4 1 # tets", mesh.tets().len()));
    for (index, tet) in mesh.tets().iter().enumerate() {
        out.integers(INT32, [index]).integers(INT32, tet.map(point_tag)).line("-2.5");
    }
    out.bytes
}
