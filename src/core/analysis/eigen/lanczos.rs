//! Finds the largest eigenvalues of a symmetric operator by block Lanczos, with full reorthogonalization and thick
//! restarts.
//!
//! The operator is known only by its action on vectors. The search keeps an orthonormal basis, and goes in these steps:
//!
//! 1. **Start** from a block of random vectors.
//! 2. **Grow.** Add the block to the basis and apply the operator to it. The images, made orthonormal to the whole
//!    basis and to the eigenvectors that are already known, are the next block. Their components along the basis
//!    extend the *projected* matrix, `basisᵀ · operator · basis`.
//! 3. **Check.** The eigenpairs of the small projected matrix, the *Ritz pairs*, approximate those of the operator.
//!    Their residuals follow from the last block alone. Once those of the wanted pairs are small, the search is done.
//! 4. **Restart.** When the basis is full, replace it by its best Ritz vectors and go on growing. That bounds the
//!    memory, and keeps what has been learnt.
//!
//! A basis grown from `b` random vectors holds at most `b` copies of a repeated eigenvalue. So when that many turn up,
//! there may be more, and the search starts again with a wider block.
//!
//! The random vectors are the same on every run and all work is on one thread, so the result's bits never vary. See
//! "Eigenmodes" in `docs/library.md` for what is promised of it.

use faer::Mat;

use super::dense::{Columns, Eigenpairs, descending_eigenpairs, norm};
use super::{EigenError, MAX_SPARES, STAGE};
use crate::noise::signed_noise;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// The fewest vectors in a block. It is more than the six copies that a cube's eigenvalues can have.
const MIN_BLOCK_WIDTH: usize = 8;

/// A Ritz pair has converged when its residual is at most this fraction of its eigenvalue.
const RESIDUAL_TOLERANCE: f64 = 1e-11;

/// Eigenvalues that agree to this fraction may be copies, as far as the iteration can tell.
const COPY_TOLERANCE: f64 = 1e-8;

/// A vector that orthogonalization shrinks to this fraction of its length must be orthogonalized again.
const REORTHOGONALIZE_BELOW: f64 = 0.01;

const MAX_RESTARTS: usize = 500;

/// Applies a symmetric matrix, in place, to vectors that lie one after another.
pub(super) type Operator<'a> = &'a dyn Fn(&mut [f64]);

/// What a search is to find, and when it is to give up.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// How many of the largest eigenvalues are wanted.
    pub count: usize,
    /// The search gives up if an unwanted eigenvalue lies above this too. The eigenvalues are then so crowded that
    /// another shift will do better.
    pub crowded_above: Option<f64>,
}

impl Goal {
    /// The most eigenvectors that a search returns, with further copies of the last wanted eigenvalue.
    fn count_with_spares(self) -> usize {
        self.count + MAX_SPARES
    }

    /// How many of these descending values are wanted: `count`, and any further copies of the last.
    fn wanted_among(self, values: &[f64]) -> usize {
        let limit = values.len().min(self.count_with_spares());
        let mut wanted = self.count;
        while wanted < limit && are_copies(values[wanted - 1], values[wanted]) {
            wanted += 1;
        }
        wanted
    }

    /// Whether the first of the descending values after the `wanted` ones is a reason to give up.
    fn is_crowded(self, values: &[f64], wanted: usize) -> bool {
        let Some(limit) = self.crowded_above else {
            return false;
        };
        values.get(wanted).is_some_and(|&unwanted| unwanted > limit)
    }
}

/// Orthonormal eigenvectors of the `goal.count` largest eigenvalues, and of further copies of the last.
///
/// The search keeps to the space orthogonal to `known`, which are eigenvectors that were found before. It returns
/// `None` if it gave up.
pub(super) fn largest_eigenvectors(
    operator: Operator,
    known: &Columns,
    goal: Goal,
    progress: &Progress,
) -> Result<Option<Columns>, EigenError> {
    let dimension = known.height() - known.len();
    let mut block_width = MIN_BLOCK_WIDTH.max(goal.count / 8);
    loop {
        let Some(found) = Lanczos::start(operator, known, block_width).converge(goal, progress)? else {
            return Ok(None);
        };
        let most_copies = most_copies(&found.values);
        let may_have_missed_copies =
            most_copies >= block_width && block_width < dimension.min(goal.count_with_spares());
        if !may_have_missed_copies {
            return Ok(Some(found.vectors));
        }
        block_width = (2 * most_copies).min(goal.count_with_spares());
    }
}

fn are_copies(first: f64, second: f64) -> bool {
    (first - second).abs() <= COPY_TOLERANCE * first.abs()
}

/// How often the most repeated of these sorted values occurs.
fn most_copies(values: &[f64]) -> usize {
    let runs = values.chunk_by(|&first, &second| are_copies(first, second));
    runs.map(|copies| copies.len()).max().unwrap_or(0)
}

/// The eigenvalues that a search found, descending, and their vectors.
struct Converged {
    values: Vec<f64>,
    vectors: Columns,
}

/// The state of one search with one width of block.
///
/// It keeps `operator · basis = basis · projected + next_block · coupling`, where `coupling` has columns only for the
/// block that joined the basis last.
struct Lanczos<'a> {
    operator: Operator<'a>,
    /// The eigenvectors that were found before, to which everything here is orthogonal.
    known: &'a Columns,
    block_width: usize,
    basis: Columns,
    /// `basisᵀ · operator · basis`, of which only the lower triangle is filled.
    projected: Mat<f64>,
    /// The orthonormal vectors that join the basis next.
    next_block: Columns,
    coupling: Mat<f64>,
    /// The seed of the last random vectors.
    seed: u64,
}

impl<'a> Lanczos<'a> {
    fn start(operator: Operator<'a>, known: &'a Columns, block_width: usize) -> Self {
        let mut lanczos = Self {
            operator,
            known,
            block_width,
            basis: Columns::new(known.height()),
            projected: Mat::new(),
            next_block: Columns::new(known.height()),
            coupling: Mat::new(),
            seed: 0,
        };

        // The operator smooths the first block, since noise at a vertex of tiny mass would be a large error in a mode.
        let mut first_block = lanczos.random_vectors(block_width.min(lanczos.directions_left()));
        operator(&mut first_block.entries);
        first_block.project_out(known);
        lanczos.next_block = lanczos.orthonormalize(&first_block);
        lanczos
    }

    /// Grows, checks and restarts the basis until the wanted pairs have converged. Returns `None` if it gave up.
    fn converge(mut self, goal: Goal, progress: &Progress) -> Result<Option<Converged>, EigenError> {
        let capacity = 3 * goal.count + MAX_SPARES + 12 * self.block_width;
        let mut next_check = goal.count + self.block_width;
        let mut restarts = 0;
        let mut fraction_done = 0.0;
        while restarts < MAX_RESTARTS {
            progress.report(STAGE, 0.15 + 0.85 * fraction_done)?;
            self.grow()?;
            let size = self.basis.len();
            if size < next_check && self.directions_left() > 0 {
                continue;
            }

            let ritz = descending_eigenpairs(self.projected.as_ref())?;
            let wanted = goal.wanted_among(&ritz.values);
            let error = self.largest_relative_residual(&ritz, wanted);
            if error <= RESIDUAL_TOLERANCE {
                let values = ritz.values[..wanted].to_vec();
                return Ok(Some(Converged { values, vectors: self.ritz_vectors(&ritz, wanted) }));
            }
            if goal.is_crowded(&ritz.values, wanted) {
                return Ok(None);
            }

            // Progress is measured in the digits that have been gained.
            fraction_done = f32::max(fraction_done, (error.ln() / RESIDUAL_TOLERANCE.ln()) as f32);
            if size >= capacity {
                self.restart(&ritz, (size + goal.count) / 2 - self.block_width);
                restarts += 1;
            }
            // A check costs the cube of the size, so a large basis is checked less often.
            next_check = (self.basis.len() * 9 / 8).min(capacity);
        }
        Err(EigenError::solver_failed("the iteration did not converge"))
    }

    /// Adds the next block to the basis, and makes the block after it.
    fn grow(&mut self) -> Result<(), EigenError> {
        let old_size = self.basis.len();
        self.basis.append(&self.next_block);
        let size = self.basis.len();

        let mut images = self.next_block.clone();
        (self.operator)(&mut images.entries);
        if !norm(&images.entries).is_finite() {
            return Err(EigenError::solver_failed("the shifted energy is singular"));
        }

        images.project_out(self.known);
        let overlaps = images.project_out(&self.basis);
        self.projected.resize_with(size, size, |row, column| {
            if row < old_size { 0.0 } else { overlaps[(column, row - old_size)] }
        });

        self.next_block = self.orthonormalize(&images);
        self.coupling = self.next_block.overlaps(&images);
        Ok(())
    }

    /// Replaces the basis by its first `kept` Ritz vectors, on which the projected matrix is diagonal.
    fn restart(&mut self, ritz: &Eigenpairs, kept: usize) {
        self.basis = self.ritz_vectors(ritz, kept);
        self.projected =
            Mat::from_fn(kept, kept, |row, column| if row == column { ritz.values[row] } else { 0.0 });
    }

    /// The approximate eigenvectors of the operator for the first `count` Ritz pairs.
    fn ritz_vectors(&self, ritz: &Eigenpairs, count: usize) -> Columns {
        self.basis.combine(ritz.vectors.subcols(0, count))
    }

    /// The largest residual of the first `count` Ritz pairs, as a fraction of its pair's eigenvalue.
    fn largest_relative_residual(&self, ritz: &Eigenpairs, count: usize) -> f64 {
        (0..count).map(|pair| self.residual(ritz, pair) / ritz.values[pair].abs()).fold(0.0, f64::max)
    }

    /// The norm of `operator · v − θ v` for one Ritz pair. That is the norm of `coupling` times the weights that the
    /// pair gives to the last block of the basis.
    fn residual(&self, ritz: &Eigenpairs, pair: usize) -> f64 {
        let (rows, columns) = self.coupling.shape();
        let last_block = ritz.vectors.nrows() - columns;
        let entry = |row: usize| -> f64 {
            (0..columns)
                .map(|column| self.coupling[(row, column)] * ritz.vectors[(last_block + column, pair)])
                .sum()
        };
        let squared_norm: f64 = (0..rows).map(|row| entry(row).powi(2)).sum();
        squared_norm.sqrt()
    }

    /// An orthonormal block that spans `block` and is orthogonal to the known vectors and to the basis.
    ///
    /// The caller has projected those out of `block` once. Every projection is made twice, since the first leaves
    /// rounding errors behind.
    fn orthonormalize(&mut self, block: &Columns) -> Columns {
        let mut projected_twice = block.clone();
        projected_twice.project_out(self.known);
        projected_twice.project_out(&self.basis);

        let mut result = Columns::new(block.height());
        for (given, projected) in block.iter().zip(projected_twice.iter()).take(self.directions_left()) {
            let mut column = Columns::from_entries(block.height(), projected.to_vec());
            column.project_out(&result);
            column.project_out(&result);
            self.reorthogonalize_if_shrunk(&mut column, norm(given), &result);

            let length = norm(&column.entries);
            result.entries.extend(column.entries.iter().map(|entry| entry / length));
        }
        result
    }

    /// Orthogonalizes one vector again, also to the `earlier` ones of its block, for as long as that shrinks it much.
    ///
    /// Such a vector carries magnified rounding errors along all the others. If nothing but rounding is left of it, a
    /// random vector takes its place.
    fn reorthogonalize_if_shrunk(&mut self, column: &mut Columns, mut length_before: f64, earlier: &Columns) {
        while length_before.is_finite() && norm(&column.entries) <= REORTHOGONALIZE_BELOW * length_before {
            if norm(&column.entries) <= f64::EPSILON * length_before {
                *column = self.random_vectors(1);
            }
            length_before = norm(&column.entries);
            for _ in 0..2 {
                column.project_out(self.known);
                column.project_out(&self.basis);
                column.project_out(earlier);
            }
        }
    }

    /// The dimension of the space that is orthogonal to the known vectors and to the basis.
    fn directions_left(&self) -> usize {
        self.known.height() - self.known.len() - self.basis.len()
    }

    fn random_vectors(&mut self, count: usize) -> Columns {
        self.seed += 1;
        let height = self.basis.height();
        let entries = (0..count * height).map(|entry| signed_noise(self.seed, entry as u64)).collect();
        Columns::from_entries(height, entries)
    }
}
