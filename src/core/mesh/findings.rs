//! What validation found in a mesh that still opens.

use std::fmt;

/// An imperfection of the input. Tets are numbered from 0 as they were given, before any was left out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Finding {
    /// Every tet was negatively oriented: the other convention, and no defect.
    Mirrored,
    /// These tets were negatively oriented, and were reoriented.
    Flipped(Vec<usize>),
    /// The two tets of each of these faces (numbers in [`Topology::faces`](super::Topology::faces)) lie
    /// on the same side of it, so the mesh overlaps itself.
    Overlapping(Vec<usize>),
    /// These tets have no volume, and were left out.
    Flat(Vec<usize>),
    /// These tets repeat an earlier one, and were left out.
    Repeated(Vec<usize>),
    /// These tets are less high than a millionth of their longest edge. They were kept, and results near
    /// them lose digits.
    Slivers(Vec<usize>),
    /// These points belong to no tet.
    Unused(Vec<usize>),
    /// These vertices lie exactly on an earlier one. They were not merged, since a crack may be meant;
    /// [`TetMesh::welded`](super::TetMesh::welded) merges them.
    Coincident(Vec<usize>),
    /// No two tets share a point, though some of their points coincide.
    SeparateTets,
    /// These points were merged into an earlier one, and are now in no tet.
    Welded(Vec<usize>),
    /// The file has volume cells that are not tets, which were left out.
    #[non_exhaustive]
    OtherCells {
        /// The cells' name in the plural, such as "hexahedra".
        kind: String,
        /// How many there were.
        count: usize,
    },
    /// The file departs from its format, or says something that the reader does not follow. The text
    /// says how it was read.
    Assumed(String),
    /// Something about how the file was read that leaves the shape as its author meant it.
    Note(String),
}

impl Finding {
    /// Whether results may differ from what the mesh's author expects; the others are only notes.
    pub fn is_warning(&self) -> bool {
        !matches!(self, Self::Mirrored | Self::Unused(_) | Self::Flipped(_) | Self::Welded(_) | Self::Note(_))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (indices, noun, what) = match self {
            Self::Mirrored => {
                return write!(out, "all tets follow the mirrored convention and were reoriented");
            }
            Self::OtherCells { kind, count } => {
                return write!(out, "left out cells that are not tets: {count} {kind}");
            }
            Self::SeparateTets => {
                return write!(out, "every tet has four points of its own, so no two tets are joined");
            }
            Self::Welded(points) => (points, "point", "welded to an earlier one"),
            Self::Assumed(text) | Self::Note(text) => return out.write_str(text),
            Self::Flipped(tets) => (tets, "flipped tet", "reoriented"),
            Self::Overlapping(faces) => {
                (faces, "face", "with both tets on one side, so the mesh overlaps itself")
            }
            Self::Flat(tets) => (tets, "flat tet", "left out"),
            Self::Repeated(tets) => (tets, "repeated tet", "left out"),
            Self::Slivers(tets) => (
                tets,
                "sliver",
                "flatter than a millionth of the longest edge, where results lose six digits or more",
            ),
            Self::Unused(points) => (points, "point", "in no tet"),
            Self::Coincident(points) => (points, "point", "on top of another, not merged"),
        };
        const NAMED: usize = 8;
        let names: Vec<String> = indices.iter().take(NAMED).map(usize::to_string).collect();
        let plural = if indices.len() == 1 { "" } else { "s" };
        let more = if indices.len() > NAMED { ", …" } else { "" };
        write!(out, "{} {noun}{plural} {what} (counting from 0: {}{more})", indices.len(), names.join(", "))?;
        if let Self::Coincident(_) = self {
            write!(out, "; unless a crack is meant, merge them with --weld")?;
        }
        Ok(())
    }
}

/// The part of [`Finding`] that only dualvol's own crates use.
pub trait FindingExt {
    /// The tets, faces or points that it names.
    fn places(&self) -> &[usize];
}

impl FindingExt for Finding {
    fn places(&self) -> &[usize] {
        match self {
            Self::Mirrored
            | Self::SeparateTets
            | Self::OtherCells { .. }
            | Self::Assumed(_)
            | Self::Note(_) => &[],
            Self::Flipped(places)
            | Self::Overlapping(places)
            | Self::Flat(places)
            | Self::Repeated(places)
            | Self::Slivers(places)
            | Self::Unused(places)
            | Self::Welded(places)
            | Self::Coincident(places) => places,
        }
    }
}
