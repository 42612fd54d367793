//! Tests of `dualvol-core` as it is used by a program that wants only the numerics and the file formats.

use std::fs;
use std::path::Path;
use std::process::Command;

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::export::{self, Kind, Provenance, Source};
use dualvol_core::progress::Progress;
use dualvol_core::{builtin, formats, operators};

/// The paths are written in full, because this test is about which crate each item comes from.
#[test]
fn its_types_are_those_of_dualvol() {
    let mesh: dualvol::mesh::TetMesh = builtin::mesh("grid:2").unwrap();
    let centers: Centers = dualvol::centers::Centers::compute(&mesh, Method::Barycentric).unwrap();
    assert_eq!(dualvol::operators::masses(&mesh, &centers), operators::masses(&mesh, &centers));
}

/// Every package that building `dualvol-core` needs, each on a line that starts with its name.
fn dependency_tree() -> String {
    let arguments = ["tree", "--locked", "--package=dualvol-core", "--edges=no-dev", "--prefix=none"];
    let output = Command::new(env!("CARGO")).args(arguments).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn it_builds_nothing_of_the_command_line_or_the_viewer() {
    let tree = dependency_tree();
    let packages: Vec<&str> = tree.lines().filter_map(|line| line.split(' ').next()).collect();

    assert!(packages.contains(&"faer"), "{tree}");
    for unwanted in ["clap", "indicatif", "png", "bevy", "colorous"] {
        assert!(!packages.contains(&unwanted), "{unwanted} is in {tree}");
    }
}

fn read_text(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

/// The text of a Matrix Market file without its header and comments.
fn matrix_entries(path: &Path) -> String {
    read_text(path).lines().filter(|line| !line.starts_with('%')).collect()
}

fn obj_face_count(path: &Path) -> usize {
    read_text(path).lines().filter(|line| line.starts_with("f ")).count()
}

#[test]
fn it_writes_meshes_matrices_and_cells() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let progress = Progress::default();
    let mesh = builtin::mesh("grid:2").unwrap();
    let centers = Centers::compute(&mesh, Method::Optimized).unwrap();

    // A mesh reads back as it was written.
    for name in ["a.mesh", "a.msh", "a.vtu"] {
        export::write_mesh(path(name), &mesh, &progress).unwrap();
        let read_back = formats::read_mesh(path(name)).unwrap();
        assert_eq!(read_back.points(), mesh.points());
        assert_eq!(read_back.tets(), mesh.tets());
    }

    // The exported Laplacian is the one that the caller can compute, and its file says where it came from.
    let mut source = Source::new(&mesh, &centers);
    source.provenance = Provenance::new("a cube", Method::Optimized, Options::default());
    export::write(Kind::Laplacian, path("L.mtx"), &source, &progress).unwrap();
    export::write_matrix(path("own.mtx"), &operators::laplacian(&mesh, &centers)).unwrap();
    assert_eq!(matrix_entries(&path("L.mtx")), matrix_entries(&path("own.mtx")));
    assert!(read_text(&path("L.mtx")).contains("% source: a cube"));

    // Each of the 27 cells is a box, which takes at least 12 triangles.
    export::write(Kind::Cells, path("cells.obj"), &source, &progress).unwrap();
    assert!(obj_face_count(&path("cells.obj")) >= 27 * 12);

    // An invalid explosion and an unsupported format are both refused.
    source.explode = f64::NAN;
    for (name, cause) in [("cells.obj", "explode"), ("cells.stl", ".ply")] {
        let message = export::write(Kind::Cells, path(name), &source, &progress).unwrap_err().to_string();
        assert!(message.contains(cause), "{name}: {message}");
    }
}
