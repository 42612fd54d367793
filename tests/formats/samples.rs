//! Tests of files that other programs wrote.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use dualvol::formats::read_mesh;
use dualvol_test_support::{assert_mentions, repository};

use crate::encoders::MeshFile;
use crate::support::{fixture_path, has_warning, parsed, read_error};

/// A 1 by 2 by 3 box from Gmsh, VTK and meshio. `scripts/interop/check.py --fixtures` writes these files.
pub fn box_files() -> Vec<MeshFile> {
    files_in("fixtures")
}

/// The box of `reading.Layers` in `scripts/interop`, with labels and fields, from Gmsh, VTK, MFEM and
/// pyFEBio.
pub fn labeled_box_files() -> Vec<MeshFile> {
    files_in("labelled")
}

fn files_in(folder: &str) -> Vec<MeshFile> {
    let mut files = Vec::new();
    for entry in fs::read_dir(fixture_path(folder)).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        let bytes = fs::read(entry.path()).unwrap();
        let is_text = !bytes.contains(&0);
        files.push(MeshFile { name, bytes, is_text, sibling: None });
    }
    files
}

#[test]
fn every_program_gives_the_same_box() {
    let files = box_files();
    assert_eq!(files.len(), 18);

    for MeshFile { name, bytes, .. } in files {
        let mesh = parsed(bytes);

        assert_eq!(mesh.tets().len(), 18, "{name}");
        assert_eq!(mesh.topology().edges().len(), 39, "{name}");
        assert!((mesh.volume() - 6.0).abs() < 1e-12, "{name}");
        assert!(!has_warning(&mesh), "{name}");
    }
}

/// `row` maps the name of each of the manifest's columns to its value for this file.
fn assert_matches_manifest(path: &Path, row: &HashMap<&str, &str>) {
    let name = row["file"];

    let mesh = read_mesh(path).unwrap_or_else(|error| panic!("{error}"));

    let topology = mesh.topology();
    let unused = (0..mesh.points().len()).filter(|&point| topology.vertex_tets(point).is_empty()).count();
    for (column, count) in [
        ("vertices", mesh.points().len()),
        ("tets", mesh.tets().len()),
        ("flipped_tets", mesh.flipped_tet_count()),
        ("unused_vertices", unused),
        ("components", topology.component_count()),
    ] {
        assert_eq!(count.to_string(), row[column], "{name}: {column}");
    }
    let expected_volume: f64 = row["volume"].parse().unwrap();
    assert!((mesh.volume() / expected_volume - 1.0).abs() < 1e-6, "{name}");
}

/// Other people's meshes cannot be part of the project, so they lie beside the checkout, if anywhere.
#[test]
fn public_meshes_match_their_manifest() {
    let folder = repository().join("../shared/meshes");
    let Ok(manifest) = fs::read_to_string(folder.join("manifest.tsv")) else {
        // The harness would hide `eprintln!`, since the test passes.
        writeln!(io::stderr(), "public meshes: skipped, since there is no ../shared/meshes").unwrap();
        return;
    };

    let mut lines = manifest.lines();
    let header = lines.next().unwrap();
    for line in lines {
        let row: HashMap<&str, &str> = header.split('\t').zip(line.split('\t')).collect();
        let name = row["file"];
        let path = folder.join(name);
        if name.starts_with("nearmiss-") {
            // After a semicolon, the message says what to do.
            assert_mentions(&read_error(&path), &[name, "; "]);
        } else {
            assert_matches_manifest(&path, &row);
        }
    }
}
