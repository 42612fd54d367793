//! The problem in its edge form: each face's centre as a linear function of a few unknowns, chosen so that
//! every value of the unknowns gives symmetric tensors.

use rayon::prelude::*;

use super::face::{FaceShape, Planar};
use super::fans::Fans;
use super::handles::Handles;
use crate::linear::{CholeskyError, nested_dissection};
use crate::mesh::{Geometry, Topology};

/// How one unknown moves one face's centre.
#[derive(Clone, Copy)]
pub(super) struct Lever {
    pub unknown: usize,
    pub shift: Planar,
}

pub(super) struct EdgeForm {
    pub shapes: Vec<FaceShape>,
    pub unknown_count: usize,
    /// Each unknown's place in the elimination; a patch is too small to need one.
    pub places: Option<Vec<usize>>,
    starts: Vec<usize>,
    levers: Vec<Lever>,
}

impl EdgeForm {
    /// The whole mesh: an unknown for each fan but one in each piece, and one for each handle.
    pub(super) fn of_mesh(mesh: &dyn Geometry) -> Result<Self, CholeskyError> {
        let topology = mesh.topology();
        let number = || {
            let fans = Fans::new(topology);
            (Handles::new(topology, &fans), fans)
        };
        let (vertex_places, (handles, fans)) =
            rayon::join(|| nested_dissection(topology.vertex_count(), topology.edges()), number);
        let mut unknowns = vec![Some(0); fans.len()];
        handles.piece_faces.iter().for_each(|&face| unknowns[fans.of_face[face][0]] = None);
        unknowns.iter_mut().flatten().enumerate().for_each(|(number, unknown)| *unknown = number);
        let first_handle = fans.len() - handles.piece_faces.len();

        let faces = (0..topology.faces().len()).into_par_iter();
        let shapes: Vec<_> = faces.map(|face| FaceShape::new(&mesh.face_corners(face))).collect();

        let mut form = Self::new(first_handle + handles.count, shapes.len());
        let mut offsets = handles.offsets.into_iter().peekable();
        for (face, shape) in shapes.into_iter().enumerate() {
            let own = std::iter::from_fn(|| offsets.next_if(|((owner, _), _)| *owner == face));
            let jumps = own.map(|((_, handle), weights)| (first_handle + handle, weights));
            form.add_face(shape, fans.of_face[face].map(|fan| unknowns[fan]), jumps);
        }
        form.normalize_sizes();
        form.places =
            Some(elimination_places(topology, &fans, &unknowns, &vertex_places?, form.unknown_count));
        Ok(form)
    }

    /// No faces yet, and room for `face_count`.
    pub(super) fn new(unknown_count: usize, face_count: usize) -> Self {
        let (shapes, levers) = (Vec::with_capacity(face_count), Vec::with_capacity(3 * face_count));
        Self { shapes, unknown_count, places: None, starts: vec![0], levers }
    }

    /// Adds a face with the unknown, if any, on the edge opposite each of the mesh's corners. `jumps` are
    /// further unknowns, with what each adds to those three edges.
    pub(super) fn add_face(
        &mut self,
        shape: FaceShape,
        edges: [Option<usize>; 3],
        jumps: impl IntoIterator<Item = (usize, [f64; 3])>,
    ) {
        let units = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let own = edges.into_iter().zip(units).filter_map(|(unknown, weights)| Some((unknown?, weights)));
        for (unknown, weights) in own.chain(jumps) {
            self.levers.push(Lever { unknown, shift: shape.shift_from_edges(shape.to_frame(weights)) });
        }
        self.starts.push(self.levers.len());
        self.shapes.push(shape);
    }

    /// Removes the mesh's units, once every face is added: the mean `size` becomes 1.
    pub(super) fn normalize_sizes(&mut self) {
        let unit = self.shapes.iter().map(|shape| shape.size).sum::<f64>() / self.shapes.len() as f64;
        self.shapes.iter_mut().for_each(|shape| shape.size /= unit);
        self.levers.iter_mut().for_each(|lever| lever.shift = lever.shift.map(|part| part * unit));
    }

    pub(super) fn levers(&self, face: usize) -> &[Lever] {
        &self.levers[self.starts[face]..self.starts[face + 1]]
    }

    /// The shift of a face's centre under a change of the unknowns.
    pub(super) fn shift(&self, face: usize, change: &[f64]) -> Planar {
        self.levers(face).iter().fold([0.0; 2], |[along, across], lever| {
            [along + lever.shift[0] * change[lever.unknown], across + lever.shift[1] * change[lever.unknown]]
        })
    }

    /// Adds what a force on a face's centre, given per `size`, does to the unknowns.
    pub(super) fn add_force(&self, face: usize, [along, across]: Planar, totals: &mut [f64]) {
        let size = self.shapes[face].size;
        for lever in self.levers(face) {
            totals[lever.unknown] += size * (lever.shift[0] * along + lever.shift[1] * across);
        }
    }
}

/// The edges within a separator of the vertices separate the other edges, so each edge can be eliminated
/// with its earlier end. This dissects a graph of a sixth the size, at the price of some fill. Handles go last.
fn elimination_places(
    topology: &Topology,
    fans: &Fans,
    unknowns: &[Option<usize>],
    vertex_places: &[usize],
    count: usize,
) -> Vec<usize> {
    let mut keys: Vec<_> = (0..count).map(|unknown| ([usize::MAX; 2], unknown)).collect();
    for (fan, &unknown) in unknowns.iter().enumerate() {
        let [first, second] = fans.ends(topology, fan).map(|vertex| vertex_places[vertex]);
        if let Some(unknown) = unknown {
            keys[unknown].0 = [first.min(second), first.max(second)];
        }
    }
    keys.sort_unstable();
    let mut places = vec![0; count];
    keys.into_iter().enumerate().for_each(|(place, (_, unknown))| places[unknown] = place);
    places
}
