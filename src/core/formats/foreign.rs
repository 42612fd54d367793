//! Recognises files that dualvol cannot read, in order to say what they are and what to do about them.

use super::content::FILL_ADVICE;
use super::number;
use super::scanner::{lines, starts_with_any_case, trim, words};

const CONVERT_ADVICE: &str = "convert it to .msh or .vtu with Gmsh, meshio or ParaView";

const UNKNOWN_FORMAT: &str = "this is not a mesh in a format that dualvol reads: Medit (.mesh, .meshb), Gmsh \
    (.msh), TetGen (.node and .ele), VTK (.vtk, .vtu), Abaqus (.inp), MFEM (.mesh), Vega (.veg), \
    FEBio (.feb) or .tet";

/// A kind of compressed file.
struct Archive {
    /// The bytes that such a file begins with.
    signature: &'static [u8],
    name: &'static str,
    /// The command that unpacks it.
    tool: &'static str,
}

const ARCHIVES: &[Archive] = &[
    Archive { signature: b"\x1F\x8B", name: "gzip", tool: "gunzip" },
    Archive { signature: b"BZh", name: "bzip2", tool: "bunzip2" },
    Archive { signature: b"\xFD7zXZ", name: "xz", tool: "unxz" },
    Archive { signature: b"\x28\xB5\x2F\xFD", name: "Zstandard", tool: "unzstd" },
    Archive { signature: b"PK\x03\x04", name: "zip", tool: "unzip" },
    Archive { signature: b"7z\xBC\xAF", name: "7-Zip", tool: "7z x" },
];

/// Describes a file that is known for certain by its very first bytes, whatever follows them.
pub(super) fn describe_by_signature(head: &[u8]) -> Option<String> {
    for Archive { signature, name, tool } in ARCHIVES {
        if head.starts_with(signature) {
            return Some(format!("this is a compressed {name} file; unpack it first, with `{tool}`"));
        }
    }

    let text = trim(head);
    let text_starts_with = |start: &str| starts_with_any_case(text, start);
    let description = if is_tar(head) {
        "this is a tar archive; unpack it first, with `tar xf`".into()
    } else if text_starts_with("version https://git-lfs") {
        "this is a Git LFS pointer, not the mesh itself; fetch the mesh with `git lfs pull`".into()
    } else if text_starts_with("/annex/objects/") {
        "this is a git-annex pointer, not the mesh itself; fetch the mesh with `git annex get`".into()
    } else if text_starts_with("<!DOCTYPE html") || text_starts_with("<html") {
        "this is a web page, not a mesh; download the raw file that the page shows".into()
    } else if head.starts_with(b"\x89HDF") {
        describe_other_mesh("an HDF5 file (such as MED, CGNS, Exodus or VTKHDF)")
    } else if is_netcdf(head) {
        describe_other_mesh("a netCDF file (such as an Exodus mesh)")
    } else if is_png_or_jpeg(head) {
        "this is a picture, not a mesh".into()
    } else if is_ls_dyna(head) {
        describe_other_mesh("an LS-DYNA deck")
    } else {
        return None;
    };
    Some(description)
}

/// Gives the best description of a file that is in none of the formats that dualvol reads.
pub(super) fn describe(head: &[u8], extension: &str) -> String {
    if is_binary_stl(head) {
        return describe_surface("an STL");
    }
    if trim(head).is_empty() {
        let has_zeros = head.contains(&0);
        let description =
            if has_zeros { "the file holds only zero or control bytes" } else { "the file is empty" };
        return description.into();
    }
    let Some(first_line) = lines(head).find(|line| !line.starts_with(b"#")) else {
        return "the file holds only comments".into();
    };

    let clues = Clues { head, first_line, extension };
    match clues.surface_format() {
        Some(format) => describe_surface(format),
        None => clues.describe_non_surface(),
    }
}

/// What there is to go by in guessing a file's format.
struct Clues<'a> {
    head: &'a [u8],
    /// The first line that is neither blank nor a comment.
    first_line: &'a [u8],
    extension: &'a str,
}

impl Clues<'_> {
    /// The name of the file's format, with its article, if that is a format for surfaces.
    fn surface_format(&self) -> Option<&'static str> {
        let first_word = words(self.first_line).next().unwrap_or_default();
        if self.starts_with("solid") || self.extension == "stl" {
            Some("an STL")
        } else if first_word == b"ply" {
            Some("a PLY")
        } else if first_word.ends_with(b"OFF") {
            Some("an OFF")
        } else if self.has_line_starting("v ") || self.extension == "obj" {
            Some("an OBJ")
        } else if self.starts_with("glTF") || self.extension == "gltf" {
            Some("a glTF")
        } else if matches!(self.extension, "poly" | "smesh") {
            Some("a TetGen input")
        } else {
            None
        }
    }

    fn describe_non_surface(&self) -> String {
        if matches!(self.extension, "face" | "edge" | "neigh") {
            "this is one of TetGen's side files; open the .ele or .node file beside it".into()
        } else if self.opens_with_five_integers() {
            describe_other_mesh("an AVS UCD file, not an Abaqus deck")
        } else if self.starts_with("ISO-10303") || matches!(self.extension, "igs" | "iges" | "brep") {
            "this is a CAD model, not a mesh; mesh it with `gmsh -3`".into()
        } else if self.extension == "geo" || self.contains("SetFactory(") || self.has_line_starting("Point(")
        {
            "this is a Gmsh geometry script, not a mesh; mesh it with `gmsh -3`".into()
        } else if self.starts_with("mesh3d") {
            "this is a Netgen mesh; export it from Netgen in the Gmsh2 format".into()
        } else if matches!(self.first_line, [b'(', b'0'..=b'9', ..]) {
            describe_other_mesh("an ANSYS Fluent mesh, not a Gmsh one")
        } else if ["BEGIN BULK", "GRID", "CTETRA"].iter().any(|card| self.has_line_starting(card)) {
            describe_other_mesh("a Nastran deck")
        } else if self.extension == "vegb" {
            "this is Vega's binary format; save it as .veg, with VolumetricMesh::saveToAscii".into()
        } else if self.first_line == b"-1" {
            describe_other_mesh("an I-DEAS universal file")
        } else if self.contains("<Xdmf") || self.contains("<dolfin") {
            describe_other_mesh("an XDMF or DOLFIN file")
        } else if self.starts_with("MESH ") && self.contains("ElemType") {
            describe_other_mesh("a GiD mesh, not a Gmsh one")
        } else {
            UNKNOWN_FORMAT.into()
        }
    }

    /// Whether the first line begins with `start`, in any case.
    fn starts_with(&self, start: &str) -> bool {
        starts_with_any_case(self.first_line, start)
    }

    fn has_line_starting(&self, start: &str) -> bool {
        lines(self.head).any(|line| line.starts_with(start.as_bytes()))
    }

    fn contains(&self, text: &str) -> bool {
        memchr::memmem::find(self.head, text.as_bytes()).is_some()
    }

    fn opens_with_five_integers(&self) -> bool {
        words(self.first_line).count() == 5
            && words(self.first_line).all(|word| number::integer(word).is_some())
    }
}

fn describe_surface(format: &str) -> String {
    format!("this is {format} surface, with no tets; {FILL_ADVICE}")
}

fn describe_other_mesh(what: &str) -> String {
    format!("this is {what}; {CONVERT_ADVICE}")
}

/// A tar archive has its signature within the header of its first file.
fn is_tar(head: &[u8]) -> bool {
    head.get(257..262) == Some(b"ustar")
}

/// A netCDF file opens with "CDF" and a byte for its version.
fn is_netcdf(head: &[u8]) -> bool {
    matches!(head, [b'C', b'D', b'F', 0..6, ..])
}

fn is_png_or_jpeg(head: &[u8]) -> bool {
    head.starts_with(b"\x89PNG") || head.starts_with(b"\xFF\xD8\xFF")
}

/// An LS-DYNA deck opens with `*KEYWORD`, after any comments, which begin with `$`.
fn is_ls_dyna(head: &[u8]) -> bool {
    let first_line = lines(head).find(|line| !line.starts_with(b"$"));
    first_line.is_some_and(|line| starts_with_any_case(line, "*KEYWORD"))
}

/// A binary STL file has no signature, but its length follows from its count of triangles.
fn is_binary_stl(bytes: &[u8]) -> bool {
    const TITLE_BYTES: usize = 80;
    const TRIANGLE_BYTES: u64 = 50;
    let Some(after_title) = bytes.get(TITLE_BYTES..) else { return false };
    let Some((count, triangles)) = after_title.split_first_chunk() else { return false };
    let count = u64::from(u32::from_le_bytes(*count));
    count > 0 && triangles.len() as u64 == count * TRIANGLE_BYTES
}
