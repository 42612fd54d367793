//! Recovers a saved eigenvector from its values at a few fixed vertices.
//!
//! The eigenspace of the shown mode is found, and within it the unit vector that fits the samples best, by least
//! squares. A Householder reflection of the space's basis then takes the mode to that vector, and keeps the basis
//! orthonormal. For a simple eigenvalue this only settles the sign.

use dualvol_core::analysis::Modes;
use dualvol_core::internal::mesh::TopologyExt;
use dualvol_core::internal::noise::signed_noise;
use dualvol_core::mesh::Topology;
use nalgebra::{DMatrix, DVector};

/// Scene files store only the samples' values, so their number and the choice of their vertices must never change.
const SAMPLE_COUNT: usize = 24;
const SAMPLE_SEED: u64 = 2;

/// The vertices at which an eigenvector is sampled.
pub(super) fn sampled_vertices(topology: &Topology) -> Vec<usize> {
    let used: Vec<usize> = topology.used_vertices().collect();
    let pick = |sample: usize| {
        let fraction = signed_noise(SAMPLE_SEED, sample as u64).abs();
        let index = (fraction * used.len() as f64) as usize;
        used[index % used.len()]
    };
    (0..SAMPLE_COUNT).map(pick).collect()
}

/// Reflects the basis of `mode`'s eigenspace so that `mode`, counted from 0, takes the values `samples` at
/// `vertices` as nearly as it can. Samples that cannot be matched change nothing.
pub(super) fn match_samples(modes: &mut Modes, mode: usize, vertices: &[usize], samples: &[f64]) {
    if mode >= modes.values.len() || samples.len() != vertices.len() {
        return;
    }
    let eigenspace = eigenspace_of(&modes.values, mode);
    let Some(wanted) = best_fit(modes, &eigenspace, vertices, samples) else {
        return;
    };

    let present = DVector::from_fn(eigenspace.len(), |row, _| f64::from(eigenspace[row] == mode));
    // There is no mirror if the mode is already the wanted vector.
    if let Some(mirror_normal) = (wanted - present).try_normalize(1e-9) {
        reflect(modes, &eigenspace, &mirror_normal);
    }
}

/// The modes whose eigenvalue equals that of `mode`, up to the solver's accuracy.
fn eigenspace_of(eigenvalues: &[f64], mode: usize) -> Vec<usize> {
    let eigenvalue = eigenvalues[mode];
    let largest = eigenvalues[eigenvalues.len() - 1].abs();
    let tolerance = 1e-6 * eigenvalue.abs() + 1e-10 * largest;
    (0..eigenvalues.len()).filter(|&other| (eigenvalues[other] - eigenvalue).abs() <= tolerance).collect()
}

/// The weights, of unit norm, with which the modes of `eigenspace` combine to fit the samples best.
fn best_fit(
    modes: &Modes,
    eigenspace: &[usize],
    vertices: &[usize],
    samples: &[f64],
) -> Option<DVector<f64>> {
    let sampled_basis = DMatrix::from_fn(vertices.len(), eigenspace.len(), |row, column| {
        modes.vectors[eigenspace[column]][vertices[row]]
    });
    let singular_value_cutoff = 1e-9 * sampled_basis.amax();
    let decomposition = sampled_basis.svd(true, true);
    let weights = decomposition.solve(&DVector::from_column_slice(samples), singular_value_cutoff).ok()?;

    let unit_weights = weights.try_normalize(0.0)?;
    unit_weights.sum().is_finite().then_some(unit_weights)
}

/// Reflects the modes of `eigenspace` in the mirror with this unit normal, which has one entry for each of them.
fn reflect(modes: &mut Modes, eigenspace: &[usize], mirror_normal: &DVector<f64>) {
    let weighted_modes = || eigenspace.iter().zip(mirror_normal);
    let vertex_count = modes.vectors.first().map_or(0, Vec::len);
    for vertex in 0..vertex_count {
        let along_normal: f64 =
            weighted_modes().map(|(&mode, weight)| weight * modes.vectors[mode][vertex]).sum();
        for (&mode, weight) in weighted_modes() {
            modes.vectors[mode][vertex] -= 2.0 * along_normal * weight;
        }
    }
}
