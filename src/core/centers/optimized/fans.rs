//! The fans of tets around edges. A fan is a sequence of tets around one edge, each of which shares a face with the
//! next. An edge has one fan, unless tets meet along it without sharing faces.

use rayon::prelude::*;

use crate::mesh::Topology;
use crate::mesh::topology::TopologyExt;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// The fan of an edge that no walk has reached yet.
const NO_FAN: u32 = u32::MAX;

/// A face as a walk around one of its edges passes it. It is packed into one word, so that the walk stays in the cache:
/// the lowest bit is the direction, the next two are the corner, and the rest are the face.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct FanFace(u32);

impl FanFace {
    /// What follows a boundary face.
    const NONE: Self = Self(u32::MAX);

    /// A mesh must have fewer faces than this for their numbers to fit the word.
    pub(super) const MAX_FACES: usize = 1 << 29;

    fn new(face: usize, corner: usize, is_forward: bool) -> Self {
        Self((face << 3 | corner << 1 | usize::from(is_forward)) as u32)
    }

    pub(super) fn face(self) -> usize {
        self.0 as usize >> 3
    }

    /// The face's corner opposite the fan's edge.
    pub(super) fn corner(self) -> usize {
        self.0 as usize >> 1 & 3
    }

    /// Whether the walk around the edge passes from the face's first tet to its second.
    pub(super) fn is_forward(self) -> bool {
        self.0 & 1 == 1
    }
}

/// All fans of a mesh. The *open* ones, which end at the boundary, are numbered before those that close up.
pub(super) struct Fans {
    /// Where each fan begins in `face_lists`, and then where the last one ends.
    starts: Vec<u32>,
    face_lists: Vec<FanFace>,
    open_count: usize,
    /// For each face, the fan of the edge opposite each corner.
    pub of_face: Vec<[u32; 3]>,
    /// The two vertices of each fan's edge.
    pub edge_ends: Vec<[u32; 2]>,
}

/// For each of a face's two tets and each of its corners, the next face on a walk through that tet around the edge
/// opposite that corner.
type Successors = [[FanFace; 3]; 2];

impl Fans {
    pub(super) fn new(topology: &Topology, progress: &Progress) -> Result<Self, Cancelled> {
        let face_count = topology.faces().len();
        let successors: Vec<Successors> =
            (0..face_count).into_par_iter().map(|face| successors_of(topology, face)).collect();
        let mut fans = Self {
            starts: vec![0],
            face_lists: Vec::with_capacity(3 * face_count),
            open_count: 0,
            of_face: vec![[NO_FAN; 3]; face_count],
            edge_ends: Vec::with_capacity(topology.edges().len()),
        };

        for face in (0..face_count).filter(|&face| topology.is_boundary_face(face)) {
            fans.add_fans_from(face, topology, &successors);
        }
        fans.open_count = fans.len();

        for face in 0..face_count {
            progress.check()?;
            fans.add_fans_from(face, topology, &successors);
        }
        Ok(fans)
    }

    /// Records the fans that start at this face and go on through its first tet, unless they are known.
    fn add_fans_from(&mut self, face: usize, topology: &Topology, successors: &[Successors]) {
        for corner in 0..3 {
            if self.of_face[face][corner] != NO_FAN {
                continue;
            }
            let fan = self.len() as u32;
            let mut current = FanFace::new(face, corner, false);
            while current != FanFace::NONE && self.of_face[current.face()][current.corner()] == NO_FAN {
                self.of_face[current.face()][current.corner()] = fan;
                self.face_lists.push(current);
                let tet_ahead = usize::from(current.is_forward());
                current = successors[current.face()][tet_ahead][current.corner()];
            }
            self.starts.push(self.face_lists.len() as u32);
            self.edge_ends.push([1, 2].map(|step| topology.faces()[face][(corner + step) % 3] as u32));
        }
    }

    pub(super) fn len(&self) -> usize {
        self.edge_ends.len()
    }

    /// Whether a fan goes all the way around its edge.
    pub(super) fn is_closed(&self, fan: usize) -> bool {
        fan >= self.open_count
    }

    /// The faces of a fan, in their order around its edge.
    pub(super) fn faces(&self, fan: usize) -> &[FanFace] {
        &self.face_lists[self.starts[fan] as usize..self.starts[fan + 1] as usize]
    }
}

fn successors_of(topology: &Topology, face: usize) -> Successors {
    let vertices = topology.faces()[face];
    let mut successors = [[FanFace::NONE; 3]; 2];
    for (&tet, through_tet) in topology.face_tets(face).iter().zip(&mut successors) {
        // The apex is the tet's one vertex that the face lacks.
        let apex = topology.tets()[tet].iter().sum::<usize>() - vertices.iter().sum::<usize>();
        for (corner, successor) in through_tet.iter_mut().enumerate() {
            let next_face = topology.tet_faces()[tet][topology.corner_of(tet, vertices[corner])];
            // A face's vertices ascend, so the apex's corner in the next face is its rank among the edge's ends.
            let next_corner = usize::from(vertices[(corner + 1) % 3] < apex)
                + usize::from(vertices[(corner + 2) % 3] < apex);
            let is_forward = topology.face_tets(next_face)[0] == tet;
            *successor = FanFace::new(next_face, next_corner, is_forward);
        }
    }
    successors
}
