//! Tetrahedral meshes: connectivity, validation, labels, fields and generators.

pub(crate) mod attributes;
pub(crate) mod field;
pub(crate) mod findings;
mod generators;
mod intrinsic;
pub(crate) mod labels;
pub(crate) mod motion;
pub(crate) mod quality;
pub(crate) mod simplex;
pub(crate) mod tet_mesh;
pub(crate) mod topology;
mod validation;
pub(crate) mod welding;

pub use field::{Field, Location};
pub use findings::Finding;
pub(crate) use generators::{MAX_GRID_CELLS, grid_with};
pub use generators::{grid, jittered};
pub use intrinsic::{IntrinsicError, IntrinsicMesh};
pub use labels::Labels;
pub use tet_mesh::TetMesh;
pub use topology::Topology;
pub use validation::MeshError;

/// A position or a displacement.
pub type Point = nalgebra::Vector3<f64>;

/// The shape of every simplex of a mesh, each on its own.
///
/// Centres and operators need no more than this, so they serve meshes with positions and meshes with
/// only edge lengths alike. The trait is sealed.
pub trait Geometry: Sync + sealed::Sealed {
    /// The connectivity.
    fn topology(&self) -> &Topology;

    /// A congruent copy of a tet, positively oriented, in the order of [`Topology::tets`].
    fn tet_corners(&self, tet: usize) -> [Point; 4];

    /// A congruent copy of a face, in the order of [`Topology::faces`].
    fn face_corners(&self, face: usize) -> [Point; 3];
}

pub(crate) mod sealed {
    pub trait Sealed {}
}
