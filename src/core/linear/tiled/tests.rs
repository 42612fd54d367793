use nalgebra::{DMatrix, DVector};

use super::*;
use crate::noise::signed_noise;

const SIDE: u32 = 28;

/// The triangles of a square of nodes, in four strips, with the first row held. Some feel one jump.
fn strips() -> Vec<Elements> {
    let node = |x: u32, y: u32| if y == 0 { HELD } else { x + SIDE * (y - 1) };
    let strip = |strip: u32| {
        let cells = (7 * strip..7 * strip + 7).flat_map(|y| (0..SIDE - 1).map(move |x| (x, y)));
        let halves =
            |(x, y)| [node(x + 1, y), node(x, y + 1)].map(|own| [node(x, y), own, node(x + 1, y + 1)]);
        let jump = |element| Jump { element, unknown: SIDE * SIDE, slopes: [1.0, -1.0] };
        Elements { corners: cells.flat_map(halves).collect(), jumps: [3, 40, 41].map(jump).into() }
    };
    (0..4).map(strip).collect()
}

/// Solves under random loads, with `stiff_share` of the elements a million times as stiff one way. Returns the
/// largest difference from a dense solve.
fn error_against_dense(stiff_share: f64, threshold: f64) -> f64 {
    let count = (SIDE * SIDE + 1) as usize;
    let unknown = |index: usize| Unknown {
        softness: 1.0,
        strictness: 1.0,
        rank: signed_noise(3, index as u64).abs() as f32,
        node: index as u32 / 100,
        is_jump: index == count - 1,
    };
    let coarse =
        CoarseSolver::new(&[0; 8], (0..7).map(|node| (node, node + 1, 7.0)).chain([(0, HELD, 14.0)]));
    let mut system = TiledSystem::new(strips(), &(0..count).map(unknown).collect::<Vec<_>>(), coarse);
    system.dropping.threshold = threshold;

    let (mut matrix, mut side, mut levers) =
        (DMatrix::<f64>::zeros(count, count), DVector::<f64>::zeros(count), Vec::new());
    for (tile, elements) in system.tiles.iter_mut().zip(strips()) {
        for (element, corners) in elements.corners.iter().enumerate() {
            let noise = |part| signed_noise(levers.len() as u64, part);
            let stiff = if noise(0).abs() < stiff_share { 1e6 } else { 0.0 };
            let [a, b] = [noise(1), noise(2)];
            let [first, mixed, second] = [1.0 + stiff * a * a, stiff * a * b, 1.0 + stiff * b * b];
            (tile.stiffnesses[element], tile.pairs[element]) = ([first, mixed, second], [noise(3), noise(4)]);
            let own = corners.iter().copied().zip([[1.0, 0.0], [0.0, 1.0], [-1.0, -1.0]]);
            let jumps = elements.jumps.iter().filter(|jump| jump.element as usize == element);
            let all =
                own.chain(jumps.map(|jump| (jump.unknown, jump.slopes))).filter(|&(index, _)| index != HELD);
            let lever: Vec<_> = all.map(|(index, slopes)| (index as usize, slopes)).collect();
            for &(row, [p, q]) in &lever {
                side[row] += p * noise(3) + q * noise(4);
                for &(column, [r, s]) in &lever {
                    matrix[(row, column)] += p * first * r + (p * s + q * r) * mixed + q * second * s;
                }
            }
            levers.push(lever);
        }
    }
    let expected = matrix.cholesky().unwrap().solve(&side);
    let progress = Progress::default();
    system.factorize(&progress).unwrap();
    assert_eq!(system.solve(Tolerance { mean: 1e-18, largest: 1e-17 }, &progress), Ok(true));
    system.tiles.iter_mut().for_each(Tile::publish_solution);
    let errors = system.tiles.iter().flat_map(|tile| &tile.pairs).zip(levers).flat_map(|(pair, lever)| {
        [0, 1].map(|part| {
            pair[part] - lever.iter().map(|(row, slopes)| slopes[part] * expected[*row]).sum::<f64>()
        })
    });
    errors.map(f64::abs).max_by(f64::total_cmp).unwrap()
}

#[test]
fn it_gives_the_dense_answer_however_much_is_stiff_or_dropped() {
    for (stiff_share, threshold) in [(0.0, 1.5), (0.2, 1.5), (0.2, 0.0), (0.45, 0.1), (1.0, 1.5)] {
        let error = error_against_dense(stiff_share, threshold);
        assert!(error < 1e-6, "{stiff_share}, {threshold}: {error:e}");
    }
}

#[test]
fn the_coarse_solver_is_exact_on_a_path_whatever_its_weights() {
    let weights = [1e-20, 1.0, 1e20, 3.0, 1e-9];
    let links = (0..).zip(weights).map(|(node, weight)| (node, node + 1, weight));
    let mut values = [1.0, 0.0, 0.0, 0.0, 0.0, -1.0];
    let energy = CoarseSolver::new(&[0, 0, 1, 0, 0, 0], links).solve(&mut values);
    let expected = [1e20 + 1.0, 1.0, 0.0, -1e-20, -1.0 / 3.0, -1e9 - 1.0 / 3.0];
    assert!(
        values
            .iter()
            .zip(expected)
            .all(|(value, expected)| (value - expected).abs() <= 1e-12 * expected.abs())
    );
    assert!((energy / weights.iter().map(|weight| weight.recip()).sum::<f64>() - 1.0).abs() < 1e-12);
}
