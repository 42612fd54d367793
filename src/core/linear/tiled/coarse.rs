//! The coarse solver: an approximate inverse of a graph's Laplacian, by Kyng and Sachdeva's sampled elimination. It is
//! `C⁻¹` in "The Newton systems" of `docs/methods.md`.
//!
//! The nodes are eliminated one by one. Exact elimination would join all the neighbours of a node to each other.
//! Here a random tree with the same expected weights stands for those links, so the graph never grows. The errors
//! average out over a smooth function, and only smooth ones are asked of it. It subtracts nothing, so weights of any
//! range are safe.

use std::cmp::Reverse;
use std::mem;

use super::elements::HELD;
use crate::noise::signed_noise;

/// A new link is merged with one between the same nodes if that is among this many of the latest.
const MERGE_WINDOW: usize = 32;

/// Multiplying by this, 2³² over the golden ratio, shuffles the numbers of the nodes.
const SHUFFLE_MULTIPLIER: u32 = 0x9e37_79b9;

/// An edge of the graph. A link to [`HELD`] ties its other node to zero.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub nodes: [u32; 2],
    pub weight: f64,
}

/// An entry of the factor, with its sign turned.
struct FactorEntry {
    node: u32,
    /// A neighbour that is eliminated after `node`.
    neighbor: u32,
    /// The neighbour's fraction of the node's total weight.
    fraction: f64,
}

/// The approximate `L D Lᵀ` of a Laplacian.
pub(crate) struct CoarseSolver {
    /// The entries of `L`, in the order of elimination.
    entries: Vec<FactorEntry>,
    /// The diagonal of `D⁻¹`. It is zero for the last node of each component that is not held.
    inverse_pivots: Vec<f64>,
}

impl CoarseSolver {
    /// Factorizes the Laplacian of a graph that has one of `levels` for each node. Lower levels are eliminated first.
    /// In a component with no link to [`HELD`], the solution is therefore zero at a node of the highest level.
    pub(crate) fn new(levels: &[u8], links: impl IntoIterator<Item = Link>) -> Self {
        let mut graph = EliminationGraph::new(levels, links);
        let mut solver = Self { entries: Vec::new(), inverse_pivots: vec![0.0; levels.len()] };
        let mut running_sums = Vec::new();
        for node in graph.elimination_order() {
            let neighbors = graph.take_neighbors(node);
            if neighbors.is_empty() {
                continue;
            }
            running_sums.clear();
            let mut total = 0.0;
            for neighbor in &neighbors {
                total += neighbor.weight;
                running_sums.push(total);
            }
            solver.add_column(node, &neighbors, total);
            graph.add_sampled_tree(node, &neighbors, &running_sums);
        }
        solver
    }

    fn add_column(&mut self, node: u32, neighbors: &[Neighbor], total_weight: f64) {
        self.inverse_pivots[node as usize] = total_weight.recip();
        for neighbor in neighbors.iter().filter(|neighbor| neighbor.node != HELD) {
            let fraction = neighbor.weight / total_weight;
            self.entries.push(FactorEntry { node, neighbor: neighbor.node, fraction });
        }
    }

    pub(super) fn node_count(&self) -> usize {
        self.inverse_pivots.len()
    }

    /// Replaces a right-hand side, which must sum to zero on each component that is not held, by its solution.
    /// Returns their dot product, which is the solution's energy.
    pub(super) fn solve(&self, values: &mut [f64]) -> f64 {
        for &FactorEntry { node, neighbor, fraction } in &self.entries {
            values[neighbor as usize] += fraction * values[node as usize];
        }
        let mut energy = 0.0;
        for (value, inverse_pivot) in values.iter_mut().zip(&self.inverse_pivots) {
            energy += *value * *value * inverse_pivot;
            *value *= inverse_pivot;
        }
        for &FactorEntry { node, neighbor, fraction } in self.entries.iter().rev() {
            values[node as usize] += fraction * values[neighbor as usize];
        }
        energy
    }
}

/// The far end of a link, and the link's weight.
#[derive(Clone, Copy)]
struct Neighbor {
    node: u32,
    weight: f64,
}

/// The links among the nodes that are still to be eliminated.
struct EliminationGraph<'a> {
    levels: &'a [u8],
    /// Each link is listed at the one of its nodes that is eliminated first. A neighbour may be listed more than once.
    later_neighbors: Vec<Vec<Neighbor>>,
}

impl<'a> EliminationGraph<'a> {
    fn new(levels: &'a [u8], links: impl IntoIterator<Item = Link>) -> Self {
        let mut graph = Self { levels, later_neighbors: vec![Vec::new(); levels.len()] };
        for link in links {
            let [a, b] = link.nodes;
            if a != b {
                graph.add_link(link);
            }
        }
        graph
    }

    /// The key that sorts the nodes level by level, shuffled within each level, and with the held node last.
    fn elimination_key(&self, node: u32) -> (u32, u32) {
        let level = self.levels.get(node as usize).map_or(u32::MAX, |&level| level.into());
        (level, node.wrapping_mul(SHUFFLE_MULTIPLIER))
    }

    fn elimination_order(&self) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.levels.len() as u32).collect();
        order.sort_unstable_by_key(|&node| self.elimination_key(node));
        order
    }

    fn add_link(&mut self, Link { nodes: [a, b], weight }: Link) {
        let [earlier, later] =
            if self.elimination_key(a) < self.elimination_key(b) { [a, b] } else { [b, a] };
        let neighbors = &mut self.later_neighbors[earlier as usize];
        match neighbors.iter_mut().rev().take(MERGE_WINDOW).find(|neighbor| neighbor.node == later) {
            Some(neighbor) => neighbor.weight += weight,
            None => neighbors.push(Neighbor { node: later, weight }),
        }
    }

    /// Removes the next node's links, and returns each of its neighbours once, the heaviest first.
    fn take_neighbors(&mut self, node: u32) -> Vec<Neighbor> {
        let mut neighbors = mem::take(&mut self.later_neighbors[node as usize]);
        neighbors.sort_by_key(|neighbor| neighbor.node);
        neighbors.dedup_by(|next, kept| {
            let is_repeat = next.node == kept.node;
            if is_repeat {
                kept.weight += next.weight;
            }
            is_repeat
        });
        neighbors.sort_by_key(|neighbor| Reverse(leading_digits(neighbor.weight)));
        neighbors
    }

    /// Joins each neighbour of an eliminated node to one of the heavier ones, drawn by weight. `running_sums` holds
    /// the weight of the neighbours up to and including each.
    fn add_sampled_tree(&mut self, node: u32, neighbors: &[Neighbor], running_sums: &[f64]) {
        let total_weight = running_sums[neighbors.len() - 1];
        for (index, neighbor) in neighbors.iter().enumerate().skip(1) {
            let heavier_weight = running_sums[index - 1];
            let drawn = 0.5 * (1.0 + signed_noise(node.into(), index as u64)) * heavier_weight;
            let partner = running_sums[..index - 1].partition_point(|&sum| sum <= drawn);
            self.add_link(Link {
                nodes: [neighbor.node, neighbors[partner].node],
                weight: neighbor.weight * (heavier_weight / total_weight),
            });
        }
    }
}

/// A key that sorts positive weights by their first seven digits, so that rounding decides no tie.
fn leading_digits(weight: f64) -> u64 {
    const IGNORED_BITS: u32 = 29;
    (weight.to_bits() + (1 << (IGNORED_BITS - 1))) >> IGNORED_BITS
}
