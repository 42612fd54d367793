//! Tests of what only VTK's files have: pieces, ghost cells, and the many kinds of array.

use dualvol::centers::{Centers, Method};
use dualvol::formats::read_mesh;
use dualvol::mesh::TetMesh;
use dualvol::operators;
use dualvol_test_support::Folder;

use crate::support::{assert_finds, assert_refused, field_values, has_warning, parsed, read_case};

/// The corners of two tets that have a face in common.
const FIRST_TET: &str = "0 0 0  1 0 0  0 1 0  0 0 1";
const SECOND_TET: &str = "1 0 0  0 1 0  0 0 1  1 1 1";

const LEGACY_HEADER: &str = "# vtk DataFile Version 3.0\ntwo tets\nASCII\nDATASET UNSTRUCTURED_GRID\n";
const LEGACY_TWO_TETS: &str = "POINTS 5 float\n0 0 0 1 0 0 0 1 0 0 0 1 1 1 1\n\
    CELLS 2 10\n4 0 1 2 3\n4 1 2 3 4\n\
    CELL_TYPES 2\n10\n10\n";

/// A legacy file of two tets, followed by `data`.
fn legacy_file(data: &str) -> String {
    format!("{LEGACY_HEADER}{LEGACY_TWO_TETS}{data}")
}

fn data_array(value_type: &str, name: &str, values: &str) -> String {
    format!("<DataArray type='{value_type}' Name='{name}'>{values}</DataArray>")
}

fn point_data(array: &str) -> String {
    format!("<PointData>{array}</PointData>")
}

fn global_ids(values: &str) -> String {
    format!("<PointData GlobalIds='id'>{}</PointData>", data_array("Int64", "id", values))
}

/// The values as text, each followed by a space.
fn spaced(values: impl Iterator<Item = usize>) -> String {
    values.map(|value| format!("{value} ")).collect()
}

/// A `Piece` element in which every four points are a tet. `data` is its `PointData` or `CellData`.
fn piece(coordinates: &str, data: &str) -> String {
    let point_count = coordinates.split_whitespace().count() / 3;
    let tet_count = point_count / 4;

    let points = data_array("Float64", "Points", coordinates);
    let connectivity = data_array("Int32", "connectivity", &spaced(0..point_count));
    let offsets = data_array("Int32", "offsets", &spaced((4..=point_count).step_by(4)));
    let types = data_array("UInt8", "types", &"10 ".repeat(tet_count));
    format!(
        "<Piece NumberOfPoints='{point_count}' NumberOfCells='{tet_count}'>{data}\
         <Points>{points}</Points><Cells>{connectivity}{offsets}{types}</Cells></Piece>"
    )
}

fn vtu_file(pieces: &[String]) -> String {
    format!("<VTKFile><UnstructuredGrid>{}</UnstructuredGrid></VTKFile>", pieces.concat())
}

/// The row, column and value of each entry of `L` for a mesh of two tets. The last point gets the number 4,
/// which it has when there are no unused points before it.
fn laplacian_entries(mesh: &TetMesh) -> Vec<(usize, usize, f64)> {
    let last_point = mesh.points().len() - 1;
    let renumber = |point| if point == last_point { 4 } else { point };
    let centers = Centers::compute(mesh, Method::Barycentric).unwrap();
    let laplacian = operators::laplacian(mesh, &centers);
    laplacian.triplet_iter().map(|(row, column, &value)| (renumber(row), renumber(column), value)).collect()
}

#[test]
fn a_partitioned_mesh_has_the_whole_laplacian_in_its_own_rows() {
    let expected = laplacian_entries(&parsed(legacy_file("")));
    for (name, point_count) in [("split.pvtu", 8), ("ghost.pvtu", 10)] {
        let mesh = read_case(name);

        assert_eq!(mesh.points().len(), point_count, "{name}");
        assert_eq!(laplacian_entries(&mesh), expected, "{name}");
        assert!(!has_warning(&mesh), "{name}");
    }
}

#[test]
fn global_ids_decide_what_joins() {
    let two_pieces = |first_ids: &str, second_ids: &str, second_tet: &str| {
        let first = piece(FIRST_TET, &global_ids(first_ids));
        let second = piece(second_tet, &global_ids(second_ids));
        parsed(vtu_file(&[first, second]))
    };

    let slightly_apart = two_pieces("9 1 2 3", "1 2 3 4", "1.0000001 0 0  0 1 0  0 0 1  1 1 1");
    assert_eq!(slightly_apart.tets()[1], [1, 2, 3, 7]);

    // Two points at one position have different ids, so there is a crack between the pieces.
    let cracked = two_pieces("9 1 2 3", "1 2 8 4", SECOND_TET);
    assert_eq!(cracked.tets()[1], [1, 2, 6, 7]);

    let with_local_ids = two_pieces("0 1 2 3", "0 1 2 3", SECOND_TET);
    assert_eq!(with_local_ids.tets()[1], [1, 2, 3, 7]);
    assert_finds(&with_local_ids, &["joined by position"]);
}

#[test]
fn a_crack_within_a_piece_stays_open() {
    let both_tets = format!("{FIRST_TET} {SECOND_TET}");

    let far_piece = piece("5 0 0  6 0 0  5 1 0  5 0 1", "");
    let cracked = parsed(vtu_file(&[piece(&both_tets, ""), far_piece]));
    assert_eq!(cracked.topology().component_count(), 3);

    // Points that are flagged as duplicates do join, even within a piece.
    let flags = point_data(&data_array("UInt8", "vtkGhostType", "0 0 0 0 1 1 1 0"));
    let joined = parsed(vtu_file(&[piece(&both_tets, &flags)]));
    assert_eq!(joined.tets()[1], [1, 2, 3, 7]);
}

#[test]
fn pieces_may_lie_in_other_files_and_lack_each_others_fields() {
    let empty_piece = "<Piece NumberOfPoints='0' NumberOfCells='0'/>".to_owned();
    let cell_data = format!("<CellData>{}</CellData>", data_array("Float32", "k", "2.5"));
    // This piece has a leading offset of 0, values in CDATA, and an element in the middle of its coordinates.
    let unusual_piece = piece(SECOND_TET, &cell_data)
        .replace(">4 <", ">0 4<")
        .replace("0 1 2 3 ", "<![CDATA[0 1 2 3]]>")
        .replace("  1 1 1", "<InformationKey><Value>7</Value></InformationKey> 1 1 1");
    let list_of_pieces = "<VTKFile type='PUnstructuredGrid'><PUnstructuredGrid>\
        <Piece Source='parts/a&amp;b.vtu'/><Piece Source='c.vtu'/></PUnstructuredGrid></VTKFile>";
    let folder = Folder::new();
    folder.write("parts/a&b.vtu", vtu_file(&[piece(FIRST_TET, ""), empty_piece]));
    folder.write("c.vtu", vtu_file(&[unusual_piece]));

    let mesh = read_mesh(folder.write("all.pvtu", list_of_pieces)).unwrap();

    assert_eq!(mesh.tets(), [[0, 1, 2, 3], [1, 2, 3, 7]]);
    assert_eq!(mesh.volume(), 0.5);
    assert_eq!(format!("{:?}", field_values(&mesh, "k")), "[NaN, 2.5]");
}

/// Two tets with these flags in the array `name`, and with the values 1 and 2 in the field `k`.
fn flagged_tets(name: &str, flags: &str) -> TetMesh {
    let data = format!("CELL_DATA 2\nFIELD f 2\n{name} 1 2 unsigned_char\n{flags}\nk 1 2 float\n1 2\n");
    parsed(legacy_file(&data))
}

#[test]
fn duplicate_and_hidden_cells_are_left_out_and_counted() {
    for (name, flags, warning) in [
        ("vtkGhostType", "1 0", "ghost cells"),
        ("vtkGhostType", "32 16", "hidden: 1"),
        ("vtkGhostLevels", "2 0", "ghost cells"),
    ] {
        let mesh = flagged_tets(name, flags);

        assert_eq!(mesh.fields().len(), 1);
        assert_eq!(field_values(&mesh, "k"), [2.0]);
        assert!(has_warning(&mesh));
        assert_finds(&mesh, &[warning]);
    }

    let with_other_flags = flagged_tets("vtkGhostType", "16 2");
    assert_eq!(with_other_flags.fields().len(), 1);
    assert_eq!(field_values(&with_other_flags, "k"), [1.0, 2.0]);
    assert!(!has_warning(&with_other_flags));
}

#[test]
fn field_blocks_come_in_many_forms() {
    for block in [
        "FIELD f 1\nTIME 1 1 double 0.5\n",
        "FIELD f 2 a 1 1 int 1 b 2 1 float 1 2\n",
        "FIELD f\n1\nPOINTS\n3 1\nfloat\n1 2 3\n",
        "FIELD 1\na 1 1 int\n1\n",
        "FIELD field data 0\n",
        "FIELD f 3\na 1 1 int\n1\n",
        "FIELD f 1\na 1 1 int\n1\nb 1 0 int\n",
        "FIELD f 3\nNULL_ARRAY\ns 1 3 string\nPOINTS\n\nCELLS\n\nv 1 1 variant\n11 2.5\n",
        "FIELD f 2\na 2 1 int\n1 2\n\
         METADATA\nCOMPONENT_NAMES\nPOINTS\nCELLS\nINFORMATION 1\nNAME K LOCATION L\nDATA 2 0 1\n\n\
         7 1 2 bit\n1 0\n",
    ] {
        let mesh = parsed(format!("{LEGACY_HEADER}{block}{LEGACY_TWO_TETS}"));

        assert_eq!(mesh.volume(), 0.5, "{block}");
        assert_eq!(mesh.findings(), [], "{block}");
    }
}

#[test]
fn every_legacy_attribute_is_a_field() {
    let data = "CELL_DATA 2\n\
        SCALARS a%20b#1 int\n1 2\n\
        SCALARS pair float 2\nLOOKUP_TABLE own\n1 2 3 4\n\
        LOOKUP_TABLE own 1\n0 0 0 1\n\
        COLOR_SCALARS c 1\n0.5 1\n\
        NORMALS n float\n1 0 0 0 1 0\n\
        TEXTURE_COORDINATES t 2 float\n0 0 1 1\n\
        TENSORS6 s double\n1 2 3 4 5 6 1 2 3 4 5 6\n\
        POINT_DATA 5\n\
        SCALARS c double\nLOOKUP_TABLE default\nnan -nan(ind) inf 1 2\n";

    let mesh = parsed(legacy_file(data));

    let fields: Vec<_> = mesh.fields().iter().map(|field| (field.name(), field.components())).collect();
    assert_eq!(fields, [("c", 1), ("a b#1", 1), ("pair", 2), ("c (tets)", 1), ("n", 3), ("t", 2), ("s", 6)]);
    assert_eq!(field_values(&mesh, "pair"), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn surplus_values_and_damaged_fields_are_warnings() {
    let sound = legacy_file("CELL_DATA 2\nSCALARS a int\n1 2\nSCALARS b int\n3 4\n");
    for (old, new, warning, fields_kept) in [
        ("1 1 1\n", "1 1 1 7 7 7\n", "POINTS has 18 values", 2),
        ("4 1 2 3 4\n", "4 1 2 3 4\n4 0 0 0 0\n", "goes on after the 2 cells", 2),
        ("10\n10\n", "10\n10\n10\n", "CELL_TYPES has 3 values", 2),
        ("\n1 2\n", "\n1 2 9\n", "\"a\" has 3 values", 2),
        ("\n1 2\n", "\n1\n", "left out the field \"a\": line 16", 1),
        ("a int", "a complex", "\"complex\" is not one of VTK's types", 1),
        ("b int\n3 4", "b int\n3", "left out the field \"b\"", 1),
    ] {
        let mesh = parsed(sound.replace(old, new));

        assert_eq!(mesh.volume(), 0.5, "{new}");
        assert_eq!(mesh.fields().len(), fields_kept, "{new}");
        assert_eq!(mesh.findings().len(), 1, "{new}");
        assert_finds(&mesh, &[warning]);
    }

    for (values, warning) in [("1 2 3", "3 values instead of 4"), ("1 2 x 4", "\"x\"")] {
        let data = point_data(&data_array("Float32", "u", values));

        let mesh = parsed(vtu_file(&[piece(FIRST_TET, &data)]));

        assert!(mesh.fields().is_empty());
        assert_finds(&mesh, &["left out the field \"u\"", warning]);
    }
}

/// A legacy `POLYDATA` file with six points and these cells.
fn polydata_file(cells: &str) -> String {
    let header = LEGACY_HEADER.replace("UNSTRUCTURED_GRID", "POLYDATA");
    format!("{header}POINTS 6 float\n0 0 0 1 0 0 0 1 0 0 0 1 1 1 1 2 0 1\n{cells}")
}

#[test]
fn polygons_are_tets_only_if_they_share_faces() {
    let tets = "LINES 1 3\n2 0 5\nPOLYGONS 2 10\n4 0 1 2 3\n4 1 2 3 4\nCELL_DATA 3\nSCALARS k int\n9 1 2\n";
    let mesh = parsed(polydata_file(tets));
    assert_eq!(mesh.volume(), 0.5);
    assert_eq!(field_values(&mesh, "k"), [1.0, 2.0]);

    for surface in [
        "POLYGONS 1 5\n4 0 1 2 3\n",
        "POLYGONS 2 10\n4 0 1 2 3\n4 3 2 1 0\n",
        "POLYGONS 2 10\n4 0 1 2 3\n4 3 2 4 5\n",
        "POLYGONS 3 14\n4 0 1 2 3\n4 1 2 3 4\n3 0 1 5\n",
    ] {
        assert_refused(polydata_file(surface), &["line 4", "surface"]);
    }
}
