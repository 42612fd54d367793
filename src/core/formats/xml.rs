//! Walks through XML, and keeps the offset of every tag and stretch of text. VTK and FEBio files use it.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::error::{PlaceInFile, ReadError, Result, quoted};
use super::scanner::{Scanner, is_blank};
use super::{encoding, number};

/// How deeply elements may nest. No mesh needs more, and it bounds what a file of opening tags can cost.
const MAX_DEPTH: usize = 256;

/// An XML element, without its child elements.
#[derive(Clone, Default)]
pub(super) struct XmlElement {
    /// The name of its tag, in lower case.
    pub name: String,
    /// The offset of its opening tag in the file.
    pub offset: usize,
    /// The name and the value of each attribute.
    attributes: Vec<(String, String)>,
    /// Where the stretches of text directly inside it lie in the file.
    text_ranges: Vec<Range<usize>>,
}

/// The text between an element's tags.
pub(super) struct ElementText<'a> {
    pub bytes: Cow<'a, [u8]>,
    /// Where the text starts in the document.
    pub offset: usize,
}

impl XmlElement {
    /// Parses an opening `tag`. It takes the file's own bytes, so that names in Latin-1 keep their letters.
    fn from_tag(name: &str, tag: &[u8], offset: usize) -> Self {
        let between_brackets = encoding::text(&tag[1..tag.len() - 1]);
        let inside = between_brackets.strip_suffix('/').unwrap_or(&between_brackets);
        let name_length = inside.find(char::is_whitespace).unwrap_or(inside.len());

        let mut attributes = Vec::new();
        for attribute in BytesStart::from_content(inside, name_length).html_attributes().flatten() {
            let value = unescape(&attribute.value).unwrap_or(Cow::Borrowed(&attribute.value));
            attributes.push((attribute.key.into_inner().to_owned(), value.into_owned()));
        }
        Self { name: name.to_ascii_lowercase(), offset, attributes, text_ranges: Vec::new() }
    }

    /// The trimmed value of the attribute with this name, in any case.
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name))?;
        Some(value.trim())
    }

    /// Whether the attribute `name` has this `value`, in any case.
    pub(super) fn has_attribute_value(&self, name: &str, value: &str) -> bool {
        self.attribute(name).is_some_and(|given| given.eq_ignore_ascii_case(value))
    }

    /// The value of an attribute that must be there, and must be a whole number that is not negative.
    pub(super) fn count_attribute(&self, name: &str) -> Result<usize> {
        let Some(given) = self.attribute(name) else {
            return Err(ReadError::new(format!("the attribute {name} is missing")));
        };
        if let Some(integer) = number::integer(given.as_bytes())
            && let Ok(count) = usize::try_from(integer)
        {
            return Ok(count);
        }
        Err(ReadError::new(format!("{name} is {}, which is not a count", quoted(given.as_bytes()))))
    }

    /// The element's own text in the document `bytes`. Comments and child elements within it leave only their
    /// line breaks, so that lines can still be counted.
    pub(super) fn text<'a>(&self, bytes: &'a [u8]) -> ElementText<'a> {
        let mut stretches = self.text_ranges.iter().filter(|&range| !is_all_blank(&bytes[range.clone()]));
        let Some(first) = stretches.next() else {
            return ElementText { bytes: Cow::default(), offset: self.offset };
        };

        let mut text = Cow::Borrowed(&bytes[first.clone()]);
        let mut previous_end = first.end;
        for stretch in stretches {
            let gap = &bytes[previous_end..stretch.start];
            text.to_mut().extend(gap.iter().filter(|&&byte| byte == b'\n'));
            text.to_mut().extend(&bytes[stretch.clone()]);
            previous_end = stretch.end;
        }
        ElementText { bytes: text, offset: first.start }
    }
}

/// Walks through the document that `markup` scans, and calls `on_close` for each element when it ends. The
/// second argument of `on_close` is the element's ancestors, outermost first.
///
/// Returns the elements that the document leaves open.
pub(super) fn walk(
    markup: &Scanner,
    mut on_close: impl FnMut(XmlElement, &[XmlElement]) -> Result<()>,
) -> Result<Vec<XmlElement>> {
    let bytes = markup.rest();
    let text = as_text(bytes);
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;

    let mut open: Vec<XmlElement> = Vec::new();
    let mut reporter = markup.clone();
    loop {
        let start = reader.buffer_position() as usize;
        reporter.seek(start);
        reporter.report_progress()?;
        let event = reader
            .read_event()
            .map_err(|cause| broken_xml_error(&cause, markup.place_of(reader.error_position() as usize)))?;
        let end = reader.buffer_position() as usize;

        match event {
            Event::Start(tag) => {
                if open.len() == MAX_DEPTH {
                    let message = format!("the XML is nested deeper than the limit of {MAX_DEPTH}");
                    return Err(ReadError::new(message).at(markup.place_of(start)));
                }
                open.push(XmlElement::from_tag(tag.name().into_inner(), &bytes[start..end], start));
            }
            Event::End(_) => {
                if let Some(element) = open.pop() {
                    let offset = element.offset;
                    on_close(element, &open).map_err(|error| error.at(markup.place_of(offset)))?;
                }
            }
            Event::Eof => return Ok(open),
            other => {
                if let Some(parent) = open.last_mut()
                    && let Some(range) = text_range(&other, start..end, bytes)
                {
                    parent.text_ranges.push(range);
                }
            }
        }
    }
}

/// Where the text of an `event` lies, if it has any worth keeping. The event covers `span` of the `bytes`.
fn text_range(event: &Event, span: Range<usize>, bytes: &[u8]) -> Option<Range<usize>> {
    match event {
        // A list of a million child elements has a million line breaks between them, which are of no use.
        Event::Text(_) if is_all_blank(&bytes[span.clone()]) => None,
        Event::Text(_) | Event::GeneralRef(_) => Some(span),
        Event::CData(_) => Some(span.start + "<![CDATA[".len()..span.end - "]]>".len()),
        _ => None,
    }
}

fn broken_xml_error(cause: &quick_xml::Error, place: PlaceInFile) -> ReadError {
    let error = ReadError::new(format!("the XML is broken: {}", cause.to_string().escape_debug())).at(place);
    if matches!(cause, quick_xml::Error::Syntax(_)) { error.suspecting_cut() } else { error }
}

fn is_all_blank(bytes: &[u8]) -> bool {
    bytes.iter().copied().all(is_blank)
}

/// The document as the string that the parser needs, with every offset the same as in `bytes`.
///
/// Latin-1 can occur only in names and comments, so its letters are replaced by question marks. So is a
/// byte-order mark, which the parser would drop, shifting the offsets.
fn as_text(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes)
        && !text.starts_with('\u{FEFF}')
    {
        return Cow::Borrowed(text);
    }
    bytes.iter().map(|&byte| if byte.is_ascii() { char::from(byte) } else { '?' }).collect()
}
