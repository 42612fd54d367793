//! One vertex's mass over a square of places around its own.

use dualvol_core::centers::{CentersError, Method};
use dualvol_core::internal::analysis::mass_along_path;
use dualvol_core::internal::mesh::{TetMeshExt, shortest_edge};
use dualvol_core::internal::numbers::quantiles;
use dualvol_core::mesh::Point;
use dualvol_core::progress::Progress;

use crate::scene::Scene;
use crate::stage::Stage;

/// Half the square's side, in shortest edges.
const SPAN: f64 = 0.3;
/// A method that needs no solver is sampled this many times as finely.
const FINER: usize = 3;

/// A square across the view, around the vertex's own place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub vertex: usize,
    /// From its middle to its right edge, and to its top.
    pub axes: [Point; 2],
}

#[derive(Clone)]
pub struct MassMap {
    pub plane: Plane,
    /// Each method's masses over the barycentric mass, as a square of rows from the top. NaN is out of reach.
    pub methods: Vec<(Method, Vec<f64>)>,
    pub range: [f64; 2],
}

impl Plane {
    pub fn new(stage: &Stage, scene: &Scene, vertex: usize) -> Self {
        let ([right, up, _], reach) = (scene.camera.axes(), SPAN * shortest_edge(&stage.jittered, vertex));
        Self { vertex, axes: [right * reach, up * reach] }
    }

    /// Of a place whose coordinates run from −1 to 1.
    pub fn offset(&self, [x, y]: [f64; 2]) -> Point {
        self.axes[0] * x + self.axes[1] * y
    }

    pub fn place(&self, offset: Point) -> [f64; 2] {
        self.axes.map(|axis| axis.dot(&offset) / axis.norm_squared())
    }

    /// With `side` samples a side, for each of the scene's panels.
    pub fn map(
        &self,
        stage: &Stage,
        scene: &Scene,
        side: usize,
        progress: &Progress,
    ) -> Result<MassMap, CentersError> {
        let (home, unit) =
            (stage.jittered.points()[self.vertex], stage.jittered.barycentric_mass(self.vertex));
        let sample = |method: Method| {
            let side = if matches!(method, Method::Optimized | Method::Hot) { side } else { FINER * side };
            let along = |step: usize| (2 * step + 1) as f64 / side as f64 - 1.0;
            let positions: Vec<Point> = (0..side * side)
                .map(|index| home + self.offset([along(index % side), -along(index / side)]))
                .collect();
            let masses = mass_along_path(
                &stage.mesh,
                self.vertex,
                &positions,
                method,
                &scene.options(method),
                progress,
            )?;
            Ok((method, masses.into_iter().map(|mass| mass / unit).collect()))
        };
        let methods: Vec<(Method, Vec<f64>)> =
            scene.panes().into_iter().map(sample).collect::<Result<_, CentersError>>()?;
        let ranges = methods.iter().filter_map(|(_, masses)| quantiles(masses.iter().copied(), [0.02, 0.98]));
        let [low, high] =
            ranges.reduce(|[low, high], [least, most]| [low.min(least), high.max(most)]).unwrap_or([1.0; 2]);
        Ok(MassMap { plane: *self, methods, range: [low, high.max(low + 1e-6)] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A tear stays as high when the samples come closer, and a slope does not.
    #[test]
    fn the_map_is_torn_under_alexa_and_whole_under_optimized() {
        let (mut scene, progress) =
            (Scene::of(crate::scene::MeshReference::builtin("grid:2")), Progress::default());
        scene.compare = vec![Method::Alexa, Method::Optimized];
        let stage = Stage::load(&scene, &progress).unwrap();
        let [coarse, fine] = [6, 24].map(|side| {
            let map = Plane::new(&stage, &scene, 13).map(&stage, &scene, side, &progress).unwrap();
            let largest_step = |masses: &[f64]| {
                let pairs = masses.chunks(masses.len().isqrt()).flat_map(|row| row.windows(2));
                pairs.map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max)
            };
            [0, 1].map(|method| largest_step(&map.methods[method].1))
        });
        assert!(
            fine[0] > 2.0 * fine[1] && fine[0] > 0.6 * coarse[0] && fine[1] < 0.4 * coarse[1],
            "{coarse:?} {fine:?}"
        );
    }
}
