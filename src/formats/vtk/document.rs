//! The outline of a VTK XML file: its pieces, and where the arrays of their geometry lie.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use crate::formats::error::{Place, ReadError, Result, quoted};
use crate::formats::number;
use crate::formats::scanner::{Scanner, is_blank, starts_with_any_case};
use crate::progress::Progress;

/// A tag. Names are in lower case.
#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    pub offset: usize,
    attributes: Vec<(String, String)>,
    /// The stretches of text directly inside it.
    text: Vec<Range<usize>>,
}

pub(super) struct Piece {
    pub element: Element,
    pub points: Option<Element>,
    pub cell_arrays: Vec<Element>,
}

pub(super) struct Document<'a> {
    /// Covers the XML, and so counts lines without meeting binary data.
    markup: Scanner<'a>,
    pub root: Element,
    pub pieces: Vec<Piece>,
    /// The `AppendedData` tag, and everything after its underscore.
    pub appended: Option<(Element, &'a [u8])>,
}

impl Element {
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
    }

    pub(super) fn has(&self, name: &str, value: &str) -> bool {
        self.attribute(name).is_some_and(|given| given.eq_ignore_ascii_case(value))
    }

    pub(super) fn count(&self, name: &str) -> Result<usize> {
        let given =
            self.attribute(name).ok_or_else(|| ReadError::new(format!("the attribute {name} is missing")))?;
        let count = number::integer(given.as_bytes()).and_then(|count| usize::try_from(count).ok());
        count.ok_or_else(|| {
            ReadError::new(format!("{name} is {}, which is not a count", quoted(given.as_bytes())))
        })
    }

    fn new(tag: &BytesStart, offset: usize) -> Self {
        let attributes = tag.html_attributes().flatten().map(|attribute| {
            let value =
                quick_xml::escape::unescape(&attribute.value).unwrap_or(Cow::Borrowed(&attribute.value));
            (attribute.key.0.to_owned(), value.into_owned())
        });
        Self {
            name: tag.name().0.to_ascii_lowercase(),
            offset,
            attributes: attributes.collect(),
            text: Vec::new(),
        }
    }
}

impl<'a> Document<'a> {
    pub(super) fn parse(bytes: &'a [u8], progress: &'a Progress) -> Result<Self> {
        let length = markup_length(bytes);
        let markup = Scanner::new(&bytes[..length], progress);
        let mut document = Self { markup, root: Element::default(), pieces: Vec::new(), appended: None };
        let text = as_text(&bytes[..length]);
        let mut reader = Reader::from_str(&text);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        let mut open: Vec<Element> = Vec::new();
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event().map_err(|error| {
                let message = format!("the XML is broken or cut short: {}", error.to_string().escape_debug());
                ReadError::new(message).at(document.place_of(reader.error_position() as usize))
            })?;
            let end = reader.buffer_position() as usize;
            match (event, open.last_mut()) {
                (Event::Start(tag), _) => open.push(document.open(Element::new(&tag, start))),
                (Event::End(_), _) => document.close(&mut open),
                (Event::Text(_), Some(parent)) => parent.text.push(start..end),
                (Event::CData(_), Some(parent)) => {
                    parent.text.push(start + "<![CDATA[".len()..end - "]]>".len())
                }
                (Event::Eof, _) => break,
                _ => {}
            }
        }
        if let Some(tag) = open.pop_if(|element| element.name == "appendeddata") {
            let data = memchr::memchr(b'_', &bytes[length..]).map_or(&[][..], |at| &bytes[length + at + 1..]);
            document.appended = Some((tag, data));
        }
        // Only the root may stay open: the end of anything in it could have held more of the mesh.
        if open.len() > 1 {
            let message = "the file is cut short: it ends before its grid does";
            return Err(ReadError::new(message).at(document.place_of(length.saturating_sub(1))));
        }
        document.close(&mut open);
        Ok(document)
    }

    pub(super) fn place_of(&self, offset: usize) -> Place {
        self.markup.place_of(offset)
    }

    /// An element's own text, and the offset where it starts. Comments and child elements leave only
    /// their line breaks.
    pub(super) fn text_of(&self, element: &Element) -> (Cow<'a, [u8]>, usize) {
        let bytes = self.markup.rest();
        let mut filled =
            element.text.iter().filter(|&range| !bytes[range.clone()].iter().copied().all(is_blank));
        let Some(first) = filled.next() else { return (Cow::default(), element.offset) };
        let (mut text, mut end) = (Cow::Borrowed(&bytes[first.clone()]), first.end);
        for range in filled {
            text.to_mut().extend(bytes[end..range.start].iter().filter(|&&byte| byte == b'\n'));
            text.to_mut().extend(&bytes[range.clone()]);
            end = range.end;
        }
        (text, first.start)
    }

    fn open(&mut self, mut element: Element) -> Element {
        if element.name == "piece" {
            let attributes = std::mem::take(&mut element.attributes);
            let element = Element { offset: element.offset, attributes, ..Element::default() };
            self.pieces.push(Piece { element, points: None, cell_arrays: Vec::new() });
        }
        element
    }

    fn close(&mut self, open: &mut Vec<Element>) {
        let Some(element) = open.pop() else { return };
        match (open.last().map(|parent| parent.name.as_str()), element.name.as_str(), self.pieces.last_mut())
        {
            (_, "vtkfile", _) => self.root = element,
            (Some("points"), "dataarray", Some(piece)) => drop(piece.points.get_or_insert(element)),
            (Some("cells"), "dataarray", Some(piece)) => piece.cell_arrays.push(element),
            _ => {}
        }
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

/// Latin-1 can occur only in names and comments, so it is blotted out, which keeps every offset.
fn as_text(bytes: &[u8]) -> Cow<'_, str> {
    let blot = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '?' };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(blot).collect(), Cow::Borrowed)
}
