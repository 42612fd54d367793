//! What happens to a mass as its vertex moves.

use dualvol_core::centers::{CentersError, Method};
use dualvol_core::internal::analysis::mass_along_path;
use dualvol_core::internal::mesh::{reach, shortest_edge};
use dualvol_core::mesh::Point;
use dualvol_core::progress::Progress;

use super::{Plot, Series};
use crate::scene::Scene;
use crate::stage::Stage;

/// Half the number of steps along a curve.
const HALF_STEPS: i32 = 24;

/// The line through a vertex's own place along which its mass is plotted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Track {
    pub vertex: usize,
    pub direction: Point,
    /// The vertex's shortest edge, which displacements are measured in.
    pub unit: f64,
    /// How far the plot reaches to either side.
    pub span: f64,
}

impl Track {
    /// Along the vertex's move, or along no symmetry of a grid if it has none.
    pub fn new(stage: &Stage, vertex: usize) -> Self {
        let (offset, unit) = (stage.applied.offset(vertex), shortest_edge(&stage.jittered, vertex));
        Self {
            vertex,
            direction: offset.try_normalize(0.0).unwrap_or(Point::new(6.0, -2.0, 3.0) / 7.0),
            unit,
            span: ((offset.norm() / unit / 0.4).floor() + 1.0) * 0.4,
        }
    }

    /// Whether a plot along this track also serves `other`.
    pub fn serves(&self, other: &Self) -> bool {
        (self.vertex, self.unit) == (other.vertex, other.unit)
            && self.span >= other.span
            && self.direction.dot(&other.direction).abs() > 1.0 - 1e-9
    }

    /// One curve a method. They end where a tet would invert.
    pub fn plot(&self, stage: &Stage, scene: &Scene, progress: &Progress) -> Result<Plot, CentersError> {
        let start = stage.jittered.points()[self.vertex];
        let position = |step: &f64| start + self.direction * (step * self.unit);
        let curve = |&method: &Method| {
            // A jump is upright only if the steps are fine, and this method is quick.
            let half = if method == Method::Alexa { 20 * HALF_STEPS } else { HALF_STEPS };
            let even = (-half..=half).map(|step| f64::from(step) / f64::from(half) * self.span);
            // Two more steps beside zero catch a jump at the vertex's own place, as on a grid.
            let mut steps: Vec<f64> = even.chain([-1e-4, 1e-4]).collect();
            steps.sort_by(f64::total_cmp);
            steps.retain(|step| reach(&stage.mesh, self.vertex, position(step)).blocking_tet.is_none());
            let positions: Vec<Point> = steps.iter().map(position).collect();
            let masses = mass_along_path(
                &stage.mesh,
                self.vertex,
                &positions,
                method,
                &scene.options(method),
                progress,
            )?;
            let points = steps
                .iter()
                .zip(masses)
                .map(|(&step, mass)| [step, mass])
                .filter(|point| point[1].is_finite());
            Ok(Series { name: method.name().to_owned(), points: points.collect() })
        };
        Ok(Plot {
            title: format!("Mass of vertex {}", self.vertex),
            x_label: "displacement, in shortest edges".to_owned(),
            y_label: "mass".to_owned(),
            series: Method::ALL.iter().map(curve).collect::<Result<_, CentersError>>()?,
            ..Plot::default()
        })
    }
}
