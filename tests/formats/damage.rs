//! Seeded tests of every reader: round trips, truncation and changed bytes.

use std::sync::LazyLock;

use dualvol::mesh::{Location, TetMesh};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::allocations::assert_no_large_allocation;
use crate::encoders::{MeshFile, every_encoding};
use crate::samples::{box_files, labeled_box_files};
use crate::support::{assert_finds, finding_messages, is_same_mesh, sample_mesh, seeded};

/// The files that get damaged: a cube in every encoding, and those that other programs wrote.
static SOUND_FILES: LazyLock<Vec<MeshFile>> =
    LazyLock::new(|| [every_encoding(&sample_mesh(1, 0)), box_files(), labeled_box_files()].concat());

/// A regular expression for numbers at and beyond the limits of the readers and of their types.
const EXTREME_NUMBERS: &str = "-1|0|49999999|4294967296|-?9223372036854775807|18446744073709551615|1e308|nan";

/// Four bytes that make an extreme binary number, in one byte order or in both.
const EXTREME_WORDS: [[u8; 4]; 5] =
    [[0xFF; 4], [0, 0, 0, 0x80], [0x7F, 0xFF, 0xFF, 0xFF], [1, 0, 0, 1], [0; 4]];

/// Asserts that damaged content gives a consistent mesh, or a message that is fit for one line of a terminal.
fn assert_reader_survives(file: &MeshFile, damaged: &[u8]) {
    match file.read_with_content(damaged) {
        Ok(mesh) => assert_consistent(&mesh, &file.name),
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{}: {error:?}", file.name),
    }
    assert_no_large_allocation();
}

fn assert_consistent(mesh: &TetMesh, name: &str) {
    assert!(mesh.volume() > 0.0, "{name}");
    assert!(mesh.volume().is_finite(), "{name}");
    assert!(!finding_messages(mesh).concat().contains(char::is_control), "{name}");

    if let Some(regions) = mesh.regions() {
        assert_eq!(regions.values().len(), mesh.tets().len(), "{name}");
    }
    for field in mesh.fields() {
        let rows = if field.location() == Location::Tets { mesh.tets().len() } else { mesh.points().len() };
        assert_eq!(field.values().len(), rows * field.components(), "{name}");
    }
}

/// Replaces the first run of digits at or after `start`, if there is one.
fn replace_next_digits(bytes: &[u8], start: usize, replacement: &str) -> Option<Vec<u8>> {
    let first_digit = start + bytes[start..].iter().position(u8::is_ascii_digit)?;
    let digit_count = bytes[first_digit..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    Some([&bytes[..first_digit], replacement.as_bytes(), &bytes[first_digit + digit_count..]].concat())
}

/// Whether this is PhysX's `.tet` file, which has no counts and marks each record with a letter.
fn is_physx(file: &MeshFile) -> bool {
    file.name.contains("marked")
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_encoding_gives_the_mesh_back(cells in 1..4_usize, seed: u64, exponent in -60..60) {
        let unscaled = sample_mesh(cells, seed);
        let scale = 2.0_f64.powi(exponent);
        let mesh = unscaled.with_points(unscaled.points().iter().map(|point| point * scale).collect())?;

        for file in every_encoding(&mesh) {
            let copy = file.mesh_from(&file.bytes);

            prop_assert!(is_same_mesh(&copy, &mesh), "{}", file.name);
            prop_assert!(copy.findings().is_empty(), "{}", file.name);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn changed_bytes_cause_no_panic(changes in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        for file in SOUND_FILES.iter() {
            let mut damaged = file.bytes.clone();
            for (position, byte) in &changes {
                *position.get_mut(&mut damaged) = *byte;
            }
            assert_reader_survives(file, &damaged);
        }
    }

    #[test]
    fn extreme_numbers_cause_no_panic(
        position: Index,
        number in EXTREME_NUMBERS,
        word in prop::sample::select(EXTREME_WORDS.to_vec()),
    ) {
        for file in SOUND_FILES.iter() {
            let start = position.index(file.bytes.len() - word.len());

            let mut with_word = file.bytes.clone();
            with_word[start..start + word.len()].copy_from_slice(&word);
            assert_reader_survives(file, &with_word);

            if let Some(with_number) = replace_next_digits(&file.bytes, start, &number) {
                assert_reader_survives(file, &with_number);
            }
        }
    }
}

#[test]
fn a_file_cut_anywhere_is_refused_or_still_whole() {
    for file in SOUND_FILES.iter() {
        // An Abaqus deck without parts and PhysX's file have no counts and no end, so nothing shows a cut.
        if file.name.ends_with(".inp") || is_physx(file) {
            continue;
        }
        let whole = file.mesh_from(&file.bytes);
        let step = 1 + file.bytes.len() / 1000;
        for length in (0..file.bytes.len()).rev().step_by(step) {
            if let Ok(mesh) = file.read_with_content(&file.bytes[..length]) {
                assert!(is_same_mesh(&mesh, &whole), "{} cut to {length} bytes", file.name);
            }
        }
    }
    assert_no_large_allocation();
}

#[test]
fn a_file_cut_among_its_numbers_is_refused_with_the_place() {
    for file in every_encoding(&sample_mesh(3, 1)) {
        // Up to its first tet, PhysX's file is a whole OBJ file.
        if is_physx(&file) {
            continue;
        }
        let cut = &file.bytes[..file.bytes.len() * 2 / 5];

        let error = file.read_with_content(cut).unwrap_err();

        assert!(error.line().is_some() || error.offset().is_some(), "{}: {error}", file.name);
        assert!(error.to_string().contains("cut short"), "{}: {error}", file.name);
    }
}

#[test]
fn a_cut_in_the_very_last_index_is_told_from_a_missing_line_end() {
    let can_end_in_index = |file: &MeshFile| file.name.starts_with("tet") || file.name == "Vega Text";
    for file in every_encoding(&sample_mesh(3, 1)).into_iter().filter(can_end_in_index) {
        // Vega's file ends in an index only without its materials.
        let text = str::from_utf8(&file.bytes).unwrap();
        let without_line_end = text.split("*MATERIAL").next().unwrap().trim_end().as_bytes();
        let without_last_digit = &without_line_end[..without_line_end.len() - 1];

        assert_eq!(file.mesh_from(without_line_end).findings(), [], "{}", file.name);
        assert_finds(&file.mesh_from(without_last_digit), &["cut short"]);
    }
}
