//! Tests of what only Medit's and TetGen's files have: sections of text, and files that lie beside the mesh.

use dualvol::formats::read_mesh;
use dualvol_test_support::{Folder, assert_mentions};

use crate::support::{
    ONE_TET, assert_finds, assert_refused, field_values, is_one_tet, parsed, region_labels,
};

// The codes that stand for keywords in a binary file.
const DIMENSION: u32 = 3;
const VERTICES: u32 = 4;
const TETRAHEDRA: u32 = 8;
const END: u32 = 54;
const SOL_AT_VERTICES: u32 = 62;
const SOL_AT_TETRAHEDRA: u32 = 66;
const PRECISION: u32 = 155;
const REFERENCE_STRINGS: u32 = 199;
const POLYHEDRA_HEADERS: u32 = 207;

#[test]
fn text_in_a_section_is_never_taken_for_a_keyword() {
    for section in [
        "Comments\n3\nEnd\n# Vertices 2\nsplit 4 Tetrahedra 1\n",
        "Comments 1 Dimension 2 was tried\n",
        "Comments\n9\nfewer edges than announced\n",
        "IRefGroups\n1\nTriangles of the wall 6 1 1\n",
        "ReferenceStrings\n1\n5 1 Edges of the End\n",
        "Identifier\nthe End of it\n",
    ] {
        let mesh = parsed(ONE_TET.replace("Tetrahedra", &format!("{section}Tetrahedra")));

        assert!(is_one_tet(&mesh), "{section}");
        assert_eq!(mesh.findings(), [], "{section}");
    }
}

#[test]
fn every_kind_of_volume_cell_is_counted() {
    for (keyword, numbers_per_cell, warning) in [
        ("Polyhedra", 33, "1 polyhedron"),
        ("Prisms9", 10, "1 prism"),
        ("Hexahedra12", 13, "1 hexahedron"),
        ("TetrahedraP5", 57, "1 cell of unknown type"),
    ] {
        let cell = "1 ".repeat(numbers_per_cell);

        let mesh = parsed(ONE_TET.replace("End", &format!("{keyword} 1 {cell}End")));

        assert_finds(&mesh, &[warning]);
    }
}

#[test]
fn damaged_labels_are_warnings() {
    for (old, new, warning) in [
        ("End", "Triangles 2  1 2 3 5 End", "left out the boundary labels"),
        ("End", "Triangles 1  1 2 9 5 End", "points do not exist"),
        ("1 2 3 4 0", "1 2 3 4 0.5", "not whole numbers"),
    ] {
        let mesh = parsed(ONE_TET.replace(old, new));

        assert_eq!(mesh.regions(), None);
        assert_eq!(mesh.face_labels(), None);
        assert_finds(&mesh, &[warning]);
    }
}

/// A little-endian `.meshb` file of version 2. Each section is a keyword's code, and its content as 32-bit
/// words.
fn meshb_file(sections: &[(u32, Vec<u32>)]) -> Vec<u8> {
    let mut words = vec![1, 2];
    for (code, content) in sections {
        // After its code, a section gives the offset in bytes of the next one.
        let next_section = 4 * (words.len() + 2 + content.len()) as u32;
        words.extend([*code, next_section]);
        words.extend(content);
    }
    words.extend([END, 0]);
    words.into_iter().flat_map(u32::to_le_bytes).collect()
}

#[test]
fn a_binary_file_may_state_its_precision_anywhere_and_name_its_references() {
    let one = 1.0_f32.to_bits();
    // One string names the reference 7 of the tets, and is padded to 64 words.
    let mut strings = vec![1, TETRAHEDRA, 7, u32::from_le_bytes(*b"bone")];
    strings.resize(3 + 64, 0);
    let file = meshb_file(&[
        (DIMENSION, vec![3]),
        (VERTICES, vec![4, 0, 0, 0, 0, one, 0, 0, 0, 0, one, 0, 0, 0, 0, one, 0]),
        (REFERENCE_STRINGS, strings),
        (TETRAHEDRA, vec![1, 1, 2, 3, 4, 7]),
        (SOL_AT_TETRAHEDRA, vec![1, 1, 1, one]),
        // This section announces four values and has one.
        (SOL_AT_VERTICES, vec![4, 1, 1, one]),
        (POLYHEDRA_HEADERS, vec![2, 1, 0, 5, 0]),
        (PRECISION, vec![32]),
    ]);

    let mesh = parsed(file);

    assert!(is_one_tet(&mesh));
    assert_eq!(mesh.regions().unwrap().name(7), Some("bone"));
    assert_eq!(field_values(&mesh, "tet_solution"), [1.0]);
    assert_finds(&mesh, &["2 polyhedra", "left out SolAtVertices"]);
}

#[test]
fn a_solution_beside_the_mesh_gives_its_fields() {
    // Each point has a scalar and a symmetric tensor.
    let record = "9  1 2 3 4 5 6\n";
    let solution =
        format!("MeshVersionFormatted 2\nDimension 3\nSolAtVertices\n4\n2 1 3\n{}End\n", record.repeat(4));
    let folder = Folder::new();
    let path = folder.write("a.mesh", ONE_TET);
    folder.write("a.sol", &solution);

    let mesh = read_mesh(&path).unwrap();
    assert_eq!(field_values(&mesh, "solution_1"), [9.0; 4]);
    assert_eq!(field_values(&mesh, "solution_2")[..6], [1.0, 3.0, 6.0, 2.0, 5.0, 4.0]);

    let overwriting = folder.run("export a.mesh --mass a.sol").exits(1);
    assert_mentions(&overwriting.err, &["overwrite the input"]);
    assert_refused(&solution, &["Medit solution", "open the .mesh"]);

    for (damaged, warning) in [
        (solution.replace("\n4\n", "\n3\n").replacen(record, "", 1), "for 3 points, and the mesh has 4"),
        (solution.replace("2 1 3\n", "2 1 7\n"), "type is 7"),
        (solution[..80].to_owned(), "left out SolAtVertices"),
        ("x = 1\n".to_owned(), "a.sol: it is not in Medit's format"),
    ] {
        folder.write("a.sol", damaged);

        let mesh = read_mesh(&path).unwrap();

        assert!(mesh.fields().is_empty());
        assert_eq!(mesh.findings().len(), 1);
        assert_finds(&mesh, &[warning, "a.sol"]);
    }
}

#[test]
fn tetgen_gives_attributes_and_markers() {
    let folder = Folder::new();
    folder.write("a.node", "4 3 1 1\n1 0 0 0 0.5 7\n2 1 0 0 1.5 0\n3 0 1 0 2.5 0\n4 0 0 1 3.5 0\n");
    folder.write("a.face", "2 1\n1 1 2 3 6 1 -1\n2 1 2 4 0 1 -1\n");
    let path = folder.write("a.ele", "1 4 2\n1 1 2 3 4 0.25 -1.0e1\n");

    let mesh = read_mesh(&path).unwrap();

    assert_eq!(region_labels(&mesh), [-10]);
    assert_eq!(field_values(&mesh, "attribute"), [0.25]);
    assert_eq!(mesh.point_labels().unwrap().values(), [7, 0, 0, 0]);
    assert_eq!(field_values(&mesh, "point_attribute")[3], 3.5);
    assert_eq!(mesh.face_labels().unwrap().values(), [6, 0, 0, 0]);

    // The list of faces lacks one, and the tet's last attribute is not a whole number, so it cannot be a
    // region.
    folder.write("a.face", "2 1\n1 1 2 3 6\n");
    folder.write("a.ele", "1 4 2\n1 1 2 3 4 1 2.5\n");

    let mesh = read_mesh(&path).unwrap();

    assert_eq!(mesh.regions(), None);
    assert_eq!(field_values(&mesh, "attribute_2"), [2.5]);
    assert_finds(&mesh, &["left out the boundary labels", "a.face"]);
}
