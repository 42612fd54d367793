//! Which eigenvector a view shows, and which side of the mesh is pinned for it.

use dualvol_core::centers::Method;
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::mesh::TetMesh;
use serde::{Deserialize, Serialize};

use crate::scene::camera::UpAxis;
use crate::scene::choice::{Choice, choice};

/// The highest mode that a scene can show.
pub const MAX_MODE: usize = 500;

/// An eigenproblem of the Laplacian, and which of its modes is shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Eigenvector {
    /// The mode that is shown, counted from 1.
    pub mode: usize,
    /// Whether the vertices of the base are held at zero.
    pub pin_base: bool,
    /// Which side the base is.
    pub pin_side: Side,
    /// Whether the problem leaves out the mass matrix.
    pub unweighted: bool,
    /// For each method that is shown, the vector's values at a few fixed vertices. They settle its sign,
    /// and its direction within a repeated eigenvalue.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub samples: Vec<(Method, Vec<f64>)>,
}

impl Default for Eigenvector {
    fn default() -> Self {
        Self { mode: 2, pin_base: false, pin_side: Side::LeastZ, unweighted: false, samples: Vec::new() }
    }
}

impl Eigenvector {
    /// The side that is held at zero, if any.
    pub fn pinned_side(&self) -> Option<Side> {
        self.pin_base.then_some(self.pin_side)
    }
}

choice! {
    /// A side of the mesh's bounding box.
    enum Side {
        LeastX = "x-min": "",
        GreatestX = "x-max": "",
        LeastY = "y-min": "",
        GreatestY = "y-max": "",
        LeastZ = "z-min": "",
        GreatestZ = "z-max": "",
    }
}

impl Side {
    /// The side that `--pin` means by a name. Besides the sides' own names it takes `base`, the side of least z.
    pub fn from_pin_name(name: &str) -> Option<Self> {
        if name == "base" { Some(Self::LeastZ) } else { Self::named(name) }
    }

    /// The side that a mesh stands on when `up` points up.
    pub fn under(up: UpAxis) -> Self {
        match up {
            UpAxis::X => Self::LeastX,
            UpAxis::Y => Self::LeastY,
            UpAxis::Z => Self::LeastZ,
            UpAxis::MinusX => Self::GreatestX,
            UpAxis::MinusY => Self::GreatestY,
            UpAxis::MinusZ => Self::GreatestZ,
        }
    }

    /// The vertices of `mesh` that lie on this side.
    pub fn vertices(self, mesh: &TetMesh) -> Vec<usize> {
        // The sides are declared in pairs along each axis, the least first.
        let axis = self.index() / 2;
        let is_greatest = self.index() % 2 == 1;
        mesh.side_vertices(axis, is_greatest)
    }
}
