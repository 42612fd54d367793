//! Parses the outline of a VTK XML file: its pieces, and where their arrays lie. No array is decoded here.

use std::mem;

use crate::formats::error::{PlaceInFile, ReadError, Result};
use crate::formats::scanner::{Scanner, starts_with_any_case};
use crate::formats::xml::{self, ElementText, XmlElement};
use crate::progress::Progress;

/// A `Piece` element, and the elements of its arrays.
#[derive(Default)]
pub(super) struct PieceOutline {
    pub element: XmlElement,
    pub points: Option<XmlElement>,
    /// The arrays that define the cells: their types, offsets and connectivity.
    pub cell_arrays: Vec<XmlElement>,
    pub point_data: Vec<XmlElement>,
    pub cell_data: Vec<XmlElement>,
    /// The name of the array of point data that is marked as the global ids.
    pub global_ids_name: Option<String>,
}

impl PieceOutline {
    /// The array with this name among those that define the cells.
    pub(super) fn cell_array(&self, name: &str) -> Option<&XmlElement> {
        self.cell_arrays.iter().find(|array| array.has_attribute_value("Name", name))
    }
}

/// The data after the XML, which arrays point into by their offset.
pub(super) struct AppendedData<'a> {
    /// Everything after the underscore that opens the data.
    pub bytes: &'a [u8],
    /// Whether the bytes are raw, and not base64.
    pub is_raw: bool,
}

pub(super) struct VtkDocument<'a> {
    /// A scanner over only the XML, so that it counts lines without meeting binary data.
    markup: Scanner<'a>,
    pub root: XmlElement,
    pub pieces: Vec<PieceOutline>,
    /// The arrays that belong to the whole mesh.
    pub field_data: Vec<XmlElement>,
    pub appended: Option<AppendedData<'a>>,
}

impl<'a> VtkDocument<'a> {
    pub(super) fn parse(bytes: &'a [u8], progress: &'a Progress) -> Result<Self> {
        let (markup_bytes, after_markup) = bytes.split_at(markup_length(bytes));
        let markup = Scanner::new(markup_bytes, progress);
        let mut closed = ClosedElements::default();
        let mut open = xml::walk(&markup, |element, ancestors| {
            closed.add(element, ancestors.last());
            Ok(())
        })?;

        let appended_tag = open.pop_if(|element| element.name == "appendeddata");
        let appended = appended_tag.map(|tag| AppendedData {
            bytes: after_first_underscore(after_markup),
            is_raw: tag.has_attribute_value("encoding", "raw"),
        });

        // Only the root may stay open. The missing end of anything in it could have held more of the mesh.
        if open.len() > 1 {
            let error = ReadError::new("the file ends before its grid does").suspecting_cut();
            return Err(error.at(markup.place_of(markup_bytes.len().saturating_sub(1))));
        }
        let root = open.pop().unwrap_or(closed.root);
        Ok(Self { markup, root, pieces: closed.pieces, field_data: closed.field_data, appended })
    }

    /// The line of the file that `offset` is in.
    pub(super) fn place_of(&self, offset: usize) -> PlaceInFile {
        self.markup.place_of(offset)
    }

    /// Places an error at the opening tag of `element`, unless it has a place already.
    pub(super) fn locate(&self, error: ReadError, element: &XmlElement) -> ReadError {
        error.at(self.place_of(element.offset))
    }

    /// The text of `element`, as [`XmlElement::text`] gives it.
    pub(super) fn text_of(&self, element: &XmlElement) -> ElementText<'a> {
        element.text(self.markup.rest())
    }
}

/// The elements that matter, among those that have been closed so far.
#[derive(Default)]
struct ClosedElements {
    root: XmlElement,
    pieces: Vec<PieceOutline>,
    /// The arrays of the piece that is still open.
    open_piece: PieceOutline,
    field_data: Vec<XmlElement>,
}

impl ClosedElements {
    fn add(&mut self, element: XmlElement, parent: Option<&XmlElement>) {
        let parent_name = parent.map_or("", |parent| &parent.name);
        let piece = &mut self.open_piece;
        match (parent_name, element.name.as_str()) {
            (_, "vtkfile") => self.root = element,
            (_, "piece") => self.pieces.push(PieceOutline { element, ..mem::take(piece) }),
            (_, "pointdata") => piece.global_ids_name = element.attribute("GlobalIds").map(str::to_owned),
            ("points", "dataarray") if piece.points.is_none() => piece.points = Some(element),
            ("cells", "dataarray") => piece.cell_arrays.push(element),
            ("pointdata", "dataarray" | "array") => piece.point_data.push(element),
            ("celldata", "dataarray" | "array") => piece.cell_data.push(element),
            ("fielddata", "dataarray") => self.field_data.push(element),
            _ => {}
        }
    }
}

/// The length of the XML at the start of a file. It stops after the `AppendedData` tag, since raw data is not
/// XML.
fn markup_length(bytes: &[u8]) -> usize {
    let mut position = 0;
    while let Some(distance) = memchr::memchr(b'<', &bytes[position..]) {
        let tag_start = position + distance;
        let rest = &bytes[tag_start..];
        if starts_with_any_case(rest, "<AppendedData") {
            return match memchr::memchr(b'>', rest) {
                Some(bracket) => tag_start + bracket + 1,
                None => bytes.len(),
            };
        }

        // A tag within a comment does not count.
        let is_comment = rest.starts_with(b"<!--");
        let skipped = if is_comment { memchr::memmem::find(rest, b"-->").unwrap_or(rest.len()) } else { 1 };
        position = tag_start + skipped;
    }
    bytes.len()
}

fn after_first_underscore(bytes: &[u8]) -> &[u8] {
    match memchr::memchr(b'_', bytes) {
        Some(underscore) => &bytes[underscore + 1..],
        None => &[],
    }
}
