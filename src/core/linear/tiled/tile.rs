//! A few thousand elements that lie together, with their unknowns numbered among themselves.

/// Stands for an unknown that is held at zero.
pub(crate) const HELD: u32 = u32::MAX;

/// A further unknown that an element feels.
#[derive(Clone, Copy)]
pub(crate) struct Jump {
    pub element: u32,
    pub unknown: u32,
    /// What a unit of it adds to the element's two differences.
    pub slopes: [f64; 2],
}

/// Elements of three unknowns each. An element feels only two *differences*: its first and its second
/// unknown, less its third.
#[derive(Default)]
pub(crate) struct Elements {
    pub corners: Vec<[u32; 3]>,
    /// Ascending by element.
    pub jumps: Vec<Jump>,
}

impl Elements {
    pub(super) fn unknowns(&self) -> impl Iterator<Item = u32> {
        let corners = self.corners.as_flattened().iter().copied();
        corners.chain(self.jumps.iter().map(|jump| jump.unknown))
    }

    pub(super) fn renumber(&mut self, number: impl Fn(u32) -> u32) {
        self.corners.as_flattened_mut().iter_mut().for_each(|unknown| *unknown = number(*unknown));
        self.jumps.iter_mut().for_each(|jump| jump.unknown = number(jump.unknown));
    }

    /// Sets each element's pair to its differences of the sum of `parts`, taken part by part.
    fn differences<const PARTS: usize>(&self, parts: [&[f64]; PARTS], pairs: &mut [[f64; 2]]) {
        for (corners, pair) in self.corners.iter().zip(&mut *pairs) {
            *pair = parts.iter().fold([0.0; 2], |pair, values| {
                let [first, second, third] = corners.map(|unknown| values[unknown as usize]);
                [pair[0] + (first - third), pair[1] + (second - third)]
            });
        }
        for Jump { element, unknown, slopes } in &self.jumps {
            let value: f64 = parts.iter().map(|values| values[*unknown as usize]).sum();
            let pair = &mut pairs[*element as usize];
            *pair = [pair[0] + slopes[0] * value, pair[1] + slopes[1] * value];
        }
    }

    /// Adds what forces on each element's differences do to the unknowns.
    fn spread(&self, forces: &[[f64; 2]], totals: &mut [f64]) {
        self.corners.iter().zip(forces).for_each(|(&corners, &force)| spread_one(corners, force, totals));
        for Jump { element, unknown, slopes } in &self.jumps {
            let [first, second] = forces[*element as usize];
            totals[*unknown as usize] += slopes[0] * first + slopes[1] * second;
        }
    }
}

#[inline(always)]
fn spread_one([first, second, third]: [u32; 3], force: [f64; 2], totals: &mut [f64]) {
    totals[first as usize] += force[0];
    totals[second as usize] += force[1];
    totals[third as usize] -= force[0] + force[1];
}

#[inline(always)]
fn resist([first, mixed, second]: [f64; 3], differences: [f64; 2]) -> [f64; 2] {
    [first * differences[0] + mixed * differences[1], mixed * differences[0] + second * differences[1]]
}

pub(crate) struct Tile {
    elements: Elements,
    /// Each element's matrix over its two differences, as `[first, mixed, second]`.
    pub stiffnesses: Vec<[f64; 3]>,
    /// For each element, the forces on its differences before a solve. Published, those differences.
    pub pairs: Vec<[f64; 2]>,
    /// The latest search direction.
    direction: Vec<f64>,
    /// The solution as a sum of two numbers. Where a mesh is a million times finer than elsewhere, the
    /// differences that matter begin in the thirteenth digit.
    solution: [Vec<f64>; 2],
}

impl Tile {
    /// The elements' unknowns are below `size`.
    pub(super) fn new(elements: Elements, size: usize) -> Self {
        let count = elements.corners.len();
        Self {
            elements,
            stiffnesses: vec![[0.0; 3]; count],
            pairs: vec![[0.0; 2]; count],
            direction: vec![0.0; size],
            solution: [vec![0.0; size], vec![0.0; size]],
        }
    }

    /// Gives `add` the matrix, as pieces of its entries on one side of the diagonal.
    pub(super) fn for_each_entry(&self, mut add: impl FnMut(u32, u32, f64)) {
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
                let [first, second] = resist(self.stiffnesses[element], jump.slopes);
                add(a, jump.unknown, first);
                add(b, jump.unknown, second);
                add(c, jump.unknown, -first - second);
                for other in &jumps[..=index] {
                    add(other.unknown, jump.unknown, first * other.slopes[0] + second * other.slopes[1]);
                }
            }
        }
    }

    pub(super) fn load(&self, totals: &mut [f64]) {
        totals.fill(0.0);
        self.elements.spread(&self.pairs, totals);
    }

    /// Takes `values` as the search direction, and replaces them by the forces that they take.
    pub(super) fn multiply(&mut self, values: &mut Vec<f64>) {
        std::mem::swap(&mut self.direction, values);
        values.fill(0.0);
        if self.elements.jumps.is_empty() {
            for (&corners, &stiffness) in self.elements.corners.iter().zip(&self.stiffnesses) {
                let [first, second, third] = corners.map(|unknown| self.direction[unknown as usize]);
                spread_one(corners, resist(stiffness, [first - third, second - third]), values);
            }
        } else {
            self.elements.differences([&self.direction], &mut self.pairs);
            let pairs = self.pairs.iter_mut().zip(&self.stiffnesses);
            pairs.for_each(|(pair, &stiffness)| *pair = resist(stiffness, *pair));
            self.elements.spread(&self.pairs, values);
        }
    }

    pub(super) fn clear_solution(&mut self) {
        self.solution.iter_mut().for_each(|part| part.fill(0.0));
    }

    /// Moves the solution along the direction, with no rounding that a difference would show.
    pub(super) fn advance(&mut self, length: f32) {
        // The 24 bits of the length times the first 29 of a value make an exact product.
        const LEADING_BITS: u64 = u64::MAX << 24;
        let (length, [highs, lows]) = (f64::from(length), &mut self.solution);
        for ((high, low), &value) in highs.iter_mut().zip(lows).zip(&self.direction) {
            let leading = f64::from_bits(value.to_bits() & LEADING_BITS);
            let (term, before) = (length * leading, *high);
            *high = before + term;
            let added = *high - before;
            *low += (before - (*high - added)) + (term - added) + length * (value - leading);
        }
    }

    /// Puts the solution's differences into the pairs.
    pub(crate) fn publish_solution(&mut self) {
        self.elements.differences([&self.solution[0], &self.solution[1]], &mut self.pairs);
    }
}
