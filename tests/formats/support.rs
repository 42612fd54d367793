//! Small meshes, and ways to read and inspect them, that the tests of the formats share.

use std::fs;
use std::path::{Path, PathBuf};

use dualvol::formats::{parse_mesh, read_mesh};
use dualvol::mesh::{self, Finding, TetMesh};
use dualvol_test_support::{assert_mentions, repository};
use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;

/// A Medit file of one tet of volume 1/6, with a record on each line.
pub const ONE_TET: &str = "MeshVersionFormatted 2\nDimension 3\nVertices\n4\n\
    0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\nTetrahedra\n1\n1 2 3 4 0\nEnd\n";

/// The same tet as TetGen's two files.
pub const ONE_TET_NODE: &str = "4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 1 0\n3 0 0 1\n";
pub const ONE_TET_ELE: &str = "1 4 0\n0 0 1 2 3\n";

/// Makes a property test try the same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() }
}

/// A jittered cube whose coordinates are exact in `f32`, so that every encoding holds them.
pub fn sample_mesh(cells: usize, seed: u64) -> TetMesh {
    let jittered = mesh::jittered(&mesh::grid(cells).unwrap(), seed, 0.1);
    let rounded = jittered.points().iter().map(|point| point.map(|value| f64::from(value as f32)));
    jittered.with_points(rounded.collect()).unwrap()
}

/// The full path of a file or folder that is checked in under `tests/formats/`.
pub fn fixture_path(name: &str) -> PathBuf {
    repository().join("tests/formats").join(name)
}

pub fn fixture_bytes(name: &str) -> Vec<u8> {
    fs::read(fixture_path(name)).unwrap()
}

/// The mesh in a file of `cases/`.
#[track_caller]
pub fn read_case(name: &str) -> TetMesh {
    read_mesh(fixture_path("cases").join(name)).unwrap_or_else(|error| panic!("{error}"))
}

/// The mesh in a file's content, which must be readable.
#[track_caller]
pub fn parsed(bytes: impl AsRef<[u8]>) -> TetMesh {
    parse_mesh(bytes.as_ref()).unwrap_or_else(|error| panic!("{error}"))
}

/// The message with which a file's content is refused.
#[track_caller]
pub fn parse_error(bytes: impl AsRef<[u8]>) -> String {
    parse_mesh(bytes.as_ref()).expect_err("it should be refused").to_string()
}

/// The message with which a file on disk is refused.
#[track_caller]
pub fn read_error(path: &Path) -> String {
    read_mesh(path).expect_err("it should be refused").to_string()
}

#[track_caller]
pub fn field_values<'a>(mesh: &'a TetMesh, name: &str) -> &'a [f64] {
    let Some(field) = mesh.fields().iter().find(|field| field.name() == name) else {
        panic!("no field {name}: {:?}", finding_messages(mesh));
    };
    field.values()
}

/// The label of each tet's region.
#[track_caller]
pub fn region_labels(mesh: &TetMesh) -> &[i64] {
    mesh.regions().expect("the mesh should have regions").values()
}

/// The name of each tet's region.
#[track_caller]
pub fn region_names(mesh: &TetMesh) -> Vec<&str> {
    let regions = mesh.regions().expect("the mesh should have regions");
    regions.values().iter().map(|&label| regions.name(label).unwrap_or_default()).collect()
}

pub fn finding_messages(mesh: &TetMesh) -> Vec<String> {
    mesh.findings().iter().map(ToString::to_string).collect()
}

pub fn has_warning(mesh: &TetMesh) -> bool {
    mesh.findings().iter().any(Finding::is_warning)
}

/// Whether the points and tets are the same. Labels and fields are not compared.
pub fn is_same_mesh(first: &TetMesh, second: &TetMesh) -> bool {
    first.points() == second.points() && first.tets() == second.tets()
}

/// Whether the points and tets are those of [`ONE_TET`].
pub fn is_one_tet(mesh: &TetMesh) -> bool {
    is_same_mesh(mesh, &parsed(ONE_TET))
}

/// Asserts that the mesh's findings mention each of the parts.
#[track_caller]
pub fn assert_finds(mesh: &TetMesh, parts: &[&str]) {
    assert_mentions(&finding_messages(mesh).join("\n"), parts);
}

/// Asserts that a file's content is refused, with a message that mentions each of the parts.
#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, parts: &[&str]) {
    assert_mentions(&parse_error(bytes), parts);
}
