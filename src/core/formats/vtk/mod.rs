//! Reads VTK's unstructured grids: legacy `.vtk`, XML `.vtu`, and `.pvtu` lists of pieces.
//!
//! Each reader finds the points, cells and data arrays of every piece. `grid` then works out what the arrays
//! mean and which cells count, and `partition` joins the pieces into one mesh.

mod binary_array;
mod byte_stream;
mod cell_types;
mod data_array;
mod data_set;
mod data_types;
mod document;
mod grid;
mod legacy;
mod partition;
mod pvtu;
mod vtu;
mod xml_array;

pub(super) use legacy::read as read_legacy;
pub(super) use pvtu::{piece_files, read as read_pvtu};
pub(super) use vtu::read as read_vtu;
