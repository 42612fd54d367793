//! The optimized dual.

use super::{Centers, CentersError, Solver};
use crate::mesh::{Geometry, Point, TetMesh};
use crate::progress::Progress;

pub(super) fn centers(
    _mesh: &dyn Geometry,
    _solver: Solver,
    _progress: &Progress,
    _on_iterate: Option<&mut dyn FnMut(Centers)>,
) -> Result<Centers, CentersError> {
    Err(CentersError::Invalid("optimized is not available".into()))
}

pub(super) fn follow_vertex(
    _mesh: &TetMesh,
    _vertex: usize,
    _previous: Point,
    _centers: &mut Centers,
) -> Result<Vec<usize>, CentersError> {
    Err(CentersError::Invalid("optimized is not available".into()))
}
