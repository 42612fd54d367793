//! The coarse level of the linear solver: aggregates of about six vertices, and the Laplacian between them. That is `C`
//! in "The Newton systems" of `docs/methods.md`.

use super::numbering::EdgeNumbering;
use super::size_levels::size_levels;
use super::vertex_graph::VertexGraph;
use crate::linear::tiled::{CoarseSolver, Elements, HELD, Link, Unknown};

/// A vertex joins an aggregate only if its softness is within this factor of the seed's. Each very fine part of a mesh
/// then has aggregates of its own, and can move as a whole.
const MAX_SOFTNESS_RATIO: f64 = 16.0;

/// An edge between two aggregates adds this times its softness, over the sum of their widths, to their link. A smooth
/// function then has about the energy that the Newton matrices give it.
const LINK_WEIGHT: f64 = 45.0;

/// A face with a held edge ties its aggregate to zero, as an edge with this fraction of the softness would.
const RIM_SOFTNESS_FRACTION: f64 = 0.25;

/// One end of an edge counts as finer only by this factor of softness, so that rounding decides no tie.
const FINER_RATIO: f64 = 1.1;

const UNASSIGNED: u32 = u32::MAX;

/// Gives each unknown an aggregate as its coarse node, and factorizes the aggregates' Laplacian.
pub(super) fn build_coarse_level(
    numbering: &EdgeNumbering,
    graph: &VertexGraph,
    elements: &[Elements],
    unknowns: &mut [Unknown],
) -> CoarseSolver {
    let aggregates = Aggregates::new(graph, vertex_softness(numbering, unknowns));
    aggregates.assign_coarse_nodes(numbering, elements, unknowns);
    CoarseSolver::new(&aggregates.levels(), aggregates.links(numbering, unknowns))
}

/// The largest softness of an edge at each vertex. It is higher where the mesh is finer.
fn vertex_softness(numbering: &EdgeNumbering, unknowns: &[Unknown]) -> Vec<f64> {
    let mut softness = vec![0.0_f64; numbering.vertex_count];
    for (ends, unknown) in numbering.edge_ends.iter().zip(unknowns) {
        for &vertex in ends {
            softness[vertex as usize] = softness[vertex as usize].max(unknown.softness);
        }
    }
    softness
}

/// A partition of the vertices into small groups of neighbours.
struct Aggregates {
    /// The aggregate of each vertex.
    of_vertex: Vec<u32>,
    vertex_softness: Vec<f64>,
    /// The width of each aggregate in cells: the cube root of its number of vertices.
    widths: Vec<f64>,
}

impl Aggregates {
    /// Each vertex that has no aggregate yet seeds one, which takes its free neighbours of a similar softness.
    fn new(graph: &VertexGraph, vertex_softness: Vec<f64>) -> Self {
        let mut of_vertex = vec![UNASSIGNED; vertex_softness.len()];
        let mut widths = Vec::new();
        for (seed, &softness) in vertex_softness.iter().enumerate() {
            if of_vertex[seed] != UNASSIGNED {
                continue;
            }
            let aggregate = widths.len() as u32;
            let similar = softness / MAX_SOFTNESS_RATIO..softness * MAX_SOFTNESS_RATIO;
            of_vertex[seed] = aggregate;
            let mut vertex_count = 1.0_f64;
            for &neighbor in graph.neighbors(seed as u32) {
                let neighbor = neighbor as usize;
                if of_vertex[neighbor] == UNASSIGNED && similar.contains(&vertex_softness[neighbor]) {
                    of_vertex[neighbor] = aggregate;
                    vertex_count += 1.0;
                }
            }
            widths.push(vertex_count.cbrt());
        }
        Self { of_vertex, vertex_softness, widths }
    }

    /// Puts each edge into the aggregate of its finer end, and each handle into that of an edge beside its cut.
    fn assign_coarse_nodes(
        &self,
        numbering: &EdgeNumbering,
        elements: &[Elements],
        unknowns: &mut [Unknown],
    ) {
        for (ends, unknown) in numbering.edge_ends.iter().zip(&mut *unknowns) {
            let [a, b] = ends.map(|vertex| vertex as usize);
            let finer = if self.vertex_softness[a] > FINER_RATIO * self.vertex_softness[b] { a } else { b };
            unknown.coarse_node = self.of_vertex[finer];
        }
        for Elements { corners, jumps } in elements {
            for jump in jumps {
                let edge = corners[jump.element as usize][0];
                unknowns[jump.unknown as usize].coarse_node = unknowns[edge as usize].coarse_node;
            }
        }
    }

    /// Each aggregate's level for the coarse solver, which is highest in the finest part. The solution is then zero
    /// there, so the values in that part are as small as their differences, and lose no digits.
    fn levels(&self) -> Vec<u8> {
        let mut softness = vec![0.0; self.widths.len()];
        for (&aggregate, &of_vertex) in self.of_vertex.iter().zip(&self.vertex_softness) {
            softness[aggregate as usize] = of_vertex;
        }
        size_levels(&softness)
    }

    /// A link for each edge, and then one to zero for each face that has both a held and a free edge.
    fn links(&self, numbering: &EdgeNumbering, unknowns: &[Unknown]) -> impl Iterator<Item = Link> {
        let of_edges = numbering.edge_ends.iter().zip(unknowns).map(|(ends, unknown)| {
            let aggregates = ends.map(|vertex| self.of_vertex[vertex as usize]);
            self.link(aggregates, unknown.softness)
        });
        let rim_faces = numbering.face_edges.iter().filter(|edges| edges.contains(&HELD));
        let of_rim = rim_faces.filter_map(|edges| {
            let free_edge = edges.iter().find_map(|&edge| unknowns.get(edge as usize))?;
            Some(self.link([free_edge.coarse_node, HELD], RIM_SOFTNESS_FRACTION * free_edge.softness))
        });
        of_edges.chain(of_rim)
    }

    fn link(&self, nodes: [u32; 2], softness: f64) -> Link {
        // The held node has no width.
        let width = |node: u32| self.widths.get(node as usize).copied().unwrap_or(0.0);
        Link { nodes, weight: LINK_WEIGHT * softness / (width(nodes[0]) + width(nodes[1])) }
    }
}
