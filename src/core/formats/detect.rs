//! Tells a file's format from its first bytes. Extensions mislead: `.msh`, `.mesh` and `.inp` each name
//! several formats.

use std::path::Path;

use super::error::{ReadError, Result};
use super::file::{extension_of, unpacked_name};
use super::limits::HEAD_BYTES;
use super::scanner::{ByteOrder, equals_any_case, is_blank, lines, starts_with_any_case, trim, words};
use super::tetgen::TetGenFile;
use super::{LENGTHS_KEYWORD, abaqus, encoding, foreign, tet};

/// The code of the keyword `End` in binary Medit.
const MEDIT_END_CODE: u64 = 54;

/// A format that has a reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    MeditText,
    MeditBinary(ByteOrder),
    Gmsh,
    TetGen(TetGenFile),
    VtkLegacy,
    /// A `.vtu`.
    VtkXml,
    /// A `.pvtu`, which lists `.vtu` files.
    VtkPieces,
    Abaqus,
    Mfem,
    Tet(tet::TetFileLayout),
    Vega,
    Febio,
    /// dualvol's own format, which has edge lengths and no positions.
    Lengths,
}

/// The format of the file that begins with `bytes`, or an error that says what the file is instead. The
/// `path` only tells the halves of a TetGen pair apart and makes an error more precise.
pub(super) fn format_of(bytes: &[u8], path: Option<&Path>) -> Result<Format> {
    let head = &encoding::decode_text(&bytes[..bytes.len().min(HEAD_BYTES)]);
    let extension = match path {
        Some(path) => extension_of(&unpacked_name(path)),
        None => String::new(),
    };

    if let Some(order) = binary_medit_order(head) {
        return Ok(Format::MeditBinary(order));
    }
    // This comes before the search for keywords, since an archive can hold a mesh's keywords uncompressed.
    if let Some(refusal) = foreign::describe_by_signature(head) {
        return Err(ReadError::new(refusal));
    }
    if let Some(format) = xml_format(head) {
        return Ok(format);
    }
    // Comments and titles may stand before the line that has the keyword.
    if let Some(format) = lines(head).find_map(format_of_keyword_line) {
        return Ok(format);
    }
    if let Some(layout) = tet::TetFileLayout::detect(head, &extension) {
        return Ok(Format::Tet(layout));
    }
    if let Some(which_file) = TetGenFile::detect(head, &extension) {
        return Ok(Format::TetGen(which_file));
    }
    Err(ReadError::new(foreign::describe(head, &extension)))
}

/// Binary Medit opens with the integer 1 and then its version, which show the byte order.
fn binary_medit_order(head: &[u8]) -> Option<ByteOrder> {
    match head {
        [1, 0, 0, 0, 1..=9, 0, 0, 0, ..] => Some(ByteOrder::Little),
        [0, 0, 0, 1, 0, 0, 0, 1..=9, ..] => Some(ByteOrder::Big),
        _ => None,
    }
}

fn xml_format(head: &[u8]) -> Option<Format> {
    if !trim(head).starts_with(b"<") {
        return None;
    }
    let has_tag = |tag: &str| head.windows(tag.len()).any(|window| equals_any_case(window, tag));
    if has_tag("<VTKFile") {
        return Some(if has_tag("<PUnstructuredGrid") { Format::VtkPieces } else { Format::VtkXml });
    }
    has_tag("<febio_spec").then_some(Format::Febio)
}

/// The format whose keyword opens this line.
fn format_of_keyword_line(line: &[u8]) -> Option<Format> {
    if let Some(comment) = line.strip_prefix(b"#") {
        return is_legacy_vtk_header(comment).then_some(Format::VtkLegacy);
    }

    let first_word = words(line).next()?;
    let opens_with = |keywords: &[&str]| keywords.iter().any(|keyword| equals_any_case(first_word, keyword));
    // The case of "Dimension" matters, because other formats have that word in lower case.
    if opens_with(&["MeshVersionFormatted", "MeshVersionUnformatted", "Tetrahedra"])
        || first_word == b"Dimension"
    {
        Some(Format::MeditText)
    } else if opens_with(&["MFEM"]) && is_mfem_header(line) {
        Some(Format::Mfem)
    } else if opens_with(&["*VERTICES"]) {
        Some(Format::Vega)
    } else if opens_with(&[LENGTHS_KEYWORD]) {
        Some(Format::Lengths)
    } else if opens_with(&["$MeshFormat", "$NOD", "$NOE", "$Nodes"]) && !goes_on_in_words(line) {
        Some(Format::Gmsh)
    } else if abaqus::identifies_deck(line) {
        Some(Format::Abaqus)
    } else {
        None
    }
}

/// Whether the text after a `#` is like "vtk DataFile Version 3.0".
fn is_legacy_vtk_header(comment: &[u8]) -> bool {
    let mut words = words(comment);
    words.next().is_some_and(|word| equals_any_case(word, "vtk"))
        && words.next().is_some_and(|word| starts_with_any_case(word, "DataFile"))
}

/// Whether a line that opens with "MFEM" is like "MFEM NC mesh v1.0", and not a sentence about MFEM.
fn is_mfem_header(line: &[u8]) -> bool {
    words(line).any(|word| equals_any_case(word, "mesh")) && words(line).count() <= 4
}

/// Whether a line has a second word that cannot be a number. Digits and signs come before letters in ASCII.
fn goes_on_in_words(line: &[u8]) -> bool {
    words(line).nth(1).is_some_and(|second| second[0] > b'9')
}

impl Format {
    /// Keeps an error from blaming a cut if the file, whose `bytes` these are, has its end.
    pub(super) fn rule_out_cut_if_complete(self, error: ReadError, bytes: &[u8]) -> ReadError {
        if self.has_end_mark(bytes) { error.ruling_out_cut() } else { error }
    }

    /// Whether the file ends with the keyword or tag that closes a file of this format.
    fn has_end_mark(self, bytes: &[u8]) -> bool {
        // A closing tag need not have a blank before it, so `<` also begins a word here.
        let last_word = trim(bytes).rsplit(|&byte| is_blank(byte) || byte == b'<').next().unwrap_or_default();
        let ends_with = |mark: &str| equals_any_case(last_word, mark);
        match self {
            Self::MeditText => ends_with("End"),
            Self::MeditBinary(order) => has_binary_medit_end(bytes, order),
            // A cut may fall between two sections, but one after the elements loses none of them.
            Self::Gmsh => {
                ["$EndElements", "$EndElm", "$EndNodeData", "$EndElementData"].into_iter().any(ends_with)
            }
            Self::VtkXml | Self::VtkPieces => ends_with("/VTKFile>"),
            Self::Febio => ends_with("/febio_spec>"),
            Self::Mfem => ends_with("mfem_mesh_end"),
            Self::Abaqus => {
                lines(bytes).next_back().is_some_and(|line| starts_with_any_case(line, "*End Step"))
            }
            Self::TetGen(_) | Self::VtkLegacy | Self::Tet(_) | Self::Vega | Self::Lengths => false,
        }
    }
}

/// Binary Medit ends with the four-byte code of `End`, and then an offset of 0 in four or eight bytes.
fn has_binary_medit_end(bytes: &[u8], order: ByteOrder) -> bool {
    const CODE_BYTES: usize = 4;
    [4, 8].into_iter().any(|offset_bytes| {
        let Some(start) = bytes.len().checked_sub(CODE_BYTES + offset_bytes) else { return false };
        let (code, offset) = bytes[start..].split_at(CODE_BYTES);
        order.bits(code) == MEDIT_END_CODE && order.bits(offset) == 0
    })
}
