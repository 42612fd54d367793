//! The entry points for reading a mesh. They hand a file to the reader of its format.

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

const OLD_READING_WARNING: &str = "the mesh is read as it was when the scene was first saved, so that the \
    scene stays the same; dualvol has since corrected how it reads this file, so open the mesh file itself \
    for the right mesh";

/// Reads a Medit, Gmsh, TetGen, VTK, Abaqus, MFEM, Vega, FEBio or `.tet` file, packed with gzip or not,
/// with its labels and fields. Point `i` of the mesh is the file's `i`-th point.
pub fn read_mesh(path: impl AsRef<Path>) -> Result<TetMesh, ReadError> {
    read_mesh_with(path, &Progress::default())
}

/// Reads a mesh from the bytes of a file. It opens no other file, so it cannot read a TetGen pair, the
/// pieces of a `.pvtu`, a Medit `.sol`, or what a file includes.
pub fn parse_mesh(bytes: &[u8]) -> Result<TetMesh, ReadError> {
    let progress = &Progress::default();
    let content = if gzip::is_packed(bytes) {
        let unpacked = gzip::unpack(bytes, progress, |head| check_format(head, None))?;
        parse(&unpacked, None, Reading::Corrected, progress)?
    } else {
        parse(bytes, None, Reading::Corrected, progress)?
    };
    content.into_mesh(progress)
}

/// As [`read_mesh`], with progress and cancellation.
pub fn read_mesh_with(path: impl AsRef<Path>, progress: &Progress) -> Result<TetMesh, ReadError> {
    read_mesh_as(path.as_ref(), Reading::Corrected, progress)
}

/// As [`read_mesh_with`], by a scene's `reading`. It warns if that gives another mesh than the corrected one.
pub fn read_mesh_as(path: &Path, reading: Reading, progress: &Progress) -> Result<TetMesh, ReadError> {
    let result = if reading.is_corrected() {
        read_by_corrected_rules(path, progress)
    } else {
        read_by_old_rules(path, reading, progress)
    };
    result.map_err(|error| error.in_file(path))
}

fn read_by_corrected_rules(path: &Path, progress: &Progress) -> error::Result<TetMesh> {
    let bytes = load(path, progress)?;
    let content = parse(&bytes, Some(path), Reading::Corrected, progress)?;
    // Building the mesh needs memory of its own.
    drop(bytes);
    content.into_mesh(progress)
}

/// Reads the file both by the old `reading` and by the corrected one. The old mesh is used only if it
/// differs.
fn read_by_old_rules(path: &Path, reading: Reading, progress: &Progress) -> error::Result<TetMesh> {
    let bytes = load(path, progress)?;
    let old = parse(&bytes, Some(path), reading, progress);
    let corrected = parse(&bytes, Some(path), Reading::Corrected, progress);
    drop(bytes);

    // If the old rules refuse the file, no scene can have been saved with their mesh.
    if let Ok(old) = old
        && !corrected.as_ref().is_ok_and(|corrected| have_same_points_and_tets(corrected, &old))
        && let Ok(mut mesh) = old.into_mesh(progress)
    {
        mesh.add_finding(Finding::Assumed(OLD_READING_WARNING.into()));
        return Ok(mesh);
    }
    corrected?.into_mesh(progress)
}

fn have_same_points_and_tets(first: &Content, second: &Content) -> bool {
    first.points == second.points && first.tets == second.tets
}

/// Fetches the bytes of a file, unless its head shows that it is no mesh.
fn load(path: &Path, progress: &Progress) -> error::Result<Vec<u8>> {
    file::read_checked(path, progress, |head| check_format(head, Some(path)))
}

fn check_format(head: &[u8], path: Option<&Path>) -> error::Result<()> {
    detect::format_of(head, path)?;
    Ok(())
}

/// Runs the reader of the file's format. Without a `path`, the reader cannot open any other file.
fn parse(bytes: &[u8], path: Option<&Path>, reading: Reading, progress: &Progress) -> error::Result<Content> {
    let format = detect::format_of(bytes, path)?;
    let bytes = &encoding::decode_text(bytes);
    let result = match format {
        Format::MeditText => medit::read(bytes, None, path, reading, progress),
        Format::MeditBinary(order) => medit::read(bytes, Some(order), path, reading, progress),
        Format::Gmsh => gmsh::read(bytes, reading, progress),
        Format::TetGen(which_file) => tetgen::read(bytes, which_file, path, progress),
        Format::VtkLegacy => vtk::read_legacy(bytes, reading, progress),
        Format::VtkXml => vtk::read_vtu(bytes, reading, progress),
        Format::VtkPieces => vtk::read_pvtu(bytes, path, reading, progress),
        Format::Abaqus => abaqus::read(bytes, path, reading, progress),
        Format::Mfem => mfem::read(bytes, progress),
        Format::Tet(layout) => tet::read(bytes, layout, progress),
        Format::Vega => vega::read(bytes, path, progress),
        Format::Febio => febio::read(bytes, path, progress),
        Format::Lengths => Err(ReadError::new(
            "this file has edge lengths and no positions; `dualvol export` and `dualvol eigs` can use it",
        )),
    };

    let mut content = result
        .and_then(Content::require_tets)
        .map_err(|error| format.rule_out_cut_if_complete(error, bytes))?;
    content.note_latin1_names(bytes);
    Ok(content)
}
