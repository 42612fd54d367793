//! The Newton equations of all faces together: one sparse positive definite system in the unknowns.

use super::edge_form::{EdgeForm, Lever};
use super::face_state::{FaceResponse, FaceState};
use crate::linear::{CholeskyError, SparseCholesky};
use crate::mesh::topology::Groups;

/// Shares by which to raise the diagonal, in turn, until rounding lets the factorization through.
const DIAGONAL_BOOSTS: [f64; 4] = [0.0, 1e-14, 1e-12, 1e-10];

pub(super) struct NewtonSystem<'a> {
    form: &'a EdgeForm,
    responses: Vec<FaceResponse>,
    /// The rows of the lower triangle. Each ends with its diagonal entry.
    offsets: Vec<usize>,
    values: Vec<f64>,
    /// Where in `values` each pair of each face's levers goes, in the order of [`for_each_pair`].
    places: Vec<usize>,
    cholesky: SparseCholesky,
}

fn for_each_pair(levers: &[Lever], mut visit: impl FnMut(&Lever, &Lever)) {
    for (index, first) in levers.iter().enumerate() {
        levers[..=index].iter().for_each(|second| visit(first, second));
    }
}

impl<'a> NewtonSystem<'a> {
    pub(super) fn analyze(form: &'a EdgeForm) -> Result<Self, CholeskyError> {
        let mut entries = Vec::with_capacity(6 * form.shapes.len());
        for face in 0..form.shapes.len() {
            for_each_pair(form.levers(face), |first, second| {
                entries.push([first.unknown.max(second.unknown), first.unknown.min(second.unknown)]);
            });
        }
        let rows =
            Groups::new(form.unknown_count, entries.iter().enumerate().map(|(pair, entry)| (entry[0], pair)));
        let (mut offsets, mut columns, mut places) = (vec![0], Vec::new(), vec![0; entries.len()]);
        let mut sorted = Vec::new();
        for row in 0..form.unknown_count {
            sorted.clear();
            sorted.extend(rows.get(row).iter().map(|&pair| (entries[pair][1], pair)));
            sorted.sort_unstable_by_key(|&(column, _)| column);
            for same in sorted.chunk_by(|first, second| first.0 == second.0) {
                same.iter().for_each(|&(_, pair)| places[pair] = columns.len());
                columns.push(same[0].0);
            }
            offsets.push(columns.len());
        }
        drop((entries, rows));
        let cholesky = SparseCholesky::analyze(&offsets, &columns)?;
        Ok(Self { form, responses: Vec::new(), offsets, values: vec![0.0; columns.len()], places, cholesky })
    }

    /// Linearizes about `states`.
    pub(super) fn factorize(&mut self, states: &[FaceState]) -> Result<(), CholeskyError> {
        self.responses.clear();
        self.values.fill(0.0);
        let mut pair = 0;
        for (face, (shape, state)) in self.form.shapes.iter().zip(states).enumerate() {
            let response = FaceResponse::new(shape, state);
            for_each_pair(self.form.levers(face), |first, second| {
                let [along, across] = response.resist(first.shift);
                self.values[self.places[pair]] +=
                    shape.size * (along * second.shift[0] + across * second.shift[1]);
                pair += 1;
            });
            self.responses.push(response);
        }
        let mut outcome = Ok(());
        for boost in DIAGONAL_BOOSTS {
            self.offsets[1..].iter().for_each(|&end| self.values[end - 1] *= 1.0 + boost);
            outcome = self.cholesky.factorize(&self.values);
            if outcome != Err(CholeskyError::NotPositiveDefinite) {
                break;
            }
        }
        outcome
    }

    /// Finds the step that balances the tensions, closes the ties and, to first order, raises each slack
    /// times pressure by its gain. Returns the length at which a slack or pressure would reach zero.
    pub(super) fn solve(
        &self,
        states: &[FaceState],
        gains: &[[f64; 3]],
        steps: &mut Vec<FaceState>,
    ) -> [f64; 2] {
        let faces = || self.form.shapes.iter().zip(&self.responses).zip(states.iter().zip(gains)).enumerate();
        let mut change = vec![0.0; self.form.unknown_count];
        for (face, ((shape, response), (state, &gains))) in faces() {
            let [along, across] = response.tension_step(shape, state, gains, [0.0; 2]);
            self.form.add_force(face, [state.tension[0] + along, state.tension[1] + across], &mut change);
        }
        self.cholesky.solve_in_place(&mut change);
        let mut reach = [1e3_f64; 2];
        steps.clear();
        steps.extend(faces().map(|(face, ((shape, response), (state, &gains)))| {
            let step = response.step(shape, state, gains, self.form.shift(face, &change));
            for i in 0..3 {
                if state.slacks[i] + reach[0] * step.slacks[i] < 0.0 {
                    reach[0] = -state.slacks[i] / step.slacks[i];
                }
                if state.pressures[i] + reach[1] * step.pressures[i] < 0.0 {
                    reach[1] = -state.pressures[i] / step.pressures[i];
                }
            }
            step
        }));
        reach
    }
}
