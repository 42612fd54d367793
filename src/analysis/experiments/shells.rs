//! The harmonic function between two spheres is `1/r − 1`. How round is it on each `shell:LEVEL`?

use std::ops::RangeInclusive;
use std::time::Instant;

use super::Outcome;
use super::sweep::labelled;
use crate::analysis::{DirichletError, Plot, Series, solve_dirichlet};
use crate::builtin;
use crate::centers::{Centers, Method, Options};
use crate::mesh::TetMesh;
use crate::progress::Progress;

pub(crate) const LEVELS: RangeInclusive<usize> = 1..=builtin::SHELL_LEVELS;
pub(crate) const METHODS: [Method; 5] =
    [Method::Alexa, Method::Barycentric, Method::Snapping, Method::Optimized, Method::Circumcentric];

/// The meshes have vertices on this sphere, so no interpolation blurs the measurement.
const MIDDLE_RADIUS: f64 = 0.75;

/// Point `i` of each series is level `i + 1`, at its number of vertices.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plots {
    pub variance: Plot,
    /// For the centres, the matrix and the solve together.
    pub seconds: Plot,
}

/// The harmonic function that is 1 on a shell's inner boundary and 0 on its outer one.
pub(crate) fn field(
    mesh: &TetMesh,
    centers: &Centers,
    progress: &Progress,
) -> Result<Vec<f64>, DirichletError> {
    let on_boundary = mesh.topology().boundary_vertices();
    let given =
        |vertex: usize| on_boundary[vertex].then(|| f64::from(mesh.points()[vertex].norm() < MIDDLE_RADIUS));
    solve_dirichlet(mesh, centers, given, progress)
}

pub(crate) fn plots(progress: &Progress) -> Outcome<Plots> {
    let empty = METHODS.map(|method| Series { name: method.name().into(), points: Vec::new() }).to_vec();
    let (mut variances, mut seconds) = (empty.clone(), empty);
    for mesh in LEVELS.map(builtin::shell) {
        let size = mesh.points().len() as f64;
        // One at a time, so that each has the whole machine while it is timed.
        for (series, method) in METHODS.into_iter().enumerate() {
            let start = Instant::now();
            let centers = Centers::compute_with(&mesh, method, &Options::default(), progress)?;
            let field = field(&mesh, &centers, progress)?;
            seconds[series].points.push([size, start.elapsed().as_secs_f64()]);
            variances[series].points.push([size, middle_values(&mesh, &field).variance()]);
        }
    }
    let plot = |title, y_label, series| Plot {
        log_x: true,
        log_y: true,
        ..labelled(title, "vertices", y_label, series)
    };
    Ok(Plots {
        variance: plot("Variance at radius 0.75", "variance", variances),
        seconds: plot("Time to solve", "seconds", seconds),
    })
}

fn middle_values(mesh: &TetMesh, field: &[f64]) -> nalgebra::DVector<f64> {
    // The files keep six decimals.
    let is_middle = |&vertex: &usize| (mesh.points()[vertex].norm() - MIDDLE_RADIUS).abs() < 1e-6;
    (0..field.len()).filter(is_middle).map(|vertex| field[vertex]).collect::<Vec<_>>().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn alexa_is_worst_then_barycentric_and_optimized_is_near_circumcentric() {
        let variance = plots(&Progress::default()).unwrap().variance;
        for level in 0..builtin::SHELL_LEVELS {
            let [alexa, barycentric, _, optimized, circumcentric] =
                METHODS.map(|method| variance.values_of(method)[level]);
            assert!([circumcentric, optimized, barycentric, alexa].is_sorted(), "{variance:?}");
            // On the plot's logarithmic axis it is nearer to the line below than to the one above.
            assert!(optimized / circumcentric < barycentric / optimized, "{variance:?}");
        }
    }

    #[test]
    fn the_field_is_near_the_exact_one() {
        let mesh = builtin::shell(3);
        let field = field(&mesh, &Centers::barycentric(&mesh), &Progress::default()).unwrap();
        assert!(
            mesh.points()
                .iter()
                .zip(&field)
                .all(|(point, value)| (1.0 / point.norm() - 1.0 - value).abs() < 0.03)
        );
        let middle = middle_values(&mesh, &field);
        assert!(middle.len() > 300 && (middle.mean() - 1.0 / 3.0).abs() < 0.01);
    }
}
