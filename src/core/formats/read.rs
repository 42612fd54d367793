//! Hands a file to the reader of its format.

use std::path::Path;

use super::content::Content;
use super::detect::{self, Format};
use super::error::{self, ReadError};
use super::reading::Reading;
use super::{abaqus, encoding, febio, file, gmsh, gzip, medit, mfem, tet, tetgen, vega, vtk};
use crate::mesh::{Finding, TetMesh};
use crate::progress::Progress;

/// The usual extensions of the files that can be read, for dialogs and for searching folders.
pub const EXTENSIONS: &[&str] =
    &["mesh", "meshb", "msh", "node", "ele", "vtk", "vtu", "pvtu", "inp", "tet", "veg", "feb", "gz"];

/// Reads a Medit, Gmsh, TetGen, VTK, Abaqus, MFEM, Vega, FEBio or `.tet` file, packed with gzip or not,
/// with its labels and fields. Point `i` of the mesh is the file's `i`-th point.
pub fn read_mesh(path: impl AsRef<Path>) -> Result<TetMesh, ReadError> {
    read_mesh_with(path, &Progress::default())
}

/// Reads a mesh from the bytes of a file. It opens no other file, so it cannot read a TetGen pair, the
/// pieces of a `.pvtu`, a Medit `.sol`, or what a file includes.
pub fn parse_mesh(bytes: &[u8]) -> Result<TetMesh, ReadError> {
    let progress = &Progress::default();
    let accept = |head: &[u8]| detect::format_of(head, None).map(drop);
    let unpacked = gzip::is_packed(bytes).then(|| gzip::unpack(bytes, progress, accept)).transpose()?;
    parse(unpacked.as_deref().unwrap_or(bytes), None, Reading::Corrected, progress)?.into_mesh(progress)
}

/// As [`read_mesh`], with progress and cancellation.
pub fn read_mesh_with(path: impl AsRef<Path>, progress: &Progress) -> Result<TetMesh, ReadError> {
    let path = path.as_ref();
    let read = || {
        let bytes = file::read_if(path, progress, |head| detect::format_of(head, Some(path)).map(drop))?;
        let content = parse(&bytes, Some(path), Reading::Corrected, progress)?;
        drop(bytes);
        content.into_mesh(progress)
    };
    read().map_err(|error| error.in_file(path))
}

/// As [`read_mesh_with`], by a scene's `reading`. It warns if that gives another mesh than the corrected one.
pub fn read_mesh_as(path: &Path, reading: Reading, progress: &Progress) -> Result<TetMesh, ReadError> {
    if reading.is_corrected() {
        return read_mesh_with(path, progress);
    }
    let read = || {
        let bytes = file::read_if(path, progress, |head| detect::format_of(head, Some(path)).map(drop))?;
        let [earlier, corrected] =
            [reading, Reading::Corrected].map(|way| parse(&bytes, Some(path), way, progress));
        drop(bytes);
        let is_changed = |earlier: &Content| {
            !corrected.as_ref().is_ok_and(|now| now.points == earlier.points && now.tets == earlier.tets)
        };
        // No scene can have been saved with a mesh that the earlier reading refuses.
        let Some(mut mesh) =
            earlier.ok().filter(is_changed).and_then(|earlier| earlier.into_mesh(progress).ok())
        else {
            return corrected?.into_mesh(progress);
        };
        mesh.add_finding(Finding::Assumed(
            "the mesh is read as it was when the scene was first saved, so that the scene stays the same; \
             dualvol has since corrected how it reads this file, so open the mesh file itself for the right mesh"
                .into(),
        ));
        Ok(mesh)
    };
    read().map_err(|error| error.in_file(path))
}

fn parse(bytes: &[u8], path: Option<&Path>, reading: Reading, progress: &Progress) -> error::Result<Content> {
    let format = detect::format_of(bytes, path)?;
    let bytes = &encoding::decode(bytes);
    let content = match format {
        Format::MeditText => medit::read(bytes, None, path, reading, progress),
        Format::MeditBinary(order) => medit::read(bytes, Some(order), path, reading, progress),
        Format::Gmsh => gmsh::read(bytes, reading, progress),
        Format::TetGen(half) => tetgen::read(bytes, half, path, progress),
        Format::VtkLegacy => vtk::read_legacy(bytes, reading, progress),
        Format::VtkXml => vtk::read_xml(bytes, reading, progress),
        Format::VtkPieces => vtk::read_pieces(bytes, path, reading, progress),
        Format::Abaqus => abaqus::read(bytes, path, reading, progress),
        Format::Mfem => mfem::read(bytes, progress),
        Format::Tet(layout) => tet::read(bytes, layout, progress),
        Format::Vega => vega::read(bytes, path, progress),
        Format::Febio => febio::read(bytes, path, progress),
        Format::Lengths => Err(ReadError::new(
            "this file has edge lengths and no positions; `dualvol export` and `dualvol eigs` can use it",
        )),
    };
    let mut content = content.and_then(Content::with_tets).map_err(|error| format.explain(error, bytes))?;
    content.note_code_page(bytes);
    Ok(content)
}
