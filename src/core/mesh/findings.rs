//! The imperfections of a mesh that still opens, and the sentences that tell a user of them.

use std::fmt;

/// How many tets, faces or points a message lists by number.
const MAX_LISTED: usize = 8;

/// An imperfection of a mesh's input, and what was done about it. It displays as a message for the user.
///
/// Tets are numbered from 0 as they were given, before any was left out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Finding {
    /// Every tet was negatively oriented, and was reoriented. That is only the other convention, and no defect.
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
    /// A remark on how the file was read. The mesh's shape is still as its author meant it.
    Note(String),
}

impl Finding {
    /// Whether results may differ from what the mesh's author expects. The other findings are only notes.
    pub fn is_warning(&self) -> bool {
        !matches!(self, Self::Mirrored | Self::Unused(_) | Self::Flipped(_) | Self::Welded(_) | Self::Note(_))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mirrored => write!(out, "all tets follow the mirrored convention and were reoriented"),
            Self::Flipped(tets) => write_list(out, tets, "flipped tet", "reoriented"),
            Self::Overlapping(faces) => {
                write_list(out, faces, "face", "with both tets on one side, so the mesh overlaps itself")
            }
            Self::Flat(tets) => write_list(out, tets, "flat tet", "left out"),
            Self::Repeated(tets) => write_list(out, tets, "repeated tet", "left out"),
            Self::Slivers(tets) => write_list(
                out,
                tets,
                "sliver",
                "flatter than a millionth of the longest edge, where results lose six digits or more",
            ),
            Self::Unused(points) => write_list(out, points, "point", "in no tet"),
            Self::Coincident(points) => {
                write_list(out, points, "point", "on top of another, not merged")?;
                write!(out, "; unless a crack is meant, merge them with --weld")
            }
            Self::SeparateTets => {
                write!(out, "every tet has four points of its own, so no two tets are joined")
            }
            Self::Welded(points) => write_list(out, points, "point", "welded to an earlier one"),
            Self::OtherCells { kind, count } => {
                write!(out, "left out cells that are not tets: {count} {kind}")
            }
            Self::Assumed(text) | Self::Note(text) => out.write_str(text),
        }
    }
}

/// Writes a count with the first few indices, such as "2 flat tets left out (counting from 0: 5, 9)".
fn write_list(out: &mut fmt::Formatter<'_>, indices: &[usize], noun: &str, description: &str) -> fmt::Result {
    let count = indices.len();
    let plural = if count == 1 { "" } else { "s" };
    let listed: Vec<String> = indices.iter().take(MAX_LISTED).map(usize::to_string).collect();
    let more = if count > MAX_LISTED { ", …" } else { "" };
    write!(out, "{count} {noun}{plural} {description} (counting from 0: {}{more})", listed.join(", "))
}

/// The methods of [`Finding`] that only dualvol's own crates use.
pub trait FindingExt {
    /// The numbers of the tets, faces or points that the finding is about. Some findings have none.
    fn indices(&self) -> &[usize];
}

impl FindingExt for Finding {
    #[inline]
    fn indices(&self) -> &[usize] {
        match self {
            Self::Mirrored
            | Self::SeparateTets
            | Self::OtherCells { .. }
            | Self::Assumed(_)
            | Self::Note(_) => &[],
            Self::Flipped(indices)
            | Self::Overlapping(indices)
            | Self::Flat(indices)
            | Self::Repeated(indices)
            | Self::Slivers(indices)
            | Self::Unused(indices)
            | Self::Welded(indices)
            | Self::Coincident(indices) => indices,
        }
    }
}
