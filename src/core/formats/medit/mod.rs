//! Reads Medit's `.mesh` and its binary twin `.meshb`, as libMeshb defines them, with the fields of a `.sol`
//! or `.solb` file beside them.

mod binary;
mod free_text;
mod high_order;
mod keywords;
mod records;
mod sections;
mod solution;
mod text;

use std::path::{Path, PathBuf};

use super::content::Content;
use super::detect::{Format, format_of};
use super::error::{ReadError, Result};
use super::scanner::{ByteOrder, Scanner};
use super::shape::CellShape;
use super::{Reading, file};
use crate::progress::Progress;
use keywords::CellKeyword;
use records::ReferenceString;
use sections::Sections;

/// The solution file beside a `mesh` file, if there is one.
pub(super) fn find_solution_file(mesh: &Path) -> Option<PathBuf> {
    // A text mesh usually has a text solution, and a binary mesh a binary one.
    let is_binary = file::extension_of(&file::unpacked_name(mesh)) == "meshb";
    let extensions = if is_binary { ["solb", "sol"] } else { ["sol", "solb"] };
    let found = extensions.into_iter().find_map(|extension| file::find_companion(mesh, extension))?;
    if found == mesh { None } else { Some(found) }
}

/// Reads a mesh. `byte_order` is that of a binary file, and `None` for text.
pub(super) fn read(
    bytes: &[u8],
    byte_order: Option<ByteOrder>,
    path: Option<&Path>,
    reading: Reading,
    progress: &Progress,
) -> Result<Content> {
    let mut scanner = new_scanner(bytes, byte_order, progress);
    let Sections { points, point_labels, cells, solutions, names, remarks } =
        read_sections(&mut scanner, reading)?;
    if points.is_empty() && !solutions.is_empty() {
        let message = "this is a Medit solution; open the .mesh beside it, which brings it along";
        return Err(ReadError::new(message));
    }

    let mut content = cells.resolve_consecutive(&scanner, points, 1)?;
    content.remarks.add_all(remarks);
    content.attributes.point_labels = point_labels;
    name_labels(&mut content, &names);

    solution::add_fields(&mut content, solutions, &names, "the solution");
    if let Some(solution_path) = path.and_then(find_solution_file) {
        add_solution_file(&mut content, &solution_path, progress)?;
    }
    Ok(content)
}

fn new_scanner<'a>(bytes: &'a [u8], byte_order: Option<ByteOrder>, progress: &'a Progress) -> Scanner<'a> {
    let mut scanner = Scanner::new(bytes, progress).with_comments(b'#');
    scanner.byte_order = byte_order;
    scanner
}

fn read_sections(scanner: &mut Scanner, reading: Reading) -> Result<Sections> {
    if scanner.is_binary() { binary::read(scanner) } else { text::read(scanner, reading) }
}

/// Gives the regions and boundary labels their names.
fn name_labels(content: &mut Content, names: &[ReferenceString]) {
    for ReferenceString { code, number, name } in names {
        let Some(keyword) = CellKeyword::from_code(*code) else { continue };
        let labels = match keyword.shape {
            CellShape::Tet => &mut content.attributes.regions,
            CellShape::Triangle => &mut content.attributes.face_labels,
            _ => continue,
        };
        labels.names.insert(*number, name.clone());
    }
}

/// Adds the fields of the solution file at `path`. If the file is damaged, the mesh opens with a warning.
fn add_solution_file(content: &mut Content, path: &Path, progress: &Progress) -> Result<()> {
    let sections = match read_solution_file(path, progress) {
        Ok(sections) => sections,
        Err(cause) => return content.remarks.leave_out("the solution", cause.in_file(path)),
    };
    let file_name = path.file_name().unwrap_or_default().display();
    solution::add_fields(
        content,
        sections.solutions,
        &sections.names,
        &format!("the solution of {file_name}"),
    );
    content.remarks.add_from(file_name, sections.remarks);
    Ok(())
}

fn read_solution_file(path: &Path, progress: &Progress) -> Result<Sections> {
    let bytes = file::read_text(path, progress)?;
    let byte_order = match format_of(&bytes, None) {
        Ok(Format::MeditText) => None,
        Ok(Format::MeditBinary(byte_order)) => Some(byte_order),
        _ => return Err(ReadError::new("it is not in Medit's format")),
    };
    read_sections(&mut new_scanner(&bytes, byte_order, progress), Reading::Corrected)
}
