//! Checks the tiled solver against a dense one, and the coarse solver against a known answer.

use nalgebra::{DMatrix, DVector};

use super::*;
use crate::noise::signed_noise;
use crate::progress::Progress;

/// The test problem is a square with this many free nodes on a side.
const SIDE: u32 = 28;
const STRIP_COUNT: u32 = 4;
const STRIP_ROWS: u32 = SIDE / STRIP_COUNT;

/// The one jump is the last unknown, after the nodes.
const JUMP_UNKNOWN: u32 = SIDE * SIDE;
const UNKNOWN_COUNT: usize = JUMP_UNKNOWN as usize + 1;

/// The triangles of one strip of the square, below which a row of nodes is held. Three of them depend on the jump.
fn strip(index: u32) -> Elements {
    let node = |x: u32, y: u32| if y == 0 { HELD } else { x + SIDE * (y - 1) };
    let mut corners = Vec::new();
    for y in STRIP_ROWS * index..STRIP_ROWS * (index + 1) {
        for x in 0..SIDE - 1 {
            corners.push([node(x, y), node(x + 1, y), node(x + 1, y + 1)]);
            corners.push([node(x, y), node(x, y + 1), node(x + 1, y + 1)]);
        }
    }
    let jump = |element| Jump { element, unknown: JUMP_UNKNOWN, slopes: [1.0, -1.0] };
    Elements { corners, jumps: [3, 40, 41].map(jump).into() }
}

fn strips() -> Vec<Elements> {
    (0..STRIP_COUNT).map(strip).collect()
}

/// The system over the strips, with a path of eight nodes as its coarse level.
fn system_of_strips(drop_tolerance: f64) -> TiledSystem {
    let unknown = |index: usize| Unknown {
        softness: 1.0,
        strictness: 1.0,
        rank: signed_noise(3, index as u64).abs() as f32,
        coarse_node: index as u32 / 100,
        is_jump: index == JUMP_UNKNOWN as usize,
    };
    let unknowns: Vec<Unknown> = (0..UNKNOWN_COUNT).map(unknown).collect();
    let path = (0..7).map(|node| Link { nodes: [node, node + 1], weight: 7.0 });
    let coarse = CoarseSolver::new(&[0; 8], path.chain([Link { nodes: [0, HELD], weight: 14.0 }]));

    let mut system = TiledSystem::new(strips(), &unknowns, coarse);
    system.drop_rule.tolerance = drop_tolerance;
    system
}

/// An element as the dense solve sees it.
struct DenseElement {
    /// Each free unknown that it depends on, and what a unit of that adds to its two differences.
    slopes: Vec<(usize, [f64; 2])>,
    stiffness: [f64; 3],
    force: [f64; 2],
}

impl DenseElement {
    /// One of `elements` under a random force. With the chance `stiff_fraction`, it is a million times as stiff one
    /// way.
    fn random(elements: &Elements, element: usize, seed: u64, stiff_fraction: f64) -> Self {
        let of_corners = elements.corners[element].into_iter().zip([[1.0, 0.0], [0.0, 1.0], [-1.0, -1.0]]);
        let jumps = elements.jumps.iter().filter(|jump| jump.element as usize == element);
        let all = of_corners.chain(jumps.map(|jump| (jump.unknown, jump.slopes)));
        let free = all.filter(|&(unknown, _)| unknown != HELD);

        let noise = |index| signed_noise(seed, index);
        let stiff = if noise(0).abs() < stiff_fraction { 1e6 } else { 0.0 };
        let a = noise(1);
        let b = noise(2);
        Self {
            slopes: free.map(|(unknown, slopes)| (unknown as usize, slopes)).collect(),
            stiffness: [1.0 + stiff * a * a, stiff * a * b, 1.0 + stiff * b * b],
            force: [noise(3), noise(4)],
        }
    }

    /// One of its two differences of a solution.
    fn difference(&self, which: usize, solution: &DVector<f64>) -> f64 {
        self.slopes.iter().map(|&(unknown, slopes)| slopes[which] * solution[unknown]).sum()
    }
}

fn solve_densely(elements: &[DenseElement]) -> DVector<f64> {
    let mut matrix = DMatrix::<f64>::zeros(UNKNOWN_COUNT, UNKNOWN_COUNT);
    let mut load = DVector::<f64>::zeros(UNKNOWN_COUNT);
    for element in elements {
        let [first, mixed, second] = element.stiffness;
        for &(row, [p, q]) in &element.slopes {
            load[row] += p * element.force[0] + q * element.force[1];
            for &(column, [r, s]) in &element.slopes {
                matrix[(row, column)] += p * first * r + (p * s + q * r) * mixed + q * second * s;
            }
        }
    }
    matrix.cholesky().unwrap().solve(&load)
}

/// Solves the strips with random elements, and returns the largest difference from a dense solve.
fn error_against_dense(stiff_fraction: f64, drop_tolerance: f64) -> f64 {
    let mut system = system_of_strips(drop_tolerance);
    let mut dense_elements = Vec::new();
    for (tile, elements) in system.tiles.iter_mut().zip(strips()) {
        for index in 0..elements.corners.len() {
            let element = DenseElement::random(&elements, index, dense_elements.len() as u64, stiff_fraction);
            tile.stiffnesses[index] = element.stiffness;
            tile.pairs[index] = element.force;
            dense_elements.push(element);
        }
    }
    let expected = solve_densely(&dense_elements);

    let progress = Progress::default();
    system.factorize(&progress).unwrap();
    assert_eq!(system.solve(Tolerance { mean: 1e-18, largest: 1e-17 }, &progress), Ok(true));
    for tile in &mut system.tiles {
        tile.publish_solution();
    }

    let mut errors = Vec::new();
    for (pair, element) in system.tiles.iter().flat_map(|tile| &tile.pairs).zip(&dense_elements) {
        errors.extend([0, 1].map(|which| (pair[which] - element.difference(which, &expected)).abs()));
    }
    errors.into_iter().max_by(f64::total_cmp).unwrap()
}

#[test]
fn it_gives_the_dense_answer_however_much_is_stiff_or_dropped() {
    for (stiff_fraction, drop_tolerance) in [(0.0, 1.5), (0.2, 1.5), (0.2, 0.0), (0.45, 0.1), (1.0, 1.5)] {
        let error = error_against_dense(stiff_fraction, drop_tolerance);
        assert!(error < 1e-6, "{stiff_fraction}, {drop_tolerance}: {error:e}");
    }
}

#[test]
fn the_coarse_solver_is_exact_on_a_path_whatever_its_weights() {
    let weights = [1e-20, 1.0, 1e20, 3.0, 1e-9];
    let links = (0..).zip(weights).map(|(node, weight)| Link { nodes: [node, node + 1], weight });
    let mut values = [1.0, 0.0, 0.0, 0.0, 0.0, -1.0];
    let energy = CoarseSolver::new(&[0, 0, 1, 0, 0, 0], links).solve(&mut values);

    let expected = [1e20 + 1.0, 1.0, 0.0, -1e-20, -1.0 / 3.0, -1e9 - 1.0 / 3.0];
    for (value, expected) in values.into_iter().zip(expected) {
        assert!((value - expected).abs() <= 1e-12 * expected.abs());
    }
    let resistance: f64 = weights.iter().map(|weight| weight.recip()).sum();
    assert!((energy / resistance - 1.0).abs() < 1e-12);
}
