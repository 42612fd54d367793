//! Sums the tets' shares. Each row gathers from its own tets in a fixed order, so the rows run in
//! parallel and the result has the same bits on any number of threads.

use nalgebra::Matrix3;
use nalgebra_sparse::CsrMatrix;
use rayon::prelude::*;

use super::TetDual;
use crate::centers::Centers;
use crate::mesh::Geometry;
use crate::mesh::topology::TopologyExt;

/// The Laplacian `L`. Rows sum to zero, the diagonal is normally negative, and a point in no tet has an
/// empty row. The pattern is symmetric even where the values are not.
pub fn laplacian(mesh: &dyn Geometry, centers: &Centers) -> CsrMatrix<f64> {
    let count = mesh.topology().vertex_count();
    let rows: Vec<_> =
        (0..count).into_par_iter().map(|vertex| laplacian_row(mesh, centers, vertex)).collect();
    from_rows(&rows)
}

/// The signed volume of each vertex's dual cell; 0 for a point in no tet.
pub fn masses(mesh: &dyn Geometry, centers: &Centers) -> Vec<f64> {
    (0..mesh.topology().vertex_count())
        .into_par_iter()
        .map(|vertex| vertex_mass(mesh, centers, vertex))
        .collect()
}

/// The diagonal matrix `M` of the [`masses`]. A point in no tet has an empty row.
pub fn mass_matrix(mesh: &dyn Geometry, centers: &Centers) -> CsrMatrix<f64> {
    let row =
        |(vertex, mass)| if mesh.topology().is_used(vertex) { vec![(vertex, mass)] } else { Vec::new() };
    from_rows(&masses(mesh, centers).into_iter().enumerate().map(row).collect::<Vec<_>>())
}

/// Each tet's diffusion tensor per volume, `A / V`, where the tet adds `−g_iᵀ A g_j` to `L_ij` and `g`
/// are the gradients of its barycentric coordinates. Centroids give the identity.
pub fn diffusion_tensors(mesh: &dyn Geometry, centers: &Centers) -> Vec<Matrix3<f64>> {
    (0..mesh.topology().tets().len())
        .into_par_iter()
        .map(|tet| TetDual::new(mesh, centers, tet).tensor())
        .collect()
}

pub fn vertex_mass(mesh: &dyn Geometry, centers: &Centers, vertex: usize) -> f64 {
    let topology = mesh.topology();
    let share = |&tet: &usize| TetDual::new(mesh, centers, tet).mass(topology.corner_of(tet, vertex));
    topology.vertex_tets(vertex).iter().map(share).fold(0.0, |sum, mass| sum + mass)
}

/// One row of `L` as `(column, value)`, ascending.
pub fn laplacian_row(mesh: &dyn Geometry, centers: &Centers, vertex: usize) -> Vec<(usize, f64)> {
    let topology = mesh.topology();
    let mut row: Vec<(usize, f64)> = Vec::with_capacity(16);
    for &tet in topology.vertex_tets(vertex) {
        let values = TetDual::new(mesh, centers, tet).laplacian_row(topology.corner_of(tet, vertex));
        for (column, value) in topology.tets()[tet].into_iter().zip(values) {
            match row.binary_search_by_key(&column, |&(column, _)| column) {
                Ok(place) => row[place].1 += value,
                Err(place) => row.insert(place, (column, value)),
            }
        }
    }
    // Summed tet by tet, the diagonal would keep the rounding of a sliver's large terms.
    let others: f64 = row.iter().filter(|&&(column, _)| column != vertex).map(|(_, value)| value).sum();
    row.iter_mut().filter(|(column, _)| *column == vertex).for_each(|(_, value)| *value = -others);
    row
}

fn from_rows(rows: &[Vec<(usize, f64)>]) -> CsrMatrix<f64> {
    let mut offsets = vec![0];
    rows.iter().for_each(|row| offsets.push(offsets[offsets.len() - 1] + row.len()));
    let (columns, values) = rows.iter().flatten().copied().unzip();
    CsrMatrix::try_from_csr_data(rows.len(), rows.len(), offsets, columns, values)
        .expect("rows hold ascending vertex numbers")
}
