//! The result of an eigenproblem, and the choices that the problem leaves open: each vector's sign, and the basis of
//! a repeated eigenvalue.

use std::mem;
use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::MAX_SPARES;
use super::piece::Mode;

/// Peaks that differ by less than this fraction count as equally high.
const PEAK_TOLERANCE: f64 = 1e-6;

const MAX_SVD_ITERATIONS: usize = 10_000;

/// The eigenvalues and eigenvectors that [`eigenmodes`](super::eigenmodes) found.
///
/// Each vector is positive where it is largest. Within a repeated eigenvalue the first vector is the one
/// with the highest peak, the second the one with the highest peak of those orthogonal to it, and so on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Modes {
    /// The eigenvalues, ascending. A value that is zero to rounding is exactly zero.
    pub values: Vec<f64>,
    /// The vector of each eigenvalue. It has an entry for every point, which is 0 at pinned and unused ones. The
    /// vectors are orthonormal under `M`.
    pub vectors: Vec<Vec<f64>>,
    /// Further vectors of the last eigenvalue, which the count cut off.
    spares: Vec<Vec<f64>>,
    /// The numbers of the vectors of each distinct eigenvalue. The spares are numbered on from the vectors.
    clusters: Vec<Range<usize>>,
    /// The diagonal of the `M` that the problem was solved with.
    pub(super) masses: Vec<f64>,
}

/// A mode of one connected piece, with the mesh's numbers for that piece's vertices.
pub(super) struct PieceMode<'a> {
    pub vertices: &'a [usize],
    pub mode: Mode,
}

impl PieceMode<'_> {
    /// Moves the mode's vector into one over all points, which is 0 outside the piece.
    fn take_whole_vector(&mut self, point_count: usize) -> Vec<f64> {
        let mut vector = vec![0.0; point_count];
        for (&vertex, entry) in self.vertices.iter().zip(mem::take(&mut self.mode.vector)) {
            vector[vertex] = entry;
        }
        vector
    }
}

impl Modes {
    /// The lowest `count` of the modes that were found on all the pieces.
    pub(super) fn from_pieces(mut found: Vec<PieceMode>, count: usize, masses: Vec<f64>) -> Self {
        let mut order: Vec<usize> = (0..found.len()).collect();
        order.sort_by(|&a, &b| found[a].mode.value.total_cmp(&found[b].mode.value));
        let values: Vec<f64> = order.iter().take(count).map(|&index| found[index].mode.value).collect();
        let runs: Vec<&mut [usize]> =
            order.chunk_by_mut(|&a, &b| found[a].mode.has_same_value(&found[b].mode)).collect();

        let mut vectors = Vec::new();
        let mut clusters = Vec::new();
        for copies in runs {
            let start = vectors.len();
            if start >= values.len() {
                break;
            }
            // The copies of an eigenvalue go in the order of their pieces, which rounding cannot change.
            copies.sort_unstable();
            let room = values.len() + MAX_SPARES - start;
            for &index in copies.iter().take(room) {
                vectors.push(found[index].take_whole_vector(masses.len()));
            }
            clusters.push(start..vectors.len());
        }

        let spares = vectors.split_off(values.len());
        Self { values, vectors, spares, clusters, masses }
    }
}

/// Gives ascending modes the signs and bases that [`Modes`] describes.
pub(super) fn choose_bases(modes: &mut [Mode]) {
    for copies in modes.chunk_by_mut(Mode::has_same_value) {
        let mut space = matrix_of_columns(copies.iter().map(|mode| &mode.vector));
        for mode in copies {
            mode.vector = take_highest_peak(&mut space);
        }
    }
}

/// Finds the unit combination of the columns that has the highest peak, and removes its direction from them.
fn take_highest_peak(space: &mut DMatrix<f64>) -> Vec<f64> {
    // A row's norm is the most that a unit combination can be at that vertex.
    let peaks: Vec<f64> = space.row_iter().map(|row| row.norm()).collect();
    let highest = peaks.iter().copied().fold(0.0, f64::max);
    // Symmetric meshes have ties, which go to the first vertex so that rounding does not decide them.
    let vertex = peaks.iter().position(|&peak| peak >= (1.0 - PEAK_TOLERANCE) * highest).unwrap_or(0);

    let weights = space.row(vertex).transpose() / peaks[vertex];
    let vector = &*space * &weights;
    // This subtracts `vector · weightsᵀ`.
    space.ger(-1.0, &vector, &weights, 1.0);
    vector.data.into()
}

fn matrix_of_columns<'a>(vectors: impl Iterator<Item = &'a Vec<f64>>) -> DMatrix<f64> {
    let columns: Vec<_> = vectors.map(|vector| DVector::from_column_slice(vector)).collect();
    DMatrix::from_columns(&columns)
}

/// The methods of [`Modes`] that only dualvol's own crates use.
pub trait ModesExt {
    /// Rotates each eigenvalue's vectors as near as they can come to the vectors of the same numbers in `previous`,
    /// so that colours do not flip between results. It does nothing if `previous` is for another number of points.
    fn align_with(&mut self, previous: &Self);
}

impl ModesExt for Modes {
    fn align_with(&mut self, previous: &Self) {
        if previous.masses.len() != self.masses.len() {
            return;
        }
        let count = self.vectors.len();
        let targets = &previous.vectors[..count.min(previous.vectors.len())];

        // The spares take part, since a target may lie anywhere in the last eigenvalue's space.
        self.vectors.append(&mut self.spares);
        for cluster in &self.clusters {
            if cluster.start < targets.len() {
                rotate_toward(&mut self.vectors[cluster.clone()], &targets[cluster.start..], &self.masses);
            }
        }
        self.spares = self.vectors.split_off(count);
    }
}

/// Rotates or reflects orthonormal vectors among themselves, so that each comes near the target of its index, if it
/// has one. This is the orthogonal Procrustes problem, which the SVD of the vectors' overlaps with the targets solves.
fn rotate_toward(vectors: &mut [Vec<f64>], targets: &[Vec<f64>], masses: &[f64]) {
    let overlaps = DMatrix::from_fn(vectors.len(), vectors.len(), |own, target| {
        let target = targets.get(target).map(Vec::as_slice).unwrap_or_default();
        weighted_dot(target, &vectors[own], masses)
    });
    let Some(svd) = overlaps.try_svd(true, true, f64::EPSILON, MAX_SVD_ITERATIONS) else {
        return;
    };
    if let Some(left) = svd.u
        && let Some(right_transposed) = svd.v_t
    {
        let rotated = matrix_of_columns(vectors.iter()) * (left * right_transposed);
        for (vector, column) in vectors.iter_mut().zip(rotated.column_iter()) {
            vector.copy_from_slice(column.as_slice());
        }
    }
}

/// `firstᵀ M second`.
fn weighted_dot(first: &[f64], second: &[f64], masses: &[f64]) -> f64 {
    first.iter().zip(second).zip(masses).map(|((a, b), mass)| a * b * mass).sum()
}
