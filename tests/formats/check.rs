//! `check`, through the binary.

use dualvol::centers::Method;
use serde_json::Value;

use crate::support::{Folder, ONE_TET, assert_mentions, repository};

fn column<'a>(list: &'a Value, key: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|entry| &entry[key]).collect()
}

#[test]
fn json_agrees_with_the_reference() {
    let (folder, references) = (Folder::new(), repository().join("tests/reference"));
    folder.write("block.mesh", std::fs::read(references.join("block.mesh")).unwrap());
    let reference: Value =
        serde_json::from_slice(&std::fs::read(references.join("block.json")).unwrap()).unwrap();
    let list = folder.run("check block.mesh --method all --json").exits(0).json();
    assert_eq!(column(&list, "method"), Method::ALL.iter().map(|method| method.name()).collect::<Vec<_>>());
    for name in ["barycentric", "circumcentric", "alexa", "snapping", "optimized"] {
        let entry = list.as_array().unwrap().iter().find(|entry| entry["method"] == name).unwrap();
        let expected = &reference[name];
        let objective = |of: &Value| of["objective"].as_f64().unwrap();
        assert!(
            (objective(entry) - objective(expected)).abs() <= 1e-5 * objective(expected) + 1e-20,
            "{name}"
        );
        assert_eq!(entry["negative_masses"], expected["negative_masses"], "{name}");
        assert_eq!(entry["symmetric"], expected["asymmetry"].as_f64().unwrap() < 1e-8, "{name}");
        assert!(entry["input"] == "block.mesh" && entry["psd"].is_boolean() && entry["seconds"].is_f64());
    }
}

#[test]
fn a_folder_is_checked_in_order_past_a_bad_file() {
    let folder = Folder::new();
    for name in ["all/a.MESH", "all/deep/c.mesh", "all/.hidden.mesh", "all/notes.txt"] {
        folder.write(name, ONE_TET);
    }
    folder.write("all/b.mesh", ONE_TET.replace("1 2 3 4", "1 2 3 9"));
    folder.write("all/pair.node", "4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 1 0\n3 0 0 1\n");
    folder.write("all/pair.ele", "1 4 0\n0 0 1 2 3\n");
    let run = folder.run("check all builtin:tet --json --jobs 3").exits(1);
    let (list, native) = (run.json(), |name: &str| name.replace('/', std::path::MAIN_SEPARATOR_STR));
    let inputs = ["all/a.MESH", "all/deep/c.mesh", "all/pair.ele", "builtin:tet"].map(native);
    assert_eq!(column(&list, "input"), inputs.each_ref().map(String::as_str));
    assert_eq!(column(&list, "method"), ["optimized"; 4]);
    assert_mentions(&run.err, &["b.mesh: line 11", "Survey of 4 meshes", "1 of 5 inputs"]);
}

#[test]
fn the_survey_counts_meshes_by_method() {
    let run =
        Folder::new().run("check builtin:tet builtin:morph:1 --method circumcentric,barycentric").exits(0);
    let survey = &run.out[run.out.find("Survey of 2 meshes").unwrap()..];
    assert_mentions(survey, &["50.0% of tets"]);
    let shares = |method: &str| {
        let row = survey.lines().find(|line| line.contains(method)).unwrap();
        row.split_whitespace().filter(|word| word.starts_with('(')).collect::<Vec<_>>()
    };
    assert_eq!(shares("barycentric"), ["(0/2)"; 3]);
    assert_eq!(shares("circumcentric")[..2], ["(1/2)", "(0/2)"]);
}

#[test]
fn a_failure_exits_1_and_a_wrong_call_2() {
    let folder = Folder::new();
    assert_eq!(folder.run("check absent.mesh").exits(1).err, "error: absent.mesh: there is no such file\n");
    assert_mentions(&folder.run("check .").exits(1).err, &["no file in this folder"]);
    assert_mentions(&folder.run("info builtin:nothing").exits(1).err, &["builtin:nothing", "heart"]);
    for call in ["check", "check builtin:tet --method best", "check builtin:tet --blend 2", "info"] {
        folder.run(call).exits(2);
    }
}
