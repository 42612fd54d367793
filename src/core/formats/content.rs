//! What every reader gathers, and how that becomes a mesh.

use std::fmt::Display;

use super::error::{ReadError, Result};
use super::limits;
use super::shape::Tally;
use crate::formats::error::ReadErrorExt;
use crate::mesh::attributes::Attributes;
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::{Finding, Point, TetMesh};
use crate::progress::Progress;

pub(super) const FILL_ADVICE: &str =
    "fill it with TetGen or fTetWild, as \"From a surface\" in dualvol's docs/python.md does";

/// A damaged file can have a fault in every record, and nobody reads that many.
const MAX_REMARKS: usize = 32;

/// Everything that a file holds, or one part of it.
#[derive(Clone, Default)]
pub(super) struct Content {
    pub points: Vec<Point>,
    pub tets: Vec<[usize; 4]>,
    /// Each field has a row for every point or tet.
    pub attributes: Attributes,
    pub others: Tally,
    pub remarks: Remarks,
}

/// What a reader has to say about a file that it could read.
#[derive(Clone, Default)]
pub(super) struct Remarks(Vec<Finding>);

impl Remarks {
    /// Warns that the file departs from its format, or that something in it was not followed.
    pub(super) fn assume(&mut self, text: impl Into<String>) {
        self.add(Finding::Assumed(text.into()));
    }

    pub(super) fn note(&mut self, text: impl Into<String>) {
        self.add(Finding::Note(text.into()));
    }

    /// Warns that a field or a list of labels is damaged, which does not keep the mesh from opening.
    pub(super) fn leave_out(&mut self, what: impl Display, cause: ReadError) -> Result<()> {
        if cause.is_cancelled() {
            return Err(cause);
        }
        self.assume(format!("left out {what}: {cause}"));
        Ok(())
    }

    /// As [`add_all`](Self::add_all), for the remarks on another file.
    pub(super) fn add_from(&mut self, file: impl Display, other: Self) {
        other.0.into_iter().for_each(|finding| self.assume(format!("{file}: {finding}")));
    }

    pub(super) fn add_all(&mut self, other: Self) {
        other.0.into_iter().for_each(|finding| self.add(finding));
    }

    fn add(&mut self, finding: Finding) {
        let is_full = self.0.len() >= MAX_REMARKS;
        let finding = if is_full {
            Finding::Assumed("the file has more faults than are listed".into())
        } else {
            finding
        };
        if !self.0.contains(&finding) {
            self.0.push(finding);
        }
    }
}

impl Content {
    pub(super) fn assume(&mut self, text: impl Into<String>) {
        self.remarks.assume(text);
    }

    /// Adds a part with points of its own, and with labels that mean what ours do. Its fields are the
    /// caller's to carry over.
    pub(super) fn append(&mut self, part: Self) -> Result<()> {
        if self.points.is_empty() && self.tets.is_empty() {
            // The first part is often the only one, and need not be copied.
            (self.points, self.tets, self.attributes) = (part.points, part.tets, part.attributes);
        } else {
            let (first_point, first_tet) = (self.points.len(), self.tets.len());
            limits::check_count(first_point + part.points.len(), "points")?;
            limits::check_count(first_tet + part.tets.len(), "tets")?;
            self.points.extend(part.points);
            self.tets.extend(part.tets.into_iter().map(|tet| tet.map(|point| point + first_point)));
            let (ours, theirs) = (&mut self.attributes, part.attributes);
            for (labels, added, first) in [
                (&mut ours.regions, theirs.regions, first_tet),
                (&mut ours.point_labels, theirs.point_labels, first_point),
                (&mut ours.face_labels, theirs.face_labels, 0),
            ] {
                (first..).zip(added.values).for_each(|(index, label)| labels.set(index, label));
                labels.names.extend(added.names);
            }
            let shifted =
                |(corners, label): ([usize; 3], i64)| (corners.map(|point| point + first_point), label);
            ours.triangles.extend(theirs.triangles.into_iter().map(shifted));
        }
        self.others.add_all(&part.others);
        self.remarks.add_all(part.remarks);
        Ok(())
    }

    /// For a file that stops right after the last tet's last index, which more digits would make another.
    /// The only sign of a cut there is a corner that none of the tet's neighbours has.
    pub(super) fn doubt_last_corner(&mut self) {
        let Some(([base @ .., corner], others)) = self.tets.split_last() else { return };
        let shares_face = |tet: &[usize; 4]| {
            tet.contains(corner) && base.iter().filter(|point| tet.contains(point)).count() >= 2
        };
        if !others.iter().any(shares_face) {
            self.assume("the last tet's line has no end and its last point fits no other tet, so the file may be cut short");
        }
    }

    /// Says so if names from this file were taken for Latin-1, which may be the wrong code page.
    pub(super) fn note_code_page(&mut self, file: &[u8]) {
        let Attributes { regions, face_labels, fields, .. } = &self.attributes;
        let labels = regions.names.values().chain(face_labels.names.values());
        let has_accents = !labels.chain(fields.iter().map(|field| &field.name)).all(|name| name.is_ascii());
        // Binary data is never UTF-8, whatever its names are.
        if has_accents && !file.contains(&0) && str::from_utf8(file).is_err() {
            self.remarks.note("the file is not UTF-8, so its names were read as Latin-1");
        }
    }

    /// Refuses a file without tets, and says what it holds instead.
    pub(super) fn with_tets(self) -> Result<Self> {
        if !self.tets.is_empty() {
            return Ok(self);
        }
        let volume_cells: Vec<_> =
            self.others.volume_cells().iter().map(|(count, kind)| format!("{count} {kind}")).collect();
        Err(match (self.others.faces(), self.points.len()) {
            _ if !volume_cells.is_empty() => ReadError::new(format!(
                "there are no tets, only {}; split them into tets (ParaView's Tetrahedralize filter does), or \
                 remesh with Gmsh or TetGen",
                volume_cells.join(" and ")
            )),
            (1.., 1..) if self.points.iter().all(|point| point.z == self.points[0].z) => {
                ReadError::new(two_dimensional())
            }
            (faces @ 1.., _) => {
                ReadError::new(format!("this is a surface of {faces} faces, with no tets; {FILL_ADVICE}"))
            }
            (_, 0) => ReadError::new("there are no points and no tets").suspecting_cut(),
            (_, points) => ReadError::new(format!(
                "there are {points} points but no tets, as in a file saved before the volume was meshed"
            ))
            .suspecting_cut(),
        })
    }

    pub(super) fn into_mesh(self, progress: &Progress) -> Result<TetMesh> {
        limits::check_count(self.points.len(), "points")?;
        limits::check_count(self.tets.len(), "tets")?;
        let mut mesh = TetMesh::connect(self.points, self.tets, self.attributes, progress)?;
        for (count, kind) in self.others.volume_cells() {
            mesh.add_finding(Finding::OtherCells { kind: kind.to_owned(), count });
        }
        self.remarks.0.into_iter().for_each(|finding| mesh.add_finding(finding));
        Ok(mesh)
    }
}

pub(super) fn two_dimensional() -> String {
    "this is a 2D mesh, with no tets; extrude it to a solid and mesh that with Gmsh or TetGen".into()
}

/// Refuses any dimension but 3.
pub(super) fn check_dimension(dimension: i64) -> Result<()> {
    match dimension {
        3 => Ok(()),
        2 => Err(ReadError::new(two_dimensional())),
        _ => Err(ReadError::new(format!("the dimension is {dimension} instead of 3"))),
    }
}
