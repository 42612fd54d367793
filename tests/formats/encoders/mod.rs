//! Writes any mesh in every layout, also those that no program at hand writes, such as big-endian Gmsh.
//! Where a format tags its points, the tags descend and have gaps.

mod gmsh;
mod medit;
mod simulators;
mod tetgen;
mod vtk;
mod writer;

use dualvol::formats::{ReadError, parse_mesh, read_mesh};
use dualvol::mesh::TetMesh;
use dualvol_test_support::Folder;

pub use vtk::zlib_array;
pub use writer::Mode;

/// A mesh file that is held in memory.
#[derive(Clone)]
pub struct MeshFile {
    pub name: String,
    pub bytes: Vec<u8>,
    pub is_text: bool,
    pub sibling: Option<Sibling>,
}

/// The other file of a TetGen pair.
#[derive(Clone)]
pub struct Sibling {
    pub name: &'static str,
    pub bytes: Vec<u8>,
}

impl MeshFile {
    fn new(layout: &str, mode: Mode, bytes: Vec<u8>) -> Self {
        Self { name: format!("{layout} {mode:?}"), bytes, is_text: mode == Mode::Text, sibling: None }
    }

    fn with_sibling(name: &str, bytes: Vec<u8>, sibling: Sibling) -> Self {
        Self { name: name.into(), bytes, is_text: true, sibling: Some(sibling) }
    }

    /// Reads `bytes` as if they were this file's content, beside its sibling if it has one.
    pub fn read_with_content(&self, bytes: &[u8]) -> Result<TetMesh, ReadError> {
        let Some(sibling) = &self.sibling else { return parse_mesh(bytes) };
        let folder = Folder::new();
        folder.write(sibling.name, &sibling.bytes);
        read_mesh(folder.write(&self.name, bytes))
    }

    /// The mesh that `bytes` give as this file's content, which must be readable.
    #[track_caller]
    pub fn mesh_from(&self, bytes: &[u8]) -> TetMesh {
        self.read_with_content(bytes).unwrap_or_else(|error| panic!("{}: {error}", self.name))
    }
}

pub fn every_encoding(mesh: &TetMesh) -> Vec<MeshFile> {
    let mut files = text_only_files(mesh);
    files.extend(tetgen_files(mesh));
    for mode in [Mode::Text, Mode::Little, Mode::Big] {
        files.extend(text_or_binary_files(mesh, mode));
        if mode != Mode::Text {
            files.extend(binary_only_files(mesh, mode));
        }
    }
    files
}

fn text_only_files(mesh: &TetMesh) -> Vec<MeshFile> {
    let file = |layout, bytes| MeshFile::new(layout, Mode::Text, bytes);
    vec![
        file("Medit", medit::text(mesh)),
        file("Gmsh 1", gmsh::version_1(mesh)),
        file("Abaqus", simulators::abaqus(mesh)),
        file("MFEM", simulators::mfem_with_vertices(mesh)),
        file("MFEM nodes", simulators::mfem_with_nodes(mesh)),
        file("tet counted", simulators::counted_tet_file(mesh)),
        file("tet bare", simulators::bare_tet_file(mesh)),
        file("tet marked", simulators::marked_tet_file(mesh)),
        file("Vega", simulators::vega(mesh)),
        file("FEBio", simulators::febio(mesh)),
    ]
}

/// A TetGen pair twice, to be opened by the name of either file.
fn tetgen_files(mesh: &TetMesh) -> [MeshFile; 2] {
    let nodes = Sibling { name: "cube.node", bytes: tetgen::node_file(mesh) };
    let elements = Sibling { name: "cube.ele", bytes: tetgen::ele_file(mesh) };
    [
        MeshFile::with_sibling(nodes.name, nodes.bytes.clone(), elements.clone()),
        MeshFile::with_sibling(elements.name, elements.bytes, nodes),
    ]
}

fn text_or_binary_files(mesh: &TetMesh, mode: Mode) -> Vec<MeshFile> {
    let file = |layout: &str, bytes| MeshFile::new(layout, mode, bytes);
    let mut files = vec![file("Gmsh 2.2", gmsh::version_2_2(mesh, mode))];
    for width in [4, 8] {
        files.push(file(&format!("Gmsh 4.0 width {width}"), gmsh::version_4_0(mesh, mode, width)));
        files.push(file(&format!("Gmsh 4.1 width {width}"), gmsh::version_4_1(mesh, mode, width)));
    }
    files.push(file("VTK 3.0", vtk::legacy_3_0(mesh, mode)));
    files.push(file("VTK 5.1", vtk::legacy_5_1(mesh, mode)));
    files.push(file("VTU inline", vtk::vtu(mesh, mode, vtk::Storage::Inline)));
    files
}

fn binary_only_files(mesh: &TetMesh, mode: Mode) -> Vec<MeshFile> {
    let file = |layout: &str, bytes| MeshFile::new(layout, mode, bytes);
    let mut files = vec![file("VTU raw zlib", vtk::vtu(mesh, mode, vtk::Storage::AppendedZlib))];
    for version in 1..=4 {
        files.push(file(&format!("meshb {version}"), medit::binary(mesh, mode, version)));
    }
    files
}
