//! Runs the eigensolver, and checks its modes against the definition of the problem or against a dense
//! solver.

use dualvol::analysis::{EigenProblem, eigenmodes};
use dualvol::centers::{Centers, Method};
use dualvol::mesh::Geometry;
use dualvol::nalgebra::{DMatrix, DVector};
use dualvol::nalgebra_sparse::CsrMatrix;
use dualvol::operators;
use dualvol::progress::Progress;

use crate::support::{centers_of, dense_energy};

/// Which vertices an eigenproblem solves for, and how it weighs them.
struct Unknowns {
    /// The vertices that belong to a tet and are not pinned, in ascending order.
    free_vertices: Vec<usize>,
    /// The weight of every point, free or not: its mass, or 1 if the problem is unweighted.
    weights: DVector<f64>,
}

impl Unknowns {
    fn new(mesh: &dyn Geometry, centers: &Centers, problem: &EigenProblem) -> Self {
        let mut weights = DVector::from_vec(operators::masses(mesh, centers));
        if problem.unweighted {
            weights.fill(1.0);
        }
        let is_used = |vertex: usize| !mesh.topology().vertex_tets(vertex).is_empty();
        let free_vertices = (0..weights.len())
            .filter(|&vertex| is_used(vertex) && !problem.pinned.contains(&vertex))
            .collect();
        Self { free_vertices, weights }
    }

    fn is_free(&self, vertex: usize) -> bool {
        self.free_vertices.binary_search(&vertex).is_ok()
    }
}

/// The eigenvalues, after checking that they ascend and that their vectors are orthonormal and solve the
/// problem.
pub fn checked_eigenvalues(mesh: &dyn Geometry, method: Method, problem: &EigenProblem) -> Vec<f64> {
    let centers = centers_of(mesh, method);
    let unknowns = Unknowns::new(mesh, &centers, problem);
    let laplacian = operators::laplacian(mesh, &centers);
    let energy = (&laplacian + laplacian.transpose()) * -0.5;

    let modes = eigenmodes(mesh, &centers, problem, &Progress::default()).unwrap();

    let expected_count = problem.count.min(unknowns.free_vertices.len());
    assert_eq!(modes.values.len(), expected_count);
    assert_eq!(modes.vectors.len(), expected_count);
    assert!(modes.values.is_sorted());

    let vectors: Vec<DVector<f64>> = modes.vectors.into_iter().map(DVector::from_vec).collect();
    assert_orthonormal(&vectors, &unknowns.weights);
    for (&value, vector) in modes.values.iter().zip(&vectors) {
        assert_is_eigenpair(&energy, &unknowns, value, vector);
    }
    modes.values
}

fn assert_orthonormal(vectors: &[DVector<f64>], weights: &DVector<f64>) {
    for (mode, vector) in vectors.iter().enumerate() {
        let weighted = vector.component_mul(weights);
        for (other_mode, other_vector) in vectors[..=mode].iter().enumerate() {
            let expected = if other_mode == mode { 1.0 } else { 0.0 };
            assert!((weighted.dot(other_vector) - expected).abs() < 1e-11, "modes {mode}, {other_mode}");
        }
    }
}

/// Asserts that the residual is small at each free vertex, and that the vector is zero at every other.
fn assert_is_eigenpair(energy: &CsrMatrix<f64>, unknowns: &Unknowns, value: f64, vector: &DVector<f64>) {
    let residuals = energy * vector - value * vector.component_mul(&unknowns.weights);
    for vertex in 0..vector.len() {
        if !unknowns.is_free(vertex) {
            assert_eq!(vector[vertex], 0.0);
            continue;
        }
        let row_size: f64 = energy.row(vertex).values().iter().map(|entry| entry.abs()).sum();
        let limit = 1e-8 * (row_size + value.abs() * unknowns.weights[vertex]) * vector.amax();
        let residual = residuals[vertex];
        assert!(residual.abs() < limit, "eigenvalue {value}: {residual} > {limit}");
    }
}

/// Like [`checked_eigenvalues`], and also compares them with those of a dense solver.
pub fn checked_against_dense(mesh: &dyn Geometry, method: Method, problem: &EigenProblem) -> Vec<f64> {
    let dense_values = dense_eigenvalues(mesh, method, problem);

    let values = checked_eigenvalues(mesh, method, problem);

    // The dense solver's own error is a few roundings of the largest eigenvalue.
    let tolerance = 1e-13 * dense_values.amax();
    for (found, expected) in values.iter().zip(&dense_values) {
        assert!((found - expected).abs() < tolerance, "{method}: {found} is not {expected}");
    }
    values
}

/// Every eigenvalue of the problem, in ascending order.
fn dense_eigenvalues(mesh: &dyn Geometry, method: Method, problem: &EigenProblem) -> DVector<f64> {
    let centers = centers_of(mesh, method);
    let Unknowns { free_vertices, weights } = Unknowns::new(mesh, &centers, problem);
    let energy = dense_energy(mesh, &centers);

    // Dividing by the roots of the weights on both sides leaves an ordinary symmetric problem.
    let size = free_vertices.len();
    let matrix = DMatrix::from_fn(size, size, |row, column| {
        let i = free_vertices[row];
        let j = free_vertices[column];
        energy[(i, j)] / (weights[i] * weights[j]).sqrt()
    });
    let mut values = matrix.symmetric_eigenvalues();
    values.as_mut_slice().sort_by(f64::total_cmp);
    values
}
