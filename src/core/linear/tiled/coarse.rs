//! An approximate inverse of a graph's Laplacian, by Kyng and Sachdeva's sampled elimination.
//!
//! Eliminating a node joins all its neighbours. Here a random tree with the same expected weights stands
//! for those links, so the graph never grows. The errors average out over a smooth function, and only
//! smooth ones are asked of it. It subtracts nothing, so weights of any range are safe.

use super::HELD;
use crate::noise::signed_noise;

/// Two nodes and the weight between them.
pub(crate) type Link = (u32, u32, f64);

#[derive(Default)]
pub(crate) struct CoarseSolver {
    /// In order of elimination: a node, a later neighbour, and that one's share of the node's weight.
    shares: Vec<Link>,
    /// Zero for the last node of each piece that is not held.
    inverse_weights: Vec<f64>,
}

impl CoarseSolver {
    /// A link to [`HELD`] ties its node to zero. In a piece without one, zero is at a node of the highest level.
    pub(crate) fn new(levels: &[u8], links: impl IntoIterator<Item = Link>) -> Self {
        let node_count = levels.len();
        // Level by level and scattered within each, with the held node last.
        let turn = |node: u32| {
            (
                levels.get(node as usize).map_or(u32::MAX, |&level| level.into()),
                node.wrapping_mul(0x9e37_79b9),
            )
        };
        let mut later = vec![Vec::new(); node_count];
        let join = |later: &mut [Vec<(u32, f64)>], (a, b, weight): Link| {
            let (first, second) = if turn(a) < turn(b) { (a, b) } else { (b, a) };
            let links = &mut later[first as usize];
            match links.iter_mut().rev().take(32).find(|(node, _)| *node == second) {
                Some((_, sum)) => *sum += weight,
                None => links.push((second, weight)),
            }
        };
        links.into_iter().filter(|(a, b, _)| a != b).for_each(|link| join(&mut later, link));
        let mut order: Vec<u32> = (0..node_count as u32).collect();
        order.sort_unstable_by_key(|&node| turn(node));

        let mut solver = Self { shares: Vec::new(), inverse_weights: vec![0.0; node_count] };
        let mut sums = Vec::new();
        for node in order {
            let neighbors = merged(std::mem::take(&mut later[node as usize]));
            sums.clear();
            sums.extend(neighbors.iter().scan(0.0, |sum, (_, weight)| {
                *sum += weight;
                Some(*sum)
            }));
            let Some(&total) = sums.last() else { continue };
            solver.inverse_weights[node as usize] = total.recip();
            let free = neighbors.iter().filter(|&&(other, _)| other != HELD);
            solver.shares.extend(free.map(|&(other, weight)| (node, other, weight / total)));
            // Each neighbour is joined to one of the heavier ones, drawn by weight.
            for (place, &(other, weight)) in neighbors.iter().enumerate().skip(1) {
                let heavier = sums[place - 1];
                let drawn = 0.5 * (1.0 + signed_noise(node.into(), place as u64)) * heavier;
                let partner = sums[..place - 1].partition_point(|&sum| sum <= drawn);
                join(&mut later, (other, neighbors[partner].0, weight * (heavier / total)));
            }
        }
        solver
    }

    pub(super) fn node_count(&self) -> usize {
        self.inverse_weights.len()
    }

    /// Replaces forces that cancel on each piece by the values that take them, and returns their energy.
    pub(super) fn solve(&self, values: &mut [f64]) -> f64 {
        for &(node, other, share) in &self.shares {
            values[other as usize] += share * values[node as usize];
        }
        let mut energy = 0.0;
        for (value, inverse_weight) in values.iter_mut().zip(&self.inverse_weights) {
            energy += *value * *value * inverse_weight;
            *value *= inverse_weight;
        }
        for &(node, other, share) in self.shares.iter().rev() {
            values[node as usize] += share * values[other as usize];
        }
        energy
    }
}

/// Each neighbour once, the heaviest first.
fn merged(mut links: Vec<(u32, f64)>) -> Vec<(u32, f64)> {
    links.sort_by_key(|&(node, _)| node);
    links.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
        next.0 == kept.0
    });
    // By the weight's first seven digits, so that rounding decides no tie.
    links.sort_by_key(|&(_, weight)| std::cmp::Reverse((weight.to_bits() + (1 << 28)) >> 29));
    links
}
