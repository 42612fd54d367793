//! The one construction: dual cells, the Laplacian, the mass matrix and diffusion tensors from any
//! [`Centers`](crate::centers::Centers).
//!
//! Every function panics if the centres belong to a mesh of other connectivity.

mod assembly;
mod cells;
mod tet_dual;

pub use assembly::{diffusion_tensors, laplacian, mass_matrix, masses};
pub(crate) use assembly::{laplacian_row, vertex_mass};
pub(crate) use cells::CORNER_ORDERS;
pub use cells::{CellTriangle, cell_surface};
pub(crate) use tet_dual::TetDual;
