//! The kinds of file that can be written.

use std::path::Path;

use crate::formats::extension_of;

/// What a file holds. [`write()`](super::write) makes each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// The Laplacian `L`, in the Matrix Market format.
    Laplacian,
    /// The mass matrix `M`, in the Matrix Market format.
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
    /// The mesh's connectivity and edge lengths, as text.
    Lengths,
}

/// The methods of [`Kind`] that only dualvol's own crates use.
pub trait KindExt: Copy + 'static {
    /// Every kind, in the order of the export menu.
    const ALL: &[Self];

    /// The kind's name in a menu.
    fn label(self) -> &'static str;

    /// The extensions of such a file, the usual one first. Where there are several, the extension chooses the format.
    fn extensions(self) -> &'static [&'static str];

    /// Whether the file holds `L` or `M`.
    fn is_matrix(self) -> bool;

    /// Whether the file depends on the method.
    fn needs_centers(self) -> bool;

    /// Refuses a name whose extension is not one of this kind's, since other programs go by it. Plain tables of text
    /// (matrices, centres and lengths) may have any name.
    fn check_extension(self, path: &Path) -> Result<(), String>;
}

impl KindExt for Kind {
    const ALL: &[Self] = &[
        Self::Laplacian,
        Self::Mass,
        Self::FaceCenters,
        Self::TetCenters,
        Self::Mesh,
        Self::Fields,
        Self::Cells,
        Self::Lengths,
    ];

    fn label(self) -> &'static str {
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

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Laplacian | Self::Mass => &["mtx"],
            Self::FaceCenters | Self::TetCenters => &["csv"],
            Self::Mesh => &["mesh", "msh", "vtu"],
            Self::Fields => &["vtu"],
            Self::Cells => &["ply", "obj", "glb", "gltf"],
            Self::Lengths => &["lengths"],
        }
    }

    #[inline]
    fn is_matrix(self) -> bool {
        matches!(self, Self::Laplacian | Self::Mass)
    }

    #[inline]
    fn needs_centers(self) -> bool {
        !matches!(self, Self::Mesh | Self::Lengths)
    }

    fn check_extension(self, path: &Path) -> Result<(), String> {
        let is_table = !matches!(self, Self::Mesh | Self::Fields | Self::Cells);
        if is_table || self.extensions().contains(&extension_of(path).as_str()) {
            return Ok(());
        }
        Err(format!("the name must end in .{}", self.extensions().join(" or .")))
    }
}
