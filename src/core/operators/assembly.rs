//! Sums the contributions of the tets into the Laplacian and the masses.
//!
//! Each row gathers from its own tets in a fixed order, so the rows run in parallel and the result has the same bits
//! on any number of threads.

use nalgebra::Matrix3;
use nalgebra_sparse::CsrMatrix;
use rayon::prelude::*;

use super::TetDual;
use crate::centers::Centers;
use crate::mesh::Geometry;
use crate::mesh::topology::TopologyExt;

/// Room for the row of a typical vertex, which has about 14 neighbours.
const TYPICAL_ROW_LENGTH: usize = 16;

/// The Laplacian `L`, with a row and a column for each point.
///
/// `L_ij` is the flux of the gradient of hat function `j` out of the dual cell of vertex `i`. Rows sum to zero, the
/// diagonal is normally negative, and a point in no tet has an empty row. The pattern is symmetric even where the
/// values are not.
pub fn laplacian(mesh: &dyn Geometry, centers: &Centers) -> CsrMatrix<f64> {
    let vertices = (0..mesh.topology().vertex_count()).into_par_iter();
    let rows: Vec<_> = vertices.map(|vertex| laplacian_row(mesh, centers, vertex)).collect();
    matrix_from_rows(&rows)
}

/// The mass of each vertex, which is the signed volume of its dual cell. It is 0 for a point in no tet.
pub fn masses(mesh: &dyn Geometry, centers: &Centers) -> Vec<f64> {
    let vertices = (0..mesh.topology().vertex_count()).into_par_iter();
    vertices.map(|vertex| vertex_mass(mesh, centers, vertex)).collect()
}

/// The diagonal matrix `M` of the [`masses`]. A point in no tet has an empty row.
pub fn mass_matrix(mesh: &dyn Geometry, centers: &Centers) -> CsrMatrix<f64> {
    let topology = mesh.topology();
    let masses = masses(mesh, centers);
    let mut rows = vec![Vec::new(); topology.vertex_count()];
    for vertex in topology.used_vertices() {
        rows[vertex] = vec![(vertex, masses[vertex])];
    }
    matrix_from_rows(&rows)
}

/// Each tet's diffusion tensor `A` over its volume `V`. Centroids give the identity.
///
/// The tet adds `−g_iᵀ A g_j` to `L_ij`, where `g` are the gradients of its barycentric coordinates.
pub fn diffusion_tensors(mesh: &dyn Geometry, centers: &Centers) -> Vec<Matrix3<f64>> {
    let tets = (0..mesh.topology().tets().len()).into_par_iter();
    tets.map(|tet| TetDual::new(mesh, centers, tet).tensor()).collect()
}

/// One entry of the [`masses`].
pub fn vertex_mass(mesh: &dyn Geometry, centers: &Centers, vertex: usize) -> f64 {
    let topology = mesh.topology();
    let mut mass = 0.0;
    for &tet in topology.vertex_tets(vertex) {
        mass += TetDual::new(mesh, centers, tet).mass(topology.corner_of(tet, vertex));
    }
    mass
}

/// One row of the [`laplacian`] as `(column, value)`, by ascending column.
pub fn laplacian_row(mesh: &dyn Geometry, centers: &Centers, vertex: usize) -> Vec<(usize, f64)> {
    let topology = mesh.topology();
    let mut row = Vec::with_capacity(TYPICAL_ROW_LENGTH);
    for &tet in topology.vertex_tets(vertex) {
        let values = TetDual::new(mesh, centers, tet).laplacian_row(topology.corner_of(tet, vertex));
        for (column, value) in topology.tets()[tet].into_iter().zip(values) {
            add_entry(&mut row, column, value);
        }
    }

    // The diagonal is set from the other entries. Summed tet by tet, it would keep the rounding of a sliver's large
    // terms.
    let off_diagonal: f64 = row.iter().filter(|&&(column, _)| column != vertex).map(|(_, value)| value).sum();
    if let Some((_, diagonal)) = row.iter_mut().find(|(column, _)| *column == vertex) {
        *diagonal = -off_diagonal;
    }
    row
}

/// Adds a value to a sparse row, and keeps its columns ascending.
#[inline]
fn add_entry(row: &mut Vec<(usize, f64)>, column: usize, value: f64) {
    match row.binary_search_by_key(&column, |&(column, _)| column) {
        Ok(index) => {
            let (_, sum) = &mut row[index];
            *sum += value;
        }
        Err(index) => row.insert(index, (column, value)),
    }
}

/// The square matrix with these sparse rows.
fn matrix_from_rows(rows: &[Vec<(usize, f64)>]) -> CsrMatrix<f64> {
    let mut offsets = vec![0];
    let mut entry_count = 0;
    for row in rows {
        entry_count += row.len();
        offsets.push(entry_count);
    }
    let (columns, values) = rows.iter().flatten().copied().unzip();
    CsrMatrix::try_from_csr_data(rows.len(), rows.len(), offsets, columns, values)
        .expect("rows hold ascending vertex numbers")
}
