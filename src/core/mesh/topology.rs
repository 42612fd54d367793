//! Connectivity: the faces and edges of a list of tets, and who touches whom.

use std::collections::BTreeSet;

use super::MeshError;
use super::simplex::{EDGE_CORNERS, FACE_CORNERS};
use crate::groups::Groups;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

const NO_TET: usize = usize::MAX;

/// The connectivity of a mesh. Faces and edges list their vertices in ascending order, and are
/// themselves sorted.
#[derive(Debug)]
pub struct Topology {
    tets: Vec<[usize; 4]>,
    faces: Vec<[usize; 3]>,
    edges: Vec<[usize; 2]>,
    tet_faces: Vec<[usize; 4]>,
    tet_edges: Vec<[usize; 6]>,
    face_tets: Vec<[usize; 2]>,
    vertex_tets: Groups,
}

impl Topology {
    /// The tets must have four different vertices below `vertex_count`.
    pub(crate) fn new(vertex_count: usize, tets: Vec<[usize; 4]>) -> Result<Self, MeshError> {
        Self::connect(vertex_count, tets, &Progress::default())
    }

    pub(super) fn connect(
        vertex_count: usize,
        tets: Vec<[usize; 4]>,
        progress: &Progress,
    ) -> Result<Self, MeshError> {
        let corners =
            tets.iter().enumerate().flat_map(|(tet, vertices)| vertices.map(|vertex| (vertex, tet)));
        let vertex_tets = Groups::new(vertex_count, corners);
        let (faces, edges) = rayon::join(
            || number_simplices(&tets, &vertex_tets, FACE_CORNERS, progress),
            || number_simplices(&tets, &vertex_tets, EDGE_CORNERS, &progress.muted()),
        );
        let ((faces, tet_faces), (edges, tet_edges)) = (faces?, edges?);
        let mut face_tets = vec![[NO_TET; 2]; faces.len()];
        for (tet, own_faces) in tet_faces.iter().enumerate() {
            for &face in own_faces {
                let [first, second] = face_tets[face];
                if second != NO_TET {
                    return Err(MeshError::FaceWithThreeTets {
                        face: faces[face],
                        tets: [first, second, tet],
                    });
                }
                face_tets[face][usize::from(first != NO_TET)] = tet;
            }
        }
        Ok(Self { tets, faces, edges, tet_faces, tet_edges, face_tets, vertex_tets })
    }

    /// The number of points, those in no tet included.
    pub fn vertex_count(&self) -> usize {
        self.vertex_tets.len()
    }

    /// The vertices of each tet, positively oriented.
    pub fn tets(&self) -> &[[usize; 4]] {
        &self.tets
    }

    /// The vertices of each triangle.
    pub fn faces(&self) -> &[[usize; 3]] {
        &self.faces
    }

    /// The vertices of each edge.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }

    /// For each tet, the face opposite each corner.
    pub fn tet_faces(&self) -> &[[usize; 4]] {
        &self.tet_faces
    }

    /// The two tets of an inner face, or the one of a boundary face.
    pub fn face_tets(&self, face: usize) -> &[usize] {
        let tets = &self.face_tets[face];
        if tets[1] == NO_TET { &tets[..1] } else { tets }
    }

    /// The tets around a vertex, ascending. Empty for an unused point.
    pub fn vertex_tets(&self, vertex: usize) -> &[usize] {
        self.vertex_tets.get(vertex)
    }

    /// The faces of these tets, ascending and each once.
    pub(crate) fn faces_of(&self, tets: &[usize]) -> Vec<usize> {
        sorted_unique(tets.iter().flat_map(|&tet| self.tet_faces[tet]))
    }

    /// The piece that each vertex belongs to, counted from 0. Pieces join through shared vertices.
    pub(crate) fn vertex_components(&self) -> Vec<Option<usize>> {
        let mut components = vec![None; self.vertex_count()];
        let mut count = 0;
        for seed in self.used_vertices() {
            if components[seed].is_some() {
                continue;
            }
            components[seed] = Some(count);
            let mut stack = vec![seed];
            while let Some(vertex) = stack.pop() {
                for neighbor in self.vertex_tets(vertex).iter().flat_map(|&tet| self.tets[tet]) {
                    if components[neighbor].replace(count).is_none() {
                        stack.push(neighbor);
                    }
                }
            }
            count += 1;
        }
        components
    }

    /// The number of pieces, which join through shared vertices. Unused points are not pieces.
    pub fn component_count(&self) -> usize {
        self.vertex_components().into_iter().flatten().collect::<BTreeSet<_>>().len()
    }
}

pub fn sorted_unique(indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut indices: Vec<usize> = indices.collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}

type Numbered<const SIZE: usize, const PER_TET: usize> = (Vec<[usize; SIZE]>, Vec<[usize; PER_TET]>);

/// The distinct sub-simplices that `pattern` picks from the tets, and each tet's numbers for them.
fn number_simplices<const SIZE: usize, const PER_TET: usize>(
    tets: &[[usize; 4]],
    vertex_tets: &Groups,
    pattern: [[usize; SIZE]; PER_TET],
    progress: &Progress,
) -> Result<Numbered<SIZE, PER_TET>, Cancelled> {
    let mut simplices = Vec::new();
    let mut numbers = vec![[0; PER_TET]; tets.len()];
    let (mut around, mut bucket) = (Vec::new(), Vec::new());
    // Bucketing by the lowest vertex leaves only short sorts, which stay in the cache.
    for vertex in 0..vertex_tets.len() {
        if vertex % 8192 == 0 {
            progress.report("connecting the tets", vertex as f32 / vertex_tets.len() as f32)?;
        }
        // Fetched in a loop of their own, so that the cache misses overlap.
        around.clear();
        around.extend(vertex_tets.get(vertex).iter().map(|&tet| (tet, tets[tet])));
        bucket.clear();
        for &(tet, corners) in &around {
            for (place, picked) in pattern.iter().enumerate() {
                let mut vertices = picked.map(|corner| corners[corner]);
                if vertices.iter().min() == Some(&vertex) {
                    vertices.sort_unstable();
                    bucket.push((vertices, tet * PER_TET + place));
                }
            }
        }
        bucket.sort_unstable_by_key(|&(vertices, _)| vertices);
        for &(vertices, slot) in &bucket {
            if simplices.last() != Some(&vertices) {
                simplices.push(vertices);
            }
            numbers[slot / PER_TET][slot % PER_TET] = simplices.len() - 1;
        }
    }
    Ok((simplices, numbers))
}

/// The part of [`Topology`] that only dualvol's own crates use.
pub trait TopologyExt {
    /// For each tet, its edges in the order of [`EDGE_CORNERS`].
    fn tet_edges(&self) -> &[[usize; 6]];

    /// Which corner of `tet` is `vertex`, which must be one of them.
    fn corner_of(&self, tet: usize, vertex: usize) -> usize;

    fn is_used(&self, vertex: usize) -> bool;

    /// The vertices that belong to a tet.
    fn used_vertices(&self) -> impl Iterator<Item = usize> + Clone + '_;

    fn is_boundary_face(&self, face: usize) -> bool;

    /// For each vertex, whether it lies on a boundary face.
    fn boundary_vertices(&self) -> Vec<bool>;

    /// The vertices of these tets, ascending and each once.
    fn vertices_of(&self, tets: &[usize]) -> Vec<usize>;

    /// The tets around these vertices, ascending and each once.
    fn tets_around(&self, vertices: &[usize]) -> Vec<usize>;

    /// The vertices at most `rings` edges from `vertex`, itself included, ascending.
    fn neighborhood(&self, vertex: usize, rings: usize) -> Vec<usize>;
}

impl TopologyExt for Topology {
    fn tet_edges(&self) -> &[[usize; 6]] {
        &self.tet_edges
    }

    fn corner_of(&self, tet: usize, vertex: usize) -> usize {
        let [_, b, c, d] = self.tets[tet];
        usize::from(b == vertex) + 2 * usize::from(c == vertex) + 3 * usize::from(d == vertex)
    }

    fn is_used(&self, vertex: usize) -> bool {
        !self.vertex_tets(vertex).is_empty()
    }

    fn used_vertices(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.vertex_count()).filter(|&vertex| self.is_used(vertex))
    }

    fn is_boundary_face(&self, face: usize) -> bool {
        self.face_tets[face][1] == NO_TET
    }

    fn boundary_vertices(&self) -> Vec<bool> {
        let mut on_boundary = vec![false; self.vertex_count()];
        for face in (0..self.faces.len()).filter(|&face| self.is_boundary_face(face)) {
            self.faces[face].iter().for_each(|&vertex| on_boundary[vertex] = true);
        }
        on_boundary
    }

    fn vertices_of(&self, tets: &[usize]) -> Vec<usize> {
        sorted_unique(tets.iter().flat_map(|&tet| self.tets[tet]))
    }

    fn tets_around(&self, vertices: &[usize]) -> Vec<usize> {
        sorted_unique(vertices.iter().flat_map(|&vertex| self.vertex_tets(vertex)).copied())
    }

    fn neighborhood(&self, vertex: usize, rings: usize) -> Vec<usize> {
        (0..rings).fold(vec![vertex], |inner, _| self.vertices_of(&self.tets_around(&inner)))
    }
}
