//! The harmonic function between two spheres around the origin, and its error where the true one is known.

use dualvol_core::centers::Centers;
use dualvol_core::internal::analysis::{DirichletError, solve_dirichlet};
use dualvol_core::internal::mesh::TopologyExt;
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;

use super::{NaturalRange, Need, Quantity, QuantityInputs, Site};
use crate::scene::SceneError;
use crate::scene::view::View;

/// The radius halfway between the two boundaries of the built-in shells.
pub(crate) const MIDDLE_RADIUS: f64 = 0.75;

pub(super) struct Harmonic;

impl Quantity for Harmonic {
    fn name(&self) -> &'static str {
        "harmonic"
    }

    fn about(&self) -> &'static str {
        "The harmonic function that is 1 on the boundary within radius 0.75, and 0 on the rest"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Need::Solve(solve)
    }

    fn value(&self, inputs: &QuantityInputs, vertex: usize) -> f64 {
        inputs.solution_at(vertex)
    }

    fn title(&self, _inputs: &QuantityInputs) -> String {
        "harmonic function".to_owned()
    }
}

/// The harmonic function's error on the built-in shells, where the true answer is `1/r − 1`.
pub(super) struct HarmonicError;

impl Quantity for HarmonicError {
    fn name(&self) -> &'static str {
        "harmonic-error"
    }

    fn about(&self) -> &'static str {
        "On builtin:shell, the harmonic function minus the true 1/r − 1"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Need::Solve(solve)
    }

    fn is_offered(&self, _mesh: &TetMesh) -> bool {
        false
    }

    fn is_zero_on_boundary(&self) -> bool {
        true
    }

    fn value(&self, inputs: &QuantityInputs, vertex: usize) -> f64 {
        let radius = inputs.mesh.points()[vertex].norm();
        inputs.solution_at(vertex) - (1.0 / radius - 1.0)
    }

    fn title(&self, _inputs: &QuantityInputs) -> String {
        "error from the true solution".to_owned()
    }

    fn natural_range(&self, _view: &View) -> NaturalRange {
        NaturalRange::About(0.0)
    }
}

fn solve(inputs: &QuantityInputs, progress: &Progress) -> Result<Vec<f64>, SceneError> {
    harmonic_function(inputs.mesh, inputs.centers, progress).map_err(SceneError::new)
}

/// The harmonic function that is 1 on a shell's inner boundary and 0 on its outer one.
pub(crate) fn harmonic_function(
    mesh: &TetMesh,
    centers: &Centers,
    progress: &Progress,
) -> Result<Vec<f64>, DirichletError> {
    let on_boundary = mesh.topology().boundary_vertex_mask();
    let boundary_value = |vertex: usize| {
        if !on_boundary[vertex] {
            return None;
        }
        let is_inner = mesh.points()[vertex].norm() < MIDDLE_RADIUS;
        Some(if is_inner { 1.0 } else { 0.0 })
    };
    solve_dirichlet(mesh, centers, boundary_value, progress)
}
