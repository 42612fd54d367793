//! Tests of files that were compressed with gzip.

use std::io::Write;

use dualvol::formats::read_mesh;
use dualvol_test_support::{Folder, assert_mentions};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::encoders::every_encoding;
use crate::support::{ONE_TET, assert_refused, field_values, is_one_tet, is_same_mesh, parsed, sample_mesh};

/// A gzip member ends with a checksum and a length, of four bytes each.
const TRAILER_BYTES: usize = 8;

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_format_is_read_through_gzip() {
    let mesh = sample_mesh(2, 5);
    for file in every_encoding(&mesh) {
        let folder = Folder::new();
        if let Some(sibling) = &file.sibling {
            folder.write(&format!("{}.gz", sibling.name), gzip(&sibling.bytes));
        }
        let path = folder.write(&format!("{}.GZ", file.name), gzip(&file.bytes));

        let copy = read_mesh(path).unwrap();

        assert!(is_same_mesh(&copy, &mesh), "{}", file.name);
    }
}

#[test]
fn members_may_follow_each_other_and_zeros_may_follow_them() {
    let (front, back) = ONE_TET.split_at(50);
    for padding in [0, 1, 10, 11, 512] {
        let bytes = [gzip(front), gzip(back), vec![0; padding]].concat();
        assert!(is_one_tet(&parsed(bytes)), "{padding}");
    }
}

#[test]
fn damage_is_named() {
    let whole = gzip(ONE_TET);
    for length in 2..whole.len() {
        assert_refused(&whole[..length], &["gzip data is cut short"]);
    }

    let trailer_start = whole.len() - TRAILER_BYTES;
    let mut wrong_checksum = whole.clone();
    wrong_checksum[trailer_start + 2] ^= 1;
    assert_refused(wrong_checksum, &["gzip data is damaged"]);

    let zeroed_trailer = [&whole[..trailer_start], &[0; 64]].concat();
    assert_refused(zeroed_trailer, &["gzip data is damaged"]);

    let packed_twice = gzip(&whole);
    assert_refused(packed_twice, &["gunzip"]);

    assert_refused(gzip("solid a\n"), &["STL"]);
}

#[test]
fn a_file_may_not_expand_past_the_limit() {
    let folder = Folder::new();
    let mebibyte_of_spaces = gzip(vec![b' '; 1 << 20]);
    folder.write("a.mesh.gz", [gzip(ONE_TET), mebibyte_of_spaces.repeat(100)].concat());

    let run = folder.run("info a.mesh.gz").exits(1);

    assert_mentions(&run.err, &["past the limit", "gunzip"]);
}

#[test]
fn packed_meshes_are_found_in_folders_with_their_solutions() {
    let folder = Folder::new();
    let path = folder.write("in/a.mesh.gz", gzip(ONE_TET));
    folder.write("in/a.sol.gz", gzip("MeshVersionFormatted 2 SolAtTetrahedra 1 1 1 7"));
    folder.write("in/notes.txt.gz", gzip("not a mesh"));

    let mesh = read_mesh(path).unwrap();
    assert_eq!(field_values(&mesh, "tet_solution"), [7.0]);

    let report = folder.run("check in --method barycentric --json").exits(0).json();
    assert_eq!(report.as_array().unwrap().len(), 1);
}
