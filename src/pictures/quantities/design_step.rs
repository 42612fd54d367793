//! Where one small step of the wrench's design changes the cells.

use dualvol_core::centers::Centers;
use dualvol_core::internal::builtin::{wrench, wrench_parameter};
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::mesh::TetMesh;
use dualvol_core::operators::masses;
use dualvol_core::progress::Progress;

use super::{NaturalRange, Need, Quantity, QuantityInputs, Site};
use crate::scene::SceneError;
use crate::scene::view::View;

/// The step of the design parameter. It is long enough that a jump stays in sight for a few frames of Play.
const STEP: f64 = 0.05;

pub(super) struct DesignStep;

impl Quantity for DesignStep {
    fn name(&self) -> &'static str {
        "design-step"
    }

    fn about(&self) -> &'static str {
        "On builtin:wrench, how much the last twentieth of the design has changed each relative mass"
    }

    fn site(&self, _inputs: &QuantityInputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Need::Solve(percent_changes)
    }

    fn is_offered(&self, _mesh: &TetMesh) -> bool {
        false
    }

    fn value(&self, inputs: &QuantityInputs, vertex: usize) -> f64 {
        inputs.solution_at(vertex)
    }

    fn title(&self, _inputs: &QuantityInputs) -> String {
        "change of mass in one step (%)".to_owned()
    }

    fn natural_range(&self, _view: &View) -> NaturalRange {
        NaturalRange::About(0.0)
    }
}

/// How each relative mass has changed over the step that ends at the present design. A design too near the start
/// takes the first whole step. Both designs are taken as they are built in, without nudges.
fn percent_changes(inputs: &QuantityInputs, progress: &Progress) -> Result<Vec<f64>, SceneError> {
    let Some(design) = inputs.builtin.and_then(wrench_parameter) else {
        return Err(SceneError::new("only builtin:wrench has a design"));
    };
    let step_end = design.max(STEP);
    // If both designs fail, the error is that of the present one.
    let before = relative_masses(step_end - STEP, inputs, progress);
    let after = relative_masses(step_end, inputs, progress)?;
    Ok(after.iter().zip(before?).map(|(after, before)| 100.0 * (after - before)).collect())
}

/// Each mass of one design over its barycentric mass, so that the shape's own growth does not count.
fn relative_masses(
    design: f64,
    inputs: &QuantityInputs,
    progress: &Progress,
) -> Result<Vec<f64>, SceneError> {
    let mesh = wrench(design);
    let masses = if mesh.points() == inputs.mesh.points() {
        inputs.masses.to_vec()
    } else {
        let centers = Centers::compute_with(&mesh, inputs.method, &inputs.options, progress)
            .map_err(SceneError::new)?;
        masses(&mesh, &centers)
    };
    Ok(masses.iter().enumerate().map(|(vertex, mass)| mass / mesh.barycentric_mass(vertex)).collect())
}
