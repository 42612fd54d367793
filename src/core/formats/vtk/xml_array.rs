//! Decodes the `DataArray` elements of a VTK XML file, whether their values are text, base64 or appended.

use std::borrow::Cow;

use super::binary_array::BinaryDecoder;
use super::byte_stream::ByteStream;
use super::data_array::{DataArray, surplus_warning};
use super::data_types::{scalar_named, unpack_bits};
use super::document::VtkDocument;
use crate::formats::error::{PlaceInFile, ReadError, Result, quoted};
use crate::formats::limits;
use crate::formats::remarks::Remarks;
use crate::formats::scanner::{ByteOrder, Scalar, Scanner, words};
use crate::formats::xml::XmlElement;
use crate::progress::Progress;

/// An array that has been decoded as far as text or plain binary numbers, which a [`Scanner`] can read.
pub(super) struct DecodedArray<'a> {
    bytes: Cow<'a, [u8]>,
    /// The byte order if the values are binary, and `None` if they are text.
    byte_order: Option<ByteOrder>,
    pub scalar: Scalar,
    /// The number of values.
    pub length: usize,
    /// The offset in the file of its text, or of its tag if it is binary.
    offset: usize,
}

impl DecodedArray<'_> {
    fn empty() -> Self {
        Self { bytes: Cow::default(), byte_order: None, scalar: Scalar::INT, length: 0, offset: 0 }
    }
}

/// Decodes arrays of one document. Each reader has its own limit on what its binary arrays may expand to.
pub(super) struct ArrayReader<'a> {
    document: &'a VtkDocument<'a>,
    binary_decoder: BinaryDecoder,
    progress: &'a Progress,
}

impl<'a> ArrayReader<'a> {
    pub(super) fn new(document: &'a VtkDocument<'a>, file_bytes: usize, progress: &'a Progress) -> Self {
        Self { document, binary_decoder: BinaryDecoder::new(&document.root, file_bytes), progress }
    }

    /// Decodes an array that the mesh is built from, which must have `needed` values. VTK ignores any further
    /// values, so they give only a warning. The array may be missing if no values are needed.
    pub(super) fn decode_required(
        &mut self,
        element: Option<&XmlElement>,
        name: &str,
        needed: usize,
        remarks: &mut Remarks,
    ) -> Result<DecodedArray<'a>> {
        if needed == 0 {
            return Ok(DecodedArray::empty());
        }
        let Some(element) = element else {
            return Err(ReadError::new(format!("the piece has no {name} array")));
        };

        let array = self.decode(element, needed).map_err(|error| self.document.locate(error, element))?;
        let given = array.length;
        if given < needed {
            let error = ReadError::new(format!("the {name} array has {given} values instead of {needed}"));
            return Err(self.document.locate(error, element));
        }
        if given > needed {
            remarks.warn(surplus_warning(name, given, needed));
        }
        Ok(array)
    }

    /// Reads an array of data that should have so many `rows`. An array of strings gives `None`.
    pub(super) fn read_data_array(&mut self, element: &XmlElement, rows: usize) -> Result<Option<DataArray>> {
        if element.has_attribute_value("type", "String") {
            return Ok(None);
        }
        let array = self.read_numbers(element, rows).map_err(|error| self.document.locate(error, element))?;
        Ok(Some(array))
    }

    fn read_numbers(&mut self, element: &XmlElement, rows: usize) -> Result<DataArray> {
        let components = match element.attribute("NumberOfComponents") {
            None | Some("") => 1,
            Some(_) => limits::check_components(element.count_attribute("NumberOfComponents")? as i64)?,
        };
        let array = self.decode(element, rows.saturating_mul(components))?;
        let mut values = self.scan(&array, |scanner| scanner.reals(array.length, array.scalar))?;
        if element.has_attribute_value("type", "Bit") && array.byte_order.is_some() {
            values = unpack_bits(&values, rows * components);
        }

        let name = element.attribute("Name").unwrap_or_default().to_owned();
        Ok(DataArray { name, components, values, is_integer: !array.scalar.is_float(), is_global_ids: false })
    }

    /// Calls `read` with a scanner over an array's values, and gives an error its place in the file.
    pub(super) fn scan<T>(
        &self,
        array: &DecodedArray,
        read: impl FnOnce(&mut Scanner) -> Result<T>,
    ) -> Result<T> {
        let mut scanner = Scanner::new(&array.bytes, self.progress);
        scanner.byte_order = array.byte_order;
        read(&mut scanner).map_err(|error| self.move_into_file(error, array))
    }

    /// Turns the place of an error within an array into a line of the file. An error in binary values gets
    /// the line of the array's tag.
    fn move_into_file(&self, error: ReadError, array: &DecodedArray) -> ReadError {
        let start = self.document.place_of(array.offset);
        if let PlaceInFile::Line(first_line) = start
            && let Some(line_in_array) = error.line()
        {
            return error.moved_to(PlaceInFile::Line(first_line + line_in_array - 1));
        }
        error.moved_to(start)
    }

    /// Decodes an array of which the mesh has no use for more than `needed` values.
    fn decode(&mut self, element: &XmlElement, needed: usize) -> Result<DecodedArray<'a>> {
        let type_name = element.attribute("type").unwrap_or_default().as_bytes();
        let Some(scalar) = scalar_named(type_name) else {
            return Err(ReadError::new(format!("{} is not a type of number", quoted(type_name))));
        };
        let needed_bytes = needed.saturating_mul(scalar.size());

        let text = self.document.text_of(element);
        let bytes = if element.has_attribute_value("format", "appended") {
            let stream = self.appended_stream(element)?;
            self.binary_decoder.decode(stream, needed_bytes)?
        } else if element.has_attribute_value("format", "binary") {
            let decoded = self.binary_decoder.decode(ByteStream::base64(&text.bytes), needed_bytes)?;
            Cow::Owned(decoded.into_owned())
        } else {
            let length = words(&text.bytes).count();
            return Ok(DecodedArray {
                bytes: text.bytes,
                byte_order: None,
                scalar,
                length,
                offset: text.offset,
            });
        };

        let length = bytes.len() / scalar.size();
        let byte_order = Some(self.binary_decoder.byte_order);
        Ok(DecodedArray { bytes, byte_order, scalar, length, offset: element.offset })
    }

    /// The appended data, from the offset that an array's `element` gives.
    fn appended_stream(&self, element: &XmlElement) -> Result<ByteStream<'a>> {
        let missing = || ReadError::new("this array's appended data is missing").suspecting_cut();
        let appended = self.document.appended.as_ref().ok_or_else(missing)?;
        let offset = element.count_attribute("offset")?;
        let bytes = appended.bytes.get(offset..).ok_or_else(missing)?;
        Ok(if appended.is_raw { ByteStream::raw(bytes) } else { ByteStream::base64(bytes) })
    }
}
