//! Tests of `dualvol check`, through the binary.

use std::fs;
use std::path::MAIN_SEPARATOR_STR;

use dualvol::centers::Method;
use dualvol_test_support::{Folder, assert_mentions, repository};
use serde_json::Value;

use crate::support::{ONE_TET, ONE_TET_ELE, ONE_TET_NODE};

/// The text that each row of a JSON report has under `key`.
fn column<'a>(report: &'a Value, key: &str) -> Vec<&'a str> {
    report.as_array().unwrap().iter().map(|row| row[key].as_str().unwrap()).collect()
}

fn assert_row_matches_reference(row: &Value, expected: &Value, method: &str) {
    let objective = row["objective"].as_f64().unwrap();
    let expected_objective = expected["objective"].as_f64().unwrap();
    assert!((objective - expected_objective).abs() <= 1e-5 * expected_objective + 1e-20, "{method}");

    assert_eq!(row["negative_masses"], expected["negative_masses"], "{method}");
    let is_symmetric = expected["asymmetry"].as_f64().unwrap() < 1e-8;
    assert_eq!(row["symmetric"], is_symmetric, "{method}");
}

#[test]
fn json_agrees_with_the_reference() {
    let references = repository().join("tests/reference");
    let reference: Value = serde_json::from_slice(&fs::read(references.join("block.json")).unwrap()).unwrap();
    let folder = Folder::new();
    folder.write("block.mesh", fs::read(references.join("block.mesh")).unwrap());

    let report = folder.run("check block.mesh --method all --json").exits(0).json();

    let all_methods: Vec<&str> = Method::ALL.iter().map(|method| method.name()).collect();
    assert_eq!(column(&report, "method"), all_methods);
    for method in ["barycentric", "circumcentric", "alexa", "snapping", "optimized"] {
        let row = report.as_array().unwrap().iter().find(|row| row["method"] == method).unwrap();
        assert_row_matches_reference(row, &reference[method], method);
        assert_eq!(row["input"], "block.mesh");
        assert!(row["psd"].is_boolean());
        assert!(row["seconds"].is_f64());
    }
}

#[test]
fn a_folder_is_checked_in_order_past_a_bad_file() {
    let folder = Folder::new();
    for name in ["all/a.MESH", "all/deep/c.mesh", "all/.hidden.mesh", "all/notes.txt"] {
        folder.write(name, ONE_TET);
    }
    folder.write("all/b.mesh", ONE_TET.replace("1 2 3 4", "1 2 3 9"));
    folder.write("all/pair.node", ONE_TET_NODE);
    folder.write("all/pair.ele", ONE_TET_ELE);

    let run = folder.run("check all builtin:tet --json --jobs 3").exits(1);

    let report = run.json();
    let expected_inputs = ["all/a.MESH", "all/deep/c.mesh", "all/pair.ele", "builtin:tet"]
        .map(|name| name.replace('/', MAIN_SEPARATOR_STR));
    assert_eq!(column(&report, "input"), expected_inputs);
    assert_eq!(column(&report, "method"), ["optimized"; 4]);
    assert_mentions(&run.err, &["b.mesh: line 11", "Survey of 4 meshes", "1 of 5 inputs"]);
}

/// The counts in brackets, such as `(1/2)`, in a method's row of the survey.
fn mesh_counts<'a>(survey: &'a str, method: &str) -> Vec<&'a str> {
    let row = survey.lines().find(|line| line.contains(method)).unwrap();
    row.split_whitespace().filter(|word| word.starts_with('(')).collect()
}

#[test]
fn the_survey_counts_meshes_by_method() {
    let folder = Folder::new();

    let run = folder.run("check builtin:tet builtin:morph:1 --method circumcentric,barycentric").exits(0);

    let survey_start = run.out.find("Survey of 2 meshes").unwrap();
    let survey = &run.out[survey_start..];
    assert_mentions(survey, &["50.0% of tets"]);
    assert_eq!(mesh_counts(survey, "barycentric"), ["(0/2)"; 3]);
    assert_eq!(mesh_counts(survey, "circumcentric")[..2], ["(1/2)", "(0/2)"]);
}

#[test]
fn a_failure_exits_1_and_a_wrong_call_2() {
    let folder = Folder::new();

    let missing_file = folder.run("check absent.mesh").exits(1);
    assert_eq!(missing_file.err, "error: absent.mesh: there is no such file\n");

    let empty_folder = folder.run("check .").exits(1);
    assert_mentions(&empty_folder.err, &["no file in this folder"]);

    let unknown_builtin = folder.run("info builtin:nothing").exits(1);
    assert_mentions(&unknown_builtin.err, &["builtin:nothing", "heart"]);

    for call in ["check", "check builtin:tet --method best", "check builtin:tet --blend 2", "info"] {
        folder.run(call).exits(2);
    }
}
