//! Small files that are easy to misread or to refuse wrongly give the answers in `cases/cases.tsv`.

use std::fs;

use dualvol_test_support::{Folder, Run, assert_mentions};

use crate::support::fixture_path;

/// Runs `info` on the file that a row of the table names, and compares its report with the rest of the row.
fn assert_row_holds(row: &str) {
    let columns: Vec<&str> = row.split('\t').collect();
    let [file, flags, used_vertices, tets, volume, components, message] = columns[..] else {
        panic!("a row should have seven columns: {row}");
    };
    let folder = Folder::new();
    let mut command = folder.command(&format!("info {file} --json {flags}"));

    let run = Run::of(command.current_dir(fixture_path("cases")));

    assert!(!run.err.contains("cut short"), "{}", run.err);
    assert_mentions(&run.err, &[message]);
    let must_be_refused = tets.is_empty();
    if must_be_refused {
        run.exits(1);
        return;
    }

    let info = run.exits(0).json();
    let count = |key: &str| info[key].as_u64().unwrap();
    assert_eq!((count("vertices") - count("unused_vertices")).to_string(), used_vertices, "{file}");
    assert_eq!(count("tets").to_string(), tets, "{file}");
    assert_eq!(count("components").to_string(), components, "{file}");
    let expected_volume: f64 = volume.parse().unwrap();
    assert!((info["volume"].as_f64().unwrap() - expected_volume).abs() < 1e-9, "{file}");
}

#[test]
fn every_case_has_its_answer() {
    let table = fs::read_to_string(fixture_path("cases/cases.tsv")).unwrap();
    assert_eq!(table.lines().count(), 26);

    for row in table.lines().skip(1) {
        assert_row_holds(row);
    }
}
