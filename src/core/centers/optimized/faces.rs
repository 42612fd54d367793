//! The faces of one tile in the interior-point method, and the passes over them.

use std::array::from_fn;

use super::edge_form::TileFaces;
use super::face::{FaceShape, FaceShapes};
use super::face_state::{FaceResponses, FaceState, FaceStates, Lengths};
use crate::linear::lanes::{LANES, Lanes, Real, each, for_each_vectorized};
use crate::linear::tiled::Tile;

/// All that a step follows from.
#[derive(Clone, Copy, Default)]
struct Aim {
    /// How much each slack times pressure is to grow.
    gains: [Lanes; 3],
    /// What the unknowns do for that.
    differences: [Lanes; 2],
}

/// A face in each lane.
struct Block {
    shape: FaceShapes,
    /// Each bound's share of the barrier; see [`FaceShape::heights`].
    weights: [Lanes; 3],
    state: FaceStates,
}

impl Block {
    /// The faces' Newton equations and their step. Working those out again is quicker than fetching them.
    #[inline(always)]
    fn step(&self, aim: &Aim) -> (FaceResponses, FaceStates) {
        let response = FaceResponses::new(&self.shape, &self.state);
        let shift = self.shape.shift_from_differences(aim.differences);
        (response, response.step(&self.shape, &self.state, aim.gains, shift))
    }
}

/// Sums and maxima over faces.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals<R = f64> {
    pub sums: [R; 3],
    pub maxima: [R; 2],
}

impl<R: Real> Totals<R> {
    #[inline(always)]
    pub(super) fn join(self, other: Self) -> Self {
        Self {
            sums: each!(i in 3 => self.sums[i] + other.sums[i]),
            maxima: each!(i in 2 => self.maxima[i].larger(other.maxima[i])),
        }
    }
}

impl Totals<Lanes> {
    fn join_lanes(self) -> Totals {
        let lanes = Lanes::unpack(self.sums).into_iter().zip(Lanes::unpack(self.maxima));
        lanes.map(|(sums, maxima)| Totals { sums, maxima }).fold(Totals::default(), Totals::join)
    }
}

pub(super) struct Faces {
    /// The number of each face, which the fillers lack.
    numbers: Vec<u32>,
    blocks: Vec<Block>,
    /// The best step so far, and the one being tried.
    best: Vec<Aim>,
    trial: Vec<Aim>,
    pub total_weight: f64,
}

impl Faces {
    /// Starts each face at `start`, and the fillers at their centroids.
    pub(super) fn new(tile: TileFaces, barrier: f64, start: impl Fn(usize, &FaceShape) -> FaceState) -> Self {
        let TileFaces { faces: numbers, shapes } = tile;
        let state = |place: usize| match numbers.get(place) {
            Some(&number) => start(number as usize, &shapes[place]),
            None => FaceState::new(&shapes[place], [1.0 / 3.0; 3], barrier),
        };
        let block = |(block, shapes): (usize, &[FaceShape; LANES])| Block {
            shape: FaceShapes::pack(shapes),
            weights: Lanes::pack(shapes.map(|shape| shape.heights())),
            state: FaceStates::pack(from_fn(|lane| state(block * LANES + lane))),
        };
        let blocks: Vec<Block> = shapes.as_chunks().0.iter().enumerate().map(block).collect();
        let total_weight =
            blocks.iter().flat_map(|block| block.weights).map(|lanes| lanes.0.iter().sum::<f64>()).sum();
        let aims = vec![Aim::default(); blocks.len()];
        Self { numbers, blocks, best: aims.clone(), trial: aims, total_weight }
    }

    /// Takes the best step, and gives the tile the next Newton matrix and the load that aims at no barrier.
    ///
    /// The sums are of slack times pressure, of the duality gap and of the objective. The maxima are of a
    /// face's slack times pressure, and of its stretch as an asymmetry.
    pub(super) fn advance(&mut self, tile: &mut Tile, lengths: Lengths) -> Totals {
        let aims = self.best.iter().zip(&mut self.trial);
        let outputs = tile.pairs.as_chunks_mut().0.iter_mut().zip(tile.stiffnesses.as_chunks_mut().0);
        let mut totals = Totals::default();
        for_each_vectorized(
            self.blocks.iter_mut().zip(aims).zip(outputs),
            #[inline(always)]
            |((block, (best, trial)), (pairs, stiffnesses))| {
                block.state = block.state.advanced(&block.shape, &block.step(best).1, lengths);
                let Block { shape, state, .. } = &*block;
                let response = FaceResponses::new(shape, state);
                let products = state.products();
                trial.gains = each!(i in 3 => -products[i]);
                let tension = response.tension_step(shape, trial.gains, state.stretch);
                *pairs =
                    Lanes::unpack(shape.force_on_differences(each!(i in 2 => state.tension[i] + tension[i])));
                *stiffnesses = Lanes::unpack(response.matrix(shape));

                let sum = products[0] + products[1] + products[2];
                let sums = [sum, shape.size * sum, shape.objective(state.slacks)];
                totals = totals.join(Totals { sums, maxima: [sum, state.asymmetry(shape)] });
            },
        );
        totals.join_lanes()
    }

    /// Takes the tile's solution as the trial step.
    ///
    /// The sums are the rates at which slack times pressure grows with the primal length, the dual length and
    /// their product. The maxima are the inverses of the lengths that reach a bound.
    pub(super) fn try_step(&mut self, tile: &mut Tile) -> Totals {
        tile.publish_solution();
        let mut totals = Totals::default();
        for_each_vectorized(
            self.blocks.iter().zip(&mut self.trial).zip(tile.pairs.as_chunks().0),
            #[inline(always)]
            |((block, trial), pairs)| {
                trial.differences = Lanes::pack(*pairs);
                let (state, (response, step)) = (&block.state, block.step(trial));
                let [first, second, third] = each!(i in 3 => {
                    let (slack, pressure) = (step.slacks[i], step.pressures[i]);
                    Totals {
                        sums: [slack * state.pressures[i], pressure * state.slacks[i], slack * pressure],
                        maxima: [-slack * response.inverse_slacks[i], -pressure / state.pressures[i]],
                    }
                });
                totals = totals.join(first.join(second).join(third));
            },
        );
        totals.join_lanes()
    }

    pub(super) fn accept_trial(&mut self) {
        std::mem::swap(&mut self.best, &mut self.trial);
    }

    /// Begins a trial with `more` gains than the best step has, and gives the tile the load that they add.
    /// `more` is given the faces' state, their best step and their weights.
    pub(super) fn aim(
        &mut self,
        tile: &mut Tile,
        more: impl Fn(&FaceStates, &FaceStates, [Lanes; 3]) -> [Lanes; 3],
    ) {
        let aims = self.best.iter().zip(&mut self.trial);
        for_each_vectorized(
            self.blocks.iter().zip(aims).zip(tile.pairs.as_chunks_mut().0),
            #[inline(always)]
            |((block, (best, trial)), pairs)| {
                let (response, step) = block.step(best);
                let more = more(&block.state, &step, block.weights);
                trial.gains = each!(i in 3 => best.gains[i] + more[i]);
                let tension = response.tension_step(&block.shape, more, Default::default());
                *pairs = Lanes::unpack(block.shape.force_on_differences(tension));
            },
        );
    }

    /// Each face's number, shape and state.
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, FaceShape, FaceState)> {
        self.numbers.iter().enumerate().map(|(place, &number)| {
            let (block, lane) = (&self.blocks[place / LANES], place % LANES);
            (number as usize, block.shape.lane(lane), block.state.lane(lane))
        })
    }
}
