//! Follows one moving vertex in place, touching only its surroundings.

use std::sync::Arc;
use std::time::{Duration, Instant};

use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::centers::{CentersExt, follow_vertex};
use dualvol_core::internal::mesh::{TetMeshExt, TopologyExt, signed_volume, sorted_unique};
use dualvol_core::internal::operators::vertex_mass;
use dualvol_core::mesh::Geometry;

use super::{Accuracy, Dual, Stage, fresh_revision};
use crate::scene::Scene;

/// The difference between two revisions of a stage.
pub struct StageChanges {
    pub from_revision: u64,
    pub tets: Vec<usize>,
    /// How long it took to follow.
    pub time: Duration,
}

impl Stage {
    /// Catches up with a scene that differs by one vertex's move. Returns `None`, and changes nothing,
    /// where it differs by anything else.
    pub fn follow(&mut self, scene: &Scene) -> Option<StageChanges> {
        let started = Instant::now();
        let recipes = scene.recipes();
        let is_shown = self.has_source_of(scene) && recipes.iter().all(|&recipe| self.dual(recipe).is_some());
        let vertex = scene
            .nudges
            .single_change(&self.applied)
            .filter(|_| is_shown && self.requested != scene.nudges)?;
        let previous = *self.mesh.points().get(vertex)?;
        let mesh = Arc::make_mut(&mut self.mesh);
        mesh.set_point(vertex, self.jittered.points()[vertex] + scene.nudges.offset(vertex));
        if !mesh.topology().vertex_tets(vertex).iter().all(|&tet| signed_volume(&mesh.tet_corners(tet)) > 0.0)
        {
            mesh.set_point(vertex, previous);
            return None;
        }
        let mesh = &*self.mesh;
        let mut tets = Vec::new();
        for dual in &mut self.duals {
            if !recipes.contains(&dual.recipe) {
                dual.outdate(Accuracy::Stale);
                continue;
            }
            let (method, options) = (dual.recipe.method, dual.recipe.options);
            match follow_vertex(mesh, method, &options, vertex, previous, Arc::make_mut(&mut dual.centers)) {
                Ok(followed) => {
                    let masses = Arc::make_mut(&mut dual.masses);
                    for vertex in mesh.topology().vertices_of(&followed.tets) {
                        masses[vertex] = vertex_mass(mesh, &dual.centers, vertex);
                    }
                    dual.outdate(if followed.is_exact { Accuracy::Exact } else { Accuracy::Patched });
                    tets.extend(followed.tets);
                }
                // No patch fits. The centroids are a valid dual on any shape.
                Err(_) => {
                    debug_assert_eq!(method, Method::Optimized);
                    let restart =
                        Dual::new(mesh, dual.recipe, Centers::barycentric(mesh), Accuracy::Converging);
                    (dual.centers, dual.masses) = (restart.centers, restart.masses);
                    dual.outdate(Accuracy::Converging);
                    tets.extend(0..mesh.tets().len());
                }
            }
        }
        (self.requested, self.applied) = (scene.nudges.clone(), scene.nudges.clone());
        let from_revision = std::mem::replace(&mut self.revision, fresh_revision());
        Some(StageChanges { from_revision, tets: sorted_unique(tets.into_iter()), time: started.elapsed() })
    }
}
