//! The faces of one tile in the interior-point method, and the vectorized passes over them.
//!
//! The passes speak to the linear solver through its [`Tile`]: they write each face's matrix and load there, and read
//! the solution back.

use std::array::from_fn;
use std::mem;

use super::face_equations::FaceEquations;
use super::face_shape::{FaceShape, FaceShapes};
use super::face_state::{FaceState, FaceStates, StepLengths};
use super::tiling::TileFaces;
use super::totals::{IterateTotals, StepTotals};
use crate::linear::lanes::{LANES, Lanes, for_each_vectorized, unrolled};
use crate::linear::tiled::Tile;

/// The little that is stored of a block's step. Working out the rest again is quicker than fetching it from memory.
#[derive(Clone, Copy, Default)]
struct CompactStep {
    /// How much each bound's complementarity is to grow.
    complementarity_changes: [Lanes; 3],
    /// The step of the face's two differences of edge values, from the linear solver.
    differences: [Lanes; 2],
}

/// A face in each lane.
struct FaceBlock {
    shape: FaceShapes,
    /// Each bound's weight in the barrier; see [`FaceShape::barrier_weights`].
    weights: [Lanes; 3],
    state: FaceStates,
}

impl FaceBlock {
    #[inline(always)]
    fn equations(&self) -> FaceEquations {
        FaceEquations::new(&self.shape, &self.state)
    }

    /// The step of all the faces' variables. `equations` must be those of the present state.
    #[inline(always)]
    fn expand(&self, equations: &FaceEquations, step: &CompactStep) -> FaceStates {
        let shift = self.shape.shift_from_differences(step.differences);
        equations.step(&self.shape, &self.state, step.complementarity_changes, shift)
    }
}

/// One face, taken out of its block.
pub(super) struct UnpackedFace {
    /// Its number in the edge form.
    pub number: usize,
    pub shape: FaceShape,
    pub state: FaceState,
}

/// The variables of a tile's faces, and two steps from them.
pub(super) struct TileState {
    /// The number of each face. The fillers that complete the last block have none.
    face_numbers: Vec<u32>,
    blocks: Vec<FaceBlock>,
    /// For each block, the best step of this iteration so far.
    accepted: Vec<CompactStep>,
    /// For each block, the step that is being solved for.
    trial: Vec<CompactStep>,
    /// The sum of the bounds' weights.
    pub total_weight: f64,
}

impl TileState {
    /// Starts each face at its `first_state`, and the fillers at their centroids.
    pub(super) fn new(
        tile: TileFaces,
        barrier: f64,
        first_state: impl Fn(usize, &FaceShape) -> FaceState,
    ) -> Self {
        let TileFaces { face_numbers, shapes } = tile;
        let state_at = |index: usize| match face_numbers.get(index) {
            Some(&number) => first_state(number as usize, &shapes[index]),
            None => FaceState::new(&shapes[index], [1.0 / 3.0; 3], barrier),
        };
        let pack_block = |(block, shapes): (usize, &[FaceShape; LANES])| FaceBlock {
            shape: FaceShapes::pack(shapes),
            weights: Lanes::pack(shapes.map(|shape| shape.barrier_weights())),
            state: FaceStates::pack(from_fn(|lane| state_at(block * LANES + lane))),
        };
        let blocks: Vec<FaceBlock> = in_blocks(&shapes).iter().enumerate().map(pack_block).collect();

        let total_weight = blocks.iter().flat_map(|block| block.weights).map(Lanes::sum).sum();
        let no_steps = vec![CompactStep::default(); blocks.len()];
        Self { face_numbers, blocks, accepted: no_steps.clone(), trial: no_steps, total_weight }
    }

    /// Goes along the accepted step, and measures the new iterate. In the same pass it gives the tile the next Newton
    /// matrix, and begins the predictor as the trial: the step that would bring every complementarity to zero.
    pub(super) fn advance(&mut self, tile: &mut Tile, lengths: StepLengths) -> IterateTotals {
        let steps = self.accepted.iter().zip(&mut self.trial);
        let outputs = in_blocks_mut(&mut tile.pairs).iter_mut().zip(in_blocks_mut(&mut tile.stiffnesses));
        let mut totals = IterateTotals::default();
        for_each_vectorized(
            self.blocks.iter_mut().zip(steps).zip(outputs),
            #[inline(always)]
            |((block, (accepted, trial)), (loads, stiffnesses))| {
                let step = block.expand(&block.equations(), accepted);
                block.state = block.state.advanced(&block.shape, &step, lengths);

                let FaceBlock { shape, state, .. } = &*block;
                let equations = block.equations();
                let complementarities = state.complementarities();
                trial.complementarity_changes = unrolled!(i in 3 => -complementarities[i]);
                let tie_step =
                    equations.tie_multiplier_step(shape, trial.complementarity_changes, state.tie_residual);
                let force = unrolled!(i in 2 => state.tie_multiplier[i] + tie_step[i]);
                *loads = Lanes::unpack(shape.force_on_differences(force));
                *stiffnesses = Lanes::unpack(equations.element_matrix(shape));

                let complementarity = complementarities[0] + complementarities[1] + complementarities[2];
                totals = totals.join(IterateTotals {
                    complementarity,
                    duality_gap: shape.size * complementarity,
                    objective: shape.objective(state.slacks),
                    worst_complementarity: complementarity,
                    worst_asymmetry: state.tie_asymmetry(shape),
                });
            },
        );
        totals.join_lanes()
    }

    /// Begins a trial whose changes of complementarity are the accepted step's plus a `correction`, and gives the tile
    /// the load that this adds. `correction` is given the faces' state, their accepted step and their weights.
    pub(super) fn begin_trial(
        &mut self,
        tile: &mut Tile,
        correction: impl Fn(&FaceStates, &FaceStates, [Lanes; 3]) -> [Lanes; 3],
    ) {
        let steps = self.accepted.iter().zip(&mut self.trial);
        for_each_vectorized(
            self.blocks.iter().zip(steps).zip(in_blocks_mut(&mut tile.pairs)),
            #[inline(always)]
            |((block, (accepted, trial)), loads)| {
                let equations = block.equations();
                let step = block.expand(&equations, accepted);
                let added = correction(&block.state, &step, block.weights);
                trial.complementarity_changes =
                    unrolled!(i in 3 => accepted.complementarity_changes[i] + added[i]);
                let force = equations.tie_multiplier_step(&block.shape, added, [Lanes::from(0.0); 2]);
                *loads = Lanes::unpack(block.shape.force_on_differences(force));
            },
        );
    }

    /// Completes the trial step with the tile's solution, and measures it.
    pub(super) fn finish_trial(&mut self, tile: &mut Tile) -> StepTotals {
        tile.publish_solution();
        let mut totals = StepTotals::default();
        for_each_vectorized(
            self.blocks.iter().zip(&mut self.trial).zip(in_blocks(&tile.pairs)),
            #[inline(always)]
            |((block, trial), differences)| {
                trial.differences = Lanes::pack(*differences);
                let state = &block.state;
                let equations = block.equations();
                let step = block.expand(&equations, trial);
                let [first, second, third] = unrolled!(i in 3 => StepTotals {
                    primal_rate: step.slacks[i] * state.multipliers[i],
                    dual_rate: step.multipliers[i] * state.slacks[i],
                    mixed_rate: step.slacks[i] * step.multipliers[i],
                    inverse_primal_length: -step.slacks[i] * equations.inverse_slacks[i],
                    inverse_dual_length: -step.multipliers[i] / state.multipliers[i],
                });
                totals = totals.join(first.join(second).join(third));
            },
        );
        totals.join_lanes()
    }

    /// Makes the trial step the accepted one.
    pub(super) fn accept_trial(&mut self) {
        mem::swap(&mut self.accepted, &mut self.trial);
    }

    /// The faces, without the fillers.
    pub(super) fn faces(&self) -> impl Iterator<Item = UnpackedFace> {
        self.face_numbers.iter().enumerate().map(|(index, &number)| {
            let block = &self.blocks[index / LANES];
            let lane = index % LANES;
            UnpackedFace {
                number: number as usize,
                shape: block.shape.lane(lane),
                state: block.state.lane(lane),
            }
        })
    }
}

/// Groups a value for each face by block. The fillers see to it that none is left over.
#[inline(always)]
fn in_blocks<T>(values: &[T]) -> &[[T; LANES]] {
    let (blocks, _) = values.as_chunks();
    blocks
}

#[inline(always)]
fn in_blocks_mut<T>(values: &mut [T]) -> &mut [[T; LANES]] {
    let (blocks, _) = values.as_chunks_mut();
    blocks
}
