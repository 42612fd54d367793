//! The outline of a VTK XML file: its pieces, and where their arrays lie.

use std::borrow::Cow;

use crate::formats::error::{Place, ReadError, Result};
use crate::formats::scanner::{Scanner, starts_with_any_case};
use crate::formats::xml::{self, Element};
use crate::progress::Progress;

#[derive(Default)]
pub(super) struct Piece {
    pub element: Element,
    pub points: Option<Element>,
    /// Those that define the cells.
    pub cell_arrays: Vec<Element>,
    pub point_data: Vec<Element>,
    pub cell_data: Vec<Element>,
    /// The name of the array of point data that is marked as the global ids.
    pub global_ids: Option<String>,
}

pub(super) struct Document<'a> {
    /// Covers the XML, and so counts lines without meeting binary data.
    markup: Scanner<'a>,
    pub root: Element,
    pub pieces: Vec<Piece>,
    pub field_data: Vec<Element>,
    /// The `AppendedData` tag, and everything after its underscore.
    pub appended: Option<(Element, &'a [u8])>,
}

impl<'a> Document<'a> {
    pub(super) fn parse(bytes: &'a [u8], progress: &'a Progress) -> Result<Self> {
        let length = markup_length(bytes);
        let markup = Scanner::new(&bytes[..length], progress);
        let (mut root, mut pieces, mut field_data) = (Element::default(), Vec::new(), Vec::new());
        let mut piece = Piece::default();
        let mut open = xml::walk(&markup, |element, around| {
            match (around.last().map(|parent| parent.name.as_str()), element.name.as_str()) {
                (_, "vtkfile") => root = element,
                (_, "piece") => pieces.push(Piece { element, ..std::mem::take(&mut piece) }),
                (_, "pointdata") => piece.global_ids = element.attribute("GlobalIds").map(str::to_owned),
                (Some("points"), "dataarray") => drop(piece.points.get_or_insert(element)),
                (Some("cells"), "dataarray") => piece.cell_arrays.push(element),
                (Some("pointdata"), "dataarray" | "array") => piece.point_data.push(element),
                (Some("celldata"), "dataarray" | "array") => piece.cell_data.push(element),
                (Some("fielddata"), "dataarray") => field_data.push(element),
                _ => {}
            }
            Ok(())
        })?;
        let appended = open.pop_if(|element| element.name == "appendeddata").map(|tag| {
            (tag, memchr::memchr(b'_', &bytes[length..]).map_or(&[][..], |at| &bytes[length + at + 1..]))
        });
        // Only the root may stay open: the end of anything in it could have held more of the mesh.
        if open.len() > 1 {
            let error = ReadError::new("the file ends before its grid does").suspecting_cut();
            return Err(error.at(markup.place_of(length.saturating_sub(1))));
        }
        Ok(Self { markup, root: open.pop().unwrap_or(root), pieces, field_data, appended })
    }

    pub(super) fn place_of(&self, offset: usize) -> Place {
        self.markup.place_of(offset)
    }

    /// See [`Element::text`].
    pub(super) fn text_of(&self, element: &Element) -> (Cow<'a, [u8]>, usize) {
        element.text(self.markup.rest())
    }
}

/// Where the XML stops: raw data after the `AppendedData` tag is not XML.
fn markup_length(bytes: &[u8]) -> usize {
    let mut position = 0;
    while let Some(tag) = memchr::memchr(b'<', &bytes[position..]).map(|at| position + at) {
        let rest = &bytes[tag..];
        if starts_with_any_case(rest, "<AppendedData") {
            return memchr::memchr(b'>', rest).map_or(bytes.len(), |end| tag + end + 1);
        }
        let is_comment = rest.starts_with(b"<!--");
        position =
            tag + if is_comment { memchr::memmem::find(rest, b"-->").unwrap_or(rest.len()) } else { 1 };
    }
    bytes.len()
}
