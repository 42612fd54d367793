//! Mehrotra's predictor-corrector method on the edge form.

use std::array::from_fn;

use super::edge_form::EdgeForm;
use super::face_state::FaceState;
use super::newton::NewtonSystem;
use crate::linear::CholeskyError;

pub(super) struct InteriorPoint<'a> {
    form: &'a EdgeForm,
    system: NewtonSystem<'a>,
    pub states: Vec<FaceState>,
    /// The mean of slack times pressure.
    pub barrier: f64,
    gains: Vec<[f64; 3]>,
    steps: Vec<FaceState>,
}

fn mean_product(states: impl ExactSizeIterator<Item = FaceState>) -> f64 {
    let count = 3 * states.len();
    states.map(|state| state.products().iter().sum::<f64>()).sum::<f64>() / count as f64
}

impl<'a> InteriorPoint<'a> {
    pub(super) fn new(form: &'a EdgeForm, states: Vec<FaceState>) -> Result<Self, CholeskyError> {
        let system = NewtonSystem::analyze(form)?;
        let barrier = mean_product(states.iter().copied());
        Ok(Self { form, system, states, barrier, gains: Vec::new(), steps: Vec::new() })
    }

    /// One factorization and one step.
    pub(super) fn iterate(&mut self) -> Result<(), CholeskyError> {
        self.system.factorize(&self.states)?;
        self.gains.clear();
        self.gains.extend(self.states.iter().map(|state| state.products().map(|product| -product)));
        let affine = self.system.solve(&self.states, &self.gains, &mut self.steps);
        let length = affine[0].min(affine[1]).min(1.0);
        let predicted = mean_product(
            self.states.iter().zip(&self.steps).map(|(state, step)| state.advanced(step, length)),
        );
        let target = self.barrier * (predicted / self.barrier).powf(3.0);
        for (gains, step) in self.gains.iter_mut().zip(&self.steps) {
            let second_order = step.products();
            *gains = from_fn(|i| gains[i] + target - second_order[i]);
        }
        let reach = self.system.solve(&self.states, &self.gains, &mut self.steps);
        let length = (0.99 * reach[0].min(reach[1])).min(1.0);
        self.states
            .iter_mut()
            .zip(&self.steps)
            .for_each(|(state, step)| *state = state.advanced(step, length));
        self.barrier = mean_product(self.states.iter().copied());
        Ok(())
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
    pub(super) fn asymmetry(&self) -> f64 {
        self.states
            .iter()
            .zip(&self.form.shapes)
            .map(|(state, shape)| state.settled(shape).1)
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

    /// Each face's centre over the mesh's corners, for bounds that lie `margin` below zero.
    pub(super) fn centers(&self, margin: f64) -> impl Iterator<Item = [f64; 3]> {
        self.states.iter().zip(&self.form.shapes).map(move |(state, shape)| {
            let center = state.settled(shape).0.map(|slack| slack - margin);
            let sum: f64 = center.iter().sum();
            shape.to_mesh(center.map(|coordinate| coordinate / sum))
        })
    }
}
