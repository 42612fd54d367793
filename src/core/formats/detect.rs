//! Tells a file's format from its first bytes. Extensions mislead: `.msh`, `.mesh` and `.inp` each name
//! several formats.

use std::path::Path;

use super::error::{ReadError, Result};
use super::file::{HEAD_BYTES, extension_of, unpacked_name};
use super::scanner::lines;
use super::scanner::{ByteOrder, is_blank, starts_with_any_case, trim, words};
use super::tetgen::Half;
use super::{LENGTHS_KEYWORD, abaqus, encoding, foreign, tet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    MeditText,
    MeditBinary(ByteOrder),
    Gmsh,
    TetGen(Half),
    VtkLegacy,
    VtkXml,
    /// A `.pvtu`, which lists `.vtu` files.
    VtkPieces,
    Abaqus,
    Mfem,
    Tet(tet::Layout),
    Vega,
    Febio,
    /// Our own, without positions.
    Lengths,
}

/// The format, or a refusal that says what the file is instead. The name only tells the halves of a
/// TetGen pair apart and sharpens a refusal.
pub(super) fn format_of(bytes: &[u8], path: Option<&Path>) -> Result<Format> {
    let head = &encoding::decode(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let extension = path.map(|path| extension_of(&unpacked_name(path))).unwrap_or_default();
    match **head {
        [1, 0, 0, 0, 1..=9, 0, 0, 0, ..] => return Ok(Format::MeditBinary(ByteOrder::Little)),
        [0, 0, 0, 1, 0, 0, 0, 1..=9, ..] => return Ok(Format::MeditBinary(ByteOrder::Big)),
        _ => {}
    }
    // An archive can hold a mesh's keywords in plain sight.
    if let Some(refusal) = foreign::by_signature(head) {
        return Err(ReadError::new(refusal));
    }
    xml_format(head)
        .or_else(|| lines(head).find_map(announced_format))
        .or_else(|| tet::Layout::of(head, &extension).map(Format::Tet))
        .or_else(|| Half::of(head, &extension).map(Format::TetGen))
        .ok_or_else(|| ReadError::new(foreign::describe(head, &extension)))
}

impl Format {
    /// Keeps an error from blaming a cut if the file, whose `bytes` these are, has its end.
    pub(super) fn explain(self, error: ReadError, bytes: &[u8]) -> ReadError {
        if self.is_closed(bytes) { error.in_whole_file() } else { error }
    }

    fn is_closed(self, bytes: &[u8]) -> bool {
        let last = trim(bytes).rsplit(|&byte| is_blank(byte) || byte == b'<').next().unwrap_or_default();
        let is = |closing: &str| last.eq_ignore_ascii_case(closing.as_bytes());
        match self {
            Self::MeditText => is("End"),
            // The code of `End`, and an offset of 0 in either width.
            Self::MeditBinary(order) => [8, 12].iter().any(|&length| {
                let end = &bytes[bytes.len().saturating_sub(length)..];
                end.len() == length && order.bits(&end[..4]) == 54 && order.bits(&end[4..]) == 0
            }),
            // A cut may fall between two sections, but not after the elements and still lose any.
            Self::Gmsh => ["$EndElements", "$EndElm", "$EndNodeData", "$EndElementData"].into_iter().any(is),
            Self::VtkXml | Self::VtkPieces => is("/VTKFile>"),
            Self::Febio => is("/febio_spec>"),
            Self::Mfem => is("mfem_mesh_end"),
            Self::Abaqus => {
                lines(bytes).next_back().is_some_and(|line| starts_with_any_case(line, "*End Step"))
            }
            _ => false,
        }
    }
}

fn xml_format(head: &[u8]) -> Option<Format> {
    let has = |tag: &str| head.windows(tag.len()).any(|window| window.eq_ignore_ascii_case(tag.as_bytes()));
    if !trim(head).starts_with(b"<") {
        None
    } else if has("<VTKFile") {
        Some(if has("<PUnstructuredGrid") { Format::VtkPieces } else { Format::VtkXml })
    } else {
        has("<febio_spec").then_some(Format::Febio)
    }
}

/// The format whose keyword opens this line. Comments and titles may stand before it.
fn announced_format(line: &[u8]) -> Option<Format> {
    if let Some(comment) = line.strip_prefix(b"#") {
        let mut words = words(comment);
        let is_header =
            words.next()?.eq_ignore_ascii_case(b"vtk") && starts_with_any_case(words.next()?, "DataFile");
        return is_header.then_some(Format::VtkLegacy);
    }
    let first = words(line).next()?;
    let is =
        |keywords: &[&str]| keywords.iter().any(|keyword| first.eq_ignore_ascii_case(keyword.as_bytes()));
    // Other formats spell "dimension" in lower case.
    if is(&["MeshVersionFormatted", "MeshVersionUnformatted", "Tetrahedra"]) || first == b"Dimension" {
        Some(Format::MeditText)
    } else if is(&["MFEM"])
        && words(line).any(|word| word.eq_ignore_ascii_case(b"mesh"))
        && words(line).count() <= 4
    {
        Some(Format::Mfem)
    } else if is(&["*VERTICES"]) {
        Some(Format::Vega)
    } else if is(&[LENGTHS_KEYWORD]) {
        Some(Format::Lengths)
    } else if is(&["$MeshFormat", "$NOD", "$NOE", "$Nodes"])
        && words(line).nth(1).is_none_or(|next| next[0] <= b'9')
    {
        Some(Format::Gmsh)
    } else {
        abaqus::opens_deck(line).then_some(Format::Abaqus)
    }
}
