//! Keeps centres up with one moving vertex, at a cost that does not grow with the mesh.

use super::{Centers, CentersError, LocalRule, Method, Options, optimized};
use crate::mesh::{Geometry, Point, TetMesh};

/// What [`follow_vertex`] changed.
pub struct Followed {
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
) -> Result<Followed, CentersError> {
    let tets = mesh.topology().vertex_tets(vertex).to_vec();
    let rule = match (method, options.blend) {
        (Method::Optimized, _) => {
            return Ok(Followed {
                tets: optimized::follow_vertex(mesh, vertex, previous, centers)?,
                is_exact: false,
            });
        }
        // These depend on the whole mesh; until it is solved their centres ride along with the corners.
        (Method::Hot, _) | (Method::Blend, None) => return Ok(Followed { tets, is_exact: false }),
        (Method::Blend, Some(share)) => LocalRule::Blend(share),
        (Method::Barycentric, _) => LocalRule::Blend(0.0),
        (Method::Circumcentric, _) => LocalRule::Blend(1.0),
        (Method::Alexa, _) => LocalRule::Alexa,
        (Method::Snapping, _) => LocalRule::Snapping,
    };
    for face in mesh.topology().faces_of(&tets) {
        centers.faces[face] = rule.face_center(&mesh.face_corners(face));
    }
    for &tet in &tets {
        centers.tets[tet] = rule.tet_center(&mesh.tet_corners(tet));
    }
    Ok(Followed { tets, is_exact: true })
}
