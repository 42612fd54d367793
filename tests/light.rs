//! A program that wants only the numerics and the files.

use std::process::Command;

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::export::{self, Kind, Provenance, Source};
use dualvol_core::progress::Progress;
use dualvol_core::{builtin, formats, operators};

#[test]
fn its_types_are_those_of_dualvol() {
    let mesh: dualvol::mesh::TetMesh = builtin::mesh("grid:2").unwrap();
    let centers: Centers = dualvol::centers::Centers::compute(&mesh, Method::Barycentric).unwrap();
    assert_eq!(dualvol::operators::masses(&mesh, &centers), operators::masses(&mesh, &centers));
}

#[test]
fn it_builds_nothing_of_the_command_line_or_the_viewer() {
    let tree = ["tree", "--locked", "--package=dualvol-core", "--edges=no-dev", "--prefix=none"];
    let listed = String::from_utf8(Command::new(env!("CARGO")).args(tree).output().unwrap().stdout).unwrap();
    let has = |name: &str| listed.lines().any(|line| line.split(' ').next() == Some(name));
    assert!(
        has("faer") && !["clap", "indicatif", "png", "bevy", "colorous"].into_iter().any(has),
        "{listed}"
    );
}

#[test]
fn it_writes_meshes_matrices_and_cells() {
    let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::default());
    let (mesh, path) = (builtin::mesh("grid:2").unwrap(), |name: &str| folder.path().join(name));
    let text = |name: &str| std::fs::read_to_string(path(name)).unwrap();
    let centers = Centers::compute(&mesh, Method::Optimized).unwrap();
    for name in ["a.mesh", "a.msh", "a.vtu"] {
        export::write_mesh(path(name), &mesh, &progress).unwrap();
        let again = formats::read_mesh(path(name)).unwrap();
        assert_eq!((again.points(), again.tets()), (mesh.points(), mesh.tets()));
    }

    let mut source = Source::new(&mesh, &centers);
    source.provenance = Provenance::new("a cube", Method::Optimized, Options::default());
    export::write(Kind::Laplacian, path("L.mtx"), &source, &progress).unwrap();
    export::write_matrix(path("own.mtx"), &operators::laplacian(&mesh, &centers)).unwrap();
    let entries = |name: &str| text(name).lines().filter(|line| !line.starts_with('%')).collect::<String>();
    assert!(entries("L.mtx") == entries("own.mtx") && text("L.mtx").contains("% source: a cube"));

    export::write(Kind::Cells, path("cells.obj"), &source, &progress).unwrap();
    assert!(text("cells.obj").lines().filter(|line| line.starts_with("f ")).count() >= 27 * 12);
    source.explode = f64::NAN;
    let refusals = [("cells.obj", "explode"), ("cells.stl", ".ply")].map(|(name, cause)| {
        export::write(Kind::Cells, path(name), &source, &progress).unwrap_err().to_string().contains(cause)
    });
    assert_eq!(refusals, [true; 2]);
}
