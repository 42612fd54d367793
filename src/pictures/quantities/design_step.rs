//! Where one small step of the wrench's design changes the cells.

use dualvol_core::centers::Centers;
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::mesh::TetMesh;
use dualvol_core::operators::masses;
use dualvol_core::progress::Progress;

use super::{Inputs, NaturalRange, Need, Quantity, Site};
use crate::scene::SceneError;
use crate::scene::view::View;

/// Long enough that a jump stays in sight for a few frames of Play.
const STEP: f64 = 0.05;

pub(super) struct DesignStep;

impl Quantity for DesignStep {
    fn name(&self) -> &'static str {
        "design-step"
    }

    fn about(&self) -> &'static str {
        "On builtin:wrench, how much the last twentieth of the design has changed each relative mass"
    }

    fn site(&self, _inputs: &Inputs) -> Site {
        Site::Vertices
    }

    fn need(&self) -> Need {
        Need::Solve(change)
    }

    fn is_offered(&self, _mesh: &TetMesh) -> bool {
        false
    }

    fn value(&self, inputs: &Inputs, vertex: usize) -> f64 {
        inputs.solution_at(vertex)
    }

    fn title(&self, _inputs: &Inputs) -> String {
        "change of mass in one step (%)".to_owned()
    }

    fn span(&self, _view: &View) -> NaturalRange {
        NaturalRange::About(0.0)
    }
}

/// Of the designs as they are built in, without nudges. Each mass is taken over its barycentric mass, so that the
/// shape's own growth does not count.
fn change(inputs: &Inputs, progress: &Progress) -> Result<Vec<f64>, SceneError> {
    let design = inputs.builtin.and_then(dualvol_core::internal::builtin::wrench_design);
    let design = design.ok_or_else(|| SceneError::new("only builtin:wrench has a design"))?;
    let [before, after] = [design.max(STEP) - STEP, design.max(STEP)].map(|design| {
        let mesh = dualvol_core::internal::builtin::wrench(design);
        let own = if mesh.points() == inputs.mesh.points() {
            inputs.masses.to_vec()
        } else {
            masses(
                &mesh,
                &Centers::compute_with(&mesh, inputs.method, &inputs.options, progress)
                    .map_err(SceneError::new)?,
            )
        };
        Ok(own
            .iter()
            .enumerate()
            .map(|(vertex, mass)| mass / mesh.barycentric_mass(vertex))
            .collect::<Vec<_>>())
    });
    Ok(after?.iter().zip(before?).map(|(after, before)| 100.0 * (after - before)).collect())
}
