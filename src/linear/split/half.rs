//! One part and the separator, factorized by faer as a matrix of their own.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_solve::{solve_lower_triangular_in_place, solve_upper_triangular_in_place};
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::supernodal::{SupernodalLltRef, SupernodeRef};
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMat};
use faer::{Accum, Mat, MatMut, MatRef, Par, Side};

use super::{BlockEntry, block_entries};
use crate::linear::{CholeskyError, LowerTriangle};
use crate::mesh::topology::Groups;

/// How many of the separator's columns are squared at once.
const PANEL_WIDTH: usize = 128;

pub(super) struct Half {
    /// The part's unknowns and then the separator's, in the order of elimination.
    unknowns: Vec<usize>,
    part_size: usize,
    /// The columns of the lower triangle, which faer reads without a copy.
    pattern: SymbolicSparseColMat<usize>,
    /// The whole matrix's entry for each of the pattern's.
    sources: Vec<usize>,
    symbolic: SymbolicCholesky<usize>,
    factor: Vec<f64>,
    parallelism: Par,
    /// In its lower triangle, the separator's block once the part is eliminated.
    pub complement: Mat<f64>,
    /// The right-hand side as it turns into the solution, by `unknowns`.
    work: Vec<f64>,
}

/// The pattern that has each entry at its `place`, a `[column, row]`, and the entries' sources in its order.
fn compressed(
    size: usize,
    entries: &[BlockEntry],
    place: impl Fn(&BlockEntry) -> [usize; 2],
) -> (SymbolicSparseColMat<usize>, Vec<usize>) {
    let columns =
        Groups::new(size, entries.iter().enumerate().map(|(index, entry)| (place(entry)[0], index)));
    let (mut offsets, mut rows, mut sources) = (vec![0], Vec::new(), Vec::new());
    for column in 0..size {
        for &index in columns.get(column) {
            rows.push(place(&entries[index])[1]);
            sources.push(entries[index].source);
        }
        offsets.push(rows.len());
    }
    (SymbolicSparseColMat::new_unsorted_checked(size, size, offsets, None, rows), sources)
}

/// The rows of a supernode's block.
fn rows(node: SupernodeRef<'_, usize, f64>) -> impl Iterator<Item = usize> {
    (node.start()..node.start() + node.val().ncols()).chain(node.pattern().iter().copied())
}

fn as_column(values: &mut [f64]) -> MatMut<'_, f64> {
    MatMut::from_column_major_slice_mut(values, values.len(), 1)
}

impl Half {
    pub(super) fn analyze(
        matrix: &LowerTriangle,
        part: &[usize],
        separator: &[usize],
        parallelism: Par,
    ) -> Result<Self, CholeskyError> {
        let unknowns = [part, separator].concat();
        let entries = block_entries(matrix, &unknowns);
        // With no ordering to apply, faer analyses only an upper triangle.
        let (upper, _) = compressed(unknowns.len(), &entries, |entry| [entry.row, entry.column]);
        let parameters = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            ..Default::default()
        };
        let symbolic =
            factorize_symbolic_cholesky(upper.as_ref(), Side::Upper, SymmetricOrdering::Identity, parameters)
                .map_err(|_| CholeskyError::OutOfMemory)?;
        let (pattern, sources) = compressed(unknowns.len(), &entries, |entry| [entry.column, entry.row]);
        let mut factor = Vec::new();
        factor.try_reserve_exact(symbolic.len_val()).map_err(|_| CholeskyError::OutOfMemory)?;
        Ok(Self {
            work: vec![0.0; unknowns.len()],
            unknowns,
            part_size: part.len(),
            pattern,
            sources,
            symbolic,
            factor,
            parallelism,
            complement: Mat::new(),
        })
    }

    fn separator_size(&self) -> usize {
        self.unknowns.len() - self.part_size
    }

    /// The memory that factorizing will take.
    pub(super) fn bytes(&self) -> u64 {
        let scratch =
            self.symbolic.factorize_numeric_llt_scratch::<f64>(self.parallelism, Default::default());
        (8 * (self.symbolic.len_val() + self.separator_size().pow(2)) + scratch.size_bytes()) as u64
    }

    fn supernodes(&self) -> impl DoubleEndedIterator<Item = SupernodeRef<'_, usize, f64>> {
        let SymbolicCholeskyRaw::Supernodal(symbolic) = self.symbolic.raw() else {
            unreachable!("the analysis forces supernodes")
        };
        let factor = SupernodalLltRef::new(symbolic, &self.factor);
        (0..symbolic.n_supernodes()).map(move |node| factor.supernode(node))
    }

    /// `values` are the whole matrix's.
    pub(super) fn factorize(&mut self, values: &[f64]) -> Result<(), CholeskyError> {
        let values: Vec<f64> = self.sources.iter().map(|&entry| values[entry]).collect();
        let scratch =
            self.symbolic.factorize_numeric_llt_scratch::<f64>(self.parallelism, Default::default());
        self.factor.resize(self.symbolic.len_val(), 0.0);
        self.symbolic
            .factorize_numeric_llt(
                &mut self.factor,
                SparseColMatRef::new(self.pattern.as_ref(), &values),
                Side::Lower,
                Default::default(),
                self.parallelism,
                MemStack::new(&mut MemBuffer::try_new(scratch).map_err(|_| CholeskyError::OutOfMemory)?),
                Default::default(),
            )
            .map_err(|_| CholeskyError::NotPositiveDefinite)?;
        let mut complement = std::mem::replace(&mut self.complement, Mat::new());
        complement.resize_with(self.separator_size(), self.separator_size(), |_, _| 0.0);
        self.square_separator_factor(complement.as_mut());
        self.complement = complement;
        Ok(())
    }

    /// faer cannot stop before the separator, so its last columns are multiplied out again.
    fn square_separator_factor(&self, mut square: MatMut<'_, f64>) {
        square.fill(0.0);
        for node in self.supernodes() {
            let (block, start) = (node.val(), node.start());
            for first in (self.part_size.saturating_sub(start)..block.ncols()).step_by(PANEL_WIDTH) {
                let (top, width) = (start + first, PANEL_WIDTH.min(block.ncols() - first));
                let mut panel = Mat::zeros(self.unknowns.len() - top, width);
                for column in 0..width {
                    for (index, row) in rows(node).enumerate().skip(first + column) {
                        panel[(row - top, column)] = block[(index, first + column)];
                    }
                }
                let corner = top - self.part_size;
                triangular::matmul(
                    square.as_mut().get_mut(corner.., corner..),
                    BlockStructure::TriangularLower,
                    Accum::Add,
                    &panel,
                    BlockStructure::Rectangular,
                    panel.transpose(),
                    BlockStructure::Rectangular,
                    1.0,
                    self.parallelism,
                );
            }
        }
    }

    /// Each supernode that has columns in the part, with their triangle and the block below it.
    fn part_blocks(
        &self,
    ) -> impl DoubleEndedIterator<Item = (SupernodeRef<'_, usize, f64>, (MatRef<'_, f64>, MatRef<'_, f64>))>
    {
        self.supernodes().filter(|node| node.start() < self.part_size).map(|node| {
            let width = node.val().ncols().min(self.part_size - node.start());
            (node, node.val().subcols(0, width).split_at_row(width))
        })
    }

    /// Eliminates the part from a right-hand side of the whole matrix.
    pub(super) fn forward(&mut self, side: &[f64]) {
        let (mut work, mut below) = (std::mem::take(&mut self.work), Vec::new());
        work.iter_mut().zip(&self.unknowns).for_each(|(value, &unknown)| *value = side[unknown]);
        work[self.part_size..].fill(0.0);
        for (node, (triangle, block)) in self.part_blocks() {
            let mut own = as_column(&mut work[node.start()..][..triangle.ncols()]);
            solve_lower_triangular_in_place(triangle, own.as_mut(), Par::Seq);
            below.resize(block.nrows(), 0.0);
            matmul(as_column(&mut below), Accum::Replace, block, own, 1.0, Par::Seq);
            rows(node).skip(triangle.ncols()).zip(&below).for_each(|(row, value)| work[row] -= value);
        }
        self.work = work;
    }

    /// After `forward`, what the part adds to the separator's right-hand side. Before `backward`, the
    /// place for the separator's solution.
    pub(super) fn on_separator(&mut self) -> &mut [f64] {
        &mut self.work[self.part_size..]
    }

    pub(super) fn backward(&mut self) {
        let (mut work, mut below) = (std::mem::take(&mut self.work), Vec::new());
        for (node, (triangle, block)) in self.part_blocks().rev() {
            below.clear();
            below.extend(rows(node).skip(triangle.ncols()).map(|row| work[row]));
            let mut own = as_column(&mut work[node.start()..][..triangle.ncols()]);
            matmul(own.as_mut(), Accum::Add, block.transpose(), as_column(&mut below), -1.0, Par::Seq);
            solve_upper_triangular_in_place(triangle.transpose(), own, Par::Seq);
        }
        self.work = work;
    }

    pub(super) fn write_solution(&self, solution: &mut [f64]) {
        self.unknowns.iter().zip(&self.work).for_each(|(&unknown, &value)| solution[unknown] = value);
    }
}
