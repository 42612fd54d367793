//! The kinds of file that can be written.

use std::path::Path;

use crate::formats::extension_of;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// `L`, as Matrix Market.
    Laplacian,
    /// `M`, as Matrix Market.
    Mass,
    /// The centre of each face, as CSV.
    FaceCenters,
    /// The centre of each tet, as CSV.
    TetCenters,
    /// The mesh, as `.mesh`, `.msh` or `.vtu`.
    Mesh,
    /// The mesh with its masses, eigenvectors and tensors, as `.vtu`.
    Fields,
    /// The exploded, coloured cells, as `.ply`, `.obj`, `.glb` or `.gltf`.
    Cells,
    /// The connectivity and the edge lengths.
    Lengths,
}

impl Kind {
    pub(crate) const ALL: &[Self] = &[
        Self::Laplacian,
        Self::Mass,
        Self::FaceCenters,
        Self::TetCenters,
        Self::Mesh,
        Self::Fields,
        Self::Cells,
        Self::Lengths,
    ];

    /// The name in a menu.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Laplacian => "Laplacian L",
            Self::Mass => "Mass matrix M",
            Self::FaceCenters => "Face centres",
            Self::TetCenters => "Tet centres",
            Self::Mesh => "Mesh",
            Self::Fields => "Fields for ParaView",
            Self::Cells => "Cells for Blender",
            Self::Lengths => "Edge lengths",
        }
    }

    /// The usual one first. Where there are several, the extension chooses the format.
    pub(crate) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Laplacian | Self::Mass => &["mtx"],
            Self::FaceCenters | Self::TetCenters => &["csv"],
            Self::Mesh => &["mesh", "msh", "vtu"],
            Self::Fields => &["vtu"],
            Self::Cells => &["ply", "obj", "glb", "gltf"],
            Self::Lengths => &["lengths"],
        }
    }

    pub(crate) fn is_matrix(self) -> bool {
        matches!(self, Self::Laplacian | Self::Mass)
    }

    /// Whether the file depends on the method.
    pub(crate) fn needs_centers(self) -> bool {
        !matches!(self, Self::Mesh | Self::Lengths)
    }

    /// Text tables may have any name. Other programs go by the extension of the rest.
    pub(crate) fn check_extension(self, path: &Path) -> Result<(), String> {
        let is_table = !matches!(self, Self::Mesh | Self::Fields | Self::Cells);
        if is_table || self.extensions().contains(&extension_of(path).as_str()) {
            return Ok(());
        }
        Err(format!("the name must end in .{}", self.extensions().join(" or .")))
    }
}
