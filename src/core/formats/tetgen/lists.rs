//! Reads one `.node`, `.ele` or `.face` file. Each is a header line and then a list of numbered records.

use super::records::{AttributeColumns, RecordLayout, read_records};
use crate::formats::cells::{Cells, ParsedCell};
use crate::formats::content::check_dimension;
use crate::formats::error::Result;
use crate::formats::number;
use crate::formats::numbering::{Numbering, TaggedPoints};
use crate::formats::scanner::{Scalar, Scanner, words};
use crate::formats::shape::CellShape;
use crate::mesh::Point;

/// A face of second order has at least this many numbers: its own, those of six points, and a marker.
const SECOND_ORDER_FACE_WIDTH: usize = 8;

/// What a `.node` file holds.
pub(super) struct NodeList {
    pub points: Vec<Point>,
    pub numbering: Numbering,
    pub columns: AttributeColumns,
    /// Whether the last of the columns holds boundary markers.
    pub has_markers: bool,
}

/// What an `.ele` file holds.
pub(super) struct TetList {
    pub cells: Cells,
    pub columns: AttributeColumns,
}

pub(super) fn read_nodes(scanner: &mut Scanner) -> Result<NodeList> {
    let [count, dimension, attribute_count, marker_count] = read_header(scanner, [0, 3, 0, 0])?;
    check_dimension(dimension).map_err(|error| scanner.locate(error))?;

    let extra = attribute_count.saturating_add(marker_count);
    let layout = RecordLayout { what: "points", required: 4, extra };
    let mut nodes = TaggedPoints::default();
    let columns = read_records(scanner, count, layout, |scanner| {
        let tag = scanner.text_integer("a point's number")?;
        nodes.add_tag(tag, scanner);
        nodes.points.push(scanner.point(Scalar::DOUBLE)?);
        Ok(())
    })?;

    let has_markers = marker_count > 0 && columns.count() as i64 == extra;
    let numbering = nodes.numbering(scanner)?;
    Ok(NodeList { points: nodes.points, numbering, columns, has_markers })
}

pub(super) fn read_tets(scanner: &mut Scanner) -> Result<TetList> {
    let [count, node_count, attribute_count] = read_header(scanner, [0, 4, 0])?;
    let shape = match node_count {
        4 | 10 => CellShape::Tet,
        3 | 6 => CellShape::Surface,
        _ => return Err(scanner.error(format!("a tet has 4 or 10 points, not {node_count}"))),
    };
    let node_count = node_count as usize;

    let layout = RecordLayout { what: "tets", required: 1 + node_count, extra: attribute_count };
    let mut cells = Cells::default();
    let columns = read_records(scanner, count, layout, |scanner| {
        scanner.text_integer("a tet's number")?;
        cells.read(scanner, shape, node_count, Scalar::INT, 0)
    })?;
    Ok(TetList { cells, columns })
}

/// Reads the triangles of a `.face` file with their markers. A file without markers gives no triangles.
pub(super) fn read_faces(scanner: &mut Scanner) -> Result<Cells> {
    let [count, marker_count] = read_header(scanner, [0, 0])?;
    let mut cells = Cells::default();
    if marker_count == 0 {
        return Ok(cells);
    }

    // The header does not tell of the three more points at second order, nor of the two tets that may follow
    // the marker. So the length of the first record decides.
    let first_line = scanner.clone().line().unwrap_or_default();
    let node_count = if words(first_line).count() >= SECOND_ORDER_FACE_WIDTH { 6 } else { 3 };

    let layout = RecordLayout { what: "faces", required: node_count + 2, extra: 0 };
    read_records(scanner, count, layout, |scanner| {
        scanner.text_integer("a face's number")?;
        let face = ParsedCell::read(scanner, CellShape::Triangle, node_count, Scalar::INT)?;
        let marker = scanner.text_integer("a boundary marker")?;
        cells.add(face, marker, 0);
        Ok(())
    })?;
    Ok(cells)
}

/// Reads the numbers of the header line. Those that it leaves out keep their `defaults`.
fn read_header<const N: usize>(scanner: &mut Scanner, defaults: [i64; N]) -> Result<[i64; N]> {
    let line = scanner.line().ok_or_else(|| scanner.cut_short_error("the header"))?;
    let mut values = defaults;
    for (value, word) in values.iter_mut().zip(words(line)) {
        *value = number::integer(word).ok_or_else(|| scanner.unexpected("a count", word))?;
    }
    Ok(values)
}
