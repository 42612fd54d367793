//! Walks through XML, with the offset of every tag and stretch of text.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::error::{ReadError, Result, quoted};
use super::scanner::{Scanner, is_blank};
use super::{encoding, number};

/// Deeper than any mesh nests, and a bound on what a file of opening tags can cost.
const MAX_DEPTH: usize = 256;

/// A tag. Its name is in lower case.
#[derive(Clone, Default)]
pub(super) struct Element {
    pub name: String,
    pub offset: usize,
    attributes: Vec<(String, String)>,
    /// The stretches of text directly inside it.
    text: Vec<Range<usize>>,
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

    /// Its own text in the document `bytes`, and the offset where that starts. Comments and child elements
    /// leave only their line breaks.
    pub(super) fn text<'a>(&self, bytes: &'a [u8]) -> (Cow<'a, [u8]>, usize) {
        let mut filled =
            self.text.iter().filter(|&range| !bytes[range.clone()].iter().copied().all(is_blank));
        let Some(first) = filled.next() else { return (Cow::default(), self.offset) };
        let (mut text, mut end) = (Cow::Borrowed(&bytes[first.clone()]), first.end);
        for range in filled {
            text.to_mut().extend(bytes[end..range.start].iter().filter(|&&byte| byte == b'\n'));
            text.to_mut().extend(&bytes[range.clone()]);
            end = range.end;
        }
        (text, first.start)
    }

    /// From the file's own bytes, so that names in Latin-1 keep their letters.
    fn new(name: &str, tag: &[u8], offset: usize) -> Self {
        let inside = encoding::text(&tag[1..tag.len() - 1]);
        let inside = inside.strip_suffix('/').unwrap_or(&inside);
        let tag = BytesStart::from_content(inside, inside.find(char::is_whitespace).unwrap_or(inside.len()));
        let attributes = tag.html_attributes().flatten().map(|attribute| {
            let value =
                quick_xml::escape::unescape(&attribute.value).unwrap_or(Cow::Borrowed(&attribute.value));
            (attribute.key.0.to_owned(), value.into_owned())
        });
        Self { name: name.to_ascii_lowercase(), offset, attributes: attributes.collect(), text: Vec::new() }
    }
}

/// Hands each element of the document under `markup` to `close` when it ends, with those around it,
/// outermost first. Returns the elements that the document leaves open.
pub(super) fn walk(
    markup: &Scanner,
    mut close: impl FnMut(Element, &[Element]) -> Result<()>,
) -> Result<Vec<Element>> {
    let bytes = markup.rest();
    let text = as_text(bytes);
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut open, mut watch): (Vec<Element>, _) = (Vec::new(), markup.clone());
    loop {
        let start = reader.buffer_position() as usize;
        watch.seek(start);
        watch.report()?;
        let event = reader.read_event().map_err(|cause| {
            let error = ReadError::new(format!("the XML is broken: {}", cause.to_string().escape_debug()));
            let error = error.at(markup.place_of(reader.error_position() as usize));
            if matches!(cause, quick_xml::Error::Syntax(_)) { error.suspecting_cut() } else { error }
        })?;
        let end = reader.buffer_position() as usize;
        let depth = open.len();
        match (event, open.last_mut()) {
            (Event::Start(_), _) if depth == MAX_DEPTH => {
                let message = format!("the XML is nested deeper than the limit of {MAX_DEPTH}");
                return Err(ReadError::new(message).at(markup.place_of(start)));
            }
            (Event::Start(tag), _) => open.push(Element::new(tag.name().0, &bytes[start..end], start)),
            (Event::End(_), _) => {
                if let Some(element) = open.pop() {
                    let offset = element.offset;
                    close(element, &open).map_err(|error| error.at(markup.place_of(offset)))?;
                }
            }
            // A list of a million nodes has a million line breaks of its own, which are no use.
            (Event::Text(_), Some(_)) if bytes[start..end].iter().copied().all(is_blank) => {}
            (Event::Text(_) | Event::GeneralRef(_), Some(parent)) => parent.text.push(start..end),
            (Event::CData(_), Some(parent)) => parent.text.push(start + "<![CDATA[".len()..end - "]]>".len()),
            (Event::Eof, _) => return Ok(open),
            _ => {}
        }
    }
}

/// Latin-1 can occur only in names and comments, so it is blotted out, which keeps every offset.
fn as_text(bytes: &[u8]) -> Cow<'_, str> {
    let blot = |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '?' };
    // The parser would drop a byte-order mark, and shift the offsets.
    let text = str::from_utf8(bytes).ok().filter(|text| !text.starts_with('\u{FEFF}'));
    text.map_or_else(|| bytes.iter().map(blot).collect(), Cow::Borrowed)
}
