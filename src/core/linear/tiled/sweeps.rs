//! The sweeps over the tree of fronts that make up a step of conjugate gradients.
//!
//! The residual is stored times `L⁻¹` and the search direction times `Lᵀ`. In those variables the preconditioner is
//! just `D⁻¹ + Q C⁻¹ Qᵀ`, and the matrix `A` becomes `L⁻¹ A L⁻ᵀ`. One sweep multiplies by that: it substitutes backward
//! on its way down the tree, multiplies by `A` in the tiles, and substitutes forward on its way up.

use std::ops::Add;

use super::factor::{Factor, dot};
use super::front::{Below, Front, descend};
use super::tile::Tile;
use crate::linear::lanes::Real;

/// The size of a residual under the preconditioner, without the coarse part.
#[derive(Clone, Copy, Default)]
pub(super) struct ResidualEnergy {
    /// The sum over the unknowns of the squared residual over the pivot.
    pub total: f64,
    /// The same sum with each unknown on its own scale, as a [`Tolerance`](super::Tolerance) measures it.
    pub scaled_total: f64,
    /// The largest term of `scaled_total`.
    pub largest_scaled: f64,
}

impl Add for ResidualEnergy {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            total: self.total + other.total,
            scaled_total: self.scaled_total + other.scaled_total,
            largest_scaled: self.largest_scaled.max(other.largest_scaled),
        }
    }
}

impl Front {
    /// Adds the forces in the tiles to the residual, and returns the residual's energy here and below.
    pub(super) fn add_load(&mut self, tiles: &mut [Tile]) -> ResidualEnergy {
        let energy_below = match descend(&mut self.children, tiles, Self::add_load) {
            Below::Children(first, second) => first + second,
            Below::Leaf(tile) => {
                tile.write_load(&mut self.values);
                ResidualEnergy::default()
            }
        };
        self.substitute_forward();
        self.add_to_residual(1.0) + energy_below
    }

    /// Sets the search direction to the preconditioned residual plus `beta` times the old direction, and leaves the
    /// matrix times it in `values`. Returns the dot product of the two, here and below, which is the curvature.
    pub(super) fn update_direction(
        &mut self,
        tiles: &mut [Tile],
        parent_values: &[f64],
        coarse_solution: &[f64],
        beta: f64,
    ) -> f64 {
        self.update_own_direction(coarse_solution, beta);
        self.substitute_backward(parent_values);

        let values = &self.values;
        let below = descend(&mut self.children, tiles, |child, tiles| {
            child.update_direction(tiles, values, coarse_solution, beta)
        });
        let curvature_below = match below {
            Below::Children(first, second) => first + second,
            Below::Leaf(tile) => {
                tile.multiply(&mut self.values);
                0.0
            }
        };

        self.substitute_forward();
        dot(&self.direction, &self.values[..self.own_count()]) + curvature_below
    }

    /// Steps along the search direction, and returns the new residual's energy here and below.
    pub(super) fn advance(&mut self, tiles: &mut [Tile], step_length: f32) -> ResidualEnergy {
        let energy_below =
            match descend(&mut self.children, tiles, |child, tiles| child.advance(tiles, step_length)) {
                Below::Children(first, second) => first + second,
                Below::Leaf(tile) => {
                    tile.advance(step_length);
                    ResidualEnergy::default()
                }
            };
        self.add_to_residual(-f64::from(step_length)) + energy_below
    }

    /// Adds `Qᵀ` times the residual, here and below, to a vector over all coarse nodes.
    pub(super) fn restrict(&self, coarse_residual: &mut [f64]) {
        for child in self.children() {
            child.restrict(coarse_residual);
        }
        for (&node, value) in self.coarse_nodes.iter().zip(&self.coarse_values) {
            coarse_residual[node as usize] += value;
        }
    }

    /// Sets `direction` to `D⁻¹ residual + Q coarse_solution + beta direction`.
    fn update_own_direction(&mut self, coarse_solution: &[f64], beta: f64) {
        for (value, &node) in self.coarse_values.iter_mut().zip(&self.coarse_nodes) {
            *value = coarse_solution[node as usize];
        }
        let Factor { inverse_pivots, column_sums, .. } = &self.factor;
        let fine_parts = self.residual.iter().zip(inverse_pivots);
        let coarse_parts = column_sums.iter().zip(&self.coarse_slots);
        for (direction, ((residual, inverse_pivot), (column_sum, &slot))) in
            self.direction.iter_mut().zip(fine_parts.zip(coarse_parts))
        {
            let preconditioned = residual * inverse_pivot + column_sum * self.coarse_values[slot as usize];
            *direction = preconditioned + beta * *direction;
        }
    }

    /// Sets `values` to `L⁻ᵀ direction`, given the parent's part of that, which holds the values on the border.
    fn substitute_backward(&mut self, parent_values: &[f64]) {
        let own_count = self.own_count();
        self.values[..own_count].copy_from_slice(&self.direction);
        for (value, &number) in self.values[own_count..].iter_mut().zip(&self.border_in_parent) {
            *value = parent_values[number as usize];
        }
        let padding_row = self.scales.len();
        self.values[padding_row] = 0.0;
        self.factor.substitute_backward(&mut self.values);
    }

    /// Sets `values` to `L⁻¹` times the forces from below. A leaf must already have its tile's forces there. Any other
    /// front sums those that its children have left on their borders.
    fn substitute_forward(&mut self) {
        if let Some(children) = &self.children {
            self.values.fill(0.0);
            for child in children.iter() {
                let on_border = &child.values[child.own_count()..];
                for (&number, value) in child.border_in_parent.iter().zip(on_border) {
                    self.values[number as usize] += value;
                }
            }
        }
        self.factor.substitute_forward(&mut self.values);
    }

    /// Adds a multiple of `values` to the residual. In the same pass it puts `Qᵀ` times the new residual into
    /// `coarse_values`, and finds its energy on the own unknowns.
    fn add_to_residual(&mut self, multiple: f64) -> ResidualEnergy {
        // Slices of the residual's length need no bounds checks in the loop.
        let own_count = self.own_count();
        let values = &self.values[..own_count];
        let strictness = &self.strictness[..own_count];
        let coarse_slots = &self.coarse_slots[..own_count];
        let inverse_pivots = &self.factor.inverse_pivots[..own_count];
        let column_sums = &self.factor.column_sums[..own_count];
        let scales = &self.scales[..own_count];

        let mut energy = ResidualEnergy::default();
        self.coarse_values.fill(0.0);
        for (unknown, residual) in self.residual.iter_mut().enumerate() {
            *residual += multiple * values[unknown];
            self.coarse_values[coarse_slots[unknown] as usize] += column_sums[unknown] * *residual;

            let squared = *residual * *residual;
            // A pivot below the softness spreads the error's energy over many elements, so it counts as the softness.
            let compliance = inverse_pivots[unknown].min(scales[unknown].inverse_root_softness.powi(2));
            let scaled = squared * compliance * strictness[unknown];
            energy.total += squared * inverse_pivots[unknown];
            energy.scaled_total += scaled;
            energy.largest_scaled = energy.largest_scaled.larger(scaled);
        }
        energy
    }
}
