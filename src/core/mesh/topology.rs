//! Connectivity: the faces and edges of a list of tets, and which of them touch.

use std::collections::BTreeSet;

use super::MeshError;
use super::simplex::{EDGE_CORNERS, FACE_CORNERS, ascending};
use crate::groups::Groups;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// Stands for the second tet of a boundary face.
const NO_TET: usize = usize::MAX;

const VERTICES_PER_REPORT: usize = 8192;

/// The connectivity of a mesh: its tets, faces and edges, and which of them touch.
///
/// Faces and edges list their vertices in ascending order, and are themselves sorted.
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
    /// Connects tets, each of which must have four different vertices below `vertex_count`.
    pub(crate) fn new(vertex_count: usize, tets: Vec<[usize; 4]>) -> Result<Self, MeshError> {
        Self::with_progress(vertex_count, tets, &Progress::default())
    }

    /// As [`new`](Self::new), for a caller that watches or may cancel.
    pub(super) fn with_progress(
        vertex_count: usize,
        tets: Vec<[usize; 4]>,
        progress: &Progress,
    ) -> Result<Self, MeshError> {
        let vertex_tet_pairs =
            tets.iter().enumerate().flat_map(|(tet, vertices)| vertices.map(|vertex| (vertex, tet)));
        let vertex_tets = Groups::new(vertex_count, vertex_tet_pairs);

        let (faces, edges) = rayon::join(
            || number_simplices(&tets, &vertex_tets, FACE_CORNERS, progress),
            || number_simplices(&tets, &vertex_tets, EDGE_CORNERS, &progress.muted()),
        );
        let NumberedSimplices { simplices: faces, of_tets: tet_faces } = faces?;
        let NumberedSimplices { simplices: edges, of_tets: tet_edges } = edges?;

        let face_tets = find_face_tets(&faces, &tet_faces)?;
        Ok(Self { tets, faces, edges, tet_faces, tet_edges, face_tets, vertex_tets })
    }

    /// The number of points, those in no tet included.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertex_tets.len()
    }

    /// The vertices of each tet, positively oriented.
    #[inline]
    pub fn tets(&self) -> &[[usize; 4]] {
        &self.tets
    }

    /// The vertices of each face. A face that two tets share is listed once.
    #[inline]
    pub fn faces(&self) -> &[[usize; 3]] {
        &self.faces
    }

    /// The vertices of each edge.
    #[inline]
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.edges
    }

    /// For each tet, the face opposite each corner, as an index into [`faces`](Self::faces).
    #[inline]
    pub fn tet_faces(&self) -> &[[usize; 4]] {
        &self.tet_faces
    }

    /// The two tets of an inner face, or the one tet of a boundary face.
    #[inline]
    pub fn face_tets(&self, face: usize) -> &[usize] {
        let tets = &self.face_tets[face];
        if tets[1] == NO_TET { &tets[..1] } else { tets }
    }

    /// The tets around a vertex, ascending. The list is empty for a point in no tet.
    #[inline]
    pub fn vertex_tets(&self, vertex: usize) -> &[usize] {
        self.vertex_tets.get(vertex)
    }

    /// The number of connected pieces. Tets that share a vertex are in one piece, and a point in no tet is in none.
    pub fn component_count(&self) -> usize {
        let components: BTreeSet<usize> = self.vertex_components().into_iter().flatten().collect();
        components.len()
    }

    /// The faces of these tets, ascending and each once.
    pub(crate) fn faces_of(&self, tets: &[usize]) -> Vec<usize> {
        sorted_unique(tets.iter().flat_map(|&tet| self.tet_faces[tet]))
    }

    /// The connected piece that each vertex belongs to, counted from 0, or `None` for a point in no tet. Tets that
    /// share a vertex are in one piece.
    pub(crate) fn vertex_components(&self) -> Vec<Option<usize>> {
        let mut components = vec![None; self.vertex_count()];
        let mut count = 0;
        for seed in self.used_vertices() {
            if components[seed].is_none() {
                self.mark_component(seed, count, &mut components);
                count += 1;
            }
        }
        components
    }

    /// Assigns `component` to every vertex that is connected to `seed`.
    fn mark_component(&self, seed: usize, component: usize, components: &mut [Option<usize>]) {
        components[seed] = Some(component);
        let mut stack = vec![seed];
        while let Some(vertex) = stack.pop() {
            for &tet in self.vertex_tets(vertex) {
                for neighbor in self.tets[tet] {
                    if components[neighbor].is_none() {
                        components[neighbor] = Some(component);
                        stack.push(neighbor);
                    }
                }
            }
        }
    }
}

/// These indices in ascending order, each once.
pub fn sorted_unique(indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut indices: Vec<usize> = indices.collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}

/// The faces or the edges of a mesh. Each has `SIZE` vertices, and a tet has `PER_TET` of them.
struct NumberedSimplices<const SIZE: usize, const PER_TET: usize> {
    /// The ascending vertices of each distinct simplex, sorted.
    simplices: Vec<[usize; SIZE]>,
    /// The simplices of each tet, as indices into `simplices`.
    of_tets: Vec<[usize; PER_TET]>,
}

/// Lists and numbers the distinct faces or edges, whose corners in a tet are `corner_lists`.
///
/// It goes through the vertices in order, and sorts only the simplices that have the vertex as their lowest. That
/// gives the order of one large sort by many short ones, which stay in the cache.
fn number_simplices<const SIZE: usize, const PER_TET: usize>(
    tets: &[[usize; 4]],
    vertex_tets: &Groups,
    corner_lists: [[usize; SIZE]; PER_TET],
    progress: &Progress,
) -> Result<NumberedSimplices<SIZE, PER_TET>, Cancelled> {
    let mut simplices = Vec::new();
    let mut of_tets = vec![[0; PER_TET]; tets.len()];
    let mut tets_around = Vec::new();
    // Each simplex that starts at the current vertex, with its slot in `of_tets`, as if that were a flat list.
    let mut bucket = Vec::new();
    for vertex in 0..vertex_tets.len() {
        if vertex % VERTICES_PER_REPORT == 0 {
            progress.report("connecting the tets", vertex as f32 / vertex_tets.len() as f32)?;
        }

        // The tets are fetched in a loop of their own, so that the cache misses overlap.
        tets_around.clear();
        tets_around.extend(vertex_tets.get(vertex).iter().map(|&tet| (tet, tets[tet])));

        bucket.clear();
        for &(tet, tet_vertices) in &tets_around {
            for (index_in_tet, corners) in corner_lists.iter().enumerate() {
                let vertices = corners.map(|corner| tet_vertices[corner]);
                if vertices.iter().min() == Some(&vertex) {
                    bucket.push((ascending(vertices), tet * PER_TET + index_in_tet));
                }
            }
        }

        bucket.sort_unstable_by_key(|&(vertices, _)| vertices);
        for &(vertices, slot) in &bucket {
            if simplices.last() != Some(&vertices) {
                simplices.push(vertices);
            }
            of_tets[slot / PER_TET][slot % PER_TET] = simplices.len() - 1;
        }
    }
    Ok(NumberedSimplices { simplices, of_tets })
}

/// The two tets of each face, ascending, with [`NO_TET`] as the second of a boundary face.
fn find_face_tets(faces: &[[usize; 3]], tet_faces: &[[usize; 4]]) -> Result<Vec<[usize; 2]>, MeshError> {
    let mut face_tets = vec![[NO_TET; 2]; faces.len()];
    for (tet, own_faces) in tet_faces.iter().enumerate() {
        for &face in own_faces {
            let [first, second] = face_tets[face];
            if second != NO_TET {
                return Err(MeshError::FaceWithThreeTets { face: faces[face], tets: [first, second, tet] });
            }
            let free_slot = usize::from(first != NO_TET);
            face_tets[face][free_slot] = tet;
        }
    }
    Ok(face_tets)
}

/// The methods of [`Topology`] that only dualvol's own crates use.
pub trait TopologyExt {
    /// For each tet, its edges in the order of [`EDGE_CORNERS`].
    fn tet_edges(&self) -> &[[usize; 6]];

    /// Which corner of `tet` is `vertex`, which must be one of them.
    fn corner_of(&self, tet: usize, vertex: usize) -> usize;

    /// Whether a point belongs to a tet.
    fn is_used(&self, vertex: usize) -> bool;

    /// The points that belong to a tet, ascending.
    fn used_vertices(&self) -> impl Iterator<Item = usize> + Clone + '_;

    /// Whether a face has only one tet.
    fn is_boundary_face(&self, face: usize) -> bool;

    /// For each vertex, whether it lies on a boundary face.
    fn boundary_vertex_mask(&self) -> Vec<bool>;

    /// The vertices of these tets, ascending and each once.
    fn vertices_of(&self, tets: &[usize]) -> Vec<usize>;

    /// The tets around these vertices, ascending and each once.
    fn tets_around(&self, vertices: &[usize]) -> Vec<usize>;

    /// The vertices at most `rings` edges from `vertex`, itself included, ascending.
    fn neighborhood(&self, vertex: usize, rings: usize) -> Vec<usize>;
}

impl TopologyExt for Topology {
    #[inline]
    fn tet_edges(&self) -> &[[usize; 6]] {
        &self.tet_edges
    }

    #[inline]
    fn corner_of(&self, tet: usize, vertex: usize) -> usize {
        // A sum has no branch to mispredict, as a search would.
        let [_, b, c, d] = self.tets[tet];
        usize::from(b == vertex) + 2 * usize::from(c == vertex) + 3 * usize::from(d == vertex)
    }

    #[inline]
    fn is_used(&self, vertex: usize) -> bool {
        !self.vertex_tets(vertex).is_empty()
    }

    #[inline]
    fn used_vertices(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        (0..self.vertex_count()).filter(|&vertex| self.is_used(vertex))
    }

    #[inline]
    fn is_boundary_face(&self, face: usize) -> bool {
        self.face_tets[face][1] == NO_TET
    }

    fn boundary_vertex_mask(&self) -> Vec<bool> {
        let mut on_boundary = vec![false; self.vertex_count()];
        for (face, vertices) in self.faces.iter().enumerate() {
            if self.is_boundary_face(face) {
                for &vertex in vertices {
                    on_boundary[vertex] = true;
                }
            }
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
        let mut vertices = vec![vertex];
        for _ in 0..rings {
            vertices = self.vertices_of(&self.tets_around(&vertices));
        }
        vertices
    }
}
