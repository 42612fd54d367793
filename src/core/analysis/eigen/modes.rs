//! The result, and the choices that an eigenproblem leaves open: each vector's sign, and the basis of a
//! repeated eigenvalue.

use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::MAX_SPARES;
use super::piece::Mode;

/// Eigenvalues and their vectors.
///
/// Each vector is positive where it is largest. Within a repeated eigenvalue the first vector is the one
/// with the highest peak, the second the one with the highest peak of those orthogonal to it, and so on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Modes {
    /// Ascending. A value that is zero to rounding is exactly zero.
    pub values: Vec<f64>,
    /// An entry for every point, 0 at pinned and unused ones. They are orthonormal under `M`.
    pub vectors: Vec<Vec<f64>>,
    /// Further vectors of the last eigenvalue, which the count cut off.
    spares: Vec<Vec<f64>>,
    /// The vectors of each distinct eigenvalue, numbering on through the spares.
    clusters: Vec<Range<usize>>,
    pub(super) masses: Vec<f64>,
}

impl Modes {
    /// The lowest `count` of the pieces' modes, each given with its piece's vertices.
    pub(super) fn gather(mut found: Vec<(&[usize], Mode)>, count: usize, masses: Vec<f64>) -> Self {
        let mut order: Vec<usize> = (0..found.len()).collect();
        order.sort_by(|&a, &b| found[a].1.value.total_cmp(&found[b].1.value));
        let values: Vec<f64> = order.iter().take(count).map(|&mode| found[mode].1.value).collect();
        let (mut vectors, mut clusters) = (Vec::new(), Vec::new());
        let copies: Vec<&mut [usize]> =
            order.chunk_by_mut(|&a, &b| found[a].1.repeats(&found[b].1)).collect();
        for copies in copies {
            let start = vectors.len();
            if start >= values.len() {
                break;
            }
            // In the order of the pieces, which rounding cannot change.
            copies.sort_unstable();
            for &mode in copies.iter().take(values.len() + MAX_SPARES - start) {
                let (vertices, mode) = &mut found[mode];
                let mut vector = vec![0.0; masses.len()];
                let entries = std::mem::take(&mut mode.vector);
                vertices.iter().zip(entries).for_each(|(&vertex, entry)| vector[vertex] = entry);
                vectors.push(vector);
            }
            clusters.push(start..vectors.len());
        }
        let spares = vectors.split_off(values.len());
        Self { values, vectors, spares, clusters, masses }
    }
}

fn as_matrix<'a>(vectors: impl Iterator<Item = &'a Vec<f64>>) -> DMatrix<f64> {
    DMatrix::from_columns(&vectors.map(|vector| DVector::from_column_slice(vector)).collect::<Vec<_>>())
}

/// Gives ascending modes the signs and bases that [`Modes`] describes.
pub(super) fn choose_bases(modes: &mut [Mode]) {
    for copies in modes.chunk_by_mut(Mode::repeats) {
        let mut space = as_matrix(copies.iter().map(|mode| &mode.vector));
        for mode in copies {
            // A row's norm is the most that a unit vector of the space can be at that vertex.
            let peaks: Vec<f64> = space.row_iter().map(|row| row.norm()).collect();
            let highest = peaks.iter().copied().fold(0.0, f64::max);
            // Symmetric meshes have ties, which go to the first vertex and not to rounding.
            let vertex = peaks.iter().position(|&peak| peak >= (1.0 - 1e-6) * highest).unwrap_or(0);
            let weights = space.row(vertex).transpose() / peaks[vertex];
            let vector = &space * &weights;
            space.ger(-1.0, &vector, &weights, 1.0);
            mode.vector = vector.data.into();
        }
    }
}

/// The part of [`Modes`] that only dualvol's own crates use.
pub trait ModesExt {
    /// Turns each eigenvalue's vectors as near as they can come to the vectors of the same numbers in
    /// `previous`, so that colours do not flip between results. A result for other points is ignored.
    fn align_with(&mut self, previous: &Self);
}

impl ModesExt for Modes {
    fn align_with(&mut self, previous: &Self) {
        if previous.masses.len() != self.masses.len() {
            return;
        }
        let shown = self.vectors.len();
        let targets = &previous.vectors[..shown.min(previous.vectors.len())];
        self.vectors.append(&mut self.spares);
        for cluster in self.clusters.iter().filter(|cluster| cluster.start < targets.len()) {
            let vectors = &mut self.vectors[cluster.clone()];
            let overlaps = DMatrix::<f64>::from_fn(vectors.len(), vectors.len(), |own, target| {
                let target = targets.get(cluster.start + target).into_iter().flatten();
                target.zip(&vectors[own]).zip(&self.masses).map(|((a, b), mass)| a * b * mass).sum()
            });
            // The orthogonal Procrustes problem.
            let factors = overlaps.try_svd(true, true, f64::EPSILON, 10_000);
            if let Some((left, right)) = factors.and_then(|factors| factors.u.zip(factors.v_t)) {
                let turned = as_matrix(vectors.iter()) * (left * right);
                for (vector, column) in vectors.iter_mut().zip(turned.column_iter()) {
                    vector.copy_from_slice(column.as_slice());
                }
            }
        }
        self.spares = self.vectors.split_off(shown);
    }
}
