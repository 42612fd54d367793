//! Tests of what only Abaqus decks have: parts, instances, coordinate systems and included files.

use dualvol::formats::read_mesh;
use dualvol::mesh::{Finding, Point, TetMesh};
use dualvol_test_support::{Folder, assert_mentions};

use crate::support::{
    assert_finds, assert_refused, finding_messages, has_warning, is_one_tet, parsed, read_error, region_names,
};

const NODES: &str = "*Node\n1, 0., 0., 0.\n2, 1., 0., 0.\n3, 0., 1., 0.\n4, 0., 0., 1.\n";
const TET: &str = "*Element, type=C3D4\n1, 1, 2, 3, 4\n";

/// Two tets with the numbers 10 and 20, in the set `Block`.
const TWO_TETS: &str = "*Node\n1, 0, 0, 0\n2, 1, 0, 0\n3, 0, 1, 0\n4, 0, 0, 1\n5, 1, 1, 1\n\
    *Element, type=C3D4, elset=Block\n10, 1, 2, 3, 4\n20, 2, 3, 4, 5\n";

#[track_caller]
fn assert_point_at(mesh: &TetMesh, point: usize, expected: [f64; 3]) {
    let found = mesh.points()[point];
    assert!((found - Point::from(expected)).norm() < 1e-14, "{found:?}");
}

#[test]
fn instances_are_translated_and_then_rotated() {
    let deck = format!(
        "*Part, name=\"Tet, small\"\n{NODES}{TET}*End Part\n\
         *Part, name=Spare\n{NODES}{TET}*End Part\n\
         *Part, name=Empty\n*End Part\n\
         *Assembly, name=A\n\
         *Instance, name=a, part=\"TET, small\"\n*End Instance\n\
         *Instance, name=b,\n part=\"Tet, small\"\n5., 0., 0.\n1., 0., 0., 1., 0., 1., 90.\n*End Instance\n\
         *Instance, name=c, part=Empty\n0., 0., 7.\n{NODES}{TET}*End Instance\n\
         *Node\n1, 9., 9., 9.\n\
         *Element, type=CONN3D2\n1, a.1, 1\n\
         *End Assembly\n"
    );

    let mesh = parsed(deck);

    assert_eq!(mesh.tets(), [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11]]);
    assert_point_at(&mesh, 5, [1.0, 5.0, 0.0]);
    assert_point_at(&mesh, 11, [0.0, 0.0, 8.0]);
    assert_eq!(mesh.findings(), [Finding::Unused(vec![12])]);

    assert_refused("*Instance, name=a, part=Lost\n*End Instance\n", &["line 1", "\"Lost\""]);
}

#[test]
fn nodes_follow_their_coordinate_system() {
    let deck = format!(
        "*System\n1., 2., 3., 1., 5., 3.\n1., 2., 4.\n{NODES}\
         *System\n\
         *Node, system=C\n5, 2., 90., 1.\n\
         *Node, system=S\n6, 2., 180., 30.\n{TET}"
    );

    let mesh = parsed(deck);

    assert_point_at(&mesh, 1, [1.0, 3.0, 3.0]);
    assert_point_at(&mesh, 2, [1.0, 2.0, 4.0]);
    assert_point_at(&mesh, 3, [2.0, 2.0, 3.0]);
    assert_point_at(&mesh, 4, [0.0, 2.0, 1.0]);
    assert_point_at(&mesh, 5, [-(3.0_f64.sqrt()), 0.0, 1.0]);
}

#[test]
fn short_records_stray_commas_and_output_requests_are_understood() {
    let deck = "A title\n\
        *ELEMENT, TYPE = dc3d4 ,\n1, 1, 2, 3, 4,\n\
        *NODE, NSET=ALL,\n1\n2, 1.,\n3,,1.\n4 0 0 1\n\
        *NODE PRINT\nU\n*Element Output\nS\n*NODE FILE\nU\n";

    assert!(is_one_tet(&parsed(deck)));
}

#[test]
fn only_solids_count_as_left_out() {
    let brick = "*Element, type=C3D20R\n2, 1,2,3,4,1,2,3,4,1,2,3,4,1,2,3,\n4,1,2,3,4\n";
    let faces = "*Element, type=R3D4\n3, 1,2,3,4\n\
        *Element, type=M3D4\n4, 1,2,3,4\n\
        *Element, type=F3D4\n5, 1,2,3,4\n";

    let mesh = parsed(format!("{NODES}{TET}{brick}{brick}{faces}"));

    assert_eq!(finding_messages(&mesh), ["left out cells that are not tets: 2 hexahedra"]);
}

#[test]
fn included_files_are_read_and_blamed() {
    let folder = Folder::new();
    folder.write("mesh/Nodes.txt", NODES.trim_start_matches("*Node\n"));
    folder.write("all.msh", format!("*Node, input=mesh\\nodes.TXT\n{TET}"));
    let deck = folder.write("job.inp", "*Include, input=all.msh\n*Include, input=steel.inp\n");

    let mesh = read_mesh(&deck).unwrap();
    assert!(is_one_tet(&mesh));
    assert_mentions(&finding_messages(&mesh)[0], &["steel.inp", "missing"]);

    let overwriting = folder.run("export job.inp --mesh all.msh").exits(1);
    assert_mentions(&overwriting.err, &["overwrite the input"]);

    folder.write("steel.inp", "\n*Element, type=C3D4\n2, 1, 2, 3, 5\n");
    assert_mentions(&read_error(&deck), &["steel.inp: line 3", "point 5"]);

    folder.write("steel.inp", "*Include, input=job.inp\n");
    assert_mentions(&read_error(&deck), &["loop"]);

    assert_refused("*Heading\n*Include, input=all.msh\n", &["line 2", "all.msh", "missing"]);
}

/// Each deck lacks its last line end. That is suspect only if the last number could be the start of another
/// node's.
#[test]
fn a_deck_that_stops_within_a_line_of_tets_is_suspect() {
    let without_longer_number = format!("{NODES}{TET}");
    assert!(!has_warning(&parsed(without_longer_number.trim_end())));

    let ending_in_longer_number = format!("{NODES}5, 3., 3., 3.\n51, 1., 1., 1.\n{TET}2, 2, 3, 4, 51");
    assert!(!has_warning(&parsed(ending_in_longer_number)));

    let ending_in_4_of_40 = format!("{NODES}40, 1., 1., 1.\n{TET}");
    assert_finds(&parsed(ending_in_4_of_40.trim_end()), &["cut short"]);
}

#[test]
fn generators_are_not_passed_over_in_silence() {
    let with_generated_elements = parsed(format!("{NODES}{TET}*Elgen\n1, 5\n"));
    assert_mentions(&finding_messages(&with_generated_elements)[0], &["*ELGEN"]);

    let with_generated_nodes = format!("*Node\n1, 0, 0, 0\n*Ngen\n1, 4\n{TET}");
    assert_refused(with_generated_nodes, &["line 3", "*NGEN"]);
}

#[test]
fn an_element_with_too_few_nodes_does_not_borrow_from_the_next() {
    let short_first_element = format!("{NODES}*Element, type=C3D4\n1, 1, 2, 3\n2, 1, 2, 3, 4\n");
    assert_refused(short_first_element, &["line 7", "4 nodes"]);

    let short_last_element = format!("{NODES}*Element, type=C3D10\n1, 1, 2, 3, 4,");
    assert_refused(short_last_element, &["line 7", "cut short"]);
}

#[test]
fn names_may_be_abbreviated_and_the_first_comma_left_out() {
    let deck = "*Node, sys=C\n1,\n2, 1.,\n3, 1., 90.\n4, 0., 0., 1.\n\
        *Elem ty=C3D4, els=Soft\n1, 1, 2, 3, 4\n\
        *Node Print nset=all\nU\n";

    let mesh = parsed(deck);

    assert_point_at(&mesh, 2, [0.0, 1.0, 0.0]);
    assert_eq!(mesh.points().len(), 4);
    assert_eq!(region_names(&mesh), ["Soft"]);

    assert_finds(&parsed(format!("{NODES}{TET}*Include\n")), &["names no INPUT"]);
}

/// A deck that sets some parameters before these nodes, and includes `sizes.inp` after them.
fn deck_with_parameters(nodes: &str) -> String {
    format!(
        "*Parameter\nheight = .5\nhalf = 1/2\n{nodes}\
         *Element, type=C3D4\n1, 1, 2, 3, <last>\n\
         *Include, input=sizes.inp\n"
    )
}

#[test]
fn parameters_have_their_last_value_everywhere() {
    let folder = Folder::new();
    folder.write("sizes.inp", "*Parameter\nwidth = 2 * \\\n height  # a comment\nheight = 3.\nlast = 4\n");
    let deck = deck_with_parameters("*Node\n1\n2, <width>\n3, 0, 1\n4, 0, 0, -<height>\n");

    let mesh = read_mesh(folder.write("a.inp", deck)).unwrap();

    assert_point_at(&mesh, 1, [1.0, 0.0, 0.0]);
    assert_point_at(&mesh, 3, [0.0, 0.0, -3.0]);

    assert_refused(deck_with_parameters("*Node\n1, <half>\n"), &["line 5", "<half>", "*PARAMETER"]);
    assert_refused(format!("{NODES}*Element, type=<kind>\n"), &["line 6", "<kind>", "*PARAMETER"]);
}

#[test]
fn a_system_may_have_its_x_axis_along_z_if_it_gives_a_plane() {
    let with_plane = parsed(format!("*System\n0, 0, 0, 0, 0, 1\n0, 1, 0\n{NODES}{TET}"));
    assert_point_at(&with_plane, 1, [0.0, 0.0, 1.0]);
    assert_point_at(&with_plane, 3, [-1.0, 0.0, 0.0]);

    let without_plane = format!("*System\n0, 0, 0, 0, 0, 1\n{NODES}{TET}");
    assert_refused(without_plane, &["line 2", "axis"]);
}

/// What the reader made of a deck's elements.
#[derive(Debug, PartialEq)]
struct Outcome {
    tets: usize,
    has_warning: bool,
}

/// Reads a deck that has one element of this type with four nodes, followed by `rest`.
fn read_element(element_type: &str, rest: &str) -> Outcome {
    let mesh = parsed(format!("{NODES}5, 1, 1, 1\n*Element, type={element_type}\n2, 2, 3, 4, 5\n{rest}"));
    Outcome { tets: mesh.tets().len(), has_warning: has_warning(&mesh) }
}

#[test]
fn four_nodes_are_a_tet_only_for_the_volume_types() {
    let tet_types = [
        "C3D4H", "C3D4T", "C3D4PH", "C3D4E", "DC3D4", "DC3D4E", "AC3D4", "Q3D4", "QEC3D4", "EMC3D4", "FC3D4",
        "TETRA4",
    ];
    for name in tet_types {
        assert_eq!(read_element(name, TET), Outcome { tets: 2, has_warning: false }, "{name}");
    }

    let surface_types =
        ["S4R", "CPS4", "CAX4", "M3D4R", "SFM3D4", "R3D4", "ACIN3D4", "GK3D4L", "COH2D4", "DS4", "F3D4"];
    for name in surface_types {
        assert_eq!(read_element(name, TET), Outcome { tets: 1, has_warning: false }, "{name}");
    }

    let other_types = ["U4", "VU1", "SOLID72", "CIN3D8", "PC3D"];
    for name in other_types {
        assert_eq!(read_element(name, TET), Outcome { tets: 1, has_warning: true }, "{name}");
    }

    // F3D4 is a tet after all in a deck that has no other tets, or that simulates a fluid.
    assert_eq!(read_element("F3D4", ""), Outcome { tets: 1, has_warning: false });
    assert_eq!(read_element("F3D4", &format!("{TET}*CFD\n")), Outcome { tets: 2, has_warning: false });
}

#[test]
fn a_region_is_a_section_or_else_the_smallest_set() {
    assert_eq!(region_names(&parsed(TWO_TETS)), ["Block", "Block"]);

    let sets = "*Elset, elset=All\nblock\n\
        *Elset, elset=Tip, generate\n11, 4000000000000, 3\n";
    assert_eq!(region_names(&parsed(format!("{TWO_TETS}{sets}"))), ["All", "Tip"]);

    let sections = "*Elset, elset=_Picked, internal\n10\n\
        *Elset, elset=a\nb, 10\n\
        *Elset, elset=b\na\n\
        *Solid Section, elset=BLOCK, material=Lead\n,\n\
        *Solid Section, elset=_Picked, material=Steel\n";
    assert_eq!(region_names(&parsed(format!("{TWO_TETS}{sections}"))), ["Steel", "BLOCK"]);
}

/// The vertices of each face whose label has this name.
fn faces_named(mesh: &TetMesh, name: &str) -> Vec<[usize; 3]> {
    let labels = mesh.face_labels().unwrap();
    let mut faces = Vec::new();
    for (&face, &label) in mesh.topology().faces().iter().zip(labels.values()) {
        if labels.name(label) == Some(name) {
            faces.push(face);
        }
    }
    faces
}

#[test]
fn sets_and_surfaces_follow_their_instances() {
    let deck = format!(
        "*Part, name=Pair\n{TWO_TETS}*Elset, elset=Tip\n20\n*End Part\n\
         *Part, name=One\n{NODES}{TET}*End Part\n\
         *Assembly\n\
         *Instance, name=one, part=One\n9, 0, 0\n*End Instance\n\
         *Instance, name=pair, part=Pair\n*End Instance\n\
         *Elset, elset=_Low, internal, instance=one\n1\n\
         *Elset, elset=_Low, internal, instance=pair\n10\n\
         *Surface, type=ELEMENT, name=Floor\n_Low, S1\n\
         *Surface, name=Cap\npair.Tip\n\
         *Surface, type=NODE, name=N\n1\n\
         *End Assembly\n"
    );

    let mesh = parsed(deck);

    assert_eq!(region_names(&mesh), ["One", "Pair.Block", "Pair.Tip"]);
    assert_eq!(faces_named(&mesh, "Floor"), [[0, 1, 2], [4, 5, 6]]);
    assert_eq!(faces_named(&mesh, "Cap"), [[5, 6, 8], [5, 7, 8], [6, 7, 8]]);
}
