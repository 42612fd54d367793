//! Dual cells, the Laplacian, the mass matrix and diffusion tensors, built from any
//! [`Centers`](crate::centers::Centers).
//!
//! All methods share this one construction, and differ only in their centres. Every function panics if the centres
//! belong to a mesh of other connectivity.

pub(crate) mod assembly;
pub(crate) mod cells;
pub(crate) mod tet_dual;

pub(crate) use assembly::vertex_mass;
pub use assembly::{diffusion_tensors, laplacian, mass_matrix, masses};
pub use cells::{CellTriangle, cell_surface};
pub(crate) use tet_dual::TetDual;
