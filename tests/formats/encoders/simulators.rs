//! Writes the formats of simulators, all of which are text: Abaqus, MFEM, `.tet`, Vega and FEBio.

use dualvol::mesh::{Point, TetMesh};

use super::writer::{FLOAT64, INT32, Mode, Writer, one_based, point_tag};

/// A point's coordinates with every digit.
fn joined_coordinates(point: &Point, separator: &str) -> String {
    format!("{:.17e}{separator}{:.17e}{separator}{:.17e}", point.x, point.y, point.z)
}

fn write_points(out: &mut Writer, mesh: &TetMesh, prefix: &str) {
    for point in mesh.points() {
        out.bytes.extend(prefix.as_bytes());
        out.point(FLOAT64, point).end_record();
    }
}

fn write_tets(out: &mut Writer, mesh: &TetMesh, prefix: &str) {
    for [a, b, c, d] in mesh.tets() {
        out.line(format!("{prefix}{a} {b} {c} {d}"));
    }
}

/// The nodes come in blocks of five, and each element continues on a second line.
pub fn abaqus(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line("*Heading\n** *Node\n*Part, name=Cube");
    for (index, point) in mesh.points().iter().enumerate() {
        if index % 5 == 0 {
            out.line("*Node");
        }
        out.line(format!("{}, {}", point_tag(index), joined_coordinates(point, ", ")));
    }
    out.line("*Element, type=C3D4");
    for (number, tet) in (1..).zip(mesh.tets()) {
        let [a, b, c, d] = tet.map(point_tag);
        out.line(format!("{number}, {a}, {b},\n{c}, {d}"));
    }
    out.line("*End Part");
    out.bytes
}

/// Writes an MFEM file up to where its positions begin.
fn start_mfem(mesh: &TetMesh) -> Writer {
    let mut out = Writer::new(Mode::Text);
    out.line(format!("MFEM mesh v1.2\ndimension\n3\nelements\n{}", mesh.tets().len()));
    write_tets(&mut out, mesh, "1 4 ");
    out.line(format!("boundary\n0\nvertices\n{}", mesh.points().len()));
    out
}

pub fn mfem_with_vertices(mesh: &TetMesh) -> Vec<u8> {
    let mut out = start_mfem(mesh);
    out.line("3");
    write_points(&mut out, mesh, "");
    out.line("mfem_mesh_end");
    out.bytes
}

/// The positions are a field on the nodes, which is listed one axis after another.
pub fn mfem_with_nodes(mesh: &TetMesh) -> Vec<u8> {
    let mut out = start_mfem(mesh);
    out.line("nodes\nFiniteElementSpace\nFiniteElementCollection: H1_3D_P1\nVDim: 3\nOrdering: 0");
    for axis in 0..3 {
        for point in mesh.points() {
            out.line(format!("{:.17e}", point[axis]));
        }
    }
    out.line("mfem_mesh_end");
    out.bytes
}

/// A `.tet` file in which each tet begins with its number of vertices.
pub fn counted_tet_file(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line(format!("{} vertices\n{} tets", mesh.points().len(), mesh.tets().len()));
    write_points(&mut out, mesh, "");
    write_tets(&mut out, mesh, "4 ");
    out.bytes
}

/// A `.tet` file whose records hold nothing but coordinates and vertices.
pub fn bare_tet_file(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line(format!("tet {} {}", mesh.points().len(), mesh.tets().len()));
    write_points(&mut out, mesh, "");
    write_tets(&mut out, mesh, "");
    out.bytes
}

/// PhysX's `.tet` file, which has no counts and marks each record with a letter.
pub fn marked_tet_file(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line("# PhysX");
    write_points(&mut out, mesh, "v ");
    write_tets(&mut out, mesh, "t ");
    out.bytes
}

/// Vega reads by lines, so the coordinates are separated by tabs, at which no test wraps a record.
pub fn vega(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line(format!("# a cube\n*VERTICES\n{} 3 0 0", mesh.points().len()));
    for (number, point) in (1..).zip(mesh.points()) {
        out.line(format!("{number}\t{}", joined_coordinates(point, "\t")));
    }
    out.line(format!("*ELEMENTS\nTET\n{} 4 0", mesh.tets().len()));
    for (number, tet) in (1..).zip(mesh.tets()) {
        out.integers(INT32, [number]).integers(INT32, one_based(tet)).end_record();
    }
    out.line("*MATERIAL rubber\nENU, 1000, 1e6, 0.45\n*SET first\n1,\n*REGION\nfirst, rubber");
    out.bytes
}

pub fn febio(mesh: &TetMesh) -> Vec<u8> {
    let mut out = Writer::new(Mode::Text);
    out.line("<?xml version='1.0'?>\n<febio_spec version='4.0'>\n<Mesh>\n<Nodes name='all'>");
    for (index, point) in mesh.points().iter().enumerate() {
        out.line(format!("<node id='{}'>{}</node>", point_tag(index), joined_coordinates(point, ",")));
    }
    out.line("</Nodes>\n<Elements type='tet4' name='cube'>");
    for (number, tet) in (1..).zip(mesh.tets()) {
        let [a, b, c, d] = tet.map(point_tag);
        out.line(format!("<elem id='{number}'>{a},{b},{c},{d}</elem>"));
    }
    out.line("</Elements>\n</Mesh>\n</febio_spec>");
    out.bytes
}
