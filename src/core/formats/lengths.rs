//! Reads dualvol's own text format for a mesh that has edge lengths and no positions.
//!
//! "Edge lengths" in `docs/formats.md` has an example.

use std::collections::HashMap;
use std::path::Path;

use super::detect::{self, Format};
use super::error::{ReadError, Result};
use super::scanner::{Scalar, Scanner};
use super::{LENGTHS_KEYWORD, file};
use crate::mesh::{IntrinsicError, IntrinsicMesh, MeshError};
use crate::progress::Progress;

/// Points in no tet take no room in the file, so their number needs a limit of its own.
const MAX_UNUSED_POINTS: usize = 1_000_000;

/// The length of each edge, by its two vertices in ascending order.
type EdgeLengths = HashMap<[usize; 2], f64>;

/// Whether the file at `path` begins as a file of edge lengths does.
pub fn is_lengths_file(path: &Path) -> bool {
    let Some(head) = file::read_head(path) else { return false };
    matches!(detect::format_of(&head, Some(path)), Ok(Format::Lengths))
}

/// Reads a file of edge lengths. An error names the file, and the line if one is at fault.
pub fn read_lengths(path: &Path, progress: &Progress) -> Result<IntrinsicMesh> {
    let bytes = file::read_text(path, progress)?;
    let mut scanner = Scanner::new(&bytes, progress).with_comments(b'#');
    read_mesh(&mut scanner).map_err(|error| error.in_file(path))
}

fn read_mesh(scanner: &mut Scanner) -> Result<IntrinsicMesh> {
    check_version(scanner)?;

    scanner.expect_keyword("Vertices")?;
    let vertex_count = scanner.text_count("vertices", 0)?;
    scanner.expect_keyword("Tetrahedra")?;
    let tet_count = scanner.text_count("tets", 4)?;
    if vertex_count > 4 * tet_count + MAX_UNUSED_POINTS {
        let message = format!("{vertex_count} vertices are far more than {tet_count} tets can use");
        return Err(scanner.error(message));
    }

    let mut tets = Vec::new();
    let mut tet_offsets = Vec::new();
    for _ in 0..tet_count {
        tets.push(read_vertex_numbers(scanner, vertex_count)?);
        tet_offsets.push(scanner.last_read_offset());
    }
    let lengths = read_edges(scanner, vertex_count)?;

    let length_of = |a, b| lengths.get(&[a, b]).copied().unwrap_or(f64::NAN);
    IntrinsicMesh::new(vertex_count, tets, length_of).map_err(|cause| {
        let error = ReadError::new(describe_fault(&cause, &lengths));
        match tet_at_fault(&cause) {
            Some(tet) => error.at(scanner.place_of(tet_offsets[tet])),
            None => error,
        }
    })
}

fn check_version(scanner: &mut Scanner) -> Result<()> {
    scanner.expect_keyword(LENGTHS_KEYWORD)?;
    let version = scanner.text_integer("the version")?;
    if version != 1 {
        let message = format!("this is version {version} of the format; only version 1 can be read");
        return Err(scanner.error(message));
    }
    Ok(())
}

fn read_edges(scanner: &mut Scanner, vertex_count: usize) -> Result<EdgeLengths> {
    scanner.expect_keyword("Edges")?;
    let count = scanner.text_integer("the number of edges")?;
    let count = scanner.check_room(count, "edges", 3)?;

    let mut lengths = EdgeLengths::new();
    for _ in 0..count {
        let [a, b] = read_vertex_numbers(scanner, vertex_count)?;
        let length = scanner.real(Scalar::DOUBLE, "a length")?;
        if !(length.is_finite() && length > 0.0) {
            return Err(scanner.error(format!("a length is {length}; it must be positive and finite")));
        }
        let earlier_length = lengths.insert([a.min(b), a.max(b)], length);
        if earlier_length.is_some_and(|earlier| earlier != length) {
            return Err(scanner.error(format!("the edge between points {a} and {b} has two lengths")));
        }
    }
    scanner.check_list_end(count, "edges")?;
    Ok(lengths)
}

/// Reads the vertices of a tet or an edge, and checks that they exist.
fn read_vertex_numbers<const N: usize>(scanner: &mut Scanner, vertex_count: usize) -> Result<[usize; N]> {
    scanner.report_progress()?;
    let numbers = scanner.integers::<N>(Scalar::INT, "a point number")?;
    for number in numbers {
        if !(0..vertex_count as i64).contains(&number) {
            let message = format!("point {number} is out of range: there are {vertex_count}, counted from 0");
            return Err(scanner.error(message));
        }
    }
    Ok(numbers.map(|number| number as usize))
}

/// The message for a mesh that could not be built. An edge that the file leaves out makes its tets
/// impossible, so the message then names the edge.
fn describe_fault(cause: &IntrinsicError, lengths: &EdgeLengths) -> String {
    if let IntrinsicError::ImpossibleTet { vertices, .. } = *cause
        && let Some([a, b]) = edge_without_length(vertices, lengths)
    {
        return format!("the edge between points {a} and {b} has no length");
    }
    cause.to_string()
}

fn edge_without_length(tet: [usize; 4], lengths: &EdgeLengths) -> Option<[usize; 2]> {
    for a in tet {
        for b in tet {
            if a < b && !lengths.contains_key(&[a, b]) {
                return Some([a, b]);
            }
        }
    }
    None
}

/// The tet whose line the error should point at.
fn tet_at_fault(cause: &IntrinsicError) -> Option<usize> {
    match *cause {
        IntrinsicError::ImpossibleTet { tet, .. }
        | IntrinsicError::RepeatedVertex { tet, .. }
        | IntrinsicError::Connectivity(MeshError::FaceWithThreeTets { tets: [.., tet], .. }) => Some(tet),
        _ => None,
    }
}
