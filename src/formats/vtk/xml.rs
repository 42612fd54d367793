//! Assembles a mesh from the pieces of a `.vtu`, or from the files that a `.pvtu` lists.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::binary_array::{Decoder, Stream};
use super::document::{Document, Element, Piece};
use super::{describe_other_data_set, scalar_named, shape_of};
use crate::formats::content::{Cells, Content};
use crate::formats::error::{Place, ReadError, Result, quoted};
use crate::formats::numbering::Numbering;
use crate::formats::scanner::{ByteOrder, Scalar, Scanner, words};
use crate::formats::{encoding, file, limits};
use crate::mesh::Point;
use crate::progress::Progress;

pub(in crate::formats) fn read(bytes: &[u8], progress: &Progress) -> Result<Content> {
    let document = &Document::parse(bytes, progress)?;
    if let Some(kind) =
        document.root.attribute("type").filter(|kind| !kind.eq_ignore_ascii_case("UnstructuredGrid"))
    {
        return Err(ReadError::new(describe_other_data_set(kind.as_bytes())));
    }
    let mut reader = PieceReader { document, decoder: Decoder::new(&document.root, bytes.len()), progress };
    let mut content = Content::default();
    for piece in &document.pieces {
        let added = reader.read(piece).and_then(|part| content.append(part));
        added.map_err(|error| error.at(document.place_of(piece.element.offset)))?;
    }
    Ok(content)
}

pub(in crate::formats) fn read_pieces(
    bytes: &[u8],
    path: Option<&Path>,
    progress: &Progress,
) -> Result<Content> {
    let document = Document::parse(bytes, progress)?;
    if document.pieces.len() > limits::MAX_FILES {
        return Err(ReadError::new(format!("it lists more files than the limit of {}", limits::MAX_FILES)));
    }
    let mut content = Content::default();
    for piece in &document.pieces {
        let Some(source) = path.and_then(|path| source_of(piece, path)) else {
            let name = quoted(piece.element.attribute("Source").unwrap_or_default().as_bytes());
            let error = ReadError::new(format!("the piece {name} is missing"));
            return Err(error.at(document.place_of(piece.element.offset)));
        };
        let part = file::read(&source, progress).and_then(|bytes| read(&encoding::decode(&bytes), progress));
        content.append(part.map_err(|error| error.in_file(&source))?)?;
    }
    Ok(content)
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
    fn read(&mut self, piece: &Piece) -> Result<Content> {
        let point_count = limits::check_count(piece.element.count("NumberOfPoints")?, "points")?;
        let cell_count = limits::check_count(piece.element.count("NumberOfCells")?, "cells")?;
        let points = if point_count == 0 { Vec::new() } else { self.read_points(piece, point_count)? };
        let numbering = Numbering::Consecutive { first: 0, count: point_count };
        if cell_count == 0 {
            return Cells::default().resolve(points, numbering, |error, _| error);
        }
        let named = |name| piece.cell_arrays.iter().find(|array| array.has("Name", name));
        let types = self.array(named("types"), "types", cell_count, 0)?;
        let shapes = self.scan(&types, |scanner| {
            (0..cell_count)
                .map(|_| scanner.integer(types.scalar, "a cell type").map(shape_of))
                .collect::<Result<Vec<_>>>()
        })?;
        let sizes = self.read_sizes(named("offsets"), cell_count)?;
        let connectivity = self.array(named("connectivity"), "connectivity", sizes.iter().sum(), 0)?;
        self.scan(&connectivity, |scanner| {
            let mut cells = Cells::default();
            for (shape, nodes) in shapes.into_iter().zip(sizes) {
                cells.read(scanner, shape, nodes, connectivity.scalar)?;
            }
            cells.resolve_in(scanner, points, numbering)
        })
    }

    fn read_points(&mut self, piece: &Piece, count: usize) -> Result<Vec<Point>> {
        if piece.points.as_ref().is_some_and(|array| array.has("NumberOfComponents", "2")) {
            return Err(ReadError::new(crate::formats::content::two_dimensional()));
        }
        let array = self.array(piece.points.as_ref(), "Points", 3 * count, 0)?;
        self.scan(&array, |scanner| (0..count).map(|_| scanner.point(array.scalar)).collect())
    }

    /// The number of points of each cell, from the offsets of the cells' ends.
    fn read_sizes(&mut self, element: Option<&Element>, count: usize) -> Result<Vec<usize>> {
        let array = self.array(element, "offsets", count, 1)?;
        self.scan(&array, |scanner| {
            // Some writers begin with the first cell's start, as the legacy format does.
            if array.length > count && scanner.clone().integer(array.scalar, "an offset")? == 0 {
                scanner.skip(1, array.scalar, "an offset")?;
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

    /// Decodes an array that must have `needed` values, and may have `spare` more.
    fn array(
        &mut self,
        element: Option<&Element>,
        name: &str,
        needed: usize,
        spare: usize,
    ) -> Result<Array<'a>> {
        let element = element.ok_or_else(|| ReadError::new(format!("the piece has no {name} array")))?;
        let checked = self.decode(element, needed + spare).and_then(|array| match array.length {
            length if (needed..=needed + spare).contains(&length) => Ok(array),
            length => {
                Err(ReadError::new(format!("the {name} array has {length} values instead of {needed}")))
            }
        });
        checked.map_err(|error| error.at(self.document.place_of(element.offset)))
    }

    fn decode(&mut self, element: &Element, most: usize) -> Result<Array<'a>> {
        let kind = element.attribute("type").unwrap_or_default().as_bytes();
        let scalar = scalar_named(kind)
            .ok_or_else(|| ReadError::new(format!("{} is not a type of number", quoted(kind))))?;
        let most = most.saturating_mul(scalar.size());
        let (text, offset) = self.document.text_of(element);
        let bytes = if element.has("format", "appended") {
            let missing = || ReadError::new("the file is cut short: this array's appended data is missing");
            let (tag, data) = self.document.appended.as_ref().ok_or_else(missing)?;
            let data = data.get(element.count("offset")?..).ok_or_else(missing)?;
            self.decoder.decode(Stream::new(data, !tag.has("encoding", "raw")), most)?
        } else if element.has("format", "binary") {
            Cow::Owned(self.decoder.decode(Stream::new(&text, true), most)?.into_owned())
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
