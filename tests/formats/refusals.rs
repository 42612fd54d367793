//! Bad input and files of other kinds are refused with a message that gives the place and the cause, or what
//! to do.

use dualvol::mesh::Point;
use dualvol_test_support::{Folder, assert_mentions};
use memchr::memmem;

use crate::allocations::assert_no_large_allocation;
use crate::encoders::{Mode, every_encoding, zlib_array};
use crate::support::{ONE_TET, assert_refused, parse_error, read_error, sample_mesh};

#[test]
fn other_kinds_of_file_are_named() {
    let advice = "fill it with TetGen or fTetWild";
    // A binary STL file has a header of 80 bytes, a count, and 50 bytes for each triangle.
    let binary_stl = [&[0; 80][..], &[1, 0, 0, 0], &[7; 50]].concat();

    assert_refused("", &["empty"]);
    assert_refused("solid a\nfacet normal 0 0 1\n", &["STL", advice]);
    assert_refused(binary_stl, &["STL", advice]);
    assert_refused("# cube\nv 0 0 0\nf 1 1 1\n", &["OBJ", advice]);
    assert_refused("ply\nformat ascii 1.0\n", &["PLY", advice]);
    assert_refused("OFF\n3 1 0\n", &["OFF", advice]);
    assert_refused("# vtk DataFile Version 2.0\n\nASCII\nDATASET POLYDATA\n", &["surface", advice]);
    assert_refused("<VTKFile type='PolyData'></VTKFile>", &["surface", advice]);
    assert_refused("<VTKFile type='ImageData'></VTKFile>", &["ImageData", "Tetrahedralize"]);
    assert_refused("*Node\n1,0,0,0\n2,1,0,0\n3,0,1,1\n*Element, type=S3\n1,1,2,3\n", &["surface", advice]);
    assert_refused("*Node\n1,0,0\n2,1,0\n3,0,1\n*Element, type=CPS3\n1,1,2,3\n", &["2D"]);
    assert_refused("MeshVersionFormatted 1\nDimension 2\n", &["line 2", "2D"]);
    assert_refused("$MeshFormat\n3 0 8\n$EndMeshFormat\n", &["version \"3\"", "msh41"]);
    assert_refused("BZh9\nMeshVersionFormatted 1", &["bzip2", "bunzip2"]);
    assert_refused("version https://git-lfs.github.com/spec/v1\n", &["Git LFS", "git lfs pull"]);
    assert_refused("\n<!DOCTYPE html>\n", &["web page"]);
    assert_refused("MFEM NURBS mesh v1.0\nvertices\n", &["MFEM", "VTK"]);
    assert_refused("# AVS\n4 1 0 0 0\n", &["AVS UCD"]);
    assert_refused("*KEYWORD\n*NODE\n", &["LS-DYNA"]);
    assert_refused("(0 \"grid\")\n", &["Fluent"]);
    assert_refused(b"\x89HDF\r\n", &["HDF5"]);
    assert_refused("Dear reader,", &["not a mesh", "Medit", "Abaqus"]);
}

#[test]
fn missing_files_and_folders_are_named() {
    let folder = Folder::new();
    assert_mentions(&read_error(&folder.path("absent.mesh")), &["absent.mesh", "no such file"]);
    assert_mentions(&read_error(&folder.path("")), &["folder"]);

    let elements = folder.write("alone.ele", "1 4 0\n1 1 2 3 4\n");
    assert_mentions(&read_error(&elements), &["alone.node", "missing"]);

    folder.write("alone.node", "4 3 0 0\n1 0 0 0\n2 1 0\n3 0 1 0 0\n4 0 0 1 0\n");
    assert_mentions(&read_error(&elements), &["alone.node: line 3", "3 numbers"]);
}

/// The bytes of a coordinate in each of the forms that the encoders write.
fn encoded_forms(value: f64) -> [Vec<u8>; 5] {
    [
        value.to_le_bytes().to_vec(),
        (value as f32).to_le_bytes().to_vec(),
        value.to_be_bytes().to_vec(),
        (value as f32).to_be_bytes().to_vec(),
        format!("{value:.17e}").into_bytes(),
    ]
}

/// A file's content in which one number was replaced.
struct DamagedContent {
    bytes: Vec<u8>,
    /// Where the number begins.
    offset: usize,
}

/// Replaces the coordinate `marker` by NaN, if it is there in any of its forms.
fn replace_by_nan(bytes: &[u8], marker: f64) -> Option<DamagedContent> {
    for (old, new) in encoded_forms(marker).into_iter().zip(encoded_forms(f64::NAN)) {
        if let Some(offset) = memmem::find(bytes, &old) {
            let bytes = [&bytes[..offset], &new, &bytes[offset + old.len()..]].concat();
            return Some(DamagedContent { bytes, offset });
        }
    }
    None
}

fn line_number_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count()
}

#[test]
fn a_coordinate_that_is_not_a_number_is_refused_at_its_place_in_every_format() {
    let marker = -0.123_456_791_043_281_56_f64;
    let mesh = sample_mesh(1, 0);
    let mut points = mesh.points().to_vec();
    points[0] = Point::new(marker, 0.0, 0.0);
    let marked_mesh = mesh.with_points(points).unwrap();

    let mut refused = 0;
    for file in every_encoding(&marked_mesh) {
        // Base64 and compression hide the marker, and a .ele file has no coordinates.
        let Some(DamagedContent { bytes, offset }) = replace_by_nan(&file.bytes, marker) else { continue };
        let expected_place = if file.is_text { line_number_at(&file.bytes, offset) } else { offset };

        let error = file.read_with_content(&bytes).unwrap_err();

        assert_mentions(&error.to_string(), &["NaN"]);
        assert_eq!(error.line().or(error.offset()), Some(expected_place), "{}", file.name);
        refused += 1;
    }
    assert_eq!(refused, 41);
}

#[test]
fn wrong_counts_and_indices_are_refused_at_their_line() {
    let changed = |old, new| ONE_TET.replace(old, new);
    assert_refused(changed("1 2 3 4 0", "1 2 3 5 0"), &["line 11", "point 5", "out of range"]);
    assert_refused(changed("1 2 3 4 0", "1 2 3 -4 0"), &["line 11", "point -4"]);
    assert_refused(
        changed("Vertices\n4", "Vertices\n4000000000"),
        &["line 4", "4000000000 vertices cannot fit"],
    );
    assert_refused(changed("Vertices\n4", "Vertices\n-4"), &["line 4", "-4"]);
    assert_refused(changed("Vertices\n4", "Vertices\n3"), &["line 8", "more numbers follow"]);
    assert_refused(changed("1 0 0 0", "1,0 0 0 0"), &["line 6", "\"1,0\"", "decimal point"]);
    assert_refused(changed("End", "Triangles 2\n1000 2000 3000 0\n"), &["cut short"]);

    let repeated_tag = "$NOD\n2\n7 0 0 0\n7 1 0 0\n$ENDNOD\n";
    assert_refused(repeated_tag, &["line 4", "number 7"]);
    let unknown_tag = "$NOD\n2\n7 0 0 0\n3 1 0 0\n$ENDNOD\n$ELM 1\n1 4 1 1 4 7 3 5 7\n$ENDELM";
    assert_refused(unknown_tag, &["line 7", "point 5"]);

    assert_no_large_allocation();
}

/// A `.vtu` file whose points expand to a mebibyte, whatever its markup and the block's header claim.
fn expanding_vtu(claimed_points: usize, claimed_size: usize) -> Vec<u8> {
    let markup = format!(
        "<VTKFile compressor='vtkZLibDataCompressor'><UnstructuredGrid>\n\
         <Piece NumberOfPoints='{claimed_points}' NumberOfCells='1'><Points>\n\
         <DataArray type='Float64' format='appended' offset='0'/></Points></Piece></UnstructuredGrid>\n\
         <AppendedData encoding='raw'>_"
    );
    let block = zlib_array(Mode::Little, &vec![0; 1 << 20], claimed_size);
    [markup.as_bytes(), &block].concat()
}

#[test]
fn compressed_blocks_may_not_expand_past_the_limits() {
    assert_refused(expanding_vtu(4, 96), &["line 3", "expands past the limit of 96 bytes"]);
    assert_refused(expanding_vtu(4, 1 << 20), &["line 3", "1048576 bytes", "limit of 96"]);
    assert_refused(expanding_vtu(40_000_000, 960_000_000), &["line 3", "for a file of this size"]);
    assert_refused(expanding_vtu(60_000_000, 96), &["line 2", "limit of 50000000"]);
    assert_no_large_allocation();
}

#[track_caller]
fn assert_refused_as_intact(text: &str, cause: &str) {
    let message = parse_error(text);
    assert_mentions(&message, &[cause]);
    assert!(!message.contains("cut short"), "{message}");
}

#[test]
fn an_intact_file_is_never_said_to_be_cut_short() {
    let medit = |old, new| ONE_TET.trim_end().replace(old, new);
    assert_refused_as_intact(&medit("Tetrahedra\n1\n1 2 3 4 0\n", ""), "before the volume was meshed");
    assert_refused_as_intact(&medit("Tetrahedra\n1", "Tetrahedra\n2"), "count is too large");
    assert_refused_as_intact(&medit("1 2 3 4 0", "1 2 3     "), "found \"End\"");

    let gmsh =
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n1\n1 0 0 0\n$EndNodes\n$Elements\n0\n$EndElements";
    assert_refused_as_intact(gmsh, "before the volume was meshed");

    let abaqus = "*Node\n1, 0, 0, 0\n*Element, type=C3D4\n1, 1, 1, 1\n*Step\n";
    assert_refused_as_intact(abaqus, "3 of its 4 nodes");

    assert_refused_as_intact("<VTKFile><UnstructuredGrid></Piece></VTKFile>", "the XML is broken");
    assert_refused_as_intact("<VTKFile><UnstructuredGrid/></VTKFile>\n", "no points and no tets");
    assert_refused_as_intact("<febio_spec><Mesh/></febio_spec>", "no points and no tets");

    let legacy_vtk =
        "# vtk DataFile Version 2.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 1 float\n0 0 zero";
    assert_refused_as_intact(legacy_vtk, "\"zero\"");

    assert_refused_as_intact("# only a comment\n", "only comments");
}
