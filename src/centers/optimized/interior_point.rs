//! Mehrotra's predictor-corrector method on the edge form, with Gondzio's centrality correctors.

use std::array::from_fn;

use super::edge_form::EdgeForm;
use super::face_state::{FaceState, Lengths};
use super::newton::NewtonSystem;
use crate::linear::CholeskyError;

/// A step this long needs no further correction.
const GOOD_LENGTH: f64 = 0.95;

/// How much longer a step each corrector tries for.
const CORRECTOR_STRIDE: f64 = 0.2;

/// A corrector brings each slack times pressure within this factor of its target.
const CORRECTOR_BAND: f64 = 4.0;

pub(super) struct InteriorPoint<'a> {
    form: &'a EdgeForm,
    system: NewtonSystem<'a>,
    states: Vec<FaceState>,
    /// Each bound's share of the barrier; see [`FaceShape::heights`](super::face::FaceShape::heights).
    weights: Vec<[f64; 3]>,
    total_weight: f64,
    /// The mean of slack times pressure over weight.
    pub barrier: f64,
    /// How much each slack times pressure is to grow in the step being found.
    gains: Vec<[f64; 3]>,
    steps: Vec<FaceState>,
    trial_steps: Vec<FaceState>,
}

impl<'a> InteriorPoint<'a> {
    pub(super) fn new(form: &'a EdgeForm, states: Vec<FaceState>) -> Result<Self, CholeskyError> {
        let system = NewtonSystem::analyze(form)?;
        let weights: Vec<_> = form.shapes.iter().map(|shape| shape.heights()).collect();
        let total_weight = weights.as_flattened().iter().sum();
        let (gains, steps, trial_steps) = Default::default();
        let mut method =
            Self { form, system, states, weights, total_weight, barrier: 0.0, gains, steps, trial_steps };
        method.barrier = method.barrier_of(method.states.iter().copied());
        Ok(method)
    }

    fn barrier_of(&self, states: impl Iterator<Item = FaceState>) -> f64 {
        states.map(|state| state.products().iter().sum::<f64>()).sum::<f64>() / self.total_weight
    }

    /// The states that the current step leads to.
    fn stepped(&self, lengths: Lengths) -> impl Iterator<Item = FaceState> {
        let faces = self.form.shapes.iter().zip(&self.states).zip(&self.steps);
        faces.map(move |((shape, state), step)| state.advanced(shape, step, lengths))
    }

    /// One Newton matrix, a few solves with it, and one step.
    pub(super) fn iterate(&mut self) -> Result<(), CholeskyError> {
        self.system.linearize(&self.states);
        self.gains.clear();
        self.gains.extend(self.states.iter().map(|state| state.products().map(|product| -product)));
        let reach = self.system.solve(&self.states, &self.gains, &mut self.steps)?;
        let predicted = self.barrier_of(self.stepped(reach.scaled(1.0)));
        let target = self.barrier * (predicted / self.barrier).min(1.0).powi(3);

        for ((gains, step), weights) in self.gains.iter_mut().zip(&self.steps).zip(&self.weights) {
            let second_order = step.products();
            *gains = from_fn(|i| gains[i] + target * weights[i] - second_order[i]);
        }
        let mut reach = self.system.solve(&self.states, &self.gains, &mut self.steps)?;
        for _ in 0..self.system.solver.affordable_correctors() {
            if reach.shorter() >= GOOD_LENGTH {
                break;
            }
            let Some(longer) = self.correct(reach.scaled(1.0), target)? else { break };
            reach = longer;
        }

        // Nearly full steps are a sign of the last iterations, where it is safe to go nearer the bounds.
        let lengths = reach.scaled((1.0 - 0.1 * (1.0 - reach.shorter())).clamp(0.99, 0.9999));
        for ((shape, state), step) in self.form.shapes.iter().zip(&mut self.states).zip(&self.steps) {
            *state = state.advanced(shape, step, lengths);
        }
        self.barrier = self.barrier_of(self.states.iter().copied());
        Ok(())
    }

    /// Bends the step away from the few bounds that cut it short, and returns its new reach if it grew.
    fn correct(&mut self, lengths: Lengths, target: f64) -> Result<Option<Lengths>, CholeskyError> {
        let aim =
            Lengths { primal: lengths.primal + CORRECTOR_STRIDE, dual: lengths.dual + CORRECTOR_STRIDE }
                .scaled(1.0);
        let expected = self.barrier + aim.primal * (target - self.barrier);
        let mut gains = std::mem::take(&mut self.gains);
        for ((gains, state), weights) in gains.iter_mut().zip(self.stepped(aim)).zip(&self.weights) {
            for (i, product) in state.products().into_iter().enumerate() {
                let (low, high) =
                    (expected * weights[i] / CORRECTOR_BAND, expected * weights[i] * CORRECTOR_BAND);
                gains[i] += (product.max(low).min(high) - product).max(-high) / aim.primal;
            }
        }
        self.gains = gains;
        let reach = self.system.solve(&self.states, &self.gains, &mut self.trial_steps)?;
        let is_longer = reach.primal.min(1.0) + reach.dual.min(1.0) > lengths.primal + lengths.dual;
        if is_longer {
            std::mem::swap(&mut self.steps, &mut self.trial_steps);
        }
        Ok(is_longer.then_some(reach))
    }

    /// The largest net tension on an unknown.
    pub(super) fn imbalance(&self) -> f64 {
        let mut totals = vec![0.0; self.form.unknown_count];
        for (face, state) in self.states.iter().enumerate() {
            self.form.add_force(face, state.tension, &mut totals);
        }
        totals.iter().fold(0.0, |largest, total| total.abs().max(largest))
    }

    /// The largest asymmetry that a face adds to a tensor; see [`FaceState::settled`].
    pub(super) fn asymmetry(&self, margin: f64) -> f64 {
        self.states
            .iter()
            .zip(&self.form.shapes)
            .map(|(state, shape)| state.settled(shape, margin).1)
            .fold(0.0, f64::max)
    }

    /// How far the objective may be above its optimum, as a share of it.
    pub(super) fn relative_gap(&self) -> f64 {
        let (mut gap, mut objective) = (0.0, 0.0);
        for (state, shape) in self.states.iter().zip(&self.form.shapes) {
            let [along, across] = shape.gradient(state.slacks);
            gap += shape.size * state.products().iter().sum::<f64>();
            objective += 0.5 * shape.size * (along * along + across * across / shape.aspect);
        }
        gap / objective
    }

    /// Each face's centre over the mesh's corners, with no coordinate below `-margin`.
    pub(super) fn centers(&self, margin: f64) -> impl Iterator<Item = [f64; 3]> {
        self.states.iter().zip(&self.form.shapes).map(move |(state, shape)| {
            let center = state.settled(shape, margin).0;
            let sum: f64 = center.iter().sum();
            shape.to_mesh(center.map(|coordinate| coordinate / sum))
        })
    }
}
