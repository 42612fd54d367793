//! The coarse level of the solver: clumps of vertices, and the Laplacian between them.

use super::edge_form::Numbering;
use super::face::levels;
use super::vertex_graph::VertexGraph;
use crate::linear::tiled::{CoarseSolver, Elements, HELD, Unknown};

/// Vertices in one clump differ in softness by less than this. Each very fine part of a mesh then has clumps
/// of its own, and can move as a whole.
const SOFTNESS_RATIO: f64 = 16.0;

/// What an edge between two clumps conducts, over its softness and times their widths in cells. A smooth
/// function then has about the energy that the Newton matrices give it.
const CONDUCTANCE: f64 = 45.0;

const UNSEEN: u32 = u32::MAX;

/// Gives each unknown its clump as its coarse node, and factorizes the clumps' Laplacian.
pub(super) fn coarsen(
    numbering: &Numbering,
    graph: &VertexGraph,
    elements: &[Elements],
    unknowns: &mut [Unknown],
) -> CoarseSolver {
    let ends = || numbering.ends.iter().map(|ends| ends.map(|vertex| vertex as usize));
    let mut softness = vec![0.0_f64; numbering.vertex_count];
    for (ends, unknown) in ends().zip(&*unknowns) {
        ends.into_iter().for_each(|vertex| softness[vertex] = softness[vertex].max(unknown.softness));
    }
    let (clumps, widths) = gather(graph, &softness);
    for ([a, b], unknown) in ends().zip(&mut *unknowns) {
        // The finer end, with a margin so that rounding decides no tie.
        unknown.node = clumps[if softness[a] > 1.1 * softness[b] { a } else { b }];
    }
    for Elements { corners, jumps } in elements {
        for jump in jumps {
            unknowns[jump.unknown as usize].node = unknowns[corners[jump.element as usize][0] as usize].node;
        }
    }

    let link = |a: u32, b: u32, softness: f64| {
        let width = |clump: u32| widths.get(clump as usize).copied().unwrap_or(0.0);
        (a, b, CONDUCTANCE * softness / (width(a) + width(b)))
    };
    let inner = ends().zip(&*unknowns).map(|([a, b], unknown)| link(clumps[a], clumps[b], unknown.softness));
    let on_rim = numbering.of_face.iter().filter(|edges| edges.contains(&HELD));
    let to_rim = on_rim.filter_map(|edges| edges.iter().find_map(|&edge| unknowns.get(edge as usize)));
    // With zero in the finest part, the values there are as small as their differences, and lose no digits.
    let mut fineness = vec![0.0; widths.len()];
    clumps.iter().zip(&softness).for_each(|(&clump, &softness)| fineness[clump as usize] = softness);
    CoarseSolver::new(
        &levels(&fineness),
        inner.chain(to_rim.map(|free| link(free.node, HELD, 0.25 * free.softness))),
    )
}

/// Each vertex's clump, and each clump's width. A clump is a vertex and its neighbours that are still free.
fn gather(graph: &VertexGraph, softness: &[f64]) -> (Vec<u32>, Vec<f64>) {
    let (mut clumps, mut widths) = (vec![UNSEEN; softness.len()], Vec::new());
    for seed in 0..softness.len() {
        if clumps[seed] != UNSEEN {
            continue;
        }
        let (alike, mut count) = (softness[seed] / SOFTNESS_RATIO..softness[seed] * SOFTNESS_RATIO, 1.0_f64);
        clumps[seed] = widths.len() as u32;
        for other in graph.around(seed as u32).iter().map(|&other| other as usize) {
            if clumps[other] == UNSEEN && alike.contains(&softness[other]) {
                clumps[other] = clumps[seed];
                count += 1.0;
            }
        }
        widths.push(count.cbrt());
    }
    (clumps, widths)
}
