//! Tetrahedral meshes: connectivity, validation, labels, fields and generators.
//!
//! A [`TetMesh`] has a position for each point, and an [`IntrinsicMesh`] only a length for each edge. Both
//! have a [`Topology`] and implement [`Geometry`], which is all that centres and operators need.

pub(crate) mod attributes;
mod error;
pub(crate) mod field;
pub(crate) mod findings;
mod generators;
mod intrinsic;
pub(crate) mod labels;
pub(crate) mod motion;
pub(crate) mod quality;
mod repairs;
pub(crate) mod simplex;
pub(crate) mod tet_mesh;
pub(crate) mod topology;
mod validation;
pub(crate) mod welding;

pub use error::MeshError;
pub use field::{Field, Location};
pub use findings::Finding;
pub(crate) use generators::{MAX_GRID_CELLS, grid_with_progress};
pub use generators::{grid, jittered};
pub use intrinsic::{IntrinsicError, IntrinsicMesh};
pub use labels::Labels;
pub use tet_mesh::TetMesh;
pub use topology::Topology;

/// A position or a displacement.
pub type Point = nalgebra::Vector3<f64>;

/// The shape of every simplex of a mesh, each on its own.
///
/// Centres and operators need no more than this, so they serve meshes with positions and meshes with
/// only edge lengths alike. The trait is sealed: other crates cannot implement it.
pub trait Geometry: Sync + sealed::Sealed {
    /// The mesh's connectivity.
    fn topology(&self) -> &Topology;

    /// The corners of a congruent copy of a tet, positively oriented, in the order of [`Topology::tets`].
    fn tet_corners(&self, tet: usize) -> [Point; 4];

    /// The corners of a congruent copy of a face, in the order of [`Topology::faces`].
    fn face_corners(&self, face: usize) -> [Point; 3];
}

pub(crate) mod sealed {
    pub trait Sealed {}
}
