//! Turns points and tets as a file gives them into a mesh that the numerics can trust.

use rayon::prelude::*;

use super::quality::{SLIVER_THICKNESS, thickness};
use super::simplex::{area_vectors, signed_volume};
use super::welding::position_bits;
use super::{Finding, Point, Topology};
use crate::mesh::topology::TopologyExt;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Circumcentres need sixth powers of lengths, which must stay within `f64`.
const MAX_COORDINATE: f64 = 1e45;
const MIN_VOLUME: f64 = 1e-140;

/// Why points and tets do not form a mesh. Everything is numbered from 0, in the order given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum MeshError {
    #[error("there are no tets")]
    NoTets,
    #[error("all {count} tets are flat")]
    AllFlat { count: usize },
    #[error("point {point} (counting from 0) has the coordinate {value:e}; it must be finite and below 1e45")]
    BadCoordinate { point: usize, value: f64 },
    #[error("tet {tet} uses point {point}, but there are only {count} points (counting from 0)")]
    IndexOutOfRange { tet: usize, point: usize, count: usize },
    #[error(
        "the face with points {face:?} belongs to three tets, {tets:?} (counting from 0); a face can have at most two"
    )]
    FaceWithThreeTets { face: [usize; 3], tets: [usize; 3] },
    #[error("tet {tet} (counting from 0) would be flat or inside out")]
    Inverted { tet: usize },
    #[error("{given} points were given for a mesh of {expected}")]
    PointCount { given: usize, expected: usize },
    #[error("a grid has 1 to {limit} cells a side, not {cells}")]
    GridSize { cells: usize, limit: usize },
    #[error("the field {name:?} has {given} values, which is not {components} for each of {rows} rows")]
    FieldLength { name: String, given: usize, components: usize, rows: usize },
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl MeshError {
    /// For an error among some of the input's tets, which have these `numbers` there.
    pub(super) fn renumbered(self, numbers: &[usize]) -> Self {
        match self {
            Self::FaceWithThreeTets { face, tets } => {
                Self::FaceWithThreeTets { face, tets: tets.map(|tet| numbers[tet]) }
            }
            other => other,
        }
    }
}

/// How the mesh differs from its input.
#[derive(Clone, Debug, Default)]
pub(super) struct Repairs {
    pub findings: Vec<Finding>,
    pub flipped_count: usize,
    /// The input's number and the vertices of each tet that was left out, ascending.
    pub left_out: Vec<(usize, [usize; 4])>,
}

pub(super) fn check_coordinates(points: &[Point]) -> Result<(), MeshError> {
    for (point, position) in points.iter().enumerate() {
        if let Some(&value) = position.iter().find(|value| value.is_nan() || value.abs() >= MAX_COORDINATE) {
            return Err(MeshError::BadCoordinate { point, value });
        }
    }
    Ok(())
}

/// The sign of a tet's volume, or 0 where rounding its coordinates could account for all of it.
pub(super) fn orientation(corners: &[Point; 4]) -> i8 {
    inspect(corners).0
}

/// A tet's orientation, and whether it is a sliver.
fn inspect(corners: &[Point; 4]) -> (i8, bool) {
    let volume = signed_volume(corners);
    // Nearly every tet is so far from flat that a bound decides: no edge is longer than 3.5 reaches, and no
    // face larger than 6 square ones.
    let reach = (1..4).map(|corner| (corners[corner] - corners[0]).amax()).fold(0.0, f64::max);
    let least_height = 7.0 * SLIVER_THICKNESS * reach + 12.0 * f64::EPSILON * (corners[0].amax() + reach);
    if volume.abs() > least_height * reach * reach + MIN_VOLUME {
        return (volume.signum() as i8, false);
    }
    let areas = area_vectors(corners);
    let largest_coordinate = corners.iter().map(|corner| corner.amax()).fold(0.0, f64::max);
    let largest_area = areas.iter().map(|area| area.amax()).fold(0.0, f64::max);
    let noise = 2.0 * f64::EPSILON * largest_coordinate * largest_area;
    if volume.abs() <= noise.max(MIN_VOLUME) {
        return (0, false);
    }
    (volume.signum() as i8, thickness(corners, volume, &areas) < SLIVER_THICKNESS)
}

pub(super) fn validate(
    points: &[Point],
    tets: Vec<[usize; 4]>,
    progress: &Progress,
) -> Result<(Topology, Repairs), MeshError> {
    if tets.is_empty() {
        return Err(MeshError::NoTets);
    }
    check_coordinates(points)?;
    for (tet, vertices) in tets.iter().enumerate() {
        if let Some(&point) = vertices.iter().find(|&&point| point >= points.len()) {
            return Err(MeshError::IndexOutOfRange { tet, point, count: points.len() });
        }
    }
    progress.report("checking the tets", 0.0)?;
    let repeats = later_copies(
        tets.par_iter().enumerate().map(|(tet, &vertices)| (ascending(vertices), tet)).collect(),
    );
    progress.report("checking the tets", 0.4)?;
    let shapes: Vec<_> = tets.par_iter().map(|tet| inspect(&tet.map(|vertex| points[vertex]))).collect();

    progress.report("checking the tets", 0.8)?;
    let (mut flat, mut repeated, mut flipped, mut left_out) = (vec![], vec![], vec![], vec![]);
    let mut slivers = Vec::new();
    let (mut kept, mut input_numbers) = (Vec::with_capacity(tets.len()), Vec::with_capacity(tets.len()));
    for (tet, [a, b, c, d]) in tets.into_iter().enumerate() {
        let (sign, is_sliver) = shapes[tet];
        let is_flat = sign == 0 || a == b || a == c || a == d || b == c || b == d || c == d;
        if is_flat || repeats.binary_search(&tet).is_ok() {
            if is_flat { &mut flat } else { &mut repeated }.push(tet);
            left_out.push((tet, [a, b, c, d]));
            continue;
        }
        if sign < 0 {
            flipped.push(tet);
        }
        if is_sliver {
            slivers.push(tet);
        }
        kept.push(if sign < 0 { [a, b, d, c] } else { [a, b, c, d] });
        input_numbers.push(tet);
    }
    if kept.is_empty() {
        return Err(MeshError::AllFlat { count: left_out.len() });
    }
    let topology =
        Topology::connect(points.len(), kept, progress).map_err(|error| error.renumbered(&input_numbers))?;

    progress.report("looking for imperfections", 0.5)?;
    let flipped_count = flipped.len();
    let mut findings = Vec::new();
    if flipped_count == topology.tets().len() {
        findings.push(Finding::Mirrored);
        flipped.clear();
    }
    let mut note = |kind: fn(Vec<usize>) -> Finding, indices: Vec<usize>| {
        if !indices.is_empty() {
            findings.push(kind(indices));
        }
    };
    note(Finding::Flipped, flipped);
    note(Finding::Overlapping, folded_faces(&topology));
    note(Finding::Flat, flat);
    note(Finding::Repeated, repeated);
    note(Finding::Slivers, slivers);
    note(Finding::Unused, (0..points.len()).filter(|&point| !topology.is_used(point)).collect());
    let positions: Vec<_> =
        topology.used_vertices().map(|vertex| (position_bits(&points[vertex]), vertex)).collect();
    let shares_nothing = positions.len() == 4 * topology.tets().len();
    let coincident = later_copies(positions);
    if !coincident.is_empty() {
        findings.extend(shares_nothing.then_some(Finding::SeparateTets));
        findings.push(Finding::Coincident(coincident));
    }
    Ok((topology, Repairs { findings, flipped_count, left_out }))
}

fn ascending(mut tet: [usize; 4]) -> [usize; 4] {
    tet.sort_unstable();
    tet
}

/// The indices whose key an earlier index has too, ascending.
fn later_copies<Key: Ord + Send>(mut keyed: Vec<(Key, usize)>) -> Vec<usize> {
    keyed.par_sort_unstable();
    let mut copies: Vec<usize> =
        keyed.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].1).collect();
    copies.sort_unstable();
    copies
}

/// Two positive tets on opposite sides of a face walk around it in opposite directions.
fn folded_faces(topology: &Topology) -> Vec<usize> {
    let mut winding = vec![0_i8; topology.faces().len()];
    for (tet, faces) in topology.tets().iter().zip(topology.tet_faces()) {
        for (corners, &face) in super::simplex::FACE_CORNERS.iter().zip(faces) {
            let [a, b, c] = corners.map(|corner| tet[corner]);
            winding[face] += if (a < b) ^ (b < c) ^ (a < c) { 1 } else { -1 };
        }
    }
    (0..winding.len()).filter(|&face| winding[face].abs() == 2).collect()
}
