//! Plots a vertex's mass under every method as the vertex moves along a line.

use dualvol_core::centers::{CentersError, Method};
use dualvol_core::internal::analysis::mass_along_path;
use dualvol_core::internal::mesh::{limit_move, shortest_edge};
use dualvol_core::mesh::Point;
use dualvol_core::progress::Progress;

use super::{Plot, Series};
use crate::scene::Scene;
use crate::stage::Stage;

/// The number of steps from the middle of a curve to each end.
const STEPS_PER_SIDE: i32 = 24;
/// `alexa` takes this many times as many steps. Its jumps are upright only if the steps are fine, and it is quick.
const ALEXA_REFINEMENT: i32 = 20;
/// Samples this near to zero catch a jump at the vertex's own position, as on a grid.
const BESIDE_ZERO: f64 = 1e-4;
/// A track's span is a multiple of this many shortest edges, so that it stays the same through small moves.
const SPAN_STEP: f64 = 0.4;

/// The line along which a vertex's mass is plotted. It passes through the position that the vertex has unmoved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MassTrack {
    pub vertex: usize,
    /// A unit vector along the line.
    pub direction: Point,
    /// The length of the vertex's shortest edge, which displacements are measured in.
    pub unit: f64,
    /// The greatest displacement that is plotted, to either side.
    pub span: f64,
}

impl MassTrack {
    /// The track along the vertex's move, which reaches beyond that move. If the vertex has not moved, the track
    /// runs along no symmetry of a grid.
    pub fn new(stage: &Stage, vertex: usize) -> Self {
        let offset = stage.applied_nudges.offset(vertex);
        let unit = shortest_edge(&stage.jittered, vertex);
        let generic_direction = Point::new(6.0, -2.0, 3.0) / 7.0;
        Self {
            vertex,
            direction: offset.try_normalize(0.0).unwrap_or(generic_direction),
            unit,
            span: ((offset.norm() / unit / SPAN_STEP).floor() + 1.0) * SPAN_STEP,
        }
    }

    /// Whether a plot along this track also covers all of `other`.
    pub fn covers(&self, other: &Self) -> bool {
        let is_parallel = self.direction.dot(&other.direction).abs() > 1.0 - 1e-9;
        self.vertex == other.vertex && self.unit == other.unit && self.span >= other.span && is_parallel
    }

    /// Plots one curve for each method. The curves end where a tet would invert.
    pub fn plot(&self, stage: &Stage, scene: &Scene, progress: &Progress) -> Result<Plot, CentersError> {
        let mut series = Vec::new();
        for method in Method::ALL.iter().copied() {
            series.push(self.curve(method, stage, scene, progress)?);
        }
        Ok(Plot {
            title: format!("Mass of vertex {}", self.vertex),
            x_label: "displacement, in shortest edges".to_owned(),
            y_label: "mass".to_owned(),
            series,
            ..Plot::default()
        })
    }

    fn curve(
        &self,
        method: Method,
        stage: &Stage,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Series, CentersError> {
        let start = stage.jittered.points()[self.vertex];
        let position_at = |displacement: &f64| start + self.direction * (displacement * self.unit);

        let mut displacements = self.displacements(method);
        displacements.retain(|displacement| {
            limit_move(&stage.mesh, self.vertex, position_at(displacement)).blocking_tet.is_none()
        });
        let positions: Vec<Point> = displacements.iter().map(position_at).collect();
        let options = scene.options(method);
        let masses = mass_along_path(&stage.mesh, self.vertex, &positions, method, &options, progress)?;

        let points = displacements.into_iter().zip(masses).map(|(displacement, mass)| [displacement, mass]);
        let finite_points = points.filter(|[_, mass]| mass.is_finite());
        Ok(Series { name: method.name().to_owned(), points: finite_points.collect() })
    }

    /// The displacements at which a method's mass is sampled, in ascending order.
    fn displacements(&self, method: Method) -> Vec<f64> {
        let steps = if method == Method::Alexa { ALEXA_REFINEMENT * STEPS_PER_SIDE } else { STEPS_PER_SIDE };
        let evenly_spaced = (-steps..=steps).map(|step| f64::from(step) / f64::from(steps) * self.span);
        let mut displacements: Vec<f64> = evenly_spaced.chain([-BESIDE_ZERO, BESIDE_ZERO]).collect();
        displacements.sort_by(f64::total_cmp);
        displacements
    }
}
