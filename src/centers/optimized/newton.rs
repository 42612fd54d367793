//! The Newton equations of all faces together: one sparse positive definite system in the unknowns.

use super::edge_form::{EdgeForm, Lever};
use super::face_state::{FaceResponse, FaceState, Lengths};
use super::linear_solver::LinearSolver;
use crate::linear::CholeskyError;
use crate::mesh::topology::Groups;

pub(super) struct NewtonSystem<'a> {
    form: &'a EdgeForm,
    responses: Vec<FaceResponse>,
    /// The matrix entry that each pair of each face's levers adds to, in the order of [`for_each_pair`].
    entries: Vec<usize>,
    pub solver: LinearSolver,
    /// The step of the unknowns.
    change: Vec<f64>,
}

fn for_each_pair(levers: &[Lever], mut visit: impl FnMut(&Lever, &Lever)) {
    for (index, first) in levers.iter().enumerate() {
        levers[..=index].iter().for_each(|second| visit(first, second));
    }
}

impl<'a> NewtonSystem<'a> {
    pub(super) fn analyze(form: &'a EdgeForm) -> Result<Self, CholeskyError> {
        let mut pairs = Vec::with_capacity(6 * form.shapes.len());
        for face in 0..form.shapes.len() {
            for_each_pair(form.levers(face), |first, second| {
                pairs.push([first.unknown.max(second.unknown), first.unknown.min(second.unknown)]);
            });
        }
        let rows =
            Groups::new(form.unknown_count, pairs.iter().enumerate().map(|(pair, &[row, _])| (row, pair)));
        let (mut offsets, mut columns, mut entries) = (vec![0], Vec::new(), vec![0; pairs.len()]);
        let mut sorted = Vec::new();
        for row in 0..form.unknown_count {
            sorted.clear();
            sorted.extend(rows.get(row).iter().map(|&pair| (pairs[pair][1], pair)));
            sorted.sort_unstable_by_key(|&(column, _)| column);
            for same in sorted.chunk_by(|first, second| first.0 == second.0) {
                same.iter().for_each(|&(_, pair)| entries[pair] = columns.len());
                columns.push(same[0].0);
            }
            offsets.push(columns.len());
        }
        drop((pairs, rows));
        let solver = LinearSolver::analyze(offsets, columns, form.places.as_deref())?;
        Ok(Self { form, responses: Vec::new(), entries, solver, change: vec![0.0; form.unknown_count] })
    }

    pub(super) fn linearize(&mut self, states: &[FaceState]) {
        self.responses.clear();
        self.solver.clear();
        self.change.fill(0.0);
        let mut pair = 0;
        for (face, (shape, state)) in self.form.shapes.iter().zip(states).enumerate() {
            let response = FaceResponse::new(shape, state);
            for_each_pair(self.form.levers(face), |first, second| {
                let [along, across] = response.resist(first.shift);
                let stiffness = shape.size * (along * second.shift[0] + across * second.shift[1]);
                self.solver.matrix.values[self.entries[pair]] += stiffness;
                pair += 1;
            });
            self.responses.push(response);
        }
    }

    /// Finds the step that balances the tensions, closes the ties and, to first order, raises each slack
    /// times pressure by its gain. Returns how far it can go within the bounds.
    pub(super) fn solve(
        &mut self,
        states: &[FaceState],
        gains: &[[f64; 3]],
        steps: &mut Vec<FaceState>,
    ) -> Result<Lengths, CholeskyError> {
        let faces = self.form.shapes.iter().zip(&self.responses).zip(states.iter().zip(gains)).enumerate();
        let mut forces = vec![0.0; self.form.unknown_count];
        for (face, ((shape, response), (state, &gains))) in faces.clone() {
            let [along, across] = response.tension_step(shape, state, gains, [0.0; 2]);
            self.form.add_force(face, [state.tension[0] + along, state.tension[1] + across], &mut forces);
        }
        self.solver.solve(&forces, &mut self.change)?;
        // Anything well past a full step will do.
        let mut reach = Lengths { primal: 2.0, dual: 2.0 };
        steps.resize(states.len(), FaceState::default());
        for (face, ((shape, response), (state, &gains))) in faces {
            steps[face] = response.step(shape, state, gains, self.form.shift(face, &self.change));
            reach.stop_at_bounds(state, &steps[face]);
        }
        Ok(reach)
    }
}
