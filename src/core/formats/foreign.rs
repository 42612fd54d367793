//! Says what a file is that we cannot read, and what to do about it.

use super::content::FILL_ADVICE;
use super::number;
use super::scanner::lines;
use super::scanner::{starts_with_any_case, trim, words};

const CONVERT_ADVICE: &str = "convert it to .msh or .vtu with Gmsh, meshio or ParaView";

const ARCHIVES: &[(&[u8], &str, &str)] = &[
    (b"\x1F\x8B", "gzip", "gunzip"),
    (b"BZh", "bzip2", "bunzip2"),
    (b"\xFD7zXZ", "xz", "unxz"),
    (b"\x28\xB5\x2F\xFD", "Zstandard", "unzstd"),
    (b"PK\x03\x04", "zip", "unzip"),
    (b"7z\xBC\xAF", "7-Zip", "7z x"),
];

/// Files that are known by their very first bytes.
pub(super) fn by_signature(head: &[u8]) -> Option<String> {
    if let Some((_, kind, tool)) = ARCHIVES.iter().find(|(signature, ..)| head.starts_with(signature)) {
        return Some(format!("this is a compressed {kind} file; unpack it first, with `{tool}`"));
    }
    let text = trim(head);
    let starts = |start: &str| starts_with_any_case(text, start);
    Some(if head.get(257..262) == Some(b"ustar") {
        "this is a tar archive; unpack it first, with `tar xf`".into()
    } else if starts("version https://git-lfs") {
        "this is a Git LFS pointer, not the mesh itself; fetch the mesh with `git lfs pull`".into()
    } else if starts("/annex/objects/") {
        "this is a git-annex pointer, not the mesh itself; fetch the mesh with `git annex get`".into()
    } else if starts("<!DOCTYPE html") || starts("<html") {
        "this is a web page, not a mesh; download the raw file that the page shows".into()
    } else if head.starts_with(b"\x89HDF") {
        other_mesh("an HDF5 file (such as MED, CGNS, Exodus or VTKHDF)")
    } else if head.starts_with(b"CDF") && head.get(3).is_some_and(|version| *version < 6) {
        other_mesh("a netCDF file (such as an Exodus mesh)")
    } else if head.starts_with(b"\x89PNG") || head.starts_with(b"\xFF\xD8\xFF") {
        "this is a picture, not a mesh".into()
    } else if lines(head)
        .find(|line| line[0] != b'$')
        .is_some_and(|line| starts_with_any_case(line, "*KEYWORD"))
    {
        other_mesh("an LS-DYNA deck")
    } else {
        return None;
    })
}

/// The best account of a file that is in none of our formats.
pub(super) fn describe(head: &[u8], extension: &str) -> String {
    if is_binary_stl(head) {
        return surface("an STL");
    }
    if trim(head).is_empty() {
        return if head.contains(&0) {
            "the file holds only zero or control bytes"
        } else {
            "the file is empty"
        }
        .into();
    }
    let Some(first) = lines(head).find(|line| line[0] != b'#') else {
        return "the file holds only comments".into();
    };
    let starts = |start: &str| starts_with_any_case(first, start);
    let has_line = |start: &str| lines(head).any(|line| line.starts_with(start.as_bytes()));
    let has = |text: &str| memchr::memmem::find(head, text.as_bytes()).is_some();
    let keyword = words(first).next().unwrap_or_default();
    if starts("solid") || extension == "stl" {
        surface("an STL")
    } else if keyword == b"ply" {
        surface("a PLY")
    } else if keyword.ends_with(b"OFF") {
        surface("an OFF")
    } else if has_line("v ") || extension == "obj" {
        surface("an OBJ")
    } else if starts("glTF") || extension == "gltf" {
        surface("a glTF")
    } else if matches!(extension, "poly" | "smesh") {
        surface("a TetGen input")
    } else if matches!(extension, "face" | "edge" | "neigh") {
        "this is one of TetGen's side files; open the .ele or .node file beside it".into()
    } else if words(first).count() == 5 && words(first).all(|word| number::integer(word).is_some()) {
        other_mesh("an AVS UCD file, not an Abaqus deck")
    } else if starts("ISO-10303") || matches!(extension, "igs" | "iges" | "brep") {
        "this is a CAD model, not a mesh; mesh it with `gmsh -3`".into()
    } else if extension == "geo" || has("SetFactory(") || has_line("Point(") {
        "this is a Gmsh geometry script, not a mesh; mesh it with `gmsh -3`".into()
    } else if starts("mesh3d") {
        "this is a Netgen mesh; export it from Netgen in the Gmsh2 format".into()
    } else if first.starts_with(b"(") && first.get(1).is_some_and(u8::is_ascii_digit) {
        other_mesh("an ANSYS Fluent mesh, not a Gmsh one")
    } else if has_line("BEGIN BULK") || has_line("GRID") || has_line("CTETRA") {
        other_mesh("a Nastran deck")
    } else if extension == "vegb" {
        "this is Vega's binary format; save it as .veg, with VolumetricMesh::saveToAscii".into()
    } else if first == b"-1" {
        other_mesh("an I-DEAS universal file")
    } else if has("<Xdmf") || has("<dolfin") {
        other_mesh("an XDMF or DOLFIN file")
    } else if starts("MESH ") && has("ElemType") {
        other_mesh("a GiD mesh, not a Gmsh one")
    } else {
        "this is not a mesh in a format that dualvol reads: Medit (.mesh, .meshb), Gmsh (.msh), TetGen \
         (.node and .ele), VTK (.vtk, .vtu), Abaqus (.inp), MFEM (.mesh), Vega (.veg), FEBio (.feb) or .tet"
            .into()
    }
}

fn surface(kind: &str) -> String {
    format!("this is {kind} surface, with no tets; {FILL_ADVICE}")
}

fn other_mesh(kind: &str) -> String {
    format!("this is {kind}; {CONVERT_ADVICE}")
}

/// It has no signature, but its length follows from its count of triangles.
fn is_binary_stl(bytes: &[u8]) -> bool {
    let count = bytes.get(80..).and_then(<[u8]>::first_chunk).map(|count| u32::from_le_bytes(*count));
    count.is_some_and(|count| count > 0 && 84 + 50 * u64::from(count) == bytes.len() as u64)
}
