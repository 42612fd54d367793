//! A Cholesky factorization on two threads. faer shares out only its largest dense blocks, but the two
//! parts that a separator leaves can be eliminated side by side. With `S` the separator's block and `S₁`,
//! `S₂` what is left of it after each part alone, `S₁ + S₂ − S` is what is left after both.

mod half;
mod partition;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::{Mat, Par};

use super::{CholeskyError, LowerTriangle, SparseCholesky, memory};
use half::Half;
pub(super) use partition::Column;
use partition::Partition;

/// Smaller factorizations, a drag's patches among them, are over before a second thread helps.
const MIN_MULTIPLICATIONS: f64 = 2e7;

/// Results have the same bits on any number of threads.
pub(crate) struct SplitCholesky {
    /// The first one's complement ends as the separator's factor.
    halves: [Half; 2],
    separator: Vec<usize>,
    separator_entries: Vec<BlockEntry>,
    parallelism: Par,
}

/// An entry in the lower triangle of a block of the matrix.
struct BlockEntry {
    row: usize,
    column: usize,
    /// Its index among the whole matrix's values.
    source: usize,
}

/// The block whose rows and columns are these unknowns, in their order.
fn block_entries(matrix: &LowerTriangle, unknowns: &[usize]) -> Vec<BlockEntry> {
    let mut places = vec![None; matrix.offsets.len() - 1];
    unknowns.iter().enumerate().for_each(|(place, &unknown)| places[unknown] = Some(place));
    let mut entries = Vec::new();
    for (place, &unknown) in unknowns.iter().enumerate() {
        for source in matrix.offsets[unknown]..matrix.offsets[unknown + 1] {
            if let Some(other) = places[matrix.columns[source]] {
                entries.push(BlockEntry { row: place.max(other), column: place.min(other), source });
            }
        }
    }
    entries
}

/// One half stays on the calling thread, so that a long solve never holds all of the pool's workers.
fn for_both<Given: Send, Found: Send>(
    [first, second]: [Given; 2],
    work: impl Fn(Given) -> Found + Sync,
) -> [Found; 2] {
    let mut other = None;
    let own = rayon::in_place_scope(|scope| {
        scope.spawn(|_| other = Some(work(second)));
        work(first)
    });
    [own, other.expect("a scope waits for its tasks")]
}

impl SplitCholesky {
    /// Splits the analysis `whole` of the matrix's pattern, if that pays and the halves fit in memory.
    pub(crate) fn analyze(matrix: &LowerTriangle, whole: &SparseCholesky) -> Option<Self> {
        if whole.multiplications() < MIN_MULTIPLICATIONS {
            return None;
        }
        let (Partition { parts, separator }, parallelism) =
            (Partition::new(&whole.columns()?)?, whole.parallelism());
        let [first, second] = for_both(parts, |part| Half::analyze(matrix, &part, &separator, parallelism));
        let halves = [first.ok()?, second.ok()?];
        memory::check_fits(halves.iter().map(Half::bytes).sum()).ok()?;

        let separator_entries = block_entries(matrix, &separator);
        Some(Self { halves, separator, separator_entries, parallelism })
    }

    /// Factorizes the matrix that has these values, one for each entry of the analysed pattern.
    pub(crate) fn factorize(&mut self, values: &[f64]) -> Result<(), CholeskyError> {
        for_both(self.halves.each_mut(), |half| half.factorize(values))
            .into_iter()
            .collect::<Result<(), _>>()?;
        let [joint, second] = self.halves.each_mut().map(|half| &mut half.complement);
        *joint += &*second;
        self.separator_entries
            .iter()
            .for_each(|entry| joint[(entry.row, entry.column)] -= values[entry.source]);
        let scratch = cholesky_in_place_scratch::<f64>(joint.nrows(), self.parallelism, Default::default());
        let outcome = cholesky_in_place(
            joint.as_mut(),
            Default::default(),
            self.parallelism,
            MemStack::new(&mut MemBuffer::new(scratch)),
            Default::default(),
        );
        outcome.map(drop).map_err(|_| CholeskyError::NotPositiveDefinite)
    }

    /// Replaces one right-hand side by its solution.
    pub(crate) fn solve_in_place(&mut self, side: &mut [f64]) {
        for_both(self.halves.each_mut(), |half| half.forward(side));
        let [first, second] = self.halves.each_mut().map(Half::on_separator);
        let mut shared = Mat::from_fn(self.separator.len(), 1, |row, _| {
            side[self.separator[row]] + first[row] + second[row]
        });
        let factor = self.halves[0].complement.as_ref();
        solve_lower_triangular_in_place(factor, shared.as_mut(), Par::Seq);
        solve_upper_triangular_in_place(factor.transpose(), shared.as_mut(), Par::Seq);
        for_both(self.halves.each_mut(), |half| {
            half.on_separator().copy_from_slice(shared.col_as_slice(0));
            half.backward();
        });
        self.halves.iter().for_each(|half| half.write_solution(side));
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::DVector;
    use nalgebra_sparse::{CooMatrix, CsrMatrix};

    use super::*;
    use crate::centers::Centers;
    use crate::{mesh, operators};

    /// `shift·I − L` on unconnected grids of these sizes.
    fn shifted_laplacians(sizes: &[usize], shift: f64) -> CsrMatrix<f64> {
        let size = sizes.iter().map(|cells| (cells + 1).pow(3)).sum();
        let (mut all, mut first) = (CooMatrix::new(size, size), 0);
        for &cells in sizes {
            let grid = mesh::jittered(&mesh::grid(cells).unwrap(), 1, 0.2);
            let laplacian = operators::laplacian(&grid, &Centers::barycentric(&grid));
            laplacian
                .triplet_iter()
                .for_each(|(row, column, value)| all.push(first + row, first + column, -value));
            first += laplacian.nrows();
        }
        CsrMatrix::from(&all) + CsrMatrix::identity(size) * shift
    }

    fn analyzed(matrix: &CsrMatrix<f64>) -> (Option<SplitCholesky>, Vec<f64>) {
        let (offsets, columns, values) = matrix.lower_triangle().disassemble();
        let whole = SparseCholesky::analyze(&offsets, &columns).unwrap();
        let lower = LowerTriangle { offsets, columns, values };
        (SplitCholesky::analyze(&lower, &whole), lower.values)
    }

    #[test]
    fn solves_one_piece_equal_pieces_and_unequal_ones_with_the_same_bits_on_any_threads() {
        for sizes in [&[18][..], &[15, 15], &[18, 1, 6]] {
            let matrix = shifted_laplacians(sizes, 0.1);
            let expected = DVector::from_fn(matrix.nrows(), |row, _| (row as f64).sin());
            let [alone, shared] = [1, 3].map(|threads| {
                rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                    let ((split, values), mut side) = (analyzed(&matrix), &matrix * &expected);
                    let mut split = split.unwrap();
                    assert_eq!(split.separator.is_empty(), sizes == [15, 15]);
                    split.factorize(&values).unwrap();
                    split.solve_in_place(side.as_mut_slice());
                    side
                })
            });
            assert!(alone == shared && (alone - expected).amax() < 1e-12, "{sizes:?}");
        }
    }

    #[test]
    fn an_indefinite_matrix_is_told_and_the_analysis_stays_usable() {
        let (split, good) = analyzed(&shifted_laplacians(&[18], 1.0));
        let mut split = split.unwrap();
        // The slight shift leaves each half definite, and shows only in the separator.
        for shift in [-0.1, -1e-6] {
            let bad = shifted_laplacians(&[18], shift).lower_triangle();
            assert_eq!(split.factorize(bad.values()), Err(CholeskyError::NotPositiveDefinite));
        }
        split.factorize(&good).unwrap();
        let mut ones = vec![1.0; 19 * 19 * 19];
        split.solve_in_place(&mut ones);
        assert!(ones.iter().all(|value| (value - 1.0).abs() < 1e-13));
    }

    #[test]
    fn a_small_matrix_stays_whole() {
        assert!(analyzed(&shifted_laplacians(&[6], 0.1)).0.is_none());
    }
}
