//! Follows one moving vertex in place, touching only its surroundings.
//!
//! This is quick enough for the window's own thread. "Dragging a vertex" in `docs/methods.md` describes the patch
//! solve that the optimized dual needs for it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::centers::{CentersExt, follow_vertex};
use dualvol_core::internal::mesh::{TetMeshExt, TopologyExt, signed_volume, sorted_unique};
use dualvol_core::internal::operators::vertex_mass;
use dualvol_core::mesh::{Geometry, Point, TetMesh};

use super::{Accuracy, Dual, Recipe, Stage, fresh_revision};
use crate::scene::Scene;

/// The difference between two revisions of a stage.
pub struct StageChanges {
    /// The revision that the stage had before.
    pub from_revision: u64,
    /// Every tet with a changed corner or centre, in ascending order.
    pub tets: Vec<usize>,
    /// How long it took to follow the move.
    pub duration: Duration,
}

impl Stage {
    /// Catches up with a scene that differs by one vertex's move. It returns `None`, and changes nothing, if the
    /// scene differs by anything else or the move would invert a tet.
    pub fn follow_vertex_move(&mut self, scene: &Scene) -> Option<StageChanges> {
        let started = Instant::now();
        let shown = scene.recipes();
        if !self.has_source_of(scene) || !self.has_duals(&shown) || self.requested_nudges == scene.nudges {
            return None;
        }
        let vertex = scene.nudges.only_changed_vertex(&self.applied_nudges)?;
        let previous_position = self.try_move_vertex(vertex, scene.nudges.offset(vertex))?;

        let mut changed_tets = Vec::new();
        for dual in &mut self.duals {
            if shown.contains(&dual.recipe) {
                changed_tets.extend(dual.follow_move(&self.mesh, vertex, previous_position));
            } else {
                dual.outdate(Accuracy::Stale);
            }
        }
        self.differences.is_current = false;
        self.requested_nudges = scene.nudges.clone();
        self.applied_nudges = scene.nudges.clone();

        let from_revision = self.revision;
        self.revision = fresh_revision();
        let tets = sorted_unique(changed_tets.into_iter());
        Some(StageChanges { from_revision, tets, duration: started.elapsed() })
    }

    /// Puts a vertex at `offset` from its jittered position, and returns where it was. It returns `None`, and
    /// leaves the mesh as it is, if there is no such vertex or a tet would become flat or inverted.
    fn try_move_vertex(&mut self, vertex: usize, offset: Point) -> Option<Point> {
        let previous_position = *self.mesh.points().get(vertex)?;
        let mesh = Arc::make_mut(&mut self.mesh);
        mesh.set_point(vertex, self.jittered.points()[vertex] + offset);

        let tets = mesh.topology().vertex_tets(vertex);
        let are_all_positive = tets.iter().all(|&tet| signed_volume(&mesh.tet_corners(tet)) > 0.0);
        if !are_all_positive {
            mesh.set_point(vertex, previous_position);
            return None;
        }
        Some(previous_position)
    }
}

impl Dual {
    /// Updates the centres and masses around a vertex that has moved, and returns the tets that have changed.
    fn follow_move(&mut self, mesh: &TetMesh, vertex: usize, previous_position: Point) -> Vec<usize> {
        let Recipe { method, options } = self.recipe;
        let centers = Arc::make_mut(&mut self.centers);
        let Ok(followed) = follow_vertex(mesh, method, &options, vertex, previous_position, centers) else {
            // Only the optimized dual can fail, when no patch around the vertex has a solution.
            debug_assert_eq!(method, Method::Optimized);
            self.restart_from_centroids(mesh);
            return (0..mesh.tets().len()).collect();
        };

        let masses = Arc::make_mut(&mut self.masses);
        for changed in mesh.topology().vertices_of(&followed.tets) {
            masses[changed] = vertex_mass(mesh, &self.centers, changed);
        }
        self.outdate(if followed.is_exact { Accuracy::Exact } else { Accuracy::Patched });
        followed.tets
    }

    /// Falls back on the centroids, which are a valid dual on any shape.
    fn restart_from_centroids(&mut self, mesh: &TetMesh) {
        let restart = Self::new(mesh, self.recipe, Centers::barycentric(mesh), Accuracy::Converging);
        self.centers = restart.centers;
        self.masses = restart.masses;
        self.outdate(Accuracy::Converging);
    }
}
