//! The binary tree over the tiles. Each node, a *front*, eliminates the unknowns that no tile outside it has.
//!
//! Those are the front's *own* unknowns. Its *border* is the other unknowns of its tiles that no front below it has
//! eliminated. The two children of a front share nothing but its own unknowns and its border, so they run on two
//! threads, and every sum has one order however many threads there are.

use super::dropping::UnknownScale;
use super::factor::Factor;
use super::tile::Tile;

/// A node of the tree. It numbers its own unknowns first and then its border.
pub(super) struct Front {
    /// The two fronts below this one. A leaf has a tile instead.
    pub children: Option<Box<[Front; 2]>>,
    /// The parent's number for each unknown of the border.
    pub border_in_parent: Vec<u32>,
    /// The scale of each unknown, the border's included.
    pub scales: Vec<UnknownScale>,
    /// The [`strictness`](super::Unknown::strictness) of each own unknown.
    pub strictness: Vec<f64>,
    pub factor: Factor,
    /// The vector that a sweep works on. It has a value for each unknown, and a last one for the row that pads the
    /// factor's sparse columns.
    pub values: Vec<f64>,
    /// The residual of conjugate gradients times `L⁻¹`, on the own unknowns.
    pub residual: Vec<f64>,
    /// The search direction of conjugate gradients times `Lᵀ`, on the own unknowns.
    pub direction: Vec<f64>,
    /// The coarse nodes that the own unknowns belong to, ascending.
    pub coarse_nodes: Vec<u32>,
    /// For each own unknown, the index of its node in `coarse_nodes`.
    pub coarse_slots: Vec<u32>,
    /// For each of `coarse_nodes`, this front's part of the coarse residual, or else the coarse solution.
    pub coarse_values: Vec<f64>,
}

impl Front {
    /// How many unknowns this front eliminates.
    pub(super) fn own_count(&self) -> usize {
        self.residual.len()
    }

    /// The two children, or none for a leaf.
    pub(super) fn children(&self) -> &[Front] {
        match &self.children {
            Some(children) => children.as_slice(),
            None => &[],
        }
    }

    /// How many entries the factor's dense columns have, here and below.
    pub(super) fn dense_entry_count(&self) -> usize {
        let below: usize = self.children().iter().map(Self::dense_entry_count).sum();
        self.factor.dense_entries.len() + below
    }
}

/// What [`descend`] finds below a front.
pub(super) enum Below<'a, T> {
    /// The results of the two children.
    Children(T, T),
    /// The one tile of a leaf.
    Leaf(&'a mut Tile),
}

/// Runs `work` on both children of a front in parallel, each with its half of the front's `tiles`.
pub(super) fn descend<'a, T: Send>(
    children: &mut Option<Box<[Front; 2]>>,
    tiles: &'a mut [Tile],
    work: impl Fn(&mut Front, &mut [Tile]) -> T + Sync,
) -> Below<'a, T> {
    let Some([first, second]) = children.as_deref_mut() else {
        return Below::Leaf(&mut tiles[0]);
    };
    let (first_tiles, second_tiles) = tiles.split_at_mut(tiles.len() / 2);
    let (first_result, second_result) =
        rayon::join(|| work(first, first_tiles), || work(second, second_tiles));
    Below::Children(first_result, second_result)
}
