//! Ranks the places where compared methods differ most.
//!
//! A cell can change its shape and keep its mass, so the methods are compared piece by piece: a cell's difference is
//! the sum over its tets of how far the piece's volume varies, as a fraction of the cube of its mean edge. A cell that
//! is too thin to be seen therefore ranks low.

use std::sync::Arc;

use dualvol_core::centers::Centers;
use dualvol_core::internal::mesh::TopologyExt;
use dualvol_core::internal::operators::TetDual;
use dualvol_core::mesh::TetMesh;
use rayon::prelude::*;

use super::flaws::{MAX_RANKED, RankedElement, Ranking};
use super::{Latest, Recipe, Stage};
use crate::scene::Scene;
use crate::scene::view::Element;

/// A smaller difference is only rounding, or the solver's tolerance.
const LEAST_DIFFERENCE: f64 = 1e-6;

/// The ranking of one comparison.
pub(super) struct Differences {
    recipes: Vec<Recipe>,
    ranking: Ranking,
}

impl Scene {
    /// The different methods that the picture sets against each other: in its panes, or by their walls.
    pub fn compared_recipes(&self) -> Vec<Recipe> {
        let mut recipes = Vec::new();
        for recipe in self.recipes() {
            if !recipes.contains(&recipe) {
                recipes.push(recipe);
            }
        }
        if recipes.len() > 1 { recipes } else { Vec::new() }
    }
}

impl Stage {
    /// The ranking for the scene's comparison. It may be that of an earlier shape.
    pub(super) fn differences_of(&self, scene: &Scene) -> Option<&Ranking> {
        let differences = self.differences.value.as_ref()?;
        (differences.recipes == scene.compared_recipes()).then_some(&differences.ranking)
    }

    pub(super) fn lacks_differences(&self, scene: &Scene) -> bool {
        let is_ranked = self.differences.is_current && self.differences_of(scene).is_some();
        !is_ranked && !scene.compared_recipes().is_empty()
    }

    pub(super) fn find_differences(&mut self, scene: &Scene) {
        let recipes = scene.compared_recipes();
        let centers: Vec<&Centers> =
            recipes.iter().map(|&recipe| &*self.placed_dual(recipe).centers).collect();
        let ranking = rank_differences(&self.mesh, &centers);
        self.differences = Latest::measured(Arc::new(Differences { recipes, ranking }));
    }
}

/// Lists the cells that differ most. The neighbours of a listed cell are left out, since they show the same place.
fn rank_differences(mesh: &TetMesh, centers: &[&Centers]) -> Ranking {
    let topology = mesh.topology();
    let spreads: Vec<[f64; 4]> =
        (0..mesh.tets().len()).into_par_iter().map(|tet| spread_of_pieces(mesh, centers, tet)).collect();

    let mut cells = Vec::new();
    for vertex in topology.used_vertices() {
        let tets = topology.vertex_tets(vertex).iter();
        let spread: f64 = tets.map(|&tet| spreads[tet][topology.corner_of(tet, vertex)]).sum();
        cells.push((vertex, spread / mean_edge(mesh, vertex).powi(3)));
    }
    cells.retain(|&(_, difference)| difference > LEAST_DIFFERENCE);
    cells.sort_by(|(_, first), (_, second)| second.total_cmp(first));

    let mut is_near_listed = vec![false; topology.vertex_count()];
    let mut worst = Vec::new();
    for (vertex, measure) in cells {
        if is_near_listed[vertex] || worst.len() == MAX_RANKED {
            continue;
        }
        worst.push(RankedElement { element: Element::Vertex(vertex), measure });
        for neighbor in topology.neighborhood(vertex, 1) {
            is_near_listed[neighbor] = true;
        }
    }
    // To differ is no fault.
    Ranking { worst, flawed_count: 0 }
}

/// The mean length of the edges at a vertex, each counted once for every tet that it is in.
fn mean_edge(mesh: &TetMesh, vertex: usize) -> f64 {
    let tets = mesh.topology().vertex_tets(vertex);
    let corners = tets.iter().flat_map(|&tet| mesh.tets()[tet]);
    let total: f64 = corners.map(|other| (mesh.points()[other] - mesh.points()[vertex]).norm()).sum();
    total / (3 * tets.len()) as f64
}

/// For each corner of a tet, the greatest volume that its piece has under any of the centres, less the least.
fn spread_of_pieces(mesh: &TetMesh, centers: &[&Centers], tet: usize) -> [f64; 4] {
    let mut least = [f64::INFINITY; 4];
    let mut greatest = [f64::NEG_INFINITY; 4];
    for centers in centers {
        let dual = TetDual::new(mesh, centers, tet);
        for corner in 0..4 {
            let volume = dual.mass(corner);
            least[corner] = least[corner].min(volume);
            greatest[corner] = greatest[corner].max(volume);
        }
    }
    [0, 1, 2, 3].map(|corner| greatest[corner] - least[corner])
}

#[cfg(test)]
mod tests {
    use dualvol_core::centers::Method;
    use dualvol_core::internal::mesh::TetMeshExt;
    use dualvol_core::mesh::{Point, grid};

    use super::*;

    fn differences_on(mesh: &TetMesh) -> Vec<RankedElement> {
        let centers =
            [Method::Alexa, Method::Optimized].map(|method| Centers::compute(mesh, method).unwrap());
        rank_differences(mesh, &centers.each_ref()).worst
    }

    #[test]
    fn methods_that_agree_on_a_grid_differ_most_at_its_one_moved_vertex() {
        let mut mesh = grid(6).unwrap();
        assert!(differences_on(&mesh).is_empty());

        const MIDDLE: usize = 171;
        mesh.set_point(MIDDLE, Point::new(0.508, 0.5, 0.506));
        let places = differences_on(&mesh);
        assert_eq!(places[0].element, Element::Vertex(MIDDLE));
        assert!(places.is_sorted_by(|first, second| first.measure >= second.measure));
        for neighbor in mesh.topology().neighborhood(MIDDLE, 1) {
            assert!(places[1..].iter().all(|place| place.element != Element::Vertex(neighbor)));
        }
    }
}
