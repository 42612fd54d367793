//! The fans of tets around edges. An edge has one, unless tets meet along it without sharing faces.

use crate::mesh::Topology;

/// One face of a fan.
#[derive(Clone, Copy)]
pub(super) struct Blade {
    pub face: usize,
    /// The face's corner opposite the fan's edge.
    pub corner: u8,
    /// Whether the walk around the edge passes from the face's first tet to its second.
    pub is_forward: bool,
}

pub(super) struct Fans {
    starts: Vec<usize>,
    blades: Vec<Blade>,
    /// Fans that end at the boundary come first; the others close up.
    pub open_count: usize,
    /// For each face, the fan of the edge opposite each corner.
    pub of_face: Vec<[usize; 3]>,
}

const UNSEEN: usize = usize::MAX;

impl Fans {
    pub(super) fn new(topology: &Topology) -> Self {
        let face_count = topology.faces().len();
        let mut fans = Self {
            starts: vec![0],
            blades: Vec::with_capacity(3 * face_count),
            open_count: 0,
            of_face: vec![[UNSEEN; 3]; face_count],
        };
        for face in (0..face_count).filter(|&face| topology.is_boundary_face(face)) {
            (0..3).for_each(|corner| fans.walk(topology, face, corner));
        }
        fans.open_count = fans.len();
        for face in 0..face_count {
            (0..3).for_each(|corner| fans.walk(topology, face, corner));
        }
        fans
    }

    /// Records the fan that starts at this face and goes on through its first tet, unless it is known.
    fn walk(&mut self, topology: &Topology, mut face: usize, mut corner: usize) {
        if self.of_face[face][corner] != UNSEEN {
            return;
        }
        let fan = self.len();
        let mut ahead = Some(topology.face_tets(face)[0]);
        let mut is_forward = false;
        while self.of_face[face][corner] == UNSEEN {
            self.of_face[face][corner] = fan;
            self.blades.push(Blade { face, corner: corner as u8, is_forward });
            let Some(tet) = ahead else { break };
            let behind = topology.faces()[face];
            face = topology.tet_faces()[tet][topology.corner_of(tet, behind[corner])];
            let is_new = topology.faces()[face].map(|vertex| !behind.contains(&vertex));
            corner = usize::from(is_new[1]) + 2 * usize::from(is_new[2]);
            is_forward = topology.face_tets(face)[0] == tet;
            ahead = topology.face_tets(face).get(usize::from(is_forward)).copied();
        }
        self.starts.push(self.blades.len());
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The vertices of a fan's edge.
    pub(super) fn ends(&self, topology: &Topology, fan: usize) -> [usize; 2] {
        let Blade { face, corner, .. } = self.blades(fan)[0];
        [1, 2].map(|step| topology.faces()[face][(usize::from(corner) + step) % 3])
    }

    /// The faces of a fan, in their order around its edge.
    pub(super) fn blades(&self, fan: usize) -> &[Blade] {
        &self.blades[self.starts[fan]..self.starts[fan + 1]]
    }
}
