//! The harmonic function between two spheres around the origin.

use dualvol_core::centers::Centers;
use dualvol_core::internal::analysis::{DirichletError, solve_dirichlet};
use dualvol_core::internal::mesh::TopologyExt;
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;

use super::{Inputs, NaturalRange, Need, Quantity, Site};
use crate::scene::SceneError;
use crate::scene::view::View;

/// Halfway between the two boundaries of the built-in shells.
pub const MIDDLE_RADIUS: f64 = 0.75;

pub(super) struct Harmonic;

impl Quantity for Harmonic {
    fn name(&self) -> &'static str {
        "harmonic"
    }

    fn about(&self) -> &'static str {
        "The harmonic function that is 1 on the boundary within radius 0.75, and 0 on the rest"
    }

    fn site(&self, _inputs: &Inputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Need::Solve(|inputs, progress| {
            harmonic_function(inputs.mesh, inputs.centers, progress).map_err(SceneError::new)
        })
    }

    fn value(&self, inputs: &Inputs, vertex: usize) -> f64 {
        inputs.solution_at(vertex)
    }

    fn title(&self, _inputs: &Inputs) -> String {
        "harmonic function".to_owned()
    }
}

/// On the built-in shells, where the answer is known.
pub(super) struct HarmonicError;

impl Quantity for HarmonicError {
    fn name(&self) -> &'static str {
        "harmonic-error"
    }

    fn about(&self) -> &'static str {
        "On builtin:shell, the harmonic function minus the true 1/r − 1"
    }

    fn site(&self, _inputs: &Inputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Harmonic.need()
    }

    fn is_offered(&self, _mesh: &TetMesh) -> bool {
        false
    }

    fn is_only_inside(&self) -> bool {
        true
    }

    fn value(&self, inputs: &Inputs, vertex: usize) -> f64 {
        inputs.solution_at(vertex) - (1.0 / inputs.mesh.points()[vertex].norm() - 1.0)
    }

    fn title(&self, _inputs: &Inputs) -> String {
        "error from the true solution".to_owned()
    }

    fn span(&self, _view: &View) -> NaturalRange {
        NaturalRange::About(0.0)
    }
}

/// 1 on a shell's inner boundary and 0 on its outer one.
pub fn harmonic_function(
    mesh: &TetMesh,
    centers: &Centers,
    progress: &Progress,
) -> Result<Vec<f64>, DirichletError> {
    let on_boundary = mesh.topology().boundary_vertices();
    let given =
        |vertex: usize| on_boundary[vertex].then(|| f64::from(mesh.points()[vertex].norm() < MIDDLE_RADIUS));
    solve_dirichlet(mesh, centers, given, progress)
}
