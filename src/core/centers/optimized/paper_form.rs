//! The problem as the paper states it, solved by Clarabel: three coordinates a face, one equation a face
//! and three a tet. It shares no algebra with the edge form, and so can check it.
//!
//! The unknowns are the coordinates' changes from the start, over the start's distance from the
//! circumcentres. That drops the mesh's offset and the constant by which slivers swamp the objective.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

use super::{Failure, STAGE, Start};
use crate::linear::memory::check_fits;
use crate::mesh::simplex::{FACE_CORNERS, area_vectors};
use crate::mesh::{Geometry, Point};
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

const TOLERANCE: f64 = 1e-10;

/// What is still accepted when rounding stops Clarabel short of [`TOLERANCE`].
const REDUCED_TOLERANCE: f64 = 1e-8;

/// On a nearly perfect grid some bounds lie a billion units away, which stalls Clarabel. They are drawn in
/// to here, and that changes nothing unless the answer comes near them.
const FAR_BOUND: f64 = 1e3;

/// No less than this goes into the matrices and their copies, before the factor's size is known.
const SET_UP_BYTES_PER_FACE: u64 = 2000;

/// The optimal face centres. `back_end` is Clarabel's name for a factorization, or `auto`.
pub(super) fn solve(
    mesh: &dyn Geometry,
    start: &Start,
    back_end: &str,
    progress: &Progress,
) -> Result<Vec<[f64; 3]>, Failure> {
    let bounds: Vec<f64> =
        start.centers.as_flattened().iter().map(|coordinate| coordinate / start.retreat).collect();
    let near_bounds: Vec<f64> = bounds.iter().map(|bound| bound.min(FAR_BOUND)).collect();
    let mut changes = minimize(mesh, &near_bounds, back_end, progress)?;
    if changes.iter().any(|&change| change < -0.5 * FAR_BOUND) {
        changes = minimize(mesh, &bounds, back_end, progress)?;
    }
    let centers = start.centers.iter().zip(changes.chunks_exact(3)).map(|(center, change)| {
        let center = [0, 1, 2].map(|i| (center[i] + start.retreat * change[i]).max(0.0));
        center.map(|coordinate| coordinate / center.iter().sum::<f64>())
    });
    Ok(centers.collect())
}

/// The best changes of the coordinates, where each may fall by its bound.
fn minimize(
    mesh: &dyn Geometry,
    bounds: &[f64],
    back_end: &str,
    progress: &Progress,
) -> Result<Vec<f64>, Failure> {
    progress.report("setting up Clarabel", 0.0)?;
    check_fits(SET_UP_BYTES_PER_FACE * mesh.topology().faces().len() as u64)?;
    let (quadratic, linear) = objective(mesh);
    let constraints = constraints(mesh);
    let equation_count = constraints.m - constraints.n;
    let limits = [&vec![0.0; equation_count], bounds].concat();
    let cones = [SupportedConeT::ZeroConeT(equation_count), SupportedConeT::NonnegativeConeT(constraints.n)];
    let settings = DefaultSettings {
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
    };
    progress.report("setting up Clarabel", 0.01)?;
    let mut solver = DefaultSolver::new(&quadratic, &linear, &constraints, &limits, &cones, settings)
        .map_err(|error| Failure::Stalled(format!("Clarabel refused the problem: {error}")))?;
    check_fits(8 * solver.info.linsolver.nnzL as u64)?;
    progress.report(STAGE, 0.05)?;
    let watcher = progress.clone();
    solver.set_termination_callback(move |info: &DefaultInfo<f64>| {
        let done = info.gap_rel.log(TOLERANCE).clamp(0.05, 0.99) as f32;
        watcher.report(STAGE, watcher.stage().1.max(done)).is_err()
    });
    solver.solve();
    match solver.solution.status {
        SolverStatus::Solved | SolverStatus::AlmostSolved => Ok(solver.solution.x),
        SolverStatus::CallbackTerminated => Err(Cancelled.into()),
        status => Err(Failure::Stalled(format!("Clarabel stopped with the status {status}"))),
    }
}

/// The ways from a triangle's centroid to its corners.
fn spokes(corners: [Point; 3]) -> [Point; 3] {
    [0, 1, 2].map(|i| ((corners[i] - corners[(i + 1) % 3]) + (corners[i] - corners[(i + 2) % 3])) / 3.0)
}

/// `½ xᵀPx + qᵀx`, in units of the mean squared spoke. The circumcentre enters only through its dot
/// products with the spokes, which are half their squared lengths plus a constant.
fn objective(mesh: &dyn Geometry) -> (CscMatrix<f64>, Vec<f64>) {
    let count = 3 * mesh.topology().faces().len();
    let (mut quadratic, mut linear, mut unit) = (Triplets::default(), Vec::with_capacity(count), 0.0);
    for face in 0..count / 3 {
        let spokes = spokes(mesh.face_corners(face));
        let mean = spokes.iter().map(Point::norm_squared).sum::<f64>() / 3.0;
        unit += 3.0 * mean / count as f64;
        for column in 0..3 {
            linear.push(0.5 * (mean - spokes[column].norm_squared()));
            for row in 0..=column {
                quadratic.add(3 * face + row, 3 * face + column, spokes[row].dot(&spokes[column]));
            }
        }
    }
    quadratic.values.iter_mut().chain(&mut linear).for_each(|value| *value /= unit);
    (quadratic.into_matrix(count, count), linear)
}

/// The rows that keep each face's sum, then each tet's symmetry, then each coordinate's bound.
fn constraints(mesh: &dyn Geometry) -> CscMatrix<f64> {
    let topology = mesh.topology();
    let (face_count, tet_count) = (topology.faces().len(), topology.tets().len());
    let mut matrix = Triplets::default();
    for unknown in 0..3 * face_count {
        matrix.add(unknown / 3, unknown, 1.0);
        matrix.add(face_count + 3 * tet_count + unknown, unknown, -1.0);
    }
    for (tet, (vertices, faces)) in topology.tets().iter().zip(topology.tet_faces()).enumerate() {
        let corners = mesh.tet_corners(tet);
        let areas = area_vectors(&corners);
        let unit = areas.iter().map(Point::norm).fold(0.0, f64::max).powf(1.5);
        for (opposite, mut own) in FACE_CORNERS.into_iter().enumerate() {
            own.sort_unstable_by_key(|&corner| vertices[corner]);
            for (place, spoke) in spokes(own.map(|corner| corners[corner])).iter().enumerate() {
                for (axis, &value) in (spoke.cross(&areas[opposite]) / unit).iter().enumerate() {
                    matrix.add(face_count + 3 * tet + axis, 3 * faces[opposite] + place, value);
                }
            }
        }
    }
    matrix.into_matrix(4 * face_count + 3 * tet_count, 3 * face_count)
}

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
