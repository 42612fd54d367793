//! Describes each unknown of the edge form to the linear solver: its softness, the strictness of its tolerance, and its
//! rank in the order of elimination. All three follow from the faces that depend on it.

use rayon::prelude::*;

use super::face_shape::FaceShape;
use super::tiling::{TILE_FACES, TileFaces};
use crate::linear::tiled::{Elements, Unknown};

/// The preconditioner has no coarse part for a handle, and so makes its error look smaller than it is. A handle's
/// strictness is multiplied by this.
const HANDLE_STRICTNESS: f64 = 100.0;

/// A face with a lower [`aspect`](FaceShape::aspect) than this counts as thin.
const THIN_ASPECT: f64 = 0.1;

/// The weight of an edge's shortness in its rank, where each of its faces counts 1.
const SHORTNESS_WEIGHT: f64 = 0.1;

/// A summary of the faces that depend on one unknown.
#[derive(Clone, Copy, Default)]
struct IncidentFaces {
    count: f64,
    total_size: f64,
    largest_inverse_aspect: f64,
    /// The squared length of the unknown's edge, or zero for a handle.
    squared_edge_length: f64,
}

impl IncidentFaces {
    fn add(&mut self, shape: &FaceShape, squared_edge_length: f64) {
        self.count += 1.0;
        self.total_size += shape.size;
        self.largest_inverse_aspect = self.largest_inverse_aspect.max(shape.inverse_aspect);
        self.squared_edge_length = squared_edge_length;
    }

    fn describe(self, is_handle: bool) -> Unknown {
        let softness = self.count / self.total_size;
        // A thin face has a small weight in the barrier, and so less room for an error.
        let thinness_factor = (THIN_ASPECT * self.largest_inverse_aspect).max(1.0).sqrt();
        let handle_factor = if is_handle { HANDLE_STRICTNESS } else { 1.0 };
        // Edges with few faces fill least, and among those the long ones. Handles have no length, and so go last.
        let rank = self.count + SHORTNESS_WEIGHT / (softness * self.squared_edge_length);
        Unknown {
            softness,
            strictness: softness * thinness_factor * handle_factor,
            rank: rank as f32,
            coarse_node: 0,
            is_jump: is_handle,
        }
    }
}

/// Describes the edges' unknowns and then the handles'. Their coarse nodes are left to be set.
pub(super) fn describe_unknowns(
    tiles: &[TileFaces],
    elements: &[Elements],
    edge_count: usize,
    handle_count: usize,
) -> Vec<Unknown> {
    let mut incident = vec![IncidentFaces::default(); edge_count + handle_count];
    for (tile, elements) in tiles.iter().zip(elements) {
        for (shape, edges) in tile.shapes.iter().zip(&elements.corners) {
            for (&edge, squared_length) in edges.iter().zip(shape.squared_lengths()) {
                // A held edge has no unknown.
                if let Some(faces) = incident.get_mut(edge as usize) {
                    faces.add(shape, squared_length);
                }
            }
        }
        for jump in &elements.jumps {
            incident[jump.unknown as usize].add(&tile.shapes[jump.element as usize], 0.0);
        }
    }
    let numbered = incident.into_par_iter().with_min_len(TILE_FACES).enumerate();
    numbered.map(|(unknown, faces)| faces.describe(unknown >= edge_count)).collect()
}
