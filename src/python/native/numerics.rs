//! Matrices, centres, tensors, cells and eigenvectors.

use dualvol::analysis::{self, EigenProblem};
use dualvol::centers::{Centers, CentersError, Options};
use dualvol::cli::embedded::{self, Failure};
use dualvol::mesh::{Point, TetMesh};
use dualvol::nalgebra::Matrix3;
use dualvol::nalgebra_sparse::CsrMatrix;
use dualvol::operators::{cell_surface, diffusion_tensors, laplacian, mass_matrix};
use dualvol::progress::Progress;
use dualvol_core::internal::mesh::{TetMeshExt, point_at};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::arrays::{Array, MeshArrays};
use crate::work::{Warned, run_interruptibly};

/// Cells are built this many at a time, which bounds the memory beside the result and lets Ctrl+C act.
const CELLS_PER_BATCH: usize = 4096;

/// A method and its options, by their names.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Recipe {
    method: String,
    solver: String,
    blend: Option<f64>,
}

impl Recipe {
    fn compute_centers(&self, mesh: &TetMesh, progress: &Progress) -> Result<Centers, Failure> {
        let mut options = Options::default();
        options.solver = self.solver.parse().map_err(Failure::input)?;
        options.blend = self.blend;
        let method = self.method.parse().map_err(Failure::input)?;
        Centers::compute_with(mesh, method, &options, progress).map_err(|error| match error {
            CentersError::Invalid(_) => Failure::input(error),
            _ => Failure::work(error),
        })
    }
}

/// A matrix in compressed rows, with SciPy's names for the three arrays.
#[derive(IntoPyObject)]
pub(crate) struct SparseArrays {
    data: Array<f64>,
    indices: Array<i64>,
    indptr: Array<i64>,
}

impl From<CsrMatrix<f64>> for SparseArrays {
    fn from(matrix: CsrMatrix<f64>) -> Self {
        let (row_starts, columns, values) = matrix.disassemble();
        Self {
            data: Array::new(values, &[]),
            indices: Array::of_indices(columns, &[]),
            indptr: Array::of_indices(row_starts, &[]),
        }
    }
}

/// `L` and `M`.
#[pyfunction]
pub(crate) fn operators(
    py: Python,
    arrays: MeshArrays,
    recipe: Recipe,
) -> Warned<(SparseArrays, SparseArrays)> {
    run_interruptibly(py, move |progress| {
        let mesh = arrays.into_mesh(progress)?;
        let centers = recipe.compute_centers(&mesh, progress)?;
        Ok((laplacian(&mesh, &centers).into(), mass_matrix(&mesh, &centers).into()))
    })
}

#[derive(IntoPyObject)]
pub(crate) struct CenterArrays {
    edges: Array<i64>,
    edge_centers: Array<f64>,
    faces: Array<i64>,
    face_centers: Array<f64>,
    tet_centers: Array<f64>,
}

#[pyfunction]
pub(crate) fn centers(py: Python, arrays: MeshArrays, recipe: Recipe) -> Warned<CenterArrays> {
    run_interruptibly(py, move |progress| {
        let given_count = arrays.tet_count();
        let mesh = arrays.into_mesh(progress)?;
        let centers = recipe.compute_centers(&mesh, progress)?;
        let edges = mesh.topology().edges();
        let faces = mesh.topology().faces();

        let edge_center = |edge: usize| position(&mesh, edges[edge], &centers.edge(edge));
        let face_center = |face: usize| position(&mesh, faces[face], &centers.faces()[face]);
        let tet_center = |given: usize| match mesh.tet_from_input_number(given) {
            Ok(tet) => position(&mesh, mesh.tets()[tet], &centers.tets()[tet]),
            Err(_left_out) => Point::repeat(f64::NAN),
        };
        Ok(CenterArrays {
            edges: Array::of_indices(edges.as_flattened().to_vec(), &[2]),
            edge_centers: Array::of_points((0..edges.len()).map(edge_center)),
            faces: Array::of_indices(faces.as_flattened().to_vec(), &[3]),
            face_centers: Array::of_points((0..faces.len()).map(face_center)),
            tet_centers: Array::of_points((0..given_count).map(tet_center)),
        })
    })
}

/// The point with these barycentric coordinates over these vertices.
fn position<const N: usize>(mesh: &TetMesh, vertices: [usize; N], coordinates: &[f64; N]) -> Point {
    point_at(&vertices.map(|vertex| mesh.points()[vertex]), coordinates)
}

/// A tensor for each row of `T`, which is NaN for a tet that was left out.
#[pyfunction]
pub(crate) fn tensors(py: Python, arrays: MeshArrays, recipe: Recipe) -> Warned<Array<f64>> {
    run_interruptibly(py, move |progress| {
        let given_count = arrays.tet_count();
        let mesh = arrays.into_mesh(progress)?;
        let tensors = diffusion_tensors(&mesh, &recipe.compute_centers(&mesh, progress)?);

        let mut numbers = Vec::with_capacity(9 * given_count);
        for given in 0..given_count {
            let tensor = match mesh.tet_from_input_number(given) {
                Ok(tet) => tensors[tet],
                Err(_left_out) => Matrix3::repeat(f64::NAN),
            };
            // nalgebra stores a matrix by columns, and NumPy by rows.
            numbers.extend_from_slice(tensor.transpose().as_slice());
        }
        Ok(Array::new(numbers, &[3, 3]))
    })
}

#[derive(IntoPyObject)]
pub(crate) struct CellArrays {
    triangles: Array<f64>,
    vertex: Array<i64>,
    neighbor: Array<i64>,
}

#[pyfunction]
pub(crate) fn cells(
    py: Python,
    arrays: MeshArrays,
    recipe: Recipe,
    vertices: Vec<usize>,
) -> Warned<CellArrays> {
    run_interruptibly(py, move |progress| {
        let mesh = arrays.into_mesh(progress)?;
        let centers = recipe.compute_centers(&mesh, progress)?;

        let mut coordinates = Vec::new();
        let mut owners = Vec::new();
        let mut neighbors = Vec::new();
        for batch in vertices.chunks(CELLS_PER_BATCH) {
            if progress.is_cancelled() {
                break;
            }
            let surfaces: Vec<_> =
                batch.par_iter().map(|&vertex| cell_surface(&mesh, &centers, vertex)).collect();
            for (&vertex, surface) in batch.iter().zip(surfaces) {
                for triangle in surface {
                    coordinates.extend(triangle.corners.iter().flatten());
                    owners.push(vertex);
                    neighbors.push(triangle.neighbor.map_or(-1, |other| other as i64));
                }
            }
        }
        Ok(CellArrays {
            triangles: Array::new(coordinates, &[3, 3]),
            vertex: Array::of_indices(owners, &[]),
            neighbor: Array::new(neighbors, &[]),
        })
    })
}

/// The vertices at which eigenvectors are held at zero.
#[derive(FromPyObject)]
pub(crate) enum Pins {
    Side(String),
    Vertices(Vec<usize>),
}

/// The eigenvalues, and a row for each eigenvector.
#[pyfunction]
pub(crate) fn eigenmodes(
    py: Python,
    arrays: MeshArrays,
    recipe: Recipe,
    count: usize,
    pins: Pins,
    unweighted: bool,
) -> Warned<(Array<f64>, Array<f64>)> {
    run_interruptibly(py, move |progress| {
        let mesh = arrays.into_mesh(progress)?;
        let mut problem = EigenProblem::new(count);
        problem.unweighted = unweighted;
        problem.pinned = match pins {
            Pins::Side(name) => embedded::side_vertices(&mesh, &name)?,
            Pins::Vertices(vertices) => vertices,
        };
        let centers = recipe.compute_centers(&mesh, progress)?;
        let modes = analysis::eigenmodes(&mesh, &centers, &problem, progress).map_err(Failure::input)?;
        Ok((Array::new(modes.values, &[]), Array::new(modes.vectors.concat(), &[mesh.points().len()])))
    })
}
