//! The vertices and edges of a mesh, cut into tiles by the graph alone, since a mesh may have no positions.

use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Rounds of averaging before a cut, which whole steps would leave ragged.
const SMOOTHINGS: usize = 2;

const UNSEEN: u32 = u32::MAX;

pub(super) struct VertexGraph {
    starts: Vec<u32>,
    neighbors: Vec<u32>,
}

impl VertexGraph {
    pub(super) fn new(vertex_count: usize, edges: &[[u32; 2]]) -> Self {
        let mut starts = vec![0; vertex_count + 1];
        edges.as_flattened().iter().for_each(|&vertex| starts[vertex as usize + 1] += 1);
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);
        let (mut ends, mut neighbors) = (starts.clone(), vec![0; 2 * edges.len()]);
        for (vertex, other) in edges.iter().flat_map(|&[a, b]| [(a as usize, b), (b as usize, a)]) {
            neighbors[ends[vertex] as usize] = other;
            ends[vertex] += 1;
        }
        Self { starts, neighbors }
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn around(&self, vertex: u32) -> &[u32] {
        &self.neighbors[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// Each vertex's tile, after `depth` halvings.
    pub(super) fn tiles(&self, depth: u32, progress: &Progress) -> Result<Vec<u32>, Cancelled> {
        if depth == 0 {
            return Ok(vec![0; self.len()]);
        }
        progress.check()?;
        let halves = self.halves();
        let mut numbers = vec![(0, 0); self.len()];
        for (side, half) in (0..).zip(&halves) {
            (0..).zip(half).for_each(|(number, &vertex)| numbers[vertex as usize] = (side, number));
        }
        let tiles_of = |side: u32| match depth {
            1 => Ok(vec![0; halves[side as usize].len()]),
            _ => self.part(&halves[side as usize], &numbers, side).tiles(depth - 1, progress),
        };
        let (first, second) = rayon::join(|| tiles_of(0), || tiles_of(1));
        let tiles = [first?, second?];
        let tile = |(side, number): (u32, u32)| side << (depth - 1) | tiles[side as usize][number as usize];
        Ok(numbers.into_iter().map(tile).collect())
    }

    fn part(&self, vertices: &[u32], numbers: &[(u32, u32)], side: u32) -> Self {
        let mut part = Self { starts: vec![0], neighbors: Vec::with_capacity(self.neighbors.len() / 2) };
        for &vertex in vertices {
            let neighbors = self.around(vertex).iter().map(|&other| numbers[other as usize]);
            part.neighbors.extend(neighbors.filter(|&(own, _)| own == side).map(|(_, number)| number));
            part.starts.push(part.neighbors.len() as u32);
        }
        part
    }

    /// Cuts across the way between two vertices that are far apart, with as many edges on either side.
    fn halves(&self) -> [Vec<u32>; 2] {
        let (_, order) = self.walk(0..self.len() as u32);
        let (from_first, order) = self.walk(order.into_iter().rev());
        let (from_second, _) = self.walk(order.iter().rev().copied());
        let mut sides: Vec<f32> =
            from_first.iter().zip(from_second).map(|(&a, b)| a as f32 - b as f32).collect();
        for _ in 0..SMOOTHINGS {
            for &vertex in &order {
                let sum: f32 = self.around(vertex).iter().map(|&other| sides[other as usize]).sum();
                sides[vertex as usize] =
                    (sum + sides[vertex as usize]) / (self.around(vertex).len() + 1) as f32;
            }
        }
        let mut first = order;
        first.sort_by(|&a, &b| sides[a as usize].total_cmp(&sides[b as usize]));
        let mut edges = 0;
        let middle = first.iter().position(|&vertex| {
            edges += self.around(vertex).len();
            2 * edges > self.neighbors.len()
        });
        let second = first.split_off(middle.unwrap_or(first.len() / 2));
        [first, second]
    }

    /// Each vertex's steps from the first seed, and the vertices in that order. Where a piece ends, the count
    /// goes on from the next seed that is unseen.
    fn walk(&self, seeds: impl Iterator<Item = u32>) -> (Vec<u32>, Vec<u32>) {
        let (mut steps, mut order) = (vec![UNSEEN; self.len()], Vec::<u32>::with_capacity(self.len()));
        for seed in seeds {
            if steps[seed as usize] != UNSEEN {
                continue;
            }
            steps[seed as usize] = order.last().map_or(0, |&last| steps[last as usize] + 1);
            let mut next = order.len();
            order.push(seed);
            while let Some(&vertex) = order.get(next) {
                for &other in self.around(vertex) {
                    if steps[other as usize] == UNSEEN {
                        steps[other as usize] = steps[vertex as usize] + 1;
                        order.push(other);
                    }
                }
                next += 1;
            }
        }
        (steps, order)
    }
}
