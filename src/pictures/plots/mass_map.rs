//! Maps the mass that a vertex would have at each position of a square around it.

use dualvol_core::centers::{CentersError, Method};
use dualvol_core::internal::analysis::mass_along_path;
use dualvol_core::internal::mesh::{TetMeshExt, shortest_edge};
use dualvol_core::internal::numbers::quantiles;
use dualvol_core::mesh::Point;
use dualvol_core::progress::Progress;

use crate::scene::Scene;
use crate::stage::Stage;

/// Half the square's side, in shortest edges.
const HALF_SIDE: f64 = 0.3;
/// A method that needs no solver is sampled this many times as finely.
const REFINEMENT_WITHOUT_SOLVER: usize = 3;
/// The colours' range is at least this wide, so that a constant map has one.
const NARROWEST_RANGE: f64 = 1e-6;

/// A square that faces the camera, around the position that a vertex has unmoved. Its own coordinates run from −1
/// to 1, to the right and up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MassMapSquare {
    pub vertex: usize,
    /// The vectors from the square's middle to its right edge, and to its top.
    pub axes: [Point; 2],
}

/// One method's part of a [`MassMap`].
#[derive(Clone, Debug, PartialEq)]
pub struct MethodMasses {
    pub method: Method,
    /// The vertex's mass over its barycentric mass, at each sample of the square.
    pub relative_masses: Vec<f64>,
}

/// A vertex's mass over a square, under the method of each pane.
#[derive(Clone)]
pub struct MassMap {
    pub square: MassMapSquare,
    /// Each method's masses over the barycentric mass, row by row from the top. A mass is NaN where the vertex
    /// cannot go.
    pub methods: Vec<MethodMasses>,
    /// The values at the ends of the colormap, which all the methods share.
    pub range: [f64; 2],
}

impl MassMapSquare {
    pub fn new(stage: &Stage, scene: &Scene, vertex: usize) -> Self {
        let [right, up, _] = scene.camera.axes();
        let half_side = HALF_SIDE * shortest_edge(&stage.jittered, vertex);
        Self { vertex, axes: [right * half_side, up * half_side] }
    }

    /// The vertex's offset at these coordinates of the square.
    pub fn offset(&self, [x, y]: [f64; 2]) -> Point {
        let [to_right, to_top] = self.axes;
        to_right * x + to_top * y
    }

    /// The coordinates in the square at which an offset is seen.
    pub fn coordinates_of(&self, offset: Point) -> [f64; 2] {
        self.axes.map(|axis| axis.dot(&offset) / axis.norm_squared())
    }

    /// Maps the mass for each of the scene's panes, with at least `side` samples along each side.
    pub fn map(
        &self,
        stage: &Stage,
        scene: &Scene,
        side: usize,
        progress: &Progress,
    ) -> Result<MassMap, CentersError> {
        let middle = stage.jittered.points()[self.vertex];
        let barycentric_mass = stage.jittered.barycentric_mass(self.vertex);

        let mut methods = Vec::new();
        for method in scene.panes() {
            let needs_solver = matches!(method, Method::Optimized | Method::Hot);
            let samples_per_side = if needs_solver { side } else { REFINEMENT_WITHOUT_SOLVER * side };
            let positions = self.sample_positions(middle, samples_per_side);
            let options = scene.options(method);
            let masses = mass_along_path(&stage.mesh, self.vertex, &positions, method, &options, progress)?;
            let relative_masses = masses.into_iter().map(|mass| mass / barycentric_mass).collect();
            methods.push(MethodMasses { method, relative_masses });
        }
        Ok(MassMap { square: *self, range: shared_range(&methods), methods })
    }

    /// The centres of the square's pixels, row by row from the top.
    fn sample_positions(&self, middle: Point, side: usize) -> Vec<Point> {
        let coordinate = |pixel: usize| (2 * pixel + 1) as f64 / side as f64 - 1.0;
        let mut positions = Vec::with_capacity(side * side);
        for row in 0..side {
            for column in 0..side {
                positions.push(middle + self.offset([coordinate(column), -coordinate(row)]));
            }
        }
        positions
    }
}

/// The range that holds every method's masses, apart from the outer 2% at each end.
fn shared_range(methods: &[MethodMasses]) -> [f64; 2] {
    let ranges =
        methods.iter().filter_map(|masses| quantiles(masses.relative_masses.iter().copied(), [0.02, 0.98]));
    let union =
        ranges.reduce(|[low, high], [other_low, other_high]| [low.min(other_low), high.max(other_high)]);
    let [low, high] = union.unwrap_or([1.0; 2]);
    [low, high.max(low + NARROWEST_RANGE)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::MeshReference;

    /// The largest change between neighbours in a row, in the map of the middle vertex of a grid.
    fn largest_step(method: Method, side: usize) -> f64 {
        let scene = Scene {
            compare: vec![Method::Alexa, Method::Optimized],
            ..Scene::of(MeshReference::builtin("grid:2"))
        };
        let progress = Progress::default();
        let stage = Stage::load(&scene, &progress).unwrap();
        let map = MassMapSquare::new(&stage, &scene, 13).map(&stage, &scene, side, &progress).unwrap();

        let masses = &map.methods.iter().find(|masses| masses.method == method).unwrap().relative_masses;
        let pairs = masses.chunks(masses.len().isqrt()).flat_map(|row| row.array_windows());
        pairs.map(|[left, right]| (right - left).abs()).fold(0.0, f64::max)
    }

    /// A tear stays as high when the samples come closer, and a slope does not.
    #[test]
    fn the_map_is_torn_under_alexa_and_whole_under_optimized() {
        let coarse_alexa = largest_step(Method::Alexa, 6);
        let fine_alexa = largest_step(Method::Alexa, 24);
        let coarse_optimized = largest_step(Method::Optimized, 6);
        let fine_optimized = largest_step(Method::Optimized, 24);

        assert!(fine_alexa > 2.0 * fine_optimized, "{fine_alexa} {fine_optimized}");
        assert!(fine_alexa > 0.6 * coarse_alexa, "{fine_alexa} {coarse_alexa}");
        assert!(fine_optimized < 0.4 * coarse_optimized, "{fine_optimized} {coarse_optimized}");
    }
}
