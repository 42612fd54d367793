//! Reads the positions of a curved or periodic MFEM mesh. They are a finite-element field, of which only the
//! values at the corners of the tets are kept.

use std::collections::HashMap;

use super::space::NodeSpace;
use crate::formats::cells::Cells;
use crate::formats::content::{Content, check_dimension};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::number;
use crate::formats::scanner::{Scalar, Scanner};
use crate::mesh::Point;

/// How far apart two tets may put one corner, as a fraction of the mesh's extent. Each tet evaluates a shared
/// corner on its own, and the file may keep only six digits.
const CORNER_TOLERANCE: f64 = 1e-5;

/// How many positions of one vertex a corner is compared with. A box that is periodic in all three directions
/// has one vertex at its eight corners.
const MAX_VERTEX_COPIES: usize = 8;

/// What the lines after the keyword `nodes` say about the numbers that follow.
struct FieldHeader {
    space: NodeSpace,
    /// Whether a node's three coordinates stand together. Otherwise all x come first, then all y, then all z.
    is_interleaved: bool,
}

/// The coordinates of all nodes, in the order of the file.
struct NodePositions {
    coordinates: Vec<f64>,
    node_count: usize,
    is_interleaved: bool,
}

impl NodePositions {
    fn get(&self, node: usize) -> Point {
        Point::from_fn(|axis, _| {
            let index = if self.is_interleaved { 3 * node + axis } else { axis * self.node_count + node };
            self.coordinates[index]
        })
    }

    /// The farthest that any node lies from the first, along any axis.
    fn extent(&self) -> f64 {
        (0..self.node_count).map(|node| (self.get(node) - self.get(0)).amax()).fold(0.0, f64::max)
    }
}

/// Reads the field after the keyword `nodes`, and joins the `cells` to the points that it gives.
pub(super) fn read(scanner: &mut Scanner, cells: Cells, vertex_count: usize) -> Result<Content> {
    let FieldHeader { space, is_interleaved } = read_header(scanner)?;
    let coordinates = read_coordinates(scanner)?;
    let mut content = cells.resolve_consecutive(scanner, vec![Point::zeros(); vertex_count], 0)?;
    if content.tets.is_empty() {
        return Ok(content);
    }

    let node_count = expected_node_count(space, &content, coordinates.len())?;
    check_coordinate_count(scanner, coordinates.len(), 3 * node_count)?;
    let positions = NodePositions { coordinates, node_count, is_interleaved };

    if space.is_continuous {
        content.points = (0..vertex_count).map(|vertex| positions.get(vertex)).collect();
    } else {
        place_discontinuous_corners(&mut content, space, &positions);
    }
    if space.order > 1 {
        let note = format!("the mesh is curved, of order {}; each tet was read by its corners", space.order);
        content.remarks.note(note);
    }
    Ok(content)
}

fn read_header(scanner: &mut Scanner) -> Result<FieldHeader> {
    scanner.expect_keyword("FiniteElementSpace")?;
    let collection = read_value(scanner, "FiniteElementCollection:")?;
    let dimension = read_value(scanner, "VDim:")?;
    let ordering = read_value(scanner, "Ordering:")?;

    check_dimension(number::integer(dimension).unwrap_or(0)).map_err(|error| scanner.locate(error))?;
    let is_interleaved = match ordering {
        b"0" => false,
        b"1" => true,
        _ => return Err(scanner.unexpected("an ordering of 0 or 1", ordering)),
    };
    let collection_name = String::from_utf8_lossy(collection).to_ascii_uppercase();
    let Some(space) = NodeSpace::from_collection(&collection_name) else {
        return Err(scanner.error(format!(
            "nodes of the collection {} do not lie on the corners; call Mesh::SetCurvature(1) before saving",
            quoted(collection)
        )));
    };
    Ok(FieldHeader { space, is_interleaved })
}

/// Reads `key`, and returns the word after it.
fn read_value<'a>(scanner: &mut Scanner<'a>, key: &str) -> Result<&'a [u8]> {
    scanner.expect_keyword(key)?;
    scanner.expect_word(&format!("the value of {key}"))
}

/// Reads numbers up to the next keyword or the end of the file.
fn read_coordinates(scanner: &mut Scanner) -> Result<Vec<f64>> {
    let mut coordinates = Vec::new();
    while scanner.peek_word().is_some_and(|word| !is_keyword(word)) {
        scanner.report_progress()?;
        let value = scanner.real(Scalar::DOUBLE, "a coordinate")?;
        coordinates.push(scanner.check_finite(value)?);
    }
    Ok(coordinates)
}

/// A keyword begins with a letter, but so do the numbers `nan` and `inf`.
fn is_keyword(word: &[u8]) -> bool {
    word[0].is_ascii_alphabetic() && number::real(word).is_none()
}

/// How many nodes the file should have for the mesh in `content`.
fn expected_node_count(space: NodeSpace, content: &Content, coordinate_count: usize) -> Result<usize> {
    let vertex_count = content.points.len();
    let has_only_tets = content.other_cells.volume_cells().is_empty();
    if has_only_tets {
        return Ok(space.node_count(&content.tets, vertex_count));
    }
    if !space.is_continuous {
        let message =
            "the nodes are discontinuous and not all elements are tets; save it with Mesh::PrintVTK";
        return Err(ReadError::new(message));
    }
    // The other cells were not kept, so their nodes cannot be counted, and the file's own count is believed.
    Ok(coordinate_count.div_ceil(3).max(vertex_count))
}

/// The count must be exact: where all x come before all y, one missing value would shift every y and z.
fn check_coordinate_count(scanner: &Scanner, found: usize, expected: usize) -> Result<()> {
    if found == expected {
        return Ok(());
    }
    let error = scanner.error(format!("the nodes have {found} coordinates instead of {expected}"));
    let may_be_cut = found < expected && scanner.peek_word().is_none();
    Err(if may_be_cut { error.suspecting_cut() } else { error })
}

/// Puts each vertex where the nodes of its tets have it. A periodic mesh has a vertex at several positions,
/// and gets a new point for each one after the first.
fn place_discontinuous_corners(content: &mut Content, space: NodeSpace, positions: &NodePositions) {
    let tolerance = CORNER_TOLERANCE * positions.extent();
    let nodes_per_tet = space.nodes_per_tet();
    let corner_nodes = space.corner_nodes();
    let vertex_count = content.points.len();

    let points = &mut content.points;
    let mut copies_by_vertex: HashMap<usize, Vec<usize>> = HashMap::new();
    for (tet, corners) in content.tets.iter_mut().enumerate() {
        for (vertex, corner_node) in corners.iter_mut().zip(corner_nodes) {
            let position = positions.get(tet * nodes_per_tet + corner_node);
            let copies = copies_by_vertex.entry(*vertex).or_default();
            let is_at_position = |&copy: &usize| (points[copy] - position).amax() <= tolerance;

            if let Some(copy) = copies.iter().copied().take(MAX_VERTEX_COPIES).find(is_at_position) {
                *vertex = copy;
            } else if copies.is_empty() {
                points[*vertex] = position;
                copies.push(*vertex);
            } else {
                *vertex = points.len();
                points.push(position);
                copies.push(*vertex);
            }
        }
    }

    let added = points.len() - vertex_count;
    if added > 0 {
        content.warn(format!(
            "the mesh is periodic, and was cut open at its seams; points added after the file's own: {added}"
        ));
    }
}
