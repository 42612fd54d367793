//! The fans of tets around edges. An edge has one, unless tets meet along it without sharing faces.

use rayon::prelude::*;

use crate::mesh::Topology;
use crate::mesh::topology::TopologyExt;
use crate::progress::ext::ProgressExt;
use crate::progress::{Cancelled, Progress};

/// One face of a fan, packed into a word so that a walk around the edge stays in the cache.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Blade(u32);

impl Blade {
    const NONE: Self = Self(u32::MAX);

    /// A blade's number must fit its word.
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

pub(super) struct Fans {
    starts: Vec<u32>,
    blades: Vec<Blade>,
    /// Fans that end at the boundary come first; the others close up.
    pub open_count: usize,
    /// For each face, the fan of the edge opposite each corner.
    pub of_face: Vec<[u32; 3]>,
    /// The vertices of each fan's edge.
    pub ends: Vec<[u32; 2]>,
}

const UNSEEN: u32 = u32::MAX;

/// For each of a face's two tets and each corner, the next blade through that tet.
type Successors = [[Blade; 3]; 2];

impl Fans {
    pub(super) fn new(topology: &Topology, progress: &Progress) -> Result<Self, Cancelled> {
        let face_count = topology.faces().len();
        let successors: Vec<_> =
            (0..face_count).into_par_iter().map(|face| successors(topology, face)).collect();
        let mut fans = Self {
            starts: vec![0],
            blades: Vec::with_capacity(3 * face_count),
            open_count: 0,
            of_face: vec![[UNSEEN; 3]; face_count],
            ends: Vec::with_capacity(topology.edges().len()),
        };
        for face in (0..face_count).filter(|&face| topology.is_boundary_face(face)) {
            fans.walk_from(face, topology, &successors);
        }
        fans.open_count = fans.len();
        for face in 0..face_count {
            progress.check()?;
            fans.walk_from(face, topology, &successors);
        }
        Ok(fans)
    }

    /// Records the fans that start at this face and go on through its first tet, unless they are known.
    fn walk_from(&mut self, face: usize, topology: &Topology, successors: &[Successors]) {
        for corner in 0..3 {
            if self.of_face[face][corner] != UNSEEN {
                continue;
            }
            let (fan, mut blade) = (self.len() as u32, Blade::new(face, corner, false));
            while blade != Blade::NONE && self.of_face[blade.face()][blade.corner()] == UNSEEN {
                self.of_face[blade.face()][blade.corner()] = fan;
                self.blades.push(blade);
                blade = successors[blade.face()][usize::from(blade.is_forward())][blade.corner()];
            }
            self.starts.push(self.blades.len() as u32);
            self.ends.push([1, 2].map(|step| topology.faces()[face][(corner + step) % 3] as u32));
        }
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// The faces of a fan, in their order around its edge.
    pub(super) fn blades(&self, fan: usize) -> &[Blade] {
        &self.blades[self.starts[fan] as usize..self.starts[fan + 1] as usize]
    }
}

fn successors(topology: &Topology, face: usize) -> Successors {
    let (vertices, mut successors) = (topology.faces()[face], [[Blade::NONE; 3]; 2]);
    for (&tet, blades) in topology.face_tets(face).iter().zip(&mut successors) {
        let apex = topology.tets()[tet].iter().sum::<usize>() - vertices.iter().sum::<usize>();
        for (corner, blade) in blades.iter_mut().enumerate() {
            let next = topology.tet_faces()[tet][topology.corner_of(tet, vertices[corner])];
            // A face's vertices ascend, so the apex's corner there is its rank among the edge's ends.
            let rank = usize::from(vertices[(corner + 1) % 3] < apex)
                + usize::from(vertices[(corner + 2) % 3] < apex);
            *blade = Blade::new(next, rank, topology.face_tets(next)[0] == tet);
        }
    }
    successors
}
