//! A tile: a few thousand elements that lie together, with their part of the matrix and of the solution.

use std::mem;

use super::elements::{Elements, scatter_to_corners};

/// The elements below one leaf of the tree. Their unknowns are numbered as in that leaf's front.
pub(crate) struct Tile {
    elements: Elements,
    /// Each element's symmetric 2×2 matrix over its two differences, as `[first, mixed, second]`.
    pub stiffnesses: Vec<[f64; 3]>,
    /// The solver's input and output, two numbers for each element. Before a solve the caller puts the forces on the
    /// element's differences here. After it, [`publish_solution`](Self::publish_solution) puts those differences here.
    pub pairs: Vec<[f64; 2]>,
    /// The latest search direction.
    direction: Vec<f64>,
    /// The solution is the sum of a high and a low part, for twice the precision. Where a mesh is a million times
    /// finer than elsewhere, the differences that matter begin in the thirteenth digit.
    solution_high: Vec<f64>,
    solution_low: Vec<f64>,
}

impl Tile {
    /// The numbers of the elements' unknowns must be below `size`.
    pub(super) fn new(elements: Elements, size: usize) -> Self {
        let count = elements.corners.len();
        Self {
            elements,
            stiffnesses: vec![[0.0; 3]; count],
            pairs: vec![[0.0; 2]; count],
            direction: vec![0.0; size],
            solution_high: vec![0.0; size],
            solution_low: vec![0.0; size],
        }
    }

    /// Gives `add` each element's terms of the matrix, as two unknowns and a value. Of an entry and its mirror image,
    /// only one is given.
    pub(super) fn assemble(&self, mut add: impl FnMut(u32, u32, f64)) {
        for (&[a, b, c], &[first, mixed, second]) in self.elements.corners.iter().zip(&self.stiffnesses) {
            add(a, a, first);
            add(b, b, second);
            add(c, c, (first + mixed) + (mixed + second));
            add(a, b, mixed);
            add(a, c, -first - mixed);
            add(b, c, -mixed - second);
        }
        for jumps in self.elements.jumps.chunk_by(|first, second| first.element == second.element) {
            let element = jumps[0].element as usize;
            let [a, b, c] = self.elements.corners[element];
            for (index, jump) in jumps.iter().enumerate() {
                let [first, second] = element_force(self.stiffnesses[element], jump.slopes);
                add(a, jump.unknown, first);
                add(b, jump.unknown, second);
                add(c, jump.unknown, -first - second);
                for other in &jumps[..=index] {
                    add(other.unknown, jump.unknown, first * other.slopes[0] + second * other.slopes[1]);
                }
            }
        }
    }

    /// Writes the total force on each unknown, from the forces in [`pairs`](Self::pairs).
    pub(super) fn write_load(&self, totals: &mut [f64]) {
        totals.fill(0.0);
        self.elements.scatter_forces(&self.pairs, totals);
    }

    /// Keeps `values` as the search direction, and replaces them by the matrix times that direction.
    pub(super) fn multiply(&mut self, values: &mut Vec<f64>) {
        mem::swap(&mut self.direction, values);
        values.fill(0.0);
        // Without jumps, one pass over the elements does the work of three.
        if self.elements.jumps.is_empty() {
            for (&corners, &stiffness) in self.elements.corners.iter().zip(&self.stiffnesses) {
                let [first, second, third] = corners.map(|unknown| self.direction[unknown as usize]);
                let force = element_force(stiffness, [first - third, second - third]);
                scatter_to_corners(corners, force, values);
            }
            return;
        }

        self.elements.gather_differences([&self.direction], &mut self.pairs);
        for (pair, &stiffness) in self.pairs.iter_mut().zip(&self.stiffnesses) {
            *pair = element_force(stiffness, *pair);
        }
        self.elements.scatter_forces(&self.pairs, values);
    }

    pub(super) fn clear_solution(&mut self) {
        self.solution_high.fill(0.0);
        self.solution_low.fill(0.0);
    }

    /// Moves the solution along the search direction, with no rounding that a difference would show.
    pub(super) fn advance(&mut self, step_length: f32) {
        // The 24 bits of the step length times the first 29 of a value make an exact product.
        const LEADING_BITS: u64 = u64::MAX << 24;
        let step_length = f64::from(step_length);
        let solution = self.solution_high.iter_mut().zip(&mut self.solution_low);
        for ((high, low), &value) in solution.zip(&self.direction) {
            let leading = f64::from_bits(value.to_bits() & LEADING_BITS);
            let term = step_length * leading;

            // Knuth's two-sum finds what the addition to the high part has rounded away.
            let before = *high;
            *high = before + term;
            let added = *high - before;
            let rounding_error = (before - (*high - added)) + (term - added);
            *low += rounding_error + step_length * (value - leading);
        }
    }

    /// Puts each element's differences of the solution into [`pairs`](Self::pairs).
    pub(crate) fn publish_solution(&mut self) {
        self.elements.gather_differences([&self.solution_high, &self.solution_low], &mut self.pairs);
    }
}

/// An element's matrix times its two differences.
#[inline(always)]
fn element_force([first, mixed, second]: [f64; 3], differences: [f64; 2]) -> [f64; 2] {
    [first * differences[0] + mixed * differences[1], mixed * differences[0] + second * differences[1]]
}
