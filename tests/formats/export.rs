//! Tests of `dualvol export`, through the binary. `scripts/interop/check.py` gives the same files to other
//! programs.

use std::fs;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use dualvol::centers::{Centers, Method};
use dualvol::formats::read_mesh;
use dualvol::mesh::Point;
use dualvol::{builtin, operators};
use dualvol_test_support::{Folder, Run, assert_mentions};
use memchr::memmem;
use quick_xml::escape::escape;
use serde_json::Value;

use crate::support::{ONE_TET, ONE_TET_ELE, ONE_TET_NODE, is_same_mesh};

fn numbers(line: &str, separator: char) -> Vec<f64> {
    line.split(separator).map(|word| word.parse().unwrap()).collect()
}

/// The numbers on each line of a Matrix Market file. The first line gives the size, and each other an entry.
fn matrix_lines(folder: &Folder, name: &str) -> Vec<Vec<f64>> {
    let text = folder.text(name);
    assert!(text.starts_with("%%MatrixMarket matrix coordinate real general\n"));
    text.lines().filter(|line| !line.starts_with('%')).map(|line| numbers(line, ' ')).collect()
}

/// The values of an array of 64-bit floats in a `.vtu` file, decoded without the project's reader.
fn vtu_array(vtu: &str, name: &str) -> Vec<f64> {
    const HEADER_BYTES: usize = 8;

    let (_, after_name) = vtu.split_once(&format!("Name=\"{name}\"")).unwrap();
    let content = after_name.split(['>', '<']).nth(1).unwrap();
    let bytes = STANDARD.decode(content).unwrap();
    let (values, _) = bytes[HEADER_BYTES..].as_chunks();
    values.iter().copied().map(f64::from_le_bytes).collect()
}

fn read_gltf(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.text(name)).unwrap()
}

/// The triangles of an OBJ file.
struct ObjSurface {
    points: Vec<Point>,
    triangles: Vec<[Point; 3]>,
}

impl ObjSurface {
    fn parse(text: &str) -> Self {
        let mut points = Vec::new();
        for record in text.lines().filter_map(|line| line.strip_prefix("v ")) {
            points.push(Point::from_row_slice(&numbers(record, ' ')[..3]));
        }
        let mut triangles = Vec::new();
        for record in text.lines().filter_map(|line| line.strip_prefix("f ")) {
            let vertices = numbers(record, ' ');
            triangles.push([0, 1, 2].map(|corner| points[vertices[corner] as usize - 1]));
        }
        Self { points, triangles }
    }

    fn enclosed_volume(&self) -> f64 {
        self.triangles.iter().map(|[a, b, c]| a.cross(b).dot(c) / 6.0).sum()
    }
}

#[test]
fn matrices_keep_every_bit_and_every_row() {
    let folder = Folder::new();
    // No tet uses the first of these five points.
    let text = ONE_TET.replace("4\n0 0 0 0", "5\n9 9 9 0\n0.3 0.2 0.1 0").replace("1 2 3 4 0", "2 3 4 5 0");
    let mesh = read_mesh(folder.write("a.mesh", text)).unwrap();
    let centers = Centers::compute(&mesh, Method::Alexa).unwrap();
    let laplacian = operators::laplacian(&mesh, &centers);
    let mass_matrix = operators::mass_matrix(&mesh, &centers);

    folder.run("export a.mesh --method alexa --laplacian L.mtx --mass M.mtx").exits(0);

    for (name, matrix) in [("L.mtx", laplacian), ("M.mtx", mass_matrix)] {
        let expected_entries: Vec<Vec<f64>> = matrix
            .triplet_iter()
            .map(|(row, column, &value)| vec![row as f64 + 1.0, column as f64 + 1.0, value])
            .collect();
        let lines = matrix_lines(&folder, name);
        let (size, entries) = lines.split_first().unwrap();
        assert_eq!(size[..2], [5.0, 5.0]);
        assert_eq!(entries[0][0], 2.0, "the first row should be empty");
        assert_eq!(entries, expected_entries);
    }
}

#[test]
fn written_meshes_read_back_exactly() {
    let folder = Folder::new();
    let original = builtin::mesh("wrench:0.3").unwrap();
    for name in ["a.mesh", "a.MSH", "a.vtu"] {
        folder.run(&format!("export builtin:wrench:0.3 --mesh {name}")).exits(0);

        let copy = read_mesh(folder.path(name)).unwrap();
        assert!(is_same_mesh(&copy, &original), "{name}");
    }
}

#[test]
fn centres_come_with_their_vertices_and_weights() {
    let folder = Folder::new();
    folder.write("a.mesh", ONE_TET);

    folder.run("export a.mesh --method circumcentric --face-centers f.csv --tet-centers t.csv").exits(0);

    assert_eq!(
        folder.text("t.csv"),
        "tet,vertex_0,vertex_1,vertex_2,vertex_3,x,y,z,weight_0,weight_1,weight_2,weight_3\n\
         0,0,1,2,3,0.5,0.5,0.5,-0.5,0.5,0.5,0.5\n"
    );
    let faces = folder.text("f.csv");
    assert_eq!(faces.lines().count(), 5);
    let first_face = numbers(faces.lines().nth(1).unwrap(), ',');
    assert_eq!(first_face, [0.0, 0.0, 1.0, 2.0, 0.5, 0.5, 0.0, 0.0, 0.5, 0.5]);
}

#[test]
fn fields_hold_masses_tensors_and_eigenvectors() {
    let folder = Folder::new();

    folder.run("export builtin:grid:2 --method barycentric --fields a.vtu -k 3 --pin base").exits(0);

    let vtu = folder.text("a.vtu");
    let total_mass: f64 = vtu_array(&vtu, "mass").iter().sum();
    assert!((total_mass - 1.0).abs() < 1e-14);

    let identity = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    for (found, expected) in vtu_array(&vtu, "tensor").iter().zip(identity.iter().cycle()) {
        assert!((found - expected).abs() < 1e-14);
    }

    assert_eq!(vtu_array(&vtu, "eigenvalues").len(), 3);
    let is_zero: Vec<bool> = vtu_array(&vtu, "eigenvector_1").iter().map(|&value| value == 0.0).collect();
    let is_on_base: Vec<bool> = (0..27).map(|vertex| vertex < 9).collect();
    assert_eq!(is_zero, is_on_base);

    // Where a mass is not positive, the eigenvectors are unweighted, and their names say so.
    let run = folder.run("export builtin:morph:1 --method circumcentric --fields a.vtu").exits(0);

    assert_mentions(&run.err, &["warning", "not positive"]);
    let vtu = folder.text("a.vtu");
    assert!(!vtu.contains("\"eigenvector_1\""));
    assert_eq!(vtu_array(&vtu, "unweighted_eigenvector_1").len(), 4);
}

fn assert_ply_has_size_of(ply: &[u8], surface: &ObjSurface) {
    const HEADER_END: &[u8] = b"end_header\n";
    const BYTES_PER_POINT: usize = 31;
    const BYTES_PER_TRIANGLE: usize = 13;

    let header_size = memmem::find(ply, HEADER_END).unwrap() + HEADER_END.len();
    let expected_size = BYTES_PER_POINT * surface.points.len() + BYTES_PER_TRIANGLE * surface.triangles.len();
    assert_eq!(ply.len() - header_size, expected_size);
}

/// The first buffer of a glTF file, which holds it as a data URI.
fn gltf_buffer(gltf: &Value) -> Vec<u8> {
    let (_media_type, content) = gltf["buffers"][0]["uri"].as_str().unwrap().split_once(',').unwrap();
    STANDARD.decode(content).unwrap()
}

#[test]
fn cells_enclose_the_shrunken_volume_in_every_format() {
    let folder = Folder::new();

    for extension in ["obj", "ply", "glb", "gltf"] {
        folder.run(&format!("export builtin:grid:2 --explode 0.5 --cells a.{extension}")).exits(0);
    }

    let obj = folder.text("a.obj");
    let surface = ObjSurface::parse(&obj);
    let volume = surface.enclosed_volume();
    assert!((volume - 0.125).abs() < 1e-9, "{volume}");
    assert_eq!(obj.matches("g cell_").count(), 27);

    assert_ply_has_size_of(&fs::read(folder.path("a.ply")).unwrap(), &surface);

    let buffer = gltf_buffer(&read_gltf(&folder, "a.gltf"));
    let coordinates = surface.points.iter().flatten();
    let positions: Vec<u8> = coordinates.flat_map(|&value| (value as f32).to_le_bytes()).collect();
    assert!(buffer.starts_with(&positions));

    let glb = fs::read(folder.path("a.glb")).unwrap();
    assert!(glb.ends_with(&buffer));
    let stated_length = &glb[8..12];
    assert_eq!(stated_length, (glb.len() as u32).to_le_bytes());
}

#[test]
fn edge_lengths_alone_give_the_same_matrices() {
    let folder = Folder::new();

    folder.run("export builtin:sliver:0.5 --method snapping --laplacian a.mtx --lengths a.lengths").exits(0);
    folder.run("export builtin:sliver:0.5 --method snapping --laplacian b.mtx --intrinsic").exits(0);
    folder.run("export a.lengths --method snapping --laplacian c.mtx").exits(0);

    let embedded = matrix_lines(&folder, "a.mtx");
    let intrinsic = matrix_lines(&folder, "b.mtx");
    let from_lengths_file = matrix_lines(&folder, "c.mtx");
    assert!(embedded.concat().iter().zip(intrinsic.concat()).all(|(a, b)| (a - b).abs() < 1e-9));
    assert_eq!(intrinsic, from_lengths_file);

    folder.run("export builtin:tet --intrinsic --cells a.ply").exits(2);
    for call in ["export a.lengths --cells a.ply", "info a.lengths"] {
        assert_mentions(&folder.run(call).exits(1).err, &["no positions"]);
    }
    folder.run("export a.lengths --mass a.lengths").exits(1);
}

#[test]
fn a_bad_file_of_lengths_is_refused_at_its_line() {
    let folder = Folder::new();
    let sound = "EdgeLengths 1\nVertices 4\n\
        Tetrahedra 1\n0 1 2 3\n\
        Edges 6\n0 1 1\n0 2 1\n0 3 1\n1 2 1\n1 3 1\n3 2 1\n";
    for (old, new, message_parts) in [
        ("3 2 1", "3 2 1.9", ["line 4", "impossible"]),
        ("3 2 1", "3 1 1", ["line 4", "2 and 3"]),
        ("3 2 1", "3 1 2", ["line 11", "two lengths"]),
        ("3 2 1", "3 2 -1", ["line 11", "positive"]),
        ("0 1 2 3", "0 1 2 4", ["line 4", "point 4"]),
        ("Vertices 4", "Vertices 40000000", ["line 3", "40000000"]),
    ] {
        folder.write("a.lengths", sound.replace(old, new));

        let run = folder.run("export a.lengths --mass M.mtx").exits(1);

        assert_mentions(&run.err, &message_parts);
    }
}

#[test]
fn the_input_is_overwritten_only_by_force() {
    let folder = Folder::new();
    folder.write("a.mesh", ONE_TET);
    folder.write("b.node", ONE_TET_NODE);
    folder.write("b.ele", ONE_TET_ELE);

    for call in ["export a.mesh --mass M.mtx --mesh ./a.mesh", "export b.ele --mass b.node"] {
        assert_mentions(&folder.run(call).exits(1).err, &["overwrite the input", "--force"]);
    }
    assert_eq!(folder.text("a.mesh"), ONE_TET);
    assert!(!folder.path("M.mtx").exists());

    folder.run("export a.mesh --mesh a.mesh --force").exits(0);
    assert_mentions(&folder.text("a.mesh"), &["Triangles\n4"]);
}

#[test]
fn a_call_that_cannot_succeed_writes_nothing() {
    let folder = Folder::new();
    let export = |outputs: &str| folder.run(&format!("export builtin:tet {outputs}"));

    assert_mentions(&export("").exits(2).err, &["--laplacian"]);
    assert_mentions(&export("--laplacian a.mtx --mass ./a.mtx").exits(2).err, &["two outputs"]);
    assert_mentions(&export("--laplacian a.mtx --cells a.stl").exits(2).err, &["a.stl", ".ply"]);
    assert_mentions(&export("--laplacian a.mtx --mass absent/M.mtx").exits(1).err, &["no folder absent"]);

    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 0);
}

/// A file name that would break XML, a PLY header or a comment line if it were written as it is. Windows
/// allows only some of these characters.
const AWKWARD_NAME: &str = if cfg!(windows) { "a&--end_header.mesh" } else { "a&<--end_header\n\".mesh" };

#[test]
fn what_depends_on_a_method_names_it_and_its_source() {
    let folder = Folder::new();
    folder.write(AWKWARD_NAME, ONE_TET);
    let source = AWKWARD_NAME.replace('\n', " ");
    let export = |flags: &str| Run::of(folder.command(&format!("export {flags}")).arg(AWKWARD_NAME)).exits(0);

    export("--laplacian L.mtx --intrinsic --solver clarabel --blend 0.5");
    let comments = format!(
        "% method: optimized\n% solver: clarabel\n% source: {source}\n% changes: intrinsic\n% generator: dualvol "
    );
    assert_mentions(&folder.text("L.mtx"), &[&comments]);

    export("--method blend --mass M.mtx --cells a.obj --fields a.vtu");
    // The circumcentre's first weight is −1/2 and the centroid's 1/4, so a third of the way is still inside.
    assert_mentions(&folder.text("M.mtx"), &["% method: blend\n% blend: 0.33333"]);
    assert_mentions(&folder.text("a.obj"), &["# method: blend\n", &format!("# source: {source}\n")]);
    let source_attribute = format!("dualvol_source=\"{}\"", escape(&source));
    assert_mentions(&folder.text("a.vtu"), &["dualvol_method=\"blend\"", &source_attribute]);
    assert_eq!(read_mesh(folder.path("a.vtu")).unwrap().fields()[0].name(), "mass");

    export("--method alexa --cells a.gltf");
    let gltf = read_gltf(&folder, "a.gltf");
    assert_eq!(gltf["asset"]["extras"]["method"], "alexa");
    assert_eq!(gltf["asset"]["extras"]["source"], source);

    export("--method hot --cells a.ply");
    let ply_bytes = fs::read(folder.path("a.ply")).unwrap();
    let ply = String::from_utf8_lossy(&ply_bytes);
    let (header, _) = ply.split_once("end_header").unwrap();
    assert_mentions(header, &["comment method: hot\n", "element face"]);
}
