//! Assembles a mesh from the pieces of a `.vtu`, or from the files that a `.pvtu` lists.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::binary_array::{Decoder, Stream};
use super::document::{Document, Piece};
use super::grid::{self, Data, Grid};
use super::{describe_other_data_set, partition, read_types, scalar_named};
use crate::formats::Reading;
use crate::formats::content::{Content, Remarks, two_dimensional};
use crate::formats::detect::Format;
use crate::formats::error::{Place, ReadError, Result, quoted};
use crate::formats::file;
use crate::formats::inclusions::Inclusions;
use crate::formats::limits;
use crate::formats::scanner::{ByteOrder, Scalar, Scanner, words};
use crate::formats::xml::Element;
use crate::mesh::Point;
use crate::progress::Progress;

pub(in crate::formats) fn read(bytes: &[u8], reading: Reading, progress: &Progress) -> Result<Content> {
    partition::join(read_grids(bytes, reading, progress)?, bytes.len(), reading)
}

fn read_grids(bytes: &[u8], reading: Reading, progress: &Progress) -> Result<Vec<Grid>> {
    let document = &Document::parse(bytes, progress)?;
    if let Some(kind) =
        document.root.attribute("type").filter(|kind| !kind.eq_ignore_ascii_case("UnstructuredGrid"))
    {
        return Err(ReadError::new(describe_other_data_set(kind.as_bytes())));
    }
    // Fields have a budget of their own, so that they cannot use up the mesh's.
    let reader = || PieceReader { document, decoder: Decoder::new(&document.root, bytes.len()), progress };
    let (mut shape, mut fields) = (reader(), reader());
    let read = |(number, piece): (usize, &Piece)| {
        let grid =
            shape.read(piece, |counts| Ok(Data { reading, ..fields.read_data(piece, counts, number == 0)? }));
        grid.map_err(|error| error.at(document.place_of(piece.element.offset)))
    };
    document.pieces.iter().enumerate().map(read).collect()
}

pub(in crate::formats) fn read_pieces(
    bytes: &[u8],
    path: Option<&Path>,
    reading: Reading,
    progress: &Progress,
) -> Result<Content> {
    let document = Document::parse(bytes, progress)?;
    if document.pieces.len() > limits::MAX_FILES {
        return Err(ReadError::new(format!("it lists more files than the limit of {}", limits::MAX_FILES)));
    }
    let (mut grids, mut inclusions) = (Vec::new(), Inclusions::beside(bytes));
    let (mut points, mut tets) = (0, 0);
    for piece in &document.pieces {
        let Some(source) = path.and_then(|path| source_of(piece, path)) else {
            let name = quoted(piece.element.attribute("Source").unwrap_or_default().as_bytes());
            let error = ReadError::new(format!("the piece {name} is missing"));
            return Err(error.at(document.place_of(piece.element.offset)));
        };
        let bytes = inclusions.read(&source, 0, progress)?;
        for grid in read_grids(&bytes, reading, progress)
            .map_err(|error| Format::VtkXml.explain(error, &bytes).in_file(&source))?
        {
            points = limits::check_count(points + grid.content.points.len(), "points")?;
            tets = limits::check_count(tets + grid.content.tets.len(), "tets")?;
            grids.push(grid);
        }
    }
    partition::join(grids, inclusions.bytes(), reading)
}

pub(in crate::formats) fn piece_files(bytes: &[u8], path: &Path) -> Vec<PathBuf> {
    let pieces =
        Document::parse(bytes, &Progress::default()).map(|document| document.pieces).unwrap_or_default();
    pieces.iter().filter_map(|piece| source_of(piece, path)).collect()
}

fn source_of(piece: &Piece, list: &Path) -> Option<PathBuf> {
    file::referred_to(list, Path::new(piece.element.attribute("Source")?))
}

struct PieceReader<'a> {
    document: &'a Document<'a>,
    decoder: Decoder,
    progress: &'a Progress,
}

/// A `DataArray`, decoded as far as text or plain binary numbers.
struct Array<'a> {
    bytes: Cow<'a, [u8]>,
    byte_order: Option<ByteOrder>,
    scalar: Scalar,
    length: usize,
    /// Where in the file its text begins, or else its tag.
    offset: usize,
}

impl<'a> PieceReader<'a> {
    /// `read_data` is given the numbers of points and cells.
    fn read(&mut self, piece: &Piece, read_data: impl FnOnce([usize; 2]) -> Result<Data>) -> Result<Grid> {
        let point_count = limits::check_count(piece.element.count("NumberOfPoints")?, "points")?;
        let cell_count = limits::check_count(piece.element.count("NumberOfCells")?, "cells")?;
        let remarks = &mut Remarks::default();
        let points = self.read_points(piece, point_count, remarks)?;
        let named = |name| piece.cell_arrays.iter().find(|array| array.has("Name", name));
        let types = self.array(named("types"), "types", cell_count, remarks)?;
        let types = self.scan(&types, |scanner| read_types(scanner, cell_count, types.scalar))?;
        let sizes = self.read_sizes(named("offsets"), cell_count, remarks)?;
        let connectivity = self.array(named("connectivity"), "connectivity", sizes.iter().sum(), remarks)?;
        let mut data = read_data([point_count, cell_count])?;
        data.remarks.add_all(std::mem::take(remarks));
        let mut sizes = sizes.into_iter();
        self.scan(&connectivity, |scanner| {
            data.into_grid(points, &types, (scanner, connectivity.scalar), |_| Ok(sizes.next().unwrap_or(0)))
        })
    }

    fn read_points(&mut self, piece: &Piece, count: usize, remarks: &mut Remarks) -> Result<Vec<Point>> {
        if piece.points.as_ref().is_some_and(|array| array.has("NumberOfComponents", "2")) {
            return Err(ReadError::new(two_dimensional()));
        }
        // More than three would pass for a surplus, and shift every coordinate.
        if let Some(Ok(components @ 4..)) =
            piece.points.as_ref().map(|array| array.count("NumberOfComponents"))
        {
            return Err(ReadError::new(format!("the points have {components} coordinates instead of 3")));
        }
        let array = self.array(piece.points.as_ref(), "Points", 3 * count, remarks)?;
        self.scan(&array, |scanner| (0..count).map(|_| scanner.point(array.scalar)).collect())
    }

    /// The number of points of each cell, from the offsets of the cells' ends.
    fn read_sizes(
        &mut self,
        element: Option<&Element>,
        count: usize,
        remarks: &mut Remarks,
    ) -> Result<Vec<usize>> {
        let array = self.array(element, "offsets", count, &mut Remarks::default())?;
        self.scan(&array, |scanner| {
            // Some writers begin with the first cell's start, as the legacy format does.
            let has_start = array.length > count && scanner.clone().integer(array.scalar, "an offset")? == 0;
            let needed = count + usize::from(has_start);
            scanner.skip(usize::from(has_start), array.scalar, "an offset")?;
            if array.length > needed {
                remarks.assume(grid::surplus("offsets", array.length, needed));
            }
            let mut start = 0;
            let mut next_size = || match scanner.integer(array.scalar, "an offset")? {
                end if end < start => {
                    Err(scanner.error(format!("the offset {end} follows the larger {start}")))
                }
                end => Ok((end - std::mem::replace(&mut start, end)) as usize),
            };
            (0..count).map(|_| next_size()).collect()
        })
    }

    /// The arrays of a piece's points and cells, and for the `first` piece the names of labels.
    fn read_data(&mut self, piece: &Piece, counts: [usize; 2], is_first: bool) -> Result<Data> {
        let mut data = Data::default();
        for (elements, is_of_points, rows) in
            [(&piece.point_data, true, counts[0]), (&piece.cell_data, false, counts[1])]
        {
            for element in elements.iter().filter(|_| rows > 0) {
                let name = quoted(element.attribute("Name").unwrap_or_default().as_bytes());
                match self.read_field(element, rows) {
                    Ok(Some(mut array)) => {
                        array.is_global_ids = is_of_points && piece.global_ids.as_ref() == Some(&array.name);
                        data.add(array, is_of_points, rows);
                    }
                    Ok(None) => {
                        data.remarks.note(format!("the array {name} holds no numbers, and was left out"))
                    }
                    Err(cause) => {
                        data.remarks.leave_out(format!("the field {name}"), cause.in_whole_file())?
                    }
                }
            }
        }
        let is_wanted =
            |element: &&Element| is_first && element.attribute("Name").is_some_and(grid::names_labels);
        for element in self.document.field_data.iter().filter(is_wanted) {
            let rows = element.count("NumberOfTuples").unwrap_or(1);
            data.label_names.extend(self.read_field(element, rows).ok().flatten());
        }
        Ok(data)
    }

    /// `None` for strings.
    fn read_field(&mut self, element: &Element, rows: usize) -> Result<Option<grid::Array>> {
        if element.has("type", "String") {
            return Ok(None);
        }
        let mut read = || {
            let given = element.attribute("NumberOfComponents").filter(|given| !given.is_empty());
            let components = given.map_or(Ok(1), |_| element.count("NumberOfComponents"))?;
            let components = limits::check_components(components as i64)?;
            let array = self.decode(element, rows.saturating_mul(components))?;
            let mut values = self.scan(&array, |scanner| scanner.reals(array.length, array.scalar))?;
            if element.has("type", "Bit") && array.byte_order.is_some() {
                values = super::unpack_bits(&values, rows * components);
            }
            let name = element.attribute("Name").unwrap_or_default().to_owned();
            let is_integer = !matches!(array.scalar, Scalar::Float(_));
            Ok(Some(grid::Array { name, components, values, is_integer, is_global_ids: false }))
        };
        read().map_err(|error: ReadError| error.at(self.document.place_of(element.offset)))
    }

    /// Decodes an array that must have `needed` values. VTK passes over any more, and so do we.
    fn array(
        &mut self,
        element: Option<&Element>,
        name: &str,
        needed: usize,
        remarks: &mut Remarks,
    ) -> Result<Array<'a>> {
        let Some(element) = element.filter(|_| needed > 0) else {
            let empty =
                Array { bytes: Cow::default(), byte_order: None, scalar: Scalar::INT, length: 0, offset: 0 };
            return if needed == 0 {
                Ok(empty)
            } else {
                Err(ReadError::new(format!("the piece has no {name} array")))
            };
        };
        let checked = self.decode(element, needed).and_then(|array| {
            if array.length < needed {
                return Err(ReadError::new(format!(
                    "the {name} array has {} values instead of {needed}",
                    array.length
                )));
            }
            if array.length > needed {
                remarks.assume(grid::surplus(name, array.length, needed));
            }
            Ok(array)
        });
        checked.map_err(|error| error.at(self.document.place_of(element.offset)))
    }

    fn decode(&mut self, element: &Element, needed: usize) -> Result<Array<'a>> {
        let kind = element.attribute("type").unwrap_or_default().as_bytes();
        let scalar = scalar_named(kind)
            .ok_or_else(|| ReadError::new(format!("{} is not a type of number", quoted(kind))))?;
        let needed = needed.saturating_mul(scalar.size());
        let (text, offset) = self.document.text_of(element);
        let bytes = if element.has("format", "appended") {
            let missing = || ReadError::new("this array's appended data is missing").suspecting_cut();
            let (tag, data) = self.document.appended.as_ref().ok_or_else(missing)?;
            let data = data.get(element.count("offset")?..).ok_or_else(missing)?;
            self.decoder.decode(Stream::new(data, !tag.has("encoding", "raw")), needed)?
        } else if element.has("format", "binary") {
            Cow::Owned(self.decoder.decode(Stream::new(&text, true), needed)?.into_owned())
        } else {
            return Ok(Array { length: words(&text).count(), bytes: text, byte_order: None, scalar, offset });
        };
        let byte_order = Some(self.decoder.byte_order);
        Ok(Array { length: bytes.len() / scalar.size(), bytes, byte_order, scalar, offset: element.offset })
    }

    /// Runs `read` over an array's values, and turns a place among them into a line of the file.
    fn scan<T>(&self, array: &Array, read: impl FnOnce(&mut Scanner) -> Result<T>) -> Result<T> {
        let mut scanner = Scanner::new(&array.bytes, self.progress);
        scanner.byte_order = array.byte_order;
        read(&mut scanner).map_err(|error| {
            error.moved(|within| match (self.document.place_of(array.offset), within) {
                (Place::Line(first), Some(Place::Line(line))) => Place::Line(first + line - 1),
                (start, _) => start,
            })
        })
    }
}
