//! The tree over the tiles. Each node, a *front*, eliminates the unknowns that no tile outside it has.
//!
//! The two halves of a front share nothing but its own unknowns and its border, so they run on two threads,
//! and every sum has one order however many threads there are.

use std::cell::RefCell;
use std::ops::Add;

use super::Interrupted;
use super::dense::DenseFront;
use super::dropping::{Dropping, Scale};
use super::factor::{Factor, dot};
use super::remainder::Remainder;
use super::sparse::Eliminator;
use super::tile::Tile;
use crate::linear::lanes::{Real, vectorized};
use crate::progress::Progress;

/// A front whose halves fill this share of its entries is dense from its first column.
const FULL_SHARE: f64 = 0.1;

/// A front numbers its own unknowns first, then its border. A spare one at the end pads the factor.
#[derive(Default)]
pub(super) struct Front {
    pub halves: Option<Box<[Front; 2]>>,
    pub scales: Vec<Scale>,
    /// The parent's number for each unknown of the border.
    pub in_parent: Vec<u32>,
    pub factor: Factor,
    /// For each own unknown, what its error's energy is multiplied by before it is judged.
    pub strictness: Vec<f64>,
    /// The vector in a sweep.
    pub values: Vec<f64>,
    // The vectors of conjugate gradients, on the own unknowns and in the factor's variables.
    pub residual: Vec<f64>,
    pub direction: Vec<f64>,
    /// The coarse nodes that the own unknowns belong to, and for each unknown its place among those.
    pub nodes: Vec<u32>,
    pub node_places: Vec<u32>,
    pub node_sums: Vec<f64>,
}

/// The size of a residual, without its coarse part.
#[derive(Clone, Copy, Default)]
pub(super) struct Energy {
    pub plain: f64,
    /// With each unknown on its own scale.
    pub scaled: f64,
    /// The largest term of `scaled`.
    pub largest: f64,
}

impl Add for Energy {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            plain: self.plain + other.plain,
            scaled: self.scaled + other.scaled,
            largest: self.largest.max(other.largest),
        }
    }
}

enum Below<'a, T> {
    Halves(T, T),
    Leaf(&'a mut Tile),
}

impl<T: Add<Output = T> + Default> Below<'_, T> {
    /// The sum over the halves. A leaf has none, and does `work` on its tile instead.
    fn sum_or(self, work: impl FnOnce(&mut Tile)) -> T {
        match self {
            Self::Halves(first, second) => first + second,
            Self::Leaf(tile) => {
                work(tile);
                T::default()
            }
        }
    }
}

/// Runs `work` on both halves of a front, or gives the one tile of a leaf.
fn descend<'a, T: Send>(
    halves: &mut Option<Box<[Front; 2]>>,
    tiles: &'a mut [Tile],
    work: impl Fn(&mut Front, &mut [Tile]) -> T + Sync,
) -> Below<'a, T> {
    let Some([first, second]) = halves.as_deref_mut() else { return Below::Leaf(&mut tiles[0]) };
    let (first_tiles, second_tiles) = tiles.split_at_mut(tiles.len() / 2);
    let (first, second) = rayon::join(|| work(first, first_tiles), || work(second, second_tiles));
    Below::Halves(first, second)
}

impl Front {
    fn own(&self) -> usize {
        self.residual.len()
    }

    fn halves(&self) -> &[Front] {
        self.halves.as_deref().map_or(&[], |halves| halves)
    }

    /// How many entries the full columns have, here and below.
    pub(super) fn full_entries(&self) -> usize {
        self.factor.full_columns.len() + self.halves().iter().map(Self::full_entries).sum::<usize>()
    }

    /// Factorizes this front and those below, and returns the Schur complement on its border.
    pub(super) fn factorize(
        &mut self,
        tiles: &mut [Tile],
        dropping: Dropping,
        progress: &Progress,
    ) -> Result<Remainder, Interrupted> {
        thread_local!(static WORKSPACE: RefCell<Eliminator> = RefCell::default());
        let (remainders, tile) =
            match descend(&mut self.halves, tiles, |half, tiles| half.factorize(tiles, dropping, progress)) {
                Below::Halves(first, second) => (vec![first?, second?], None),
                Below::Leaf(tile) => (Vec::new(), Some(tile)),
            };
        self.residual.fill(0.0);
        self.factor.clear();
        let (own, size) = (self.own(), self.scales.len());
        let is_full = remainders.iter().map(Remainder::entry_count).sum::<usize>() as f64
            > FULL_SHARE * (size * size) as f64;
        let halves = self.halves.iter().flat_map(|halves| halves.iter());
        let remainders = remainders.into_iter().zip(halves.map(|half| &half.in_parent));
        if is_full {
            let mut dense = DenseFront::zero(&self.scales)?;
            remainders.for_each(|(remainder, numbers)| dense.add(remainder, numbers));
            return Ok(dense.run(own, dropping, &mut self.factor, progress)?);
        }
        let remainder = WORKSPACE.with_borrow_mut(|eliminator| {
            eliminator.begin(size);
            if let Some(tile) = tile {
                tile.clear_solution();
                tile.for_each_entry(|first, second, value| eliminator.add(first, second, value));
                eliminator.lift_diagonal();
            }
            for (remainder, numbers) in remainders {
                remainder.for_each(numbers, |column, row, value| eliminator.add(column, row, value));
            }
            vectorized(
                #[inline(always)]
                || eliminator.run(own, &self.scales, dropping, &mut self.factor, progress),
            )
        })?;
        let done = self.factor.sparse_count;
        if done == own {
            return Ok(remainder);
        }
        let mut rest = DenseFront::zero(&self.scales[done..])?;
        rest.add(remainder, &(0..(size - done) as u32).collect::<Vec<_>>());
        Ok(rest.run(own - done, dropping, &mut self.factor, progress)?)
    }

    /// Sums the forces that the halves left on their borders, and substitutes forward.
    fn pass_up(&mut self) {
        if let Some(halves) = &self.halves {
            self.values.fill(0.0);
            for half in halves.iter() {
                for (&place, value) in half.in_parent.iter().zip(&half.values[half.own()..]) {
                    self.values[place as usize] += value;
                }
            }
        }
        self.factor.forward(&mut self.values);
    }

    /// Adds the tiles' forces to the residual.
    pub(super) fn load(&mut self, tiles: &mut [Tile]) -> Energy {
        let below = descend(&mut self.halves, tiles, Self::load);
        let below = below.sum_or(|tile| tile.load(&mut self.values));
        self.pass_up();
        self.add_to_residual(1.0) + below
    }

    /// Turns the search direction toward the preconditioned residual, keeping `kept` of the old one. Leaves
    /// the forces that it takes in `values`, and returns its energy.
    pub(super) fn search(&mut self, tiles: &mut [Tile], parent: &[f64], coarse: &[f64], kept: f64) -> f64 {
        let own = self.own();
        self.node_sums.iter_mut().zip(&self.nodes).for_each(|(sum, &node)| *sum = coarse[node as usize]);
        let Factor { inverse_pivots, leaks, .. } = &self.factor;
        let parts = self.residual.iter().zip(inverse_pivots).zip(leaks.iter().zip(&self.node_places));
        for (direction, ((residual, inverse_pivot), (leak, &place))) in self.direction.iter_mut().zip(parts) {
            *direction = residual * inverse_pivot + leak * self.node_sums[place as usize] + kept * *direction;
        }
        self.values[..own].copy_from_slice(&self.direction);
        let border = self.in_parent.iter().map(|&place| parent[place as usize]).chain([0.0]);
        self.values[own..].iter_mut().zip(border).for_each(|(value, known)| *value = known);
        self.factor.backward(&mut self.values);

        let values = &self.values;
        let below = descend(&mut self.halves, tiles, |half, tiles| half.search(tiles, values, coarse, kept));
        let below = below.sum_or(|tile| tile.multiply(&mut self.values));
        self.pass_up();
        dot(&self.direction, &self.values[..own]) + below
    }

    /// Steps along the search direction.
    pub(super) fn advance(&mut self, tiles: &mut [Tile], length: f32) -> Energy {
        let below = descend(&mut self.halves, tiles, |half, tiles| half.advance(tiles, length));
        let below = below.sum_or(|tile| tile.advance(length));
        self.add_to_residual(-f64::from(length)) + below
    }

    /// Adds a multiple of `values` to the residual, and sums it over the coarse nodes.
    fn add_to_residual(&mut self, multiple: f64) -> Energy {
        let mut energy = Energy::default();
        self.node_sums.fill(0.0);
        let own = self.own();
        let (values, strictness, places) =
            (&self.values[..own], &self.strictness[..own], &self.node_places[..own]);
        let (inverse_pivots, leaks) = (&self.factor.inverse_pivots[..own], &self.factor.leaks[..own]);
        let scales = &self.scales[..own];
        for (unknown, residual) in self.residual.iter_mut().enumerate() {
            *residual += multiple * values[unknown];
            self.node_sums[places[unknown] as usize] += leaks[unknown] * *residual;
            let plain = *residual * *residual * inverse_pivots[unknown];
            // A pivot below the soft scale spreads the error's energy over many elements, so it counts as that scale.
            let flexibility = inverse_pivots[unknown].min(scales[unknown].inverse_soft.powi(2));
            let scaled = *residual * *residual * flexibility * strictness[unknown];
            energy.plain += plain;
            energy.scaled += scaled;
            energy.largest = energy.largest.larger(scaled);
        }
        energy
    }

    /// Adds the residual's sums to the coarse nodes.
    pub(super) fn restrict(&self, coarse: &mut [f64]) {
        self.halves().iter().for_each(|half| half.restrict(coarse));
        self.nodes.iter().zip(&self.node_sums).for_each(|(&node, sum)| coarse[node as usize] += sum);
    }
}
