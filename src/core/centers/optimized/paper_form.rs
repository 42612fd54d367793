//! The problem as the paper states it, solved by Clarabel: three coordinates for each face, one equation for each face
//! and three for each tet. "The seven methods" in `docs/methods.md` states it. It shares no algebra with the edge form,
//! and so can check it.
//!
//! The unknowns are the coordinates' changes from the start, over the start's distance from the circumcentres. That
//! drops the mesh's offset and the constant by which slivers swamp the objective.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

use super::OPTIMIZING_STAGE;
use super::failure::SolveFailure;
use super::start::Start;
use crate::linear::memory::check_fits;
use crate::mesh::simplex::{FACE_CORNERS, area_vectors};
use crate::mesh::{Geometry, Point};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

const SET_UP_STAGE: &str = "setting up Clarabel";

/// Clarabel's tolerance for the duality gap and for feasibility.
const TOLERANCE: f64 = 1e-10;

/// What is still accepted when rounding stops Clarabel short of [`TOLERANCE`].
const REDUCED_TOLERANCE: f64 = 1e-8;

/// On a nearly perfect grid some bounds lie a billion units away, which stalls Clarabel. They are drawn in to this
/// distance, and that changes nothing unless the answer comes near them.
const FAR_BOUND: f64 = 1e3;

/// The least memory that the matrices and their copies take, before the factor's size is known.
const SET_UP_BYTES_PER_FACE: u64 = 2000;

/// The optimal face centres. `back_end` is Clarabel's name for a factorization, or `auto`.
pub(super) fn solve(
    mesh: &dyn Geometry,
    start: &Start,
    back_end: &str,
    progress: &Progress,
) -> Result<Vec<[f64; 3]>, SolveFailure> {
    let unit = start.centroid_fraction;
    let bounds: Vec<f64> = start.centers.as_flattened().iter().map(|coordinate| coordinate / unit).collect();
    let near_bounds: Vec<f64> = bounds.iter().map(|bound| bound.min(FAR_BOUND)).collect();
    let mut changes = minimize(mesh, &near_bounds, back_end, progress)?;
    let nears_far_bound = changes.iter().any(|&change| change < -0.5 * FAR_BOUND);
    if nears_far_bound {
        changes = minimize(mesh, &bounds, back_end, progress)?;
    }

    let centers = start.centers.iter().zip(changes.chunks_exact(3)).map(|(center, change)| {
        let clamped = [0, 1, 2].map(|i| (center[i] + unit * change[i]).max(0.0));
        let sum: f64 = clamped.iter().sum();
        clamped.map(|coordinate| coordinate / sum)
    });
    Ok(centers.collect())
}

/// The best changes of the coordinates, where each may fall by no more than its bound.
fn minimize(
    mesh: &dyn Geometry,
    bounds: &[f64],
    back_end: &str,
    progress: &Progress,
) -> Result<Vec<f64>, SolveFailure> {
    progress.report(SET_UP_STAGE, 0.0)?;
    check_fits(SET_UP_BYTES_PER_FACE * mesh.topology().faces().len() as u64)?;
    let (quadratic, linear) = objective(mesh);
    let constraints = constraints(mesh);
    let bound_count = constraints.n;
    let equation_count = constraints.m - bound_count;
    let right_sides = [&vec![0.0; equation_count], bounds].concat();
    let cones = [SupportedConeT::ZeroConeT(equation_count), SupportedConeT::NonnegativeConeT(bound_count)];

    progress.report(SET_UP_STAGE, 0.01)?;
    let mut solver =
        DefaultSolver::new(&quadratic, &linear, &constraints, &right_sides, &cones, settings(back_end))
            .map_err(|error| SolveFailure::Stalled(format!("Clarabel refused the problem: {error}")))?;
    check_fits(size_of::<f64>() as u64 * solver.info.linsolver.nnzL as u64)?;

    progress.report(OPTIMIZING_STAGE, 0.05)?;
    let progress = progress.clone();
    solver
        .set_termination_callback(move |info: &DefaultInfo<f64>| report_iteration(info, &progress).is_err());
    solver.solve();
    match solver.solution.status {
        SolverStatus::Solved | SolverStatus::AlmostSolved => Ok(solver.solution.x),
        SolverStatus::CallbackTerminated => Err(Cancelled.into()),
        status => Err(SolveFailure::Stalled(format!("Clarabel stopped with the status {status}"))),
    }
}

fn settings(back_end: &str) -> DefaultSettings<f64> {
    DefaultSettings {
        verbose: false,
        direct_solve_method: back_end.into(),
        // More threads gain little, and would make the last bits depend on the machine.
        max_threads: 1,
        tol_gap_abs: TOLERANCE,
        tol_gap_rel: TOLERANCE,
        tol_feas: TOLERANCE,
        reduced_tol_gap_abs: REDUCED_TOLERANCE,
        reduced_tol_gap_rel: REDUCED_TOLERANCE,
        reduced_tol_feas: REDUCED_TOLERANCE,
        ..DefaultSettings::default()
    }
}

/// Reports the fraction of the tolerance's digits that the gap has reached, but never less than was reported before.
fn report_iteration(info: &DefaultInfo<f64>, progress: &Progress) -> Result<(), Cancelled> {
    let fraction = info.gap_rel.log(TOLERANCE).clamp(0.05, 0.99) as f32;
    let (_, reported) = progress.stage();
    progress.report(OPTIMIZING_STAGE, reported.max(fraction))
}

/// The vectors from a triangle's centroid to its corners.
fn spokes(corners: [Point; 3]) -> [Point; 3] {
    [0, 1, 2].map(|i| ((corners[i] - corners[(i + 1) % 3]) + (corners[i] - corners[(i + 2) % 3])) / 3.0)
}

/// The upper triangle of `P`, and `q`, in the objective `½ xᵀPx + qᵀx`. Its unit is the mean squared spoke.
///
/// The circumcentre enters only through its dot products with the spokes, which are half their squared lengths plus a
/// constant.
fn objective(mesh: &dyn Geometry) -> (CscMatrix<f64>, Vec<f64>) {
    let face_count = mesh.topology().faces().len();
    let unknown_count = 3 * face_count;
    let mut quadratic = Triplets::default();
    let mut linear = Vec::with_capacity(unknown_count);
    let mut unit = 0.0;
    for face in 0..face_count {
        let spokes = spokes(mesh.face_corners(face));
        let mean_square = spokes.iter().map(Point::norm_squared).sum::<f64>() / 3.0;
        unit += 3.0 * mean_square / unknown_count as f64;
        for column in 0..3 {
            linear.push(0.5 * (mean_square - spokes[column].norm_squared()));
            for row in 0..=column {
                quadratic.add(3 * face + row, 3 * face + column, spokes[row].dot(&spokes[column]));
            }
        }
    }

    for value in quadratic.values.iter_mut().chain(&mut linear) {
        *value /= unit;
    }
    (quadratic.into_matrix(unknown_count, unknown_count), linear)
}

/// The constraints' matrix. It has a row for each face that keeps the sum of its coordinates, then three for each tet
/// that keep its tensor symmetric, and then one for each coordinate's bound.
fn constraints(mesh: &dyn Geometry) -> CscMatrix<f64> {
    let face_count = mesh.topology().faces().len();
    let tet_count = mesh.topology().tets().len();
    let unknown_count = 3 * face_count;
    let first_symmetry_row = face_count;
    let first_bound_row = first_symmetry_row + 3 * tet_count;

    let mut matrix = Triplets::default();
    for unknown in 0..unknown_count {
        matrix.add(unknown / 3, unknown, 1.0);
        matrix.add(first_bound_row + unknown, unknown, -1.0);
    }
    for tet in 0..tet_count {
        add_symmetry_rows(&mut matrix, first_symmetry_row + 3 * tet, mesh, tet);
    }
    matrix.into_matrix(first_bound_row + unknown_count, unknown_count)
}

/// Adds the three rows of `Σ_f (c_f − m_f) × N_f = 0` for one tet, scaled so that they do not depend on its size.
fn add_symmetry_rows(matrix: &mut Triplets, first_row: usize, mesh: &dyn Geometry, tet: usize) {
    let vertices = mesh.topology().tets()[tet];
    let faces = mesh.topology().tet_faces()[tet];
    let corners = mesh.tet_corners(tet);
    let areas = area_vectors(&corners);
    let unit = areas.iter().map(Point::norm).fold(0.0, f64::max).powf(1.5);
    for (opposite, mut face_corners) in FACE_CORNERS.into_iter().enumerate() {
        // A face's coordinates are in the ascending order of its vertices.
        face_corners.sort_unstable_by_key(|&corner| vertices[corner]);
        for (coordinate, spoke) in spokes(face_corners.map(|corner| corners[corner])).iter().enumerate() {
            let moment = spoke.cross(&areas[opposite]) / unit;
            for (axis, &value) in moment.iter().enumerate() {
                matrix.add(first_row + axis, 3 * faces[opposite] + coordinate, value);
            }
        }
    }
}

/// A sparse matrix while its entries are collected.
#[derive(Default)]
struct Triplets {
    rows: Vec<usize>,
    columns: Vec<usize>,
    values: Vec<f64>,
}

impl Triplets {
    fn add(&mut self, row: usize, column: usize, value: f64) {
        self.rows.push(row);
        self.columns.push(column);
        self.values.push(value);
    }

    fn into_matrix(self, row_count: usize, column_count: usize) -> CscMatrix<f64> {
        CscMatrix::new_from_triplets(row_count, column_count, self.rows, self.columns, self.values)
    }
}
