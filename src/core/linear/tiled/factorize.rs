//! The tiled incomplete factorization: `L D Lᵀ` in "The Newton systems" of `docs/methods.md`.
//!
//! It goes up the tree of fronts. A leaf's matrix is assembled from its tile, and any other front's is the sum of its
//! children's Schur complements. The sparse kernel eliminates the front's own unknowns until its columns fill up, and
//! the dense kernel eliminates those that are left.

use std::cell::RefCell;

use super::dense::DenseEliminator;
use super::dropping::DropRule;
use super::error::Interrupted;
use super::front::{Below, Front, descend};
use super::schur::SchurComplement;
use super::sparse::SparseEliminator;
use super::tile::Tile;
use crate::linear::lanes::vectorized;
use crate::progress::{Cancelled, Progress};

/// A front is dense from its first column if its children's Schur complements have more entries than this fraction of
/// its square matrix.
const DENSE_FRONT_FILL_FRACTION: f64 = 0.1;

thread_local! {
    static SPARSE_ELIMINATOR: RefCell<SparseEliminator> = RefCell::default();
}

impl Front {
    /// Factorizes this front and those below it, and resets their residuals and their tiles' solutions to zero.
    /// Returns the Schur complement on its border.
    pub(super) fn factorize(
        &mut self,
        tiles: &mut [Tile],
        drop_rule: DropRule,
        progress: &Progress,
    ) -> Result<SchurComplement, Interrupted> {
        let outcomes =
            descend(&mut self.children, tiles, |child, tiles| child.factorize(tiles, drop_rule, progress));
        let below = match outcomes {
            Below::Children(first, second) => Below::Children(first?, second?),
            Below::Leaf(tile) => {
                tile.clear_solution();
                Below::Leaf(tile)
            }
        };
        self.residual.fill(0.0);
        self.factor.clear();

        match below {
            Below::Children(first, second)
                if self.starts_dense(first.entry_count() + second.entry_count()) =>
            {
                self.eliminate_all_densely([first, second], drop_rule, progress)
            }
            below => {
                let schur = self.eliminate_sparsely(below, drop_rule, progress)?;
                self.eliminate_rest_densely(schur, drop_rule, progress)
            }
        }
    }

    /// Whether a matrix with this many entries is too full for the sparse kernel.
    fn starts_dense(&self, entry_count: usize) -> bool {
        let size = self.scales.len();
        entry_count as f64 > DENSE_FRONT_FILL_FRACTION * (size * size) as f64
    }

    /// Sums the children's Schur complements, and eliminates every own unknown with the dense kernel.
    fn eliminate_all_densely(
        &mut self,
        from_children: [SchurComplement; 2],
        drop_rule: DropRule,
        progress: &Progress,
    ) -> Result<SchurComplement, Interrupted> {
        let mut eliminator = DenseEliminator::new(&self.scales)?;
        for (schur, child) in from_children.into_iter().zip(self.children()) {
            eliminator.add(schur, &child.border_in_parent);
        }
        Ok(eliminator.eliminate(self.own_count(), drop_rule, &mut self.factor, progress)?)
    }

    /// Assembles the front's matrix, and eliminates own unknowns for as long as their columns are sparse.
    fn eliminate_sparsely(
        &mut self,
        below: Below<SchurComplement>,
        drop_rule: DropRule,
        progress: &Progress,
    ) -> Result<SchurComplement, Cancelled> {
        let own_count = self.own_count();
        SPARSE_ELIMINATOR.with_borrow_mut(|eliminator| {
            self.assemble(below, eliminator);
            vectorized(
                #[inline(always)]
                || eliminator.eliminate(own_count, &self.scales, drop_rule, &mut self.factor, progress),
            )
        })
    }

    /// Gives the sparse kernel this front's matrix.
    fn assemble(&self, below: Below<SchurComplement>, eliminator: &mut SparseEliminator) {
        eliminator.begin(self.scales.len());
        match below {
            Below::Leaf(tile) => {
                tile.assemble(|first, second, value| eliminator.add(first, second, value));
                eliminator.shift_diagonal();
            }
            Below::Children(first, second) => {
                for (schur, child) in [first, second].into_iter().zip(self.children()) {
                    schur.scatter(&child.border_in_parent, |column, row, value| {
                        eliminator.add(column, row, value)
                    });
                }
            }
        }
    }

    /// Eliminates any own unknowns that the sparse kernel has left in `schur`.
    fn eliminate_rest_densely(
        &mut self,
        schur: SchurComplement,
        drop_rule: DropRule,
        progress: &Progress,
    ) -> Result<SchurComplement, Interrupted> {
        let done = self.factor.sparse_column_count;
        let own_left = self.own_count() - done;
        if own_left == 0 {
            return Ok(schur);
        }
        let scales = &self.scales[done..];
        let mut eliminator = DenseEliminator::new(scales)?;
        eliminator.add(schur, &(0..scales.len() as u32).collect::<Vec<_>>());
        Ok(eliminator.eliminate(own_left, drop_rule, &mut self.factor, progress)?)
    }
}
