//! The graph of a mesh's vertices and edges, and its partition by recursive bisection.
//!
//! The partition uses only distances in the graph, since a mesh may have no positions.

use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// How often the distances are averaged over neighbours before a cut. Whole numbers would leave the cut ragged.
const SMOOTHING_ROUNDS: usize = 2;

const UNREACHED: u32 = u32::MAX;

/// An undirected graph, as compressed lists of neighbours.
pub(super) struct VertexGraph {
    /// Where each vertex's list begins, and then where the last one ends.
    starts: Vec<u32>,
    neighbor_lists: Vec<u32>,
}

/// Where a vertex has gone in a bisection.
#[derive(Clone, Copy, Default)]
struct VertexInHalf {
    /// The half, 0 or 1.
    half: u32,
    /// Its number within that half.
    number: u32,
}

/// The result of a breadth-first search.
struct Search {
    /// Each vertex's distance from the first seed, in edges.
    distances: Vec<u32>,
    /// The vertices in the order of their distances.
    order: Vec<u32>,
}

impl VertexGraph {
    pub(super) fn new(vertex_count: usize, edges: &[[u32; 2]]) -> Self {
        let mut starts = vec![0; vertex_count + 1];
        for &vertex in edges.as_flattened() {
            starts[vertex as usize + 1] += 1;
        }
        for vertex in 0..vertex_count {
            starts[vertex + 1] += starts[vertex];
        }

        let mut next_free = starts.clone();
        let mut neighbor_lists = vec![0; 2 * edges.len()];
        for &[a, b] in edges {
            for (vertex, neighbor) in [(a as usize, b), (b as usize, a)] {
                neighbor_lists[next_free[vertex] as usize] = neighbor;
                next_free[vertex] += 1;
            }
        }
        Self { starts, neighbor_lists }
    }

    fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn neighbors(&self, vertex: u32) -> &[u32] {
        let start = self.starts[vertex as usize] as usize;
        let end = self.starts[vertex as usize + 1] as usize;
        &self.neighbor_lists[start..end]
    }

    /// Each vertex's part after `depth` rounds of bisection. The highest bit of a part's number is from the first
    /// round.
    pub(super) fn partition(&self, depth: u32, progress: &Progress) -> Result<Vec<u32>, Cancelled> {
        if depth == 0 {
            return Ok(vec![0; self.vertex_count()]);
        }
        progress.check()?;
        let halves = self.bisect();
        let mut in_halves = vec![VertexInHalf::default(); self.vertex_count()];
        for (half, vertices) in (0..).zip(&halves) {
            for (number, &vertex) in (0..).zip(vertices) {
                in_halves[vertex as usize] = VertexInHalf { half, number };
            }
        }

        let partition_half = |half: u32| {
            let vertices = &halves[half as usize];
            if depth == 1 {
                return Ok(vec![0; vertices.len()]);
            }
            self.subgraph(half, vertices, &in_halves).partition(depth - 1, progress)
        };
        let (first, second) = rayon::join(|| partition_half(0), || partition_half(1));
        let parts_in_halves = [first?, second?];

        let part_of = |VertexInHalf { half, number }| {
            half << (depth - 1) | parts_in_halves[half as usize][number as usize]
        };
        Ok(in_halves.into_iter().map(part_of).collect())
    }

    /// The graph on the `vertices` of one half, numbered as within that half.
    fn subgraph(&self, half: u32, vertices: &[u32], in_halves: &[VertexInHalf]) -> Self {
        let mut starts = vec![0];
        let mut neighbor_lists = Vec::with_capacity(self.neighbor_lists.len() / 2);
        for &vertex in vertices {
            for &neighbor in self.neighbors(vertex) {
                let neighbor = in_halves[neighbor as usize];
                if neighbor.half == half {
                    neighbor_lists.push(neighbor.number);
                }
            }
            starts.push(neighbor_lists.len() as u32);
        }
        Self { starts, neighbor_lists }
    }

    /// Cuts across the way between two vertices that are far apart, with as many edges on either side.
    fn bisect(&self) -> [Vec<u32>; 2] {
        // Each search starts from the vertex that the one before reached last.
        let from_any = self.search(0..self.vertex_count() as u32);
        let from_first = self.search(from_any.order.into_iter().rev());
        let from_second = self.search(from_first.order.iter().rev().copied());

        // A vertex's coordinate along that way is the difference of its distances from the two ends.
        let distances = from_first.distances.iter().zip(from_second.distances);
        let mut coordinates: Vec<f32> =
            distances.map(|(&first, second)| first as f32 - second as f32).collect();
        let mut vertices = from_first.order;
        for _ in 0..SMOOTHING_ROUNDS {
            self.smooth(&mut coordinates, &vertices);
        }

        vertices.sort_by(|&a, &b| coordinates[a as usize].total_cmp(&coordinates[b as usize]));
        let second_half = vertices.split_off(self.middle_by_edges(&vertices));
        [vertices, second_half]
    }

    /// Replaces each vertex's value, in this order, by the mean over it and its neighbours.
    fn smooth(&self, values: &mut [f32], order: &[u32]) {
        for &vertex in order {
            let neighbors = self.neighbors(vertex);
            let sum: f32 = neighbors.iter().map(|&neighbor| values[neighbor as usize]).sum();
            values[vertex as usize] = (sum + values[vertex as usize]) / (neighbors.len() + 1) as f32;
        }
    }

    /// The index at which a list of all vertices passes half of the edges' ends.
    fn middle_by_edges(&self, vertices: &[u32]) -> usize {
        let mut end_count = 0;
        for (index, &vertex) in vertices.iter().enumerate() {
            end_count += self.neighbors(vertex).len();
            if 2 * end_count > self.neighbor_lists.len() {
                return index;
            }
        }
        vertices.len() / 2
    }

    /// Searches breadth first from the first seed. Where a component ends, the count of the distance goes on from the
    /// next seed that has not been reached.
    fn search(&self, seeds: impl Iterator<Item = u32>) -> Search {
        let mut distances = vec![UNREACHED; self.vertex_count()];
        let mut order = Vec::<u32>::with_capacity(self.vertex_count());
        for seed in seeds {
            if distances[seed as usize] != UNREACHED {
                continue;
            }
            distances[seed as usize] = order.last().map_or(0, |&last| distances[last as usize] + 1);
            let mut next = order.len();
            order.push(seed);
            while let Some(&vertex) = order.get(next) {
                for &neighbor in self.neighbors(vertex) {
                    if distances[neighbor as usize] == UNREACHED {
                        distances[neighbor as usize] = distances[vertex as usize] + 1;
                        order.push(neighbor);
                    }
                }
                next += 1;
            }
        }
        Search { distances, order }
    }
}
