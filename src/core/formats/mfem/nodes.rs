//! The positions of a curved or periodic mesh: a finite-element field, of which we take the corners' values.

use std::collections::HashMap;

use crate::formats::cells::Cells;
use crate::formats::content::{Content, check_dimension};
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::number;
use crate::formats::scanner::{Scalar, Scanner};
use crate::mesh::Point;
use crate::mesh::simplex::{EDGE_CORNERS, FACE_CORNERS};

/// Each tet evaluates a shared corner on its own, and the file may keep only six digits. This is a share of
/// the mesh's extent.
const CORNER_TOLERANCE: f64 = 1e-5;

#[derive(Clone, Copy)]
enum Space {
    /// The vertices come first, and then the other nodes.
    Continuous { order: usize },
    /// Each element has nodes of its own.
    Discontinuous { order: usize },
}

pub(super) fn read(scanner: &mut Scanner, cells: Cells, vertices: usize) -> Result<Content> {
    let (space, is_interleaved) = read_header(scanner)?;
    let mut values = Vec::new();
    while scanner
        .peek_word()
        .is_some_and(|word| !word[0].is_ascii_alphabetic() || number::real(word).is_some())
    {
        scanner.report()?;
        let value = scanner.real(Scalar::DOUBLE, "a coordinate")?;
        values.push(scanner.finite(value)?);
    }
    let mut content = cells.resolve_from(scanner, vec![Point::zeros(); vertices], 0)?;
    if content.tets.is_empty() {
        return Ok(content);
    }
    // The count matters: where all x come before all y, one missing value would shift every y and z.
    let has_only_tets = content.others.volume_cells().is_empty();
    let nodes = match space {
        Space::Continuous { .. } if !has_only_tets => values.len().div_ceil(3).max(vertices),
        Space::Continuous { order } => count_continuous_nodes(&content.tets, vertices, order),
        Space::Discontinuous { order } if has_only_tets => content.tets.len() * choose(order + 3, 3),
        Space::Discontinuous { .. } => {
            return Err(ReadError::new(
                "the nodes are discontinuous and not all elements are tets; save it with Mesh::PrintVTK",
            ));
        }
    };
    if values.len() != 3 * nodes {
        let error =
            scanner.error(format!("the nodes have {} coordinates instead of {}", values.len(), 3 * nodes));
        return Err(if values.len() < 3 * nodes && scanner.peek_word().is_none() {
            error.suspecting_cut()
        } else {
            error
        });
    }
    let node = |node: usize| {
        Point::from_fn(|axis, _| values[if is_interleaved { 3 * node + axis } else { axis * nodes + node }])
    };
    let (Space::Continuous { order } | Space::Discontinuous { order }) = space;
    match space {
        Space::Continuous { .. } => content.points = (0..vertices).map(node).collect(),
        Space::Discontinuous { .. } => {
            let extent = (0..nodes).map(|other| (node(other) - node(0)).amax()).fold(0.0, f64::max);
            // A tet's nodes run along its first edge, then fill its first face, and then rise to its apex.
            let (each, corners) =
                (choose(order + 3, 3), [0, order, choose(order + 2, 2) - 1, choose(order + 3, 3) - 1]);
            place_corners(&mut content, CORNER_TOLERANCE * extent, |tet, corner| {
                node(tet * each + corners[corner])
            });
        }
    }
    if order > 1 {
        content
            .remarks
            .note(format!("the mesh is curved, of order {order}; each tet was read by its corners"));
    }
    Ok(content)
}

/// With whether a node's three coordinates stand together.
fn read_header(scanner: &mut Scanner) -> Result<(Space, bool)> {
    let mut value_of = |key: &str| {
        if !scanner.accept(key) {
            let found = scanner.expect_word(key)?;
            return Err(scanner.unexpected(key, found));
        }
        if key.ends_with(':') { scanner.expect_word(&format!("the value of {key}")) } else { Ok(&[][..]) }
    };
    value_of("FiniteElementSpace")?;
    let (collection, dimension, ordering) =
        (value_of("FiniteElementCollection:")?, value_of("VDim:")?, value_of("Ordering:")?);
    check_dimension(number::integer(dimension).unwrap_or(0)).map_err(|error| scanner.locate(error))?;
    let is_interleaved = match ordering {
        b"0" | b"1" => ordering == b"1",
        _ => return Err(scanner.unexpected("an ordering of 0 or 1", ordering)),
    };
    let space = Space::named(&String::from_utf8_lossy(collection).to_ascii_uppercase()).ok_or_else(|| {
        scanner.error(format!(
            "nodes of the collection {} do not lie on the corners; call Mesh::SetCurvature(1) before saving",
            quoted(collection)
        ))
    })?;
    Ok((space, is_interleaved))
}

impl Space {
    /// `name` is in upper case.
    fn named(name: &str) -> Option<Self> {
        let order = || name.rsplit_once("_P")?.1.parse().ok().filter(|order| (1..=64).contains(order));
        match name {
            "LINEAR" => Some(Self::Continuous { order: 1 }),
            "QUADRATIC" | "QUADRATICPOS" => Some(Self::Continuous { order: 2 }),
            "CUBIC" => Some(Self::Continuous { order: 3 }),
            "LINEARDISCONT3D" => Some(Self::Discontinuous { order: 1 }),
            _ if ["H1_3D", "H1@", "H1POS_3D"].iter().any(|start| name.starts_with(start)) => {
                Some(Self::Continuous { order: order()? })
            }
            // The Gauss-Lobatto and Bernstein bases; the default one has its nodes inside the tet.
            _ if name.starts_with("L2_T1_") || name.starts_with("L2_T2_") => {
                Some(Self::Discontinuous { order: order()? })
            }
            _ => None,
        }
    }
}

fn choose(from: usize, count: usize) -> usize {
    (0..count).fold(1, |ways, taken| ways * from.saturating_sub(taken) / (taken + 1))
}

fn count_continuous_nodes(tets: &[[usize; 4]], vertices: usize, order: usize) -> usize {
    fn count<const N: usize>(tets: &[[usize; 4]], patterns: &[[usize; N]]) -> usize {
        let mut simplices: Vec<[usize; N]> = tets
            .iter()
            .flat_map(|tet| patterns.iter().map(|pattern| pattern.map(|corner| tet[corner])))
            .collect();
        simplices.iter_mut().for_each(|simplex| simplex.sort_unstable());
        simplices.sort_unstable();
        simplices.dedup();
        simplices.len()
    }
    let inner = |dimension| choose(order - 1, dimension);
    vertices
        + inner(1) * count(tets, &EDGE_CORNERS)
        + inner(2) * count(tets, &FACE_CORNERS)
        + inner(3) * tets.len()
}

/// Puts each vertex where its tets have it. A periodic mesh has a vertex at several places, and gets a new
/// point for each further one.
fn place_corners(content: &mut Content, tolerance: f64, position: impl Fn(usize, usize) -> Point) {
    /// A box that is periodic in all three directions has one vertex at its eight corners.
    const MAX_COPIES: usize = 8;
    let (vertices, mut copies) = (content.points.len(), HashMap::<usize, Vec<usize>>::new());
    for (tet, corners) in content.tets.iter_mut().enumerate() {
        for (corner, vertex) in corners.iter_mut().enumerate() {
            let (place, known) = (position(tet, corner), copies.entry(*vertex).or_default());
            let is_there = |&&point: &&usize| (content.points[point] - place).amax() <= tolerance;
            if let Some(&point) = known.iter().take(MAX_COPIES).find(is_there) {
                *vertex = point;
                continue;
            }
            if !known.is_empty() {
                *vertex = content.points.len();
                content.points.push(place);
            }
            content.points[*vertex] = place;
            known.push(*vertex);
        }
    }
    if let added @ 1.. = content.points.len() - vertices {
        content.assume(format!(
            "the mesh is periodic, and was cut open at its seams; points added after the file's own: {added}"
        ));
    }
}
