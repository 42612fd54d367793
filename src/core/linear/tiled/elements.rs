//! The three-node elements that the matrix is a sum of, and how they depend on the unknowns.

/// The number that stands for an unknown that is held at zero.
pub(crate) const HELD: u32 = u32::MAX;

/// An element's dependence on a further unknown, beyond its three corners.
#[derive(Clone, Copy)]
pub(crate) struct Jump {
    pub element: u32,
    pub unknown: u32,
    /// What a unit of the unknown adds to the element's two differences.
    pub slopes: [f64; 2],
}

/// Elements of three unknowns each. An element's energy depends only on two *differences*: its first and its second
/// unknown, each less its third.
pub(crate) struct Elements {
    /// The three unknowns of each element.
    pub corners: Vec<[u32; 3]>,
    /// The jumps, ascending by element.
    pub jumps: Vec<Jump>,
}

impl Elements {
    /// Every unknown that an element depends on, with repeats.
    pub(super) fn unknowns(&self) -> impl Iterator<Item = u32> {
        let corners = self.corners.as_flattened().iter().copied();
        corners.chain(self.jumps.iter().map(|jump| jump.unknown))
    }

    pub(super) fn renumber(&mut self, new_number: impl Fn(u32) -> u32) {
        for unknown in self.corners.as_flattened_mut() {
            *unknown = new_number(*unknown);
        }
        for jump in &mut self.jumps {
            jump.unknown = new_number(jump.unknown);
        }
    }

    /// Writes each element's two differences of the vector that is the sum of `parts`. They are taken part by part,
    /// so that a small part is not rounded away.
    pub(super) fn gather_differences<const PARTS: usize>(
        &self,
        parts: [&[f64]; PARTS],
        differences: &mut [[f64; 2]],
    ) {
        for (corners, pair) in self.corners.iter().zip(&mut *differences) {
            let mut sum = [0.0; 2];
            for values in &parts {
                let [first, second, third] = corners.map(|unknown| values[unknown as usize]);
                sum[0] += first - third;
                sum[1] += second - third;
            }
            *pair = sum;
        }
        for Jump { element, unknown, slopes } in &self.jumps {
            let value: f64 = parts.iter().map(|values| values[*unknown as usize]).sum();
            let pair = &mut differences[*element as usize];
            pair[0] += slopes[0] * value;
            pair[1] += slopes[1] * value;
        }
    }

    /// Adds the forces on each element's differences to the total force on each unknown. This is the transpose of
    /// [`gather_differences`](Self::gather_differences).
    pub(super) fn scatter_forces(&self, forces: &[[f64; 2]], totals: &mut [f64]) {
        for (&corners, &force) in self.corners.iter().zip(forces) {
            scatter_to_corners(corners, force, totals);
        }
        for Jump { element, unknown, slopes } in &self.jumps {
            let [first, second] = forces[*element as usize];
            totals[*unknown as usize] += slopes[0] * first + slopes[1] * second;
        }
    }
}

/// Adds the force on one element's differences to the totals of its three corners.
#[inline(always)]
pub(super) fn scatter_to_corners([first, second, third]: [u32; 3], force: [f64; 2], totals: &mut [f64]) {
    totals[first as usize] += force[0];
    totals[second as usize] += force[1];
    totals[third as usize] -= force[0] + force[1];
}
