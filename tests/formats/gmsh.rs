//! Tests of what only Gmsh's files have: physical groups, partitions and views.

use crate::support::{
    assert_finds, assert_refused, field_values, has_warning, is_one_tet, is_same_mesh, parse_error, parsed,
    read_case,
};

const NODES: &str = "$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 1 1 1\n$EndNodes\n";

/// A file of version 2.2 with the [`NODES`]. An element is its number, its type, a count of tags, the tags,
/// and its nodes. The tags are its physical group, its entity, a count of partitions, and the partitions.
fn msh_file(elements: &[&str]) -> String {
    let count = elements.len();
    let records = elements.join("\n");
    format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{NODES}$Elements\n{count}\n{records}\n$EndElements\n")
}

/// A file whose two tets have the numbers 7 and 9.
fn two_tets() -> String {
    msh_file(&["7 4 2 0 1 1 2 3 4", "9 4 2 0 1 2 3 4 5"])
}

/// A section with one time step of a scalar view.
fn view(section: &str, name: &str, step: usize, records: &[&str]) -> String {
    let count = records.len();
    let records = records.join("\n");
    format!("${section}\n1\n\"{name}\"\n1\n0.5\n3\n{step}\n1\n{count}\n{records}\n$End{section}\n")
}

#[test]
fn appended_views_bring_no_second_mesh() {
    let mesh = read_case("appended-views.msh");
    assert_eq!(mesh.points().len(), 5);
    assert_eq!(mesh.tets(), [[0, 1, 2, 3], [1, 2, 3, 4]]);
    assert_eq!(mesh.findings(), []);
    assert_eq!(field_values(&mesh, "v"), [1.0; 5]);

    let with_hexahedron = msh_file(&["1 4 2 0 1 1 2 3 4", "2 5 2 0 1 1 2 3 4 5 1 2 3"]);
    assert_finds(&parsed(with_hexahedron.repeat(2)), &["1 hexahedron"]);

    let other_mesh = two_tets().replace("5 1 1 1", "5 2 2 2");
    let first_of_two = parsed(two_tets() + &other_mesh);
    assert!(is_same_mesh(&first_of_two, &mesh));
    assert_finds(&first_of_two, &["another mesh"]);
}

#[test]
fn only_elements_that_no_partition_owns_here_are_ghosts() {
    // A negative partition is one in which the element is a ghost.
    let owned = "1 4 5 0 1 2 1 -2 1 2 3 4";
    let ghost = "2 4 4 0 1 1 -1 2 3 4 5";

    let mesh = parsed(msh_file(&[owned, ghost]));

    assert_eq!(mesh.tets(), [[0, 1, 2, 3]]);
    assert_finds(&mesh, &["ghost elements", ": 1"]);
}

#[test]
fn a_tet_in_several_groups_is_one_tet_of_the_smallest() {
    let elements = msh_file(&["1 4 2 4 1 1 2 3 4", "2 4 2 4 2 2 3 4 5", "3 4 2 -8 2 2 3 4 5"]);
    let names = "$PhysicalNames\n2\n3 4 \"all\"\n3 8 \"tip #1, \"hard\"\"\n$EndPhysicalNames\n";
    let values = view("ElementData", "k", 0, &["1 10", "3 30"]);

    let mesh = parsed(elements + names + &values);

    let regions = mesh.regions().unwrap();
    assert_eq!(regions.values(), [4, 8]);
    assert_eq!(regions.name(8), Some("tip #1, \"hard\""));
    assert_eq!(field_values(&mesh, "k"), [10.0, 30.0]);
    assert!(!has_warning(&mesh));
}

#[test]
fn views_follow_their_tags_steps_and_partitions() {
    let views = [
        view("NodeData", "u", 0, &["5 50", "1 10"]),
        view("NodeData", "u", 0, &["2 20", "99 1"]),
        view("NodeData", "u", 3, &["1 1", "2 2", "3 3", "4 4", "5 5"]),
        view("ElementNodeData", "s", 0, &["9 4 1 2 3 6", "7 4 1 1 1 1"]),
    ];

    let mesh = parsed(two_tets() + &views.concat());

    assert_eq!(format!("{:?}", field_values(&mesh, "u (step 0)")), "[10.0, 20.0, NaN, NaN, 50.0]");
    assert_eq!(field_values(&mesh, "u (step 3)")[4], 5.0);
    assert_eq!(field_values(&mesh, "s"), [1.0, 3.0]);
}

#[test]
fn a_damaged_view_costs_only_itself() {
    let sound = view("ElementData", "k", 0, &["7 1", "9 2"]);
    for damaged in [
        view("NodeData", "u", 0, &["1 1", "2 x"]),
        view("NodeData", "u", 0, &["1 1", "2"]),
        view("NodeData", "u", 0, &["1 1 1", "2 2 2"]),
        view("NodeData", "u", 0, &["1 1"]).replace("\n1\n1\n1 1", "\n4000000000\n1\n1 1"),
    ] {
        let mesh = parsed(two_tets() + &damaged + &sound);

        assert_eq!(mesh.fields().len(), 1, "{damaged}");
        assert_eq!(field_values(&mesh, "k"), [1.0, 2.0], "{damaged}");
        assert_finds(&mesh, &["left out", "view", "line "]);
    }

    let cut_short = &sound[..sound.len() - 20];
    assert_finds(&parsed(two_tets() + cut_short), &["never ends"]);
}

#[test]
fn the_header_may_be_missing_and_counts_may_be_off() {
    let nodes = "1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n$EndNodes\n$Elements";
    let version_2 = format!("$Nodes\n4\n{nodes}\n1\n1 4 0 1 2 3 4\n$EndElements");
    let version_4_0 = format!("$Nodes\n1 4\n1 3 0 4\n{nodes}\n1 1\n1 3 4 1\n1 1 2 3 4\n$EndElements");
    let wrong_totals = format!("$Nodes\n1 5\n1 3 0 4\n{nodes}\n1 7\n1 3 4 1\n1 1 2 3 4\n$EndElements");
    let no_block_headers =
        format!("$MeshFormat\n4 0 8\n$EndMeshFormat\n$Nodes\n1 4\n\n{nodes}\n1 1\n\n1 1 2 3 4\n$EndElements");
    let wrong_block_count = "$Nodes\n1 4 1 4\n3 1 0 4\n1 2 3 4\n0 0 0 1 0 0 0 1 0 0 0 1\n$EndNodes\n\
        $Elements\n9 1 1 1\n3 1 4 1\n\
        1 1 2 3 4 # a comment as long as eight more blocks would be, and more than that\n$EndElements";
    for text in [&version_2, &version_4_0, &wrong_totals, &no_block_headers, wrong_block_count] {
        assert!(is_one_tet(&parsed(text)), "{text}");
    }

    for (old, new, warning) in [
        ("$Nodes\n5", "$Nodes\n4", "announces 4 nodes and lists 5"),
        ("$Nodes\n5", "$Nodes\n500", "announces 500 nodes and lists 5"),
        ("$Elements\n2", "$Elements\n1", "announces 1 elements and lists 2"),
        ("$Elements\n2", "$Elements\n3", "announces 3 elements and lists 2"),
        ("$Nodes", "$Notes\nnever closed\n$Nodes", "\"Notes\" never ends"),
    ] {
        let mesh = parsed(two_tets().replace(old, new));

        assert_eq!(mesh.tets().len(), 2, "{new}");
        assert_eq!(mesh.findings().len(), 1, "{new}");
        assert_finds(&mesh, &[warning]);
    }
}

#[test]
fn a_file_with_only_a_physical_surface_is_told_of_physical_volumes() {
    let triangle_in_group = msh_file(&["1 2 2 1 1 2 3 4"]);
    assert_refused(triangle_in_group, &["surface", "Physical Volume"]);

    let triangle_in_no_group = msh_file(&["1 2 2 0 1 2 3 4"]);
    assert!(!parse_error(triangle_in_no_group).contains("Physical"));
}
