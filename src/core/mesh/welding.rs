//! Merges points that lie on each other.

use rayon::prelude::*;

use super::validation::Repairs;
use super::{Finding, MeshError, Point, TetMesh};
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::topology::TopologyExt;

/// Equal for points that coincide. Adding zero makes −0 and +0 the same bits.
pub(crate) fn position_bits(point: &Point) -> [u64; 3] {
    [0, 1, 2].map(|axis| (point[axis] + 0.0).to_bits())
}

/// For each of `count` points, the first one that has its key. A point with no key stands for itself.
/// `may_merge` sees each group of several with one key, in ascending order.
pub(crate) fn survivors<Key: Ord + Send>(
    count: usize,
    mut keyed: Vec<(Key, usize)>,
    mut may_merge: impl FnMut(&[(Key, usize)]) -> bool,
) -> Vec<usize> {
    keyed.par_sort_unstable();
    let mut survivors: Vec<usize> = (0..count).collect();
    for group in keyed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1 && may_merge(group)) {
        group.iter().for_each(|&(_, point)| survivors[point] = group[0].1);
    }
    survivors
}

impl TetMesh {
    /// The mesh with its tets joined wherever their vertices coincide exactly. The first of the points
    /// at one place stands for all, and the others stay as points in no tet, so no row changes its number.
    ///
    /// Labels and fields stay in step. It fails if a face would then have three tets.
    pub fn welded(&self) -> Result<Self, MeshError> {
        let points = self.points();
        let keyed = self.topology().used_vertices().map(|vertex| (position_bits(&points[vertex]), vertex));
        let survivors = survivors(points.len(), keyed.collect(), |_| true);
        let merged: Vec<usize> = (0..points.len()).filter(|&point| survivors[point] != point).collect();
        if merged.is_empty() {
            return Ok(self.clone());
        }
        let mut attributes = self.attributes().clone();
        let disputed = attributes.merge_points(&survivors);
        let tets = self.tets().iter().map(|tet| tet.map(|vertex| survivors[vertex])).collect();
        let numbers: Vec<usize> =
            (0..).filter(|&number| self.input_tet(number).is_ok()).take(self.tets().len()).collect();
        let mut mesh = Self::with_attributes(points.to_vec(), tets, attributes)
            .map_err(|error| error.renumbered(&numbers))?;
        mesh.repairs_mut().continue_from(self.repairs(), &numbers);
        mesh.add_finding(Finding::Welded(merged));
        for name in disputed {
            mesh.add_finding(Finding::Assumed(format!(
                "the field \"{name}\" differs between points that were welded; each vertex has its first point's value"
            )));
        }
        Ok(mesh)
    }
}

impl Repairs {
    /// Joins what a second validation found to what the `first` did, whose kept tets had these `numbers`.
    fn continue_from(&mut self, first: &Self, numbers: &[usize]) {
        self.left_out.iter_mut().for_each(|(tet, _)| *tet = numbers[*tet]);
        let newly_left_out: Vec<usize> = self.left_out.iter().map(|&(tet, _)| tet).collect();
        self.left_out.extend(&first.left_out);
        self.left_out.sort_unstable();

        let mut repeated = newly_left_out.clone();
        let mut findings = Vec::new();
        for finding in &first.findings {
            match finding {
                Finding::Mirrored => self.flipped_count = numbers.len() - newly_left_out.len(),
                Finding::Repeated(tets) => repeated.extend(tets),
                _ => {}
            }
            findings.extend(match finding {
                Finding::Flipped(tets) => {
                    let is_kept = |tet: &usize| newly_left_out.binary_search(tet).is_err();
                    let kept: Vec<usize> = tets.iter().copied().filter(is_kept).collect();
                    self.flipped_count = kept.len();
                    (!kept.is_empty()).then_some(Finding::Flipped(kept))
                }
                // The second validation has the last word on these.
                Finding::Overlapping(_)
                | Finding::Repeated(_)
                | Finding::Slivers(_)
                | Finding::Unused(_)
                | Finding::Coincident(_)
                | Finding::SeparateTets => None,
                other => Some(other.clone()),
            });
        }
        repeated.sort_unstable();
        findings.extend((!repeated.is_empty()).then_some(Finding::Repeated(repeated)));
        findings.extend(self.findings.drain(..).filter_map(|finding| match finding {
            Finding::Repeated(_) => None,
            Finding::Slivers(tets) => Some(Finding::Slivers(tets.iter().map(|&tet| numbers[tet]).collect())),
            other => Some(other),
        }));
        self.findings = findings;
    }
}
