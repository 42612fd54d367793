//! What every reader gathers from a file, and how that becomes a mesh.

use super::error::{ReadError, Result};
use super::limits::{self, PartSize};
use super::remarks::Remarks;
use super::shape::ShapeCounts;
use crate::mesh::attributes::{Attributes, LabeledTriangle};
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::{Finding, Labels, Point, TetMesh};
use crate::progress::Progress;

/// What to do with a file that holds only a surface.
pub(super) const FILL_ADVICE: &str =
    "fill it with TetGen or fTetWild, as \"From a surface\" in dualvol's docs/python.md does";

/// The message that refuses a mesh in the plane.
pub(super) const TWO_DIMENSIONAL: &str =
    "this is a 2D mesh, with no tets; extrude it to a solid and mesh that with Gmsh or TetGen";

/// Everything that a file holds, or one part of it.
#[derive(Clone, Default)]
pub(super) struct Content {
    pub points: Vec<Point>,
    /// The corners of each tet, as indices into `points`.
    pub tets: Vec<[usize; 4]>,
    /// The labels and fields. Each field has a row for every point or tet.
    pub attributes: Attributes,
    /// The counts of the file's cells that are not tets.
    pub other_cells: ShapeCounts,
    pub remarks: Remarks,
}

impl Content {
    /// Adds a warning, as [`Remarks::warn`] does.
    pub(super) fn warn(&mut self, text: impl Into<String>) {
        self.remarks.warn(text);
    }

    /// Adds a part that has points of its own, and whose labels mean the same as ours. The caller must carry
    /// over the part's fields.
    pub(super) fn append(&mut self, part: Self) -> Result<()> {
        if self.points.is_empty() && self.tets.is_empty() {
            // The first part is often the only one, and need not be copied.
            self.points = part.points;
            self.tets = part.tets;
            self.attributes = part.attributes;
        } else {
            let first_point = self.points.len();
            let first_tet = self.tets.len();
            limits::check_count(first_point + part.points.len(), "points")?;
            limits::check_count(first_tet + part.tets.len(), "tets")?;

            self.points.extend(part.points);
            self.tets.extend(part.tets.into_iter().map(|tet| tet.map(|point| point + first_point)));
            self.append_attributes(part.attributes, first_point, first_tet);
        }
        self.other_cells.add_all(&part.other_cells);
        self.remarks.add_all(part.remarks);
        Ok(())
    }

    /// Adds the labels of a part whose points and tets now begin at `first_point` and `first_tet`.
    fn append_attributes(&mut self, added: Attributes, first_point: usize, first_tet: usize) {
        let attributes = &mut self.attributes;
        append_labels(&mut attributes.regions, added.regions, first_tet);
        append_labels(&mut attributes.point_labels, added.point_labels, first_point);
        append_labels(&mut attributes.face_labels, added.face_labels, 0);
        for LabeledTriangle { corners, label } in added.triangles {
            let corners = corners.map(|point| point + first_point);
            attributes.triangles.push(LabeledTriangle { corners, label });
        }
    }

    /// Warns if the last tet's last corner fits none of the tet's neighbours.
    ///
    /// A reader calls this for a file that stops right after that corner's index. If digits of the index were
    /// cut off, it names another point, and the misfit is the only sign of the cut.
    pub(super) fn warn_if_last_corner_misfits(&mut self) {
        let Some((last_tet, other_tets)) = self.tets.split_last() else { return };
        let [base @ .., last_corner] = last_tet;
        let shares_face_at_corner = |tet: &[usize; 4]| {
            tet.contains(last_corner) && base.iter().filter(|point| tet.contains(point)).count() >= 2
        };
        if !other_tets.iter().any(shares_face_at_corner) {
            self.warn(
                "the last tet's line has no end and its last point fits no other tet, so the file may be cut \
                 short",
            );
        }
    }

    /// Adds a note if the names from this `file` were taken for Latin-1, which may be the wrong code page.
    pub(super) fn note_latin1_names(&mut self, file: &[u8]) {
        // Binary data, which always has zero bytes, is never UTF-8, whatever its names are.
        if !self.has_only_ascii_names() && !file.contains(&0) && str::from_utf8(file).is_err() {
            self.remarks.note("the file is not UTF-8, so its names were read as Latin-1");
        }
    }

    fn has_only_ascii_names(&self) -> bool {
        let Attributes { regions, face_labels, fields, .. } = &self.attributes;
        regions.names.values().all(|name| name.is_ascii())
            && face_labels.names.values().all(|name| name.is_ascii())
            && fields.iter().all(|field| field.name.is_ascii())
    }

    /// Refuses a file without tets.
    pub(super) fn require_tets(self) -> Result<Self> {
        if self.tets.is_empty() {
            return Err(self.no_tets_error());
        }
        Ok(self)
    }

    /// The error for a file without tets, which says what the file holds instead.
    pub(super) fn no_tets_error(&self) -> ReadError {
        let volume_cells: Vec<String> =
            self.other_cells.volume_cells().iter().map(|(count, name)| format!("{count} {name}")).collect();
        if !volume_cells.is_empty() {
            return ReadError::new(format!(
                "there are no tets, only {}; split them into tets (ParaView's Tetrahedralize filter does), \
                 or remesh with Gmsh or TetGen",
                volume_cells.join(" and ")
            ));
        }

        let faces = self.other_cells.face_count();
        if faces > 0 && self.has_constant_z() {
            return ReadError::new(TWO_DIMENSIONAL);
        }
        if faces > 0 {
            return ReadError::new(format!(
                "this is a surface of {faces} faces, with no tets; {FILL_ADVICE}"
            ));
        }

        let points = self.points.len();
        if points == 0 {
            return ReadError::new("there are no points and no tets").suspecting_cut();
        }
        let message =
            format!("there are {points} points but no tets, as in a file saved before the volume was meshed");
        ReadError::new(message).suspecting_cut()
    }

    /// Whether there are points, and all have the same `z`.
    fn has_constant_z(&self) -> bool {
        let Some(first) = self.points.first() else { return false };
        self.points.iter().all(|point| point.z == first.z)
    }

    /// Builds the mesh, with the reader's remarks among its findings.
    pub(super) fn into_mesh(self, progress: &Progress) -> Result<TetMesh> {
        limits::check_count(self.points.len(), "points")?;
        limits::check_count(self.tets.len(), "tets")?;
        let mut mesh = TetMesh::with_attributes(self.points, self.tets, self.attributes, progress)?;

        for (count, name) in self.other_cells.volume_cells() {
            mesh.add_finding(Finding::OtherCells { kind: name.to_owned(), count });
        }
        for finding in self.remarks.into_findings() {
            mesh.add_finding(finding);
        }
        Ok(mesh)
    }
}

impl From<&Content> for PartSize {
    fn from(part: &Content) -> Self {
        Self { points: part.points.len(), tets: part.tets.len(), triangles: part.attributes.triangles.len() }
    }
}

/// Writes the values of `added` into `labels` from the index `first` on, and adds its names.
fn append_labels(labels: &mut Labels, added: Labels, first: usize) {
    for (index, label) in added.values.into_iter().enumerate() {
        labels.set(first + index, label);
    }
    labels.names.extend(added.names);
}

/// Refuses any dimension but 3.
pub(super) fn check_dimension(dimension: i64) -> Result<()> {
    match dimension {
        3 => Ok(()),
        2 => Err(ReadError::new(TWO_DIMENSIONAL)),
        _ => Err(ReadError::new(format!("the dimension is {dimension} instead of 3"))),
    }
}
