//! Updates the centres around one moving vertex, at a cost that does not grow with the mesh.

use super::local_rule::LocalRule;
use super::{Centers, CentersError, Method, Options, optimized};
use crate::mesh::{Geometry, Point, TetMesh};

/// What [`follow_vertex`] changed.
pub struct UpdatedCenters {
    /// Every tet with a changed corner or centre, ascending.
    pub tets: Vec<usize>,
    /// Whether the centres are now the method's own, or only near them until a whole solve.
    pub is_exact: bool,
}

/// Updates `centers`, which suited `mesh` when `vertex` was at `previous`. On an error they are unchanged.
pub fn follow_vertex(
    mesh: &TetMesh,
    method: Method,
    options: &Options,
    vertex: usize,
    previous: Point,
    centers: &mut Centers,
) -> Result<UpdatedCenters, CentersError> {
    if method == Method::Optimized {
        let tets = optimized::follow_vertex(mesh, vertex, previous, centers)?;
        return Ok(UpdatedCenters { tets, is_exact: false });
    }

    let tets = mesh.topology().vertex_tets(vertex).to_vec();
    let Some(rule) = local_rule_of(method, options) else {
        // Until the whole mesh is solved, the centres keep their coordinates, and so move along with the corners.
        return Ok(UpdatedCenters { tets, is_exact: false });
    };
    for face in mesh.topology().faces_of(&tets) {
        centers.faces[face] = rule.face_center(&mesh.face_corners(face));
    }
    for &tet in &tets {
        centers.tets[tet] = rule.tet_center(&mesh.tet_corners(tet));
    }
    Ok(UpdatedCenters { tets, is_exact: true })
}

/// The rule that places a method's centres, unless they depend on the whole mesh, as those of the default blend do.
fn local_rule_of(method: Method, options: &Options) -> Option<LocalRule> {
    match method {
        Method::Barycentric => Some(LocalRule::CENTROIDS),
        Method::Circumcentric => Some(LocalRule::CIRCUMCENTERS),
        Method::Alexa => Some(LocalRule::Alexa),
        Method::Snapping => Some(LocalRule::Snapping),
        Method::Blend => options.blend.map(LocalRule::Blend),
        Method::Hot | Method::Optimized => None,
    }
}
