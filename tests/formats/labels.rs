//! Regions, boundary labels and fields are read, kept in step with the tets, listed and written again.

use dualvol::formats::read_mesh;
use dualvol::mesh::{Field, Finding, Location, MeshError, Point, TetMesh, jittered};
use dualvol_test_support::{Folder, assert_mentions};
use proptest::prelude::*;
use serde_json::json;

use crate::encoders::MeshFile;
use crate::samples::labeled_box_files;
use crate::support::{
    ONE_TET, assert_finds, field_values, finding_messages, fixture_bytes, has_warning, is_same_mesh, parsed,
    read_case, region_labels, seeded,
};

fn mean_height(mesh: &TetMesh, vertices: &[usize]) -> f64 {
    vertices.iter().map(|&vertex| mesh.points()[vertex].z).sum::<f64>() / vertices.len() as f64
}

/// The labels of the box that other programs wrote: those of its two layers of tets, and that of its floor.
struct BoxLabels {
    lower: i64,
    upper: i64,
    floor: i64,
}

impl BoxLabels {
    fn in_file(name: &str) -> Self {
        // Abaqus and FEBio have only names, which the reader numbers from 1.
        if name.ends_with(".inp") || name.ends_with(".feb") {
            Self { lower: 1, upper: 2, floor: 1 }
        } else {
            Self { lower: 5, upper: 7, floor: 3 }
        }
    }

    fn assert_regions_match(&self, mesh: &TetMesh, name: &str) {
        let label_of = |tet: &[usize; 4]| if mean_height(mesh, tet) < 1.0 { self.lower } else { self.upper };
        let expected: Vec<i64> = mesh.tets().iter().map(label_of).collect();
        assert_eq!(region_labels(mesh), expected, "{name}");
    }

    fn assert_floor_matches(&self, mesh: &TetMesh, name: &str) {
        let labels = mesh.face_labels().unwrap();
        for (face, &label) in mesh.topology().faces().iter().zip(labels.values()) {
            let is_on_floor = mean_height(mesh, face).abs() < 1e-9;
            assert_eq!(label == self.floor, is_on_floor, "{name}");
        }
        assert_eq!(labels.name(self.floor), Some("floor"), "{name}");
    }
}

/// The box has `x + 2y + 3z` in a field on its points, and the height of each tet in the field `k`.
fn assert_box_fields_match(mesh: &TetMesh, point_field: &str, name: &str) {
    for (point, found) in mesh.points().iter().zip(field_values(mesh, point_field)) {
        let exact = point.dot(&Point::new(1.0, 2.0, 3.0));
        assert!((exact - found).abs() < 1e-4, "{name}");
    }
    for (tet, found) in mesh.tets().iter().zip(field_values(mesh, "k")) {
        assert!((mean_height(mesh, tet) - found).abs() < 1e-4, "{name}");
    }
}

#[test]
fn every_program_gives_the_same_labels_and_fields() {
    let files = labeled_box_files();
    assert_eq!(files.len(), 11);

    for MeshFile { name, bytes, .. } in &files {
        let labels = BoxLabels::in_file(name);
        let is_vtk = name.contains(".vt");

        let mesh = parsed(bytes);

        assert!(!has_warning(&mesh), "{name}: {:?}", finding_messages(&mesh));
        assert!((mesh.volume() - 6.0).abs() < 1e-6, "{name}");
        assert_eq!(mesh.topology().component_count(), 1, "{name}");
        labels.assert_regions_match(&mesh, name);
        if !is_vtk {
            labels.assert_floor_matches(&mesh, name);
        }
        if name.ends_with(".msh") {
            assert_box_fields_match(&mesh, "u", name);
        } else if is_vtk {
            assert_box_fields_match(&mesh, "u 100%", name);
        }
    }
}

#[test]
fn info_lists_regions_and_fields() {
    let folder = Folder::new();
    for name in ["cases/regions.mesh", "cases/fields.vtu", "labelled/layers-4.1-text.msh"] {
        folder.write(name, fixture_bytes(name));
    }

    let with_regions = folder.run("info cases/regions.mesh --json").exits(0).json();
    assert_eq!(with_regions["regions"], json!({"1": 727, "2": 113}));
    assert_eq!(with_regions["fields"], json!([]));

    let with_fields = folder.run("info cases/fields.vtu --json").exits(0).json();
    assert_eq!(with_fields["regions"], json!({}));
    assert_eq!(with_fields["fields"], json!(["potential", "conductivity"]));

    let text = folder.run("info labelled/layers-4.1-text.msh").exits(0).out;
    assert_mentions(
        &text,
        &["region      7 \"stéel & <co>\": 24 tets", "3 \"floor\": 4 faces", "\"u\" on the points, 0 to 14"],
    );
}

/// A Medit file of four tets that have points of their own. The first is flat, and the last lies on the
/// second.
fn unwelded_file(point_values: &str) -> String {
    let points = "0 0 0 1  1 0 0 0  2 0 0 0  3 0 0 0   0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0 \
        1 0 0 6  0 0 1 0  0 1 0 0  1 1 1 0   0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0";
    format!(
        "MeshVersionFormatted 2 Dimension 3 Vertices 16 {points}\n\
         Triangles 1 9 10 12 8\n\
         Tetrahedra 4  1 2 3 4 10  5 6 7 8 20  9 10 11 12 30  13 14 15 16 40\n\
         SolAtTetrahedra 4 1 1  1 2 3 4\n\
         SolAtVertices 16 1 1 {point_values} End"
    )
}

#[test]
fn labels_and_fields_stay_in_step_with_the_tets_that_are_kept() {
    let mesh = parsed(unwelded_file("0 0 0 0  1 nan 3 4  2 4 3 5  1 2 3 4"));
    assert_eq!(region_labels(&mesh), [20, 30, 40]);
    assert_eq!(field_values(&mesh, "tet_solution"), [2.0, 3.0, 4.0]);
    assert_finds(&mesh, &["four points of its own", "--weld"]);

    let welded = mesh.welded().unwrap();

    assert_eq!(welded.points(), mesh.points());
    assert_eq!(welded.tets(), [[4, 5, 6, 7], [5, 7, 11, 6]]);
    assert_eq!(region_labels(&welded), [20, 30]);
    assert_eq!(field_values(&welded, "tet_solution"), [2.0, 3.0]);

    // Point 5 has no value and no label of its own, and takes those of a point that was welded to it.
    assert_eq!(field_values(&welded, "solution")[5], 2.0);
    assert_eq!(welded.point_labels().unwrap().values()[5], 6);
    let labeled_face = welded.topology().faces().iter().position(|&face| face == [5, 7, 11]).unwrap();
    assert_eq!(welded.face_labels().unwrap().values()[labeled_face], 8);

    let findings = welded.findings();
    assert_eq!(
        findings[..3],
        [Finding::Flipped(vec![2]), Finding::Flat(vec![0]), Finding::Repeated(vec![3])]
    );
    assert_eq!(findings[4..], [Finding::Welded(vec![8, 9, 10, 12, 13, 14, 15])]);
    assert_eq!(welded.flipped_tet_count(), 1);
    assert_eq!(welded.welded().unwrap().findings(), findings);

    let discontinuous = parsed(unwelded_file("0 0 0 0  1 2 3 4  9 4 3 5  1 2 3 4"));
    assert_finds(&discontinuous.welded().unwrap(), &["\"solution\" differs between points that were welded"]);
}

/// How many of the two lowest eigenvalues of `a.vtu` are zero. Each component of a mesh has one.
fn zero_eigenvalue_count(folder: &Folder, flags: &str) -> usize {
    let report = folder.run(&format!("eigs a.vtu -k 2 --method barycentric --json {flags}")).exits(0).json();
    report["eigenvalues"].as_array().unwrap().iter().filter(|&value| *value == 0.0).count()
}

#[test]
fn every_numeric_command_welds() {
    let folder = Folder::new();
    folder.write("a.vtu", fixture_bytes("cases/unwelded.vtu"));

    assert_eq!(zero_eigenvalue_count(&folder, ""), 2);
    assert_eq!(zero_eigenvalue_count(&folder, "--weld"), 1);

    let check = folder.run("check a.vtu --weld --method barycentric --json").exits(0);
    let welded_face_count = read_case("plain.tet").topology().faces().len();
    assert_eq!(check.json()[0]["faces"], json!(welded_face_count));
    assert_eq!(check.err, "");

    folder.run("export a.vtu --weld --mesh b.mesh").exits(0);
    let exported = read_mesh(folder.path("b.mesh")).unwrap();
    assert!(is_same_mesh(&exported, &read_case("unwelded.vtu").welded().unwrap()));

    // These three tets stand on one triangle, and only their own points keep them apart.
    let points = ["0 0 1", "0 0 2", "0 0 -1"].map(|apex| format!("0 0 0  1 0 0  0 1 0  {apex} ")).concat();
    folder.write("c.tet", format!("tet 12 3 {points} 0 1 2 3  4 5 6 7  8 9 10 11\n"));
    let info = folder.run("info c.tet --weld").exits(1);
    assert_mentions(&info.err, &["after welding", "three tets"]);
}

#[test]
fn a_field_of_the_wrong_length_is_refused() {
    let field =
        |components, value_count| Field::new("u", Location::Points, components, vec![1.0; value_count]);

    // A field replaces the one that has its name, and outlasts a jitter.
    let with_scalars = parsed(ONE_TET).with_field(field(1, 4)).unwrap();
    let with_vectors = with_scalars.with_field(field(3, 12)).unwrap();
    assert_eq!(with_vectors.fields().len(), 1);
    assert_eq!(jittered(&with_vectors, 1, 0.1).fields(), with_vectors.fields());

    for (components, value_count) in [(1, 5), (0, 0), (usize::MAX, 4)] {
        let result = parsed(ONE_TET).with_field(field(components, value_count));
        assert!(matches!(result, Err(MeshError::FieldLength { .. })));
    }
}

/// The names that [`labeled_file`] gives its first region, the label of its inner face, and its field on the
/// points.
struct Names<'a> {
    region: &'a str,
    face: &'a str,
    field: &'a str,
}

/// A Medit file of two tets in two regions, with a label on their common face, and a field of each kind.
fn labeled_file(names: &Names, region_labels: [i64; 2]) -> String {
    let Names { region, face, field } = names;
    let [first, second] = region_labels;
    format!(
        "MeshVersionFormatted 2 Dimension 3 Vertices 5  0 0 0 0  1 0 0 4  0 1 0 0  0 0 1 0  1 1 1 -2\n\
         Triangles 2  4 3 2 9  1 2 3 6\n\
         Tetrahedra 2  1 2 3 4 {first}  2 3 4 5 {second}\n\
         ReferenceStrings 3\n8 {first} \"{region}\"\n6 9 \"{face}\"\n62 1 \"{field}\"\n\
         SolAtVertices 5 1 1  0.1 nan 1e300 -inf 5\n\
         SolAtTetrahedra 2 1 2  1 2 3 4 5 6\nEnd"
    )
}

/// A regular expression for names that hold the markup of XML or Gmsh, or letters beyond ASCII.
const AWKWARD_NAMES: &str = "[a-z](<!--|]]>|&amp;|\\$EndNodes|[ -!#-~é漢]){0,12}[a-z]";

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn exports_give_labels_names_and_fields_back(
        names in prop::array::uniform3(AWKWARD_NAMES),
        labels in (1..i64::from(i32::MAX), 0..9_i64),
    ) {
        let [region, face, field] = &names;
        let (first_label, second_label) = labels;
        let text = labeled_file(&Names { region, face, field }, [first_label, second_label]);
        let folder = Folder::new();
        let mesh = read_mesh(folder.write("a.mesh", text)).unwrap();
        prop_assert_eq!(mesh.regions().unwrap().name(first_label), Some(region.as_str()));

        for name in ["b.vtu", "b.msh"] {
            let run = folder.run(&format!("export a.mesh --mesh {name}")).exits(0);
            let copy = read_mesh(folder.path(name)).unwrap();

            prop_assert_eq!(run.err, "");
            prop_assert!(is_same_mesh(&copy, &mesh), "{name}");
            prop_assert!(copy.findings().is_empty(), "{name}");
            prop_assert_eq!(copy.regions(), mesh.regions());
            prop_assert_eq!(copy.face_labels(), mesh.face_labels());
            prop_assert_eq!(copy.point_labels(), mesh.point_labels());
            // The fields are compared as text, because a NaN is not equal to itself.
            prop_assert_eq!(format!("{:?}", copy.fields()), format!("{:?}", mesh.fields()));
        }
    }
}

/// Exports `a.mesh` to the file `name`, checks the warnings, and reads the file back.
#[track_caller]
fn export_with_warnings(folder: &Folder, flags: &str, name: &str, warnings: &[&str]) -> TetMesh {
    let run = folder.run(&format!("export a.mesh {flags} {name}")).exits(0);
    assert_mentions(&run.err, warnings);
    read_mesh(folder.path(name)).unwrap()
}

#[test]
fn an_export_warns_of_what_its_format_cannot_hold() {
    let names = Names { region: "say \"hi\"\x1B", face: "wall", field: "mass" };
    let vectors = "2 1 2  1 2 3 4 5 6";
    let symmetric_tensors = "2 1 3  1 2 3 4 5 6  1 2 3 4 5 6";
    let text = labeled_file(&names, [-3, 1 << 40]).replace(vectors, symmetric_tensors);
    let folder = Folder::new();
    let mesh = read_mesh(folder.write("a.mesh", text)).unwrap();

    let warnings = ["warning: b.mesh", "fields were left out", "\"mass\"", "names", "1099511627776 as 1"];
    let medit = export_with_warnings(&folder, "--mesh", "b.mesh", &warnings);
    assert_eq!(region_labels(&medit), [-3, 1]);
    assert_eq!(medit.point_labels(), mesh.point_labels());
    assert_eq!(medit.face_labels().unwrap().values(), mesh.face_labels().unwrap().values());
    // An inner face keeps its orientation, and one on the boundary faces outward.
    assert_mentions(&folder.text("b.mesh"), &["\n4 3 2 9\n", "\n1 3 2 6\n"]);

    let warnings = ["-3 as 1", "split into scalars", "names were changed"];
    let gmsh = export_with_warnings(&folder, "--mesh", "b.msh", &warnings);
    assert_eq!(gmsh.regions().unwrap().name(1), Some("say 'hi'"));
    assert_eq!(field_values(&gmsh, "tet_solution_1"), [3.0; 2]);

    let warnings = ["boundary labels were left out", "\"mass (input)\""];
    let results = export_with_warnings(&folder, "--method barycentric --fields", "b.vtu", &warnings);
    assert_eq!(results.regions(), mesh.regions());
    assert_eq!(field_values(&results, "mass (input)")[4], 5.0);
    assert!((field_values(&results, "mass").iter().sum::<f64>() - 0.5).abs() < 1e-15);
}

#[test]
fn a_nudged_mesh_keeps_its_regions_and_says_so_in_its_matrices() {
    let folder = Folder::new();
    let text = labeled_file(&Names { region: "a", face: "b", field: "c" }, [4, 5]);
    let mesh = read_mesh(folder.write("a.mesh", text)).unwrap();
    folder.write(
        "a.dualvol",
        r#"{"dualvol_scene": 1, "scene": {"mesh": {"path": "a.mesh"}, "nudges": {"moves": {"4": [0, 0, 1]}}}}"#,
    );

    folder.run("export a.dualvol --mesh b.vtu --mass M.mtx").exits(0);

    let nudged = read_mesh(folder.path("b.vtu")).unwrap();
    assert_eq!(nudged.points()[4].z, 2.0);
    assert_eq!(nudged.regions(), mesh.regions());
    assert_eq!(nudged.fields().len(), 2);
    assert_mentions(&folder.text("M.mtx"), &["% source: a.dualvol\n% changes: nudged\n"]);
}
