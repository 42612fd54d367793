//! The optimized dual: face centres inside their faces, as near the circumcentres as symmetric tensors allow.
//!
//! `docs/methods.md` derives both forms of the problem. [`paper_form`] hands the first to Clarabel. The fast solver
//! works on the second, the [`edge_form`], with an [`interior_point`] method. It has three callers:
//!
//! - [`whole`] solves a whole mesh.
//! - [`drag`] solves a small [`patch`] roughly, while a vertex is dragged.
//! - [`baseline`] solves a large patch to the full tolerance, once the dragging rests.

mod aggregates;
pub(crate) mod baseline;
mod drag;
mod edge_form;
mod extra_unknowns;
mod face_equations;
mod face_shape;
mod face_state;
mod failure;
mod fans;
mod handles;
mod interior_point;
mod jumps;
mod nearest_vertices;
mod numbering;
mod paper_form;
mod patch;
mod size_levels;
mod solve;
mod start;
#[cfg(test)]
mod tests;
mod tile_state;
mod tiling;
mod totals;
mod unknowns;
mod vertex_graph;
mod whole;

pub(super) use drag::follow_vertex;
pub(super) use solve::centers;
pub use solve::clarabel_centers;

/// The stage that progress reports name while a solver iterates.
const OPTIMIZING_STAGE: &str = "optimizing centres";

/// A circumcentre with no barycentric coordinate further below zero than this is outside only by rounding.
const ROUNDING: f64 = 1e-11;
