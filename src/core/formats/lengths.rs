//! dualvol's own text format for a mesh that has edge lengths and no positions.

use std::collections::HashMap;
use std::path::Path;

use super::detect::{self, Format};
use super::error::{ReadError, Result};
use super::file;
use super::scanner::{Scalar, Scanner};
use crate::mesh::{IntrinsicError, IntrinsicMesh, MeshError};
use crate::progress::Progress;

pub(crate) const LENGTHS_KEYWORD: &str = "EdgeLengths";

/// Points in no tet take no room in the file, so their number needs a limit of its own.
const MAX_UNUSED_POINTS: usize = 1_000_000;

pub fn holds_lengths(path: &Path) -> bool {
    file::head(path).is_some_and(|head| matches!(detect::format_of(&head, Some(path)), Ok(Format::Lengths)))
}

pub fn read_lengths(path: &Path, progress: &Progress) -> Result<IntrinsicMesh> {
    let bytes = file::read_text(path, progress)?;
    parse(&mut Scanner::new(&bytes, progress).with_comments(b'#')).map_err(|error| error.in_file(path))
}

fn parse(scanner: &mut Scanner) -> Result<IntrinsicMesh> {
    expect(scanner, LENGTHS_KEYWORD)?;
    let version = scanner.text_integer("the version")?;
    if version != 1 {
        return Err(
            scanner.error(format!("this is version {version} of the format; only version 1 can be read"))
        );
    }
    expect(scanner, "Vertices")?;
    let vertex_count = scanner.text_count("vertices", 0)?;
    expect(scanner, "Tetrahedra")?;
    let tet_count = scanner.text_count("tets", 4)?;
    if vertex_count > 4 * tet_count + MAX_UNUSED_POINTS {
        return Err(
            scanner.error(format!("{vertex_count} vertices are far more than {tet_count} tets can use"))
        );
    }
    let (mut tets, mut offsets) = (Vec::new(), Vec::new());
    for _ in 0..tet_count {
        tets.push(read_vertices(scanner, vertex_count)?);
        offsets.push(scanner.mark());
    }
    let lengths = read_edges(scanner, vertex_count)?;

    let at_tet = |tet: usize, message: String| ReadError::new(message).at(scanner.place_of(offsets[tet]));
    let length = |a, b| lengths.get(&[a, b]).copied();
    IntrinsicMesh::new(vertex_count, tets, |a, b| length(a, b).unwrap_or(f64::NAN)).map_err(|error| {
        match error {
            IntrinsicError::ImpossibleTet { tet, vertices, .. } => {
                let mut edges = vertices.into_iter().flat_map(|a| vertices.map(|b| (a, b)));
                match edges.find(|&(a, b)| a < b && length(a, b).is_none()) {
                    Some((a, b)) => at_tet(tet, format!("the edge between points {a} and {b} has no length")),
                    None => at_tet(tet, error.to_string()),
                }
            }
            IntrinsicError::RepeatedVertex { tet, .. }
            | IntrinsicError::Connectivity(MeshError::FaceWithThreeTets { tets: [.., tet], .. }) => {
                at_tet(tet, error.to_string())
            }
            other => ReadError::new(other.to_string()),
        }
    })
}

fn read_edges(scanner: &mut Scanner, vertex_count: usize) -> Result<HashMap<[usize; 2], f64>> {
    expect(scanner, "Edges")?;
    let count = scanner.text_integer("the number of edges")?;
    let count = scanner.check_room(count, "edges", 3)?;
    let mut lengths = HashMap::new();
    for _ in 0..count {
        let [a, b] = read_vertices(scanner, vertex_count)?;
        let length = scanner.real(Scalar::DOUBLE, "a length")?;
        if !(length.is_finite() && length > 0.0) {
            return Err(scanner.error(format!("a length is {length}; it must be positive and finite")));
        }
        if lengths.insert([a.min(b), a.max(b)], length).is_some_and(|earlier| earlier != length) {
            return Err(scanner.error(format!("the edge between points {a} and {b} has two lengths")));
        }
    }
    scanner.check_list_end(count, "edges")?;
    Ok(lengths)
}

fn read_vertices<const N: usize>(scanner: &mut Scanner, count: usize) -> Result<[usize; N]> {
    scanner.report()?;
    let numbers = scanner.integers::<N>(Scalar::INT, "a point number")?;
    match numbers.iter().find(|number| !(0..count as i64).contains(number)) {
        Some(number) => {
            Err(scanner.error(format!("point {number} is out of range: there are {count}, counted from 0")))
        }
        None => Ok(numbers.map(|number| number as usize)),
    }
}

fn expect(scanner: &mut Scanner, keyword: &str) -> Result<()> {
    let word = scanner.expect_word(keyword)?;
    if word.eq_ignore_ascii_case(keyword.as_bytes()) {
        Ok(())
    } else {
        Err(scanner.unexpected(keyword, word))
    }
}
